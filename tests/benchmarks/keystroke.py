"""From a key press to the repainted window, in every tab and under each of its lower tabs."""

import time
from functools import partial
from itertools import cycle, groupby, islice

import numpy as np
import pyqtgraph
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk.model.inputs.analysis import INTERVAL_METHODS
from pafdesk.ui.shell.window import Window
from tests.driving import application, close, fill, set_setting

#: The box that is typed in. A digit is added and taken away again, so the answer changes every time.
BOXES = {
    "rr": "rr",
    "incidence": "risk_exposed",
    "or": "odds_ratio",
    "linelist": "cases",
    "continuous": "mean",
}


class Paints(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def timed(paints, action, key):
    """Milliseconds for one key press, which must repaint the widget that `paints` watches."""
    before, start = paints.count, time.perf_counter()
    action(key)
    for _ in range(3):
        QApplication.processEvents()
    assert paints.count > before
    return (time.perf_counter() - start) * 1000


def in_turns(widget, action, plot, presses=100):
    """Pairs of times, ours and the bare plot's. The digit varies, so that remembered values help little."""
    ours, bare, x = Paints(), Paints(), np.linspace(0, 1, 101)
    widget.installEventFilter(ours)
    plot.viewport().installEventFilter(bare)
    (curve,) = plot.listDataItems()
    keys = cycle(key for digit in "172839465" for key in (Qt.Key(ord(digit)), Qt.Key.Key_Backspace))
    times = [
        (timed(ours, action, key), timed(bare, lambda slope: curve.setData(x, x * slope), slope))
        for key, slope in islice(zip(keys, cycle([1, 5, 7, 5]), strict=False), presses)
    ]
    widget.removeEventFilter(ours)
    plot.viewport().removeEventFilter(bare)
    return times


def box_in(page):
    editor = page.form.editor
    if page.mode.key == "table":
        return editor.cells[0]
    if page.mode.key == "burden":
        editor.view.setCurrentIndex(editor.model.index(0, 6))
        editor.model.setData(editor.model.index(0, 6), "38.5")
        editor.view.edit(editor.model.index(0, 6))
        return editor.view.indexWidget(editor.model.index(0, 6))
    if page.mode.key == "linelist":
        page.show_stage("cases")
        page.form.toggles["more"].click()
        QTest.keyClicks(page.form.fields["cases"].boxes["cases"], "60")
    if page.mode.key == "continuous":
        fill(page, mean="8.", minimum_risk="5")
    key = BOXES[page.mode.key]
    return page.form.fields[key].boxes[key]


def one_round(plot, intervals):
    """Ours and the bare plot's times for each tab and lower tab, in a fresh window."""
    window, found = Window(), {}
    window.resize(1280, 720)
    QTest.qWaitForWindowExposed(window.shown())
    set_setting(window, "Intervals", INTERVAL_METHODS[intervals])
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        QTest.qWait(50)
        page = window.page
        box, details = box_in(page), page.details
        text = box.text()
        box.setFocus()
        box.selectAll()
        QTest.keyClicks(box, text)  # An example's value would be replaced by the first key.
        if page.mode.has_stages:
            QTest.qWait(250)
            found[page.mode.title, page.stage] = in_turns(
                page.strip.headline, partial(QTest.keyClick, box), plot
            )
            continue
        page.details_toggle.setChecked(False)
        QTest.qWait(250)
        card = page.answer.cards[0]
        found[page.mode.title, "First screen"] = in_turns(card, partial(QTest.keyClick, box), plot)
        page.details_toggle.setChecked(True)
        for lower in filter(details.isTabVisible, range(details.count())):
            details.setCurrentIndex(lower)
            QTest.qWait(250)
            name = details.tabText(lower).replace("&", "")
            found[page.mode.title, name] = in_turns(card, partial(QTest.keyClick, box), plot)
    close(window)
    return found


def run(methods=("recommended", "classic", "simulation"), rounds=3):
    """Every press of every round counts. The rounds are minutes apart, so no busy moment decides a view."""
    application()
    plot, worst = pyqtgraph.PlotWidget(), {}
    plot.plot([0, 1])
    plot.resize(850, 370)
    plot.show()
    QTest.qWaitForWindowExposed(plot)
    for intervals in methods:
        found = [one_round(plot, intervals) for _ in range(rounds)]
        slow = {
            position: np.percentile([pair for each in found for pair in each[position]], 95, axis=0)
            for position in found[0]
        }
        bare = np.median([times[1] for times in slow.values()])
        print(
            f"keystroke, {intervals} intervals: 95th percentiles over a bare plot's, which is about "
            f"{bare:.1f} ms"
        )
        for tab, positions in groupby(slow, lambda position: position[0]):
            print(
                f"  {tab}:",
                ", ".join(f"{name} {np.divide(*slow[tab, name]):.2f}" for _tab, name in positions),
                flush=True,
            )
        worst[intervals] = max(np.divide(*times) for times in slow.values())
    plot.close()
    return max(worst.values()) <= 1.2
