"""A second pane in spare room: the chart while a table is on show, and more figures while a chart is."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QBoxLayout, QSizePolicy, QWidget

from pafdesk.base.text import _
from pafdesk.model.results.result import MAIN_FIGURES, Result
from pafdesk.ui.page.details import Details, about
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from pafdesk.ui.widgets.layouts import column, holder, row

#: It follows this many milliseconds after the last key, so that typing waits for one pane only.
_PAUSE = 60
#: The percentage of the room that the details keep.
_SHARE = 56


class Companion(QObject):
    def __init__(self, details: Details, below_form: QWidget) -> None:
        super().__init__(details)
        self._details = details
        self._below = below_form
        self._beside = QWidget()
        self._result: Result | None = None
        self.pane: ChartOrTablePane | None = None
        self.is_wanted = True
        self._beside.hide()
        layout = self._layout = row(details, self._beside)
        layout.setStretch(0, _SHARE)
        layout.setStretch(1, 100 - _SHARE)
        details.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        #: The details, with the place beside or under them.
        self.area = holder(layout)
        self.timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self.timer.timeout.connect(self._refresh)
        details.currentChanged.connect(lambda: self.timer.start())
        for widget in (self._below, self._beside):
            widget.setLayout(column())
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for widget in (self._below, self.area):
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self.timer.start()
        return False

    def follow(self, result: Result | None) -> None:
        self._result = result
        if result is None and self.pane:
            self.pane.offer({})
        self.timer.start()

    def _position(self) -> QWidget | None:
        em = self._details.fontMetrics().height()
        if not (self.is_wanted and self.area.isVisible()):
            return None
        if self._below.isVisible() and self._below.height() >= 13 * em:
            return self._below
        tall = self.area.height() >= 42 * em or self._leaves_room_below()
        width = self.area.width() / em
        # One above the other leaves a table its whole width, unless there is plenty.
        ways = QBoxLayout.Direction
        self._layout.setDirection(ways.TopToBottom if tall and width < 100 else ways.LeftToRight)
        return self._beside if tall or width >= 72 else None

    def _leaves_room_below(self) -> bool:
        """Whether a table is on show, and would be whole in its share of the height."""
        pane = self._details.pane
        if self._details.shows_chart or not (pane and pane.table.isVisible()):
            return False
        around = self._details.height() - pane.table.viewport().height()
        return around + pane.table.verticalHeader().length() <= self.area.height() * _SHARE / 100

    def _refresh(self) -> None:
        position = self._position()
        result = self._result
        self._beside.setVisible(position is self._beside)
        if position is None or (layout := position.layout()) is None:
            if self.pane:
                self.pane.hide()
            return
        if self.pane is None:
            self.pane = ChartOrTablePane(_("Second view"))
            self.pane.dragged.connect(self._details.dragged)
        if self.pane.parentWidget() is not position:
            layout.addWidget(self.pane)
        self.pane.can_drag = self._details.can_drag
        outputs = (
            ()
            if result is None
            else (MAIN_FIGURES, *result.tables)
            if self._details.shows_chart
            else result.charts
        )
        self.pane.offer(
            {output.name: partial(output.build, result) for output in about("", outputs) if result}
        )
        self.pane.setVisible(result is not None)
