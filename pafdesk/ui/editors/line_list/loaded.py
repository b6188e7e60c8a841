"""A line list's rows, which stay in memory. The project gets only the tally."""

from dataclasses import replace

from pafdesk.base.errors import InputError, Progress
from pafdesk.model.modes.line_list import tallying
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.steps import joining
from pafdesk.model.steps.dataset import Dataset
from pafdesk.tables.table import Table
from pafdesk.ui.editors.file_editor import FileReading


class Loaded:
    """A table, with the way to read it again and the last preparation of it."""

    def __init__(self, table: Table, reading: FileReading) -> None:
        self.table = table
        self.reading = reading
        self._joined: dict[str, Table] = {}
        self._prepared: tuple[Recipe, Dataset] | None = None

    def is_source_of(self, tally: Tally) -> bool:
        """Whether the tally was counted from these rows, wherever their file then was."""
        table = self.table
        same_reading = replace(tally.how, sheet="") == replace(table.how, sheet="")
        return same_reading and (tally.sha256, tally.sheet) == (table.sha256, table.sheet)

    def table_to_join(self, name: str, progress: Progress) -> Table:
        if name not in self._joined:
            self._joined = {name: joining.second_table(self.table, name, progress)}
        return self._joined[name]

    def _run(self, recipe: Recipe, progress: Progress) -> tuple[Tally, Dataset]:
        try:
            second = self.table_to_join(recipe.join, progress) if recipe.join else None
        except InputError:
            second = None  # The tally meets the same fault, and keeps its message.
        return tallying.tally_or_question(self.table, recipe, second, progress)

    def tally(self, recipe: Recipe, progress: Progress) -> Tally:
        tally, data = self._run(recipe, progress)
        self._prepared = tally.recipe, data
        return tally

    def prepared(self, recipe: Recipe, progress: Progress) -> Dataset:
        """The columns as this recipe prepares them."""
        if self._prepared and self._prepared[0] == recipe:
            return self._prepared[1]
        return self._run(recipe, progress)[1]
