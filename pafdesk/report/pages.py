"""Lays a document out on pages, for PDF, printing and the preview.

Each block becomes slices that are never split: a line of a paragraph, a table row, a chart. Headings and
titles stay with what follows, short tables stay whole, and a long table repeats its header on each page.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QTextLayout, QTextOption

from pafdesk.base.errors import Progress, no_progress
from pafdesk.base.language import speaking
from pafdesk.base.text import _
from pafdesk.charts import export, maths
from pafdesk.charts.theme import LIGHT
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.working.steps import WorkedStep
from pafdesk.report.document import PAPERS, Block, Cards, Document, Heading, Paragraph, Space

#: Units to the inch. Finer than points, because font sizes are whole numbers.
RESOLUTION = 144
_MARGIN = 108.0
_FOOT = 30.0
_BODY = 19
_SMALL = 16
_PAD = 8.0
#: Tables of up to this height are not split.
_WHOLE = 330

Draw = Callable[[QPainter], None]


@dataclass(frozen=True)
class Slice:
    height: float
    #: Each draws with the slice's top left corner at the origin.
    draws: Sequence[Draw] = ()
    with_next: bool = False
    #: The table header to repeat if a page starts here.
    header: "Slice | None" = None
    #: For a chart: the same at a smaller height.
    squeezed: "Callable[[float], Slice] | None" = None


_font = lru_cache(maxsize=64)(export.page_font)


@lru_cache(maxsize=4096)
def _advance(text: str, size: int, bold: bool) -> float:
    return QFontMetricsF(_font(size, bold)).horizontalAdvance(text)


def wrap(text: str, size: int, width: float, bold: bool = False) -> list[str]:
    if "\n" in text:
        return [line for part in text.split("\n") for line in wrap(part, size, width, bold)]
    if _advance(text, size, bold) <= width:
        return [text]
    layout = QTextLayout(text, _font(size, bold))
    option = QTextOption()
    lines = []
    units = text.encode("utf-16-le")
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        lines.append(
            units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())]
            .decode("utf-16-le")
            .rstrip()
        )
    layout.endLayout()
    return lines


def _write(text: str, x: float, top: float, size: int, colour: str = "ink", bold: bool = False) -> Draw:
    def draw(painter: QPainter) -> None:
        painter.setFont(_font(size, bold))
        painter.setPen(LIGHT.colour(colour))
        painter.drawText(QPointF(x, top + size * 1.05), text)

    return draw


def _rule(width: float, y: float, colour: str, weight: float = 1) -> Draw:
    return lambda painter: painter.fillRect(QRectF(0, y - weight / 2, width, weight), LIGHT.colour(colour))


def _text(
    text: str,
    width: float,
    size: int,
    colour: str = "ink",
    bold: bool = False,
    with_next: bool = False,
    indent: float = 0,
) -> list[Slice]:
    """One slice a line. The first and the last line are never left alone on a page."""
    lines = wrap(text, size, width - indent, bold) if text else []
    return [
        Slice(
            size * 1.42,
            [_write(line, indent, 0, size, colour, bold)],
            with_next or (index in (0, len(lines) - 2) and len(lines) > 1),
        )
        for index, line in enumerate(lines)
    ]


def _paragraph(block: Paragraph, width: float) -> list[Slice]:
    size, colour = {"lead": (23, "ink"), "small": (_SMALL, "muted")}.get(block.style, (_BODY, "ink"))
    lines = _text(block.text, width, size, colour, indent=24 * (block.style in ("bullet", "caution")))
    if block.style == "caution":
        lines = [
            replace(line, draws=[partial(_fill, QRectF(0, 0, width, line.height + 0.5), -0.35), *line.draws])
            for line in lines
        ]
        lines[0] = replace(lines[0], draws=[*lines[0].draws, _write("!", 8, 0, size, "ink", bold=True)])
    if block.style == "bullet" and lines:
        lines[0] = replace(lines[0], draws=[_write("•", 4, 0, size, "blue"), *lines[0].draws])
    return [*lines, Slice(14 if block.style in ("lead", "body") else 7)]


def _cards(block: Cards, width: float) -> list[Slice]:
    each = (width + 12) / len(block.items) - 12
    labels = [wrap(label, _SMALL, each - 24) for label, _value, _interval in block.items]
    spans = [wrap(interval, 15, each - 24) for _label, _value, interval in block.items]
    top = 12 + 21 * max(map(len, labels))
    height = top + 56 + 20 * max(map(len, spans))
    draws = list[Draw]()
    size = min(
        36, *(int(36 * (each - 24) / _advance(value, 36, True)) for _label, value, _interval in block.items)
    )
    for index, (_label, value, _interval) in enumerate(block.items):
        x = index * (each + 12)
        draws.append(partial(_fill, QRectF(x, 0, each, height), 0.16 if index == 0 else 0.07))
        draws += [
            _write(line, x + 12, 10 + 21 * row, _SMALL, "muted") for row, line in enumerate(labels[index])
        ]
        draws.append(_write(value, x + 12, top, size, "blue" if index == 0 else "ink", bold=True))
        draws += [
            _write(line, x + 12, top + 46 + 20 * row, 15, "muted") for row, line in enumerate(spans[index])
        ]
    return [Slice(height, draws), Slice(18)]


def _fill(area: QRectF, shade: float, painter: QPainter) -> None:
    painter.fillRect(area, LIGHT.shade(shade))


def _natural_widths(table: ResultTable, size: int) -> list[float]:
    columns = zip(table.heading_cells, *table.rows, strict=True)
    return [
        max(_advance(line, size, cell.strong) for cell in column for line in cell.text.split("\n"))
        + 2 * _PAD
        + 1
        for column in columns
    ]


def table_layout(table: ResultTable, width: float) -> tuple[ResultTable, int, list[float]]:
    """The table as it fits `width`, its type size, and its columns' widths."""
    table = table.stacked() if sum(_natural_widths(table, 16)) > width else table
    size = next((size for size in (17, 16, 15) if sum(_natural_widths(table, size)) <= width), 15)
    most = _natural_widths(table, size)
    columns = zip(table.heading_cells, *table.rows, strict=True)
    # Words are not broken, nor is an interval.
    pieces = (
        [
            (piece, cell.strong)
            for cell in column
            for piece in cell.text.split(None if cell.value is None else "\n")
        ]
        for column in columns
    )
    words = [max((_advance(piece, size, strong) for piece, strong in column), default=0) for column in pieces]
    least = [min(word + 2 * _PAD + 1, width * 0.4) for word in words]
    if sum(most) <= width or sum(least) >= width:
        basis = most if sum(most) <= width else least
        return table, size, [room * width / sum(basis) for room in basis]
    share = (width - sum(least)) / (sum(most) - sum(least))
    return table, size, [low + (high - low) * share for low, high in zip(least, most, strict=True)]


def _table(table: ResultTable, width: float) -> list[Slice]:
    table, size, widths = table_layout(table, width)
    rows = [table.heading_cells, *table.rows]
    step = size * 1.32
    right = [table.numeric(position) for position in range(len(table.header))]

    def slices(cells: Sequence[Cell], heading: bool) -> Iterator[Slice]:
        wrapped = [
            wrap(cell.text, size, room - 2 * _PAD, cell.strong)
            for cell, room in zip(cells, widths, strict=True)
        ]
        for start in range(
            0, max(map(len, wrapped)), 30
        ):  # Only a row taller than half a page is ever split.
            parts = [lines[start : start + 30] for lines in wrapped]
            height = step * max(map(len, parts)) + 12
            draws = list[Draw]()
            x = 0.0
            for cell, lines, room, numeric in zip(cells, parts, widths, right, strict=True):
                draws += [partial(_fill, QRectF(x, 0, room, height), cell.shade)] if cell.shade else []
                for row, line in enumerate(lines):
                    left = x + room - _PAD - _advance(line, size, cell.strong) if numeric else x + _PAD
                    draws.append(_write(line, left, 5 + row * step, size, bold=cell.strong))
                x += room
            yield Slice(
                height,
                [*draws, _rule(width, height, "muted" if heading else "faint", 1.5 if heading else 1)],
                heading,
            )

    header = next(slices(rows[0], True))
    body = [part for row in rows[1:] for part in slices(row, False)]
    tied = (
        {0, 1, len(body) - 3, len(body) - 2}
        if sum(part.height for part in body) > _WHOLE
        else set(range(len(body) - 1))
    )
    return [
        header,
        *(
            replace(part, header=header, with_next=i in tied or (i == len(body) - 1 and bool(table.caption)))
            for i, part in enumerate(body)
        ),
    ]


def _chart(chart: Chart, width: float, height: float) -> Slice:
    area = QRectF(0, 0, width, height)
    return Slice(
        height,
        [lambda painter: export.paint_chart(painter, chart, area)],
        bool(chart.caption),
        squeezed=partial(_chart, chart, width),
    )


def _chart_or_table(block: ResultTable | Chart, width: float) -> list[Slice]:
    if isinstance(block, ResultTable):
        body = _table(block, width)
    else:
        size = export.size_of(block)
        body = [_chart(block, width, width * size.height() / size.width())]
    title = _text(block.title, width, _BODY, bold=True, with_next=True)
    return [
        *title,
        *body,
        Slice(6, with_next=bool(block.caption)),
        *_text(block.caption, width, _SMALL, "muted"),
        Slice(20),
    ]


def _step(step: WorkedStep, width: float) -> list[Slice]:
    if not step.parts:
        return [*_text(step.name, width, _BODY, with_next=True), Slice(10, with_next=True)]
    line = maths.equation(step.parts, _font(_BODY).family(), _BODY, width - 24)

    def draw(painter: QPainter) -> None:
        painter.setPen(QPen(LIGHT.colour("ink")))
        line.draw(painter, 24, 4)

    return [*_text(step.name, width, _SMALL, "muted", with_next=True), Slice(line.below + 18, [draw])]


def _slices(block: Block, width: float) -> list[Slice]:
    match block:
        case Heading():
            lines = _text(
                block.text, width, 27 if block.level == 1 else 22, "blue", bold=True, with_next=True
            )
            return [Slice(14, with_next=True), *lines, Slice(6, with_next=True)]
        case Paragraph():
            return _paragraph(block, width)
        case Cards():
            return _cards(block, width)
        case WorkedStep():
            return _step(block, width)
        case Space():
            return [Slice(block.lines * _BODY * 1.42)]
    return _chart_or_table(block, width)


class Pages:
    def __init__(self, document: Document, progress: Progress = no_progress) -> None:
        self.document = document
        wanted = 1 + sum(isinstance(block, Heading) and block.new_page for block in document.blocks)
        # A brief that is too long is laid out on a larger sheet, and so comes out in smaller type.
        for enlarged in (1, 1.06, 1.12, 1.2, 1.3) if document.brief else (1,):
            self.width, self.height = (side / 25.4 * RESOLUTION * enlarged for side in PAPERS[document.paper])
            self._lay_out(progress)
            if len(self.pages) <= wanted:
                break

    def _lay_out(self, progress: Progress) -> None:
        document = self.document
        width = self.width - 2 * _MARGIN
        self.pages: list[list[Slice]] = [[]]
        self._room = self._full = self.height - 2 * _MARGIN - _FOOT
        run = [
            *_text(document.title, width, 36, bold=True),
            *_text(document.subtitle, width, _BODY, "muted"),
            Slice(36, [_rule(width, 14, "blue", 3)]),
        ]
        for done, block in enumerate(document.blocks):
            progress(done / len(document.blocks))
            if (
                isinstance(block, Heading)
                and block.new_page
                and (document.brief or self._room < self._full / 3)
            ):
                self._room = 0
            for part in _slices(block, width):
                run.append(part)
                if not part.with_next:
                    self._position(self._squeezed(run))
                    run = []
        self._position(run)

    def _squeezed(self, run: Sequence[Slice]) -> list[Slice]:
        """A chart gives up some of its height, rather than leave a gap on the page."""
        over = sum(part.height for part in run) - self._room + 1
        return [
            part.squeezed(part.height - over)
            if part.squeezed and 0 < over < 0.42 * part.height - 70
            else part
            for part in run
        ]

    def _position(self, run: Sequence[Slice]) -> None:
        """Slices that belong together start a new page if they would fit on one but not on this one."""
        if self._room < sum(part.height for part in run) <= self._full and any(part.draws for part in run):
            self._room = 0
        for part in run:
            if part.height > self._room:
                if not part.draws:
                    continue
                self.pages.append([part.header] if part.header else [])
                self._room = self._full - (part.header.height if part.header else 0)
            self.pages[-1].append(part)
            self._room -= part.height

    def paint(self, painter: QPainter, number: int, width: float) -> None:
        """Page `number`, from 0, scaled to `width`."""
        with speaking(self.document.language):
            self._paint(painter, number, width)

    def _paint(self, painter: QPainter, number: int, width: float) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.scale(width / self.width, width / self.width)
        folio = _("Page {number} of {count}").format(number=number + 1, count=len(self.pages))
        foot = self.height - _MARGIN
        _write(self.document.footer, _MARGIN, foot, 15, "muted")(painter)
        _write(folio, self.width - _MARGIN - _advance(folio, 15, False), foot, 15, "muted")(painter)
        painter.translate(_MARGIN, _MARGIN)
        for part in self.pages[number]:
            for draw in part.draws:
                draw(painter)
            painter.translate(0, part.height)
        painter.restore()
