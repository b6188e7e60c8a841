"""From a measured exposure and its risk curve to a result."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.continuous import notes, people, wording, working
from pafdesk.model.modes.continuous.charts import dose_chart
from pafdesk.model.modes.continuous.people import Population
from pafdesk.model.modes.shared import measured
from pafdesk.model.results import intervals
from pafdesk.model.results.charts.icon_array import ICON_ARRAY
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import ChartOrTable, Method, PafSurface, Result, WhatIf
from pafdesk.stats import Array, dose_response, quietly
from pafdesk.stats.distributions import z_for


def _what_if(now: Population, ratio: Measure, typed_mean: Measure) -> WhatIf:
    @quietly
    def paf_at(means: Array, ratios: Array) -> Array:
        is_possible = (means > 0) | (not now.doses.distribution[0])
        return np.where(is_possible, -np.expm1(-now.log_mean_risk_of_each(ratios, means)), np.nan)

    def swing(pairs: Sequence[tuple[float, float]]) -> Array:
        ratios, means = np.array(pairs)
        return np.array([paf_at(np.full(2, now.mean), ratios), paf_at(means, np.full(2, ratio.value))])

    limits = None if typed_mean.lower is None else (typed_mean.lower, typed_mean.upper)
    mean = measure("mean_exposure", now.mean, limits)
    return WhatIf(PafSurface(mean, ratio, paf_at), [ratio, mean], swing)


@quietly
def _with_independent_points(impact: Measure, now: Population, after: Population, inputs: Inputs) -> Measure:
    """The impact, with its limits widened to those that hold if the curve's points err independently."""
    assert now.curve
    mean = inputs.estimates["mean"]
    dimensions = now.curve.runs + mean.has_limits
    method = intervals.method_for(inputs.settings.intervals, dimensions)
    scores = intervals.scores(method, dimensions, inputs.z)
    of_points = {0: scores[: now.curve.runs] / z_for(inputs.estimates["rr"].level)}
    means = mean.at(scores[-1]) if mean.has_limits else np.array([mean.value])
    log_now, log_after = (
        item.log_mean_risk(np.array([item.rr]), means)
        + dose_response.point_errors(*item.row, item.move, of_points)[0]
        for item in (now, after)
    )
    ends = intervals.limits(method, people.impact(log_now, log_after), inputs.settings.level)
    known = [*ends, *(end for end in (impact.lower, impact.upper) if end is not None)]
    return measure("impact_fraction", impact.value, (min(known), max(known)), impact.method)


def compute(inputs: Inputs) -> Result:
    own_notes = []
    if people.turn_protective_step(inputs):
        own_notes.append(notes.RR_TURNED(names=inputs.text("exposure_name") or _("the exposure")))
    now = people.population(inputs)
    shift = inputs.number("shift")
    limit = inputs.number("limit")
    scenario = None if shift is None and limit is None else now.under(shift, limit)
    for item in filter(None, (now, scenario)):
        people.check(item)
    found = intervals.Propagation(
        inputs,
        lambda given: people.figures(given["rr"], given["mean"], now, scenario),
        ("rr", "mean"),
        ("rr",),
    )
    measures = reworded(found.measures, {"rr": wording.ratio_label(now, inputs)})
    limits_text = found.sentence
    if scenario and now.curve and now.curve.has_limits and not inputs.quick:
        if found.method == "classic":
            own_notes.append(notes.CLASSIC_TOO_NARROW())
        else:
            impact = _with_independent_points(measures["impact_fraction"], now, scenario, inputs)
            measures["impact_fraction"] = impact
            limits_text += f" {measured.WIDER_OF_TWO}"
    if scenario and measures["impact_fraction"].lower == measures["impact_fraction"].upper:
        measures["impact_fraction"] = measure("impact_fraction", measures["impact_fraction"].value)
    if now.exposed == 0 and not inputs.estimates["mean"].has_limits:
        # The RR's limits then say nothing of how sure that is.
        measures |= {key: measure(key, measures[key].value) for key in ("paf", "mean_rr")}
    exposed = measure("prevalence", now.exposed)
    measures["prevalence"] = replace(exposed, label=_("Past the minimum-risk level"))
    chart = ChartOrTable(
        _("Exposure and risk"), lambda result: dose_chart(result, now, scenario, inputs.text("unit"))
    )
    return conclude(
        inputs,
        Findings(
            measures,
            Method(wording.formula(now, inputs), limits_text),
            lambda work: working.write_working(work, now, scenario),
            lambda: _what_if(now, measures["rr"], found.typed("mean")),
            (chart, ICON_ARRAY),
            [*own_notes, *wording.notes_on(now, measures["rr"], inputs), *found.notes],
            draws=found.draws,
        ),
    )
