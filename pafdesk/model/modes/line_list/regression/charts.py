"""The charts of a regression."""

from functools import partial

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.regression.summary import FollowUp
from pafdesk.model.modes.line_list.regression.tables import level_name
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.chart import Axis, Band, Chart, Curve, Dots, Mark, extent
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.result import ChartOrTable, Result


def _over_time(tally: Tally, measuring: Measuring, follow_up: FollowUp, result: Result) -> Chart:
    times = np.array([time for time, _figure in follow_up.over_time])
    fractions = [measuring.fraction("paf", figure) for _time, figure in follow_up.over_time]
    lower, values, upper = np.array([(item.lower, item.value, item.upper) for item in fractions], float).T
    paf = result.measures["paf"]
    marks: list[Mark] = [
        Band(times, lower, upper, "blue", _("{level} CI").format(level=level_text(result.level))),
        Curve(times, values, "blue", _("PAF")),
        Dots([follow_up.horizon], [paf.value], "orange", _("The answer"), paf.describe(result.level)),
    ]
    return Chart(
        _("The PAF over time"),
        Axis(tally.label_of(tally.recipe.column(roles.TIME)), 0, times[-1] * 1.03 or 1),
        Axis(_("PAF"), *extent([*np.maximum(lower, -1).tolist(), *upper.tolist(), paf.value]), "percent"),
        marks,
        _(
            "The share of the cases so far that is attributable. It falls as people who would have become "
            "cases anyway do so. The band has classic limits."
        ),
    )


def _ratios(key: str, result: Result) -> Chart:
    lines = []
    for row in result.rows:
        for level in row.rows:
            name = level_name(row, level)
            lines.append((name, level.measures[key]))
            if crude := level.measures.get(f"{key}_crude"):
                lines.append((_("{name}, crude").format(name=name), crude))
    return forest_and_bars.forest(_("Adjusted and crude ratios"), _("Exposure"), lines, (), result.level)


def _shares(result: Result) -> Chart:
    lines = [(row.title, row.measures["shapley_share"]) for row in result.rows]
    title = _("Each exposure's share of the joint PAF")
    return forest_and_bars.bars(title, _("Share of joint PAF"), _("Exposure"), lines, result.level)


def charts(tally: Tally, measuring: Measuring) -> list[ChartOrTable]:
    summary = measuring.summary
    found = []
    if summary.follow_up:
        found.append(ChartOrTable(_("Over time"), partial(_over_time, tally, measuring, summary.follow_up)))
    found.append(ChartOrTable(_("Forest plot"), partial(_ratios, measuring.ratio_key)))
    if len(summary.exposures) > 1:
        found.append(ChartOrTable(_("Shares"), _shares))
    return found
