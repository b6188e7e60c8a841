"""What a sheet shows beyond its values: errors, formulas, percentages, merged cells and hidden rows."""

import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from pafdesk.base.text import number_text

#: A row and a column, from 0.
Position = tuple[int, int]
#: The first and the last cell of a merged block.
Block = tuple[Position, Position]

#: The parts of a number format that are only printed: quoted text, a character after \, _ or *, and [a
#: locale].
_PRINTED = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


@dataclass
class SheetDetails:
    #: The cells that have no value, with the text that stands for them, such as #DIV/0!.
    errors: dict[Position, str] = field(default_factory=dict)
    percents: list[Position] = field(default_factory=list)
    merged: list[Block] = field(default_factory=list)
    #: The runs of rows that are hidden, by hand or by a filter.
    hidden_rows: list[range] = field(default_factory=list)

    def mark_errors(self, rows: list[list[Any]]) -> None:
        for (row, column), text in self.errors.items():
            rows += [[] for _missing in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text

    def mark_percents(self, rows: list[list[Any]]) -> None:
        """Writes a cell that is shown as 25% as that text."""
        for row, column in self.percents:
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float):
                rows[row][column] = number_text(float(f"{rows[row][column] * 100:.15g}")) + "%"


def fill_merged(rows: list[list[Any]], blocks: Iterable[Block]) -> None:
    """A merged cell holds for all its rows, but only for its first column: a title is no heading."""
    for (top, column), (bottom, _right) in blocks:
        for row in rows[top + 1 : bottom + 1]:
            if column < min(len(row), len(rows[top])):
                row[column] = rows[top][column]


def is_percent(number_format: str) -> bool:
    """Whether an Excel format multiplies its number by 100.

    >>> is_percent("0.0%"), is_percent("0.0_%"), is_percent('0"%"')
    (True, False, False)
    """
    return "%" in _PRINTED.sub("", number_format)


def mentions(archive: zipfile.ZipFile, part: str, pattern: bytes) -> bool:
    """Whether a part of the archive has the pattern. Searching is much quicker than parsing the part."""
    if part not in archive.namelist():
        return False
    with archive.open(part) as file:
        carried = b""
        while block := file.read(2**22):
            if re.search(pattern, carried + block):
                return True
            carried = block[-200:]
    return False


def local_name(name: str) -> str:
    """An XML tag or attribute without its namespace."""
    return name.rpartition("}")[2]
