"""Says what each row of a source is about: its factor, its level, its outcome and its groups."""

import copy
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pafdesk.base import words
from pafdesk.base.text import _, printable
from pafdesk.model.columns.names import BLANK, canonical
from pafdesk.model.columns.row_names import names_a_total
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.cells import factorised
from pafdesk.stats import Array

#: Up to this many, a dictionary is quicker than sorting.
_FEW_ROWS = 200


@lru_cache(maxsize=2048)
def _without_level(name: str) -> str:
    """
    >>> _without_level("Ex-smokers"), _without_level("BMI 25–30"), _without_level("HPV 16")
    ('smoker', 'bmi', 'hpv 16')
    """
    parts = re.findall(r"[<>≤≥]=? ?[\d.,]+|[\d.,]+ ?(?:\+|(?:-|–|to) ?<?[\d.,]+)|(\w+)", words.folded(name))
    kept = (word for word in parts if not (words.is_a("scale", word) or words.is_a("named_levels", word)))
    return " ".join(word.removesuffix("s") for word in kept if word)


def like_levels(names: Sequence[str]) -> list[str]:
    """The names that differ from another only by a range or a word such as “former”."""
    stems = Counter(map(_without_level, names))
    return [name for name in names if stems[_without_level(name)] > 1]


@dataclass
class Names:
    """A column of names: each as first written, and each row's number among them. A blank is −1."""

    heading: str
    names: list[str]
    codes: Array

    @classmethod
    def of(cls, heading: str, texts: Sequence[str]) -> "Names":
        distinct, codes = factorised(texts)
        numbers = {BLANK: -1}
        names: list[str] = []
        renumbered = []
        for text in distinct:
            key = canonical(text)
            if key not in numbers:
                numbers[key] = len(names)
                names.append(" ".join(printable(text).split()))
            renumbered.append(numbers[key])
        return cls(heading, names, np.array(renumbered, np.int64)[codes])

    def name(self, row: int) -> str:
        return self.names[self.codes[row]] if self.codes[row] >= 0 else ""

    def take(self, rows: Array) -> "Names":
        """Without the names that these rows lack."""
        used, codes = numbered(self.codes[rows])
        return Names(
            self.heading, [self.name(row) for row in np.arange(len(self.codes))[rows][used].tolist()], codes
        )

    def where(self, test: Callable[[str], bool]) -> Array:
        """Whether each row has a name that passes a test."""
        return np.array([*map(test, self.names), test("")], bool)[self.codes]

    def are(self, kind: str) -> Array:
        """The rows whose name is such a word."""
        return self.where(lambda name: words.is_a(kind, name.rstrip(":")))


def numbered(*columns: Array) -> tuple[Array, Array]:
    """Numbers the combinations of values in order of first appearance.

    Gives each one's first row, and the numbers.
    """
    if 0 < len(columns[0]) <= _FEW_ROWS:
        seen: dict[tuple[float, ...], int] = {}
        rows = enumerate(zip(*(column.tolist() for column in columns), strict=True))
        firsts = [seen.setdefault(values, row) for row, values in rows]
        first = np.array(list(seen.values()), np.int64)
        return first, first.searchsorted(firsts)
    codes = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        distinct, inverse = np.unique(column, return_inverse=True)
        _kinds, first, codes = np.unique(
            codes * len(distinct) + inverse, return_index=True, return_inverse=True
        )
    order = np.argsort(first)
    return first[order], np.argsort(order)[codes]


class Outline:
    """Which rows hold figures, and what each is about."""

    def __init__(self, assignment: Assignment) -> None:
        def columns(role: Role) -> list[Names]:
            found = (_names_in(assignment, position) for position in assignment.positions(role))
            return [names for names in found if names.names]

        self.groups = columns(roles.GROUP)
        self.outcome = next(iter(columns(roles.OUTCOME)), None)
        self.level = Names.of(roles.LEVEL.label, assignment.texts(roles.LEVEL))
        self.code = next(iter(columns(roles.CODE)), None)
        self.factor = Names.of(roles.FACTOR.label, assignment.texts(roles.FACTOR))
        self._has_factors = assignment.has(roles.FACTOR)
        no_ratio = assignment.blank(*roles.RATIOS)
        no_exposure = assignment.blank(
            *roles.EXPOSURES, *([roles.POPULATION] if assignment.counts_people_in_bands else [])
        )
        no_figure = no_ratio & no_exposure & assignment.blank(roles.PAF)
        if assignment.has_only_settings:
            no_figure = assignment.blank(
                *(role for role in assignment.roles if not (role.names_rows or role is roles.IGNORED))
            )
        # A total at the foot has only some of the figures.
        lacks_one = (no_ratio & assignment.has(*roles.RATIOS)) | (
            no_exposure & assignment.has(*roles.EXPOSURES)
        )
        is_total = (self.factor.are("total") & lacks_one) | (
            self.factor.where(names_a_total) & no_ratio & no_exposure
        )
        is_named = np.full(assignment.length, not self.keys and kinds.only_add_up(assignment.source_kinds))
        for names in self.keys:
            is_named |= names.codes >= 0
        has_total = ~assignment.blank(*roles.TOTALS, *roles.OF_GROUPS, roles.LIFE_EXPECTANCY)
        #: The rows that hold only such figures as deaths or a population.
        self.bare = no_figure & ~is_total & is_named & has_total
        #: The rows that hold nothing; and those of them that name a factor, and so should not.
        self.empty = no_figure & ~is_total & ~self.bare
        self.unfilled = self.empty & (self.factor.codes >= 0)
        #: The rows that hold an RR or an exposure, or should.
        self.used = (~no_figure & ~is_total) | self.unfilled

    @property
    def keys(self) -> list[Names]:
        """The columns that say which cell a row is for."""
        return [*self.groups, *filter(None, [self.outcome, self.code])]

    def naming_columns(self) -> list[tuple[Role, Names]]:
        """Those in which a row should have a name."""
        factor = [(roles.FACTOR, self.factor)] if self._has_factors else []
        outcome = [(roles.OUTCOME, self.outcome)] if self.outcome else []
        return [*factor, *((roles.GROUP, names) for names in self.groups), *outcome]

    def needing(self, names: Names) -> Array:
        """The rows that need a name in one of those columns."""
        return np.asarray(self.used | (self.bare & (names is not self.factor)))


def _names_in(assignment: Assignment, position: int) -> Names:
    """A row for which a join found nothing is not for everyone, as a blank would say."""
    heading = assignment.header[position]
    texts = assignment.column(position)
    if heading in assignment.data.looked_up:
        texts = [text or str(_("(no match)")) for text in texts]
    return Names.of(heading, texts)


def outline_of(assignment: Assignment) -> Outline:
    """One that its caller may change."""
    remembered = assignment.data.remembered
    if (found := remembered.get(assignment)) is None:
        found = remembered[assignment] = Outline(assignment)
    assert isinstance(found, Outline)
    return copy.copy(found)
