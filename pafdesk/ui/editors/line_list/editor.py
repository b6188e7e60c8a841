"""Opens a line list and chooses its columns.

The people's rows stay here, in memory; the project gets only the tally.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, cast

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QFormLayout, QMenu

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.resources import resource
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.line_list import tally
from pafdesk.model.modes.line_list.tab import EXAMPLE_FILE
from pafdesk.model.modes.line_list.tally import Recipe, Tally
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import Table
from pafdesk.ui.editors.base import Edit, FileEditor
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, Choice, Label
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.prompts import explaining, run_dialog
from pafdesk.ui.widgets.table_view import TableView

_ENCODINGS = {
    "": _("Encoding: detect"),
    "utf-8": "UTF-8",
    "cp1252": _("Western"),
    "cp1250": _("Central European"),
    "cp1251": _("Cyrillic"),
    "cp1254": _("Turkish"),
    "cp1256": _("Arabic"),
    "cp1258": _("Vietnamese"),
    "gb18030": _("Chinese"),
    "cp932": _("Japanese"),
    "mac-roman": _("Mac Roman"),
}
_HEADER_ROWS = {"0": _("Header: detect")} | {
    str(number): _("Header: row {number}").format(number=number) for number in range(1, 21)
}

#: Reads the data again, given the sheet, the encoding and the header row.
Source = Callable[[str | None, str | None, int | None, Progress], Table]


@dataclass
class _Loaded:
    table: Table
    source: Source

    def gave(self, counted: Tally) -> bool:
        table = self.table
        return (table.sha256, table.sheet, table.encoding, table.header_row) == (
            counted["sha256"],
            counted["sheet"],
            counted["encoding"],
            counted["header_row"],
        )


def _count(table: Table, recipe: Recipe, progress: Progress) -> Tally:
    try:
        return tally.count(table, recipe, progress)
    except InputError as error:
        return tally.blank_tally(recipe, table, str(error))


class LineListEditor(FileEditor):
    share = 0.29

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        source = partial(read_table, resource(EXAMPLE_FILE))
        self._loaded = [_Loaded(source(), source)]
        self._shown: Tally | None = None
        self.open_button = Button(
            _("Open &data file…"),
            _("A CSV, Excel, ODS, Stata or SPSS file with one row a person. You can also drop it here."),
            self.open_file,
        )
        self.paste_button = Button(
            _("Paste"), _("Paste rows copied from a spreadsheet, with their headings."), self.paste
        )
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.about = Label(colour="muted", wrap=True)
        self.sheet = Choice(
            _("Sheet"), _("The workbook's sheet."), {}, lambda name: self._reread(sheet=name), letters=6
        )
        self.encoding = Choice(
            _("Encoding"),
            _("Change this if accented letters look wrong."),
            _ENCODINGS,
            lambda name: self._reread(encoding=name),
            letters=6,
        )
        self.header = Choice(
            _("Header row"),
            _("The row that holds the column names."),
            _HEADER_ROWS,
            lambda n: self._reread(header_row=int(n)),
            letters=6,
        )
        self.preview = TableView(_("Preview of the data"))
        self.outcome = Choice(
            _("Outcome"),
            _("The column that says who is a case."),
            {},
            lambda name: self._recount(outcome=name),
            letters=8,
        )
        self.count = Choice(
            _("Count column"),
            _("For grouped data: how many people each row stands for."),
            {},
            lambda name: self._recount(count=name),
            letters=8,
        )
        self.by = Button("", _("Columns to adjust for, by Mantel–Haenszel strata."))
        self.by.setAccessibleName(_("Adjust by"))
        self.by.setMenu(QMenu(self.by))
        self.by.menu().triggered.connect(lambda action: self._toggle_by(action.data()))
        self.coding = Button(
            _("&Coding…"), _("See and change which values count as yes, no and missing."), self._edit_coding
        )
        choices = QFormLayout()
        for widget in (self.outcome, self.by, self.count):
            choices.addRow(Label(widget.accessibleName(), buddy=widget), widget)
        top = row(self.open_button, self.paste_button, self.coding)
        self.setLayout(
            column(
                top,
                self.about,
                row(self.sheet, self.encoding, self.header),
                self.preview,
                choices,
                self.message,
                grow=self.preview,
            )
        )

    @property
    def _current(self) -> _Loaded | None:
        return next((loaded for loaded in self._loaded if loaded.gave(self.values["line_list"])), None)

    def open_file(self, path: Path | None = None) -> None:
        with explaining(self):
            path, last = path or self.choose_data_file(), self.values["line_list"]
            again = path.name == last["file"] and not self._current
            self._read(
                partial(read_table, path),
                *((last["sheet"], last["encoding"], last["header_row"]) if again else ()),
            )

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        with explaining(self):
            self._read(lambda sheet, encoding, header_row, progress: read_pasted(text, header_row, progress))

    def _reread(self, **changes: Any) -> None:
        how = self.values["line_list"] | changes
        with explaining(self):
            if loaded := self._current:
                self._read(loaded.source, how["sheet"], how["encoding"], how["header_row"])
        self._show()

    def _read(self, source: Source, sheet: str = "", encoding: str = "", header_row: int = 0) -> None:
        """Keeps the choices made so far if the new data has the columns that they name."""
        table = wait_for(
            self, _("Reading the data…"), partial(source, sheet or None, encoding or None, header_row or None)
        )
        recipe: Recipe = self.values["line_list"]["recipe"]
        named = {
            recipe["outcome"],
            *recipe["by"],
            *recipe["exposures"],
            *(rule["column"] for rule in recipe["rules"]),
            recipe["count"] or recipe["outcome"],
        }
        if not {name.casefold() for name in named} <= {name.casefold() for name in table.header}:
            recipe = tally.new_recipe(tally.likely_outcome(table))
        counted = wait_for(self, _("Counting…"), partial(_count, table, recipe))
        # The one before stays for undo, and the example for good.
        self._loaded = [_Loaded(table, source), self._loaded[0], self._loaded[-1]]
        self.edit(
            self.without_examples()
            | {"line_list": counted}
            | ({"design": "case-control"} if tally.has_controls(counted) else {}),
            "",
        )
        self._show()

    def _recount(self, **changes: Any) -> None:
        recipe = cast(Recipe, self.values["line_list"]["recipe"] | changes)
        with explaining(self):
            if loaded := self._current:
                self.edit(
                    {"line_list": wait_for(self, _("Counting…"), partial(_count, loaded.table, recipe))}, ""
                )
        self._show()

    def _toggle_by(self, name: str) -> None:
        chosen = self.values["line_list"]["recipe"]["by"]
        others = [other for other in chosen if other.casefold() != name.casefold()]
        self._recount(by=others if others != chosen else [*chosen, name])

    def _edit_coding(self) -> None:
        from pafdesk.ui.editors.line_list.coding_dialog import CodingDialog

        if loaded := self._current:
            dialog = CodingDialog(self, loaded.table, self.values["line_list"])
            if run_dialog(dialog):
                self._recount(rules=list(dialog.rules.values()))

    def load(self, values: Values) -> None:
        super().load(values)
        if values["line_list"] is not self._shown:
            self._show()

    def _show(self) -> None:
        counted = self._shown = self.values["line_list"]
        loaded, recipe = self._current, counted["recipe"]
        table = loaded.table if loaded else Table([], 0, [])
        text = (
            _("{file}: {rows:,} rows, {columns:,} columns.")
            if loaded
            else _("These counts came from {file}. Open it again to change the columns or the coding.")
        )
        self.about.say(
            text.format(file=shorten(counted["file"], 60), rows=table.length, columns=len(table.columns))
            if counted["file"]
            else ""
        )
        self.preview.show_table(
            ResultTable("", table.header, [[Cell(shorten(text)) for text in line] for line in table.preview])
        )
        self.sheet.offer({name: name for name in table.sheets})
        self.sheet.select(counted["sheet"], counted["sheet"])
        self.sheet.setVisible(bool(counted["sheet"]))
        self.encoding.setVisible(not counted["sheet"])
        self.encoding.select(counted["encoding"], counted["encoding"])
        self.header.select(str(counted["header_row"]), str(counted["header_row"]))
        for choice, blank, chosen in (
            (self.outcome, _("Choose…"), recipe["outcome"]),
            (self.count, _("None: one row a person"), recipe["count"]),
        ):
            choice.offer({"": blank} | {name: name for name in table.header})
            choice.select(chosen, chosen)
        self.by.setText(shorten(listing(recipe["by"]), 24).replace("&", "&&") or _("Nothing"))
        menu = self.by.menu()
        for action in menu.actions():  # Not clear(): this may run inside one of the actions.
            menu.removeAction(action)
            action.deleteLater()
        for name in table.header:
            action = menu.addAction(name.replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(name.casefold() in map(str.casefold, recipe["by"]))
            action.setData(name)
        for widget in (
            self.sheet,
            self.encoding,
            self.header,
            self.outcome,
            self.by,
            self.count,
            self.coding,
        ):
            widget.setEnabled(loaded is not None)


EDITOR = LineListEditor
