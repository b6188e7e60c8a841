"""Normal and χ² probabilities from the standard library, so that no keystroke waits for SciPy."""

import math
from functools import cache
from statistics import NormalDist

import numpy as np

from pafdesk.stats import Array


@cache
def z_for(level: float) -> float:
    """The normal quantile of a two-sided interval.

    >>> round(z_for(0.95), 2)
    1.96
    """
    return NormalDist().inv_cdf((1 + level) / 2)


def chi2_p(statistic: float, df: int = 1) -> float:
    """Upper tail of χ² with whole degrees of freedom (Abramowitz and Stegun 26.4.4 and 26.4.5)."""
    half = statistic / 2
    if not 0 < half < math.inf:
        return math.nan if math.isnan(half) else float(half <= 0)
    tail = math.erfc(math.sqrt(half)) if df % 2 else 0.0
    powers = (k + df % 2 / 2 for k in range(df // 2))
    return min(1.0, tail + sum(math.exp(k * math.log(half) - half - math.lgamma(k + 1)) for k in powers))


@cache
def _log_normal_table() -> tuple[Array, Array]:
    scores = np.linspace(-12, 7, 2**13)
    return scores, log_normal_cdf(scores)


def log_normal_cdf(z: Array) -> Array:
    """ln Φ(z). In single precision, which is for simulation, it is looked up.

    >>> np.exp(log_normal_cdf(np.array([-1.96, 0]))).round(3).tolist()
    [0.025, 0.5]
    """
    if z.dtype == np.float32:
        near = np.interp(z, *_log_normal_table()).astype(z.dtype)
    else:
        near = np.log(np.vectorize(math.erfc, otypes=[float])(-np.maximum(z, -12) / math.sqrt(2)) / 2)
    far = np.minimum(z, -12)  # There the tail's series is as good.
    return np.where(
        z < -12,
        -far * far / 2 - np.log(-far * math.sqrt(2 * math.pi)) + np.log1p(-1 / far**2 + 3 / far**4),
        near,
    )


def _t_within(t: float, df: int) -> float:
    """The chance that Student's t lies within ±t (Abramowitz and Stegun 26.7.3 and 26.7.4)."""
    angle = math.atan(t / math.sqrt(df))
    term, total = math.cos(angle) ** (df % 2), 0.0
    for power in range(df % 2, df - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    return (angle + math.sin(angle) * total) * 2 / math.pi if df % 2 else math.sin(angle) * total


@cache
def t_for(level: float, df: int) -> float:
    """Student's quantile of a two-sided interval.

    >>> round(t_for(0.95, 1), 3), round(t_for(0.95, 10), 3), round(t_for(0.95, 1000), 3)
    (12.706, 2.228, 1.962)
    """
    low, high = z_for(level), 1e5
    if df > 300:
        return low + (low**3 + low) / (4 * df) + (5 * low**5 + 16 * low**3 + 3 * low) / (96 * df**2)
    for _step in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _t_within(middle, df) < level else (low, middle)
    return low
