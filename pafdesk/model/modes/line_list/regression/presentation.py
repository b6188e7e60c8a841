"""The tables and charts of a regression."""

from collections.abc import Callable

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.line_list.presentation import coding_table, people_table
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.model.modes.line_list.tally import Tally, label_of
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.charts.chart import Axis, Band, Chart, Curve, Dots, Mark, extent
from pafdesk.model.results.result import ChartOrTable, Measure, Result, Row
from pafdesk.model.results.tables.measure_tables import measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.stats.regression.limits import Figure


def _level_name(row: Row, level: Row) -> str:
    return row.title if len(row.rows) == 1 else f"{row.title}: {level.name}"


def _table(result: Result, summary: Summary, ratio: str) -> ResultTable:
    keys = [f"{ratio}_crude", ratio, "paf_crude", "paf", *(["shapley_share"] if len(result.rows) > 1 else [])]
    short = _("HR") if ratio == "hazard_ratio" else _("OR")
    names = [
        _("Crude {ratio}").format(ratio=short),
        _("Adjusted {ratio}").format(ratio=short),
        _("Crude PAF"),
        _("Adjusted PAF"),
        _("Share of joint PAF"),
    ]
    lines = []
    for row in result.rows:
        lines.append([Cell(row.title), *measure_cells(row.measures, keys)])
        for level in row.rows if len(row.rows) > 1 else ():
            lines.append(
                [
                    Cell(_level_name(row, level)),
                    *measure_cells(level.measures, [{"paf": "paf_share"}.get(key, key) for key in keys]),
                ]
            )
    if len(result.rows) > 1:
        lines.append(
            [
                Cell(_("All together"), strong=True),
                *measure_cells(result.measures, [{"shapley_share": "paf"}.get(key, key) for key in keys]),
            ]
        )
    references = "; ".join(
        f"{row.title}: {item['reference']}"
        for row, item in zip(result.rows, summary["exposures"], strict=True)
    )
    caption = _(
        "Limits are {level}. Crude figures are for the same {rows:,} people. Reference levels: {references}."
    )
    return ResultTable(
        _("Crude and adjusted figures"),
        [_("Exposure"), *names[: len(keys)]],
        lines,
        caption.format(level=level_text(result.level), rows=summary["rows"], references=references),
    )


def tables(counted: Tally, ratio: str) -> list[ChartOrTable]:
    (summary,) = counted["fitted"]
    return [
        ChartOrTable(_("Crude and adjusted"), lambda result: _table(result, summary, ratio)),
        ChartOrTable(_("Coding"), lambda result: coding_table(counted, ()), appendix=True),
        ChartOrTable(
            _("People"),
            lambda result: people_table(
                counted, list(zip(summary["reasons"], summary["left_out"], strict=True))
            ),
        ),
    ]


def _over_time(result: Result, counted: Tally, fraction: Callable[[Figure], Measure]) -> Chart:
    (summary,) = counted["fitted"]
    found, times, paf = (
        [fraction(figure) for figure in summary["over_time"]],
        np.array(summary["times"]),
        result.measures["paf"],
    )
    lower, values, upper = np.array([(item.lower, item.value, item.upper) for item in found], float).T
    marks: list[Mark] = [
        Band(times, lower, upper, "blue", _("{level} CI").format(level=level_text(result.level))),
        Curve(times, values, "blue", _("PAF")),
        Dots([summary["horizon"]], [paf.value], "orange", _("The answer"), paf.describe(result.level)),
    ]
    return Chart(
        _("The PAF over time"),
        Axis(label_of(counted, counted["recipe"]["time"]), 0, times[-1] * 1.03 or 1),
        Axis(_("PAF"), *extent([*np.maximum(lower, -1).tolist(), *upper.tolist(), paf.value]), "percent"),
        marks,
        _(
            "The share of the cases so far that is attributable. It falls as people who would have "
            "become cases anyway do so. The band has classic limits."
        ),
    )


def charts(counted: Tally, ratio: str, fraction: Callable[[Figure], Measure]) -> list[ChartOrTable]:
    def forest(result: Result) -> Chart:
        lines = [
            (name.format(name=_level_name(row, level)), level.measures[key])
            for row in result.rows
            for level in row.rows
            for key, name in ((ratio, "{name}"), (f"{ratio}_crude", _("{name}, crude")))
            if key in level.measures
        ]
        return forest_and_bars.forest(_("Adjusted and crude ratios"), _("Exposure"), lines, (), result.level)

    def bars(result: Result) -> Chart:
        lines = [(row.title, row.measures["shapley_share"]) for row in result.rows]
        return forest_and_bars.bars(
            _("Each exposure's share of the joint PAF"),
            _("Share of joint PAF"),
            _("Exposure"),
            lines,
            result.level,
        )

    (summary,) = counted["fitted"]
    return [
        *(
            [ChartOrTable(_("Over time"), lambda result: _over_time(result, counted, fraction))]
            if summary["times"]
            else []
        ),
        ChartOrTable(_("Forest plot"), forest),
        *([ChartOrTable(_("Shares"), bars)] if len(summary["exposures"]) > 1 else []),
    ]
