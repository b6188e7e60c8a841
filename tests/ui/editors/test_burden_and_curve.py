from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.driving import button, cards, click, fill, go, paste, pick, press, settle


def test_a_question_about_a_unit_is_answered_beside_the_table(window):
    page = go(window, "burden")
    paste(page.form.editor.view, "factor\tprevalence (%)\trr\na\t0.5\t3\n")
    questions = settle(window).form.editor.questions
    assert cards(page)["paf"] == "–" and questions.isVisible()
    found = set()
    for text in [item.text() for item in questions.buttons]:
        click(button(questions, text))
        found.add(cards(settle(window))["paf"])
        press(window, "Ctrl+Z")
    assert found == {"50.0%", "0.99%"}


def test_a_role_is_changed_from_its_heading(window):
    editor = go(window, "burden").form.editor
    paste(editor.view, "factor\tprevalence\trr\tcases\na\t50\t3\t100\n")
    header = editor.view.horizontalHeader()
    QTest.mouseClick(
        header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionViewportPosition(3) + 12, 8)
    )
    pick(editor.role_menu, "Use as", "deaths")
    assert editor.model.headings()[3] == "cases\n→ deaths" and "deaths" in settle(window).result.sentence


def test_a_pasted_risk_curve(window):
    page = go(window, "continuous")
    fill(page, risk_as="curve", mean="20")
    paste(page.form.editor.box, "dose\tRR\tlow\thigh\n5\t1\t1\t1\n20\t2\t1.25\t4\n")
    assert (
        cards(settle(window))["paf"] == "50.0%" and page.answer.cards[0].interval == "95% CI 20.0% to 75.0%"
    )


def test_a_pause_in_typing_leaves_the_cell_open(window, qtbot):
    page = go(window, "burden")
    editor = page.form.editor
    paste(editor.view, "factor\tprevalence (%)\trr\tdeaths\na\t50\t3\t100\n")
    cell = editor.model.index(0, 2)
    editor.view.setCurrentIndex(cell)
    editor.view.edit(cell)
    box = editor.view.indexWidget(cell)
    box.selectAll()
    QTest.keyClicks(box, "1")
    qtbot.waitUntil(lambda: not editor._roles_timer.isActive())
    assert editor.view.indexWidget(cell) is box and box.isVisible()
    QTest.keyClicks(box, "9")
    assert cards(settle(window))["paf"] == "90.0%"
