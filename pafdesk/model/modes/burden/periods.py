"""The years that a study's totals cover. Rates are over person-years, and yearly figures over years."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base import words
from pafdesk.model.columns.row_names import dimension_called
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.stats import Array

_YEAR = r"(?:19|20)\d\d"
_PERIOD = re.compile(rf"(?<!\d)({_YEAR})(?:/\d\d)?[ _]?(-|–|—|/|_|to|a|à)[ _]?({_YEAR}|\d\d)(?:/\d\d)?(?!\d)")


def years_in(text: str) -> int:
    """The length of the period that a text names, or 1. A text such as 2019/20 is one financial year.

    >>> [years_in(text) for text in ("2019-2023", "Deaths, 2018–22", "2019/20", "2017/18 to 2019/20", "2021")]
    [5, 5, 1, 3, 1]
    """
    # Of a period from one financial year to another, the first years count.
    text = re.sub(rf"({_YEAR})[-–/]\d\d( to {_YEAR})[-–/]\d\d(?!\d)", r"\1\2", text)
    if not (found := _PERIOD.search(text)):
        return 1
    gap = (int(found[3]) - int(found[1])) % 100
    is_financial = gap == 1 and (found[2] == "/" or len(found[3]) == 2)
    is_month = len(found[3]) == 2 and gap > 30
    return 1 if is_financial or is_month else gap + 1


def put_years_in_periods(stack: Stack) -> None:
    """Makes each single year a part of any period that holds it."""
    if not (year := stack.dimension("year")):
        return
    periods = {
        value.spelling: range(int(found[1]), int(found[1]) + years_in(value.name))
        for value in year.values
        if (found := _PERIOD.search(value.name)) and years_in(value.name) > 1
    }
    for code, value in enumerate(year.values):
        if value.spelling.isdecimal():
            holding = (spelling for spelling, years in periods.items() if int(value.spelling) in years)
            year.values[code] = replace(value, parents=tuple(holding))


def _headings(stack: Stack, *wanted: Role) -> list[str]:
    return [source.cells.heading(*wanted) for source in stack.sources if source.cells.has(*wanted)]


def period_in_column(assignment: Assignment, position: int) -> str:
    """The period of several years that a column gives for every row, or ""."""
    if dimension_called(assignment.header[position]) != "year":
        return ""
    values = set(assignment.column(position)) - {""}
    return values.pop() if len(values) == 1 and years_in(min(values)) > 1 else ""


def _said_of_all_totals(stack: Stack) -> Iterator[str]:
    """The headings of the totals, and any period in a column that does not divide them."""
    yield from _headings(stack, *roles.TOTALS)
    for assignment in (source.assignment for source in stack.sources if source.cells.has(*roles.TOTALS)):
        yield from (
            period_in_column(assignment, position) for position in assignment.positions(roles.IGNORED)
        )


@dataclass(frozen=True)
class Periods:
    """`setting` is the user's choice of what the figures of a period are."""

    stack: Stack
    setting: str

    def _says(self, kind: str, *wanted: Role) -> bool:
        return self.setting == "auto" and any(
            words.in_name(kind, name) for name in _headings(self.stack, *wanted)
        )

    @property
    def _position(self) -> int | None:
        """That of the dimension of years, or else of any other whose names are all periods."""
        for position, dimension in enumerate(self.stack.dimensions):
            is_timed = dimension.key != "age" and all(years_in(value.name) > 1 for value in dimension.values)
            if dimension.key == "year" or (is_timed and dimension.values and "birth" not in dimension.key):
                return position
        return None

    def numbers(self, codes: Array) -> Array:
        """For rows with these codes, a number that is the same for those of one year or period."""
        if (position := self._position) is None:
            return np.zeros(codes.shape[1], int)
        return numbered(self.stack.dimensions[position].spelled(codes[position]))[1]

    def lengths(self, codes: Array) -> Array:
        """For rows with these codes, the number of years that their totals are for."""
        if self.setting == "yearly" or self._says("yearly", *roles.TOTALS):
            return np.ones(codes.shape[1])
        headed = max(map(years_in, _said_of_all_totals(self.stack)), default=1)
        if (position := self._position) is None:
            return np.full(codes.shape[1], float(headed))
        lengths = [years_in(value.name) for value in self.stack.dimensions[position].values]
        return np.asarray(np.array([*lengths, headed], float)[codes[position]])

    @property
    def has_person_years(self) -> bool:
        """Whether the population of a period is already the sum of its years'."""
        return self.setting == "person-years" or self._says("person_years", roles.POPULATION)

    @property
    def is_population_guessed(self) -> bool:
        """Whether nothing says if a period's population is that of one year."""
        year = self.stack.dimension("year")
        is_by_year = bool(year and any(value.parents for value in year.values))
        return self.setting == "auto" and not (self.has_person_years or is_by_year)

    def person_years(self, people: Array, codes: Array) -> Array:
        return people if self.has_person_years else people * self.lengths(codes)


@dataclass(frozen=True)
class CellYears:
    """For each cell: the number of its year or period, and how many years that is."""

    period: Array
    length: Array

    def of_parts(self, labels: Array) -> Array:
        """The number of years that the cells with each label cover."""
        first = numbered(labels, self.period)[0]
        return np.bincount(labels[first], self.length[first])
