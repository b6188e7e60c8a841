import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk.model.projects import project_file
from pafdesk.ui.shell.window import Window
from tests.driving import answering, cards, choose, click, go, lower_tab, press, settle


@pytest.fixture
def people(tmp_path):
    rows = ["Y,Y,1,F"] * 43 + ["N,Y,2,M"] * 11 + ["Y,N,2,M"] * 3 + ["N,N,2,F"] * 18
    (tmp_path / "supper.csv").write_text(
        "\n".join(["name,ill,ice cream,cake,sex", *(f"secret{n},{row}" for n, row in enumerate(rows))])
    )
    return tmp_path / "supper.csv"


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    return settle(window)


def test_a_dropped_file_gives_the_answer_and_a_row_opens_as_a_table(window, people):
    page = drop(window, people)
    assert cards(page)["paf"] == "76.7%" and page.form.editor.preview.rows[0][0].text == "secret0"
    table = lower_tab(page, "tables").table
    assert [cell.text for cell in table.rows[0]][:3] == ["ice cream", "43/54 (80%)", "3/21 (14%)"]
    for action in (QTest.mouseClick, QTest.mouseDClick):
        action(
            table.viewport(),
            Qt.MouseButton.LeftButton,
            pos=table.visualRect(table.model().index(0, 1)).center(),
        )
    assert [cell.text() for cell in window.page.form.editor.cells] == ["43", "11", "3", "18"]


def test_the_user_settles_one_two_coding_and_can_undo_it(window, people):
    page = drop(window, people)
    assert "“cake” was left out: it is coded 1/2" in page.answer.notes.text()

    def settle_coding(dialog):
        assert dialog.columns.currentItem().text() == "cake"
        choose(dialog.choices["1"], "0")
        assert dialog.status.text() == "Rows: 43 yes, 32 no, 0 missing."
        click(dialog.ok)

    with answering(settle_coding):
        click(page.form.editor.coding)
    assert [row.counts for row in settle(window).result.rows] == [(43, 0, 3, 29), (43, 11, 3, 18)]
    press(window, "Ctrl+Z")
    assert len(settle(window).result.rows) == 1


def test_sorting_and_adjusting(window):
    page = go(window, "linelist")
    table, editor = lower_tab(page, "tables").table, page.form.editor
    assert table.rows[0][0].text == "tiramisu"
    QTest.mouseClick(
        table.horizontalHeader().viewport(),
        Qt.MouseButton.LeftButton,
        pos=table.visualRect(table.model().index(0, 0)).center(),
    )
    assert [row[0].text for row in table.rows][:2] == ["berries", "chicken"]
    berries = next(row for row in page.result.rows if row.name == "berries")
    next(action for action in editor.by.menu().actions() if action.text() == "tiramisu").trigger()
    adjusted = next(row for row in settle(window).result.rows if row.name == "berries")
    assert berries.measures["rr"].lower > 1 > adjusted.measures["rr"].lower and editor.by.text() == "tiramisu"


def test_pasted_rows_ask_for_the_outcome(window):
    editor = go(window, "linelist").form.editor
    QApplication.clipboard().setText(
        "fever\tate\n" + "1\t1\n" * 6 + "0\t1\n" * 2 + "1\t0\n" * 2 + "0\t0\n" * 6
    )
    click(editor.paste_button)
    assert "Choose the outcome" in editor.message.text()
    choose(editor.outcome, "fever")
    assert cards(settle(window))["paf"] == "50.0%"


def test_a_project_reopens_without_its_data_file_and_recovery_holds_no_rows(window, people, tmp_path, home):
    drop(window, people)
    window.recovery.write().thread.join()
    (copy,) = (home / "recovery").glob("*.paf")
    assert b"secret" not in copy.read_bytes() and b"supper.csv" in copy.read_bytes()
    project_file.save(window.session.project, tmp_path / "p.paf")
    people.unlink()
    page = drop(Window().shown(), tmp_path / "p.paf")
    assert cards(page)["paf"] == "76.7%" and not page.form.editor.outcome.isEnabled()


def test_a_bad_file_is_explained_and_nothing_is_lost(window, tmp_path):
    page = go(window, "linelist")
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04")
    with answering(tmp_path / "bad.xlsx", "OK") as said:
        click(page.form.editor.open_button)
    assert "bad.xlsx could not be read" in said[0] and not window.session.modified
