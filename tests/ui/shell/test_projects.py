"""Saving, undoing, keeping and recovering."""

import subprocess
import sys
from dataclasses import replace

import pypdf
import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog

from pafdesk.model.inputs.analysis import PROPORTION_STYLES
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project
from pafdesk.report import compose, formats
from pafdesk.ui.dialogs.error import ErrorDialog
from pafdesk.ui.page import page as page_module
from pafdesk.ui.shell import recovery
from pafdesk.ui.shell.app import show_exception
from pafdesk.ui.shell.window import WINDOWS, Window
from pafdesk.ui.state import jobs
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from tests.driving import (
    answering,
    box,
    button,
    cards,
    choose,
    click,
    fill,
    go,
    keep,
    press,
    set_setting,
    type_in,
    wait_until,
)
from tests.readers import records, text_of


def test_save_close_and_reopen_from_the_recent_list(window, tmp_path):
    fill(window.page, rr_upper="3,", exposure_name="吸烟")
    fill(go(window, "or"), odds_ratio="half-typ")
    assert window.isWindowModified()
    with answering(tmp_path / "PM2.5"):
        press(window, "Ctrl+S")
    assert not window.isWindowModified() and window.windowTitle().startswith("PM2.5")
    window.resize(700, 500)
    press(window, "Ctrl+W")
    second = Window().shown()
    assert (second.width(), second.height()) == (700, 500)
    second.menus.recent.aboutToShow.emit()
    second.menus.recent.actions()[0].trigger()
    assert box(second.page, "odds_ratio").text() == "half-typ"
    assert [box(go(second, "rr"), key).text() for key in ("rr_upper", "exposure_name")] == ["3,", "吸烟"]


def test_closing_asks_and_a_failed_save_keeps_the_window(window, tmp_path):
    fill(window.page, rr="3")
    (tmp_path / "taken.paf").write_text("not a project")
    with answering("Cancel"):
        assert not window.close()
    window.session.path = tmp_path / "taken.paf"
    with answering("Save", "Replace it", "OK") as said:
        assert not window.close()
    assert "changed by another" in said[1] and "left as it is" in said[2]
    with answering("Don't save"):
        assert window.close()


def test_a_damaged_project_is_refused(window, tmp_path):
    (tmp_path / "p.paf").write_text("{")
    with answering(tmp_path / "p.paf", "OK") as said:
        press(window, "Ctrl+O")
    assert "p.paf is damaged" in said[0] and window.session.path is None


def test_undo_and_redo_run_across_tabs_settings_and_the_kept_list(window):
    states = [window.session.project]
    for action in (
        lambda: fill(window.page, prevalence="40.5"),
        lambda: type_in(go(window, "table").form.editor.cells[0], "99"),
        lambda: set_setting(window, "Confidence", "99%"),
        lambda: keep(window),
    ):
        action()
        states.append(window.session.project)
    for state in reversed(states[:-1]):
        press(window, "Ctrl+Z")
        assert window.session.project == state
    assert (
        window.tabs.currentIndex() == 0
        and box(window.page, "prevalence").text() == "25"
        and not window.isWindowModified()
    )
    for state in states[1:]:
        press(window, "Ctrl+Y")
        assert window.session.project == state


def test_the_kept_list(window):
    kept = window.kept

    def names():
        return [kept.list.item(row).text() for row in range(kept.list.count())]

    keep(window)
    fill(window.page, prevalence="50", exposure_name="salt", outcome_name="heart disease")
    keep(window)
    click(kept.buttons["duplicate"])
    click(kept.buttons["rename"])
    type_in(editor := kept.list.indexWidget(kept.list.currentIndex()), "=1+1")
    QTest.keyClick(editor, Qt.Key.Key_Return)
    wait_until(lambda: window.session.project.kept[2].name == "=1+1")
    click(kept.buttons["up"])
    assert names() == ["smoking and heart disease", "=1+1", "salt and heart disease"]

    def look(dialog):
        assert [
            mark.text for mark in dialog.findChild(ChartOrTablePane).current.marks if hasattr(mark, "text")
        ] == [
            "27.3%",
            "42.9%",
            "42.9%",
        ]
        dialog.close()

    with answering(look):
        click(kept.buttons["compare"])
    QTest.keyClick(kept.list, Qt.Key.Key_Delete)
    QTest.keyClick(kept.list, Qt.Key.Key_Up)
    set_setting(window, "Proportions as", PROPORTION_STYLES["proportion"])
    go(window, "or")
    QTest.keyClick(kept.list, Qt.Key.Key_Return)
    assert (
        len(names()) == 2
        and cards(window.page)["paf"] == "27.3%"
        and box(window.page, "prevalence").text() == "0.25"
    )


CRASH = """
import os
from pafdesk.ui.shell.window import Window
from pafdesk.ui.state.preferences import home
from tests.driving import application, fill, wait_until
application()
for text in ("3", "3.3"):
    fill(Window().shown().page, rr=text)
wait_until(lambda: len(list((home() / "recovery").glob("*.paf"))) == 2)
os._exit(9)
"""


def test_the_work_of_two_killed_windows_is_offered_back_but_not_that_of_a_live_one(window, home):
    assert subprocess.run([sys.executable, "-c", CRASH]).returncode == 9
    fill(window.page, rr="2")
    wait_until(lambda: len(list((home / "recovery").glob("*.paf"))) == 3)
    with answering("Ask me next time", "Ask me next time"):
        window.files.offer_recovery()
    with answering("Recover", "Recover"):
        window.files.offer_recovery()
    assert sorted(box(each.page, "rr").text() for each in WINDOWS) == ["2", "3", "3.3"]
    assert all(each.isWindowModified() for each in WINDOWS) and not recovery.abandoned()
    with answering("Don't save"):
        window.close()
    assert len(list((home / "recovery").glob("*.paf"))) == 2


def test_200_analyses_open_and_export_with_progress_and_cancel(window, tmp_path, monkeypatch):
    base = Project()
    kept = tuple(
        replace(base.with_values("rr", {"prevalence": str(n / 2)}).analysis(), name=f"No. {n}")
        for n in range(1, 201)
    )
    project_file.save(replace(base, kept=kept), tmp_path / "big.paf")
    window.open_path(tmp_path / "big.paf")
    assert window.kept.list.count() == 200
    monkeypatch.setattr(jobs, "_PATIENCE", 0)
    values = []

    def cancel_part_way():
        if (
            isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog)
            and "Writing" in dialog.labelText()
            and dialog.value() > 0
        ):
            values.append(dialog.value())
            click(button(dialog, "Cancel"))

    def export(dialog):
        click(dialog.all_kept)
        timer = QTimer(interval=1)
        timer.timeout.connect(cancel_part_way)
        timer.start()
        click(dialog.export_button)
        timer.stop()
        assert values and not (tmp_path / "all.pdf").exists()
        for key in ("charts", "sensitivity", "inputs", "methods"):
            dialog.sections[key].click()
        click(dialog.export_button)

    with answering(export, tmp_path / "all.pdf", tmp_path / "all.pdf"):
        click(window.export_button)
    assert text_of(tmp_path / "all.pdf").count("In this population") == 200


@pytest.mark.parametrize("suffix", formats.FORMATS)
@pytest.mark.parametrize("mode", Project().tabs)
def test_each_export_holds_the_windows_numbers(window, mode, suffix, tmp_path):
    page, path = go(window, mode), tmp_path / f"r{suffix}"
    with answering(lambda dialog: click(dialog.export_button), path):
        press(window, "Ctrl+E")
    for card in (card for card in page.answer.cards if card.isVisible()):
        if suffix in (".csv", ".xlsx"):
            value = float(next(row["value"] for row in records(path) if row["measure"] == card.key))
            assert card.value in (f"{value:.1%}", f"{value:.2f}", f"{value:,.0f}")
        else:
            assert card.value in text_of(path) and card.interval.replace("no interval", "") in text_of(path)


def test_printing_gives_the_same_pages_as_the_preview(window, tmp_path, monkeypatch):
    def to_file(parent, printer):
        """In place of the system's own dialog, which no test could close on Windows or macOS."""
        printer.setOutputFileName(str(tmp_path / "printed.pdf"))
        return True

    monkeypatch.setattr("pafdesk.ui.dialogs.report.choose_printer", to_file)

    def start(dialog):
        choose(dialog.kind, "full")
        wait_until(lambda: dialog.preview.pages and len(dialog.preview.pages.pages) > 1)
        pages.append(len(dialog.preview.pages.pages))
        click(dialog.print_button)

    pages = []
    with answering(start):
        press(window, "Ctrl+P")
    assert [len(pypdf.PdfReader(tmp_path / "printed.pdf").pages)] == pages
    assert compose.methods_paragraph(window.page.result)[:60] in text_of(tmp_path / "printed.pdf")


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_details_and_keeps_the_inputs(window, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", show_exception)
    monkeypatch.setattr(page_module, "calculate", lambda *arguments, **options: {}["private".upper()])
    fill(window.page, rr="3.1")
    (dialog,) = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, ErrorDialog))
    click(dialog.copy_button)
    copied = QApplication.clipboard().text()
    assert "KeyError" in copied and "page.py" in copied and "PRIVATE" not in copied
    assert box(window.page, "rr").text() == "3.1" and cards(window.page)["paf"] == "–"
    dialog.close()


@pytest.mark.parametrize("key", [Qt.Key.Key_E, Qt.Key.Key_K, Qt.Key.Key_Z])
def test_a_text_box_leaves_the_windows_shortcuts_alone(window, key):
    """Under X11 a plain QLineEdit claims all three."""
    claim = QKeyEvent(QEvent.Type.ShortcutOverride, key, Qt.KeyboardModifier.ControlModifier)
    assert not box(window.page, "rr").event(claim) and not claim.isAccepted()
