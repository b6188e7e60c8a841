"""Shows a line list's rows; and chooses the key on which a second table is joined."""

from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.line_list.preparing import joining
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.recipe import has, new_recipe
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.tables.table import Table
from pafdesk.ui.widgets.controls import Choice, Label, close_button
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.table_view import TableView

_MOST_CELLS = 50_000


def first_rows(people: People) -> ResultTable:
    columns = list(people.columns.values())
    shown = min(people.length, _MOST_CELLS // len(columns))
    cells = [
        [Cell(shorten(texts[code])) for code in codes[:shown].tolist()]
        for texts, codes in (item.factor() for item in columns)
    ]
    caption = _(
        "Rows shown: {shown:,} of {rows:,}, with the columns that you added. A project never holds them."
    )
    return ResultTable(
        "",
        [item.name for item in columns],
        list(zip(*cells, strict=True)),
        caption.format(shown=shown, rows=people.length),
        sortable=True,
    )


class RowsDialog(QDialog):
    def __init__(self, parent: QWidget, rows: ResultTable) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Rows"))
        self.table = TableView(_("Rows"))
        self.setLayout(
            column(
                self.table,
                row(Label(rows.caption, "muted"), None, close_button(self)),
                grow=self.table,
                margin=12,
            )
        )
        self.resize(parent.window().size() * 0.9)
        self.table.show_table(rows)


class JoinDialog(OkDialog):
    def __init__(self, parent: QWidget, first: Table, second: Table) -> None:
        super().__init__(parent, _("Join {name}").format(name=shorten(second.sheet or second.name)))
        self._tables, form = (first, second), QFormLayout()
        self.keys: list[Choice] = []
        for table, other in ((first, second), (second, first)):
            title = _("Key in {name}").format(name=shorten(table.sheet or table.name))
            choice = Choice(
                title,
                _("The column by which rows are matched."),
                {name: name for name in table.header},
                lambda _name: self._show(),
                letters=12,
            )
            choice.select(next((name for name in table.header if has(other.header, name)), table.header[0]))
            form.addRow(Label(title), choice)
            self.keys.append(choice)
        self.lay_out(form, (30, 14))
        self._show()

    @property
    def key(self) -> str:
        return "=".join(dict.fromkeys(choice.currentData() for choice in self.keys))

    def _show(self) -> None:
        people = People(self._tables[0], {**new_recipe(), "key": self.key})
        try:
            joining.join(people, self._tables[1])
        except InputError as error:
            self.report(str(error), good=False)
            self.ok.setEnabled(False)
        else:
            self.report(
                "\n".join(guess["text"] for guess in people.guesses if guess["code"].startswith("join"))
            )
            self.ok.setEnabled(True)
