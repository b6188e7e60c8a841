"""A source as it is read: perhaps filtered or rearranged, with the way back to each cell as it was typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pafdesk.base.guesses import Guess
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.stats import Array


@dataclass(frozen=True)
class Company:
    """What the rest of a study says about one of its sources."""

    is_alone: bool = True
    #: Whether an RR was given for the whole file, or is in another source; and whether a step was given.
    has_ratios: bool = False
    has_step: bool = False
    #: The spellings of the names in the other sources, by their role's key.
    names: Mapping[str, frozenset[str]] = field(default_factory=dict)


ALONE = Company()


@dataclass(frozen=True)
class View:
    table: BurdenTable
    #: Which of the study's sources it is a view of.
    number: int
    typed: BurdenTable
    #: For each row, its row as typed; and which set of columns it came from, if the table was wide.
    lines: Array
    blocks: Array
    #: For each column, the typed column of each block. One that was made from headings has none.
    positions: Sequence[tuple[int, ...]]
    #: Whether it is a download in a known layout, whose rows are sound even where they lack a figure.
    is_export: bool = False
    #: What a condition left out, by the key of each total.
    filtered_out: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, table: BurdenTable, number: int = 0) -> "View":
        rows = np.arange(len(table.rows))
        return cls(
            table, number, table, rows, rows * 0, [(position,) for position in range(len(table.header))]
        )

    def take(self, rows: Array) -> "View":
        """The rows at these places."""
        if len(rows) == len(self.lines):
            return self
        table = replace(self.table, rows=list(map(self.table.rows.__getitem__, rows.tolist())))
        return replace(self, table=table, lines=self.lines[rows], blocks=self.blocks[rows])

    def saying(self, *guesses: Guess) -> "View":
        return replace(self, table=replace(self.table, guesses=(*self.table.guesses, *guesses)))

    def with_constant(self, heading: str, role: str, text: str) -> "View":
        """With a new column that has one text in every row."""
        table = self.table
        rows = [[*row, text] for row in table.rows]
        table = replace(table, header=[*table.header, heading], roles=[*table.roles, role], rows=rows)
        return replace(self, table=table, positions=[*self.positions, ()])

    def origin(self, row: int, position: int) -> tuple[int, int]:
        """The row and the column of a cell, as it was typed."""
        positions = self.positions[position] or (0,)
        return int(self.lines[row]), positions[self.blocks[row] % len(positions)]
