"""The ways in which one variable becomes terms of a model: indicators, a straight line or a spline."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pafdesk.stats import Array

#: The percentiles at which a restricted cubic spline has its knots.
_KNOTS = (0.05, 0.35, 0.65, 0.95)


class Basis(Protocol):
    def terms(self, values: Array) -> Array:
        """The terms for these values of the variable, as (terms, rows)."""


@dataclass(frozen=True)
class Indicators:
    """One term for each level but the reference."""

    reference: int
    others: tuple[int, ...]

    @classmethod
    def of(cls, values: Array, reference: int | None = None) -> "Indicators":
        """For the levels that occur. By default the reference is the commonest."""
        counts = np.bincount(values.astype(np.intp))
        reference = int(counts.argmax()) if reference is None else reference
        return cls(reference, tuple(level for level in np.flatnonzero(counts).tolist() if level != reference))

    def terms(self, values: Array) -> Array:
        return np.asarray(np.array(self.others)[:, None] == values, float)


@dataclass(frozen=True)
class Line:
    """One term: the variable in standard deviations from its mean, which keeps the solver well scaled."""

    mean: float
    sd: float

    @classmethod
    def of(cls, values: Array) -> "Line":
        return cls(float(values.mean()), float(values.std()) or 1.0)

    def terms(self, values: Array) -> Array:
        return ((values - self.mean) / self.sd)[None]


def _bends(values: Array, knots: Array | None) -> list[Array]:
    """The terms that a restricted cubic spline adds to a line.

    With no knots, the term that a parabola adds.
    """
    if knots is None:
        return [values**2]
    beyond = (np.maximum(values - knot, 0) for knot in knots)
    *cubes, second_last, last = (distance * distance * distance for distance in beyond)
    shares = (knots[-1] - knots[:-2]) / (knots[-1] - knots[-2])
    return [
        cube - share * second_last + (share - 1) * last for cube, share in zip(cubes, shares, strict=True)
    ]


@dataclass(frozen=True)
class Spline:
    """A restricted cubic spline; or a parabola, if there are few distinct values."""

    line: Line
    knots: Array | None
    #: The scale of each term after the first.
    scales: tuple[Line, ...]

    @classmethod
    def of(cls, values: Array) -> "Spline":
        line = Line.of(values)
        (standard,) = line.terms(values)
        percentiles = np.unique(np.quantile(standard, _KNOTS))
        knots = percentiles if len(percentiles) >= 3 and len(np.unique(standard)) >= len(_KNOTS) else None
        return cls(line, knots, tuple(map(Line.of, _bends(standard, knots))))

    def terms(self, values: Array) -> Array:
        (standard,) = self.line.terms(values)
        bends = zip(self.scales, _bends(standard, self.knots), strict=True)
        return np.vstack([standard, *(scale.terms(bend) for scale, bend in bends)])
