"""Says what each row is about, as journals and spreadsheets lay tables out: with sections, and names given
once.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import answer, certain, likely
from pafdesk.base.text import _, listing, printable
from pafdesk.model.columns.names import BLANK, canonical
from pafdesk.model.columns.row_names import names_a_total
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.cells import CellReader, factorised
from pafdesk.stats import Array

#: Up to this many, a dictionary is quicker than sorting.
_FEW_ROWS = 200
#: A closing row that has no figures, and at least this many words, is a footnote.
_WORDS_IN_A_FOOTNOTE = 6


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


def _latest(chosen: Array) -> Array:
    """For each row, the last chosen one up to it, or −1."""
    return np.maximum.accumulate(np.where(chosen, np.arange(len(chosen)), -1))


def _is_footnote(text: str) -> bool:
    first = words.folded(text).split(" ")[0].rstrip(":")
    return (
        len(text.split()) >= _WORDS_IN_A_FOOTNOTE
        or "=" in text
        or text[:1] in (*"*†‡§¶",)
        or words.is_a("footnote", first)
    )


class Outline:
    def __init__(self, cells: CellReader) -> None:
        self._cells = cells
        assignment = cells.assignment

        def columns(role: Role) -> list[Names]:
            found = (
                Names.of(assignment.header[position], assignment.column(position))
                for position in assignment.positions(role)
            )
            return [names for names in found if names.names]

        self.groups = columns(roles.GROUP)
        self.outcome = next(iter(columns(roles.OUTCOME)), None)
        self.level = Names.of(roles.LEVEL.label, cells.texts(roles.LEVEL))
        self.code = next(iter(columns(roles.CODE)), None)
        self.factor = Names.of(roles.FACTOR.label, cells.texts(roles.FACTOR))
        no_ratio = cells.blank(*roles.RATIOS)
        no_exposure = cells.blank(
            *roles.EXPOSURES, *([roles.POPULATION] if assignment.counts_people_in_bands else [])
        )
        no_figure = no_ratio & no_exposure & cells.blank(roles.PAF)
        if assignment.has_only_settings:
            no_figure = cells.blank(
                *(role for role in assignment.roles if not (role.names_rows or role is roles.IGNORED))
            )
        # A total at the foot has only some of the figures.
        lacks_one = (no_ratio & cells.has(*roles.RATIOS)) | (no_exposure & cells.has(*roles.EXPOSURES))
        is_total = (self.factor.are("total") & lacks_one) | (
            self.factor.where(names_a_total) & no_ratio & no_exposure
        )
        #: The rows that hold an RR or an exposure.
        self.used = ~no_figure & ~is_total
        is_named = np.full(cells.length, not self.keys and kinds.only_add_up(assignment.source_kinds))
        for names in self.keys:
            is_named |= names.codes >= 0
        #: The rows that hold only such figures as deaths or a population.
        self.bare = (
            no_figure
            & ~is_total
            & is_named
            & ~cells.blank(*roles.TOTALS, *roles.OF_GROUPS, roles.LIFE_EXPECTANCY)
        )
        self._sections(~self.used & ~self.bare & ~is_total)
        self._fill_down()

    @property
    def keys(self) -> list[Names]:
        """The columns that say which cell a row is for."""
        return [*self.groups, *filter(None, [self.outcome, self.code])]

    def _sections(self, empty: Array) -> None:
        """A row with a name and no figures heads the rows below: their factor, their group, or a mere
        heading.
        """
        heads = empty & (self.factor.codes >= 0) & (not self._cells.is_export)
        # One with no figures anywhere below it heads nothing, and so is a row that is not filled in.
        unfilled = heads & ~np.maximum.accumulate(self.used[::-1])[::-1]
        heads &= ~unfilled
        if unfilled.any():
            is_below_a_footnote = np.maximum.accumulate(unfilled & self.factor.where(_is_footnote))
            self.used = self.used | (unfilled & ~is_below_a_footnote)
        if not heads.any():
            return
        head = _latest(heads)
        under = self.used & (head >= 0)
        section = Names(_("Section"), self.factor.names, np.where(head >= 0, self.factor.codes[head], -1))
        kind = choice = self._cells.values["section_rows"]
        if choice == "auto":
            kind = self._kind_of_section(section, under)
            texts = {
                "factors": _(
                    "These rows have no figures, and were taken to name the factors whose levels follow: "
                    "{names}."
                ),
                "groups": _(
                    "These rows have no figures, and were taken to name the groups that follow: {names}."
                ),
                "headings": _("These rows have no figures, and were ignored as headings: {names}."),
            }
            labels = {
                "factors": _("They name factors"),
                "groups": _("They name groups"),
                "headings": _("They are headings"),
            }
            names = listing(dict.fromkeys(map(self.factor.name, np.flatnonzero(heads)[:50].tolist())), 5)
            has_only_headings = kind == "headings" and not self._cells.has(*roles.TOTALS)
            self._cells.guesses.append(
                (certain if has_only_headings else likely)(
                    texts[kind].format(names=names),
                    *(answer(label, section_rows=key) for key, label in labels.items()),
                )
            )
        if kind == "groups":
            self.groups.append(section)
        elif kind == "factors":
            # Beside a column of levels, a row that names a factor keeps it.
            own = (self.factor.codes >= 0) & under & (not self._cells.has(roles.LEVEL))
            self.level = Names(
                self.level.heading,
                self.level.names + self.factor.names,
                np.where(own, self.factor.codes + len(self.level.names), self.level.codes),
            )
            self.factor.codes = np.where(
                own | (under & (self.factor.codes < 0)), section.codes, self.factor.codes
            )

    def _kind_of_section(self, section: Names, under: Array) -> str:
        if not under.any():
            return "headings"
        scale = frozenset().union(*(words.known(kind) for kind in ("scale", "yes", "no")))
        names = {
            self.factor.names[code] if code >= 0 else ""
            for code in np.unique(self.factor.codes[under]).tolist()
        }
        levels = [
            not name
            or name[0] in "<>≤≥0123456789"
            or any(word in scale for word in (words.folded(name), words.folded(name).split()[0]))
            for name in names
        ]
        references = any(
            re.fullmatch(r"1([.,]0+)?|.*ref.*", text.strip().lower())
            for text, used in zip(self._cells.texts(roles.RR), under, strict=True)
            if used
        )
        if (references and not self._cells.has(roles.LEVEL)) or 2 * sum(levels) >= len(levels):
            return "factors"
        naming = [
            names.codes[under]
            for names in (self.factor, self.level, *self.groups, *filter(None, [self.outcome]))
        ]
        return (
            "groups"
            if len(numbered(*naming, section.codes[under])[0]) > len(numbered(*naming)[0])
            else "headings"
        )

    def _fill_down(self) -> None:
        """A name that is given once, over blanks, is what a merged cell leaves in a text file."""
        factor = [self.factor] if self._cells.has(roles.FACTOR) else []
        for names in () if self._cells.is_export else (*factor, *self.groups, *filter(None, [self.outcome])):
            if not (
                blank := (self.used | (self.bare & (names is not self.factor))) & (names.codes < 0)
            ).any():
                continue
            source = _latest(names.codes >= 0)
            if names is self.factor:
                fills = blank & (source >= 0) & (self.level.codes >= 0)
            else:
                named = names.codes[names.codes >= 0]
                fills = blank & (source >= 0) & (len(names.names) > 1 and bool((np.diff(named) != 0).all()))
            if fills.any():
                names.codes = np.where(fills, names.codes[source], names.codes)
                text = _("Blank cells under “{name}” were given the name above them: {count:,}.")
                self._cells.guesses.append(
                    (certain if names is self.factor else likely)(
                        text.format(name=names.heading, count=fills.sum())
                    )
                )
            role = (
                roles.FACTOR
                if names is self.factor
                else roles.OUTCOME
                if names is self.outcome
                else roles.GROUP
            )
            self._cells.flag(
                np.flatnonzero(
                    blank & ~fills & (self._cells.assignment.company.is_alone or names is self.factor)
                ),
                role,
                _("It is empty. Name the {role} on every row.").format(role=role.label),
            )
