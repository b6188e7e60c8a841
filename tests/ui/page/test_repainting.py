"""A keystroke repaints only what changed. Nothing of an older answer may stay on the screen."""

import threading

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk.charts.view import ChartView
from pafdesk.model.inputs.analysis import INTERVAL_METHODS
from pafdesk.stats import counts
from tests.driving import cards, fill, go, lower_tab, set_setting, settle, type_in, wait_until


def pixels(picture):
    return picture.toImage().convertToFormat(QImage.Format.Format_RGB32)


def is_up_to_date(widget):
    """Whether the screen shows what painting the whole window afresh would."""
    window = widget.window()
    area = QRect(widget.mapTo(window, QPoint()), widget.size())
    return pixels(window.screen().grabWindow(window.winId()).copy(area)) == pixels(window.grab().copy(area))


def rested(window):
    wait_until(lambda: not (window.page.busy or window.page.companion.timer.isActive()))
    for _ in range(5):
        QApplication.processEvents()


@pytest.mark.parametrize("lower", ["charts", "measures", "sensitivity", "working"])
def test_the_screen_holds_nothing_of_an_older_answer(window, lower):
    page = go(window, "table")
    lower_tab(page, lower)
    rested(window)
    cell = page.form.editor.cells[0]
    type_in(cell, "80")
    cell.end(False)
    for position, key in enumerate("1\b\b5x\b00"):  # 80 becomes 801, 80, 8, 85, 85x, 85, 850 and 8500.
        QTest.keyClick(cell, Qt.Key.Key_Backspace if key == "\b" else key)
        rested(window)
        assert is_up_to_date(page.answer) and is_up_to_date(page.details), position
    assert cell.text() == "8500"


@pytest.mark.parametrize("output", ["Risk split", "PAF by prevalence"])
def test_a_chart_that_followed_typing_looks_like_a_new_one(window, output):
    page = go(window, "table")
    view = lower_tab(page, "charts", output).chart
    for text in ("81", "900", "3"):
        type_in(page.form.editor.cells[0], text)
        rested(window)
        fresh = ChartView()
        fresh.resize(view.size())
        fresh.show_chart(view.chart, view.theme)
        assert pixels(view.grab()) == pixels(fresh.grab()), text


def test_a_total_is_never_cut_off(window):
    editor = go(window, "table").form.editor
    type_in(editor.cells[0], "123456789")
    rested(window)
    total = editor.totals[3, 3]
    assert total.text() == "123,460,709"
    assert total.width() >= total.fontMetrics().horizontalAdvance(total.text())


def test_typing_does_not_wait_for_a_bootstrap(window, monkeypatch):
    page, threads, bootstrap = go(window, "table"), [], counts.bootstrap
    monkeypatch.setattr(
        counts, "bootstrap", lambda *given: threads.append(threading.current_thread()) or bootstrap(*given)
    )
    set_setting(window, "Intervals", INTERVAL_METHODS["simulation"])
    fill(page, exposure_name="dust")
    assert cards(page)["paf"] == "29.4%" and page.answer.cards[0].interval == "calculating…"
    assert settle(window).answer.cards[0].interval.startswith("95% CI ")
    assert threads and threading.main_thread() not in threads
