"""Carries the uncertainty of inputs through any formula.

Each input is a curve from a normal score z to a value. A method is a set of z-scores at which to
evaluate the formula, and a way to read limits off the values: their extremes, or their percentiles.
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist
from typing import Literal

import numpy as np

from pafdesk.stats import Array, Floats, quietly
from pafdesk.stats.distributions import z_for

SEED = 1953
DRAWS = 10_000


@dataclass(frozen=True, slots=True)
class Estimate:
    """A published figure, perhaps with limits at a confidence level."""

    value: float
    lower: float | None = None
    upper: float | None = None
    level: float = 0.95
    scale: Literal["log", "logit", "linear"] = "log"

    @property
    def has_limits(self) -> bool:
        return self.lower is not None

    @property
    def lopsided(self) -> bool:
        """Whether one limit lies over three times as far out as the other, and further than rounding could
        put it.
        """
        if not self.lower or self.upper is None:
            return False
        near, far = sorted(self._distances())
        return far > 3 * near + 0.1

    def _distances(self) -> tuple[float, float]:
        centre = self._forward(self.value)
        return centre - self._forward(self.lower or 0), self._forward(self.upper or 0) - centre

    @property
    def error(self) -> float:
        """The standard error on its scale, from both limits."""
        return sum(self._distances()) / (2 * z_for(self.level))

    def moving_like(self, other: "Estimate") -> "Estimate":
        """With limits in the same proportion to its value as the other's are."""
        factor = self.value / other.value
        return replace(
            other, value=self.value, lower=(other.lower or 0) * factor, upper=(other.upper or 0) * factor
        )

    @quietly
    def at(self, z: Array) -> Array:
        """The value `z` standard errors away, with its own standard error on each side.

        A side whose limit or value is at the edge of the scale (0, or 100%) moves linearly instead.

        >>> Estimate(2.5, 1.8, 3.5).at(np.array([-1, 0, 1]) * z_for(0.95)).round(6).tolist()
        [1.8, 2.5, 3.5]
        """
        if self.lower is None or self.upper is None:
            return np.full_like(z, self.value)
        reach = z_for(self.level)
        if self.scale == "linear":
            return np.asarray(
                self.value + z * np.where(z < 0, self.value - self.lower, self.upper - self.value) / reach
            )
        down, up = (distance / reach for distance in self._distances())
        curved = [slope if math.isfinite(slope) else 0.0 for slope in (down, up)]
        values: Array = np.abs(z)
        values *= (curved[1] - curved[0]) / 2
        values += z * ((curved[1] + curved[0]) / 2)
        np.exp(values, out=values)
        values *= self.value
        if self.scale == "logit":
            values /= values + (1 - self.value)
        for slope, limit, side in ((down, self.lower, -1), (up, self.upper, 1)):
            if not math.isfinite(slope):
                straight = self.value + (limit - self.value) * np.abs(z) / reach
                values = np.where(
                    z * side > 0, np.clip(straight, 0, 1 if self.scale == "logit" else None), values
                )
        return values

    def _forward(self, value: float) -> float:
        if value <= 0:
            return -math.inf
        if self.scale == "log":
            return math.log(value)
        return math.log(value / (1 - value)) if value < 1 else math.inf


@cache
def sphere(dimensions: int) -> Array:
    """The centre, then points that cover the unit sphere and include every axis. One column a point.

    Scaled by z, the extremes of a formula over these are its limits by propagation of imprecision
    (Newcombe 2011). The grid misses them by about 10⁻⁶ of the half-width in two dimensions, 10⁻⁴ in three.
    """
    points = np.array([[-1.0, 1.0]])
    if dimensions == 2:
        angle = np.linspace(0, 2 * np.pi, 2048, endpoint=False)
        points = np.array([np.cos(angle), np.sin(angle)])
    elif dimensions == 3:
        turn, tilt = np.meshgrid(np.linspace(0, 2 * np.pi, 160, endpoint=False), np.linspace(0, np.pi, 81))
        points = np.array([np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)]).reshape(
            3, -1
        )
    elif dimensions != 1:
        raise ValueError("propagation covers one to three inputs")
    return np.hstack([np.zeros((dimensions, 1)), points.round(15)])


def generator() -> "np.random.Generator":  # Quoted, or start-up would load it.
    """The seeded source of random numbers."""
    return np.random.Generator(np.random.PCG64(SEED))


@cache
def _normal_quantiles() -> Array:
    """The middles of 2¹⁶ equally likely slices of the normal distribution."""
    lower = np.array([*map(NormalDist().inv_cdf, ((np.arange(2**15) + 0.5) / 2**16).tolist())], np.float32)
    return np.concatenate([lower, -lower])


class NormalStreams:
    """DRAWS normal scores for each input, by inverse sampling in antithetic pairs.

    Each input has its own stretch of one random sequence, so it can be drawn again without being stored.
    """

    def __init__(self) -> None:
        self._bits, self._position = np.random.PCG64(SEED), 0

    def draw(self, stream: int) -> Array:
        words = DRAWS // 8
        if stream != self._position:
            self._bits.advance((stream - self._position) * words % 2**128)
        self._position = stream + 1
        half = _normal_quantiles().take(self._bits.random_raw(words).astype("<u8", copy=False).view("<u2"))
        return np.concatenate([half, -half])


def extremes(values: Array) -> tuple[Floats, Floats]:
    """Least and greatest along the last axis, passing over undefined values."""
    return np.fmin.reduce(values, axis=-1), np.fmax.reduce(values, axis=-1)


def _percentiles(draws: Array, tail: float) -> tuple[float, float]:
    draws = draws[~np.isnan(draws)]
    if not len(draws):
        return math.nan, math.nan
    outside = int(len(draws) * tail + 1e-9)
    draws.sort()
    return draws[outside], draws[-1 - outside]


def percentiles(values: Array, level: float) -> tuple[Floats, Floats]:
    """Percentile limits along the last axis. Infinite draws count; undefined ones do not.

    Only the tails are sorted: a few draws show roughly where they begin. If that proves too tight, all are.
    """
    rows, tail, few = np.atleast_2d(values), (1 - level) / 2, 400
    rank, outside = int(few * tail + 2.5 * math.sqrt(few * tail)) + 1, int(rows.shape[1] * tail + 1e-9)
    guesses = np.sort(rows[:, :few]).take([rank, -1 - rank], axis=1, mode="wrap")
    in_tails = ~((rows > guesses[:, :1]) & (rows < guesses[:, 1:]))
    limits = np.empty((2, len(rows)))
    for position, (low, high) in enumerate(guesses.tolist()):
        ends = rows[position].compress(in_tails[position])
        ends.sort()
        enough = len(ends) > outside and ends[outside] <= low and high <= ends[-1 - outside] <= ends[-1]
        limits[:, position] = (
            (ends[outside], ends[-1 - outside]) if enough else _percentiles(rows[position], tail)
        )
    return (limits[0], limits[1]) if values.ndim > 1 else (limits[0, 0], limits[1, 0])


def nested_correlation(first: Estimate, second: Estimate) -> float:
    """The correlation of two estimates of which one is the other plus independent error: the ratio of their
    errors.

    So it is with ln RR and the logit of the share exposed among cases, in a cohort or a case-control study.
    """
    low, high = sorted((first.error, second.error))
    return low / high if 0 < high < math.inf else 1.0
