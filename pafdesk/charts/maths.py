"""Typesets the working with a QPainter: fractions, subscripts, powers, roots and brackets."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QStaticText

from pafdesk.model.working.notation import Atom, Maths, Shape


class Type(NamedTuple):
    """Set type: its size around the baseline, and how to draw it with that baseline's left end at (x, y)."""

    width: float
    above: float
    below: float
    draw: Callable[[QPainter, float, float], None]


def _together(parts: Sequence[tuple[Type, float, float]], width: float) -> Type:
    """Parts at offsets to the right and down."""

    def draw(painter: QPainter, x: float, y: float) -> None:
        for part, right, down in parts:
            part.draw(painter, x + right, y + down)

    return Type(
        width,
        max(part.above - down for part, _x, down in parts),
        max(part.below + down for part, _x, down in parts),
        draw,
    )


def _row(parts: Sequence[Type]) -> Type:
    placed, x = [], 0.0
    for part in parts:
        placed.append((part, x, 0.0))
        x += part.width
    return _together(placed, x)


@lru_cache(maxsize=2048)
def _text(text: str, family: str, size: int, italic: bool = False, pad: float = 0) -> Type:
    font = QFont(family)
    font.setPixelSize(size)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)

    metrics, shaped = QFontMetricsF(font), QStaticText(text)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    ascent = metrics.ascent()

    def draw(painter: QPainter, x: float, y: float) -> None:
        painter.setFont(font)
        painter.drawStaticText(QPointF(x + pad, y - ascent), shaped)

    return Type(metrics.horizontalAdvance(text) + 2 * pad, size * 0.85, size * 0.25, draw)


def _stroke(path: QPainterPath, size: int) -> Type:
    def draw(painter: QPainter, x: float, y: float) -> None:
        painter.strokePath(path.translated(x, y), QPen(painter.pen().color(), size / 14))

    bounds = path.boundingRect()
    return Type(bounds.right(), -bounds.top(), bounds.bottom(), draw)


@lru_cache(maxsize=256)
def _lines(size: int, *points: tuple[float, float]) -> Type:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(*point) for point in points]))
    return _stroke(path, size)


@lru_cache(maxsize=256)
def _bracket(above: float, below: float, size: int, opening: bool) -> Type:
    ends, bulge = (size * 0.34, -size * 0.06) if opening else (size * 0.08, size * 0.48)
    path = QPainterPath(QPointF(ends, -above))
    path.quadTo(bulge, (below - above) / 2, ends, below)
    return Type(size * 0.42, above, below, _stroke(path, size).draw)


def _shape(shape: Shape, family: str, size: int) -> Type:
    first, small = typeset(shape.parts[0], family, size), round(size * 0.72)
    if shape.kind == "brackets":
        opening, closing = (_bracket(first.above, first.below, size, side) for side in (True, False))
        return _row([opening, first, closing])
    if shape.kind == "root":
        top, hook, end = -first.above - size * 0.18, size * 0.7, first.width + size * 0.85
        sign = _lines(
            size,
            (0, first.below - size * 0.45),
            (size * 0.14, first.below - size * 0.55),
            (size * 0.34, first.below),
            (hook - size * 0.08, top),
            (end, top),
        )
        return _together([(sign, 0, 0), (first, hook, 0)], end)
    if shape.kind == "power":
        exponent = typeset(shape.parts[1], family, small)
        return _together(
            [(first, 0, 0), (exponent, first.width, size * 0.42 - first.above)], first.width + exponent.width
        )
    second = typeset(shape.parts[1], family, size)
    width, axis, gap = max(first.width, second.width) + size * 0.4, -size * 0.32, size * 0.14
    return _together(
        [
            (first, (width - first.width) / 2, axis - gap - first.below),
            (_lines(size, (size * 0.08, axis), (width - size * 0.08, axis)), 0, 0),
            (second, (width - second.width) / 2, axis + gap + second.above),
        ],
        width,
    )


@lru_cache(maxsize=128)
def _item(item: Atom | Shape, family: str, size: int) -> Type:
    if isinstance(item, Shape):
        return _shape(item, family, size)
    base = _text(
        item.text,
        family,
        size,
        item.role == "name" and len(item.text) == 1,
        size * 0.24 * (item.role == "operator"),
    )
    if not item.subscript:
        return base
    subscript = _text(item.subscript, family, round(size * 0.72))
    return _together(
        [(base, 0, 0), (subscript, base.width + size * 0.04, size * 0.22)],
        base.width + subscript.width + size * 0.04,
    )


def typeset(maths: Maths, family: str, size: int) -> Type:
    return _row([_item(item, family, size) for item in maths])


def equation(parts: Sequence[Maths], family: str, size: int, width: float) -> Type:
    """Within `width`: lines break between parts, then within them, and at last the type shrinks."""
    pieces: list[Type] = []
    for part in parts:
        items = [_item(item, family, size) for item in part]
        pieces += [_row(items)] if sum(item.width for item in items) <= width - size else items
    if size > 7 and any(piece.width > width for piece in pieces):
        return equation(parts, family, size - 1, width)
    lines: list[list[Type]] = [[]]
    for piece in pieces:
        if lines[-1] and sum(item.width for item in lines[-1]) + piece.width > width - size:
            lines.append([])
        lines[-1].append(piece)
    placed, y = [], 0.0
    for index, line in enumerate(map(_row, lines)):
        placed.append((line, size * bool(index), y + line.above))
        y += line.above + line.below + size * 0.45
    return _together(placed, width)
