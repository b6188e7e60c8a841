"""Which of a burden table's estimates move together, and their values at the interval method's scores."""

from collections.abc import Mapping
from functools import cached_property
from itertools import combinations

import numpy as np

from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.results import intervals
from pafdesk.stats import Array, uncertainty
from pafdesk.stats.burden import Level, Values
from pafdesk.stats.burden_rows import Kind, Rows
from pafdesk.stats.estimate_arrays import EstimateArray

#: Past this many rows, propagation uses fewer points: enough for three digits.
_MANY_ROWS = 2000
#: Past this many, a simulation runs in single precision, whose error is far below its own.
_FEW_ROWS = 50


def _estimates(rows: Rows, part: EstimateArray) -> Array:
    if part is rows.mean and not rows.measured.any():
        return np.zeros(len(rows.cell), np.int64)
    # The bands of a dose share one RR. Each curve is an estimate of its own.
    owner = np.where(rows.measured, -1 - rows.factor, rows.level) if part is rows.rr else rows.level
    curves = [rows.doses.curve] if part is rows.rr and rows.doses.curves else []
    return numbered(owner, *curves, *np.nan_to_num([part.value, part.lower, part.upper]))[1]


def _on_curve_with_limits(rows: Rows) -> Array:
    has_limits = np.array([*(curve.has_limits for curve in rows.doses.curves), False])
    return np.asarray(rows.measured & has_limits[rows.doses.curve])


def _moves_between_levels(rows: Rows) -> bool:
    """Whether a policy, or the difference of two, takes people from one RR of a factor to another."""
    counted = rows.rr.has_limits & (rows.kind != Kind.READY)
    if any((policy.destination >= 0).any() for policy in rows.policies):
        return bool(counted.any())
    changes = [policy.share(rows.share.value) - rows.share.value for policy in rows.policies]
    for change in (*changes, *(later - earlier for earlier, later in combinations(changes, 2))):
        gaining, losing = (rows.factor[counted & (side * change > 1e-12)] for side in (1, -1))
        if len(np.intersect1d(gaining, losing)):
            return True
    return False


def gains_rest_on_differences(rows: Rows, ratios: str) -> bool:
    """Whether linked RRs would make a policy's interval too narrow, since their errors cancel in its gain.

    `ratios` is the user's choice of how they vary, which stands.
    """
    if ratios == "together":
        return False
    on_curve = _on_curve_with_limits(rows)
    moves_along_a_curve = any((policy.changes_dose & on_curve).any() for policy in rows.policies)
    return moves_along_a_curve or (ratios == "auto" and _moves_between_levels(rows))


class Uncertainty:
    """Its arrays are (3, rows): the ratios, the shares and the means.

    With `all_apart`, every RR errs by itself, and so do the points of each risk curve.
    """

    def __init__(self, rows: Rows, inputs: Inputs, all_apart: bool = False) -> None:
        self.rows = rows
        self._z = inputs.z
        self.method = inputs.settings.intervals
        self.curves = rows.rr, rows.share, rows.mean
        #: If several rows have the same estimate and limits, they are taken to come from one study.
        self.estimates = np.array([_estimates(rows, part) for part in self.curves])
        is_classic = self.method == "classic"
        self.moving = np.array(
            [rows.rr.has_limits, *(part.has_limits & (not is_classic) for part in self.curves[1:])]
        )
        by_points = _on_curve_with_limits(rows) & all_apart
        self.moving[0] &= ~by_points
        movers = self.estimates * 3 + [[0], [1], [2]]
        # A factor's RRs share a reference group and a source.
        if inputs.values["ratios"] != "independent" and not all_apart:
            movers[0] = -1 - rows.factor
        # The share among cases comes from the ratio's study, and errs with it.
        movers[1] = np.where(
            (rows.kind == Kind.AMONG_CASES) & (rows.rr.value > 1) & self.moving[0], movers[0], movers[1]
        )
        self._streams = np.full(movers.shape, -1)
        if self.moving.any():
            self._streams.T[self.moving.T] = (
                0 if self.method == "classic" else numbered(movers.T[self.moving.T])[1]
            )
        self._dimensions = int(self._streams.max()) + 1
        #: By a curve's number: the streams of its runs of points, and the score at its limits.
        self._point_streams: dict[int, tuple[Array, float]] = {}
        for number in np.unique(rows.doses.curve[by_points]).tolist():
            streams = self._dimensions + np.arange(rows.doses.curves[number].runs)
            self._point_streams[number] = streams, rows.rr.reach[(rows.doses.curve == number).argmax()]
            self._dimensions += len(streams)
        self.method = intervals.method_for(self.method, self._dimensions)
        self._precision = (
            np.float32 if self.method == "simulation" and len(rows.cell) > _FEW_ROWS else np.float64
        )

    @property
    def several_ratios(self) -> bool:
        """Whether it matters that a factor's RRs are varied together."""
        moving = self.moving[0]
        return self.method != "classic" and len(np.unique(self.estimates[0][moving])) > len(
            np.unique(self.rows.factor[moving])
        )

    @cached_property
    def _scores(self) -> Array | None:
        """One row a stream; None if there are too many to keep."""
        if self.method == "simulation":
            return (
                np.array([*map(uncertainty.NormalStreams().draw, range(self._dimensions))])
                if self._dimensions <= 300
                else None
            )
        scores = intervals.scores(self.method, self._dimensions, self._z)
        if len(self.rows.cell) <= _MANY_ROWS or self._dimensions == 1:
            return scores
        return (
            scores[:, 1::16]
            if self._dimensions == 2
            else scores[:, 1:].reshape(3, 81, 160)[:, ::4, ::4].reshape(3, -1)
        )

    @property
    def length(self) -> int:
        return uncertainty.DRAWS if self._scores is None else self._scores.shape[1]

    def _varied(self, part: int, rows: Array) -> Array:
        curves: EstimateArray = self.curves[part]
        if (self.estimates[part, rows] == self.estimates[part, rows[0]]).all():
            rows = rows[:1]
        streams = self._streams[part, rows]
        if (streams < 0).all():
            return np.asarray(curves.value[rows, None], self._precision)
        streams = streams[:1] if (streams == streams[0]).all() else np.maximum(streams, 0)
        return curves.at(rows, self._scores_of(streams))

    def _scores_of(self, streams: Array) -> Array:
        scores = (
            np.array([*map(uncertainty.NormalStreams().draw, streams.tolist())])
            if self._scores is None
            else self._scores[streams]
        )
        return scores.astype(self._precision, copy=False)

    def _point_scores(self, rows: Array) -> dict[int, Array]:
        found = {}
        for number in self._point_streams.keys() & self.rows.doses.curve[rows].tolist():
            streams, reach = self._point_streams[number]
            found[number] = self._scores_of(streams) / float(reach)
        return found

    def varied(self, rows: Array) -> Level:
        rr = self._varied(0, rows)
        if not self.rows.measured[rows[0]]:
            return Level(rr, self._varied(1, rows), rr)
        return Level(rr, self._varied(1, rows), self._varied(2, rows), self._point_scores(rows))

    def changed(self, changes: Mapping[tuple[int, int], Array]) -> Values:
        """Every input at its estimate, but for `changes`, which go by part and estimate's number."""

        wanted = [{estimate for side, estimate in changes if side == part} for part in range(3)]

        def of_part(part: int, rows: Array) -> Array:
            found: Array = self.curves[part].value[rows, None]
            estimates = self.estimates[part, rows, None]
            for estimate in wanted[part].intersection(estimates.ravel().tolist()) if wanted[part] else ():
                found = np.where(estimates == estimate, changes[part, estimate], found)
            return found

        return lambda rows: Level(of_part(0, rows), of_part(1, rows), of_part(2, rows))
