"""The way back from a cell of a changed table to the cells that it came from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pafdesk.stats import Array


class Address(NamedTuple):
    """A cell of a source as it was read. The row −1 is that of the headings."""

    source: str
    row: int
    column: int


@dataclass(frozen=True)
class Origin:
    """Where one column came from. Nothing is worked out until a cell is asked for."""

    cells: Callable[[int], Iterable[Address]] = lambda row: ()
    #: All the columns behind it, each as its source and its position there.
    columns: frozenset[tuple[str, int]] = frozenset()

    @classmethod
    def as_read(cls, source: str, position: int) -> "Origin":
        return cls(lambda row: [Address(source, row, position)], frozenset({(source, position)}))

    def taken(self, rows: Array) -> "Origin":
        """That of a column whose rows are these of the present one. −1 stands for none."""
        return Origin(lambda row: self.cells(int(rows[row])) if rows[row] >= 0 else (), self.columns)

    def gathered(self, groups: Array) -> "Origin":
        """That of a column with a row for each group, where `groups` has the group of each present row."""

        def cells(group: int) -> Iterator[Address]:
            for row in (groups == group).nonzero()[0]:
                yield from self.cells(int(row))

        return Origin(cells, self.columns)

    def headings(self) -> "Origin":
        """That of a column which holds the present one's heading."""
        return Origin(lambda row: [cell._replace(row=-1) for cell in self.cells(row)])


def _columns(origins: Iterable[Origin]) -> frozenset[tuple[str, int]]:
    return frozenset().union(*(origin.columns for origin in origins))


def together(origins: Iterable[Origin]) -> Origin:
    """That of a column which is made from several others, row by row."""
    parts = list(origins)
    return Origin(lambda row: (cell for part in parts for cell in part.cells(row)), _columns(parts))


def stacked(origins: Sequence[Origin], lengths: Sequence[int]) -> Origin:
    """That of several columns, one under another."""

    def cells(row: int) -> Iterable[Address]:
        for origin, length in zip(origins, lengths, strict=True):
            if row < length:
                return origin.cells(row)
            row -= length
        return ()

    return Origin(cells, _columns(origins))
