"""The functions that start from published figures."""

from collections.abc import Iterable, Sequence
from typing import Unpack

from pafdesk.api.calling import call
from pafdesk.api.types import NamedExposureOptions, Number, TargetOptions, Value
from pafdesk.model.results.result import Result


def from_relative_risk(
    rr: Value | None = None,
    prevalence: Value | None = None,
    *,
    case_prevalence: Value | None = None,
    crude_rr: Value | None = None,
    adjusted: bool = False,
    ratio_type: str = "relative-risk",
    same_study: bool = True,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF from a relative risk and a prevalence.

    Args:
        rr: The relative risk, with its limits if it has them.
        prevalence: The share of the population that is exposed. It gives Levin's formula.
        case_prevalence: The share of the cases that is exposed, in place of that. It gives Miettinen's.
        crude_rr: The same study's unadjusted RR, which corrects the bias of Levin's formula.
        adjusted: Whether `rr` is adjusted for confounders.
        ratio_type: "relative-risk" or "hazard-ratio".
        same_study: Whether `case_prevalence` comes from the same study as `rr`.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf` and `af_exposed`.

    Example:
        >>> from_relative_risk("2.5 (1.8-3.5)", "25%").measures["paf"].describe(0.95)
        '27.3% (95% CI 16.7% to 38.5%)'
    """
    return call("rr", locals())


def from_odds_ratio(
    odds_ratio: Value | None = None,
    prevalence: Value | None = None,
    *,
    case_prevalence: Value | None = None,
    baseline_risk: Value | None = None,
    overall_risk: Value | None = None,
    approach: str = "convert",
    adjusted: bool = False,
    same_study: bool = True,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF from an odds ratio and a prevalence. Given a risk, the odds ratio is converted to an RR.

    Args:
        odds_ratio: The odds ratio, with its limits if it has them.
        prevalence: The share of the population that is exposed.
        case_prevalence: The share of the cases that is exposed, in place of that.
        baseline_risk: The risk among the unexposed.
        overall_risk: The risk in the whole population, in place of that.
        approach: "convert"; or "shortcut", to take the odds ratio as the RR even so.
        adjusted: Whether the odds ratio is adjusted for confounders.
        same_study: Whether `case_prevalence` comes from the same study as the odds ratio.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf` and, given a risk, the PAF by the other approach.

    Example:
        >>> from_odds_ratio(2.5, 0.6, baseline_risk=0.2).measures["paf"].text
        '35.6%'
    """
    return call("or", locals())


def from_incidence(
    *,
    risk_exposed: Value | None = None,
    risk_unexposed: Value | None = None,
    risk_total: Value | None = None,
    prevalence: Value | None = None,
    incidence_type: str = "risk",
    per: Number = 1,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF from risks or rates. Give `risk_unexposed` with `risk_total`, or any three of the first four.

    Args:
        risk_exposed: The risk or rate among the exposed.
        risk_unexposed: That among the unexposed.
        risk_total: That in the whole population.
        prevalence: The share of the population that is exposed.
        incidence_type: "risk" or "rate".
        per: What a bare risk or rate is out of: 1, 100, 1000 or 100000.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf`, and the risks and differences that follow.

    Example:
        >>> from_incidence(risk_total=55, risk_unexposed=30, per=1000).measures["paf"].text
        '45.5%'
    """
    return call("incidence", locals())


def from_continuous(
    rr: Value | None = None,
    per: Number | None = None,
    mean: Value | None = None,
    *,
    curve: str | Iterable[str | Sequence[Number]] | None = None,
    sd: Number | None = None,
    minimum_risk: Number | None = None,
    shape: str = "log-linear",
    distribution: str | None = None,
    harm: str = "above",
    cap: Number | None = None,
    shift: Number | None = None,
    limit: Number | None = None,
    unit: str = "",
    **options: Unpack[NamedExposureOptions],
) -> Result:
    """The PAF of a measured exposure, from its risk curve and its distribution.

    Args:
        rr: The relative risk for one step of exposure.
        per: The size of that step.
        mean: The population's mean exposure.
        curve: In place of `rr` and `per`, points (exposure, RR) or (exposure, RR, lower, upper).
        sd: The standard deviation of exposure. Without it, everyone is at the mean.
        minimum_risk: The exposure at which there is no excess risk.
        shape: How risk grows from step to step: "log-linear" or "linear".
        distribution: "normal", "log-normal" or "gamma".
        harm: Whether exposure harms "above" or "below" the minimum-risk level.
        cap: The exposure past which risk grows no further.
        shift: A policy that adds this to everyone's exposure. A fall stops at 0.
        limit: A policy that holds everyone's exposure at this limit.
        unit: The unit of exposure, for labels.
        **options: The keywords of `NamedExposureOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf` and `mean_rr`; and `impact_fraction`, for a policy.

    Example:
        >>> from_continuous(1.369, per=10, mean=8.85, minimum_risk=5).measures["paf"].text
        '11.4%'
    """
    # A shape that is given makes the risk a step, so the default must not count as given beside a curve.
    return call("continuous", locals() | {"shape": None if shape == "log-linear" else shape})
