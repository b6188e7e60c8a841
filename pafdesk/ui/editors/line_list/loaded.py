"""A line list's rows, which stay in memory. The project gets only the tally."""

from dataclasses import dataclass, field

from pafdesk.base.errors import InputError, Progress
from pafdesk.model.modes.line_list import running, tally
from pafdesk.model.modes.line_list.preparing import joining
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table
from pafdesk.ui.editors.file_editor import Source


@dataclass
class Loaded:
    table: Table
    source: Source
    _joined: dict[str, Table] = field(default_factory=dict)
    _people: People | None = None

    def gave(self, counted: Tally) -> bool:
        how, table = tally.how_read(counted), self.table
        return (table.sha256, table.sheet, table.how.encoding, table.how.header_row, table.how.row_names) == (
            counted["sha256"],
            counted["sheet"],
            how.encoding,
            how.header_row,
            how.row_names,
        )

    def second(self, name: str, progress: Progress) -> Table:
        if name not in self._joined:
            self._joined = {name: joining.second_table(self.table, name, progress)}
        return self._joined[name]

    def _run(self, recipe: Recipe, progress: Progress) -> tuple[Tally, People]:
        try:
            second = self.second(recipe["join"], progress) if recipe["join"] else None
        except InputError:
            second = None  # Counting meets the same fault, and keeps its message.
        return running.count_or_ask(self.table, recipe, second, progress)

    def count(self, recipe: Recipe, progress: Progress) -> Tally:
        counted, self._people = self._run(recipe, progress)
        return counted

    def people(self, recipe: Recipe, progress: Progress) -> People:
        """The columns as this recipe prepares them."""
        return (
            self._people if self._people and self._people.recipe == recipe else self._run(recipe, progress)[1]
        )
