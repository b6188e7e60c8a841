"""Charts with one line for each of several estimates: forest plots and ranked bars."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _, shorten
from pafdesk.model.numbers.formatting import PERCENT
from pafdesk.model.results.chart import Axis, Band, Box, Chart, Dots, Label, Mark, ReferenceLine, extent
from pafdesk.model.results.measure import Measure

MOST_LINES = 25

Line = tuple[str, Measure]


def name_axis(label: str, names: Sequence[str]) -> Axis:
    """Names from the top down."""
    return Axis(label, len(names) - 0.4, -0.6, categories=[shorten(name, 44) for name in names])


def first_of(total: int, most: int = MOST_LINES) -> str:
    return (
        _("The first {most} of {total:,} are shown.").format(most=most, total=total) if total > most else ""
    )


def _interval(position: int, item: Measure) -> list[Mark]:
    return (
        []
        if item.lower is None or item.upper is None
        else [ReferenceLine((item.lower, item.upper), (position, position))]
    )


def _forest_marks(shown: Sequence[Line], summaries: int, no_effect: float, level: float) -> list[Mark]:
    """The last lines are `summaries`, and are drawn as diamonds."""
    marks: list[Mark] = [
        ReferenceLine((no_effect, no_effect), (-1, len(shown)), dashed=True, name=_("No effect"))
    ]
    for position, (name, item) in enumerate(shown):
        summary = position >= len(shown) - summaries
        marks += _interval(position, item)
        if math.isinf(item.value) or (no_effect and not item.value):  # It has no place on the axis.
            marks.append(Label(item.value, position, item.text))
            continue
        tip = f"{name}: {item.describe(level)}"
        marks.append(
            Dots(
                [item.value],
                [position],
                "orange" if summary else "blue",
                tip=tip,
                shape="diamond" if summary else "square",
            )
        )
    return marks


def forest_of_fractions(
    title: str, label: str, lines: Sequence[Line], summaries: Sequence[Line], level: float
) -> Chart:
    shown = [*lines[:MOST_LINES], *summaries]
    ends = (
        end for _name, item in shown for end in (item.value, item.lower and max(item.lower, -1), item.upper)
    )
    return Chart(
        title,
        Axis(_("PAF"), *extent([*ends, -0.01]), "percent"),
        name_axis(label, [name for name, _item in shown]),
        _forest_marks(shown, len(summaries), 0, level),
        first_of(len(lines)),
    )


def forest(title: str, label: str, lines: Sequence[Line], summaries: Sequence[Line], level: float) -> Chart:
    """Ratios on a log axis, with `summaries` below the rest."""
    shown = [*lines[:MOST_LINES], *summaries]
    marks = _forest_marks(shown, len(summaries), 1, level)
    ends = [
        end
        for _name, item in shown
        for end in (item.value, item.lower, item.upper)
        if end and math.isfinite(end)
    ]
    x_axis = Axis(
        _("{ratio} (log scale)").format(ratio=shown[0][1].label),
        min([1, *ends]) / 1.3,
        max([1, *ends]) * 1.3,
        "log",
    )
    return Chart(
        title, x_axis, name_axis(label, [name for name, _item in shown]), marks, first_of(len(lines))
    )


def bars(title: str, x_label: str, label: str, lines: Sequence[Line], level: float | None) -> Chart:
    """Fractions or numbers as bars, with intervals. `level` is None where the intervals' levels differ."""
    shown = lines[:MOST_LINES]
    are_fractions = all(item.unit == PERCENT for _name, item in shown)
    unit = (PERCENT if are_fractions else shown[0][1].unit).suiting(item.value for _name, item in shown)
    least = -1 if are_fractions else -math.inf
    marks: list[Mark] = []
    for position, (name, item) in enumerate(shown):
        tip = f"{name}: {item.describe(level) if level else f'{item.text} {item.interval_text}'}"
        marks.append(
            Box(
                (0, item.value),
                (position - 0.32, position + 0.32),
                "blue" if item.value >= 0 else "orange",
                tip=tip,
            )
        )
        marks += _interval(position, item)
        marks.append(Label(max(item.value, item.upper or 0, 0), position, unit.show(item.value), "right"))
    ends = [
        end
        for _name, item in shown
        for end in (item.value, item.lower and max(item.lower, least), item.upper)
    ]
    x_axis = Axis(x_label, *extent(ends, 0.14))
    x_axis = replace(x_axis, style="percent") if are_fractions else x_axis
    return Chart(
        title, x_axis, name_axis(label, [name for name, _item in shown]), marks, first_of(len(lines))
    )


def first_lines(chart: Chart, most: int) -> Chart:
    """A chart with a name for each line, cut to its first lines. Any other is left as it is."""
    names = chart.y.categories
    if len(names) <= most + 1 or chart.y.low < chart.y.high:
        return chart

    def top(mark: Mark) -> float:
        return -1 if isinstance(mark, Band) else float(np.min(mark.y))

    caption = _("Only the first {most} lines are shown.").format(most=most)
    return replace(
        chart,
        y=name_axis(chart.y.label, names[:most]),
        marks=[mark for mark in chart.marks if top(mark) < most - 0.55],
        caption=caption,
    )
