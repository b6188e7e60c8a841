"""A lab of thirty: worksheets, answers, marks and the projector."""

import re

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from pafdesk.cli import main
from pafdesk.model.teaching import marking, practice
from pafdesk.ui.dialogs.practice import PracticeDialog
from pafdesk.ui.shell.projector import Projector
from pafdesk.ui.shell.window import WINDOWS, change_language
from tests.driving import answering, choose, click, fill, flush, pick, press, type_in
from tests.readers import text_of


def levin_answer(text):
    rr, share = map(
        float, re.search(r"relative risk of .+? is ([\d.]*\d)\. In the population (\d+)%", text).groups()
    )
    return 100 - 100 / (1 + share / 100 * (rr - 1))


def test_each_student_gets_their_own_numbers_and_the_teacher_one_grid(qapp, tmp_path):
    assert main(["worksheets", str(tmp_path / "lab"), "--variants", "3", "--topic", "levin"]) == 0
    _header, *rows = openpyxl.load_workbook(tmp_path / "lab" / "answers.xlsx").active.values
    sheets = [" ".join(text_of(tmp_path / "lab" / row[0]).split()) for row in rows]
    assert len(rows) == 3 == len({row[2:] for row in rows}) and not any("Answer:" in text for text in sheets)
    assert [row[2] for row in rows] == pytest.approx(list(map(levin_answer, sheets)), abs=0.051)


def test_worksheets_replace_no_other_file(qapp, tmp_path, capsys):
    (tmp_path / "answers.xlsx").write_text("mine")
    assert main(["worksheets", str(tmp_path), "--variants", "1"]) == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == [
        "mine"
    ] and "answers.xlsx" in capsys.readouterr().err


def test_worksheets_from_the_window(window, tmp_path):
    def two_students(dialog):
        dialog.students.selectAll()
        QTest.keyClicks(dialog.students, "2")
        click(dialog.write_button)
        assert dialog.written.isVisible()
        dialog.close()

    with answering(two_students, tmp_path):
        pick(window.menus.teaching, "Worksheets for a class…")
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "answers.xlsx",
        "worksheet-1.pdf",
        "worksheet-2.pdf",
    ]


def practising(window, topic):
    press(window, "Ctrl+Shift+P")
    dialog = window.findChildren(PracticeDialog)[-1]
    choose(dialog.topic, topic)
    return dialog


def test_answers_are_saved_and_marked_with_the_commonest_mistakes(window, tmp_path):
    for name, scales in (("seat 1", [1]), ("seat 2", [0.01, 1]), ("seat 10", [0.01])):
        dialog = practising(window, "levin")
        for scale in scales:
            type_in(dialog.answer, f"{levin_answer(dialog.question.text()) * scale:.3f}")
            click(dialog.check_button)
        click(dialog.next_button)
        click(dialog.reveal_button)  # An answer that is copied from the working earns nothing.
        type_in(dialog.answer, f"{levin_answer(dialog.question.text()):.1f}")
        click(dialog.check_button)
        with answering(tmp_path / f"{name}.pafanswers"):
            click(dialog.save_button)
        dialog.close()
        flush()
    (tmp_path / "torn.pafanswers").write_text("{")
    seen = {}

    def look(dialog):
        for key, pane in (("marks", dialog.marks_pane), ("mistakes", dialog.mistakes_pane)):
            seen[key] = [[cell.text for cell in row] for row in pane.table.rows]
        seen["unread"] = dialog.unread.text()
        click(dialog.export_button)
        dialog.close()

    with answering(tmp_path, look, tmp_path / "marks.xlsx"):
        pick(window.menus.teaching, "Mark a folder of answers…")
    assert [[row[0], *row[3:5], *row[-2:]] for row in seen["marks"]] == [
        ["seat 1", "✓", "–", "1", "1"],
        ["seat 2", "(✓)", "–", "0", "1"],
        ["seat 10", "✗", "–", "0", "0"],
    ]
    assert seen["mistakes"] == [["A proportion for a percent", "2"]] and "torn" in seen["unread"]
    assert "A proportion for a percent" in text_of(tmp_path / "marks.xlsx")
    assert main(["marks", str(tmp_path), "-o", str(tmp_path / "marks.csv")]) == 0
    assert "(✓),–,–,–,–,–,–,–,0,1" in (tmp_path / "marks.csv").read_text("utf-8-sig")


def test_answers_typed_with_a_decimal_comma_are_marked_alike_in_any_language(tmp_path):
    answer = f"{levin_answer(practice.problem(1, 'levin', 0).text):.1f}".replace(".", ",")
    marking.save(
        marking.Answers(1, "levin").with_attempt(0, marking.Attempt((answer,))), tmp_path / "a.pafanswers"
    )
    assert marking.marks_of(tmp_path).students[0].right_at_once == 1


@pytest.mark.parametrize(("topic", "is_wanted"), [("sentence", True), ("claim", False)])
def test_a_problem_of_interpretation_is_answered_by_a_click(window, topic, is_wanted):
    """A sentence is sound if it is hedged by causality, or compares risks or towns by the RR."""
    dialog = practising(window, topic)
    for _problem in range(8):
        texts = [item.accessibleDescription() for item in dialog.options.buttons]
        (right,) = (
            position
            for position, text in enumerate(texts)
            if bool(re.match("If the link is causal|The exposed have|With the same", text)) == is_wanted
        )
        for position, sign in ((right - 1, "✗"), (right, "✓")):
            QTest.keyClick(dialog.options.buttons[position], Qt.Key.Key_Space)
            click(dialog.check_button)
            assert dialog.verdict.text().startswith(sign)
        click(dialog.next_button)
    assert "8 solved" in dialog.heading.text()


@pytest.mark.parametrize("code", ["en", "fr"])
def test_the_practice_dialog_clips_no_text(window, code):
    change_language(code)
    dialog = practising(WINDOWS[-1], "all")
    for _problem in range(8):
        click(dialog.reveal_button)
        flush()
        flush()
        wrapped = (label for label in dialog.findChildren(QLabel) if label.isVisible() and label.wordWrap())
        assert all(label.height() >= label.heightForWidth(label.width()) for label in wrapped)
        click(dialog.next_button)


def test_the_projector_hides_the_answer_until_the_class_has_guessed(window):
    press(window, "F5")
    projector = window.findChild(Projector)
    page = projector.page
    assert page.answer.isVisible() and not page.formula.isVisible()
    press(projector, "F6")
    fill(page, rr="3", prevalence="50")
    assert projector.cover.isVisible() and not (page.answer.isVisible() or page.details.isVisible())
    press(projector, "F6")
    assert page.answer.isVisible() and page.answer.cards[0].value == "50.0%"
    press(projector, "Esc")
    flush()
    assert window.findChild(Projector) is None and window.page.answer.cards[0].value == "50.0%"
