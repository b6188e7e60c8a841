"""The charts of a regression."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from pafdesk.base.text import _, printable, shorten
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.regression.summary import FittedCurve, FollowUp, Fractions
from pafdesk.model.modes.line_list.regression.tables import level_name, subgroups_caption
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import level_text, percent, trimmed
from pafdesk.model.results.chart import Axis, Band, Box, Chart, Curve, Dots, Mark, ReferenceLine, extent
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.result import ChartOrTable, Result

#: A fitted curve is cut off at this ratio. The spread of people is drawn below it, this much as tall.
_WIDEST_RATIO = 1000
_SPREAD_HEIGHT = 0.3


def _over_time(measuring: Measuring, follow_up: FollowUp, result: Result) -> Chart:
    tally = measuring.tally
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
            "The share of all cases up to each time that is attributable. It falls with time, because "
            "unexposed people also become cases. The band is a classic confidence interval."
        ),
    )


def _ratios(measuring: Measuring, result: Result) -> Chart:
    key = measuring.ratio_key
    lines = []
    for row in result.rows:
        for level in row.rows:
            name = level_name(measuring, row, level)
            lines.append((name, level.measures[key]))
            if crude := level.measures.get(f"{key}_crude"):
                lines.append((_("{name}, crude").format(name=name), crude))
    return forest_and_bars.forest(_("Adjusted and crude ratios"), _("Exposure"), lines, (), result.level)


def _shares(result: Result) -> Chart:
    lines = [(row.title, row.measures["shapley_share"]) for row in result.rows]
    title = _("Each exposure's share of the joint PAF")
    return forest_and_bars.bars(title, _("Share of joint PAF"), _("Exposure"), lines, result.level)


def _subgroups(tally: Tally, result: Result) -> Chart:
    lines = [(group.name, group.measures["paf"]) for group in result.groups]
    label = printable(tally.label_of(tally.recipe.column(roles.SUBGROUPS)))
    overall = [(_("Everyone"), result.measures["paf"])]
    chart = forest_and_bars.forest_of_fractions(
        _("The PAF in each subgroup"), label, lines, overall, result.level
    )
    return replace(chart, caption=f"{chart.caption} {subgroups_caption(result)}".strip())


def _spread(curve: FittedCurve, floor: float, ceiling: float) -> list[Mark]:
    """A histogram between two heights on a log axis."""
    tallest = max(curve.shares) or 1
    return [
        Box(
            (left, right),
            (floor, floor * (ceiling / floor) ** (share / tallest)),
            "grey",
            "" if position else _("People"),
            f"{trimmed(left)} – {trimmed(right)}: {percent(share)}",
        )
        for position, ((left, right), share) in enumerate(
            zip(pairwise(curve.edges), curve.shares, strict=True)
        )
    ]


def _fitted_curve(measuring: Measuring, label: str, curve: FittedCurve, result: Result) -> Chart:
    points = np.array([point for point, _figure in curve.ratios])
    ratios = [measuring.ratio(measuring.ratio_key, figure) for _point, figure in curve.ratios]
    limits = np.array([(item.lower, item.value, item.upper) for item in ratios], float).T
    lower, values, upper = np.clip(limits, 1 / _WIDEST_RATIO, _WIDEST_RATIO)
    top = max(upper.max(), 1) * 1.1
    under_band = min(lower.min(), 1) / 1.05
    floor = under_band / (top / under_band) ** _SPREAD_HEIGHT
    minimum_risk = curve.measured.minimum_risk
    marks: list[Mark] = [
        *_spread(curve, floor, under_band),
        ReferenceLine((points[0], points[-1]), (1, 1), dashed=True),
        Band(points, lower, upper, "blue", _("{level} CI").format(level=level_text(result.level))),
        Curve(points, values, "blue", ratios[0].label),
        Dots([minimum_risk], [1], "orange", _("Minimum-risk level"), trimmed(minimum_risk)),
    ]
    return Chart(
        _("The fitted effect of {name}").format(name=label),
        Axis(label, points[0], points[-1]),
        Axis(_("{ratio} (log scale)").format(ratio=ratios[0].label), floor, top, "log"),
        marks,
        _(
            "The adjusted ratio against the minimum-risk level, with Wald limits. The bars show where "
            "people are."
        ),
    )


def charts(measuring: Measuring, found: Fractions) -> list[ChartOrTable]:
    tally = measuring.tally
    summary = measuring.summary
    offered = []
    if found.subgroups:
        offered.append(ChartOrTable(_("By subgroup"), partial(_subgroups, tally)))
    for exposure in summary.exposures:
        if exposure.curve:
            label = printable(tally.label_of(exposure.name))
            title = _("Curve: {name}").format(name=shorten(label, 24))
            offered.append(ChartOrTable(title, partial(_fitted_curve, measuring, label, exposure.curve)))
    if summary.follow_up:
        offered.append(ChartOrTable(_("Over time"), partial(_over_time, measuring, summary.follow_up)))
    offered.append(ChartOrTable(_("Forest plot"), partial(_ratios, measuring)))
    if len(summary.exposures) > 1:
        offered.append(ChartOrTable(_("Shares"), _shares))
    return offered
