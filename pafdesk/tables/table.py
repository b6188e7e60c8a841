"""A table held compactly: each column as its distinct texts and one small code a row."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, compress
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess
from pafdesk.base.messages import Wording
from pafdesk.base.text import _

MOST_BYTES = 512 * 2**20
MOST_ROWS = 5_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000
#: Formats other than text are read whole, so they get tighter limits.
MOST_UNPACKED_BYTES = 256 * 2**20
MOST_WHOLE_CELLS = 20_000_000

#: The text of a cell whose formula was never calculated.
UNCALCULATED = "#FORMULA"

_SEPARATOR = "\0"
#: If no more than this share of a packed column's rows is taken, the others are not unpacked.
_SMALL_SHARE = 0.25


def is_too_large(rows: int, columns: int, most_cells: int) -> bool:
    return rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > most_cells


def check_size(rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    if is_too_large(rows, columns, most_cells):
        message = _(
            "The table is too large: {rows:,} rows by {columns:,} columns. The limits for this format "
            "are {most_rows:,} "
            "rows, {most_columns:,} columns and {most_cells:,} cells."
        )
        raise InputError(
            message.format(
                rows=rows,
                columns=columns,
                most_rows=MOST_ROWS,
                most_columns=MOST_COLUMNS,
                most_cells=most_cells,
            ),
            "file",
        )


def _learn(numbering: dict[str, int], texts: Iterable[str]) -> None:
    for text in dict.fromkeys(texts):
        numbering.setdefault(text, len(numbering))


Factored = tuple[list[str], NDArray[Any]]


def _factored(texts: Sequence[str]) -> Factored:
    numbering: dict[str, int] = {}
    _learn(numbering, texts)
    codes = np.fromiter(map(numbering.__getitem__, texts), np.int32, len(texts))
    return [text.strip() for text in numbering], codes


def _whole_numbers(packed: str) -> NDArray[np.int64] | None:
    """The packed texts as numbers, if all are digits, as most IDs are. That is quicker than parting them."""
    data = packed.encode(errors="replace")
    mark = _SEPARATOR.encode()
    if not data.replace(mark, b"").isdigit() or mark * 2 in mark + data + mark:
        return None
    return np.fromstring(data.replace(mark, b" "), np.int64, sep=" ")


_NO_ROWS = np.zeros(0, np.int64)


class Column:
    """Grows by `extend`, or is `derived` from others.

    Past 256 distinct texts (an ID, say) it keeps them packed until they are asked for.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        #: Its name in words, where the file has one.
        self.label = ""
        #: For a column with value labels, the code behind each label.
        self.labelled: Mapping[str, str] = {}
        #: Its values from the lowest up, where the source states an order.
        self.order: Sequence[str] = ()
        self.varied = False
        self._numbering: dict[str, int] = {}
        self._codes = bytearray()
        self._packed: list[str] = []
        #: The number of rows in each packed piece.
        self._lengths: list[int] = []
        self._listed: list[str] | None = None
        self._compute: Callable[[], Factored] | None = None
        self._factored: Factored | None = None
        #: The column of which this one is some rows, and those rows.
        self._whole: Column | None = None
        self._rows: NDArray[Any] = _NO_ROWS

    @classmethod
    def derived(cls, name: str, compute: Callable[[], Factored], like: "Column | None" = None) -> "Column":
        """Computed when first read. Some of its texts may then be in no row."""
        column = cls(name)
        column._compute = compute
        if like:
            column.label = like.label
            column.labelled = like.labelled
            column.order = like.order
            column.varied = like.varied
        return column

    @classmethod
    def of(cls, name: str, texts: Sequence[str]) -> "Column":
        """A column of these cells, which `texts` gives back as they are."""
        listed = list(texts)
        column = cls.derived(name, lambda: _factored(listed))
        column._listed = listed
        return column

    def renamed(self, name: str) -> "Column":
        if name == self.name:
            return self
        column = copy.copy(self)
        column.name = name
        return column

    def extend(self, texts: Sequence[str]) -> None:
        if not self.varied:
            look_up = itemgetter(*texts)
            try:
                codes = look_up(self._numbering)
            except KeyError:
                _learn(self._numbering, texts)
                codes = look_up(self._numbering)
            if len(self._numbering) <= 256:
                self._codes += bytearray(codes if len(texts) > 1 else [codes])
                return
            self.varied = True
        self._packed.append(_SEPARATOR.join(texts))
        self._lengths.append(len(texts))

    def _unpacked(self) -> Factored:
        numbering = dict(self._numbering)
        parts = [np.frombuffer(self._codes, np.uint8)]
        for texts in (chunk.split(_SEPARATOR) for chunk in self._packed):
            _learn(numbering, texts)
            parts.append(np.fromiter(map(numbering.__getitem__, texts), np.int32, len(texts)))
        return [text.strip() for text in numbering], np.concatenate(parts)

    def factor(self) -> Factored:
        """The distinct texts without stray spaces, and for each row the index of its text."""
        if self._factored is None:
            self._factored = (self._compute or self._unpacked)()
        return self._factored

    @cached_property
    def all_different(self) -> bool:
        """True only if no two rows have the same text.

        Much quicker than `factor` for a long column of IDs.
        """
        if not self._packed:
            has_no_repeats = bool((np.diff(self._rows) > 0).all())
            return self._whole is not None and has_no_repeats and self._whole.all_different
        first = list(self._numbering)
        packed = [*(first[code] for code in self._codes), *self._packed]
        if (hashes := _whole_numbers(_SEPARATOR.join(packed))) is None:
            texts = chain.from_iterable(chunk.split(_SEPARATOR) for chunk in packed)
            hashes = np.fromiter(map(hash, texts), np.int64)
        if (hashes[1:] < hashes[:-1]).any():
            hashes.sort()
        return bool((hashes[1:] != hashes[:-1]).all())

    def _unpacked_rows(self, rows: NDArray[Any]) -> list[str]:
        """The texts of some rows, which are in order, without unpacking the other pieces."""
        first = list(self._numbering)
        starts = np.cumsum([len(self._codes), *self._lengths])
        before, *in_pieces, _after = np.split(rows, np.searchsorted(rows, starts))
        found = [first[self._codes[row]] for row in before.tolist()]
        for piece, start, own in zip(self._packed, starts.tolist(), in_pieces, strict=False):
            if len(own):
                found += map(piece.split(_SEPARATOR).__getitem__, (own - start).tolist())
        return found

    def _taken(self, rows: NDArray[Any]) -> Factored:
        if self._factored is None and (np.diff(rows) > 0).all():
            if self._listed is not None and len(rows) <= _SMALL_SHARE * len(self._listed):
                return _factored(list(map(self._listed.__getitem__, rows.tolist())))
            if self._packed and len(rows) <= _SMALL_SHARE * sum(self._lengths):
                return _factored(self._unpacked_rows(rows))
        texts, codes = self.factor()
        return texts, codes[rows]

    def take(self, rows: NDArray[Any]) -> "Column":
        """The rows at these positions."""
        if self._whole and self._factored is None:
            return self._whole.renamed(self.name).take(self._rows[rows])
        part = Column.derived(self.name, lambda: self._taken(rows), self)
        part._whole = self
        part._rows = rows
        return part

    def texts(self) -> list[str]:
        if self._listed is not None:
            return self._listed
        if self._packed and self._factored is None:  # Numbering so many different texts would be time lost.
            first = list(self._numbering)
            later = chain.from_iterable(chunk.split(_SEPARATOR) for chunk in self._packed)
            return list(map(str.strip, chain(map(first.__getitem__, self._codes), later)))
        texts, codes = self.factor()
        return list(map(texts.__getitem__, codes.tolist()))


@dataclass(frozen=True)
class HowToRead:
    """What the user has said about a file. Anything blank is guessed."""

    sheet: str = ""
    encoding: str = ""
    header_row: int = 0
    #: "yes" if each row starts with a name that has no heading, as R writes them; or "no".
    row_names: str = ""
    #: "count" or "skip", for the rows that a sheet hides or filters.
    hidden_rows: str = ""
    #: False if every row is to be read as data, because a step will say what the headings are.
    has_headings: bool = True


@dataclass(frozen=True)
class Top:
    """The start of a file as it stood, so that a step can choose other rows as the headings."""

    #: Those before the data, blank ones too.
    rows: tuple[tuple[str, ...], ...] = ()
    #: The number in the file, from 1, of each of the first rows of data.
    numbers: tuple[int, ...] = ()


@dataclass
class Table:
    columns: list[Column]
    length: int
    guesses: list[Guess] = field(default_factory=list)
    #: The rows with any text that came before the data: titles, the header and units.
    rows_above: int = 0
    top: Top = Top()
    name: Wording = ""
    #: Where its file is; empty if there is none.
    path: str = ""
    sha256: str = ""
    sheet: str = ""
    sheets: Sequence[str] = ()
    #: Those that are visible and hold a table, unless one was named.
    filled_sheets: Sequence[str] = ()
    how: HowToRead = field(default_factory=HowToRead)
    #: Whether cells that are shown as percentages were seen to be, and carry their sign.
    percents_seen: bool = False
    #: Whatever its reader keeps for as long as the table lives, so that another sheet is quick to read.
    unpacked: object = field(default=None, compare=False, repr=False)

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def rows(self) -> list[list[str]]:
        return list(map(list, zip(*(column.texts() for column in self.columns), strict=True)))

    def keeping(self, rows: NDArray[np.bool_]) -> "Table":
        positions = np.flatnonzero(rows)
        top = replace(self.top, numbers=tuple(compress(self.top.numbers, rows)))
        columns = [column.take(positions) for column in self.columns]
        return replace(self, columns=columns, length=len(positions), top=top)
