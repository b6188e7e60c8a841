"""A line list's rows, which stay in memory. The project gets only the tally."""

from dataclasses import replace

from pafdesk.base.errors import Progress
from pafdesk.model.modes.line_list import tallying
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.preparing import OtherTables
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.steps.dataset import Dataset
from pafdesk.tables.table import Table
from pafdesk.ui.editors.file_editor import FileReading


class Loaded:
    """A table, with the way to read it again and the last preparation of it."""

    def __init__(self, table: Table, reading: FileReading) -> None:
        self.table = table
        self.reading = reading
        self.others = OtherTables(table)
        self._prepared: tuple[Recipe, People] | None = None

    def is_source_of(self, tally: Tally) -> bool:
        """Whether the tally was counted from these rows, wherever their file then was."""
        table = self.table
        same_reading = replace(tally.how, sheet="") == replace(table.how, sheet="")
        return same_reading and (tally.sha256, tally.sheet) == (table.sha256, table.sheet)

    def tally(self, recipe: Recipe, progress: Progress) -> Tally:
        tally, people = tallying.tally_or_question(self.table, recipe, self.others, progress)
        self._prepared = tally.recipe, people
        return tally

    def people(self, recipe: Recipe, progress: Progress) -> People:
        """As this recipe prepares them."""
        if self._prepared and self._prepared[0] == recipe:
            return self._prepared[1]
        return tallying.tally_or_question(self.table, recipe, self.others, progress)[1]

    def prepared(self, recipe: Recipe, progress: Progress) -> Dataset:
        return self.people(recipe, progress).data
