"""Sensitivity analysis: how the answer moves when the inputs do."""

import math
from bisect import bisect
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import COUNT, PERCENT, RATIO, Unit, percent
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.model.results.chart import Axis, Box, Chart, Label, Mark, ReferenceLine, extent
from pafdesk.model.results.charts.checks import checks_listed, checks_plotted
from pafdesk.model.results.charts.forest_and_bars import name_axis
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.table import Cell, ResultTable, notice
from pafdesk.stats import Array, fractions, quietly

_NEEDS_BOTH = _("This needs both the ratio and the prevalence of exposure.")
#: The relative change tried for an input that has no limits.
_NUDGE = 0.1


def _cell(value: float, unit: Unit, shade: float = 0.0, strong: bool = False) -> Cell:
    return Cell("–") if math.isnan(value) else Cell(unit.show(value), float(value), shade, strong)


def _round_values(kind: Kind, value: float) -> list[float]:
    """Round values in order, which reach well past this one on both sides."""
    if kind is Kind.RATIO:
        power = math.floor(math.log10(value))
        found = [
            digit * 10.0**each
            for each in range(power - 1, power + 2)
            for digit in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
        ]
        found += [0.7, 0.9, 1.1, 1.25, 1.75] if 0.6 < value < 1.6 else [1.25]
    else:
        rough = (min(value, max(1 - value, 0.2)) if kind is Kind.PROPORTION else abs(value)) / 3.5 or 0.05
        decade = 10.0 ** math.floor(math.log10(rough))
        step = max(digit * decade for digit in (1, 2, 5) if digit * decade <= rough * 1.0001)
        found = [(round(value / step) + count) * step for count in range(-7, 8)]
        found = [each for each in found if kind is not Kind.PROPORTION or 0 <= each < 1.0001]
    return sorted({float(f"{each:.6g}") for each in found})


def _steps(result: Result, key: str, current: Measure) -> Array:
    """The current value with round ones on each side; or seven over a range that was typed."""
    kind = {PERCENT: Kind.PROPORTION, RATIO: Kind.RATIO}.get(current.unit, Kind.NUMBER)
    per = 100 if kind is Kind.PROPORTION and result.analysis.settings.proportions == "percent" else 1
    value = (
        min(max(current.value, 0.01), 100)
        if kind is Kind.RATIO and current.value in (0, math.inf)
        else current.value
    )
    others = [each for each in _round_values(kind, value) if abs(each - value) > 0.004 * abs(value)]
    position = bisect(others, value)
    start = max(0, min(position - 3, len(others) - 6))
    automatic = sorted([value, *others[start : start + 6]])
    texts = [result.analysis.values[f"grid_{key}_{end}"].strip() for end in ("from", "to")]
    if not any(texts):
        return np.array(automatic)
    reader = NumberReader(current.label, kind, per)
    low, high = (
        reader.number(text, []) if text else end
        for text, end in zip(texts, (automatic[0], automatic[-1]), strict=True)
    )
    if low >= high:
        message = _("The range of “{name}” runs from {low} to {high}. Make the first the smaller.")
        raise InputError(message.format(name=current.label, low=reader.show(low), high=reader.show(high)))
    digits = 2 if high - low > 0.5 * max(abs(low), abs(high)) else 4
    steps = np.array(
        [
            float(f"{step:.{digits}g}")
            for step in (np.geomspace if kind is Kind.RATIO else np.linspace)(low, high, 7)
        ]
    )
    steps[[0, -1]] = low, high
    if steps[0] < value < steps[-1]:
        steps[1 + np.abs(steps[1:-1] - value).argmin()] = value
    return np.unique(steps)


@quietly
def grid(result: Result, cases: bool) -> ResultTable:
    title = _("Attributable cases by exposure and ratio") if cases else _("PAF by exposure and ratio")
    what_if = result.what_if()
    surface = what_if.surface
    if surface is None:
        return notice(title, _NEEDS_BOTH)
    try:
        amounts = _steps(result, "exposure", surface.exposure)
        ratios = _steps(result, "ratio", surface.ratio)
    except InputError as error:
        return notice(title, _("Check the grid's range. {problem}").format(problem=error))
    across, down = np.meshgrid(ratios, amounts)
    pafs = surface.paf_at(down.ravel(), across.ravel()).reshape(down.shape)
    scale, unit = (result.cases or 0, COUNT) if cases else (1, PERCENT)
    shades = np.clip(np.nan_to_num(pafs / np.abs(pafs[np.isfinite(pafs)]).max(initial=1e-12)), -1, 1)
    current = (down == surface.exposure.value) & (across == surface.ratio.value)
    unit = unit.suiting((pafs * scale).ravel().tolist())
    side = surface.exposure.unit.suiting(amounts.tolist())
    rows = [
        [
            _cell(amount, side, strong=True),
            *(_cell(paf * scale, unit, *look) for paf, *look in zip(*line, strict=True)),
        ]
        for amount, *line in zip(
            amounts.tolist(), pafs.tolist(), shades.tolist(), current.tolist(), strict=True
        )
    ]
    caption = _("Rows: {exposure}. Columns: {ratio}. The current inputs are in bold.").format(
        exposure=surface.exposure.label, ratio=surface.ratio.label
    )
    return ResultTable(
        title,
        [
            f"{surface.ratio.label} →\n{surface.exposure.label} ↓",
            *map(RATIO.suiting(ratios.tolist()).show, ratios.tolist()),
        ],
        rows,
        f"{caption} {what_if.scope}".strip(),
    )


def _pair(driver: Measure) -> tuple[float, float]:
    if driver.lower is not None and driver.upper is not None:
        return driver.lower, fractions.finite(driver.upper)
    value = fractions.finite(driver.value)
    return value * (1 - _NUDGE), min(value * (1 + _NUDGE), 1 if driver.unit == PERCENT else math.inf)


@quietly
def tornado(result: Result) -> Chart | ResultTable:
    title = _("Which input's uncertainty matters most")
    what_if = result.what_if()
    if "paf" not in result.measures or math.isinf(centre := result.measures["paf"].value):
        return notice(title, _("This chart needs a finite PAF."))
    if not (what_if.drivers and what_if.swing):
        return notice(title, _NEEDS_BOTH)
    pairs = [_pair(driver) for driver in what_if.drivers]
    swings = np.nan_to_num(what_if.swing(pairs), nan=centre, neginf=-math.inf)
    order = np.argsort(-np.abs(np.nan_to_num(swings[:, 1] - swings[:, 0])), kind="stable")[:12]
    unit = PERCENT.suiting(swings[order].ravel().tolist())
    marks = list[Mark]()
    for position, index in enumerate(order):
        driver = what_if.drivers[index]
        for end, name in enumerate((_("Input at its low end"), _("Input at its high end"))):
            paf = swings[index, end]
            value = pairs[index][end]
            tip = f"{driver.label} {driver.unit.show(value)}: {_('PAF')} {percent(paf)}"
            marks.append(
                Box(
                    (centre, paf),
                    (position - 0.3, position + 0.3),
                    "blue" if end else "orange",
                    name,
                    tip,
                    hatched=not end,
                )
            )
        low, high = sorted(swings[index])
        marks.append(Label(max(high, centre), position, unit.span(low, high), "right"))
    marks.append(ReferenceLine((centre, centre), (-1, len(order)), dashed=True, name=_("Estimate")))
    low, high = (float(end + centre) for end in extent((swings[order] - centre).ravel(), 0.05))
    names = [
        what_if.drivers[index].label + (" *" if what_if.drivers[index].lower is None else "")
        for index in order
    ]
    caption = _("Each bar moves one input between its confidence limits.")
    if any(name.endswith(" *") for name in names):
        caption += " " + _("* This input has no confidence limits, so it is moved by a tenth each way.")
    x_axis = Axis(_("PAF"), low, high + (high - low) * 0.3, "percent")
    return Chart(title, x_axis, name_axis(_("Input"), names), marks, f"{caption} {what_if.scope}".strip())


def _e_values(ratio: Measure, as_rr: Callable[[float], float] = float) -> dict[str, float]:
    """By column: for the estimate, and for the limit nearer to no effect."""
    found = {_("Estimate"): ratio.value}
    if ratio.lower is not None and ratio.upper is not None:
        nearer = _("Lower limit") if ratio.value >= 1 else _("Upper limit")
        found[nearer] = min(max(1.0, ratio.lower), ratio.upper)
    return {name: float(fractions.e_value(as_rr(value))) for name, value in found.items()}


@quietly
def at_limits(result: Result) -> ResultTable:
    title = _("Results at the ratio's limits, and the E-value")
    what_if = result.what_if()
    surface = what_if.surface
    if surface is None:
        return notice(title, _NEEDS_BOTH)
    ratio = surface.ratio
    columns = {_("Lower limit"): ratio.lower, _("Estimate"): ratio.value, _("Upper limit"): ratio.upper}
    ratios = {name: value for name, value in columns.items() if value is not None}
    pafs = surface.paf_at(
        np.full(len(ratios), surface.exposure.value), fractions.finite(list(ratios.values()))
    )
    lines: list[tuple[str, Sequence[float] | Array, Unit]] = [
        (ratio.label, list(ratios.values()), RATIO),
        (_("PAF"), pafs, PERCENT),
    ]
    if result.protective:
        lines.append((_("Prevented in the population"), fractions.prevented(pafs), PERCENT))
    if result.cases is not None:
        lines.append((_("Attributable cases"), pafs * result.cases, COUNT))
    found = _e_values(what_if.risk_ratio or ratio)
    e_values = {_("E-value"): found}
    least = RATIO.show(found[_("Estimate")])
    caption = _(
        "Other inputs stay at their estimates. To explain the whole association, an unmeasured "
        "confounder would need a risk ratio of at least {e} with both the exposure and the outcome "
        "(E-value; VanderWeele and Ding 2017)."
    )
    if what_if.stands_in:
        common = _e_values(ratio, partial(fractions.rr_of_common_outcome, odds=what_if.stands_in == "odds"))
        e_values = {_("E-value, rare outcome"): found, _("E-value, common outcome"): common}
        caption += " " + _(
            "That treats this ratio as a risk ratio, which needs a rare outcome. If over about 15% "
            "become cases, the E-value is {common}."
        )
    elif what_if.risk_ratio:
        caption += " " + _("It is for the relative risk to which the odds ratio converts.")
    caption = caption.format(e=least, common=RATIO.show(list(e_values.values())[-1][_("Estimate")]))
    lines += [
        (label, [values.get(name, math.nan) for name in ratios], RATIO) for label, values in e_values.items()
    ]
    rows = [[Cell(name), *(_cell(value, unit) for value in values)] for name, values, unit in lines]
    return ResultTable(title, [_("Measure"), *ratios], rows, f"{caption} {what_if.scope}".strip())


def histogram(result: Result) -> Chart | ResultTable:
    title = _("The simulated PAFs")
    paf = result.measures["paf"]
    draws = np.array([] if result.draws is None else result.draws, dtype=float)
    draws = draws[np.isfinite(draws)]
    low, high = np.quantile(draws, [0.001, 0.999]) if len(draws) else (0, 0)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        return notice(title, _("All the draws are alike, so there is no spread to show."))
    counts, edges = np.histogram(draws, 40, (low, high))
    tip = _("{span}. Draws: {count:,}")
    marks: list[Mark] = [
        Box(
            (left, right),
            (0, count),
            name=_("Draws"),
            tip=tip.format(span=PERCENT.span(left, right), count=count),
        )
        for left, right, count in zip(edges[:-1].tolist(), edges[1:].tolist(), counts.tolist(), strict=True)
    ]
    top = counts.max() * 1.1
    marks += [
        ReferenceLine((end, end), (0, top), True, _("Confidence limits"))
        for end in (paf.lower, paf.upper)
        if end is not None
    ]
    return Chart(
        title,
        Axis(_("PAF"), low, high, "percent"),
        Axis(_("Draws"), 0, top),
        marks,
        _("The most extreme 0.1% on each side is not drawn."),
    )


GRIDS = (
    ChartOrTable(_("PAF grid"), partial(grid, cases=False)),
    ChartOrTable(_("Cases grid"), partial(grid, cases=True)),
)
CHECKS = ChartOrTable(_("Checks"), checks_listed)
_CHECKS_PLOT = ChartOrTable(_("Checks, as a forest plot"), checks_plotted)
_TORNADO = ChartOrTable(_("Tornado"), tornado)
_AT_LIMITS = ChartOrTable(_("Limits and E-value"), at_limits)
_DRAWS = ChartOrTable(_("Draws"), histogram)


def _none(result: Result) -> ResultTable:
    text = _(
        "A grid or an E-value varies one RR, so it would mislead for a study with many. The intervals "
        "allow for "
        "the uncertainty of them all."
    )
    return notice(_("No sensitivity analysis"), text)


#: For a screen that would otherwise be empty.
NO_SENSITIVITY = ChartOrTable(_("No sensitivity analysis"), _none)


def sensitivity_outputs(result: Result) -> tuple[ChartOrTable, ...]:
    return (
        *([CHECKS, _CHECKS_PLOT] if result.checks_state != "none" else []),
        *(GRIDS[: 1 if result.cases is None else 2] if "grids" in result.sensitivity else []),
        *([_TORNADO] if "tornado" in result.sensitivity else []),
        *([_AT_LIMITS] if "e-value" in result.sensitivity else []),
        *([] if result.draws is None else [_DRAWS]),
    )
