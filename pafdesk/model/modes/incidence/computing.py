"""From risks, rates or person-time to a result."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import InputError, NotGivenYet
from pafdesk.base.text import _, listing
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.incidence import person_time
from pafdesk.model.modes.incidence.notes import LIMITS_INDEPENDENT, NO_PAF, ONLY_PAF, TOTAL_RECALCULATED
from pafdesk.model.modes.incidence.tab import (
    FIELDS,
    TYPED_KEYS,
)
from pafdesk.model.numbers import formatting
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.intervals import Propagation
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Method, PafSurface, Result
from pafdesk.model.working import common_steps
from pafdesk.model.working.steps import Working
from pafdesk.stats import Array, Floats, fractions, quietly

#: How far, as a share of itself, a typed total may lie from what the other three figures imply.
ROUNDING = 0.02


_RATE_WORDS = {
    "rr": _("Rate ratio"),
    "risk_exposed": _("Rate in the exposed"),
    "risk_unexposed": _("Rate in the unexposed"),
    "risk_total": _("Rate in the population"),
    "risk_difference": _("Rate difference"),
    "population_risk_difference": _("Rate difference in the population"),
}


def _fourth(given: Mapping[str, Floats]) -> dict[str, Floats]:
    """The figure that three of the four imply."""
    exposed, unexposed, total, prevalence = (given.get(key, 0) for key in TYPED_KEYS)
    if len(given) != 3:
        return {}
    if "risk_total" not in given:
        return {"risk_total": fractions.total_risk(prevalence, exposed, unexposed)}
    if "prevalence" not in given:
        return {"prevalence": (total - unexposed) / (exposed - unexposed)}
    if "risk_exposed" not in given:
        return {"risk_exposed": unexposed + (total - unexposed) / prevalence}
    return {"risk_unexposed": (total - prevalence * exposed) / (1 - prevalence)}


def _figures(given: Mapping[str, Array], target: float | None, rate: bool) -> dict[str, Array]:
    # At their limits, inputs can imply a figure outside its range; it then stops at the edge.
    known = dict(given) | {
        key: np.clip(x, 0, None if rate and key != "prevalence" else 1) for key, x in _fourth(given).items()
    }
    unexposed = known["risk_unexposed"]
    if "risk_total" in known:
        known["paf"] = fractions.direct(known["risk_total"], unexposed)
        known["population_risk_difference"] = known["risk_total"] - unexposed
    if "risk_exposed" in known:
        known["rr"] = rr = fractions.finite(known["risk_exposed"] / unexposed)
        known |= {
            "af_exposed": fractions.af_exposed(rr),
            "risk_difference": known["risk_exposed"] - unexposed,
        }
    if "prevalence" in known:
        known["case_prevalence"] = fractions.case_prevalence(known["prevalence"], rr)
        if target is not None:
            known["impact_fraction"] = fractions.impact(known["prevalence"], target, rr, rr)
    return known


@quietly
def _usable(inputs: Inputs, rate: bool) -> tuple[list[str], list[Note]]:
    """The inputs to calculate from. Refuses too few, or figures that contradict each other."""
    given = {key: np.float64(inputs.estimates[key].value) for key in TYPED_KEYS if key in inputs.estimates}
    labels = {item.key: item.label for item in FIELDS}
    notes = []
    if len(given) < 3 and not ("risk_unexposed" in given and {"risk_exposed", "risk_total"} & set(given)):
        missing = [key for key in ("risk_unexposed", *TYPED_KEYS) if key not in given]
        message = _(
            "More is needed: “In the unexposed” with “In everyone”, or any three of the four figures. "
            "Still empty: {names}."
        )
        raise NotGivenYet(
            message.format(names=listing(dict.fromkeys(labels[key] for key in missing))), missing[0]
        )
    show = inputs.readers[next(iter(given))].show
    if len(given) == 4:
        total = given.pop("risk_total")
        implied = _fourth(given)["risk_total"]
        words = {"total": show(total), "implied": show(float(f"{implied:.4g}"))}
        if abs(implied - total) > ROUNDING * total:
            message = _(
                "These figures contradict each other: the other three imply {implied} in everyone, "
                "not {total}. Correct or clear one."
            )
            raise InputError(message.format(**words), "risk_total")
        if words["total"] != words["implied"]:
            notes.append(TOTAL_RECALCULATED(**words))
    known = given | _fourth(given)
    for key, value in _fourth(given).items():
        if np.isnan(value):
            raise InputError(
                _("“{name}” cannot be worked out from the other figures. Enter it.").format(name=labels[key]),
                key,
            )
        if not -1e-12 <= value <= (1e100 if rate and key != "prevalence" else 1 + 1e-12):
            message = _(
                "These figures contradict each other: they make “{name}” impossible. The figure in "
                "everyone must be a weighted mean of the other two."
            )
            raise InputError(message.format(name=labels[key]), "risk_total")
    if known.get("risk_total", known["risk_unexposed"] + known.get("risk_exposed", 0)) == 0:
        raise InputError(
            _("There are no cases, so there is nothing to attribute."),
            "risk_total" if "risk_total" in given else "risk_exposed",
        )
    if len(given) == 2:
        notes.append(ONLY_PAF() if "risk_total" in given else NO_PAF())
    return list(given), notes


def _work(work: Working, inputs: Inputs, keys: list[str]) -> None:
    symbols = dict(zip(TYPED_KEYS, ("I_e", "I_u", "I_t", "P_e"), strict=True))
    known = {key: work.given(symbols[key], inputs.number(key)) for key in keys}
    for key, expr in _fourth(known).items():
        known[key] = work.step(_("The missing figure, from the other three"), symbols[key], expr, key=key)
    if "risk_exposed" in known:
        rr = work.step(
            _("Ratio of the exposed to the unexposed"),
            "RR",
            known["risk_exposed"] / known["risk_unexposed"],
            key="rr",
        )
        work.step(
            _("Difference"), "RD", known["risk_exposed"] - known["risk_unexposed"], key="risk_difference"
        )
        common_steps.work_af_exposed(work, rr)
    if "risk_total" in known:
        work.step(
            _("PAF directly"),
            "PAF",
            fractions.direct(known["risk_total"], known["risk_unexposed"]),
            True,
            "paf",
        )
    if "prevalence" in known:
        common_steps.work_impact(work, known["prevalence"], inputs.number("target_prevalence"), rr, rr)


def _typed_findings(inputs: Inputs, rate: bool) -> Findings:
    keys, notes = _usable(inputs, rate)
    found = Propagation(
        inputs, lambda given: _figures(given, inputs.number("target_prevalence"), rate), keys, ratios=()
    )
    if "risk_total" in found.moving and len(found.moving) > 1:
        notes.append(LIMITS_INDEPENDENT())
    measures = found.measures
    surface = (
        PafSurface(measures["prevalence"], measures["rr"], fractions.levin)
        if {"prevalence", "rr"} <= set(measures)
        else None
    )
    formula = _(
        "The PAF was calculated as (It − Iu) / It, and the fraction among the exposed as (Ie − Iu) / "
        "Ie, where It, Ie and "
        "Iu are the incidence in everyone, the exposed and the unexposed (Levin 1953)."
    )
    return Findings(
        measures,
        Method(formula, found.sentence),
        lambda work: _work(work, inputs, keys),
        lambda: found.what_if(surface),
        BINARY_CHARTS,
        notes + found.notes,
        featured=("rr",),
        draws=found.draws,
    )


def compute(inputs: Inputs) -> Result:
    kind = inputs.values["incidence_type"]
    findings = (
        person_time.findings(inputs) if kind == "person-time" else _typed_findings(inputs, kind == "rate")
    )
    findings.frequency = "risk" if kind == "risk" else "rate"
    measures = findings.measures
    typical = max(measures[key].value for key in TYPED_KEYS[:3] if key in measures)
    unit = formatting.incidence_unit(int(inputs.values["per"]), kind != "risk", typical)
    worded = reworded(measures, {} if kind == "risk" else _RATE_WORDS)
    measures.update(
        {key: replace(item, unit=unit) if "risk" in key else item for key, item in worded.items()}
    )
    return conclude(inputs, findings)
