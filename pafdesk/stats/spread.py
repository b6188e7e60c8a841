"""How a measured exposure is spread among people, as points and weights for Gauss–Legendre quadrature."""

import math
from enum import IntEnum
from functools import cache

import numpy as np

from pafdesk.stats import Array, quietly

#: The integral covers this many standard deviations, in this many panels, which are also cut at each kink.
REACH = 11
_PANELS = 32


class Distribution(IntEnum):
    NORMAL = 0
    LOG_NORMAL = 1
    GAMMA = 2


def log_scale(mean: Array, sd: Array) -> tuple[Array, Array]:
    """The mean and SD of the log of a log-normal exposure that has this arithmetic mean and SD."""
    scale = np.sqrt(np.log1p((sd / mean) ** 2))
    return np.log(mean) - scale**2 / 2, scale


@cache
def _rule() -> tuple[Array, Array]:
    """Gauss–Legendre points and weights from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(6)
    return (points + 1) / 2, weights / 2


def _points(low: Array, high: Array, kinks: Array) -> tuple[Array, Array]:
    """For each row, points and weights between two ends, in panels that end at each kink."""
    even = low + (high - low) * np.linspace(0, 1, _PANELS + 1)
    edges = np.sort(np.hstack([even, np.clip(np.where(np.isnan(kinks), low, kinks), low, high)]))
    widths = np.diff(edges)[:, :, None]
    points, weights = _rule()
    within_panels = edges[:, :-1, None] + widths * points
    return within_panels.reshape(len(low), -1), (widths * weights).reshape(len(low), -1)


def _gamma_people(mean: Array, sd: Array, kinks: Array) -> tuple[Array, Array]:
    """On the scale of its cube root, a gamma is nearly normal."""
    shape = (mean / sd) ** 2
    scale = mean / shape
    spread = REACH * np.sqrt(shape)
    low = np.cbrt(np.maximum(shape - spread, 0))
    roots, weights = _points(low, np.cbrt(shape + 2 * spread + 120), np.cbrt(np.maximum(kinks, 0) / scale))
    log_gamma = np.array([math.lgamma(value) for value in shape.ravel()])[:, None]
    shares = np.nan_to_num(3 * weights * np.exp((3 * shape - 1) * np.log(roots) - roots**3 - log_gamma))
    # Where the density is infinite at 0, the points miss some people, who are next to it.
    shares[:, 0] += 1 - shares.sum(axis=1)
    return scale * roots**3, shares


@quietly
def people(kind: int, mean: Array, sd: Array, kinks: Array) -> tuple[Array, Array]:
    """Exposures in rising order, and the share of people at each, as (rows, points).

    `mean` and `sd` are (rows, 1). `kinks` are the exposures at which the integrand bends; some may be NaN.
    """
    if not sd.any():
        return mean, np.ones_like(mean)
    if kind != Distribution.NORMAL:
        mean = np.maximum(mean, 1e-3 * sd)
    if kind == Distribution.GAMMA:
        return _gamma_people(mean, sd, kinks)
    location = mean
    scale = sd
    if kind == Distribution.LOG_NORMAL:
        location, scale = log_scale(mean, sd)
        kinks = np.log(np.maximum(kinks, 0))
    reach = np.full_like(mean, REACH)
    scores, weights = _points(-reach, reach, (kinks - location) / scale)
    exposures = location + scale * scores
    shares = weights * np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
    return np.exp(exposures) if kind == Distribution.LOG_NORMAL else exposures, shares


@quietly
def density(kind: int, mean: float, sd: float, exposure: Array) -> Array:
    """The density at some exposures, for a chart."""
    if kind == Distribution.NORMAL:
        return np.asarray(np.exp(-(((exposure - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi)))
    logs = np.log(exposure)
    if kind == Distribution.LOG_NORMAL:
        location, scale = log_scale(np.array(mean), np.array(sd))
        found = density(Distribution.NORMAL, float(location), float(scale), logs) / exposure
    else:
        shape = (mean / sd) ** 2
        rate = shape / mean
        found = np.exp(shape * math.log(rate) + (shape - 1) * logs - rate * exposure - math.lgamma(shape))
    return np.where(exposure > 0, found, 0)
