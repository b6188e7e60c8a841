"""Steps in the window."""

import json
import re
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from pafdesk.model.modes import calculate
from pafdesk.model.projects import project_file
from tests.driving import answering, button, cards, click, flush, go, pick, press, settle, wait_until
from tests.step_driving import add_step, click_line, filling, lines_of, show_source
from tests.ui.editors.test_line_list import drop

FOLDER = Path(__file__).parents[2] / "data" / "steps"
STUDIES = [
    case
    for case in json.loads((FOLDER / "cases.json").read_text("utf-8"))
    if "measures" in case and "--steps" in case["args"]
]


def steps_in(name):
    return json.loads((FOLDER / name).read_text("utf-8"))


def study(window, *paths, steps=()):
    editor = go(window, "burden").form.editor
    for number, path in enumerate(paths):
        with answering(FOLDER / path):
            pick(editor.sources_button.menu(), "Add a file…") if number else click(editor.open_button)
    for step in steps:
        show_source(editor, step["source"])
        add_step(editor.steps.list, step)
    settle(window)
    return editor


def deaths(window):
    result = settle(window).result
    return result and result.measures["attributable_deaths"].value


def click_heading(view, position):
    header = view.horizontalHeader()
    point = QPoint(header.sectionViewportPosition(position) + 12, 8)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=point)


@pytest.mark.parametrize("case", STUDIES, ids=lambda case: case["args"][-1])
def test_every_sample_can_be_done_by_clicking(window, case):
    *others, _flag, steps = case["args"]
    study(window, case["file"], *others, steps=steps_in(steps))
    assert deaths(window) == pytest.approx(case["measures"]["attributable_deaths"], rel=1e-6)


def test_a_line_list_takes_a_step_and_says_how_many_rows_it_leaves(window):
    page = drop(window, FOLDER / "measured.csv")
    steps = page.editor.steps.list
    add_step(steps, steps_in("measured.json")[0])
    settle(window)
    assert "heavy" in page.editor.tally.names
    add_step(steps, {"do": "filter", "where": "cm > 170"})
    rows = [line.split(",") for line in (FOLDER / "measured.csv").read_text("utf-8").split()]
    tall = sum(float(row[rows[0].index("cm")]) > 170 for row in rows[1:])
    settle(window)
    assert lines_of(steps)[-1] == f"2. Keep the rows where cm is more than 170.\nYours  ·  rows: {tall}"


@pytest.fixture
def rates(window):
    return study(window, "risks.csv", "exposure.csv", "rates.csv", steps=steps_in("rates.json"))


def test_a_step_is_edited_moved_switched_off_removed_and_each_is_undone(window, rates):
    steps = rates.steps.list
    right = pytest.approx(380.1692)
    click_line(steps.list, 1)
    assert rates.steps.view.model.header[-3:] == ["per_100k", "thousands", "deaths"]
    with answering(filling({"formula": "per_100k * thousands / 50"})):
        click(steps.edit_button)
    assert deaths(window) == pytest.approx(2 * 380.1692)
    changes = (
        lambda: None,
        lambda: click(steps.down_button),
        lambda: click_line(steps.list, 1, on_tick=True),
        lambda: click(steps.remove_button),
    )
    for number, change in enumerate(changes):
        click_line(steps.list, 1)
        change()
        if number:
            assert deaths(window) is None and "✗ There is no column “deaths”" in "".join(lines_of(steps))
        press(window, "Ctrl+Z")
        assert deaths(window) == right


def test_delete_clears_a_cell_and_no_step_while_the_table_has_the_focus(window, rates):
    click_line(rates.steps.list.list, 2)
    rates.steps.view.view.setFocus()
    press(window, "Delete")
    assert len(lines_of(rates.steps.list)) == 3


def test_a_cell_says_where_it_came_from_and_a_double_click_goes_there(rates):
    view = rates.steps.view
    point = view.view.visualRect(view.model.index(2, 2)).center()
    QTest.mouseClick(view.view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert "rates.csv, row 3, “per_100k”; rates.csv, row 3, “thousands”" in view.caption.text()
    QTest.mouseDClick(view.view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert rates.view.isVisible() and rates.view.currentIndex().row() == 2


def test_a_heading_offers_the_steps_that_fit_its_column(window):
    editor = study(window, "risks.csv", "exposure.csv", "coded.csv", "codebook.csv")
    show_source(editor, "coded.csv")
    offered = []
    for position in (0, 2):
        click_heading(editor.view, position)
        offered.append({action.text() for action in editor.role_menu.actions()})
        editor.role_menu.close()
    assert offered[0] - offered[1] >= {"Fill blanks from above…", "Look it up in codebook.csv…"}
    click_heading(editor.view, 0)
    with answering("OK"):
        pick(editor.role_menu, "Fill blanks from above…")
    assert lines_of(editor.steps.list)[1].startswith("1. In “cid”, give each blank cell")


def test_a_proposed_step_is_marked_and_can_be_switched_off(window, tmp_path):
    (tmp_path / "wide.csv").write_text("outcome,deaths men,deaths women\nStroke,100,50\n")
    editor = study(window, "risks.csv", "exposure.csv", tmp_path / "wide.csv")
    assert "into rows" in lines_of(editor.steps.list)[1] and "\nProposed" in lines_of(editor.steps.list)[1]
    assert deaths(window)
    click_line(editor.steps.list.list, 1, on_tick=True)
    flush()
    assert "switched off" in lines_of(editor.steps.list)[1] and deaths(window) is None


def test_next_years_file_runs_the_same_steps_or_says_which_do_not_fit(window, rates, tmp_path):
    text = (FOLDER / "rates.csv").read_text("utf-8")
    (tmp_path / "2027.csv").write_text(text.replace("thousands", "people"))
    shutil.copy(FOLDER / "rates.csv", tmp_path / "2026.csv")
    click_line(rates.steps.list.list, 0)
    rates.view.setCurrentIndex(rates.model.index(0, 2))
    QTest.keyClicks(rates.view, "9")
    assert rates.model.index(0, 2).data() == "✎ 9"
    with answering(tmp_path / "2026.csv"):
        pick(rates.sources_button.menu(), "Replace “rates.csv”…")
    assert deaths(window) == pytest.approx(380.1692)
    assert "The same steps ran. Cells that you edited by hand" in rates.changes_label.text()
    with answering(tmp_path / "2027.csv"):
        pick(rates.sources_button.menu(), "Replace “2026.csv”…")
    assert deaths(window) is None and "no longer fit: 1, 2." in rates.changes_label.text()


@pytest.mark.parametrize(
    ("files", "answer", "dialogs", "expected"),
    [
        (("risks-by-age.csv", "exposure.csv", "register.csv"), "Each row is a death", [], 126.397),
        (
            ("risks-by-level.csv", "totals-by-sex.csv", "survey.csv"),
            "It is a survey of “smoking”",
            [filling({"weight": "w", "cluster": "district"})],
            362.3602,
        ),
    ],
)
def test_people_are_summarised_by_one_answer_and_never_saved(window, home, files, answer, dialogs, expected):
    def recovery_file():
        window.recovery.write().thread.join()
        (path,) = (home / "recovery").glob("*.paf")
        assert not re.search("Thistlewood|Marrowby", path.read_text("utf-8"))
        assert project_file.load(path).tabs["burden"]["sources"][-1].length < 40
        return path

    editor = study(window, *files)
    recovery_file()
    with answering(*dialogs):
        click(button(window.page, answer))
    assert deaths(window) == pytest.approx(expected, rel=1e-6)
    limits = cards(window.page)
    path = recovery_file()
    assert calculate(project_file.load(path).analysis()).measures == window.page.result.measures

    window.session.start(project_file.load(path))
    assert cards(settle(window)) == limits
    editor = window.page.editor
    show_source(editor, files[-1])
    assert "reload the file" in lines_of(editor.steps.list)[1]
    pick(editor.sources_button.menu(), f"Reload “{files[-1]}”")
    wait_until(lambda: "rows:" in lines_of(editor.steps.list)[1])
    assert cards(settle(window)) == limits
