"""What can be done with a study's sources: open, add, replace, remove, pair names and export."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtWidgets import QMenu

from pafdesk.base.errors import Cancelled, Progress
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.burden import as_typed, importing, messages
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.tab import EMPTY
from pafdesk.model.results.result import Result
from pafdesk.tables.table import Table
from pafdesk.ui.editors.burden.cells import CellsModel
from pafdesk.ui.editors.file_editor import FileEditor, FileReading, needs_the_file
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import literal
from pafdesk.ui.widgets.prompts import ask, choose_file, explaining, run_dialog

#: Where a file goes. With "open", that follows from what it holds.
Placing = Literal["open", "add", "replace"]


def _write_joined(result: Result, path: Path, progress: Progress) -> None:
    from pafdesk.report import compose, formats

    formats.export(compose.report([result]), path, progress)


class SourceActions:
    def __init__(self, editor: FileEditor, model: CellsModel, show_source: Callable[[int], None]) -> None:
        """`model` has the source that is on show."""
        self._model = model
        self._show_source = show_source
        self._editor = editor
        self._placing: Placing = "open"
        #: By a source's name: its file without the rows, and how to read that again.
        self.opened: dict[str, tuple[Table, FileReading]] = {}

    @property
    def _tables(self) -> list[BurdenTable]:
        return as_typed.tables_in(self._editor.values)

    @contextmanager
    def placing(self, how: Placing) -> Iterator[None]:
        self._placing = how
        try:
            yield
        finally:
            self._placing = "open"

    def file_of(self, source: BurdenTable) -> Table | None:
        return self.opened[str(source.name)][0] if str(source.name) in self.opened else None

    def reading_of(self, source: BurdenTable) -> FileReading:
        if str(source.name) not in self.opened:
            raise needs_the_file(source.name or _("the table's file"))
        return self.opened[str(source.name)][1]

    def _to_replace(self, present: list[BurdenTable], new: list[BurdenTable]) -> int | None:
        """The source whose place a file takes, if any. Where that is not plain, the user is asked."""
        if self._placing != "open":
            return self._model.number if self._placing == "replace" else None
        if (rival := importing.rival_of(present, new)) is None:
            return None
        text = _("{new} holds the same kind of figures as {old}. Does it replace that source?")
        text = text.format(new=new[0].name, old=present[rival].name or _("Typed table"))
        chosen = ask(self._editor, text, [_("Replace"), _("Use both"), _("Cancel")])
        if chosen == 2:
            raise Cancelled
        return None if chosen else rival

    def use_table(self, table: Table, reading: FileReading) -> None:
        editor = self._editor
        new = wait_for(editor, _("Reading the table…"), partial(importing.imported, table, reading.columns))
        changes = editor.without_examples()
        said = ""
        own = [source for source in as_typed.tables_in({**editor.values, **changes}) if source.rows]
        if self._placing == "replace":
            changes = {}
            own = self._tables
        if not own or (self._placing == "open" and importing.starts_a_study(own, new)):
            changes, said = editor.for_another_file()
            tables = new
        elif (number := self._to_replace(own, new)) is None:
            tables = own + new
        else:
            tables = importing.replaced(own, number, new)
        self.opened |= {str(source.name): (replace(table, columns=[]), reading) for source in new}
        editor.edit(changes | as_typed.as_values(tables), "")
        self._show_source([str(source.name) for source in tables].index(str(new[0].name)))
        editor.changes_label.say(said)

    def _open(self, how: Placing) -> None:
        with self.placing(how):
            self._editor.open_file()

    def _add_typed(self) -> None:
        tables = self._tables
        added = replace(EMPTY, name=messages.TABLE_NUMBER(number=len(tables) + 1))
        self._editor.edit(as_typed.as_values([*tables, added]), "")
        self._show_source(len(tables))

    def _remove(self) -> None:
        tables = self._tables
        del tables[self._model.number]
        self._editor.edit(as_typed.as_values(tables), "")

    def pair_names(self) -> None:
        from pafdesk.model.modes.burden.lone_names import lone_names
        from pafdesk.ui.editors.burden.pair_dialog import PairDialog

        editor = self._editor
        with explaining(editor):
            names = wait_for(editor, _("Reading the table…"), partial(lone_names, editor.values))
            dialog = PairDialog(editor, names, editor.values["same"])
            if run_dialog(dialog):
                editor.edit({"same": dialog.pairs}, "")

    def export_joined(self) -> None:
        editor = self._editor
        if not (result := editor.result):
            return
        with explaining(editor):
            path = choose_file(editor, _("The joined study"), {".xlsx": _("Excel")}, _("Joined study"))
            wait_for(editor, _("Writing…"), partial(_write_joined, result, path))

    def fill_menu(self, menu: QMenu) -> None:
        name = literal(shorten(str(self._model.table.name or _("Typed table")), 30))
        several = len(self._tables) > 1
        menu.addAction(_("&Add a file…"), partial(self._open, "add"))
        menu.addAction(_("Add a table to &type in"), self._add_typed)
        menu.addAction(_("&Replace “{name}”…").format(name=name), partial(self._open, "replace"))
        menu.addAction(_("Re&move “{name}”").format(name=name), self._remove).setEnabled(several)
