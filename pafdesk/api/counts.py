"""The functions that start from counts."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Unpack

from pafdesk.api.calling import call
from pafdesk.api.types import Number, TargetOptions, Value
from pafdesk.model.results.result import Result


def from_table(
    a: Number,
    b: Number,
    c: Number,
    d: Number,
    design: str = "cohort",
    *,
    prevalence: Value | None = None,
    overall_risk: Value | None = None,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF and every other measure of a 2×2 table.

    Args:
        a: The exposed cases.
        b: The exposed non-cases, or controls.
        c: The unexposed cases.
        d: The unexposed non-cases, or controls.
        design: "cohort", "case-control", "cross-sectional" or "trial".
        prevalence: The share exposed in another population, for which the PAF is wanted. A trial needs it.
        overall_risk: The population's risk, which frees a case-control study from assuming a rare outcome.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf`, the ratios, the risks and the tests.

    Example:
        >>> result = from_table(43, 11, 3, 18)
        >>> result.measures["rr"].text, result.measures["paf"].text
        ('5.57', '76.7%')
    """
    return call("table", locals())


def from_strata(
    tables: Iterable[Sequence[Number]] | Mapping[str, Sequence[Number]],
    design: str = "cohort",
    *,
    prevalence: Value | None = None,
    overall_risk: Value | None = None,
    matched_controls: bool | None = None,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF adjusted over strata, by the Mantel–Haenszel method.

    Args:
        tables: The counts (a, b, c, d) of each stratum, as a list or by name.
        design: "cohort", "case-control", "cross-sectional" or "trial".
        prevalence: The share exposed in another population, for which the PAF is wanted. A trial needs it.
        overall_risk: The population's risk, which frees a case-control study from assuming a rare outcome.
        matched_controls: Whether controls were matched on the strata. By default the counts decide.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` are the adjusted ones, and whose `rows` are the strata.

    Example:
        >>> result = from_strata({"young": (10, 90, 5, 95), "old": (40, 60, 20, 80)})
        >>> result.measures["rr"].text, result.measures["paf"].text
        ('2.00', '33.3%')
    """
    return call("strata", locals())


def from_person_time(
    exposed_cases: Number,
    exposed_time: Number,
    unexposed_cases: Number,
    unexposed_time: Number,
    *,
    prevalence: Value | None = None,
    per: Number = 1,
    **options: Unpack[TargetOptions],
) -> Result:
    """The PAF from cases and person-time.

    Args:
        exposed_cases: The cases among the exposed.
        exposed_time: Their time at risk, such as person-years.
        unexposed_cases: The cases among the unexposed.
        unexposed_time: Their time at risk.
        prevalence: The share exposed in another population, for which the PAF is wanted.
        per: How rates are worded: per 1, 100, 1000 or 100000.
        **options: The keywords of `TargetOptions`, such as `cases` and `level`.

    Returns:
        A result whose `measures` have `paf`, the rates, and their ratio as `rr`.

    Example:
        >>> from_person_time(30, 1000, 10, 1000).measures["paf"].text
        '50.0%'
    """
    return call("person-time", locals())
