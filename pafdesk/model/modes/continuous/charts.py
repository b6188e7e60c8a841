"""The exposure's distribution under the risk curve, now and under a policy."""

from functools import partial

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.continuous.people import Population
from pafdesk.model.numbers.formatting import RATIO, level_text, percent, trimmed
from pafdesk.model.results.chart import Axis, Band, Chart, Colour, Curve, Dots, Mark, ReferenceLine
from pafdesk.model.results.result import Result
from pafdesk.stats import Array, quietly, spread

#: The chart leaves out this share of people at each end.
_UNDRAWN = 0.001
_UNDRAWN_IF_SKEWED = 0.005


def _span(now: Population, scenario: Population | None) -> tuple[float, float]:
    ends = [now.minimum_risk, *(now.curve.exposures if now.curve else ())]
    undrawn = _UNDRAWN_IF_SKEWED if now.doses.distribution[0] else _UNDRAWN
    for people in filter(None, (now, scenario)):
        exposures, shares = people.nodes
        ends += np.interp([_UNDRAWN, 1 - undrawn], np.cumsum(shares), exposures).tolist()
    step = 1 if now.curve else float(now.doses.per[0])
    room = (max(ends) - min(ends)) * (0.05 if now.sd else 0.4) or max(step, abs(ends[0]) / 10)
    return max(min(ends) - room, 0) if min(ends) >= 0 else min(ends) - room, max(ends) + room


def _people(people: Population, x: Array, height: float, colour: Colour, name: str) -> list[Mark]:
    exposures, _shares = people.nodes
    if not people.sd:
        exposure = float(exposures[0])
        risk = float(people.risk(people.rr, exposures)[0])
        tip = f"{name}: {trimmed(exposure)}, {_('RR')} {RATIO.show(risk)}"
        return [
            Curve(np.full(2, exposure), np.array([0, risk]), colour, dashed=True),
            Dots([exposure], [risk], colour, name, tip, "diamond" if colour == "orange" else "circle"),
        ]
    density_at = partial(spread.density, people.doses.distribution[0], people.mean, people.sd)
    before = x - people.move.shift[0]
    arrives = np.isclose(people.moved(before), x)
    density = np.minimum(density_at(before) / (density_at(x).max() or 1), 1) * height * arrives
    marks: list[Mark] = [
        Band(x, np.zeros_like(x), density, colour, name),
        Curve(x, density, colour, dashed=colour == "orange"),
    ]
    if not np.isnan(limit := float(people.move.limit[0])):
        label = _("{share} brought to the cap").format(share=percent(people.share_where(exposures == limit)))
        marks.append(Dots([limit], [height], colour, label, label, "diamond"))
    return marks


@quietly
def dose_chart(result: Result, now: Population, scenario: Population | None, unit: str) -> Chart:
    ratio = result.measures["rr"]
    x = np.linspace(*_span(now, scenario), 161)
    risks = now.risk(ratio.value, x)
    top = max(1.0, float(risks.max()))
    marks: list[Mark] = []
    if ratio.lower is not None and ratio.upper is not None:
        lower, upper = (now.risk(limit, x) for limit in (ratio.lower, ratio.upper))
        marks.append(Band(x, lower, upper, "grey", _("{level} CI").format(level=level_text(result.level))))
        top = max(top, min(float(upper.max()), 2 * top))
    marks.append(Curve(x, risks, "ink", _("Relative risk")))
    marks.append(ReferenceLine((now.minimum_risk,) * 2, (0, top * 1.1), dashed=True, name=_("Minimum risk")))
    marks += _people(now, x, top * 0.4, "blue", _("People now"))
    if scenario:
        marks += _people(scenario, x, top * 0.4, "orange", _("Under the policy"))

    def reading(exposure: float) -> str:
        risk = float(now.risk(ratio.value, np.array([exposure], float))[0])
        return f"{trimmed(exposure, 3)} {unit}: {_('RR')} {RATIO.show(risk)}"

    label = result.exposure + (f" ({unit})" if unit else "")
    return Chart(
        _("Exposure under the risk curve"),
        Axis(label, x[0], x[-1]),
        Axis(_("Relative risk"), 0, top * 1.1),
        marks,
        _(
            "The shaded areas show how exposure is spread among people. Their height is not on the "
            "scale of the axis."
        )
        if now.sd
        else "",
        reading,
    )
