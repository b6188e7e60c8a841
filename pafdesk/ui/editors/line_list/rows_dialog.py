"""Shows a line list's rows."""

from PySide6.QtWidgets import QDialog, QWidget

from pafdesk.base.text import _, shorten
from pafdesk.model.preparing.dataset import Dataset
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.ui.widgets.controls import Label, close_button
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.table_view import TableView

_MOST_CELLS = 50_000


def first_rows(data: Dataset) -> ResultTable:
    shown = min(data.length, _MOST_CELLS // len(data.columns))
    factored = (item.factor() for item in data.columns.values())
    cells = [[Cell(shorten(texts[code])) for code in codes[:shown].tolist()] for texts, codes in factored]
    caption = _(
        "Rows shown: {shown:,} of {rows:,}, with the columns that you added. A project never holds them."
    )
    caption = caption.format(shown=shown, rows=data.length)
    return ResultTable("", list(data.columns), list(zip(*cells, strict=True)), caption, sortable=True)


class RowsDialog(QDialog):
    def __init__(self, parent: QWidget, rows: ResultTable) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Rows"))
        self.table_view = TableView(_("Rows"))
        foot = row(Label(rows.caption, "muted"), None, close_button(self))
        self.setLayout(column(self.table_view, foot, grow=self.table_view, margin=12))
        self.resize(parent.window().size() * 0.9)
        self.table_view.show_table(rows)
