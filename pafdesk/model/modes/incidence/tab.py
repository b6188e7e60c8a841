"""Risks or rates in the exposed, the unexposed and everyone; or cases and person-time."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.incidence import person_time
from pafdesk.model.modes.incidence.notes import LIMITS_INDEPENDENT, NO_PAF, ONLY_PAF, TOTAL_RECALCULATED
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.modes.shared import outside_prevalence
from pafdesk.model.numbers import formatting
from pafdesk.model.numbers.kinds import Kind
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

_TYPED = ("incidence_type", "risk", "rate")
_COUNTED = ("incidence_type", "person-time")
_KEYS = ("risk_exposed", "risk_unexposed", "risk_total", "prevalence")
_RATE_WORDS = {
    "rr": _("Rate ratio"),
    "risk_exposed": _("Rate in the exposed"),
    "risk_unexposed": _("Rate in the unexposed"),
    "risk_total": _("Rate in the population"),
    "risk_difference": _("Rate difference"),
    "population_risk_difference": _("Rate difference in the population"),
}


def _as_chosen(values: Values) -> tuple[Kind, int]:
    """A risk cannot pass 100%, as a rate can. Both are out of the chosen unit."""
    return Kind.PROPORTION if values["incidence_type"] == "risk" else Kind.INCIDENCE, int(values["per"])


FIELDS = (
    *common_fields.names(_("smoking"), _("chronic bronchitis")),
    Field(
        "incidence_type",
        _("I have"),
        Kind.CHOICE,
        _("A risk is a share of people; a rate is cases per person-time."),
        choices={"risk": _("Risks"), "rate": _("Rates"), "person-time": _("Cases and person-time")},
        in_report=False,
    ),
    Field(
        "per",
        _("Unit"),
        Kind.CHOICE,
        _("What a bare risk or rate is out of. Changing it does not convert the numbers."),
        "100",
        choices={
            "1": _("per 1 (proportion)"),
            "100": _("% (per 100)"),
            "1000": _("per 1,000"),
            "10000": _("per 10,000"),
            "100000": _("per 100,000"),
        },
        in_report=False,
    ),
    Field(
        "risk_exposed",
        _("In the exposed"),
        Kind.INCIDENCE,
        _("The risk or rate among exposed people."),
        "8",
        limits=("", ""),
        when=_TYPED,
        read_as=_as_chosen,
    ),
    Field(
        "risk_unexposed",
        _("In the unexposed"),
        Kind.INCIDENCE,
        _("The risk or rate among unexposed people."),
        "3",
        limits=("", ""),
        when=_TYPED,
        read_as=_as_chosen,
    ),
    Field(
        "risk_total",
        _("In everyone"),
        Kind.INCIDENCE,
        _("The risk or rate in the whole population."),
        limits=("", ""),
        when=_TYPED,
        read_as=_as_chosen,
    ),
    Field(
        "prevalence",
        _("Prevalence"),
        Kind.PROPORTION,
        _("The share of the whole population that is exposed."),
        "50",
        limits=("", ""),
        when=_TYPED,
        slider=True,
        source="prevalence_source",
    ),
    Field(
        "exposed_cases",
        _("Exposed cases"),
        Kind.COUNT,
        _("New cases among the exposed."),
        "85",
        required=True,
        when=_COUNTED,
    ),
    Field(
        "exposed_time",
        _("Exposed time"),
        Kind.AMOUNT,
        _("Person-time at risk among the exposed."),
        _("11,145"),
        required=True,
        when=_COUNTED,
    ),
    Field(
        "unexposed_cases",
        _("Unexposed cases"),
        Kind.COUNT,
        _("New cases among the unexposed."),
        "330",
        required=True,
        when=_COUNTED,
    ),
    Field(
        "unexposed_time",
        _("Unexposed time"),
        Kind.AMOUNT,
        _("Person-time at risk among the unexposed, in the same unit."),
        _("77,531"),
        required=True,
        when=_COUNTED,
    ),
    replace(outside_prevalence.FIELD, key="outside_prevalence", alias="prevalence", when=_COUNTED),
    common_fields.cases(),
    common_fields.TARGET,
)


def _fourth(given: Mapping[str, Floats]) -> dict[str, Floats]:
    """The figure that three of the four imply."""
    exposed, unexposed, total, prevalence = (given.get(key, 0) for key in _KEYS)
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
    given = {key: np.float64(inputs.estimates[key].value) for key in _KEYS if key in inputs.estimates}
    labels = {item.key: item.label for item in FIELDS}
    notes = []
    if len(given) < 3 and not ("risk_unexposed" in given and {"risk_exposed", "risk_total"} & set(given)):
        missing = [key for key in ("risk_unexposed", *_KEYS) if key not in given]
        message = _(
            "More is needed: “In the unexposed” with “In everyone”, or any three of the four figures. "
            "Still empty: {names}."
        )
        raise InputError(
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
    symbols = dict(zip(_KEYS, ("I_e", "I_u", "I_t", "P_e"), strict=True))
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
    typical = max(measures[key].value for key in _KEYS[:3] if key in measures)
    unit = formatting.incidence_unit(int(inputs.values["per"]), kind != "risk", typical)
    worded = reworded(measures, {} if kind == "risk" else _RATE_WORDS)
    measures.update(
        {key: replace(item, unit=unit) if "risk" in key else item for key, item in worded.items()}
    )
    return conclude(inputs, findings)


MODE = Mode(
    "incidence",
    _("Incidence"),
    FIELDS,
    compute,
    (
        Command("incidence", _("PAF from risks or rates"), (*person_time.KEYS, "outside_prevalence")),
        Command(
            "person-time",
            _("PAF from cases and person-time"),
            (*_KEYS, "incidence_type"),
            {"incidence_type": "person-time"},
        ),
    ),
    suits=_("Risks or rates"),
)
