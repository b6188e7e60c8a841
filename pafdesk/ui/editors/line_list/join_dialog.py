"""Chooses the key on which a second table is joined."""

from PySide6.QtWidgets import QGridLayout, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.names import find_name
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.join import Join
from pafdesk.tables.table import Table
from pafdesk.ui.widgets.controls import Button, Choice, Label
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, row, tab_in_layout_order

#: A key can have this many columns here.
_MOST_PARTS = 6


class JoinDialog(OkDialog):
    """One line for each column of the key, such as cluster, household and line."""

    def __init__(self, parent: QWidget, first: Table, second: Table) -> None:
        super().__init__(parent, _("Join {name}").format(name=shorten(str(second.sheet or second.name))))
        self._tables = first, second
        self._titles = [
            _("Key in {name}").format(name=shorten(str(table.sheet or table.name))) for table in self._tables
        ]
        #: For each part of the key, its column in each table.
        self.key_choices: list[list[Choice]] = []
        self._grid = QGridLayout()
        for side, title in enumerate(self._titles):
            self._grid.addWidget(Label(title), 0, side)
        self.add_button = Button(
            _("Add a column to the key"), _("For a key such as cluster, household and line."), self._add_part
        )
        self.lay_out(column(self._grid, row(self.add_button, None), None), (30, 18))
        self._add_part()

    @property
    def keys(self) -> tuple[str, ...]:
        """Each as a name that both tables have, or as FIRST=SECOND."""
        parts = ([choice.currentData() for choice in choices] for choices in self.key_choices)
        return tuple("=".join(dict.fromkeys(names)) for names in parts if all(names))

    def _add_part(self) -> None:
        """Offers the next column that both tables have."""
        first, second = self._tables
        used = {choices[0].currentData() for choices in self.key_choices}
        shared = next(
            (name for name in first.header if name not in used and find_name(name, second.header)), ""
        )
        choices = []
        for side, table in enumerate(self._tables):
            offered = {name: name for name in table.header}
            if self.key_choices:
                offered = {"": _("Nothing")} | offered
            choice = Choice(
                self._titles[side],
                _("The column by which rows are matched."),
                offered,
                lambda _name: self._try_join(),
                letters=12,
            )
            choice.select(find_name(shared, table.header) or next(iter(offered)))
            self._grid.addWidget(choice, len(self.key_choices) + 1, side)
            choices.append(choice)
        self.key_choices.append(choices)
        self.add_button.setEnabled(len(self.key_choices) < _MOST_PARTS)
        tab_in_layout_order(self)
        self._try_join()

    def _try_join(self) -> None:
        first, second = self._tables
        try:
            data = Join(with_="", on_=self.keys, repeats="agree").on(Dataset(first), Dataset(second))
        except InputError as error:
            self.report(str(error), good=False)
            self.ok.setEnabled(False)
        else:
            self.report(
                "\n".join(str(guess.wording) for guess in data.guesses if guess.code.startswith("join"))
            )
            self.ok.setEnabled(True)
