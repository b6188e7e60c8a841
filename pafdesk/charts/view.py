"""The chart widget. pyqtgraph lays out the plot and its axes; one item paints all the marks."""

import html
import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QGraphicsWidget, QToolTip

from pafdesk.charts import marks
from pafdesk.charts.theme import LIGHT, Theme
from pafdesk.model.numbers.formatting import level_text, trimmed
from pafdesk.model.results.chart import Axis, Band, Chart, Curve, Label

_EMPTY = Chart("", Axis("", 0, 1, "hidden"), Axis("", 0, 1, "hidden"), ())
_BESIDE, _UNDER = (
    sides.value | Qt.TextFlag.TextDontClip.value
    for sides in (
        Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
        Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop,
    )
)


def ticks(axis: Axis, most: int) -> Sequence[tuple[float, str]]:
    """At most about `most` round values, with their labels."""
    if axis.categories:
        return list(enumerate(axis.categories))
    if axis.style == "log":
        powers = range(math.floor(math.log10(axis.low)), math.ceil(math.log10(axis.high)) + 1)
        for digits in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,)):
            values = [
                value
                for power in powers
                for digit in digits
                if axis.low <= (value := digit * 10.0**power) <= axis.high
            ]
            if len(values) <= most:
                break
        return [(value, trimmed(value)) for value in values[:: max(1, math.ceil(len(values) / most))]]
    rough = max((axis.high - axis.low) / most, 1e-300)
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * digit for digit in (1, 2, 5, 10, 20) if decade * digit >= rough)
    values = [
        index * step
        for index in range(math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9) + 1)
    ]
    return [(value, level_text(value) if axis.style == "percent" else trimmed(value)) for value in values]


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Paints the ticks that it is given. pyqtgraph's own way is slow, and scaled wrongly in PDF and SVG."""

    #: Each one's place from 0 to 1, and its label.
    ticks: Sequence[tuple[float, str]] = ()

    def boundingRect(self) -> QRectF:
        """With room for the labels at either end."""
        return QRectF(self.rect().adjusted(-100, -30, 100, 30))

    def paint(self, painter: QPainter, *_unused: Any) -> None:
        width = self.rect().width()
        height = self.rect().height()
        upright = self.orientation == "left"
        start, end = (
            (QPointF(width, height), QPointF(width, 0)) if upright else (QPointF(), QPointF(width, 0))
        )
        outward, align = (QPointF(-1, 0), _BESIDE) if upright else (QPointF(0, 1), _UNDER)
        shown = [
            (start + (end - start) * place, text) for place, text in self.ticks if -0.001 < place < 1.001
        ]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(self.pen())
        painter.drawLine(start + outward, end + outward)
        painter.drawLines([QLineF(point, point + outward * 4) for point, _text in shown])
        painter.setFont(self.font())
        painter.setPen(self.textPen())
        for point, text in shown:
            painter.drawText(QRectF(point + outward * 7, QSizeF(0, 0)), align, text)


class _Marks(QGraphicsWidget):
    def __init__(self, view: "ChartView") -> None:
        super().__init__()
        self._view = view

    def paint(self, painter: QPainter, *_unused: Any) -> None:
        self._view.paint_marks(painter)


class ChartView(pg.PlotWidget):  # type: ignore[misc]
    #: Where on the x axis the chart's handle has been dragged to.
    dragged = Signal(float)

    def __init__(self) -> None:
        self.chart = _EMPTY
        self.theme = LIGHT
        self._marks = None
        self.can_drag = self._dragging = False
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.plotItem.hideButtons()
        self.plotItem.setMouseEnabled(False, False)
        self.plotItem.setRange(xRange=(0, 1), yRange=(0, 1), padding=0)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
        self._marks = _Marks(self)
        self._marks.setZValue(-1)
        self.scene().addItem(self._marks)
        self._look: tuple[Any, ...] = ()
        self._frame: tuple[Any, ...] = ()
        self._arrange()

    def show_chart(self, chart: Chart, theme: Theme) -> None:
        if chart.title != self.chart.title:
            self.setAccessibleName(chart.title)
        self.chart = chart
        self.theme = theme
        self._arrange()

    def _arrange(self) -> None:
        """Sizes the axes and margins for the chart, the font and the room there is."""
        if self._marks is None:
            return
        if self._look != (self.theme, self.font()):
            self._look = (self.theme, self.font())
            self._frame = ()
            self._style()
        metrics = QFontMetricsF(self._font)
        chart = self.chart
        em = metrics.height()
        width = self.width()
        height = self.height()
        self._legend = marks.legend(chart, metrics, width - em * 2.5)
        top = em * (2.1 if self._legend else 0.9) + max(
            (place.y() for place, _name, _mark in self._legend), default=0
        )
        if self._frame != (frame := (chart.x, chart.y, top, width, height)):
            self._frame = frame
            hidden = chart.x.style == "hidden"
            self._set_axes(metrics, hidden)
            side = em * (0.8 if hidden else 1.6)
            self.plotItem.layout.setContentsMargins(side, top, side, em * (0.5 if hidden else 1.5))
            self.plotItem.layout.activate()
            self._marks.setGeometry(QRectF(0, 0, width, height))
        self.viewport().update()

    def sizeHint(self) -> QSize:
        return QSize(0, 0)

    def needed_height(self) -> int:
        """That at which each line of a ranked chart has room for its name."""
        lines = len(self.chart.y.categories)
        return round(self.fontMetrics().height() * (lines * 1.05 + 5.5)) if lines else 0

    def _style(self) -> None:
        self._font = QFont(self.font())
        self._font.setPixelSize(max(8, round(QFontInfo(self.font()).pixelSize() * 0.95)))
        self.setBackground(self.theme.paper)
        for item in map(self.plotItem.getAxis, ("left", "bottom")):
            item.setFont(self._font)
            item.setPen(QPen(self.theme.colour("muted"), 1))
            item.setTextPen(self.theme.ink)

    def _set_axes(self, metrics: QFontMetricsF, hidden: bool) -> None:
        chart = self.chart
        em = metrics.height()
        width = self.width()
        left = self.plotItem.getAxis("left")
        bottom = self.plotItem.getAxis("bottom")
        self._ticks = (
            ticks(chart.x, max(3, int(width / em / 6))),
            ticks(chart.y, max(3, int(self.height() / em / 2.8))),
        )
        widest = min(
            width * 0.42, max((metrics.horizontalAdvance(text) for _value, text in self._ticks[1]), default=0)
        )
        for item, axis, found in zip((bottom, left), (chart.x, chart.y), self._ticks, strict=True):
            item.setVisible(not hidden)
            texts = (
                metrics.elidedText(text, Qt.TextElideMode.ElideRight, widest + 1) if item is left else text
                for _value, text in found
            )
            item.ticks = list(
                zip((marks.position(axis, value) for value, _text in found), texts, strict=True)
            )
        left.setWidth(0 if hidden else max(em * 3, math.ceil((widest + 10) / em) * em))
        bottom.setHeight(0 if hidden else em * 1.7)

    def canvas(self) -> marks.Canvas:
        box = self.plotItem.vb
        area = box.mapRectToScene(box.rect())
        chart = self.chart
        if chart.x.style == "hidden":  # Icons keep their shape.
            unit = min(area.width() / chart.x.high, area.height() / chart.y.high)
            spare_x = (area.width() - unit * chart.x.high) / 2
            spare_y = (area.height() - unit * chart.y.high) / 2
            area.adjust(spare_x, spare_y, -spare_x, -spare_y)
        return marks.Canvas(area, chart.x, chart.y, self.theme, QFontMetricsF(self._font).height())

    def paint_marks(self, painter: QPainter) -> None:
        canvas = self.canvas()
        chart = self.chart
        area = canvas.area
        em = canvas.em
        if area.width() < 1 or area.height() < 1:
            return
        painter.setFont(self._font)
        if chart.x.style != "hidden":
            painter.setPen(QPen(self.theme.colour("faint"), 1))
            upright = bool(chart.y.categories)
            values = [value for value, _text in self._ticks[0 if upright else 1]]
            for point in (
                canvas.points(values, [chart.y.low] * len(values))
                if upright
                else canvas.points([chart.x.low] * len(values), values)
            ):
                painter.drawLine(
                    point, QPointF(point.x(), area.top()) if upright else QPointF(area.right(), point.y())
                )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for mark in sorted(chart.marks, key=lambda mark: isinstance(mark, Label)):
            painter.save()
            if isinstance(mark, Curve | Band):
                painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
            canvas.paint(painter, mark)
            painter.restore()
        marks.paint_legend(painter, self._legend, QPointF(em * 1.8, em * 0.45), self.theme)
        painter.setPen(self.theme.colour("muted"))
        painter.drawText(
            QRectF(area.left(), self.height() - em * 1.6, area.width(), em * 1.3),
            Qt.AlignmentFlag.AlignCenter,
            str(chart.x.label),
        )
        room = 2 * min(area.center().y(), self.height() - area.center().y())
        font = QFont(self._font)
        needed = QFontMetricsF(font).horizontalAdvance(str(chart.y.label))
        font.setPixelSize(max(7, int(font.pixelSize() * min(1, room / max(needed, 1)))))
        painter.setFont(font)
        painter.rotate(-90)
        painter.drawText(
            QRectF(-area.center().y() - room / 2, em * 0.2, room, em * 1.3),
            Qt.AlignmentFlag.AlignCenter,
            str(chart.y.label),
        )
        painter.rotate(90)

    def read_out(self, point: QPointF) -> str:
        return self.canvas().tip_at(self.chart, point)

    def _on_handle(self, point: QPointF) -> bool:
        if not (self.can_drag and self.chart.handle):
            return False
        canvas = self.canvas()
        return (
            canvas.points(self.chart.handle[:1], self.chart.handle[1:])[0] - point
        ).manhattanLength() < canvas.em * 1.2

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragging = self._on_handle(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragging = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            area = self.canvas().area
            axis = self.chart.x
            self.dragged.emit(
                axis.low + (event.position().x() - area.left()) / area.width() * (axis.high - axis.low)
            )
            return
        shapes = Qt.CursorShape
        self.viewport().setCursor(
            shapes.SizeHorCursor if self._on_handle(event.position()) else shapes.ArrowCursor
        )
        QToolTip.showText(event.globalPosition().toPoint(), plain_tip(self.read_out(event.position())), self)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()

    def resizeEvent(self, event: QEvent | None) -> None:
        super().resizeEvent(event)
        self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._arrange()
        super().changeEvent(event)


def plain_tip(text: str) -> str:
    """Tooltips guess whether text is markup, so users' text goes in escaped."""
    return f"<p style='white-space:pre'>{html.escape(text)}</p>" if text else ""
