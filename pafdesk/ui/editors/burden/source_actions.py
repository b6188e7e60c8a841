"""What can be done with a study's sources: open, add, replace, remove, pair names and export."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtWidgets import QMenu

from pafdesk.base.errors import Cancelled, Progress
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, editing, importing, messages
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.shaping import Shaping
from pafdesk.model.modes.burden.tab import EMPTY
from pafdesk.model.results.result import Result
from pafdesk.tables.files import read_table
from pafdesk.tables.table import HowToRead, Table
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


def _what_changed(values: Values, old: BurdenTable, progress: Progress) -> str:
    """What became of the user's work when a source was replaced."""
    ran = [own for own in Shaping(values, progress).run.history if own.number]
    sentences = []
    if failed := [str(own.number) for own in ran if own.error]:
        sentences.append(
            _("These steps no longer fit: {numbers}. The others ran.").format(numbers=listing(failed))
        )
    elif ran:
        sentences.append(_("The same steps ran."))
    if old.edited:
        text = _("Cells that you edited by hand, and that are now as the file has them: {count:,}.")
        sentences.append(text.format(count=len(old.edited)))
    return " ".join(map(str, sentences))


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
        if str(source.name) in self.opened:
            return self.opened[str(source.name)][1]
        if not (source.path and Path(source.path).is_file()):
            raise needs_the_file(source.name or _("the table's file"))
        return FileReading(partial(read_table, Path(source.path), percents=True), source.how)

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
        steps = (
            importing.for_workbook(editor.values["steps"], self._model.table, table)
            if self._placing == "replace"
            else ()
        )
        new = wait_for(
            editor, _("Reading the table…"), partial(importing.imported, table, reading.columns, steps=steps)
        )
        changes = editor.without_examples()
        said = ""
        own = [
            source
            for source in as_typed.tables_in({**editor.values, **changes})
            if source.length or source.is_summary
        ]
        if self._placing == "replace":
            changes = {}
            own = self._tables
        if not own or (self._placing == "open" and importing.starts_a_study(own, new)):
            changes, said = editor.for_another_file()
            changes |= as_typed.as_values(new) | {"steps": ()}
            number = 0
        elif (rival := self._to_replace(own, new)) is None:
            changes |= as_typed.as_values(own + new) | {"steps": editing.exact_steps(editor.values)}
            number = len(own)
        else:
            number = rival
            before = {**editor.values, **as_typed.as_values(own)}
            changes |= editing.with_sources(
                before, self._with_people(importing.replaced(own, number, new), number)
            )
            said = wait_for(
                editor, _("Reading the table…"), partial(_what_changed, {**before, **changes}, own[number])
            )
        self.opened |= {str(source.name): (replace(table, columns=[]), reading) for source in new}
        editor.edit(changes, "")
        self._show_source(number)
        editor.changes_label.say(said)

    def _read_again(self, source: BurdenTable) -> BurdenTable:
        reading = self.reading_of(source)
        table = wait_for(self._editor, _("Reading the data…"), partial(reading.read, source.how))
        return importing.in_place_of(source, replace(importing.as_sheet(table), name=source.name))

    def _with_people(self, tables: list[BurdenTable], number: int) -> list[BurdenTable]:
        """Steps that were done can run again only if every source that they drew on is read again."""
        old = self._tables
        if number >= len(old) or not old[number].is_summary:
            return tables
        steps = [step for step in editing.exact_steps(self._editor.values) if step.is_done and step.uses_up]
        linked = {old[number].key}
        for _step in steps:
            linked |= {
                key
                for step in steps
                if linked & {step.source, step.uses_up}
                for key in (step.source, step.uses_up)
            }
        return [
            self._read_again(table) if table.is_summary and table.key in linked else table for table in tables
        ]

    def _reload(self) -> None:
        editor = self._editor
        number = self._model.number
        with explaining(editor):
            tables = self._tables
            old = tables[number]
            tables[number] = self._read_again(old)
            changes = editing.with_sources(editor.values, self._with_people(tables, number))
            said = wait_for(
                editor, _("Reading the table…"), partial(_what_changed, {**editor.values, **changes}, old)
            )
            editor.edit(changes, "")
            editor.changes_label.say(said)

    def _add_sheet(self, source: BurdenTable, sheet: str) -> None:
        editor = self._editor
        with explaining(editor):
            reading = self.reading_of(source)
            table = wait_for(editor, _("Reading the data…"), partial(reading.read, HowToRead(sheet)))
            added = importing.as_sheet(table)
            self.opened[str(added.name)] = replace(table, columns=[]), replace(reading, how=table.how)
            self._add(added)

    def _add(self, source: BurdenTable) -> None:
        tables = self._tables
        self._editor.edit(editing.with_sources(self._editor.values, [*tables, source]), "")
        self._show_source(len(tables))

    def _open(self, how: Placing) -> None:
        with self.placing(how):
            self._editor.open_file()

    def _add_typed(self) -> None:
        self._add(replace(EMPTY, name=messages.TABLE_NUMBER(number=len(self._tables) + 1)))

    def _remove(self) -> None:
        self._editor.edit(editing.without_source(self._editor.values, self._model.number), "")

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
        source = self._model.table
        if (file := self.file_of(source)) and len(file.sheets) > 1:
            sheets = menu.addMenu(_("Add another &sheet"))
            for sheet in file.sheets:
                sheets.addAction(literal(sheet), partial(self._add_sheet, source, sheet))
        menu.addAction(_("Add a table to &type in"), self._add_typed)
        menu.addAction(_("Re&load “{name}”").format(name=name), self._reload).setEnabled(bool(source.path))
        menu.addAction(_("&Replace “{name}”…").format(name=name), partial(self._open, "replace"))
        menu.addAction(_("Re&move “{name}”").format(name=name), self._remove).setEnabled(several)
