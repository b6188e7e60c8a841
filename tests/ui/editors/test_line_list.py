from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk.charts.theme import LIGHT
from pafdesk.model.projects import project_file
from pafdesk.ui.shell.window import Window
from tests.driving import (
    answering,
    button,
    cards,
    choose,
    click,
    follow,
    go,
    lower_tab,
    open_stage,
    pick,
    press,
    settle,
    type_in,
    wait_until,
)
from tests.readers import text_of

FILES = Path(__file__).parents[2] / "data" / "files"


@pytest.fixture
def people(tmp_path):
    rows = ["Y,Y,1,F"] * 43 + ["N,Y,2,M"] * 11 + ["Y,N,2,M"] * 3 + ["N,N,2,F"] * 18
    (tmp_path / "supper.csv").write_text(
        "\n".join(["name,ill,ice cream,cake,sex", *(f"secret{n},{row}" for n, row in enumerate(rows))])
    )
    return tmp_path / "supper.csv"


def use(editor, name, text):
    editor.column_list.select(name)
    pick(editor.use_button.menu(), text)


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
    assert cards(page)["paf"] == "76.7%"
    rows = page.editor.steps.view
    wait_until(lambda: rows.data)
    assert rows.isVisible() and rows.model.text(0, 0) == "secret0"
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
    assert "“cake” was left out: it is coded 1/2" in page.answer.words.toPlainText()

    def settle_coding(dialog):
        choose(dialog.value_choices["1"], "yes")
        assert dialog.status.text() == "Rows: 43 yes, 32 no, 0 missing."
        click(dialog.ok)

    page.form.editor.column_list.select("cake")
    with answering(settle_coding):
        click(page.form.editor.coding_button)
    assert [row.counts for row in settle(window).result.rows] == [(43, 11, 3, 18), (43, 0, 3, 29)]
    press(window, "Ctrl+Z")
    assert len(settle(window).result.rows) == 1
    click(button(page.form.editor.questions, "1 is yes"))
    assert len(settle(window).result.rows) == 2
    assert page.form.editor.questions.text.text().startswith("How were these people chosen?")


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
    use(editor, "tiramisu", "Adjusted for")
    adjusted = next(row for row in settle(window).result.rows if row.name == "berries")
    assert berries.measures["rr"].lower > 1 > adjusted.measures["rr"].lower
    assert editor.column_list.currentItem().text(1) == "Adjusted for ▾"


def test_pasted_rows_ask_for_the_outcome(window):
    editor = go(window, "linelist").form.editor
    QApplication.clipboard().setText(
        "fever\tate\n" + "1\t1\n" * 6 + "0\t1\n" * 2 + "1\t0\n" * 2 + "0\t0\n" * 6
    )
    click(editor.paste_button)
    assert "Choose the outcome" in editor.questions.text.text()
    choose(editor.outcome_choice, "fever")
    assert cards(settle(window))["paf"] == "50.0%"


def test_a_project_reopens_without_its_data_file_and_recovery_holds_no_rows(window, people, tmp_path, home):
    drop(window, people)
    window.recovery.write().thread.join()
    (copy,) = (home / "recovery").glob("*.paf")
    assert b"secret" not in copy.read_bytes() and b"supper.csv" in copy.read_bytes()
    project_file.save(window.session.project, tmp_path / "p.paf")
    people.unlink()
    page = drop(Window().shown(), tmp_path / "p.paf")
    assert cards(page)["paf"] == "76.7%" and not page.form.editor.outcome_choice.isEnabled()


def test_a_bad_file_is_explained_and_nothing_is_lost(window, tmp_path):
    page = go(window, "linelist")
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04")
    with answering(tmp_path / "bad.xlsx", "OK") as said:
        click(page.form.editor.open_button)
    assert "bad.xlsx could not be read" in said[0] and not window.session.modified


def test_from_a_raw_export_to_a_report(window, tmp_path):
    rows = (
        ["y,y,n,30,Cake;Tea"] * 18 + ["y,n,y,41,Cake"] * 6 + ["y,n,n,35,Tea;Cake"] * 8 + ["y,y,y,52,Tea"] * 8
    )
    rows += ["y,n,n,19,Tea"] * 24 + ["n,y,y,25,Tea"] * 5 + ["y,y,n,4,Tea"] * 3
    (tmp_path / "raw.csv").write_text("\n".join(["came,fever,cough,age,foods", *rows]))
    editor = drop(window, tmp_path / "raw.csv").form.editor

    def define(dialog):
        type_in(dialog.name_box, "flu")
        choose(dialog.group.count_choice, "1")
        for line, name in zip(dialog.group.parts, ("fever", "cough"), strict=True):
            choose(line.column_choice, name)
        assert dialog.status.text() == "Rows: 40 yes, 32 no, 0 missing."
        click(dialog.ok)

    def keep_only(dialog):
        came, age = dialog.group.parts
        choose(came.column_choice, "came")
        choose(age.column_choice, "age")
        choose(age.test_choice, ">=")
        assert not dialog.ok.isEnabled()
        type_in(age.value_box.lineEdit(), "18")
        assert dialog.status.text() == "Rows: 64 yes, 8 no, 0 missing."
        click(dialog.ok)

    with answering(define, keep_only):
        click(editor.define_button)
        click(editor.filter_button)
    use(editor, "foods", "Several answers in a cell: split them")
    result = settle(window).result
    assert result.rows[0].counts == (24, 8, 8, 24) and "Cake" in result.rows[0].name
    assert not {"fever", "cough"} & {row.name for row in result.rows}
    with answering(lambda dialog: click(dialog.export_button), tmp_path / "r.html"):
        click(window.export_button)
    assert all(text in text_of(tmp_path / "r.html") for text in ("50.0%", "fever or cough"))

    def remove(dialog):
        assert dialog.words_label.text() == "came and age is at least 18"
        click(button(dialog, "Remove"))

    with answering(remove):
        click(editor.filter_button)
    assert sum(settle(window).result.rows[0].counts) == 72


def test_the_design_follows_each_file(window):
    page = drop(window, FILES / "french-temoin.csv")
    choose(page.form.editor.outcome_choice, "statut")
    assert cards(settle(window))["paf"] == "66.7%"
    assert "inferred" in page.answer.words.toPlainText()
    assert cards(drop(window, FILES / "hxl-row.csv"))["paf"] == "60.0%"


def test_a_likely_guess_is_changed_from_its_note(window):
    page = drop(window, FILES / "stray-code.csv")
    before = sum(page.result.rows[0].counts)
    follow(page.reading.notes, "8: yes")
    assert sum(settle(window).result.rows[0].counts) == before + 1


def test_reloading_keeps_the_choices_and_says_what_changed(window, people):
    editor = drop(window, people).form.editor
    click(button(editor.questions, "1 is yes"))
    people.write_text(people.read_text() + "\nlate,Y,N,1,M")
    click(editor.reload_button)
    assert "Rows: 75 → 76. Rows that are cases: 46 → 47." in editor.changes_label.text()
    assert settle(window).result.rows[1].counts == (44, 0, 3, 29)
    people.write_text(people.read_text().replace("cake", "gateau"))
    click(editor.reload_button)
    assert "Columns gone: cake" in editor.changes_label.text() and settle(window).result is None
    use(editor, "cake", "Not used")
    assert settle(window).result.rows[0].name == "ice cream"


def test_joining_a_second_file(window, people, tmp_path):
    (tmp_path / "lab.csv").write_text(
        "Name,toxin\n" + "".join(f"secret{n},{int(n < 50)}\n" for n in range(70))
    )
    editor = drop(window, people).form.editor

    def join(dialog):
        assert "Rows matched: 70" in dialog.status.text()
        click(dialog.ok)

    with answering(tmp_path / "lab.csv", join):
        pick(editor.more_button.menu(), "Join", "Another file…")
    choose(editor.headline_choice, "toxin")
    first = settle(window).result.rows[0]
    assert (first.name, first.counts, first.missing) == ("toxin", (43, 7, 3, 17), 5)


def test_levels_and_a_name_from_the_column_dialog(window):
    editor = drop(window, FILES / "dose.csv").form.editor

    def code(dialog):
        type_in(dialog.label_box, "portions of rice")
        choose(dialog.reference_choice, "0")
        click(dialog.ok)

    with answering(code):
        use(editor, "portions", "Exposure")
    assert cards(settle(window))["paf"] == "71.4%" and "portions of rice" in window.page.result.sentence


def test_a_file_that_cannot_be_opened_asks_for_its_encoding(window, tmp_path):
    text = "ill,ś\n" + "1,1\n" * 6 + "0,1\n" * 2 + "1,0\n" * 2 + "0,0\n" * 6
    (tmp_path / "d.csv").write_bytes(text.encode("cp1250"))
    editor = drop(window, tmp_path / "d.csv").form.editor
    with answering("Central European") as said:
        pick(editor.more_button.menu(), "Encoding", "UTF-8")
    assert "Which is it in?" in said[0] and settle(window).result.rows[0].name == "ś"


def test_a_regression_is_set_up_by_choosing_and_reopens_without_its_file(window, tmp_path):
    page = drop(window, FILES.parent / "regression" / "follow_up.csv")
    editor = page.form.editor
    choose(editor.outcome_choice, "died")
    use(editor, "smoker", "The only exposure")
    use(editor, "months", "Follow-up time")
    for name in ("age", "sex", "area", "bmi"):
        use(editor, name, "Adjusted for")
    type_in(editor.horizon_box, "60")
    QTest.keyClick(editor.horizon_box, Qt.Key.Key_Return)
    assert cards(settle(window))["paf"] == "21.2%" and cards(page)["hazard_ratio"] == "2.00"
    project_file.save(window.session.project, tmp_path / "p.paf")
    page = drop(Window().shown(), tmp_path / "p.paf")
    assert cards(page)["paf"] == "21.2%" and "Reload it" in page.form.editor.source_label.text()


def test_a_file_with_no_outcome_shows_its_values_and_offers_the_likely_ones(window, tmp_path):
    rows = ["Y,Y,north"] * 20 + ["N,Y,south"] * 10 + ["Y,N,east"] * 5 + ["N,N,"] * 25
    (tmp_path / "new.csv").write_text("\n".join(["got_sick,prawns,town", *rows]))
    editor = drop(window, tmp_path / "new.csv").form.editor
    items = [editor.column_list.topLevelItem(row) for row in range(3)]
    assert [items[1].text(section) for section in range(3, 6)] == ["30", "30", "0"]
    assert "north, south, east; missing: 25" in items[2].toolTip(2)
    assert b"north" not in project_file.dumps(window.session.project)
    assert LIGHT.colour("alarm").name() not in window.page.answer.words.toHtml()
    QTest.keyClick(editor.questions.buttons[0], Qt.Key.Key_Space)
    assert cards(settle(window))["paf"] == "60.0%"


def test_plain_notes_past_a_few_lines_wait_behind_a_link(window, people):
    editor = drop(window, people).form.editor
    choose(editor.method_choice, "regression")
    use(editor, "sex", "Adjusted for")
    words = open_stage(settle(window), "exposures").answer.words
    last = words.notes[-1].text
    assert last not in words.toPlainText()
    follow(words, "More notes")
    assert last in words.toPlainText()
