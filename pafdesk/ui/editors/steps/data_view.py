"""Shows a table as some step left it, and where each of its cells came from."""

import math
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QMenu, QTableView, QWidget

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.text import _, natural_key, shorten
from pafdesk.charts.theme import theme_of
from pafdesk.model.columns.cells import number_of
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.origins import Address
from pafdesk.stats import Array
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.widgets.controls import Label, wrapped_tip
from pafdesk.ui.widgets.layouts import column
from pafdesk.ui.widgets.table_view import Index, fit_columns, needed_widths, set_up_table

_DISPLAY, _TIP, _BACK = (
    int(getattr(Qt.ItemDataRole, f"{name}Role")) for name in ("Display", "ToolTip", "Background")
)
#: A table with more cells than this is unpacked off the window's thread.
_FEW_CELLS = 20_000
_MOST_TRACED = 3
_ROWS_MEASURED = 60


def _unpacked(data: Dataset, progress: Progress) -> Dataset:
    for done, own in enumerate(data.columns.values()):
        progress(done / len(data.columns))
        own.factor()
    return data


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table: Dataset | None = None
        self.header: list[str] = []
        #: The table's row at each row of the view, if it is sorted.
        self.order: Array | None = None
        #: What stands under some headings; and what is wrong with a cell, by its row and column.
        self.notes: Mapping[str, str] = {}
        self.problem: Callable[[int, int, str], str] = lambda row, position, text: ""

    def show(self, table: Dataset | None, order: Array | None = None) -> None:
        self.beginResetModel()
        self.table = table
        self.header = table.header if table else []
        self.order = order
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return self.table.length if self.table else 0

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.header)

    def row_at(self, line: int) -> int:
        return line if self.order is None else int(self.order[line])

    def text(self, line: int, position: int) -> str:
        assert self.table
        texts, codes = self.table.columns[self.header[position]].factor()
        return str(texts[codes[self.row_at(line)]])

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TIP, _BACK):
            return None
        text = self.text(index.row(), index.column())
        problem = self.problem(self.row_at(index.row()), index.column(), text)
        if role == _DISPLAY:
            return ("✗ " if problem else "") + shorten(text, 80)
        if role == _TIP:
            return wrapped_tip(problem or text)
        return theme_of(QApplication.palette()).colour("alarm", 0.2) if problem else None

    def heading(self, position: int) -> str:
        name = self.header[position]
        return "\n".join(filter(None, (shorten(name, 28), self.notes.get(name))))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.row_at(section) + 1 if role == _DISPLAY else None
        if role == _TIP:
            return wrapped_tip(self.header[section])
        return self.heading(section) if role == _DISPLAY else None


class DataView(QWidget):
    #: The cell, as it was read, from which a cell that was double-clicked came.
    traced = Signal(object)

    def __init__(self, fill_menu: Callable[[QMenu, str], None] | None = None) -> None:
        """`fill_menu` adds to the menu of a column's heading."""
        super().__init__()
        self._fill_menu = fill_menu
        self._job: Job[Dataset] | None = None
        self._wanted: Dataset | None = None
        #: Gives a source's name and the heading of one of its columns.
        self.name_cell: Callable[[Address], tuple[str, str]] | None = None
        self.model = _Model()
        self.view = QTableView()
        set_up_table(self.view, _("Rows"))
        self.view.setModel(self.model)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.selectionModel().currentChanged.connect(lambda now, _before: self._describe(now))
        self.view.doubleClicked.connect(self._trace)
        self.view.horizontalHeader().sectionClicked.connect(self.offer)
        self.menu = QMenu(self)
        self.caption = Label(colour="muted", wrap=True)
        self.setLayout(column(self.view, self.caption, grow=self.view))

    @property
    def data(self) -> Dataset | None:
        return self.model.table

    def show_data(self, data: Dataset | None, notes: Mapping[str, str] | None = None) -> None:
        if data is self._wanted and (notes or {}) == self.model.notes:
            return
        if self._job:
            self._job.cancel()
        self._wanted = data
        self.model.notes = notes or {}
        is_large = data is not None and data.length * len(data.columns) > _FEW_CELLS
        self._show(None if is_large else data)
        if data and is_large:
            self.caption.setText(_("Calculating…"))
            self._job = Job(lambda progress: _unpacked(data, progress), self._fetched)

    def _fetched(self, job: Job[Dataset]) -> None:
        try:
            self._show(job.result())
        except InputError as error:
            self.caption.setText(str(error))

    def _show(self, data: Dataset | None) -> None:
        self.model.show(data)
        self._fit()
        self._describe(QModelIndex())

    def _fit(self) -> None:
        model = self.model
        positions = range(model.columnCount())
        lines = range(min(model.rowCount(), _ROWS_MEASURED))
        cells = [[shorten(model.text(line, position)) for position in positions] for line in lines]
        fit_columns(self.view, needed_widths(self.view, list(map(model.heading, positions)), cells))

    def _cells_behind(self, index: Index) -> list[Address]:
        if not (self.data and index.isValid()):
            return []
        origin = self.data.origins[self.model.header[index.column()]]
        return list(islice(origin.cells(self.model.row_at(index.row())), _MOST_TRACED + 1))

    def _cell_words(self, cell: Address) -> str:
        assert self.name_cell
        source, heading = self.name_cell(cell)
        text = _("{source}, the heading “{name}”") if cell.row < 0 else _("{source}, row {row:,}, “{name}”")
        return text.format(source=source, row=cell.row + 1, name=shorten(heading))

    def _describe(self, index: Index) -> None:
        text = ""
        if self.data:
            text = _("Rows: {rows:,}. Columns: {columns:,}.").format(
                rows=self.data.length, columns=len(self.data.columns)
            )
        if self.name_cell and index.isValid():
            cells = self._cells_behind(index)
            named = "; ".join(map(self._cell_words, cells[:_MOST_TRACED])) + "; …" * (
                len(cells) > _MOST_TRACED
            )
            origin = (
                _("This cell comes from {cells}.").format(cells=named)
                if cells
                else _("A step made this cell.")
            )
            text = f"{text} {origin}"
        self.caption.setText(text)

    def _trace(self, index: QModelIndex) -> None:
        for cell in self._cells_behind(index)[:1]:
            self.traced.emit(cell)

    def sort_by(self, name: str, descending: bool) -> None:
        """Only the view is sorted."""
        assert self.data
        texts, codes = self.data.columns[name].factor()
        numbers = (number_of(text) for text in texts)
        keys = [
            (math.inf if number is None else number, natural_key(text))
            for number, text in zip(numbers, texts, strict=True)
        ]
        ranks = np.argsort(sorted(range(len(texts)), key=keys.__getitem__, reverse=descending))
        self.model.show(self.data, np.argsort(ranks.take(codes), kind="stable"))

    def turn_to(self, name: str) -> None:
        if name in self.model.header and self.isVisible():
            self.view.scrollTo(self.model.index(max(self.view.rowAt(0), 0), self.model.header.index(name)))

    def offer(self, position: int) -> None:
        """Opens the menu of a column's heading."""
        name = self.model.header[position]
        self.menu.deleteLater()
        self.menu = QMenu(self)
        if self._fill_menu:
            self._fill_menu(self.menu, name)
            self.menu.addSeparator()
        self.menu.addAction(_("Sort the view, lowest first"), lambda: self.sort_by(name, False))
        self.menu.addAction(_("Sort the view, highest first"), lambda: self.sort_by(name, True))
        header = self.view.horizontalHeader()
        self.menu.popup(header.mapToGlobal(QPoint(header.sectionViewportPosition(position), header.height())))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The Menu key gives the keyboard a heading's menu."""
        if self.model.header:
            self.offer(max(self.view.currentIndex().column(), 0))

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
