"""Paints a chart's marks and legend in pixels, so that screen, SVG and PDF come out alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from pafdesk.charts.theme import Theme
from pafdesk.model.results.chart import Axis, Band, Box, Chart, Curve, Dots, Label, Mark, ReferenceLine
from pafdesk.stats import Array, quietly


@quietly
def along(axis: Axis, values: Sequence[float] | Array) -> Array:
    """Where values lie from 0 to 1 along an axis. Those far outside it, or infinite, stop a way off."""
    points = np.concatenate([(axis.low, axis.high), values])
    points = np.log10(points) if axis.style == "log" else points
    return np.asarray(np.clip((points[2:] - points[0]) / (points[1] - points[0]), -20, 20))


def position(axis: Axis, value: float) -> float:
    """`along` for one value, which is several times quicker without arrays."""
    if axis.style == "log" or axis.low == axis.high or math.isnan(value):
        return float(along(axis, [value])[0])
    return max(-20.0, min(float((value - axis.low) / (axis.high - axis.low)), 20.0))


@dataclass
class Canvas:
    """The part of a painter on which two axes span `area`."""

    area: QRectF
    x_axis: Axis
    y_axis: Axis
    theme: Theme
    #: The height of a line of text, which sets the size of everything.
    em: float

    def points(self, x: Sequence[float], y: Sequence[float]) -> list[QPointF]:
        """In pixels. Those outside the area stop at its edge."""
        left = self.area.left()
        bottom = self.area.bottom()
        width = self.area.width()
        height = self.area.height()
        return [
            QPointF(
                left + min(max(position(self.x_axis, across), 0), 1) * width,
                bottom - min(max(position(self.y_axis, up), 0), 1) * height,
            )
            for across, up in zip(x, y, strict=True)
        ]

    def _path(self, x: Array, y: Array) -> QPainterPath:
        across = self.area.left() + along(self.x_axis, x) * self.area.width()
        down = self.area.bottom() - along(self.y_axis, y) * self.area.height()
        known = ~np.isnan(down)
        path: QPainterPath = pg.arrayToQPath(across[known], down[known], connect="all", finiteCheck=False)
        return path

    def _pen(self, role: str, width: float, dashed: bool = False) -> QPen:
        return QPen(
            self.theme.colour(role),
            width * self.em / 16,
            Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine,
            Qt.PenCapStyle.FlatCap,
        )

    def paint(self, painter: QPainter, mark: Mark) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        match mark:
            case Curve():
                painter.strokePath(self._path(mark.x, mark.y), self._pen(mark.colour, 2.2, mark.dashed))
            case Band():
                outline = self._path(
                    np.concatenate([mark.x, mark.x[::-1]]), np.concatenate([mark.low, mark.high[::-1]])
                )
                painter.fillPath(outline, self.theme.colour(mark.colour, 0.25))
            case Box():
                self._box(painter, mark)
            case ReferenceLine():
                self._rule(painter, mark)
            case Dots():
                self._dots(painter, mark)
            case Label():
                self._label(painter, mark)

    def _box(self, painter: QPainter, box: Box) -> None:
        area = QRectF(*self.points(box.x, box.y)).normalized()
        painter.fillRect(area, self.theme.colour(box.colour))
        if box.hatched:
            painter.save()
            painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
            painter.setPen(self._pen("paper", 1))
            for x in np.arange(area.left() - area.height(), area.right(), self.em * 0.55).tolist():
                painter.drawLine(QPointF(x, area.bottom()), QPointF(x + area.height(), area.top()))
            painter.restore()

    def _rule(self, painter: QPainter, rule: ReferenceLine) -> None:
        ends = self.points(rule.x, rule.y)
        size = self.em * 0.24
        painter.setPen(self._pen("muted" if rule.dashed else "ink", 1.2, rule.dashed))
        painter.drawLine(*ends)
        level = rule.y[0] == rule.y[1]
        axis, values = (self.x_axis, rule.x) if level else (self.y_axis, rule.y)
        forward, sideways = (
            (QPointF(size, 0), QPointF(0, size)) if level else (QPointF(0, -size), QPointF(size, 0))
        )
        for end, value in zip(ends, values, strict=True) if not rule.dashed else ():
            # An arrow where the interval runs off the chart.
            back = forward * 1.5 * ((position(axis, value) < 0) - (position(axis, value) > 1))
            painter.drawPolyline(QPolygonF([end + back - sideways, end, end + back + sideways]))

    def _dots(self, painter: QPainter, dots: Dots) -> None:
        radius = self.em * 0.3
        if dots.icon:
            radius = 0.38 * min(self.area.width() / self.x_axis.high, self.area.height() / self.y_axis.high)
        colour = self.theme.colour(dots.colour)
        painter.setPen(QPen(colour, 1) if dots.hollow else Qt.PenStyle.NoPen)
        painter.setBrush(Qt.BrushStyle.NoBrush if dots.hollow else colour)
        diamond = QPolygonF(
            [QPointF(x * radius * 1.3, y * radius * 1.3) for x, y in ((0, -1), (1, 0), (0, 1), (-1, 0))]
        )
        square = QRectF(-0.88 * radius, -0.88 * radius, 1.76 * radius, 1.76 * radius)
        for centre in self.points(dots.x, dots.y):
            if dots.shape == "circle":
                painter.drawEllipse(centre, radius, radius)
            elif dots.shape == "square":
                painter.drawRect(square.translated(centre))
            else:
                painter.drawPolygon(diamond.translated(centre))

    def _label(self, painter: QPainter, label: Label) -> None:
        (point,) = self.points([label.x], [label.y])
        metrics = QFontMetricsF(painter.font())
        width = metrics.horizontalAdvance(label.text)
        x, y = (
            (-width / 2, -self.em * 0.35)
            if label.side == "above"
            else (self.em * 0.4, metrics.capHeight() / 2)
        )
        start = QPointF(max(self.area.left(), min(point.x() + x, self.area.right() - width)), point.y() + y)
        if label.side == "above" or start.x() > point.x():  # It hides gridlines, but never its own bar.
            behind = QRectF(-2, -metrics.capHeight() - 3, width + 4, metrics.capHeight() + 6).translated(
                start
            )
            painter.fillRect(behind, self.theme.colour("paper"))
        painter.setPen(self.theme.colour("ink"))
        painter.drawText(start, label.text)

    def tip_at(self, chart: Chart, point: QPointF) -> str:
        """What to say about the chart at this point."""
        for mark in reversed(chart.marks):
            if isinstance(mark, Box) and QRectF(*self.points(mark.x, mark.y)).normalized().adjusted(
                -1, -1, 1, 1
            ).contains(point):
                return mark.tip
            if isinstance(mark, Dots) and any(
                math.hypot(dot.x() - point.x(), dot.y() - point.y()) < self.em * 0.7
                for dot in self.points(mark.x, mark.y)
            ):
                return mark.tip
        if chart.read_out and self.area.contains(point):
            return chart.read_out(
                chart.x.low
                + (point.x() - self.area.left()) / self.area.width() * (chart.x.high - chart.x.low)
            )
        return ""


_UNIT = Axis("", 0, 1)


def _swatch(mark: Mark) -> Mark:
    """A small sample of a mark, within the unit square."""
    ends = np.array([0.0, 1.0])
    middle = np.array([0.5, 0.5])
    match mark:
        case Curve():
            return replace(mark, x=ends, y=middle)
        case Band():
            return replace(mark, x=ends, low=middle - 0.35, high=middle + 0.35)
        case Box():
            return replace(mark, x=(0.15, 0.85), y=(0.15, 0.85))
        case Dots():
            return replace(mark, x=[0.5], y=[0.5], icon=False)
    return ReferenceLine((0, 1), (0.5, 0.5), dashed=True)


def legend(chart: Chart, metrics: QFontMetricsF, width: float) -> list[tuple[QPointF, str, Mark]]:
    """Each named mark's place in a legend that wraps at `width`."""
    named = {mark.name: mark for mark in chart.marks if not isinstance(mark, Label) and mark.name}
    entries = []
    x = 0.0
    y = 0.0
    em = metrics.height()
    for name, mark in named.items():
        length = metrics.horizontalAdvance(name) + em * 1.5
        if x and x + length > width:
            x = 0
            y = y + em * 1.15
        entries.append((QPointF(x, y), name, _swatch(mark)))
        x += length + em
    return entries


def paint_legend(
    painter: QPainter, entries: Sequence[tuple[QPointF, str, Mark]], corner: QPointF, theme: Theme
) -> None:
    metrics = QFontMetricsF(painter.font())
    em = metrics.height()
    for position, name, swatch in entries:
        start = corner + position
        Canvas(QRectF(start.x(), start.y(), em * 1.2, em), _UNIT, _UNIT, theme, em).paint(painter, swatch)
        painter.setPen(theme.colour("ink"))
        painter.drawText(start + QPointF(em * 1.5, metrics.ascent()), name)
