"""Shows a line list's rows."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.text import _, shorten
from pafdesk.model.results.tables.table import Cell, ResultTable, notice
from pafdesk.model.steps.dataset import Dataset
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.widgets.controls import Label
from pafdesk.ui.widgets.layouts import column
from pafdesk.ui.widgets.table_view import TableView

_MOST_CELLS = 50_000

#: Gives the columns as they are now prepared.
Preparing = Callable[[Progress], Dataset]


def first_rows(data: Dataset) -> ResultTable:
    shown = min(data.length, _MOST_CELLS // len(data.columns))
    factored = (item.factor() for item in data.columns.values())
    cells = [[Cell(shorten(texts[code])) for code in codes[:shown].tolist()] for texts, codes in factored]
    caption = _(
        "Rows shown: {shown:,} of {rows:,}, with the columns that you added. A project never holds them."
    )
    caption = caption.format(shown=shown, rows=data.length)
    return ResultTable("", list(data.columns), list(zip(*cells, strict=True)), caption, sortable=True)


class RowsView(QWidget):
    """The rows are fetched off the window's thread, and only when they are on show."""

    def __init__(self) -> None:
        super().__init__()
        self.table_view = TableView(_("Rows"))
        self.caption = Label(colour="muted", wrap=True)
        self._preparing: Preparing | None = None
        self._job: Job[ResultTable] | None = None
        self._names: list[str] = []
        self.setLayout(column(self.table_view, self.caption, grow=self.table_view))

    def follow(self, preparing: Preparing | None) -> None:
        """With None there are no rows in memory."""
        if self._job:
            self._job.cancel()
        self._preparing = preparing
        self._show(notice("", ""))
        if self.isVisible():
            self._fetch()

    def turn_to(self, name: str) -> None:
        if name in self._names and self.isVisible():
            view = self.table_view
            view.scrollTo(view.model().index(max(view.rowAt(0), 0), self._names.index(name)))

    def _fetch(self) -> None:
        if preparing := self._preparing:
            self._preparing = None
            self._job = Job(lambda progress: first_rows(preparing(progress)), self._fetched)

    def _fetched(self, job: Job[ResultTable]) -> None:
        try:
            self._show(job.result())
        except InputError as error:
            self._show(notice("", str(error)))

    def _show(self, rows: ResultTable) -> None:
        self._names = list(rows.header)
        self.table_view.show_table(rows)
        self.caption.setText(rows.caption)

    def showEvent(self, event: QShowEvent) -> None:
        self._fetch()
