"""The functions that start from a file or a data frame."""

from collections.abc import Mapping, Sequence
from typing import Unpack

from pafdesk.api.calling import call
from pafdesk.api.types import (
    ByColumn,
    Data,
    LineListOptions,
    NamedExposureOptions,
    Number,
    Steps,
    Texts,
    Value,
)
from pafdesk.model.results.result import Result


def from_line_list(
    file: Data,
    outcome: str,
    exposure: Texts | None = None,
    by: Texts | None = None,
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
    matched: str | None = None,
    weight: str | None = None,
    time: str | None = None,
    imputation: str | None = None,
    interactions: Texts | None = None,
    impute: bool | int | None = None,
    **options: Unpack[LineListOptions],
) -> Result:
    """An outbreak table from data with one row a person: each exposure's PAF, crude or adjusted by strata.

    Args:
        file: A data file, or the data itself.
        outcome: The column that says who is a case.
        exposure: The columns to analyse. By default they are all those that hold yes or no.
        by: The columns to adjust by.
        design: "cohort", "case-control" or "cross-sectional". By default it follows the file.
        count: The column that says how many people each row stands for.
        yes: By column, the values that count as yes. The column "*" is every one that has them.
        no: By column, the values that count as no. A blank is "(blank)".
        missing: By column, the values that count as missing.
        cut: By column, the number from which values count as yes; or several, which make bands.
        sheet: A workbook's sheet, or a database's table. By default it is the first with data.
        encoding: A text file's encoding. By default it is detected.
        header_row: The row that holds the column names, from 1. By default it is found.
        headline: The exposure that the answer is about. By default it is the one that ranks first.
        overall_risk: The population's risk, which frees a case-control study from assuming a rare outcome.
        matched_controls: Whether controls were matched on the strata. By default the counts decide.
        matched: The column of matched sets. This and the next five are what a check may propose. Each
            gives `from_regression` for the headline's exposure, or for the only one.
        weight: The column of survey weights.
        time: The column of follow-up times.
        imputation: The column that numbers copies which were imputed elsewhere.
        interactions: Pairs of columns whose product joins the model, each as "smoker*age".
        impute: Whether to impute missing values; or in how many copies.
        **options: The keywords of `LineListOptions`, such as `define`, `where` and `join`.

    Returns:
        A result whose `rows` are the exposures, ranked, and whose `measures` are those of the first.

    Example:
        >>> rows = [["ill", "cake"], *[[1, 1]] * 6, *[[0, 1]] * 2, *[[1, 0]] * 2, *[[0, 0]] * 6]
        >>> cake = from_line_list(rows, outcome="ill").rows[0]
        >>> cake.counts, cake.measures["paf"].text
        ((6, 2, 2, 6), '50.0%')
    """
    return call("linelist", locals())


def from_regression(
    file: Data,
    outcome: str,
    exposure: Texts,
    adjust: Texts | None = None,
    design: str | None = None,
    *,
    curved: Texts | None = None,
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
    interactions: Texts | None = None,
    subgroups: str | None = None,
    minimum_risk: ByColumn | None = None,
    harm: ByColumn | None = None,
    shift: ByColumn | None = None,
    person_time: str | None = None,
    entry: str | None = None,
    competing: Texts | int | None = None,
    hazards: str | None = None,
    ties: str | None = None,
    impute: bool | int | None = None,
    imputation: str | None = None,
    overall_risk: Value | None = None,
    **options: Unpack[LineListOptions],
) -> Result:
    """The PAF adjusted by a regression. It is logistic, unless the design calls for another model.

    Args:
        file: A data file, or the data itself, with one row a person.
        outcome: The column that says who is a case.
        exposure: The columns of the exposures, up to 10.
        adjust: The columns of the confounders, which may be numbers or categories.
        design: "cohort", "case-control" or "cross-sectional". By default it follows the file.
        curved: The numeric columns whose effect is a spline, not a straight line.
        matched: The column of matched sets. It gives a conditional logistic regression.
        weight: The column of survey weights.
        cluster: The column of a survey's clusters.
        survey_strata: The column of a survey's strata.
        time: The column of follow-up times. It gives a Cox regression.
        at: The time by which cases are counted.
        count: The column that says how many people each row stands for.
        yes: By column, the values that count as yes. The column "*" is every one that has them.
        no: By column, the values that count as no. A blank is "(blank)".
        missing: By column, the values that count as missing.
        cut: By column, the number from which values count as yes; or several, which make bands.
        sheet: A workbook's sheet, or a database's table. By default it is the first with data.
        encoding: A text file's encoding. By default it is detected.
        header_row: The row that holds the column names, from 1. By default it is found.
        matched_controls: Whether controls were matched on the confounders. It matters for a target.
        interactions: Pairs of columns whose product joins the model, each as "smoker*age".
        subgroups: A column of categories. The result's `groups` have the PAF of each.
        minimum_risk: By measured exposure, the level to which people are brought back.
        harm: By measured exposure, the side of that level that harms: "above", by default, or "below".
        shift: By measured exposure, a change for those who are past that level. It gives the impact.
        person_time: The column of time at risk. It gives a Poisson regression, whose outcome may be a count.
        entry: The column that says when each row came to be at risk, on the scale of `time`.
        competing: The values of the outcome that are competing events.
        hazards: "proportional", by default; or "separate", for each level of exposure.
        ties: For cases that share a time: "breslow", by default; or "efron".
        impute: Whether to impute missing exposures and confounders; or in how many copies. True is 20.
        imputation: The column that numbers copies which were imputed elsewhere. Copy 0 is the original.
        overall_risk: In a case-control study, the risk of the outcome in everyone.
        **options: The keywords of `LineListOptions`, such as `reference`, `define` and `where`.

    Returns:
        A result whose `paf` is that of all the exposures together. Its `rows` have each one's `paf`,
        `shapley_share` and levels.

    Example:
        >>> cells = {(1, 1, 0): 10, (0, 1, 0): 90, (1, 0, 0): 5, (0, 0, 0): 95, (1, 1, 1): 40, (0, 1, 1): 60}
        >>> cells |= {(1, 0, 1): 20, (0, 0, 1): 80}
        >>> rows = [["ill", "smoker", "old", "n"], *([*cell, n] for cell, n in cells.items())]
        >>> from_regression(rows, "ill", "smoker", adjust="old", count="n").measures["paf"].text
        '33.3%'
    """
    return call("regression", locals())


def from_burden_table(
    file: Data | Sequence[Data],
    *,
    prevalence_unit: str = "auto",
    target_unit: str = "auto",
    weight_unit: str = "auto",
    limits_level: int = 95,
    ratios: str = "auto",
    protective: str = "as-given",
    columns: ByColumn | None = None,
    where: Texts | None = None,
    total_rows: str = "auto",
    section_rows: str = "auto",
    row_names: bool | None = None,
    hidden_rows: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    lag: Number | None = None,
    same: Mapping[str, str] | Texts | None = None,
    straddling: str = "auto",
    period: str = "auto",
    rr: Value | None = None,
    per: Number | None = None,
    minimum_risk: Number | None = None,
    harm: str = "auto",
    shape: str = "auto",
    distribution: str = "auto",
    cap: Number | None = None,
    policies: Mapping[str, Texts] | Texts | None = None,
    steps: Steps | None = None,
    guess: bool = True,
    **options: Unpack[NamedExposureOptions],
) -> Result:
    """The joint PAF and its parts, from one table or from separate sources of RRs, exposure and totals.

    Args:
        file: A data file, or the data itself; or a list of them.
        prevalence_unit: What a bare prevalence is: "percent" or "proportion". By default it is detected.
        target_unit: The same, for targets.
        weight_unit: The same, for overlap weights.
        limits_level: The confidence level of the table's limits, in percent: 80, 90, 95 or 99.
        ratios: Whether the RRs of one factor vary "together" or are "independent". With "auto" they vary
            together, but a policy that moves people from one RR to another gets the wider of both intervals.
        protective: Whether a protective factor stays "as-given", or its "lack" is the risk factor.
        columns: By heading, a column's role, such as "prevalence", "rr", "group" or "ignore".
        where: The condition for keeping a row, such as "year = 2021". It applies to each source that has its
            columns.
        total_rows: Whether to "drop" or "keep" rows that seem to total others. By default they go.
        section_rows: Whether rows without figures are "headings", or name "factors" or "groups".
        row_names: Whether each row starts with a name that has no heading, as R writes them.
        hidden_rows: "count" or "skip", for the rows that a sheet hides or filters.
        sheet: A workbook's sheet. By default, the sheets that make up a study are joined.
        encoding: A text file's encoding. By default it is detected.
        header_row: The row that holds the headings, from 1. By default it is found.
        lag: The years by which the exposure comes before the cases.
        same: By name, the name in another source that means the same; or "" if there is none.
        straddling: For an age band of the totals that lies across two of a source: split it by "population"
            or by "years", or "leave-out".
        period: For a period such as 2019-2023: "totals" of the period with one year's population, totals with
            "person-years", or "yearly" averages.
        rr: The RR of every row that has none. This and the next six can also be columns.
        per: The step of a measured exposure that the RR is for.
        minimum_risk: The exposure at which there is no excess risk.
        harm: The side of that level that harms: "above" or "below".
        shape: How risk grows with each step: "log-linear" or "linear".
        distribution: That of an exposure with an SD: "normal", "log-normal" or "gamma".
        cap: The exposure beyond which risk grows no further.
        policies: By name, a policy's rules, such as "cut smoking by 30%", "lower salt by 2" or
            "PM2.5: nobody above 10".
        steps: Steps that shape the sources, each as a dictionary; or a JSON file of them.
        guess: False runs only the steps that are given, and proposes none.
        **options: The keywords of `NamedExposureOptions`, such as `cases` and `level`.

    Returns:
        A result whose `paf` is joint over everything. Its `rows` are the factors, and its `outcomes`,
        `groups` and `totals` have the other parts. Its `policies` say what each named policy averts.

    Example:
        >>> table = {"factor": ["smoking", "salt"], "prevalence": [0.5, 0.25], "rr": [3, 2]}
        >>> result = from_burden_table(table)
        >>> result.measures["paf"].text, [row.measures["paf"].text for row in result.rows]
        ('60.0%', ['50.0%', '20.0%'])
    """
    return call("burden", locals())
