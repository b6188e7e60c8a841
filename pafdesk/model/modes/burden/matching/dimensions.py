"""A dimension is one way in which rows differ, such as age. Its values may cover each other."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from pafdesk.model.columns import ranges
from pafdesk.model.columns.ranges import Span
from pafdesk.model.columns.row_names import EVERYONE
from pafdesk.stats import Array

#: The code of a row that says nothing of a dimension, and so is for all its values.
UNSAID = -1
ALL_AGES: Span = (0, math.inf)


@dataclass(frozen=True)
class Value:
    name: str
    spelling: str
    #: Its ages or its ICD-10 codes.
    spans: tuple[Span, ...] = ()
    #: The spellings of the values that it is a part of, the nearest first.
    parents: tuple[str, ...] = ()
    #: Whether it is only a code, so that a risk's name for it is better.
    is_code: bool = False
    #: Whether it is what is left of a cause without those of its parts that are listed.
    is_rest: bool = False

    @property
    def width(self) -> tuple[float, float]:
        """For putting ranges in order, the narrowest first. Of two open bands, the later is narrower."""
        return sum(end - start for start, end in self.spans), -min(
            (start for start, _end in self.spans), default=0
        )

    def earlier(self, years: float) -> "Value":
        """This age band or year, so many years before."""
        if self.spans:
            spans = tuple((start - years, end - years) for start, end in self.spans)
            return replace(
                self, spelling=self.spelling if self.spelling == EVERYONE else repr(spans[0]), spans=spans
            )
        return (
            replace(self, spelling=f"{int(self.spelling) - years:.0f}") if self.spelling.isdigit() else self
        )


@dataclass
class Dimension:
    key: str
    heading: str
    values: list[Value]
    #: For each row of all the sources, the number of its value; or UNSAID.
    codes: Array

    def name(self, code: int) -> str:
        return self.values[code].name if code >= 0 else ""

    def value(self, code: int) -> Value:
        if code >= 0:
            return self.values[code]
        return Value("", EVERYONE, (ALL_AGES,) if self.key == "age" else ())

    def present(self, rows: Array) -> list[int]:
        """The codes of the values that some rows have."""
        return [code for code in np.unique(self.codes[rows]).tolist() if code >= 0]

    def spelled(self, codes: Array) -> Array:
        """Numbers that are the same for values that are spelled alike."""
        numbers = {value.spelling: number for number, value in enumerate(self.values)}
        return np.array([*(numbers[value.spelling] for value in self.values), UNSAID])[codes]

    def merge(self, old: str, new: str) -> None:
        """Makes the values of one spelling match those of another."""
        self.values = [
            replace(value, spelling=new) if value.spelling == old else value for value in self.values
        ]


class Offer:
    """The values that some rows have in one dimension."""

    def __init__(self, dimension: Dimension, codes: Iterable[int]) -> None:
        self._values = dimension.values
        self._by_spelling: dict[str, list[int]] = {}
        for code in codes:
            self._by_spelling.setdefault(dimension.value(code).spelling, []).append(code)
        ranged = (
            code
            for own in self._by_spelling.values()
            for code in own
            if code >= 0 and self._values[code].spans
        )
        self._ranged = sorted(ranged, key=lambda code: self._values[code].width)

    @cached_property
    def _ends(self) -> Array:
        spans = (self._values[code].spans for code in self._ranged)
        return np.array([(own[0][0], own[-1][1]) for own in spans]).reshape(-1, 2).T

    def _touching(self, value: Value) -> list[int]:
        if not (value.spans and self._ranged):
            return []
        starts, ends = self._ends
        return [
            self._ranged[index]
            for index in np.flatnonzero((starts < value.spans[-1][1]) & (ends > value.spans[0][0]))
        ]

    def covering(self, value: Value) -> list[int]:
        """The codes of the values that are this one or hold it, the narrowest first."""
        holding = [
            code for code in self._touching(value) if ranges.contains(self._values[code].spans, value.spans)
        ]
        alike = sorted(
            self._by_spelling.get(value.spelling, ()), key=lambda code: (code not in holding, code < 0)
        )
        wider = (
            code
            for name in (*value.parents, EVERYONE)
            for code in sorted(self._by_spelling.get(name, ()), reverse=True)
        )
        return list(dict.fromkeys([*alike, *holding, *wider]))

    def crossing(self, value: Value) -> list[int]:
        """The codes of the ranges that hold only a part of this one."""
        covering = self.covering(value)
        touching = (code for code in self._touching(value) if code not in covering)
        return [code for code in touching if ranges.overlap(self._values[code].spans, value.spans)]


class Lookup:
    """Finds which of some rows cover a row. `codes` has theirs, as (dimensions, rows)."""

    def __init__(self, dimensions: Sequence[Dimension], codes: Array) -> None:
        #: The numbers of the dimensions of which these rows say anything.
        self.said = [number for number in range(len(dimensions)) if (codes[number] >= 0).any()]
        self._dimensions = [dimensions[number] for number in self.said]
        self._offers = [Offer(dimensions[number], np.unique(codes[number]).tolist()) for number in self.said]
        self._rows: dict[tuple[int, ...], list[int]] = {}
        for row, key in enumerate(map(tuple, codes[self.said].T.tolist())):
            self._rows.setdefault(key, []).append(row)
        self._known: dict[tuple[int, int, float, bool], list[int]] = {}

    def _candidates(self, index: int, code: int, lag: float, crossing: bool) -> list[int]:
        if (key := (index, code, lag, crossing)) not in self._known:
            dimension = self._dimensions[index]
            value = dimension.value(code)
            value = value.earlier(lag) if lag and dimension.key in ("age", "year") else value
            self._known[key] = (self._offers[index].crossing if crossing else self._offers[index].covering)(
                value
            )
        return self._known[key]

    def hits(self, codes: Sequence[int], lag: float = 0, crossing: str = "") -> Iterator[list[int]]:
        """The rows that cover one with these codes, in sets with the same names, the narrowest first.

        In the dimension called `crossing`, they instead hold only a part of it.
        """
        candidates = (
            self._candidates(index, codes[number], lag, dimension.key == crossing)
            for index, (number, dimension) in enumerate(zip(self.said, self._dimensions, strict=True))
        )
        return (rows for key in product(*candidates) if (rows := self._rows.get(key)))
