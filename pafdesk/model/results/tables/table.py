"""A table of results as plain data: its headings and cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pafdesk.base.text import printable
from pafdesk.model.numbers.formatting import Unit


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    #: The number behind the text, for sorting and for spreadsheets. A percentage is a fraction.
    value: float | None = None
    #: From −1 (orange) through 0 (none) to 1 (blue).
    shade: float = 0.0
    strong: bool = False
    tip: str = ""
    #: With these, its table writes the text anew, at the one precision of its column.
    unit: Unit | None = None
    limits: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if type(self.text) is not str or not self.text.isprintable():
            object.__setattr__(self, "text", printable(self.text))

    @property
    def stacked(self) -> str:
        return self.text if self.value is None else self.text.replace(" (", "\n(", 1)


def _at_one_precision(column: Sequence[Cell]) -> list[Cell]:
    units = {
        unit: unit.suiting(cell.value or 0 for cell in column if cell.unit == unit)
        for unit in {cell.unit for cell in column if cell.unit}
    }
    found = list(column)
    for position, cell in enumerate(column):
        if cell.unit and cell.value is not None:
            unit = units[cell.unit]
            text = unit.show(cell.value) + (f" ({unit.span(*cell.limits)})" if cell.limits else "")
            found[position] = Cell(text, cell.value, cell.shade, cell.strong, cell.tip)
    return found


@dataclass(frozen=True)
class ResultTable:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    sortable: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "title", str(self.title))
        object.__setattr__(self, "caption", str(self.caption))
        object.__setattr__(self, "header", [printable(text) for text in self.header])
        if any(cell.unit for row in self.rows for cell in row):
            object.__setattr__(
                self, "rows", list(zip(*map(_at_one_precision, zip(*self.rows, strict=True)), strict=True))
            )

    @property
    def heading_cells(self) -> list[Cell]:
        return [Cell(text, strong=True) for text in self.header]

    def stacked(self) -> "ResultTable":
        """For where room is short: with each interval on a line under its value."""
        return replace(self, rows=[[replace(cell, text=cell.stacked) for cell in row] for row in self.rows])

    def numeric(self, column: int) -> bool:
        return any(row[column].value is not None for row in self.rows[:50])


def notice(title: str, text: str) -> ResultTable:
    """Stands in for a chart or table that these inputs cannot give."""
    return ResultTable(title, (), (), text)
