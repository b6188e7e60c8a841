"""A study of several sources, in the window."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.driving import (
    answering,
    button,
    cards,
    choose,
    click,
    fill,
    go,
    pick,
    press,
    settle,
    type_in,
    wait_until,
)

FILES = {
    "rr.csv": "disease,factor,rr\nStroke,Smoking,3\nCOPD,Smoking,5\n",
    "survey.csv": "factor,prevalence (%)\nSmoking,50\n",
    "deaths.csv": "cause,deaths,count\nStroke,100,200\nEmphysema,30,60\nFalls,5,10\n",
    "next.csv": "cause,deaths,count\nStroke,110,400\nEmphysema,33,90\nFalls,5,10\n",
    "bad.csv": "cause,deaths,count\nStroke,lots,1\nFalls,5,10\n",
}


@pytest.fixture
def editor(window, tmp_path):
    found = go(window, "burden").form.editor
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    for name in list(FILES)[:3]:
        with answering(tmp_path / name):
            click(found.open_button)
    settle(window)
    return found


def listed(editor):
    return [editor.source_list.item(row).text() for row in range(editor.source_list.count())]


def click_source(editor, row):
    view = editor.source_list
    QTest.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualItemRect(view.item(row)).center()
    )


def pair_copd(dialog):
    choose(dialog.choices["COPD"], "Emphysema")
    click(dialog.ok)


def test_one_table_has_no_list_of_sources(window):
    assert not go(window, "burden").form.editor.source_list.isVisible()


def test_undoing_the_later_sources_empties_the_list(window, editor):
    press(window, "Ctrl+Z")
    assert len(listed(editor)) == 2
    press(window, "Ctrl+Z")
    assert listed(editor) == [] and editor.model.table.name == "rr.csv"


def test_files_opened_in_turn_make_one_study(window, editor):
    assert [text.split("  ·  ")[1] for text in listed(editor)] == ["RRs", "exposure", "totals"]
    assert cards(window.page)["attributable_cases"] == "50"
    click_source(editor, 0)
    assert editor.model.headings() == ["disease\n→ outcome", "factor", "rr"]
    editor.view.setCurrentIndex(editor.model.index(0, 2))
    QTest.keyClicks(editor.view, "9")
    assert cards(settle(window))["attributable_cases"] == "80"


def test_next_years_file_keeps_the_pairs_and_the_roles(window, editor, tmp_path):
    with answering(pair_copd):
        click(editor.pair_button)
    assert cards(settle(window))["attributable_cases"] == "70"
    editor.view.setCurrentIndex(editor.model.index(0, 2))
    pick(editor.arrange_button.menu(), "Use “count” as", "deaths")
    with answering(tmp_path / "next.csv", "Replace"):
        click(editor.open_button)
    assert cards(settle(window))["attributable_cases"] == "260" and len(listed(editor)) == 3


def test_a_bad_cell_marks_its_source_and_undo_brings_the_study_back(window, editor, tmp_path):
    with answering(tmp_path / "bad.csv"):
        pick(editor.sources_button.menu(), "Replace “deaths.csv”…")
    settle(window)
    assert listed(editor)[2].startswith("✗ bad.csv") and "Row 1, column “deaths”" in editor.message.text()
    press(window, "Ctrl+Z")
    assert cards(settle(window))["attributable_cases"] == "50"


def test_a_condition_filters_the_sources_that_have_its_column(window, editor):
    fill(window.page, where='cause != "Falls"')
    assert "Falls." not in settle(window).result.sentence
    assert "in use: 1" in window.page.form.toggles["shared"].text()


def test_the_joined_study_goes_to_excel(editor, tmp_path):
    with answering(tmp_path / "joined.xlsx"):
        click(editor.joined_button)
    assert "1. The joined study" in openpyxl.load_workbook(tmp_path / "joined.xlsx").sheetnames


def test_policies_are_typed_as_rules(window, editor):
    def two_policies(dialog):
        type_in(dialog.lines[0].name_box, "Tax")
        type_in(dialog.lines[0].amount_box, "200%")
        wait_until(lambda: "over 100%" in dialog.status.text())
        type_in(dialog.lines[0].amount_box, "50%")
        click(button(dialog, "Add a rule"))
        choose(dialog.lines[1].action_choice, "set")
        type_in(dialog.lines[1].amount_box, "10%")
        wait_until(lambda: dialog.status.text() == "Tax averts 25.0%. Policy 2 averts 40.0%.")
        click(dialog.ok)

    with answering(two_policies):
        click(editor.policies_button)
    averted = [row.measures["deaths_averted"].value for row in settle(window).result.policies]
    assert averted == pytest.approx([25, 40]) and editor.rules_label.text().count("•") == 2
