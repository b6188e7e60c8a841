"""The attributable-fraction formulas. Plain arithmetic, so that one function both computes and is shown."""

import numpy as np

from pafdesk.stats import Floats

#: A figure beyond this came from `finite`, and stands for infinity.
ENDLESS = 1e100


def finite(ratio: Floats) -> Floats:
    """An infinite ratio as a huge one, at which every formula here reaches its limit."""
    return np.minimum(ratio, 1e150)


def risk(cases: Floats, non_cases: Floats) -> Floats:
    """The share that the first count is of both."""
    return cases / (cases + non_cases)


def odds_ratio(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """The cross-product ratio, ad / bc."""
    return (a * d) / (b * c)


def af_exposed(rr: Floats) -> Floats:
    """Attributable fraction among the exposed, (RR − 1) / RR.

    >>> af_exposed(2.5)
    0.6
    """
    return (rr - 1) / rr


def levin(prevalence: Floats, rr: Floats) -> Floats:
    """Population attributable fraction, p(RR − 1) / (1 + p(RR − 1)) (Levin 1953).

    Biased when `rr` is adjusted for confounders: use `miettinen` then.

    >>> round(levin(0.25, 2.5), 4)
    0.2727
    """
    return prevalence * (rr - 1) / (1 + prevalence * (rr - 1))


def miettinen(case_prevalence: Floats, rr: Floats) -> Floats:
    """Population attributable fraction, Pc(RR − 1) / RR (Miettinen 1974). Right for an adjusted RR.

    >>> miettinen(0.5, 2)
    0.25
    """
    return case_prevalence * (rr - 1) / rr


def direct(risk_total: Floats, risk_unexposed: Floats) -> Floats:
    """Population attributable fraction from risks, (It − Iu) / It."""
    return (risk_total - risk_unexposed) / risk_total


def case_control(case_prevalence: Floats, control_prevalence: Floats) -> Floats:
    """Population attributable fraction, 1 − (1 − Pc) / (1 − Pe) (Cole and MacMahon 1971)."""
    return 1 - (1 - case_prevalence) / (1 - control_prevalence)


def case_prevalence(prevalence: Floats, crude_rr: Floats) -> Floats:
    """Share exposed among cases, Pe·RRc / (1 + Pe(RRc − 1)) (Ferguson et al. 2024).

    >>> case_prevalence(0.25, 3)
    0.5
    """
    return prevalence * crude_rr / (1 + prevalence * (crude_rr - 1))


def population_prevalence(case_prevalence: Floats, crude_rr: Floats) -> Floats:
    """Share exposed in the population: the inverse of `case_prevalence`."""
    return case_prevalence / (case_prevalence + crude_rr * (1 - case_prevalence))


def total_risk(prevalence: Floats, risk_exposed: Floats, risk_unexposed: Floats) -> Floats:
    """Risk in the whole population, the weighted mean of the two groups' risks."""
    return prevalence * risk_exposed + (1 - prevalence) * risk_unexposed


def prevented(fraction: Floats) -> Floats:
    """The prevented fraction that goes with a negative attributable one, 1 − 1 / (1 − AF).

    >>> round(prevented(af_exposed(0.4)), 4)
    0.6
    """
    return 1 - 1 / (1 - fraction)


def impact_of_fall(prevalence: Floats, target: Floats, rr: Floats, crude_rr: Floats) -> Floats:
    """PAF × (1 − target / prevalence): exposure falls by the same proportion in every stratum."""
    excess = rr - 1 if crude_rr is rr else crude_rr * (rr - 1) / rr
    return (prevalence - target) * excess / (1 + prevalence * (crude_rr - 1))


def impact_of_rise(prevalence: Floats, target: Floats, rr: Floats, crude_rr: Floats) -> Floats:
    """(target − p) / (1 − p) × (1 − Pc)(1 − RR): the same share of the unexposed moves in every stratum."""
    return (target - prevalence) * (1 - rr) / (1 + prevalence * (crude_rr - 1))


def impact(prevalence: Floats, target: Floats, rr: Floats, crude_rr: Floats) -> Floats:
    """Share of cases averted by moving the prevalence to `target` (Morgenstern and Bursic 1982).

    Without confounding (`crude_rr` = `rr`) this is 1 − Σp*·RR / Σp·RR, whichever way the prevalence moves.

    >>> float(impact(0.25, 0.1, 2.5, 2.5).round(4)), float(impact(0.3, 1, 0.4, 1.1).round(3))
    (0.1636, 0.408)
    """
    rise, fall = (way(prevalence, target, rr, crude_rr) for way in (impact_of_rise, impact_of_fall))
    return np.where(target > prevalence, rise, fall)


def rr_from_odds_ratio(odds_ratio: Floats, baseline_risk: Floats) -> Floats:
    """OR / (1 − P0 + P0·OR) (Zhang and Yu 1998). Approximate for an adjusted OR.

    >>> round(rr_from_odds_ratio(2.5, 0.2), 4)
    1.9231
    """
    return odds_ratio / (1 - baseline_risk + baseline_risk * odds_ratio)


def baseline_risk(overall_risk: Floats, prevalence: Floats, odds_ratio: Floats) -> Floats:
    """The root in (0, 1) of It = P0(1 − Pe) + Pe·P0·RR(P0), a quadratic in P0."""
    linear = 1 + (prevalence - overall_risk) * (odds_ratio - 1)
    return (
        2
        * overall_risk
        / (linear + np.sqrt(linear**2 + 4 * overall_risk * (1 - prevalence) * (odds_ratio - 1)))
    )


def baseline_risk_from_cases(overall_risk: Floats, case_prevalence: Floats, odds_ratio: Floats) -> Floats:
    """P0 when the prevalence is that among cases: the odds of disease scale by 1 − Pc + Pc / OR."""
    scaled = overall_risk * (1 - case_prevalence + case_prevalence / odds_ratio)
    return scaled / (1 - overall_risk + scaled)


def e_value(rr: Floats) -> Floats:
    """Least strength of confounding that could explain `rr` away (VanderWeele and Ding 2017).

    >>> round(float(e_value(3.9)), 2)
    7.26
    """
    away = np.maximum(rr, np.divide(1.0, rr))
    return away + np.sqrt(away * (away - 1))


def rr_of_common_outcome(ratio: Floats, odds: bool) -> Floats:
    """Roughly the RR that an odds ratio, or else a hazard ratio, means (VanderWeele and Ding 2017).

    >>> [round(float(rr_of_common_outcome(4, odds)), 2) for odds in (True, False)]
    [2.0, 2.56]
    """
    root = np.sqrt(np.clip(ratio, 1e-150, 1e150))
    return root if odds else np.expm1(-np.log(2) * root) / np.expm1(-np.log(2) / root)
