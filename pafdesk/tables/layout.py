"""Finds the table in rows of text: its header, and not the titles, empty rows and footnotes around it."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Guess, answer, certain, likely
from pafdesk.base.text import _, number_text, printable
from pafdesk.tables import messages
from pafdesk.tables.table import Column, HowToRead, Table, Top, check_size

Rows = list[list[str]]


class Run(NamedTuple):
    """Rows of one width, their cells end to end."""

    cells: list[str]
    width: int


#: Rows are handled in batches of this many, which stay in the processor's cache.
BATCH = 512
#: A column with no heading is called this, and its number. A name that is saved is the same in every
#: language.
UNNAMED = "Column"
#: This many of the first rows of data keep their numbers in the file.
_ROWS_NUMBERED = 60

_NUMERIC = re.compile(r"[-+]?[\d.,]+ ?%?")
_FOOTNOTE = re.compile(r"[#*©]|\(?\d+ (rows|records)")


def _filled(row: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def _header_index(rows: Rows) -> int:
    """The first row that is about as full as the data, unless a fuller row of fresh names follows it."""
    filled = [_filled(row) for row in rows[:60]]
    typical = Counter(len(cells) for cells in filled[len(filled) // 2 :]).most_common(1)[0][0]
    widest = max(map(len, filled))
    index = next(i for i, cells in enumerate(filled) if len(cells) >= min(widest, max(2, 0.6 * typical)))
    while index + 2 < len(filled) and len(names := filled[index + 1]) > len(filled[index]):
        below = {cell for cells in filled[index + 2 :] for cell in cells}
        if len(set(names)) < len(names) or any(name in below or _NUMERIC.fullmatch(name) for name in names):
            break
        index += 1
    return index


def distinct_names(header: Sequence[str]) -> list[str]:
    """Distinct names: a blank one is its position, and a repeat is numbered."""
    names: dict[str, str] = {}
    for position, cell in enumerate(header, 1):
        name = base = " ".join(printable(cell).split()) or f"{UNNAMED} {position}"
        copy = 1
        while name.casefold() in names:
            copy += 1
            name = f"{base} ({copy})"
        names[name.casefold()] = name
    return list(names.values())


def _is_footer(row: Sequence[str]) -> bool:
    cells = _filled(row)
    first = words.folded(cells[0])
    if first.removesuffix(":") in words.known("foot_total"):
        return True
    starts = (re.match(rf"{word}\b", first) for word in words.known("footnote"))
    return len(cells) == 1 and bool(_FOOTNOTE.match(first) or any(starts))


def _describes_columns(row: Sequence[str], below: Rows) -> bool:
    """Whether it is a row of tags, units or questions: unlike the rows below wherever those are regular."""
    if len(_filled(row)) > 1 and all(cell.startswith("#") and "!" not in cell for cell in _filled(row)):
        return not any(words.is_a("missing", cell) for cell in _filled(row))
    unlike = []
    for position, cell in enumerate(row) if len(below) >= 12 else ():
        seen = {other[position].strip() for other in below if position < len(other)} - {""}
        if cell.strip() and seen and (len(seen) <= 4 or all(map(_NUMERIC.fullmatch, seen))):
            value = _NUMERIC.fullmatch(cell.strip()) or any(
                words.is_a(kind, cell) for kind in ("yes", "no", "missing")
            )
            unlike.append(not value and cell.strip() not in seen)
    return len(unlike) > 1 and all(unlike)


def _has_row_names(header: Sequence[str], rows: Rows, quoted: bool, guesses: list[Guess]) -> bool:
    """Whether the header is one cell short because, as in R, the rows' own names have no heading."""
    if (
        not rows
        or any(len(row) != len(header) + 1 for row in rows)
        or len({row[0] for row in rows}) < len(rows)
    ):
        return False
    text = messages.ROW_NAMES_TAKEN()
    other = answer(messages.IT_IS_THE_FIRST_COLUMN(), row_names="no")
    if quoted or all(row[-1].strip() for row in rows[:3]):
        guesses.append(certain(text, other))
        return True
    # The spare cell may be no more than a separator at the end of each line.
    first = header[0].strip()
    if not first or words.is_a("id_column", first) or not all(row[0].strip().isdigit() for row in rows):
        return any(row[-1].strip() for row in rows)
    if (
        any(row[-1].strip() for row in rows)
        or words.is_a("outcome_column", first)
        or (words.is_a("measured_column", first) and [row[0].strip() for row in rows[:3]] == ["1", "2", "3"])
    ):
        guesses.append(likely(text, other))
        return True
    text = messages.SPARE_SEPARATOR(name=first)
    guesses.append(likely(text, answer(messages.ROWS_HAVE_NAMES(), row_names="yes")))
    return False


def as_rows(batch: Rows | Run) -> Rows:
    if isinstance(batch, Run):
        return [batch.cells[start : start + batch.width] for start in range(0, len(batch.cells), batch.width)]
    return batch


def _rows(batch: Rows | Run) -> Rows:
    """Without the empty ones."""
    return [row for row in as_rows(batch) if row and (row[0].strip() or "".join(row).strip())]


def _cells(batches: Iterable[Rows | Run], width: int) -> Iterator[list[str]]:
    """The cells of each batch end to end, with short rows filled out."""
    done = 0
    for batch in batches:
        if isinstance(batch, Run) and batch.width == width and all(map(str.strip, batch.cells[::width])):
            cells = batch.cells
        else:
            cells = []
            for row in _rows(batch):
                if len(row) > width and _filled(row[width:]):
                    message = _(
                        "Data row {number:,} has {cells} cells, but the header has {width}. A "
                        "separator inside a "
                        "value needs quotes around that value."
                    )
                    raise InputError(
                        message.format(number=done + len(cells) // width + 1, cells=len(row), width=width),
                        "file",
                    )
                cells += row if len(row) == width else row[:width] + [""] * (width - len(row))
        done += len(cells) // width
        check_size(done, width)
        yield cells


def _without_footer(batches: Iterable[list[str]], width: int, guesses: list[Guess]) -> Iterator[list[str]]:
    held: list[str] = []
    for cells in batches:
        if len(cells) > 10 * width:
            yield held
            held = cells
        else:
            held += cells
    count = 0
    while held and _is_footer(held[-width:]):
        del held[-width:]
        count += 1
    if count:
        guesses.append(certain(messages.FOOTER_ROWS(count=count)))
    yield held


def _headings(
    rows: Rows, how: HowToRead, quoted_first: bool, plain: bool, guesses: list[Guess]
) -> tuple[list[str], int]:
    """The header among the first rows that are not empty, and how many of them come before the data."""
    start = 0 if plain or how.header_row else _header_index(rows)
    header = rows[start]
    below = rows[start + 1 :]
    if start:
        guesses.append(certain(messages.TITLE_ROWS(count=start)))
    if how.row_names == "yes" or (
        not how.row_names and _has_row_names(header, below[:60], quoted_first, guesses)
    ):
        header = ["", *header]
    described = 0
    while (
        not plain and described < min(3, len(below) - 1) and _describes_columns(below[described], below[3:60])
    ):
        described += 1
    if described:
        guesses.append(certain(messages.DESCRIBING_ROWS(count=described)))
    return header, start + 1 + described


def build(
    source: Iterable[Rows | Run], how: HowToRead, quoted_first: bool = False, plain: bool = False
) -> Table:
    """The table in batches of rows.

    `quoted_first` says that rows start with a quoted number, as R's do. `plain` data has a header and rows,
    and nothing around them.
    """
    batches = iter(source)
    header_row = 1 if plain else how.header_row
    opening = next((rows for rows in map(as_rows, batches) if header_row or _rows(rows)), [])
    numbers = [number for number, row in enumerate(opening, 1) if number >= header_row and _rows([row])]
    if not numbers:
        raise InputError(_("There is no table here: it is empty."), "file")
    first = [opening[number - 1] for number in numbers]
    guesses: list[Guess] = []
    if how.has_headings or header_row:
        header, above = _headings(first, how, quoted_first, plain, guesses)
    else:
        header = [""] * max(
            position + 1 for row in first for position, cell in enumerate(row) if cell.strip()
        )
        above = 0
    width = len(header)
    check_size(0, width)
    columns = [Column(name) for name in distinct_names(header)]
    cell_batches = _cells(chain([first[above:]], batches), width)
    length = 0
    for cells in filter(None, cell_batches if plain else _without_footer(cell_batches, width, guesses)):
        length += len(cells) // width
        for position, column in enumerate(columns):
            column.extend(cells[position::width])
    if not length:
        raise InputError(_("The table has a header but no rows of data."), "file")
    kept = [
        position
        for position, column in enumerate(columns)
        if header[position].strip() or not above or column.varied or any(column.factor()[0])
    ]
    top_rows = [
        [""] * (len(header) - len(row)) + row if row is first[0] and header[1:] == row else row
        for row in (opening[: numbers[above - 1]] if above else [])
    ]
    top = Top(
        tuple(tuple((row + [""] * width)[position].strip() for position in kept) for row in top_rows),
        tuple(numbers[above : above + _ROWS_NUMBERED]),
    )
    return Table([columns[position] for position in kept], length, guesses, rows_above=above, top=top)


def cell_text(value: Any) -> str:
    """A cell of any type as text, with a number free of the noise of binary storage."""
    if isinstance(value, str):
        return value.replace("\0", " ")
    if isinstance(value, float):
        return "" if math.isnan(value) else number_text(float(f"{value:.15g}"))
    return "" if value is None else str(value)


def single_precision(value: float) -> float:
    """A number that was stored in single precision, as it was typed: 37.8, not 37.79999924."""
    return float(str(np.float32(value)))


def in_batches(rows: Sequence[Sequence[Any]], progress: Progress) -> Iterator[Rows]:
    for start in range(0, len(rows), BATCH):
        progress(start / len(rows))
        yield [list(map(cell_text, row)) for row in rows[start : start + BATCH]]


def from_columns(data: Mapping[str, Sequence[Any]], progress: Progress) -> Table:
    """A table whose columns are known, as in a database."""
    return build(
        in_batches([tuple(data), *zip(*data.values(), strict=True)], progress), HowToRead(), plain=True
    )
