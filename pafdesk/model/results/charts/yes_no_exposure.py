"""Charts for a yes/no exposure: the split of risk, and the PAF against prevalence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import PERCENT, RATIO, Unit, level_text, percent
from pafdesk.model.results.chart import (
    Axis,
    Band,
    Box,
    Chart,
    Curve,
    Dots,
    Label,
    Mark,
    ReferenceLine,
    extent,
)
from pafdesk.model.results.charts.icon_array import ICON_ARRAY
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.table import ResultTable, notice
from pafdesk.stats import fractions, quietly


@dataclass(frozen=True)
class _Bar:
    name: str
    #: The risk as it is, and as it would be without the exposure.
    actual: float
    baseline: float


def _bars(result: Result) -> tuple[Sequence[_Bar], Unit, str]:
    wanted = (
        "paf",
        "af_exposed",
        "rr_crude",
        "odds_ratio_crude",
        "prevalence",
        "risk_exposed",
        "risk_unexposed",
        "risk_total",
    )
    value = {key: result.measures[key].value for key in wanted if key in result.measures}
    # The share of the exposed's risk that is baseline: 1 / RR.
    spared = 1 - value.get("af_exposed", math.nan)
    if "risk_unexposed" in value:
        unexposed, exposed, total = (
            value.get(key, math.nan) for key in ("risk_unexposed", "risk_exposed", "risk_total")
        )
        unit = result.measures["risk_unexposed"].unit
        label = {"risk": _("Risk"), "rate": _("Rate"), "prevalence": _("Prevalence")}[result.frequency]
        label += f" ({unit.suffix.strip()})" if unit.suffix else ""
    else:
        ratio = value.get("rr_crude", value.get("odds_ratio_crude", 1 / spared if spared else math.inf))
        unexposed, exposed = (1.0, ratio) if math.isfinite(ratio) else (0.0, 1.0)
        total = fractions.total_risk(value.get("prevalence", math.nan), exposed, unexposed)
        unit = RATIO
        label = _("Risk (unexposed = 1)") if unexposed else _("Risk (exposed = 1)")
    bars = (
        _Bar(_("Exposed"), exposed, exposed * spared if exposed else unexposed),
        _Bar(_("Unexposed"), unexposed, unexposed),
        _Bar(_("Population"), total, total * (1 - value.get("paf", math.nan)) if total else unexposed),
    )
    return [bar for bar in bars if math.isfinite(bar.actual + bar.baseline)], unit, label


def risk_split(result: Result) -> Chart:
    bars, unit, label = _bars(result)
    marks: list[Mark] = []
    for position, bar in enumerate(bars):
        x = (position - 0.3, position + 0.3)
        low, high = sorted((bar.actual * unit.per, bar.baseline * unit.per))
        prevented = bar.actual < bar.baseline
        part = _("Prevented") if prevented else _("Attributable")
        base = _("Remaining risk") if result.protective else _("Baseline")
        gap = abs(bar.actual - bar.baseline)
        marks.append(Box(x, (0, low), "grey", base, f"{bar.name}. {base}: {unit.show(low / unit.per)}"))
        text = unit.number(bar.actual)
        if gap > 1e-12 * bar.baseline:
            marks.append(
                Box(
                    x,
                    (low, high),
                    "orange" if prevented else "blue",
                    part,
                    f"{bar.name}. {part}: {unit.show(gap)}",
                    prevented,
                )
            )
            template = _("{risk} ({share} prevented)") if prevented else _("{risk} ({share} attributable)")
            text = template.format(risk=text, share=percent(gap * unit.per / high))
        marks.append(Label(position, high, text))
    top = extent((max(bar.actual, bar.baseline) * unit.per for bar in bars), 0.16)
    x_axis = Axis(_("Group"), -0.5, len(bars) - 0.5, categories=[bar.name for bar in bars])
    y_axis = Axis(label, *top, "percent" if unit == PERCENT else "number")
    return Chart(_("Risk with and without the exposure"), x_axis, y_axis, marks)


@quietly
def paf_curve(result: Result) -> Chart | ResultTable:
    title = _("How the answer depends on prevalence")
    surface = result.what_if().surface
    if surface is None:
        return notice(title, _("This chart needs both the ratio and the prevalence of exposure."))
    shown = result.measures["pf_population" if result.protective else "paf"]
    x = np.linspace(0, 1, 101)

    def along(ratio: float) -> np.ndarray:
        paf = surface.paf_at(x, fractions.finite(np.full_like(x, ratio)))
        return np.asarray(fractions.prevented(paf) if result.protective else paf)

    y = along(surface.ratio.value)
    marks = list[Mark]()
    edges = []
    if surface.ratio.lower is not None and surface.ratio.upper is not None:
        edges = [along(surface.ratio.lower), along(surface.ratio.upper)]
        name = _("Between the ratio's {level} limits").format(level=level_text(result.level))
        marks.append(Band(x, edges[0], edges[1], name=name))
    here = surface.exposure.value
    marks.append(Curve(x, y, name=f"{surface.ratio.label} {surface.ratio.text}"))
    if shown.lower is not None and shown.upper is not None:
        marks.append(ReferenceLine((here, here), (shown.lower, shown.upper)))
    marks.append(
        Dots(
            [here],
            [shown.value],
            "ink",
            _("Your inputs"),
            f"{surface.exposure.text}: {shown.describe(result.level)}",
        )
    )
    heights = np.clip(np.nan_to_num(np.concatenate([y, *edges])), -1, 1)
    label = _("Prevented fraction") if result.protective else _("PAF")

    def read_out(at: float) -> str:
        index = round(at * 100)
        return (
            f"{surface.exposure.label} {level_text(index / 100)}: {label} {percent(y[index])}"
            if np.isfinite(y[index])
            else ""
        )

    y_axis = Axis(label, *extent([heights.min(), heights.max(), shown.value]), "percent")
    return Chart(
        title,
        Axis(surface.exposure.label, 0, 1, "percent"),
        y_axis,
        marks,
        read_out=read_out,
        handle=(here, shown.value),
    )


PAF_CURVE = ChartOrTable(_("PAF by prevalence"), paf_curve)
BINARY_CHARTS = (ChartOrTable(_("Risk split"), risk_split), PAF_CURVE, ICON_ARRAY)
