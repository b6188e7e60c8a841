"""From a key press to the repainted window, in every tab and under each of its lower tabs."""

import time
from itertools import cycle, groupby, islice

import numpy as np
import pyqtgraph
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk.ui.shell.window import Window
from tests.driving import application, close, fill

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


def timings(widget, action, presses=200):
    """Milliseconds for each of a run of key presses, every one of which must repaint `widget`."""
    paints, times = Paints(), []
    widget.installEventFilter(paints)
    for key in islice(
        cycle([Qt.Key.Key_1, Qt.Key.Key_Backspace, Qt.Key.Key_7, Qt.Key.Key_Backspace]), presses
    ):
        before, start = paints.count, time.perf_counter()
        action(key)
        for _ in range(3):
            QApplication.processEvents()
        times.append((time.perf_counter() - start) * 1000)
        assert paints.count > before
    widget.removeEventFilter(paints)
    return np.percentile(times, 95)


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
        page.form.toggles["more"].click()
        QTest.keyClicks(page.form.fields["cases"].boxes["cases"], "60")
    if page.mode.key == "continuous":
        fill(page, mean="8.")
    key = BOXES[page.mode.key]
    return page.form.fields[key].boxes[key]


def baseline():
    plot, x = pyqtgraph.PlotWidget(), np.linspace(0, 1, 101)
    curve = plot.plot(x, x)
    plot.resize(850, 370)
    plot.show()
    QTest.qWaitForWindowExposed(plot)
    took = timings(plot.viewport(), lambda key: curve.setData(x, x * (1 + key.value % 7)))
    plot.close()
    return took


def one_round():
    """The 95th percentile for each tab and lower tab, in a fresh window."""
    window, found = Window(), {}
    window.resize(1280, 720)
    QTest.qWaitForWindowExposed(window.shown())
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        page = window.page
        box, details = box_in(page), page.details
        box.setFocus()
        box.end(False)
        for lower in filter(details.isTabVisible, range(details.count())):
            details.setCurrentIndex(lower)
            QTest.qWait(300)
            card = page.answer.cards[
                len(page.result.headline) - 1 if page.mode.key in ("linelist", "burden") else 0
            ]
            name = details.tabText(lower).replace("&", "")
            found[page.mode.title, name] = timings(card, lambda key, box=box: QTest.keyClick(box, key))
    close(window)
    return found


def run():
    """As elsewhere, the best of three rounds counts, since a busy computer only ever adds time."""
    application()
    bares, rounds = zip(*((baseline(), one_round()) for _ in range(3)), strict=True)
    best = {place: min(found[place] for found in rounds) for place in rounds[0]}
    print(f"keystroke, 95th percentiles. A bare plot redraws in {min(bares):.1f} ms")
    for tab, places in groupby(best, lambda place: place[0]):
        times = {name: best[tab, name] for _tab, name in places}
        listed = ", ".join(f"{name} {took:.1f} ms" for name, took in times.items())
        print(f"  {tab}: {listed}; worst {max(times.values()) / min(bares):.1f}× the bare plot")
    print(
        "  the worst of each round: " + ", ".join(f"{max(found.values()):.1f} ms" for found in rounds),
        flush=True,
    )
    return max(best.values()) <= 16
