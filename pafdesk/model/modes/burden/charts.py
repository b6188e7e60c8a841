"""The charts of a burden table's results."""

from functools import partial

import numpy as np

from pafdesk.base.text import _, shorten
from pafdesk.model.modes.burden.estimates import Calculation, Division
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.tables import HEADINGS, by_name, ranked
from pafdesk.model.numbers.formatting import COUNT, percent
from pafdesk.model.results.chart import Axis, Box, Chart, Colour, Label, Mark, extent
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.charts.icon_array import ICON_ARRAY
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.table import Cell, ResultTable

_MOST_BARS = 12
_COLOURS: tuple[Colour, ...] = ("blue", "orange", "green", "purple", "red", "ink")


def _bars(name: str, title: str, key: str) -> ChartOrTable:
    def build(result: Result) -> Chart:
        lines = [(row.name, row.measures[key]) for row in ranked(result.rows, key) if key in row.measures]
        return forest_and_bars.bars(title, HEADINGS[key], _("Factor"), lines, result.level)

    return ChartOrTable(name, build)


def _largest(division: Division) -> tuple[list[int], str, str]:
    """The parts with most cases; what is counted; and a caption."""
    role, totals = next(iter(division.totals.items()))
    text = _("The {most} largest of {total:,} are shown.").format(most=_MOST_BARS, total=len(totals))
    return (
        np.argsort(-totals, kind="stable")[:_MOST_BARS].tolist(),
        ROLES[role].label,
        text if len(totals) > _MOST_BARS else "",
    )


def _chart(
    title: str, counted: str, division: Division, labels: list[int], marks: list[Mark], caption: str
) -> Chart:
    ends = (end for mark in marks if isinstance(mark, Box) for end in mark.x)
    names = forest_and_bars.name_axis(
        division.heading, [division.names[label] or _("Everyone") for label in labels]
    )
    return Chart(title, Axis(counted[0].upper() + counted[1:], *extent(ends, 0.14)), names, marks, caption)


def _stacked(division: Division, result: Result) -> Chart:
    """Each part's attributable cases, stacked by the factors' shares, which add up."""
    (labels, counted, caption) = _largest(division)
    names = division.study.factor_names
    order = np.argsort(
        -np.abs(division.calculation.overall.points(0, "shapley_share")), kind="stable"
    ).tolist()
    cut = len(order) if len(order) <= len(_COLOURS) else len(_COLOURS) - 1
    layers = [(shorten(names[factor], 28), [factor]) for factor in order[:cut]] + (
        [(_("Other factors"), order[cut:])] if order[cut:] else []
    )
    marks: list[Mark] = []
    for position, label in enumerate(labels):
        numbers = division.points(label, "shapley_share") * (division.cases(label) or 0)
        ends = [0.0, 0.0]
        for (name, factors), colour in zip(layers, _COLOURS, strict=False):
            number = float(numbers[factors].sum())
            start = ends[number < 0]
            tip = f"{division.names[label]}. {name}: {COUNT.show(number)}"
            marks.append(Box((start, start + number), (position - 0.32, position + 0.32), colour, name, tip))
            ends[number < 0] += number
        marks.append(Label(ends[0], position, COUNT.show(sum(ends)), "right"))
    title = _("Attributable {counted} by {column} and factor").format(
        counted=counted, column=division.heading
    )
    return _chart(
        title, _("attributable {counted}").format(counted=counted), division, labels, marks, caption
    )


def _cases_chart(division: Division, result: Result) -> Chart:
    labels, counted, caption = _largest(division)
    marks: list[Mark] = []
    for position, label in enumerate(labels):
        cases = division.cases(label) or 0
        attributable = cases * division.points(label, "joint")[0]
        bars = [(_("Now"), cases, (-0.3, 0.3))]
        if division.calculation.has_target:
            after = cases * (1 - division.points(label, "joint_impact")[0])
            bars = [(_("Now"), cases, (-0.38, -0.02)), (_("Under the target"), after, (0.02, 0.38))]
        for index, (when, total, (top, bottom)) in enumerate(bars):
            y = (position + top, position + bottom)
            rest = min(cases - attributable, total)
            words = {"total": COUNT.show(total), "attributable": COUNT.show(total - cases + attributable)}
            tip = _("{group}. {when}: {total}, of which {attributable} attributable").format(
                group=division.names[label], when=when, **words
            )
            name = _("Attributable under the target") if index else _("Attributable now")
            marks.append(Box((0, rest), y, "grey", _("Not attributable"), tip))
            marks.append(Box((rest, total), y, "orange" if index else "blue", name, tip, hatched=bool(index)))
            marks.append(Label(total, sum(y) / 2, COUNT.show(total), "right"))
    return _chart(_("Cases by group"), counted, division, labels, marks, caption)


def _heat_map(outcomes: Division, result: Result) -> ResultTable:
    study = outcomes.study
    shown = range(min(len(outcomes.names), 40))
    pafs = np.array([outcomes.points(label, "paf") for label in shown])
    present = np.zeros((len(outcomes.names), len(study.factor_names)), bool)
    present[outcomes.labels[study.rows.cell], study.rows.factor] = True
    shades = np.clip(np.nan_to_num(pafs), -1, 1)
    shades /= max(np.abs(shades).max(), 1e-12)
    cells = [
        [
            Cell(percent(pafs[o, f]), pafs[o, f], shades[o, f])
            if present[o, f] and np.isfinite(pafs[o, f])
            else Cell("–")
            for f in range(len(study.factor_names))
        ]
        for o in shown
    ]
    down = [outcomes.names[label] for label in shown]
    across = study.factor_names
    corner = _("Outcome")
    if len(across) > len(down):  # A page has more room for rows than for columns.
        down, across, corner, cells = (
            across,
            down,
            _("Factor"),
            [list(line) for line in zip(*cells, strict=True)],
        )
    caption = _(
        "Each factor's PAF, taken alone. A dash means that the table has no RR for that factor and outcome."
    )
    rows = [[Cell(name), *line] for name, line in zip(down, cells, strict=True)]
    return ResultTable(
        _("PAFs by factor and outcome"),
        [corner, *across],
        rows,
        f"{caption} {forest_and_bars.first_of(len(outcomes.names), 40)}".strip(),
    )


def charts(calculation: Calculation, mixed: bool) -> list[ChartOrTable]:
    """`mixed` says that there are harmful and protective factors, which an icon array would net."""
    study = calculation.study
    outcomes = calculation.outcomes
    heat_map = (
        [ChartOrTable(_("Heat map"), partial(_heat_map, outcomes))]
        if outcomes and len(outcomes.names) > 1
        else []
    )
    if not calculation.addable:
        return heat_map
    found = [_bars(_("Ranked PAFs"), _("Each factor's PAF, taken alone"), "paf")]
    if len(study.factor_names) > 1:
        found.append(_bars(_("Shares"), _("Each factor's share of the joint PAF"), "shapley_share"))
    if calculation.has_target:
        found.append(_bars(_("Policies"), _("Cases averted by each factor's target"), "impact_fraction"))
    found += [
        ChartOrTable(by_name(division), partial(_stacked, division))
        for division in calculation.by_column
        if len(division.names) > 1
    ]
    if study.totals:
        found.append(
            ChartOrTable(
                _("Cases by group"), partial(_cases_chart, calculation.groups or calculation.overall)
            )
        )
    return [*found, *heat_map] if mixed else [*found, *heat_map, ICON_ARRAY]
