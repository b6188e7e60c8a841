"""The mean relative risk over a measured exposure, for many rows at once. Every tab uses this one engine.

The formulas are in "Measured exposures" in docs/methods.md.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from pafdesk.stats import Array, quietly, spread
from pafdesk.stats.distributions import log_normal_cdf
from pafdesk.stats.doses import Doses, Move
from pafdesk.stats.spread import Distribution

#: A mean that is past the minimum-risk level by less than this share of itself has people on both sides.
NEAR = 1 / 3
#: A log relative risk is held below the first so that single precision does not overflow, and below the
#: second for double precision.
_LARGEST_LOG = 60
_LARGEST_DOUBLE_LOG = 600
#: Between this many ratios, and this many means, the log of the mean risk is a polynomial to within 10⁻⁵.
_RATIO_NODES = 9
_MEAN_NODES = 7
#: It takes more nodes if the log ratios span more than this, or the means more than so many SDs.
_WIDE_LOG_RATIOS = 2
_WIDE_MEANS = 4
_MANY_NODES = 40
_ROWS_AT_ONCE = 64
#: A gamma's mean risk is infinite at a tilt of 1. From this tilt on, it rests on absurd exposures.
_STEEPEST_TILT = 0.7
#: Nobody believes a relative risk over the first, and one over the second is impossible.
_INCREDIBLE_RISK = 100
IMPOSSIBLE_RISK = 1e6
#: Two amounts that differ by this factor are probably in different units.
OTHER_UNIT = 200


def _integrated(doses: Doses, ratios: Array, mean: Array, move: Move) -> Array:
    """ln E[RR(x)] as (rows, ratios), for one mean in each row."""
    exposures, shares = doses.people(mean, move)
    logs = doses.log_risk(ratios[:, :, None], exposures[:, None, :])
    excess = np.einsum("rkp,rp->rk", np.expm1(np.minimum(logs, _LARGEST_DOUBLE_LOG)), shares)
    return np.asarray(np.log1p(np.maximum(excess, 1e-12 - 1)))


def _nodes(values: Array, count: int, wide: float) -> tuple[Array, Array]:
    """Chebyshev nodes over each row's values; and their weights in each value, as (rows, nodes, values)."""
    low = values.min(axis=1, keepdims=True).astype(float)
    width = values.max(axis=1, keepdims=True) - low
    count = _MANY_NODES if width.max() > wide else count
    if values.shape[1] <= count:
        return values.astype(float), np.eye(values.shape[1])[None]
    roots = np.cos(np.pi * (np.arange(count) + 0.5) / count)
    scaled = np.nan_to_num(2 * (values - low) / width - 1).astype(values.dtype)
    to_coefficients = np.linalg.inv(np.polynomial.chebyshev.chebvander(roots, count - 1)).astype(values.dtype)
    weights = np.polynomial.chebyshev.chebvander(scaled, count - 1) @ to_coefficients
    return low + width * (roots + 1) / 2, weights.transpose(0, 2, 1)


def _interpolated(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    """Integrating for each of 10,000 draws would take minutes, and the result is smooth in both inputs."""
    count = len(doses.sd)
    log_ratios, of_ratios = _nodes(np.log(np.maximum(rr, 1e-6)), _RATIO_NODES, _WIDE_LOG_RATIOS)
    means, of_means = _nodes(mean, _MEAN_NODES, _WIDE_MEANS * doses.sd.min())
    ratios = np.broadcast_to(np.exp(log_ratios), (count, log_ratios.shape[1]))
    means = np.broadcast_to(means, (count, means.shape[1]))
    at_nodes = np.stack([_integrated(doses, ratios, column, move) for column in means.T], axis=1)
    return np.asarray(((at_nodes @ of_ratios) * of_means).sum(axis=1))


def _of_normal(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    """The closed form for a normal exposure under a log-linear risk."""
    sign, sd, minimum, per, scale, shift = (
        part[:, None].astype(rr.dtype)
        for part in (doses.sign, doses.sd * move.scale, doses.minimum_risk, doses.per, move.scale, move.shift)
    )
    slope = np.log(np.maximum(rr, 1e-30)) / per
    past = sign * (scale * mean + shift - minimum)
    at_mean = slope * np.maximum(past, 0)
    if not sd.any():
        return np.asarray(at_mean)
    score = np.nan_to_num(past / sd).clip(-1e6, 1e6)
    harmed = slope * past + (slope * sd) ** 2 / 2 + log_normal_cdf(score + slope * sd)
    return np.asarray(np.where(sd > 0, np.logaddexp(log_normal_cdf(-score), harmed), at_mean))


def _has_closed_form(doses: Doses, move: Move) -> Array:
    is_plain = (doses.curve < 0) & ~doses.is_linear & np.isnan(doses.cap) & np.isnan(move.limit)
    meets_the_floor = doses.harm_below & (move.shift < 0)
    return np.asarray(is_plain & ~meets_the_floor & (doses.distribution == Distribution.NORMAL))


def _alike(doses: Doses, move: Move) -> Iterator[Array]:
    """The rows in batches that are each computed in one way."""
    kinds = len(Distribution) + 1
    ways = (doses.curve + 1) * kinds + np.where(doses.sd > 0, doses.distribution + 1, 0)
    ways = np.where(_has_closed_form(doses, move), -1, ways)
    for way in np.unique(ways):
        rows = np.flatnonzero(ways == way)
        is_integrated = way > 0 and way % kinds
        yield from np.array_split(rows, 1 + len(rows) // _ROWS_AT_ONCE) if is_integrated else [rows]


def _has_open_tail(doses: Doses, move: Move) -> Array:
    """Whether a log-linear risk goes on rising with an exposure that has no upper end."""
    is_open = np.isnan(doses.cap) & np.isnan(move.limit) & (move.scale > 0) & (doses.sd > 0)
    return np.asarray(is_open & (doses.curve < 0) & ~doses.is_linear & ~doses.harm_below)


def _of_alike(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    if _has_closed_form(doses, move)[0]:
        return _of_normal(doses, rr, mean, move)
    if not doses.sd[0]:
        exposure = np.broadcast_to(mean, (len(doses.sd), mean.shape[1]))
        return doses.log_risk(rr, doses.moved(move, exposure))
    endless = _has_open_tail(doses, move) & (doses.distribution == Distribution.LOG_NORMAL)
    if not endless.any():
        return _interpolated(doses, rr, mean, move)
    is_infinite = endless[:, None] & (rr > 1)
    return np.where(is_infinite, np.inf, _interpolated(doses, np.where(is_infinite, 1, rr), mean, move))


@quietly
def log_mean_risk(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    """ln E[RR(x)] as (rows, values). `rr` and `mean` have that shape, or 1 for a side that does not vary."""
    logs = np.empty((len(doses.sd), max(rr.shape[1], mean.shape[1])), rr.dtype)
    for rows in _alike(doses, move):
        own_rr, own_mean = (part if len(part) == 1 else part[rows] for part in (rr, mean))
        logs[rows] = _of_alike(doses.take(rows), own_rr, own_mean, move.take(rows))
    return logs


def excess_risk(logs: Array) -> Array:
    """E[RR(x)] − 1, from its log."""
    return np.asarray(np.expm1(np.minimum(logs, _LARGEST_LOG)))


@quietly
def point_errors(doses: Doses, rr: Array, mean: Array, move: Move, scores: Mapping[int, Array]) -> Array:
    """What independent errors in the points of each row's curve add to ln E[RR(x)], as (rows, values).

    `rr` and `mean` are the estimates. `scores` has (runs, values) by the number of each curve that errs, with
    ±1 at the limits. The errors are small, so their effect is taken to be linear.
    """
    sample = next(iter(scores.values()))
    found = np.zeros((len(mean), sample.shape[1]), sample.dtype)
    for rows in _alike(doses, move):
        own = doses.take(rows)
        if (curve := own.point_curve) and own.curve[0] in scores:
            exposures, shares = own.people(mean[rows], move.take(rows))
            cases = shares * np.exp(own.log_risk(rr[rows, None], exposures))
            cases /= cases.sum(axis=1, keepdims=True)
            at_minimum = np.nan_to_num(curve.changes_at_limits(own.minimum_risk))
            down, up = (curve.changes_at_limits(own.held(exposures)) * cases).sum(axis=-1) - at_minimum
            score = scores[own.curve[0]]
            found[rows] = down.T @ np.minimum(score, 0) + up.T @ np.maximum(score, 0)
    return found


@quietly
def is_unbounded(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    """Whether each row's mean risk is infinite, or nearly: a log-linear risk outgrows a long tail."""
    location, scale = spread.log_scale(mean, doses.sd)
    slope = np.log(rr) / doses.per
    # A cap beyond the reach of the integral is no cap, if the few people out there outweigh all the others.
    cap_score = (np.log(doses.cap) - location) / scale
    is_far = (cap_score > spread.REACH) & (slope * (doses.cap - doses.minimum_risk) > cap_score**2 / 2)
    is_log_normal = doses.distribution == Distribution.LOG_NORMAL
    doses = replace(doses, cap=np.where(is_log_normal & is_far, np.nan, doses.cap))
    tilt = slope * move.scale * doses.sd**2 / mean
    has_long_tail = is_log_normal | ((doses.distribution == Distribution.GAMMA) & (tilt > _STEEPEST_TILT))
    return np.asarray(_has_open_tail(doses, move) & has_long_tail & (rr > 1))


@quietly
def has_negative_risk(doses: Doses, rr: Array, mean: Array, move: Move) -> Array:
    """Whether a falling straight line gives some of each row's people a risk below 0."""
    found = np.zeros(len(rr), bool)
    falling = np.flatnonzero(doses.is_linear & (doses.curve < 0) & (rr < 1))
    for batch in _alike(doses.take(falling), move.take(falling)):
        rows = falling[batch]
        own = doses.take(rows)
        exposures, shares = own.people(mean[rows], move.take(rows))
        is_negative = (1 - rr[rows, None]) * own.steps(exposures) > 1
        found[rows] = (shares * is_negative).sum(axis=1) > 1e-7
    return found


@quietly
def risk_at_mean(doses: Doses, rr: Array, mean: Array) -> Array:
    """For an RR per step: the relative risk of someone at the mean, or its inverse if that is larger."""
    steps = doses.steps(mean)
    return np.exp(np.abs(np.where(doses.is_linear, np.log1p((rr - 1) * steps), steps * np.log(rr))))


@quietly
def is_out_of_scale(doses: Doses, rr: Array, mean: Array) -> Array:
    """Whether each row's mean seems to be in another unit than its RR's step, cap or minimum-risk level."""
    last_points = np.array([*(curve.exposures[-1] for curve in doses.curves), np.nan])[doses.curve]
    top = np.where(doses.harm_below, doses.minimum_risk, np.fmin(doses.cap, last_points))
    is_too_large = (top > 0) & (mean > 20 * top)
    is_too_small = (mean > 0) & (mean * OTHER_UNIT < doses.minimum_risk)
    return np.asarray(is_too_large | is_too_small | (risk_at_mean(doses, rr, mean) > _INCREDIBLE_RISK))
