"""The rows of all a study's sources, one under another, with their names in shared dimensions."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from pafdesk.base.guesses import Guess
from pafdesk.base.text import _
from pafdesk.model.columns import ranges
from pafdesk.model.columns.row_names import EVERYONE, dimension_called, spelling_of
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import ALL_AGES, UNSAID, Dimension, Value
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources.cells import MOST_FLAGGED
from pafdesk.model.modes.burden.sources.outline import Names, numbered
from pafdesk.model.modes.burden.sources.source import Source
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.stats import Array
from pafdesk.stats.estimate_arrays import EstimateArray

#: In a study of one table, a column with more names than this is not searched for ranges or other spellings.
_MOST_COMPARED = 2000


def _values(key: str, names: Names, is_alone: bool) -> list[Value]:
    if is_alone and len(names.names) > _MOST_COMPARED:
        return [Value(name, name) for name in names.names]
    if key != "age":
        return [Value(name, spelling_of(name, key)) for name in names.names]
    found = []
    for name, span in zip(names.names, ranges.age_spans(names.names), strict=True):
        spelling = repr((float(span[0]), float(span[1]))) if span else spelling_of(name, key)
        found.append(Value(name, spelling, (span or ALL_AGES,) if span or spelling == EVERYONE else ()))
    return found


def _outcomes(source: Source) -> tuple[str, list[Value], Array] | None:
    """An outcome has a name, codes or both. The codes may be in its name, or in a column of their own."""
    columns = list(filter(None, [source.outline.outcome, source.outline.code]))
    if not columns:
        return None
    first, codes = numbered(*(names.codes for names in columns))
    values = []
    for row in first.tolist():
        text, *code = (names.name(row) for names in columns)
        spans = ranges.code_spans("".join(code)) or ranges.code_spans(text)
        bare = ranges.without_codes(text)
        spelling = spelling_of(bare, "outcome") if bare else repr(spans)
        values.append(Value(text or "".join(code), spelling, spans, is_code=not bare))
    is_blank = np.array([not value.name for value in values])[codes]
    return columns[0].heading, values, np.where(is_blank, UNSAID, codes)


def _key_of(names: Names) -> str:
    """A column with any heading is the sex, or the age, if its values plainly are."""
    key = dimension_called(names.heading)
    said = [name for name in names.names[:50] if spelling_of(name, "sex") != EVERYONE]
    if said and {spelling_of(name, "sex") for name in said} <= {"male", "female"} and max(map(len, said)) > 1:
        return "sex"
    if key == "group" and said and all(ranges.age_span(name) and not name.isdigit() for name in said):
        return "age"
    return key


class Stack:
    """Each array has a value for each row of each source."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = sources
        lengths = [source.cells.length for source in sources]
        self._starts = np.cumsum([0, *lengths])
        #: The number of each row's source.
        self.source = np.repeat(np.arange(len(sources)), lengths)
        self.guesses: list[Guess] = []
        self.used = self.joined(lambda source: source.outline.used)
        self.rr = self.estimates(lambda source: source.rr)
        self.ready = self.estimates(lambda source: source.ready)
        self.share = self.estimates(lambda source: source.share)
        self.mean = self.estimates(lambda source: source.mean)
        self.curves = [curve for source in sources for curve in source.curves]
        earlier = np.cumsum([0, *(len(source.curves) for source in sources)])[self.source]
        own_curve = self.joined(lambda source: source.curve)
        self.curve = np.where(own_curve < 0, -1, own_curve + earlier)
        self._dimensions: dict[str, Dimension] = {}
        for number, source in enumerate(sources):
            self._add_names(number, source)
        self.factor = self._dimensions.pop(roles.FACTOR.key)
        self.level = self._dimensions.pop(roles.LEVEL.key)
        #: The outcome first, if there is one; and then the groups.
        self.dimensions = sorted(self._dimensions.values(), key=lambda item: item.key != roles.OUTCOME.key)

    def joined(self, of_source: Callable[[Source], Array]) -> Array:
        parts = list(map(of_source, self.sources))
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def estimates(self, of_source: Callable[[Source], EstimateArray]) -> EstimateArray:
        return EstimateArray.joined(list(map(of_source, self.sources)))

    def number(self, role: Role) -> Array:
        return self.joined(lambda source: source.number(role))

    def _shared_key(self, key: str, values: Sequence[Value], taken: Iterable[str]) -> str:
        """Columns with different headings are one dimension if they have mostly the same names."""
        own = {value.spelling for value in values} - {EVERYONE}
        for other in (
            () if key in self._dimensions or key in ("age", "year", "sex") else self._dimensions.values()
        ):
            theirs = {value.spelling for value in other.values} - {EVERYONE}
            is_free = other.key not in (*taken, "age", "year", "sex")
            if is_free and 2 * len(own & theirs) > min(len(own), len(theirs)) > 0:
                return other.key
        return key

    def _add(self, number: int, key: str, heading: str, values: list[Value], codes: Array) -> None:
        dimension = self._dimensions.setdefault(
            key, Dimension(key, heading, [], np.full(len(self.source), UNSAID))
        )
        rows = slice(self._starts[number], self._starts[number + 1])
        dimension.codes[rows] = np.where(codes < 0, UNSAID, codes + len(dimension.values))
        dimension.values += values

    def _add_names(self, number: int, source: Source) -> None:
        outline = source.outline
        is_alone = len(self.sources) == 1
        for role, names in ((roles.FACTOR, outline.factor), (roles.LEVEL, outline.level)):
            self._add(number, role.key, names.heading, _values(role.key, names, is_alone), names.codes)
        if outcomes := _outcomes(source):
            self._add(number, roles.OUTCOME.key, *outcomes)
        taken = [role.key for role in (roles.FACTOR, roles.LEVEL, roles.OUTCOME)]
        for names in outline.groups:
            key = _key_of(names)
            values = _values(key, names, is_alone)
            key = self._shared_key(
                key, values, [*taken, *(dimension_called(other.heading) for other in outline.groups)]
            )
            while key in taken:
                key += "+"
            taken.append(key)
            self._add(number, key, names.heading, values, names.codes)

    def dimension(self, key: str) -> Dimension | None:
        return next((dimension for dimension in self.dimensions if dimension.key == key), None)

    def codes(self, rows: Array) -> Array:
        """Those of some rows, as (dimensions, rows)."""
        found = np.array([dimension.codes[rows] for dimension in self.dimensions], int)
        return found.reshape(len(self.dimensions), len(rows))

    @cached_property
    def is_risk(self) -> Array:
        return np.asarray(self.used & ~(np.isnan(self.rr.value) & np.isnan(self.ready.value)))

    @cached_property
    def is_exposure(self) -> Array:
        return np.asarray(self.used & ~(np.isnan(self.share.value) & np.isnan(self.mean.value)))

    def origin(self, row: int) -> tuple[Source, int]:
        number = self.source[row]
        return self.sources[number], int(row - self._starts[number])

    def says_the_same(self, first: int, second: int) -> bool:
        figures = (part.value[[first, second]] for part in (self.rr, self.share, self.mean, self.ready))
        return all(np.allclose(one, other, equal_nan=True) for one, other in figures)

    def row_name(self, row: int) -> str:
        """A row's number as the user sees it, with its source if there are several."""
        source, own = self.origin(row)
        table, line = source.shaped.line(own)
        is_named = len(source.shaped.tables) > 1
        return (
            _("{row} of {name}").format(row=line, name=table.name or _("Typed table"))
            if is_named
            else str(line)
        )

    def flag(self, rows: Iterable[int], role: Role, reason: str) -> None:
        for source, own in map(self.origin, islice(rows, MOST_FLAGGED)):
            family = [other for other in ROLES.values() if role in (other, other.replaces)]
            source.cells.flag([own], source.cells.role_among(family), reason)

    def finish(self) -> None:
        """Stops at an open guess, or else at a bad cell."""
        for source in self.sources:
            source.cells.finish()

    def agreed(self, values: Array, rows: Array, kinds: Array, role: Role, message: str) -> Array:
        """The one value that the rows of each kind give, or NaN. Rows that disagree are flagged."""
        first = np.zeros(kinds.max(initial=-1) + 1, np.int64)
        stated = np.flatnonzero(~np.isnan(values))
        if not len(stated):
            return np.full(len(first), np.nan)
        first[kinds[stated[::-1]]] = stated[::-1]
        found = np.where(np.bincount(kinds[stated], minlength=len(first)), values[first], np.nan)
        for index in stated[values[stated] != found[kinds[stated]]][:200].tolist():
            kind = kinds[index]
            text = message.format(
                value=trimmed(values[index]), first=trimmed(found[kind]), row=self.row_name(rows[first[kind]])
            )
            self.flag([rows[index]], role, text)
        return found
