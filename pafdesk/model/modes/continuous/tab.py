"""A continuous exposure, with a relative risk per so many units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.continuous import notes
from pafdesk.model.modes.continuous.charts import dose_chart
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.numbers import formatting
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.charts.icon_array import ICON_ARRAY
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.intervals import Propagation
from pafdesk.model.results.measures import measure
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import ChartOrTable, Measure, Method, PafSurface, Result, WhatIf
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, quietly
from pafdesk.stats.continuous import REACH, Population, RiskCurve, Spread

#: The normal score past which 1 in 1,000 lies, and the share of the excess risk from there that earns a
#: warning.
TAIL, TAIL_SHARE = 3.09, 0.1
#: A mean that is past the minimum-risk level by less than this share of itself has people on both sides.
NEAR = 1 / 3

FIELDS = (
    *common_fields.names("PM2.5", "COPD"),
    Field(
        "rr",
        _("Relative risk"),
        Kind.RATIO,
        _("The RR for each step of exposure in the harmful direction."),
        "1.369",
        required=True,
        limits=("1.124", "1.664"),
        source="effect_source",
    ),
    Field(
        "per",
        _("Per step of"),
        Kind.NUMBER,
        _("How many units of exposure the RR is for."),
        "10",
        required=True,
        unit_field="unit",
    ),
    Field(
        "distribution",
        _("Exposure is"),
        Kind.CHOICE,
        _("Whether everyone has the mean exposure, or it varies between people."),
        choices={"mean": _("One mean for all"), "normal": _("Normal"), "log-normal": _("Log-normal")},
    ),
    Field(
        "mean",
        _("Mean exposure"),
        Kind.NUMBER,
        _("The arithmetic mean, also for a log-normal exposure."),
        "8.85",
        required=True,
        source="prevalence_source",
        unit_field="unit",
    ),
    Field(
        "sd",
        _("Standard deviation"),
        Kind.NUMBER,
        _("The arithmetic SD between people, in units of exposure."),
        "2",
        required=True,
        when=("distribution", "normal", "log-normal"),
        unit_field="unit",
    ),
    Field(
        "minimum_risk",
        _("Minimum-risk level"),
        Kind.NUMBER,
        _("The exposure at which there is no excess risk."),
        "5",
        unit_field="unit",
    ),
    Field(
        "harm",
        _("Harm lies"),
        Kind.CHOICE,
        _("Whether too much (salt) or too little (fruit) is harmful."),
        choices={"above": _("Above that level"), "below": _("Below that level")},
    ),
    common_fields.cases("30,747"),
    Field(
        "shape",
        _("Risk curve"),
        Kind.CHOICE,
        _("Log-linear multiplies the risk at each step; linear adds to it."),
        section="more",
        choices={"log-linear": _("Log-linear"), "linear": _("Linear")},
    ),
    Field(
        "cap",
        _("Risk levels off at"),
        Kind.NUMBER,
        _("The exposure beyond which risk grows no further."),
        section="more",
        unit_field="unit",
    ),
    Field(
        "shift",
        _("Policy: shift by"),
        Kind.NUMBER,
        _("Added to everyone's exposure. Negative for a reduction."),
        section="more",
        unit_field="unit",
    ),
    Field(
        "limit",
        _("Policy: cap at"),
        Kind.NUMBER,
        _("Everyone whose exposure is worse than this is brought to it."),
        section="more",
        unit_field="unit",
    ),
    Field(
        "unit", _("Unit of exposure"), Kind.TEXT, _("For the chart and the report."), "µg/m³", section="more"
    ),
)


def _population(inputs: Inputs) -> Population:
    per, mean, sd, minimum = (inputs.number(key) or 0.0 for key in ("per", "mean", "sd", "minimum_risk"))
    below, cap, log_normal = (
        inputs.values["harm"] == "below",
        inputs.number("cap"),
        inputs.values["distribution"] == "log-normal",
    )
    checks = {
        "per": (per <= 0, _("The step must be above 0.")),
        "sd": (sd < 0, _("The standard deviation cannot be negative.")),
        "mean": (log_normal and mean <= 0, _("A log-normal exposure needs a mean above 0.")),
        "minimum_risk": (
            below and "minimum_risk" not in inputs.estimates,
            _("Enter the level below which there is harm."),
        ),
        "cap": (
            cap is not None and (cap >= minimum if below else cap <= minimum),
            _("The risk must level off on the harmful side of the minimum-risk level."),
        ),
    }
    for key, (wrong, message) in checks.items():
        if wrong:
            raise InputError(message, key)
    curve = RiskCurve(per, minimum, inputs.values["shape"] == "linear", below, cap)
    return Population(Spread(mean, sd if sd > 1e-9 * abs(mean) else 0.0, log_normal), curve)


@quietly
def _check(people: Population, rr: float) -> None:
    if people.unbounded and rr > 1:
        message = _(
            "There is no finite answer: a log-linear risk outgrows the tail of a log-normal exposure, "
            "so the mean risk is "
            "infinite. Enter where the risk levels off, or choose a linear curve."
        )
        raise InputError(message, "cap")
    if people.tail_share(rr, REACH - 6) > 1e-6 or not people.log_mean_risk(np.array([rr]))[0] < 200:
        raise InputError(
            _("The risk grows too large to compute. Check the step, or enter where the risk levels off."),
            "cap",
        )
    _scores, log_weights, units = people.nodes
    if np.exp(log_weights[people.curve.relative_risk(rr, units) < 0]).sum() > 1e-7:
        raise InputError(
            _(
                "The falling line gives some people a negative risk. Enter where it levels off, or "
                "choose log-linear."
            ),
            "cap",
        )


def _figures(rr: Array, now: Population, scenario: Population | None) -> dict[str, Array]:
    log_mean = now.log_mean_risk(rr)
    found = {"rr": rr, "mean_rr": np.exp(log_mean), "paf": -np.expm1(-log_mean)}
    if now.exposed > 1e-12:
        found["af_exposed"] = 1 - 1 / (1 + np.expm1(log_mean) / now.exposed)
    if scenario:
        found["impact_fraction"] = -np.expm1(
            np.nan_to_num(scenario.log_mean_risk(rr) - log_mean, nan=-np.inf, posinf=np.inf)
        )
    return found


def _notes(now: Population, ratio: Measure, inputs: Inputs) -> list[Note]:
    found, spread, limit = [], now.spread, inputs.number("limit")
    if inputs.number("minimum_risk") is None:
        found.append(notes.MINIMUM_BLANK())
    if ratio.value < 1:
        side = _("below") if now.curve.harm_below else _("above")
        found.append(notes.RR_CONTRADICTS(side=side, inverse=formatting.RATIO.show(1 / ratio.value)))
    if (share := now.tail_share(ratio.value, TAIL)) > TAIL_SHARE:
        found.append(notes.EXTREME_TAIL(share=formatting.percent(share)))
    if now.unbounded and (ratio.upper or 0) > 1:
        found.append(notes.NO_FINITE_LIMIT())
    harm_without_end = now.curve.harm_below and now.curve.cap is None
    if harm_without_end and spread.sd and spread.mean > 0 and spread.score(0.0) > -2.33:
        found.append(notes.NEGATIVE_EXPOSURE())
    if now.exposed == 0:
        found.append(notes.NOBODY_EXPOSED())
    if "sd" not in inputs.estimates and now.curve.units(spread.mean) * now.curve.per <= NEAR * abs(
        spread.mean
    ):
        found.append(notes.SPREAD_MATTERS())
    elif not spread.sd and now.exposed:
        found.append(notes.SINGLE_MEAN() if limit is None else notes.SINGLE_MEAN_CAPPED())
    return found


def _work(
    work: Working, now: Population, scenario: Population | None, measures: Mapping[str, Measure]
) -> None:
    curve, rr = now.curve, work.given("RR", measures["rr"].value)

    def mean_risk(people: Population, symbol: str, where: str) -> Expr:
        held = curve.hold(curve.hold(people.spread.mean + people.shift, people.limit), curve.cap)
        x, minimum = work.given("x", held), work.given("x_min", curve.minimum_risk)
        units = work.given("u", 0)
        if curve.units(held) > 0:
            distance = minimum - x if curve.harm_below else x - minimum
            units = work.step(
                _("Steps past the minimum-risk level, {where}").format(where=where),
                "u",
                distance / work.given("step", curve.per),
            )
        at_mean = work.step(
            _("Relative risk {where}").format(where=where),
            "RR_x" if people.spread.sd else symbol,
            curve.relative_risk(rr, units),
        )
        if not people.spread.sd:
            return at_mean
        value = float(np.exp(people.log_mean_risk(np.array([rr.value]))[0]))
        work.say(
            _(
                "Averaging that risk over everyone's exposure, by numerical integration, gives {value}."
            ).format(value=formatting.trimmed(value, 5))
        )
        return work.given(symbol, value)

    current = mean_risk(now, "RR_mean", _("at the mean exposure"))
    work.step(_("PAF from the mean relative risk"), "PAF", 1 - 1 / current, True, "paf")
    if scenario:
        after = mean_risk(scenario, "RR_policy", _("at the mean, under the policy"))
        work.step(_("Impact fraction"), "IF", 1 - after / current, True, "impact_fraction")


def _what_if(now: Population, ratio: Measure) -> WhatIf:
    @quietly
    def paf_at(means: Array, ratios: Array) -> Array:
        pafs = np.full(len(means), np.nan)
        for mean in {mean for mean in means.tolist() if mean > 0 or not now.spread.log_normal}:
            people = replace(now, spread=replace(now.spread, mean=mean))
            pafs[means == mean] = -np.expm1(-people.log_mean_risk(ratios[means == mean]))
        return pafs

    mean = measure("mean_exposure", now.spread.mean)
    return WhatIf(
        PafSurface(mean, ratio, paf_at),
        [ratio, mean],
        lambda pairs: np.array(
            [
                paf_at(np.full(2, mean.value), np.array(pairs[0])),
                paf_at(np.array(pairs[1]), np.full(2, ratio.value)),
            ]
        ),
    )


def compute(inputs: Inputs) -> Result:
    now, shift, limit = _population(inputs), inputs.number("shift"), inputs.number("limit")
    scenario = None if shift is None and limit is None else replace(now, shift=shift or 0.0, limit=limit)
    for people in filter(None, (now, scenario)):
        _check(people, inputs.estimates["rr"].value)
    found = Propagation(inputs, lambda given: _figures(given["rr"], now, scenario), ("rr",), ("rr",))
    per = f"{formatting.trimmed(now.curve.per)} {inputs.text('unit')}".strip()
    measures = reworded(found.measures, {"rr": _("Relative risk per {step}").format(step=per)})
    if now.exposed == 0:  # The RR's limits then say nothing of how sure that is.
        measures |= {key: measure(key, measures[key].value) for key in ("paf", "mean_rr")}
    measures["prevalence"] = replace(
        measure("prevalence", now.exposed), label=_("Past the minimum-risk level")
    )
    formula = _(
        "The PAF was calculated as 1 − 1 / E[RR(x)], the mean being over the exposure x, with RR(x) = "
        "{curve}, where u is "
        "the distance past the minimum-risk level in steps of {step}. The exposure's distribution was "
        "taken as exact."
    ).format(curve="1 + (RR − 1)u" if now.curve.linear else "RR^u", step=per)
    return conclude(
        inputs,
        Findings(
            measures,
            Method(formula, found.sentence),
            lambda work: _work(work, now, scenario, measures),
            lambda: _what_if(now, measures["rr"]),
            (
                ChartOrTable(
                    _("Exposure and risk"),
                    lambda result: dose_chart(result, now, scenario, inputs.text("unit")),
                ),
                ICON_ARRAY,
            ),
            _notes(now, measures["rr"], inputs) + found.notes,
            draws=found.draws,
        ),
    )


def _pace(values: Values, settings: Settings) -> Pace:
    return (
        Pace.SLOW_INTERVALS
        if settings.intervals == "simulation" and values["distribution"] != "mean"
        else Pace.INSTANT
    )


MODE = Mode(
    "continuous",
    _("Continuous"),
    FIELDS,
    compute,
    (Command("continuous", _("PAF of a continuous exposure")),),
    _pace,
    exposure_is_share=False,
)
