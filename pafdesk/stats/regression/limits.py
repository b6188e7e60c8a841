"""Confidence limits at any level, kept as a few numbers.

The recommended ones follow a figure along a path on which one combination of the coefficients moves between
its own limits, and then add the variance that is left. The construction is ours.
"""

import math
from collections.abc import Callable, Sequence
from typing import TypedDict

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.solver import Objective, Solution, newton

#: The normal scores near which a path is evaluated, on each side.
REACHES = (0.9, 1.645, 1.96, 2.576, 3.6)

#: Signed normal scores, each with the coefficients there.
Path = list[tuple[float, Array]]


class Figure(TypedDict):
    """On the log scale: a ratio, or the share of cases that would remain."""

    value: float
    error: float
    #: Normal scores in order, and the recommended limit at each. Empty where that is value ± score × error.
    scores: list[float]
    limits: list[float]


def plain(value: float, error: float) -> Figure:
    return Figure(value=float(value), error=float(error), scores=[], limits=[])


def _through(scores: Sequence[float], values: Sequence[float], score: float) -> float:
    """A cubic through the four nearest points, held between its neighbours; straight beyond the last."""
    place = int(np.searchsorted(scores, score))
    if place in (0, len(scores)):
        first, second = (0, 1) if place == 0 else (-1, -2)
        return values[first] + (score - scores[first]) * (values[second] - values[first]) / (
            scores[second] - scores[first]
        )
    near = range(max(place - 2, 0), min(place + 2, len(scores)))
    found = sum(
        values[i] * math.prod((score - scores[j]) / (scores[i] - scores[j]) for j in near if j != i)
        for i in near
    )
    return sorted([values[place - 1], found, values[place]])[1]


def limits_at(figure: Figure, score: float, classic: bool = False) -> tuple[float, float]:
    if classic or not figure["scores"]:
        return figure["value"] - score * figure["error"], figure["value"] + score * figure["error"]
    low, high = (_through(figure["scores"], figure["limits"], side * score) for side in (-1, 1))
    return min(low, figure["value"]), max(high, figure["value"])


def straight_path(beta: Array, covariance: Array, contrast: Array, reaches: Sequence[float]) -> Path:
    """Between the contrast's Wald limits, with the other coefficients following by their covariance."""
    direction = covariance @ contrast / math.sqrt(contrast @ covariance @ contrast)
    return [(score, beta + score * direction) for score in (*(-z for z in reaches[::-1]), 0, *reaches)]


def profile_path(
    objective: Objective,
    best: Solution,
    contrast: Array,
    reaches: Sequence[float],
    progress: Callable[[], None],
) -> Path:
    """Between the contrast's profile-likelihood limits, with the other coefficients refitted."""
    path, direction = [(0.0, best.beta)], np.linalg.solve(best.information, contrast)
    for side in (-1, 1):
        reached, beta, slope = 0.0, best.beta, side * direction / math.sqrt(contrast @ direction)
        for wanted in (*reaches, reaches[-1], reaches[-1]):
            if wanted - reached < 0.03:
                continue
            progress()
            found = newton(objective, beta + slope * (wanted - reached), contrast, 1e-4, 200)
            score = math.sqrt(max(2 * (best.value - found.value), 0))
            if not math.isfinite(score) or score < reached + 1e-3:
                slope = slope * (2 if math.isfinite(score) else 0.5)
                continue
            reached, beta, slope = score, found.beta, (found.beta - beta) / (score - reached)
            path.append((side * score, beta))
    return sorted(path, key=lambda point: point[0])


def along(path: Path, figure: Figure, centre: float, moved: Callable[[Array], tuple[float, float]]) -> Figure:
    """`moved` gives, at some coefficients, how far the figure is from `centre`, and the variance that is
    left.
    """
    points = [(score, *moved(beta)) for score, beta in path]
    rising = 1 if points[-1][1] >= points[0][1] else -1
    limits = [
        centre + math.copysign(math.sqrt(gap**2 + score**2 * left), score * rising)
        for score, gap, left in points
    ][::rising]
    middle = [score for score, _gap, _left in points][::rising].index(0)
    widening = [
        *np.minimum.accumulate(limits[middle::-1])[:0:-1].tolist(),
        *np.maximum.accumulate(limits[middle:]).tolist(),
    ]
    return {
        **figure,
        "scores": [float(score * rising) for score, _beta in path[::rising]],
        "limits": widening,
    }
