"""The policies of a burden study, side by side: their rows, tables and chart."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from pafdesk.base.text import _, capitalised, shorten
from pafdesk.model.modes.burden import tables
from pafdesk.model.modes.burden.estimates import Calculation, Division
from pafdesk.model.modes.burden.total_notes import full_effect
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.measure import Row
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable

_HEADINGS = {
    "impact_fraction": _("Share averted"),
    "life_expectancy_gain": _("Life expectancy gain"),
}


def policy_names(calculation: Calculation) -> list[str]:
    """Empty if no policy has a name, or if the cells cannot be added up."""
    names = calculation.study.policy_names
    return [name or str(_("Target")) for name in names] if any(names) else []


def _divisions(calculation: Calculation) -> list[Division]:
    found = calculation.by_column if calculation.addable else [calculation.groups or calculation.outcomes]
    return [division for division in found if division and len(division.names) > 1]


def policy_rows(calculation: Calculation) -> list[Row]:
    """Each has a row for each outcome and each group, unless a column has too many."""
    found = []
    for entry, name in enumerate(policy_names(calculation)):
        parts = tuple(
            division.row(f"{division.heading}: {part}", label, "policy", entry)
            for division in _divisions(calculation)
            for label, part in enumerate(division.names[: tables.MOST_SHOWN])
        )
        found.append(
            calculation.overall.row(name, 0, "policy", entry, parts)
            if calculation.addable
            else Row(name, {}, rows=parts)
        )
    return found


def difference_rows(calculation: Calculation) -> list[Row]:
    """Each later policy less each earlier one."""
    pairs = combinations(policy_names(calculation) if calculation.addable else (), 2)
    return [
        calculation.overall.row(f"{later} − {earlier}", 0, "difference", entry)
        for entry, (earlier, later) in enumerate(pairs)
    ]


def _main_key(calculation: Calculation) -> str:
    return next((f"{role}_averted" for role in calculation.study.totals), "impact_fraction")


def _caption(calculation: Calculation, result: Result, *more: str) -> str:
    level = _("Brackets hold {level} confidence intervals.").format(level=level_text(result.level))
    return " ".join(map(str, filter(None, (level, *more, full_effect(calculation).text))))


def _table(
    calculation: Calculation, title: str, first: str, rows: Sequence[Row], caption: str
) -> ResultTable:
    averted = [f"{role}_averted" for role in calculation.study.totals]
    yearly = [f"{key}_yearly" for key in averted[:1]]
    keys = [
        key
        for key in (*averted[:1], *yearly, "impact_fraction", *averted[1:], "life_expectancy_gain")
        if key in rows[0].measures
    ]
    if "life_expectancy_gain" in keys:
        caption += " " + _("Life expectancy is in years.")
    header = [first, *(_HEADINGS.get(key) or calculation.label(key) for key in keys)]
    return ResultTable(
        title, header, [[Cell(row.name), *measure_cells(row.measures, keys)] for row in rows], caption
    )


def side_by_side(calculation: Calculation, result: Result) -> ResultTable:
    rows = tables.ranked(result.policies, _main_key(calculation))
    return _table(calculation, _("The policies compared"), _("Policy"), rows, _caption(calculation, result))


def _differences(calculation: Calculation, result: Result) -> ResultTable:
    caption = _caption(
        calculation,
        result,
        _("Both policies depend on the same RRs, and the interval of their difference allows for that."),
    )
    return _table(
        calculation,
        _("Differences between the policies"),
        _("Difference"),
        result.policy_differences,
        caption,
    )


def _by_part(calculation: Calculation, division: Division, result: Result) -> ResultTable:
    key = _main_key(calculation)
    names = policy_names(calculation)
    rows = [
        [
            Cell(part),
            *(
                measure_cells(division.measures(label, "policy", entry), [key])[0]
                for entry in range(len(names))
            ),
        ]
        for label, part in enumerate(division.names[: tables.MOST_SHOWN])
    ]
    title = _("{measure}, by {column}").format(measure=calculation.label(key), column=division.heading)
    caption = _caption(calculation, result, forest_and_bars.first_of(len(division.names), tables.MOST_SHOWN))
    return ResultTable(title, [capitalised(division.heading), *names], rows, caption)


def policy_tables(calculation: Calculation) -> Iterator[ChartOrTable]:
    names = policy_names(calculation)
    if names and calculation.addable:
        yield ChartOrTable(_("Policies"), partial(side_by_side, calculation), topic="policies")
    if len(names) > 1 and calculation.addable:
        yield ChartOrTable(_("Policies: differences"), partial(_differences, calculation), topic="policies")
    for division in _divisions(calculation) if names else ():
        name = _("Policies, by {column}").format(column=shorten(division.heading, 24))
        yield ChartOrTable(name, partial(_by_part, calculation, division), topic="policies")


def _bars(calculation: Calculation, result: Result) -> Chart:
    key = _main_key(calculation)
    lines = [(row.name, row.measures[key]) for row in tables.ranked(result.policies, key)]
    chart = forest_and_bars.bars(
        _("What each policy averts"), calculation.label(key), _("Policy"), lines, result.level
    )
    return replace(chart, caption=full_effect(calculation).text)


def policy_charts(calculation: Calculation) -> list[ChartOrTable]:
    is_shown = policy_names(calculation) and calculation.addable
    chart = ChartOrTable(_("Policies compared"), partial(_bars, calculation), topic="policies")
    return [chart] if is_shown else []
