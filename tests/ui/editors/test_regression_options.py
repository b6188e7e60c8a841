"""A regression's options, chosen in the window, give what the same keywords give in Python."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from pafdesk import from_regression
from tests import made_up
from tests.driving import answering, cards, choose, click, fill, pick, settle, type_in
from tests.ui.editors.test_line_list import drop, use


def opened(window, tmp_path, frame, *exposures):
    frame.to_csv(tmp_path / "study.csv", index=False)
    editor = drop(window, tmp_path / "study.csv").form.editor
    for name in exposures:
        use(editor, name, "The only exposure")
        choose(editor.method_choice, "regression")
    return editor


def shows(window, frame, **given):
    expected = from_regression(frame, **{"outcome": "ill", "exposure": "smoker"} | given)
    return cards(settle(window))["paf"] == expected.measures["paf"].text


def test_an_interaction_subgroups_and_imputing(window, tmp_path):
    frame = made_up.with_gaps(made_up.cohort())
    editor = opened(window, tmp_path, frame, "smoker")
    use(editor, "age", "Adjusted for")
    pick(editor.use_button.menu(), "Interacts with", "smoker")
    use(editor, "area", "Subgroups")
    given = {"interactions": "age*smoker", "subgroups": "area"}
    assert shows(window, frame, **given)
    pick(editor.model_button.menu(), "Missing values", "Impute them")
    assert shows(window, frame, **given, impute=True) and not shows(window, frame, **given)


def test_a_measured_exposure(window, tmp_path):
    frame = made_up.cohort()
    editor = opened(window, tmp_path, frame, "bmi")
    assert "minimum-risk level" in str(editor.values["line_list"].question)

    def give_level(dialog):
        type_in(dialog.level_box, "low")
        assert not dialog.ok.isEnabled()
        type_in(dialog.level_box, "23")
        type_in(dialog.shift_box, "-2")
        QTest.keyClick(dialog.curved_box, Qt.Key.Key_Space)
        click(dialog.ok)

    with answering(give_level):
        use(editor, "bmi", "A measured exposure…")
    assert shows(window, frame, exposure="bmi", minimum_risk={"bmi": 23}, curved="bmi")
    assert "impact_fraction" in cards(window.page)
    use(editor, "smoker", "The only exposure")
    assert shows(window, frame)


@pytest.mark.parametrize(
    "outcome,entries,given",
    [
        ("status", ("Competing events", "2"), {"competing": 2}),
        ("ill", ("Hazards", "Separate for each level of exposure"), {"hazards": "separate"}),
    ],
)
def test_follow_up_options_appear_with_a_follow_up_time(window, tmp_path, outcome, entries, given):
    frame = made_up.follow_up()
    editor = opened(window, tmp_path, frame, "smoker")
    menu = editor.model_button.menu()
    menu.aboutToShow.emit()
    assert entries[0] not in [action.text() for action in QMenu.actions(menu)]
    choose(editor.outcome_choice, outcome)
    use(editor, "years", "Follow-up time")
    pick(menu, *entries)
    assert shows(window, frame, outcome=outcome, time="years", **given)


def test_an_overall_risk_is_typed_and_the_model_fitted_again(window, tmp_path):
    frame = made_up.cohort()
    editor = opened(window, tmp_path, frame, "smoker")
    fill(window.page, design="case-control", overall_risk="30%")
    settle(window)
    (again,) = editor.questions.buttons
    QTest.keyClick(again, Qt.Key.Key_Space)
    assert shows(window, frame, overall_risk=0.3)
    fill(window.page, overall_risk="")
    assert shows(window, frame, design="case-control")
    use(editor, "bmi", "Survey weight")
    assert shows(window, frame, design="case-control", weight="bmi")
