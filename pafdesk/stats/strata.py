"""Mantel–Haenszel estimates over strata. `tables` has the shape (..., strata, 4)."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array, Floats, fractions, quietly, score
from pafdesk.stats.counts import case_control_paf_limits
from pafdesk.stats.uncertainty import sphere

#: A stratum is sparse if a margin has fewer people than this; so is a study with many such strata.
_SPARSE = 5


def _sum(terms: Array) -> Floats:
    """Sum over strata. A term divided by an empty margin adds nothing."""
    return np.where(np.isfinite(terms), terms, 0).sum(axis=-1)


def rr_terms(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[Floats, Floats]:
    """One stratum's part of the numerator and the denominator of RR_MH."""
    return a * (c + d) / (a + b + c + d), c * (a + b) / (a + b + c + d)


def or_terms(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[Floats, Floats]:
    """One stratum's part of the numerator and the denominator of OR_MH."""
    return a * d / (a + b + c + d), b * c / (a + b + c + d)


@dataclass(frozen=True)
class Pooled:
    """A Mantel–Haenszel ratio, numerator / denominator, and the PAF that follows from it."""

    numerator: Floats
    denominator: Floats
    #: Var(numerator − ratio × denominator) / ratio, which stays defined with empty cells.
    spread: Floats
    #: Variance of the log ratio: Greenland–Robins, or Robins–Breslow–Greenland.
    variance: Floats
    #: Covariance of the log ratio with the logit of the share exposed among cases.
    covariance: Floats
    exposed_cases: Floats
    unexposed_cases: Floats
    #: The prevalence at which Levin's formula, with the pooled ratio, gives the adjusted PAF.
    prevalence: Floats
    #: The size of a simple sample (of everyone, or of controls) that would give `prevalence` as precisely.
    effective_people: Floats
    #: Continuity correction of the limits, in cases.
    correction: float = 0.0

    @property
    @quietly
    def ratio(self) -> Floats:
        return self.numerator / self.denominator

    @property
    @quietly
    def case_prevalence(self) -> Floats:
        return fractions.risk(self.exposed_cases, self.unexposed_cases)

    @property
    @quietly
    def paf(self) -> Floats:
        """Pc(1 − 1 / ratio) (Greenland 1987), or its limit when no case was exposed."""
        ratio = fractions.finite(self.ratio)
        adjusted = fractions.miettinen(self.case_prevalence, ratio)
        return np.where(self.exposed_cases == 0, fractions.levin(self.prevalence, ratio), adjusted)

    @property
    @quietly
    def paf_error(self) -> Floats:
        """Delta-method standard error of ln(1 − PAF) (Greenland 1987)."""
        share, excess = self.case_prevalence, 1 - 1 / self.ratio
        by_share, by_ratio = excess * share * (1 - share), share / self.ratio
        variance = (
            by_share**2 * (1 / self.exposed_cases + 1 / self.unexposed_cases) + by_ratio**2 * self.variance
        )
        return np.sqrt(variance + 2 * by_share * by_ratio * self.covariance) / (1 - self.paf)

    @quietly
    def ratio_at(self, z: Floats) -> Floats:
        """Score-type limit: the root of (numerator − φ·denominator)² = z²·φ·spread (Sato 1990)."""
        top, bottom, spread = (
            np.asarray(x)[..., None] for x in (self.numerator, self.denominator, self.spread)
        )
        # The continuity correction fades out towards z = 0, so that the curve passes through the estimate.
        given_up = self.correction * np.minimum(np.abs(z), 1)
        top = top * (1 - (z < 0) * given_up / np.maximum(self.exposed_cases, 1)[..., None])
        bottom = bottom * (1 - (z > 0) * given_up / np.maximum(self.unexposed_cases, 1)[..., None])
        width = z * z * spread
        far = 2 * top * bottom + width + np.sqrt(width * (4 * top * bottom + width))
        limit = np.where(
            z < 0,
            np.where(top == 0, 0, 2 * top**2 / far),
            np.where(bottom == 0, np.inf, far / (2 * bottom**2)),
        )
        return np.where(z == 0, top / bottom, limit)

    @property
    def equivalent_table(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The one case-control table with the same cases, PAF and precision as the strata."""
        size = self.effective_people
        return self.exposed_cases, size * self.prevalence, self.unexposed_cases, size * (1 - self.prevalence)

    def case_control_paf_limits(self, z: float) -> tuple[Floats, Floats]:
        return case_control_paf_limits(*self.equivalent_table, z)


def _levin_prevalence(
    a: Array, c: Array, exposed: Array, unexposed: Array, top: Floats, bottom: Floats
) -> Floats:
    """Its odds are the cases' odds of exposure over the ratio. With no case in a group, the limit of that."""
    cases, others = a.sum(axis=-1), c.sum(axis=-1)
    odds = cases * bottom / (others * top)
    odds = np.where(cases == 0, _sum(c * exposed / unexposed) / others, odds)
    odds = np.where(others == 0, cases / _sum(a * unexposed / exposed), odds)
    return 1 / (1 + 1 / odds)


def _prevalence_variance(a: Array, c: Array, exposed: Array, unexposed: Array) -> Floats:
    """Variance of the logit of a cohort's Levin prevalence.

    Its odds are the mean share exposed in the strata of the unexposed cases, over the mean share
    unexposed in those of the exposed cases. Both the shares and the strata in which cases fall vary.
    One more case, spread over its group, keeps a mean of few cases from looking certain.
    """
    n = exposed + unexposed
    share = np.nan_to_num(exposed / n)
    between = pull = 0.0
    for cases, group, value in ((c, unexposed, share), (a, exposed, 1 - share)):
        weight = cases + group / _sum(group)[..., None]
        weight = weight / _sum(weight)[..., None]
        mean = _sum(weight * value)[..., None]
        between = between + _sum(weight * (value / mean - 1) ** 2) / np.maximum(_sum(cases), 1)
        pull = pull + weight / mean
    return between + _sum(pull**2 * share * (1 - share) / n)


def _at_most(size: Floats, people: Floats) -> Floats:
    return np.where(size > 0, np.minimum(size, people), people)


@quietly
def pool_risk_ratio(tables: Array) -> Pooled:
    """RR_MH (Mantel and Haenszel 1959; Greenland and Robins 1985)."""
    a, b, c, d = np.moveaxis(tables, -1, 0)
    n1, n0, n = a + b, c + d, a + b + c + d
    tops, bottoms = rr_terms(a, b, c, d)
    top, bottom, cases, others = _sum(tops), _sum(bottoms), _sum(a), _sum(c)
    spread = _sum((n0 * b * c + n1 * a * d) / n**2)
    covariance = _sum(tops * b / n1) / (cases * top) + _sum(bottoms * d / n0) / (others * bottom)
    prevalence = _levin_prevalence(a, c, n1, n0, top, bottom)
    size = _at_most(1 / (_prevalence_variance(a, c, n1, n0) * prevalence * (1 - prevalence)), _sum(n))
    return Pooled(
        top, bottom, spread, spread / (top * bottom), covariance, cases, others, prevalence, size, 0.25
    )


def circle_scores(z: float) -> Array:
    """128 points of the circle: enough for four digits, and each costs a pass over the strata."""
    return sphere(2)[:, 1::16] * z


@quietly
def cohort_circle(tables: Array, pooled: Pooled, z: float) -> tuple[Array, Array]:
    """Levin prevalence (Wilson) and RR_MH around the circle z₁² + z₂² = z², along a new last axis.

    The two are correlated, so the prevalence is fitted afresh at each ratio: the strata's shares
    exposed, weighted by the baseline risks that their cases imply at that ratio.
    """
    first, second = circle_scores(z)
    ratio = fractions.finite(pooled.ratio_at(second))
    a, b, c, d = np.moveaxis(tables, -1, 0)[..., None, :]
    baseline = (a + c) / (np.clip(ratio, 1e-12, 1e12)[..., None] * (a + b) + c + d)
    prevalence = _sum((a + b) * baseline) / _sum((a + b + c + d) * baseline)
    size = np.asarray(pooled.effective_people)[..., None]
    return score.wilson(prevalence * size, size, first), ratio


@quietly
def pool_odds_ratio(tables: Array) -> Pooled:
    """OR_MH (Mantel and Haenszel 1959; Robins, Breslow and Greenland 1986)."""
    a, b, c, d = np.moveaxis(tables, -1, 0)
    n = a + b + c + d
    tops, bottoms = or_terms(a, b, c, d)
    top, bottom, cases, others = _sum(tops), _sum(bottoms), _sum(a), _sum(c)
    agree, differ = (a + d) / n, (b + c) / n
    mixed = _sum(agree * bottoms + differ * tops) / (top * bottom)
    variance = (_sum(agree * tops) / top**2 + mixed + _sum(differ * bottoms) / bottom**2) / 2
    spread = _sum((differ + 1 / n) * tops + (agree + 1 / n) * bottoms)
    prevalence = _levin_prevalence(a, c, b, d, top, bottom)
    # For one table, spread / (top + bottom)² is α + β / controls. Solve that for the controls.
    u, v = cases * (1 - prevalence), others * prevalence
    left = spread * ((u + v) / (top + bottom)) ** 2 - prevalence * u - (1 - prevalence) * v
    size = _at_most(((others + 1) * u + (cases + 1) * v) / left, _sum(b + d))
    return Pooled(top, bottom, spread, variance, 1 / cases + 1 / others, cases, others, prevalence, size)


@quietly
def association_chi2(tables: Array) -> float:
    """The Cochran–Mantel–Haenszel statistic, uncorrected, with one degree of freedom."""
    a, b, c, d = tables.T
    n = a + b + c + d
    variance = _sum((a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1)))
    return float(_sum((a * d - b * c) / n) ** 2 / variance)


@quietly
def odds_ratio_homogeneity(tables: Array, ratio: float) -> tuple[float, int]:
    """Breslow–Day χ² with Tarone's correction, and its degrees of freedom."""
    a, b, c, d = tables.T
    informative = tables[(a + b) * (c + d) * (a + c) * (b + d) > 0]
    a, b, c, d = informative.T
    # The shift s of each table that gives it the common ratio: (a − s)(d − s) = ratio·(b + s)(c + s).
    linear, constant = a + d + ratio * (b + c), a * d - ratio * b * c
    shift = 2 * constant / (linear + np.sqrt(linear**2 - 4 * (1 - ratio) * constant))
    variance = 1 / (1 / (a - shift) + 1 / (b + shift) + 1 / (c + shift) + 1 / (d - shift))
    return float((shift**2 / variance).sum() - shift.sum() ** 2 / variance.sum()), len(informative) - 1


@quietly
def risk_ratio_homogeneity(tables: Array, ratio: float) -> tuple[float, int]:
    """Score χ² for a common risk ratio, with Tarone's correction, and its degrees of freedom.

    Unlike the Wald test it is defined when a stratum has an empty cell.
    """
    a, b, c, d = tables.T
    informative = tables[(a + b) * (c + d) * (a + c) > 0]
    a, b, c, d = informative.T
    n1, n0 = a + b, c + d
    linear = ratio * (n1 + c) + a + n0
    baseline = 2 * (a + c) / (linear + np.sqrt(np.maximum(linear**2 - 4 * ratio * (n1 + n0) * (a + c), 0)))
    # The score of the log ratio is the gap between the fitted and the seen risks over its variance.
    gap = a / (n1 * ratio * baseline) - c / (n0 * baseline)
    variance = (1 - ratio * baseline) / (n1 * ratio * baseline) + (1 - baseline) / (n0 * baseline)
    gap, variance = gap[variance > 1e-15], variance[variance > 1e-15]
    return float((gap**2 / variance).sum() - (gap / variance).sum() ** 2 / (1 / variance).sum()), len(gap) - 1


def too_sparse_to_compare(tables: Array) -> bool:
    """Whether the tests of homogeneity, which need each stratum to be large, would mislead."""
    a, b, c, d = tables.T
    least = np.min([a + b, c + d, a + c, b + d], axis=0)
    return bool(np.count_nonzero((least > 0) & (least < _SPARSE)) > np.count_nonzero(least) / 3)
