"""An example's values never pass for the user's."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from pafdesk.model.modes import MODES
from pafdesk.model.projects import project_file
from pafdesk.ui.widgets.controls import TextBox
from tests.driving import (
    answering,
    box,
    cards,
    choose,
    click,
    fill,
    flush,
    follow,
    go,
    keep,
    paste,
    pick,
    press,
    settle,
    type_in,
)
from tests.test_promises import DATA
from tests.walkthroughs import export


def remaining(page):
    return [
        note.text for note in page.result.notes if note.code == "example-values" and note.level == "warning"
    ]


def test_typing_over_an_example_drops_its_limits_and_names_what_is_left(window):
    page = window.page
    assert box(page, "rr_lower").example and not remaining(page)
    fill(page, rr="0.4")
    assert cards(page)["pf_population"] == "15.0%" and box(page, "rr_lower").text() == ""
    fill(page, rr="1.9", rr_lower="1.5", rr_upper="2.4")
    fill(page, rr="2")
    assert box(page, "rr_lower").text() == "1.5" and box(page, "prevalence").is_tagged
    assert remaining(page) == ["These still hold example values: Prevalence (25)."]
    with answering("Cancel") as said:
        press(window, "Ctrl+K")
    assert "Prevalence (25)" in said[0] and not window.session.project.kept
    seen = []
    with answering(lambda dialog: (dialog.refresh(), seen.append(dialog.examples.text()), dialog.reject())):
        click(window.export_button)
    assert "Prevalence (25)" in seen[0]
    click(page.form.examples.clear_button)
    assert page.result is None and box(page, "rr").text() == "2"
    fill(page, prevalence="25")
    assert cards(page) == {"paf": "20.0%", "af_exposed": "50.0%"} and keep(window) == []


@pytest.mark.parametrize("position", [0.02, 0.98])
def test_typing_into_an_example_replaces_it_wherever_the_click_was(window, position):
    rr = box(window.page, "rr")
    QTest.mouseClick(rr, Qt.MouseButton.LeftButton, pos=QPoint(round(rr.width() * position), 8))
    QTest.keyClick(rr, Qt.Key.Key_End)
    QTest.keyClicks(rr, "20")
    assert rr.text() == "20" and cards(window.page)["paf"] == "82.6%"


def test_a_count_that_starts_like_another_of_the_examples_is_typed_whole(window):
    cell = go(window, "table").form.editor.cells[0]
    QTest.keyClicks(cell, "9000")  # The example has 90 in another cell.
    assert cell.text() == "9000"


def test_optional_example_values_go_once_the_user_types(window, tmp_path):
    page = go(window, "or")
    QTest.keyClicks(box(page, "odds_ratio"), "15")
    assert [box(page, key).text() for key in ("baseline_risk", "exposure_name")] == ["", ""]
    assert page.result.measures["paf"].value == pytest.approx(0.6 * 14 / (1 + 0.6 * 14))
    assert "60% (the example's value)" in export(window, tmp_path / "r.docx", "Full report")


def test_a_lesson_keeps_its_other_values(window):
    pick(window.menus.examples, "Fine particles and COPD in Switzerland")
    fill(window.page, shift="-1")
    assert box(window.page, "minimum_risk").text() == "5"


def test_start_blank_keeps_the_unit_of_each_box(window):
    page = go(window, "incidence")
    click(page.form.examples.blank_button)
    fill(page, risk_unexposed="3", risk_total="6")
    assert page.result.measures["risk_total"].value == pytest.approx(0.06)


@pytest.mark.parametrize("mode", MODES)
def test_every_tab_can_start_blank(window, mode):
    page = go(window, mode)
    assert page.form.examples.text.text() == "This is an example."
    click(page.form.examples.blank_button)
    assert settle(window).result is None and not page.form.examples.text.text()
    assert page.answer.words.colour == "blue"
    assert not any(item.invalid for item in page.findChildren(TextBox))
    press(window, "Ctrl+Z")
    assert settle(window).result is not None


def test_a_blank_form_asks_for_its_values_without_marking_mistakes_or_moving(window):
    page = go(window, "rr")
    click(page.form.examples.blank_button)
    rr, prevalence = (page.form.fields[key].boxes[key] for key in ("rr", "prevalence"))
    flush()
    position = prevalence.mapTo(page, prevalence.pos())
    assert not rr.invalid and not prevalence.invalid
    QTest.keyClicks(rr, "2")
    flush()
    assert prevalence.mapTo(page, prevalence.pos()) == position
    assert page.answer.words.sentence.startswith("Prevalence is missing.")
    QTest.keyClicks(prevalence, "x")
    assert prevalence.invalid and not rr.invalid


def test_a_table_is_the_examples_until_its_last_cell_is_replaced(window):
    page = go(window, "table")
    cells = page.form.editor.cells
    type_in(cells[0], "43")
    click(page.form.editor.moves[0])
    assert [cell.example for cell in cells] == [True, True, False, True] and "part of Counts" in remaining(
        page
    )[0]
    paste(cells[0], "43\t11\n90\t18")
    assert not remaining(page)


def test_a_notes_link_goes_to_the_input_that_settles_it(window):
    page = go(window, "table")
    fill(page, design="trial")
    assert "paf" not in cards(page)
    follow(page.answer.words, page.mode.fields["prevalence"].label)
    assert page.focusWidget() is box(page, "prevalence")
    type_in(page.focusWidget(), "10")
    assert cards(page)["paf"] == "14.3%"
    choose(box(page, "design"), "case-control")
    assert box(page, "overall_risk").isVisible()


def test_the_untouched_tabs_of_an_old_project_are_known_as_examples():
    tabs = project_file.load(DATA / "format-1" / "rr.paf").tabs
    assert [mode for mode, values in tabs.items() if not values["examples"]] == ["rr"]


@pytest.mark.parametrize(
    ("typed", "left", "paf"),
    [
        ({"risk_exposed": "9"}, {"risk_unexposed", "prevalence"}, "50.0%"),  # (6 − 3) / 6
        ({"risk_total": "4"}, {"risk_unexposed"}, "25.0%"),
    ],
)
def test_of_any_three_figures_the_example_keeps_only_those_that_are_needed(window, typed, left, paf):
    page = go(window, "incidence")
    fill(page, **typed)
    assert set(window.session.project.tabs["incidence"]["examples"]) >= left
    keys = "risk_exposed", "risk_unexposed", "risk_total", "prevalence"
    assert {key for key in keys if box(page, key).text()} == left | set(typed) and cards(page)["paf"] == paf
