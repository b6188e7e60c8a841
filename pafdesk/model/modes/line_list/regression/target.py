"""The impact of a target prevalence in a regression; or why there is none."""

import math
from dataclasses import dataclass, field

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list.regression import notes, wording
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.regression.summary import Fractions, Prevalence
from pafdesk.model.numbers.formatting import percent
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import measure
from pafdesk.model.results.notes import Note
from pafdesk.stats.regression.limits import Figure


@dataclass(frozen=True)
class Move:
    """How a population reaches a target prevalence."""

    #: The fraction averted if everyone who could moved towards the target.
    if_all_moved: Measure
    #: The share of them who must, its standard error, and its correlation with that fraction.
    share: float
    error: float
    correlation: float


@dataclass(frozen=True)
class Impact:
    measures: dict[str, Measure] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    move: Move | None = None


def _move(measuring: Measuring, joint: Figure, prevalence: Prevalence, target: float) -> Move:
    now = prevalence.share
    if target <= now and now > 0:
        error = prevalence.error * target / now**2
        return Move(
            measuring.fraction("paf", joint), 1 - target / now, error, -prevalence.correlation_if_none
        )
    error = prevalence.error * (1 - target) / (1 - now) ** 2
    if_all_exposed = measuring.fraction("paf", prevalence.if_all)
    return Move(if_all_exposed, (target - now) / (1 - now), error, prevalence.correlation_if_all)


def _impact_fraction(move: Move, z: float) -> Measure:
    """Its limits combine those of the fraction and of the share who move."""
    fraction = move.if_all_moved
    value = fraction.value * move.share
    from_share = fraction.value * move.error * z

    def margin(limit: float | None) -> float:
        from_fraction = move.share * abs((limit or 0) - fraction.value)
        variance = from_fraction**2 + from_share**2 + 2 * move.correlation * from_fraction * from_share
        return math.sqrt(max(variance, 0))

    limits = value - margin(fraction.lower), min(value + margin(fraction.upper), 1)
    return measure("impact_fraction", value, limits, _("from the fraction's limits and the share exposed"))


def seemingly_matched_on(inputs: Inputs, measuring: Measuring) -> str:
    """The label of a confounder on which the controls seem matched, if the user has not said; or ""."""
    name = measuring.summary.seemingly_matched_on
    return name and measuring.tally.label_of(name) if inputs.values["matched_controls"] == "auto" else ""


def _why_withheld(inputs: Inputs, measuring: Measuring, found: Fractions) -> Note | None:
    if found.design != "case-control":
        return None
    if measuring.summary.kind == "matched" or inputs.values["matched_controls"] == "yes":
        return notes.CONTROLS_MATCHED()
    name = seemingly_matched_on(inputs, measuring)
    return notes.CONTROLS_SEEM_MATCHED(name=name) if name else None


def impact_of(inputs: Inputs, measuring: Measuring, found: Fractions) -> Impact:
    """That of the shifts, or of the target. A target of 0 needs no model: its impact is the PAF."""
    target = inputs.number("target_prevalence")
    if found.shifted and target is not None:
        message = _("A shift (shift) cannot be combined with a target prevalence (target_prevalence).")
        raise InputError(message, "target_prevalence")
    if found.shifted:
        return Impact({"impact_fraction": measuring.fraction("impact_fraction", found.shifted)})
    if not target:
        return Impact()
    if note := _why_withheld(inputs, measuring, found):
        return Impact(notes=[note])
    if not (prevalence := found.prevalence):
        message = _("A target prevalence needs one yes/no exposure. For a measured one, give a shift.")
        raise InputError(message, "target_prevalence")
    move = _move(measuring, found.joint, prevalence, target)
    remarks = []
    if found.design == "case-control" and not found.overall_risk:
        remarks.append(notes.TARGET_FROM_CONTROLS(share=percent(prevalence.share)))
    if not wording.rows_are_people(measuring.tally, measuring.summary):
        remarks.append(notes.TARGET_OF_PERSON_TIME(share=percent(prevalence.share)))
    measures = {
        "impact_fraction": _impact_fraction(move, measuring.z(found.joint)),
        "prevalence": measure("prevalence", prevalence.share),
    }
    return Impact(measures, remarks, move)
