"""A risk curve that is given as points, each an exposure with its relative risk and limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.stats import Array, Floats, quietly

#: Of a curve with more points than this, only the sharpest bends count as kinks.
_MOST_BENDS = 32
#: When the points err independently, those of a longer curve do so in this many runs of neighbours.
_MOST_RUNS = 12
_LOWER, _ESTIMATE, _UPPER = range(3)


@dataclass(frozen=True)
class PointCurve:
    """It is straight between its points on the log scale, and level beyond them.

    The ratio at the `anchor` point stands for the curve. All the other points move with that one, each
    between its own limits.
    """

    exposures: tuple[float, ...]
    #: For each point: ln RR at its lower limit, its estimate and its upper limit.
    logs: tuple[tuple[float, float, float], ...]
    anchor: int

    @classmethod
    def through(cls, exposures: Array, logs: Array) -> "PointCurve":
        """`logs` is (points, 3). The anchor is the least certain point."""
        anchor = np.lexsort((-np.abs(logs[:, _ESTIMATE]), logs[:, _LOWER] - logs[:, _UPPER]))[0]
        return cls(tuple(exposures.tolist()), tuple(map(tuple, logs.tolist())), int(anchor))

    @cached_property
    def _exposures(self) -> Array:
        return np.array(self.exposures)

    @cached_property
    def _logs(self) -> Array:
        return np.array(self.logs).T

    @property
    def has_limits(self) -> bool:
        lower, _estimate, upper = self.logs[self.anchor]
        return lower < upper

    @property
    def safest(self) -> float:
        """The exposure of the point whose RR is nearest to 1."""
        return self.exposures[int(np.abs(self._logs[_ESTIMATE]).argmin())]

    @cached_property
    def bends(self) -> Array:
        """The exposures at which it bends most."""
        slopes = np.diff(self._logs[_ESTIMATE]) / np.diff(self._exposures)
        sharpness = np.abs(np.diff(slopes, prepend=0, append=0))
        return np.asarray(self._exposures[np.argsort(-sharpness)[:_MOST_BENDS]])

    def _line(self, side: int, exposure: Floats) -> Floats:
        return np.interp(exposure, self._exposures, self._logs[side])

    @quietly
    def log_risk(self, rr: Floats, exposure: Floats) -> Floats:
        """ln RR at an exposure, if the anchor's ratio is `rr`."""
        low, middle, high = self.logs[self.anchor]
        line = self._line(_ESTIMATE, exposure)
        if not self.has_limits:  # Another ratio then steepens or flattens the whole curve.
            return line * np.log(rr) / (middle or 1)
        moved = np.log(rr) - middle
        down = np.minimum(moved, 0) / (low - middle or 1)
        up = np.maximum(moved, 0) / (high - middle or 1)
        to_lower = self._line(_LOWER, exposure) - line
        to_upper = self._line(_UPPER, exposure) - line
        return line + down * to_lower + up * to_upper

    @cached_property
    def _gaps_by_run(self) -> Array:
        """As (2, runs, points): how far each run's own points lie from their lower and upper limits."""
        gaps = np.abs(self._logs[[_LOWER, _UPPER]] - self._logs[_ESTIMATE])
        uncertain = np.flatnonzero(gaps.any(axis=0))
        runs = np.array_split(uncertain, min(max(len(uncertain), 1), _MOST_RUNS))
        in_run = np.array([np.isin(np.arange(len(self.exposures)), run) for run in runs])
        return np.asarray(gaps[:, None] * in_run)

    @property
    def runs(self) -> int:
        """The number of its parts that can err independently."""
        return int(self._gaps_by_run.shape[1])

    def changes_at_limits(self, exposure: Array) -> Array:
        """As (2, runs, ...): how far ln RR moves when one run goes to its lower, or its upper, limits."""
        return np.array(
            [[np.interp(exposure, self._exposures, gaps) for gaps in side] for side in self._gaps_by_run]
        )
