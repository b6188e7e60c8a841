"""A source after all its steps, with the way back to each cell as it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from pafdesk.base.guesses import Guess
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.origins import Address, Origin
from pafdesk.model.steps.running import Ran
from pafdesk.model.steps.summarise import Summarise


@dataclass(frozen=True)
class Shaped:
    data: Dataset
    company: Company
    #: All the study's sources as they were read, by their keys.
    tables: Mapping[str, BurdenTable]
    #: Its own steps, and those of the sources that it used up.
    history: Sequence[Ran]
    guesses: Sequence[Guess]
    #: Whether it is a download in a known layout, which often holds more places and years than are wanted.
    is_download: bool

    @property
    def typed(self) -> BurdenTable:
        return self.tables[self.data.source]

    def number_of(self, key: str) -> int:
        """That of a source among the study's."""
        return list(self.tables).index(key)

    @cached_property
    def summaries(self) -> list[Summarise]:
        return [ran.step for ran in self.history if isinstance(ran.step, Summarise) and not ran.step.is_off]

    @property
    def filters(self) -> list[Filter]:
        """The user's own that left out any rows."""
        effective = (
            ran.step for ran in self.history if ran.after.length < ran.before.length or ran.step.is_done
        )
        return [
            step for step in effective if isinstance(step, Filter) and not (step.is_proposed or step.is_off)
        ]

    def _first_cell(self, origin: Origin, row: int) -> Address | None:
        if self.summaries and not self.typed.is_summary:
            return None
        return next((cell for cell in islice(origin.cells(row), 1) if cell.row >= 0), None)

    def line(self, row: int) -> tuple[BurdenTable, int]:
        """The source of a row, and its number there from 1. A summary's rows have numbers of their own."""
        cell = self._first_cell(self.data.row_origin, row)
        return (self.tables[cell.source], cell.row + 1) if cell else (self.typed, row + 1)

    def typed_cell(self, row: int, name: str, text: str) -> Address | None:
        """The cell in which a text stands as it was read, unless a step made that text."""
        cell = self._first_cell(self.data.origins[name], row)
        return (
            cell
            if cell and self.tables[cell.source].cell(cell.row, cell.column).strip() == text.strip()
            else None
        )
