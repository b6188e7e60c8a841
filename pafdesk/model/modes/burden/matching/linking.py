"""Links each cell with the rows of risk and of exposure that cover it, level by level."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.text import _
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.names import canonical
from pafdesk.model.columns.row_names import is_reference_level
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Lookup
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.stats import Array

Rows = tuple[int, ...]
#: Stands for the level of every band of a dose, since the bands of one group go together.
_ANY_BAND = -2


@dataclass(frozen=True)
class Links:
    """Each array has a value for each row of the joined study."""

    cell: Array
    #: Rows of the stack. `settings` is one that gives only such things as a minimum-risk level; or else −1.
    risk: Array
    exposure: Array
    settings: Array


@dataclass
class Gaps:
    """What found no partner."""

    #: Whether each cell has any risk.
    has_risk: Array
    #: Pairs of a cell and a row of risk that has no exposure there.
    no_exposure: list[tuple[int, int]] = field(default_factory=list)
    #: Rows of exposure at a level that has no risk.
    no_risk: dict[int, None] = field(default_factory=dict)


class Side:
    """The rows of risk, of exposure or of settings."""

    def __init__(
        self, stack: Stack, chosen: Array, series: Sequence[tuple[int, int]], lag: float = 0
    ) -> None:
        self._stack = stack
        self._rows = np.flatnonzero(chosen).tolist()
        self._series = series
        self.lag = lag
        self._lookup = Lookup(stack.dimensions, stack.codes(np.array(self._rows, int)))
        #: The sources whose rows were passed over for an earlier source's.
        self.overruled: dict[int, None] = {}

    def _settle(
        self, found: dict[tuple[int, int], list[int]], series: tuple[int, int], rows: list[int]
    ) -> None:
        """Rows that were found first stay, unless an earlier source has the level too."""
        stack = self._stack
        rivals = [*found.get(series, ()), *rows]
        earliest = stack.source[min(rivals)]
        if series not in found or stack.source[found[series][0]] != earliest:
            found[series] = [row for row in rows if stack.source[row] == earliest]
        if stack.source[max(rivals)] != earliest and not stack.says_the_same(found[series][-1], max(rivals)):
            self.overruled[stack.source[max(rivals)]] = None

    def _narrowest(self, codes: Sequence[int]) -> Rows:
        """For each level of each factor, the rows that fit most closely."""
        found: dict[tuple[int, int], list[int]] = {}
        for hits in self._lookup.hits(codes, self.lag):
            here: dict[tuple[int, int], list[int]] = {}
            for row in map(self._rows.__getitem__, hits):
                here.setdefault(self._series[row], []).append(row)
            for series, rows in here.items():
                self._settle(found, series, rows)
        return tuple(row for rows in found.values() for row in rows)

    def _distinct(self, codes: Array) -> tuple[list[list[int]], Array]:
        first, kind = numbered(np.zeros(codes.shape[1]), *codes[self._lookup.said])
        return codes[:, first].T.tolist(), kind

    def covering(self, codes: Array) -> tuple[list[Rows], Array]:
        """The distinct sets of rows that cover some cells, and each cell's number among them."""
        distinct, kind = self._distinct(codes)
        return list(map(self._narrowest, distinct)), kind

    def crossing(self, codes: Array, key: str) -> list[Rows]:
        """For each cell, the rows whose range holds a part of it, for a level that no row covers."""
        if not any(self._stack.dimensions[number].key == key for number in self._lookup.said):
            return [()] * codes.shape[1]
        distinct, kind = self._distinct(codes)
        found = []
        for own in distinct:
            rows = [self._rows[hit] for hits in self._lookup.hits(own, self.lag, key) for hit in hits]
            covered = {self._series[row] for row in self._narrowest(own)} if rows else set()
            found.append(tuple(row for row in rows if self._series[row] not in covered))
        return [found[number] for number in kind.tolist()]


class Linking:
    def __init__(self, stack: Stack, lag: float, has_step: bool) -> None:
        self._stack = stack
        self._lag = lag
        self._factor = stack.factor.spelled(stack.factor.codes).tolist()
        self._level = stack.level.spelled(stack.level.codes).tolist()
        is_dose = np.array([*(bool(bounds_of(canonical(value.name))) for value in stack.level.values), False])
        is_band = is_dose[stack.level.codes]
        self._has_dose = is_band | ~np.isnan(stack.mean.value)
        self._is_stepped = (stack.curve >= 0) | ~np.isnan(stack.number(roles.PER)) | has_step
        self._is_whole = stack.is_exposure | ~np.isnan(stack.ready.value)
        by_level = list(zip(self._factor, self._level, strict=True))
        by_band = list(zip(self._factor, np.where(is_band, _ANY_BAND, self._level).tolist(), strict=True))
        self.risks = Side(stack, stack.is_risk, by_level, self._lag_of_risks())
        self.exposures = Side(stack, stack.is_exposure, by_band, lag)
        self._settings = Side(
            stack,
            stack.joined(lambda source: source.outline.used & source.assignment.has_only_settings),
            by_level,
        )

    def _lag_of_risks(self) -> float:
        """An RR is for the cases' own age, unless it shares its row with the exposure."""
        stack = self._stack
        shares_a_row = stack.is_risk & stack.is_exposure
        if not (self._lag and shares_a_row.any()):
            return 0
        names = [
            item.codes
            for item in (stack.factor, stack.level, *stack.dimensions)
            if item.key not in ("age", "year")
        ]
        series = [codes[shares_a_row] for codes in names]
        differs_by_age = len(numbered(*series, stack.rr.value[shares_a_row])[0]) > len(numbered(*series)[0])
        if differs_by_age or (stack.is_risk & ~shares_a_row).any():
            raise InputError(_("A lag needs the RRs and the exposure in separate sources."), "lag")
        return self._lag

    def _of_factor(self, rows: Iterable[int], row: int) -> list[int]:
        """Those of some rows that are for the same factor as one row."""
        return [
            other
            for other in rows
            if UNSAID in (self._factor[row], self._factor[other]) or self._factor[other] == self._factor[row]
        ]

    def _is_reference(self, row: int) -> bool:
        return is_reference_level(self._stack.level.name(self._stack.level.codes[row]))

    def _exposures_for(self, risk: int, risks: Rows, exposures: Rows) -> list[int]:
        if self._is_whole[risk]:
            return [risk]
        offered = self._of_factor(exposures, risk)
        siblings = [
            row for row in self._of_factor(risks, risk) if row != risk and self._stack.rr.value[row] != 1
        ]
        if alike := [row for row in offered if self._level[row] == self._level[risk]]:
            return alike
        if self._level[risk] != UNSAID:
            is_the_only = not siblings and self._stack.rr.value[risk] != 1
            return [row for row in offered if self._level[row] == UNSAID and is_the_only]
        free = [row for row in offered if all(self._level[row] != self._level[other] for other in siblings)]
        if self._is_stepped[risk] or any(self._is_stepped[row] for row in free):
            return [row for row in free if self._has_dose[row]]
        exposed = [row for row in free if not self._is_reference(row)]
        return exposed if len(exposed) == 1 else []

    def _joined(
        self, risks: Rows, exposures: Rows, settings: Rows, gaps: Gaps
    ) -> tuple[list[tuple[int, int, int]], list[int]]:
        """The rows of one cell, and its risks that have no exposure."""
        found = []
        lacking = []
        for risk in risks:
            partners = self._exposures_for(risk, risks, exposures)
            if not partners and self._stack.rr.value[risk] != 1:
                lacking.append(risk)
            for exposure in partners:
                fitting = (
                    row
                    for row in self._of_factor(settings, risk)
                    if self._level[row] in (UNSAID, self._level[risk], self._level[exposure])
                )
                found.append((risk, exposure, next(fitting, -1)))
        linked = {exposure for _risk, exposure, _settings in found}
        for row in (row for row in exposures if row not in linked and not self._stack.is_risk[row]):
            if self._of_factor(linked, row) and not self._is_reference(row):
                gaps.no_risk[row] = None
        return found, lacking

    def links(self, codes: Array) -> tuple[Links, Gaps]:
        """`codes` are those of the cells."""
        sides = [side.covering(codes) for side in (self.risks, self.exposures, self._settings)]
        first, kind = numbered(*(numbers for _sets, numbers in sides))
        gaps = Gaps(np.array(list(map(bool, sides[0][0])))[sides[0][1]])
        joined = []
        for cell in first.tolist():
            risks, exposures, settings = (sets[numbers[cell]] for sets, numbers in sides)
            joined.append(self._joined(risks, exposures, settings, gaps))
        rows = [(cell, *row) for cell, number in enumerate(kind.tolist()) for row in joined[number][0]]
        gaps.no_exposure = [
            (cell, risk) for cell, number in enumerate(kind.tolist()) for risk in joined[number][1]
        ]
        for number in self.risks.overruled | self.exposures.overruled:
            text = _(
                "{name} repeats rows of an earlier source with other figures. The earlier ones were used."
            )
            self._stack.guesses.append(likely(text.format(name=self._stack.sources[number].name)))
        return Links(*np.array(rows, np.int64).reshape(-1, 4).T), gaps

    def straddled_ages(self, codes: Array) -> dict[int, set[float]]:
        """For each cell whose age band straddles those of a source, the ages at which it would be cut."""
        if not (age := self._stack.dimension("age")):
            return {}
        risks, kind = self.risks.covering(codes)
        across = zip(self.risks.crossing(codes, "age"), self.exposures.crossing(codes, "age"), strict=True)
        found = {}
        for cell, (of_risk, of_exposure) in enumerate(across):
            needing = (
                [row for row in (*risks[kind[cell]], *of_risk) if not self._is_whole[row]]
                if of_exposure
                else []
            )
            shifted = [(row, self.risks.lag) for row in of_risk] + [
                (row, self._lag) for row in of_exposure if self._of_factor(needing, row)
            ]
            if shifted:
                start, end = age.value(codes[self._stack.dimensions.index(age), cell]).spans[0]
                edges = {edge + lag for row, lag in shifted for edge in age.values[age.codes[row]].spans[0]}
                found[cell] = {edge for edge in edges if start < edge < end}
        return found
