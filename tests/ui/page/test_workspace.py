"""The stages of the tabs that work on files."""

import csv

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from pafdesk.ui.widgets import written
from tests.driving import (
    answering,
    box,
    cards,
    choose,
    click,
    every_stage,
    fill,
    flush,
    go,
    open_stage,
    press,
    settle,
    type_in,
    wait_until,
)
from tests.walkthroughs import choose_text


def write(path, header, cells):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *(row for row, count in cells.items() for _ in range(count))])
    return path


@pytest.fixture
def cohort(tmp_path):
    """Oswego's ice cream."""
    cells = {("yes", "yes"): 43, ("no", "yes"): 11, ("yes", "no"): 3, ("no", "no"): 18}
    return write(tmp_path / "cohort.csv", ["ill", "ice cream"], cells)


def opened(window, path):
    with answering(path):
        press(window, "Ctrl+O")
    return settle(window)


@pytest.mark.parametrize(
    ("mode", "titles"),
    [
        ("linelist", ["Data", "Cases", "Describe", "Exposures", "Adjust", "Report"]),
        ("burden", ["Sources", "Matching", "Results", "Policies", "Report"]),
    ],
)
def test_the_headline_stays_on_show_in_every_stage(window, mode, titles):
    page = go(window, mode)
    assert [item.text() for item in page.strip.buttons.values()] == titles
    for stage in every_stage(page):
        assert page.stages[stage].body.width() > 1200 and page.strip.headline.isVisible()
        assert page.strip.headline.figure == f"PAF {page.result.measures['paf'].text}"
    press(window, "Alt+2")
    wait_until(lambda: page.stage == list(page.stages)[1])


def test_open_takes_a_data_file(window, cohort):
    page = opened(window, cohort)
    assert page.mode.key == "linelist" and page.strip.headline.figure == "PAF 76.7%"


def test_no_choice_about_one_file_passes_to_the_next(window, cohort, tmp_path):
    cells = {("yes", "yes"): 30, ("no", "yes"): 20, ("yes", "no"): 20, ("no", "no"): 80}
    page = opened(window, write(tmp_path / "other.csv", ["case", "cheese"], cells))
    fill(page, design="case-control", cases="500", population="Ward 3", author="The team")
    assert cards(opened(window, cohort))["paf"] == "76.7%"
    assert "Study design, Total cases, Population and period" in page.editor.changes_label.text()
    assert page.editor.changes_label.isVisible() and box(page, "author").text() == "The team"


def test_a_file_with_the_same_columns_keeps_the_design_and_says_so(window, cohort, tmp_path):
    page = opened(window, cohort)
    fill(page, design="case-control")
    (tmp_path / "next.csv").write_bytes(cohort.read_bytes())
    opened(window, tmp_path / "next.csv")
    assert "you chose: Case-control" in page.editor.changes_label.text()


def test_a_new_burden_study_starts_afresh(window, tmp_path):
    page = go(window, "burden")
    first, second = (
        write(tmp_path / name, ["prevalence", "rr"], {(0.5, 3): 1}) for name in ("a.csv", "b.csv")
    )
    opened(window, first)
    fill(page, cases="100", limits_level="80")
    assert "attributable_cases" not in opened(window, second).result.measures
    assert "Total cases" in page.editor.changes_label.text()


def test_most_of_a_wide_files_columns_are_in_view_and_can_be_searched(window, tmp_path):
    header = ["ill", *(f"food {number}" for number in range(45)), "Crème brûlée"]
    cells = {
        tuple("yes" if (row >> (position % 4)) & 1 else "no" for position in range(47)): 3
        for row in range(16)
    }
    editor = opened(window, write(tmp_path / "wide.csv", header, cells)).editor
    columns = editor.column_list
    flush()
    assert columns.viewport().height() // columns.sizeHintForRow(0) >= 24
    type_in(editor.search_box, "creme")
    items = map(columns.topLevelItem, range(47))
    assert [item.text(0) for item in items if not item.isHidden()] == ["Crème brûlée"] == [columns.name]


def test_no_button_moves_when_a_question_comes(window, cohort):
    page = go(window, "linelist")
    controls = page.editor.open_button, page.editor.coding_button, page.strip.buttons["report"]
    before = [control.mapTo(window, QPoint()) for control in controls]
    opened(window, cohort)
    flush()
    assert "Open questions: 1" in page.strip.attention.text() and page.editor.questions.isVisible()
    assert [control.mapTo(window, QPoint()) for control in controls] == before
    click(page.strip.attention)
    assert page.stage == "exposures"


def test_the_report_stage_shows_the_brief_with_what_is_typed(window):
    page = open_stage(go(window, "burden"), "report")
    wait_until(lambda: page.brief.preview.pages)
    before = page.brief.preview.pages
    fill(page, population="Lakeside, 2024")
    wait_until(lambda: page.brief.preview.pages is not before)
    assert page.stage == "report" and len(page.brief.preview.pages.pages) == 1


def test_export_confirms_offers_to_open_and_remembers(window, tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(
        written.QDesktopServices, "openUrl", lambda url: asked.append(url.toLocalFile()) or True
    )

    def choose_word(dialog):
        choose_text(dialog.kind, "Full report")
        dialog.refresh()
        choose(dialog.format, ".docx")
        QTest.keyClick(dialog.sections["working"], " ")
        click(dialog.export_button)

    with answering(choose_word, tmp_path / "r.docx"):
        click(window.export_button)
    assert "r.docx" in window.written.text.text() and window.written.isVisible()
    click(window.written.open_button)
    click(window.written.folder_button)
    assert asked == [(tmp_path / "r.docx").as_posix(), tmp_path.as_posix()]
    seen = []

    def look(dialog):
        seen.extend(
            [dialog.kind.currentData(), dialog.format.currentData(), dialog.sections["working"].isChecked()]
        )
        dialog.reject()

    with answering(look):
        click(window.export_button)
    assert seen == ["full", ".docx", True]
