"""Confidence limits at any level, kept as a few numbers.

The recommended ones follow a figure along a path on which one combination of the coefficients moves between
its own limits, and then add the variance that is left. The construction is ours: see "Regression" in
docs/methods.md.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.solver import Objective, Solution, newton

#: The z-scores near which a path is evaluated, on each side.
Z_SCORES = (0.9, 1.645, 1.96, 2.576, 3.6)
#: A point on a profile is near enough to the z-score that was wanted if it is within this.
_NEAR_ENOUGH = 0.03
#: No log of a ratio or a share is larger, so a larger one is damage.
_LARGEST_LOG = 1e6

#: Signed z-scores in order, each with the coefficients there.
Path = list[tuple[float, Array]]


@dataclass(frozen=True)
class Figure:
    """An estimate on the log scale: a ratio, or the share of cases that would remain."""

    value: float
    error: float
    #: Z-scores in order, and the recommended limit at each. They are empty where that is value ± z × error.
    scores: tuple[float, ...] = ()
    limits: tuple[float, ...] = ()
    #: Its own degrees of freedom, if it was pooled over imputed copies; or else 0.
    degrees_of_freedom: int = 0
    #: False for 1 minus a Shapley share of 100% or more, which is kept as it is because it has no log.
    is_log: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", float(self.value))
        object.__setattr__(self, "error", float(self.error))

    def unlogged(self) -> "Figure":
        if not self.is_log:
            return self
        size = math.exp(self.value)
        return Figure(size, size * self.error, degrees_of_freedom=self.degrees_of_freedom, is_log=False)

    def interval(self, z: float, classic: bool = False) -> tuple[float, float]:
        """The lower and the upper limit."""
        if classic or not self.scores:
            return self.value - z * self.error, self.value + z * self.error
        lower = _interpolated(self.scores, self.limits, -z)
        upper = _interpolated(self.scores, self.limits, z)
        return min(lower, self.value), max(upper, self.value)

    @property
    def is_sound(self) -> bool:
        """Whether a saved figure can be used."""
        in_order = list(self.scores) == sorted(set(self.scores))
        bounded = math.isfinite(self.error) and all(
            abs(log) < _LARGEST_LOG for log in (self.value, *self.limits)
        )
        return (
            in_order
            and bounded
            and self.degrees_of_freedom >= 0
            and len(self.scores) == len(self.limits) != 1
        )


def _interpolated(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """A cubic through the four nearest points, held between its two neighbours.

    Past the ends it is a line.
    """
    after = int(np.searchsorted(xs, x))
    if after in (0, len(xs)):
        end, inner = (0, 1) if after == 0 else (-1, -2)
        return ys[end] + (x - xs[end]) * (ys[inner] - ys[end]) / (xs[inner] - xs[end])
    nearest = range(max(after - 2, 0), min(after + 2, len(xs)))
    lagrange = sum(
        ys[i] * math.prod((x - xs[j]) / (xs[i] - xs[j]) for j in nearest if j != i) for i in nearest
    )
    return sorted([ys[after - 1], lagrange, ys[after]])[1]


def straight_path(beta: Array, covariance: Array, contrast: Array, z_scores: Sequence[float]) -> Path:
    """The path between a contrast's Wald limits. The other coefficients follow by their covariance."""
    direction = covariance @ contrast / math.sqrt(contrast @ covariance @ contrast)
    return [(z, beta + z * direction) for z in (*(-z for z in reversed(z_scores)), 0, *z_scores)]


def _half_profile(
    objective: Objective, best: Solution, contrast: Array, slope: Array, z_scores: Sequence[float]
) -> Iterator[tuple[float, Array]]:
    """Points on one side of a profile. `slope` is the first guess at how the coefficients change with z."""
    reached = 0.0
    beta = best.beta
    for wanted in (*z_scores, z_scores[-1], z_scores[-1]):  # The last may take three tries to reach.
        if wanted - reached < _NEAR_ENOUGH:
            continue
        found = newton(objective, beta + slope * (wanted - reached), contrast, tolerance=1e-4, most_steps=200)
        z = math.sqrt(max(2 * (best.value - found.value), 0))
        if not math.isfinite(z):
            slope = slope / 2
        elif z < reached + 1e-3:
            slope = slope * 2
        else:
            slope = (found.beta - beta) / (z - reached)
            reached = z
            beta = found.beta
            yield z, beta


def profile_path(objective: Objective, best: Solution, contrast: Array, z_scores: Sequence[float]) -> Path:
    """The path between a contrast's profile-likelihood limits. The other coefficients are refitted."""
    direction = np.linalg.solve(best.information, contrast)
    slope = direction / math.sqrt(contrast @ direction)
    below = [(-z, beta) for z, beta in _half_profile(objective, best, contrast, -slope, z_scores)]
    return [*reversed(below), (0.0, best.beta), *_half_profile(objective, best, contrast, slope, z_scores)]


def along(path: Path, figure: Figure, centre: float, moved: Callable[[Array], tuple[float, float]]) -> Figure:
    """The figure with its limits along a path.

    At some coefficients, `moved` gives how far the figure is from `centre`, and the variance that is left.
    """
    scores = np.array([z for z, _beta in path], float)
    distances, variances = np.array([moved(beta) for _z, beta in path]).T
    half_widths = np.sqrt(distances**2 + scores**2 * variances)
    if distances[-1] < distances[0]:  # The figure falls as the contrast rises.
        scores = -scores[::-1]
        half_widths = half_widths[::-1]
    limits = centre + np.copysign(half_widths, scores)
    # A higher confidence level never gives a narrower interval.
    middle = int(np.flatnonzero(scores == 0)[0])
    lower = np.minimum.accumulate(limits[middle::-1])[:0:-1]
    upper = np.maximum.accumulate(limits[middle:])
    return replace(figure, scores=tuple(scores.tolist()), limits=(*lower.tolist(), *upper.tolist()))
