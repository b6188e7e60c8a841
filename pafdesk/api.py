"""The public functions. Each takes numbers, (value, lower, upper) sequences, or text as a person types it.

A bare number is a proportion, not a percentage. Bad input raises InputError. Beyond its own arguments,
each takes the keywords of `Options`.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from pafdesk.api_types import ByColumn, Data, Number, Options, PreparingOptions, Value
from pafdesk.base.errors import InputError
from pafdesk.base.language import speaking
from pafdesk.base.text import _
from pafdesk.model.modes import in_language, run
from pafdesk.model.modes.arguments import language_named, option_named
from pafdesk.model.results.result import Result


def _run(command: str, /, **arguments: Any) -> Result:
    return run(command, arguments)


def from_relative_risk(
    rr: Value | None = None,
    prevalence: Value | None = None,
    *,
    case_prevalence: Value | None = None,
    crude_rr: Value | None = None,
    adjusted: bool = False,
    ratio_type: str = "relative-risk",
    same_study: bool = True,
    **options: Unpack[Options],
) -> Result:
    """From a relative risk, and the prevalence in the population (Levin) or among cases (Miettinen).

    >>> from_relative_risk("2.5 (1.8-3.5)", "25%").measures["paf"].describe(0.95)
    '27.3% (95% CI 16.7% to 38.5%)'
    """
    return _run(
        "rr",
        rr=rr,
        prevalence=prevalence,
        case_prevalence=case_prevalence,
        crude_rr=crude_rr,
        adjusted=adjusted,
        ratio_type=ratio_type,
        same_study=same_study,
        **options,
    )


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
    **options: Unpack[Options],
) -> Result:
    """From an odds ratio: converted to an RR if a risk is given, unless `approach` is "shortcut"."""
    return _run(
        "or",
        odds_ratio=odds_ratio,
        prevalence=prevalence,
        case_prevalence=case_prevalence,
        baseline_risk=baseline_risk,
        overall_risk=overall_risk,
        approach=approach,
        same_study=same_study,
        adjusted=adjusted,
        **options,
    )


def from_incidence(
    *,
    risk_exposed: Value | None = None,
    risk_unexposed: Value | None = None,
    risk_total: Value | None = None,
    prevalence: Value | None = None,
    incidence_type: str = "risk",
    per: Number = 1,
    **options: Unpack[Options],
) -> Result:
    """From `risk_unexposed` with `risk_total`, or any three of the four. `incidence_type` may be "rate"."""
    return _run(
        "incidence",
        risk_exposed=risk_exposed,
        risk_unexposed=risk_unexposed,
        risk_total=risk_total,
        prevalence=prevalence,
        incidence_type=incidence_type,
        per=per,
        **options,
    )


def from_person_time(
    exposed_cases: Number,
    exposed_time: Number,
    unexposed_cases: Number,
    unexposed_time: Number,
    *,
    prevalence: Value | None = None,
    per: Number = 1,
    **options: Unpack[Options],
) -> Result:
    """From cases and person-time. `per` sets only how rates are worded."""
    return _run(
        "person-time",
        exposed_cases=exposed_cases,
        exposed_time=exposed_time,
        unexposed_cases=unexposed_cases,
        unexposed_time=unexposed_time,
        prevalence=prevalence,
        per=per,
        **options,
    )


def from_table(
    a: Number,
    b: Number,
    c: Number,
    d: Number,
    design: str = "cohort",
    *,
    prevalence: Value | None = None,
    overall_risk: Value | None = None,
    **options: Unpack[Options],
) -> Result:
    """From exposed cases, exposed non-cases, unexposed cases and unexposed non-cases.

    `prevalence` is the population's, from outside the study. The design "trial" needs it for a PAF.
    `overall_risk` frees a case-control study from assuming a rare outcome.

    >>> from_table(43, 11, 3, 18).measures["rr"].text
    '5.57'
    """
    return _run(
        "table",
        a=a,
        b=b,
        c=c,
        d=d,
        design=design,
        prevalence=prevalence,
        overall_risk=overall_risk,
        **options,
    )


def from_strata(
    tables: Iterable[Sequence[Number]] | Mapping[str, Sequence[Number]],
    design: str = "cohort",
    *,
    prevalence: Value | None = None,
    overall_risk: Value | None = None,
    matched_controls: bool | None = None,
    **options: Unpack[Options],
) -> Result:
    """The Mantel–Haenszel adjusted measures of tables (a, b, c, d), given as a list or by name."""
    return _run(
        "strata",
        tables=tables,
        design=design,
        prevalence=prevalence,
        overall_risk=overall_risk,
        matched_controls=matched_controls,
        **options,
    )


def from_line_list(
    file: Data,
    outcome: str,
    exposure: str | Sequence[str] | None = None,
    by: str | Sequence[str] | None = None,
    design: str | None = None,
    *,
    count: str | None = None,
    yes: ByColumn | None = None,
    no: ByColumn | None = None,
    missing: ByColumn | None = None,
    cut: ByColumn | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    headline: str | None = None,
    overall_risk: Value | None = None,
    matched_controls: bool | None = None,
    **options: Unpack[PreparingOptions],
) -> Result:
    """From data with one row a person. Unless it is given, the design follows the file.

    `rows` has the exposures: `headline` if there is one, then the rest by PAF. `measures` are the first's.
    In `yes`, `no`, `missing` and `valid`, the column * is every column that has the value.
    """
    return _run(
        "linelist",
        file=file,
        outcome=outcome,
        exposure=exposure,
        by=by,
        design=design,
        headline=headline,
        count=count,
        yes=yes,
        no=no,
        missing=missing,
        cut=cut,
        sheet=sheet,
        encoding=encoding,
        header_row=header_row,
        overall_risk=overall_risk,
        matched_controls=matched_controls,
        **options,
    )


def from_regression(
    file: Data,
    outcome: str,
    exposure: str | Sequence[str],
    adjust: str | Sequence[str] | None = None,
    design: str | None = None,
    *,
    curved: str | Sequence[str] | None = None,
    matched: str | None = None,
    weight: str | None = None,
    cluster: str | None = None,
    survey_strata: str | None = None,
    time: str | None = None,
    at: Number | None = None,
    count: str | None = None,
    yes: ByColumn | None = None,
    no: ByColumn | None = None,
    missing: ByColumn | None = None,
    cut: ByColumn | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    matched_controls: bool | None = None,
    **options: Unpack[PreparingOptions],
) -> Result:
    """Adjusted by a logistic regression; a conditional one with `matched`; or Cox's with `time`.

    `paf` is that of all the exposures together. `rows` has each one's `paf` and `shapley_share`, and its
    levels.
    """
    return _run(
        "regression",
        file=file,
        outcome=outcome,
        exposure=exposure,
        adjust=adjust,
        design=design,
        curved=curved,
        matched=matched,
        weight=weight,
        cluster=cluster,
        survey_strata=survey_strata,
        time=time,
        at=at,
        count=count,
        yes=yes,
        no=no,
        missing=missing,
        cut=cut,
        sheet=sheet,
        encoding=encoding,
        header_row=header_row,
        matched_controls=matched_controls,
        **options,
    )


def from_burden_table(
    file: Data,
    *,
    prevalence_unit: str = "auto",
    target_unit: str = "auto",
    weight_unit: str = "auto",
    limits_level: int = 95,
    ratios: str = "together",
    protective: str = "as-given",
    columns: ByColumn | None = None,
    total_rows: str = "auto",
    section_rows: str = "auto",
    row_names: bool | None = None,
    hidden_rows: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """From a table of factors. `columns` gives a heading its role, where the guess is wrong.

    `paf` is joint over everything. `outcomes`, `groups` and `totals` have its parts.
    """
    return _run(
        "burden",
        file=file,
        prevalence_unit=prevalence_unit,
        target_unit=target_unit,
        weight_unit=weight_unit,
        limits_level=limits_level,
        ratios=ratios,
        protective=protective,
        columns=columns,
        total_rows=total_rows,
        section_rows=section_rows,
        row_names=row_names,
        hidden_rows=hidden_rows,
        sheet=sheet,
        encoding=encoding,
        header_row=header_row,
        **options,
    )


def from_continuous(
    rr: Value | None = None,
    per: Number | None = None,
    mean: Value | None = None,
    *,
    curve: Any = None,
    sd: Number | None = None,
    minimum_risk: Number | None = None,
    shape: str = "log-linear",
    distribution: str | None = None,
    harm: str = "above",
    cap: Number | None = None,
    shift: Number | None = None,
    limit: Number | None = None,
    unit: str = "",
    **options: Unpack[Options],
) -> Result:
    """From an RR per `per` units. With `sd` the exposure is normal, unless `distribution` is "log-normal".

    Risk grows no further past `cap`. A policy adds `shift` to everyone's exposure, or holds it at `limit`.
    `curve` replaces `rr` and `per`: points (exposure, RR) or (exposure, RR, lower, upper).
    """
    return _run(
        "continuous",
        rr=rr,
        per=per,
        mean=mean,
        sd=sd,
        minimum_risk=minimum_risk,
        curve=curve,
        shape=None if shape == "log-linear" else shape,
        distribution=distribution,
        harm=harm,
        cap=cap,
        shift=shift,
        limit=limit,
        unit=unit,
        **options,
    )


def write_report(
    result: Result | Sequence[Result],
    path: str | os.PathLike[str],
    *,
    sections: str | Sequence[str] | None = None,
    paper: str = "A4",
    language: str | None = None,
) -> None:
    """Writes a report on one result or several, in the format that `path` ends in. It needs no display.

    `sections` may be "brief", for one page; "all"; or the names of some. By default the report is in the
    first result's language.
    """
    from pafdesk.report import compose, document, formats

    results = list(result) if isinstance(result, Sequence) else [result]
    if not results or not all(isinstance(item, Result) for item in results):
        raise InputError(_("A report needs a result, or a list of them."), "result")
    code = language_named(language or results[0].language)
    with speaking(code):
        formats.writer_for(Path(path))
        chosen, size = document.sections_named(sections), option_named("paper", paper, document.PAPERS)
        results = [item if item.language == code else in_language(item.analysis, code) for item in results]
        formats.export(compose.report(results, chosen, size), Path(path))
