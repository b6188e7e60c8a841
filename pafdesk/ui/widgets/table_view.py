"""Shows a table of results."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QMenu, QTableView

from pafdesk.base.text import _
from pafdesk.charts.theme import theme_of
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.ui.widgets.controls import wrapped_tip

Index = QModelIndex | QPersistentModelIndex

_DISPLAY, _TIP, _SPOKEN, _ALIGN = (
    int(getattr(Qt.ItemDataRole, f"{name}Role"))
    for name in ("Display", "ToolTip", "AccessibleText", "TextAlignment")
)
_SIDES = [
    Qt.AlignmentFlag.AlignVCenter | side for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
]

#: A column of words is not narrowed below this many line heights.
_LEAST_TEXT_WIDTH = 9
#: A font's 0 is as wide as its other digits, so numbers of one shape are measured once.
_ZEROS = str.maketrans("123456789", "0" * 9)


def set_up_table(view: QTableView, name: str) -> None:
    view.setAccessibleName(name)
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)


def _bold(font: QFont) -> QFont:
    font = QFont(font)
    font.setBold(True)
    return font


def needed_widths(
    view: QTableView,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    strong: Sequence[Sequence[str]] = (),
) -> list[int]:
    """The width of each column's longest line, with its margins. Much quicker than Qt's own way."""
    plain = view.fontMetrics()
    heavy = QFontMetrics(_bold(view.font()))
    em = plain.height()
    widths = []
    for position, heading in enumerate(header):
        groups = (
            (plain, [heading]),
            (plain, [row[position] for row in rows]),
            (heavy, [row[position] for row in strong]),
        )
        lines = ((metrics, sorted("\n".join(texts).split("\n"), key=len)[-3:]) for metrics, texts in groups)
        shapes = {(metrics is heavy, text.translate(_ZEROS)) for metrics, texts in lines for text in texts}
        longest = max(
            (heavy if bold else plain).horizontalAdvance(text) if text else 0 for bold, text in shapes
        )
        widths.append(min(longest + round(0.7 * em), 40 * em))
    return widths


def fit_columns(view: QTableView, widths: Sequence[float], lines: int = 1) -> None:
    """Gives the columns these widths, and shares out any room to spare."""
    em = view.fontMetrics().height()
    room = view.viewport().width() - 1
    # In whole steps if there is room, so that a changing digit seldom moves the columns.
    stepped = [math.ceil(width / em) * em for width in widths]
    widths = stepped if sum(stepped) <= room else widths
    stretch = max(1.0, room / (sum(widths) or 1))
    for position, width in enumerate(widths):
        view.setColumnWidth(position, int(width * stretch))
    view.verticalHeader().setMinimumSectionSize(em)
    view.verticalHeader().setDefaultSectionSize(round(em * (lines + 0.55)))


def _wrapped(heading: str) -> str:
    """A long heading breaks at its comma, so that its column stays narrow."""
    return heading.replace(", ", ",\n", 1) if len(heading) > 14 else heading


def _lines(header: Sequence[str]) -> int:
    return 1 + max((_wrapped(heading).count("\n") for heading in header), default=0)


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = ResultTable("", (), ())
        self.rows: Sequence[Sequence[Cell]] = ()
        self.sides: list[Qt.AlignmentFlag] = []
        self._order = -1, False

    def show(self, table: ResultTable) -> None:
        reshaped = (len(table.rows), len(table.header)) != (len(self.rows), len(self.table.header))
        rewrapped = _lines(table.header) != _lines(self.table.header)
        if reshaped:
            self.beginResetModel()
        self.table = table
        self.sides = [_SIDES[table.numeric(position)] for position in range(len(table.header))]
        position, descending = self._order

        def key(cells: Sequence[Cell]) -> tuple[float, str]:
            value = cells[position].value
            return -math.inf if value is None else value, cells[position].text.casefold()

        self.rows = (
            sorted(table.rows, key=key, reverse=descending)
            if table.sortable and 0 <= position < len(table.header)
            else table.rows
        )
        if reshaped:
            self.endResetModel()
        elif rewrapped:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(table.header) - 1)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.layoutAboutToBeChanged.emit()
        self.show(self.table)
        self.layoutChanged.emit()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.header)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _SPOKEN, _TIP):
            return None
        cell = self.rows[index.row()][index.column()]
        return wrapped_tip(cell.tip or cell.text) if role == _TIP else cell.text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.sides):
            return None
        return {_DISPLAY: _wrapped(self.table.header[section]), _ALIGN: self.sides[section].value}.get(role)


class TableView(QTableView):
    #: The first cell's text, when a row is double-clicked or Enter is pressed on it.
    opened = Signal(str)
    copy_wanted = Signal()

    def __init__(self, name: str) -> None:
        self._model = _Model()
        self._stacked = False
        self._shortened: list[int] = []
        super().__init__()
        set_up_table(self, name)
        self.setModel(self._model)
        self.verticalHeader().hide()
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.doubleClicked.connect(self._open)
        self.horizontalHeader().sortIndicatorChanged.connect(lambda: self._fit())

    @property
    def rows(self) -> Sequence[Sequence[Cell]]:
        """In the order shown."""
        return self._model.rows

    def show_table(self, table: ResultTable) -> None:
        if table.header != self._model.table.header:
            # The model's signal would lay the view out and paint it again, so that is kept for a new height.
            self.horizontalHeader().viewport().update()
        self._model.show(table)
        if table.sortable != self.isSortingEnabled():
            self.setSortingEnabled(table.sortable)
        self._fit()
        self.viewport().update()

    def _text(self, cell: Cell) -> str:
        return cell.stacked if self._stacked else cell.text

    def _fit(self) -> None:
        """Short of room, an interval goes under its value."""
        rows = self.rows[:60]
        room = self.width() - self.verticalScrollBar().sizeHint().width()
        for stacked in (False, True):
            if stacked and all(cell.stacked == cell.text for row in rows for cell in row):
                break
            self._stacked = stacked
            texts = [["" if cell.strong else self._text(cell) for cell in row] for row in rows]
            strong = [[self._text(cell) if cell.strong else "" for cell in row] for row in rows]
            widths = needed_widths(self, list(map(_wrapped, self._model.table.header)), texts, strong)
            if 0 <= (position := self.horizontalHeader().sortIndicatorSection()) < len(widths):
                widths[position] += self.fontMetrics().height()  # For the arrow.
            if sum(widths) <= room:
                break
        self._shortened = self._shorten_texts(widths, room)
        fit_columns(self, widths, 1 + self._stacked)

    def _shorten_texts(self, widths: list[int], room: int) -> list[int]:
        """Narrows the columns of words, from the last, so that the figures stay in view."""
        least = _LEAST_TEXT_WIDTH * self.fontMetrics().height()
        shortened = []
        for position in reversed(range(len(widths))):
            if (
                (excess := sum(widths) - room) > 0
                and widths[position] > least
                and not self._model.table.numeric(position)
            ):
                widths[position] = max(widths[position] - excess, least)
                shortened.append(position)
        return shortened

    def _open(self, index: QModelIndex) -> None:
        if index.isValid():
            self.opened.emit(self.rows[index.row()][0].text)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paints the visible cells directly. Qt would call back into Python seven times for each."""
        palette = self.palette()
        theme = theme_of(self.palette())
        fonts = (self.font(), _bold(self.font()))
        width = self.viewport().width()
        height = self.verticalHeader().defaultSectionSize()
        pad = self.fontMetrics().height() // 4
        columns = [
            (position, self.columnViewportPosition(position), self.columnWidth(position), side.value)
            for position, side in enumerate(self._model.sides)
        ]
        columns = [column for column in columns if -column[2] < column[1] < width]
        first = max(self.rowAt(0), 0)
        current = self.currentIndex().row() if self.hasFocus() else -1
        ink = palette.text().color()
        faint = theme.colour("faint")
        with QPainter(self.viewport()) as painter:
            painter.setPen(ink)
            painter.setFont(fonts[strong := False])
            for line, cells in enumerate(
                self.rows[first : first + 2 + self.viewport().height() // height], first
            ):
                top = self.rowViewportPosition(line)
                for position, left, room, side in columns:
                    cell = cells[position]
                    if cell.shade:
                        painter.fillRect(left, top, room, height, theme.shade(cell.shade))
                    if cell.strong != strong:
                        painter.setFont(fonts[strong := cell.strong])
                    text = self._text(cell)
                    if position in self._shortened:
                        text = painter.fontMetrics().elidedText(
                            text, Qt.TextElideMode.ElideRight, room - 2 * pad
                        )
                    painter.drawText(QRect(left + pad, top, room - 2 * pad, height), side, text)
                painter.fillRect(0, top + height - 1, width, 1, faint)
                if line == current:
                    painter.fillRect(0, top, width, height, theme.colour("blue", 0.2))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Also opens with the Menu key, which lets the keyboard sort."""
        if self.isSortingEnabled():
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for position, name in enumerate(self._model.table.header):
                order = (
                    Qt.SortOrder.DescendingOrder
                    if self._model.table.numeric(position)
                    else Qt.SortOrder.AscendingOrder
                )
                menu.addAction(
                    _("Sort by {name}").format(name=name), partial(self.sortByColumn, position, order)
                )
            menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_wanted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()
