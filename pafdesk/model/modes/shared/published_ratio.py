"""What the relative-risk and odds-ratio modes share: a PAF from a ratio and a prevalence."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.results.notes import Note, NoteType
from pafdesk.model.working.common_steps import (
    work_af_exposed,
    work_impact,
    work_levin,
    work_limits,
    work_miettinen,
)
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, fractions

ADJUSTED_IN_LEVIN = NoteType(
    "adjusted-rr-in-levin",
    "warning",
    _(
        "Levin's formula is biased with an adjusted ratio. Give the prevalence among cases, or, for an "
        "RR, the crude RR too."
    ),
)
PREVALENCE_IMPLIED = NoteType(
    "prevalence-implied",
    "info",
    _(
        "The population's prevalence, and any impact of a target, are derived as if there were no "
        "confounding."
    ),
)


def prevalence_key(inputs: Inputs) -> str:
    return "case_prevalence" if "case_prevalence" in inputs.estimates else "prevalence"


def partner(inputs: Inputs) -> str:
    """The input that errs together with the ratio, if any."""
    return "case_prevalence" if inputs.values["same_study"] == "yes" else ""


def ratio_figures(given: Mapping[str, Array], rr: Array, target: float | None) -> dict[str, Array]:
    crude = given.get("crude_rr", rr)
    if "case_prevalence" in given:
        among_cases = given["case_prevalence"]
        prevalence = fractions.population_prevalence(among_cases, crude)
    else:
        prevalence = given["prevalence"]
        among_cases = fractions.case_prevalence(prevalence, crude)
    by_levin = "prevalence" in given and crude is rr
    figures = {
        "paf": fractions.levin(prevalence, rr) if by_levin else fractions.miettinen(among_cases, rr),
        "af_exposed": fractions.af_exposed(rr),
        "prevalence": prevalence,
        "case_prevalence": among_cases,
    }
    if target is not None:
        figures["impact_fraction"] = fractions.impact(prevalence, target, rr, crude)
    return figures


def formula_sentence(inputs: Inputs) -> str:
    if "case_prevalence" in inputs.estimates:
        return _(
            "The PAF was calculated as Pc(RR − 1) / RR, where Pc is the share exposed among cases "
            "(Miettinen 1974)."
        )
    if "crude_rr" in inputs.estimates:
        return _(
            "The PAF was calculated as Pc(RR − 1) / RR (Miettinen 1974), with Pc, the share exposed "
            "among cases, "
            "derived from the population's prevalence and the crude RR (Ferguson et al. 2024)."
        )
    return _(
        "The PAF was calculated as Pe(RR − 1) / (1 + Pe(RR − 1)), where Pe is the prevalence of "
        "exposure (Levin 1953)."
    )


def confounding_notes(inputs: Inputs) -> list[Note]:
    if not inputs.adjusted or "crude_rr" in inputs.estimates:
        return []
    if "prevalence" in inputs.estimates:
        return [ADJUSTED_IN_LEVIN()]
    return [
        replace(PREVALENCE_IMPLIED(), level="warning")
        if inputs.number("target_prevalence")
        else PREVALENCE_IMPLIED()
    ]


def work_fractions(work: Working, inputs: Inputs, rr: Expr) -> None:
    """The steps from a relative risk to the fractions."""
    work_af_exposed(work, rr)
    crude = work.given("RR_crude", inputs.number("crude_rr")) if "crude_rr" in inputs.estimates else rr
    if "case_prevalence" in inputs.estimates:
        among_cases = work.given("P_c", inputs.number("case_prevalence"))
    else:
        prevalence = work.given("P_e", inputs.number("prevalence"))
        if crude is not rr:
            among_cases = work.step(
                _("Share exposed among cases"), "P_c", fractions.case_prevalence(prevalence, crude), True
            )
    if "prevalence" in inputs.estimates and crude is rr:
        work_levin(work, prevalence, rr)
    else:
        work_miettinen(work, among_cases, rr)
    if "target_prevalence" in inputs.estimates and "case_prevalence" in inputs.estimates:
        prevalence = work.step(
            _("Prevalence in the population"),
            "P_e",
            fractions.population_prevalence(among_cases, crude),
            True,
        )
    if "target_prevalence" in inputs.estimates:
        work_impact(work, prevalence, inputs.number("target_prevalence"), rr, crude)
    ratio = inputs.estimates.get("rr")
    if ratio and ratio.has_limits and "crude_rr" not in inputs.estimates:
        work.afterwards = lambda: _work_classic(work, inputs)


def _work_classic(work: Working, inputs: Inputs) -> None:
    work.say(_("The classic interval puts the ratio's limits into the same formula."))
    key = prevalence_key(inputs)
    formula, share = (fractions.levin, "P_e") if key == "prevalence" else (fractions.miettinen, "P_c")
    ends = inputs.estimates["rr"].at(np.array([-inputs.z, inputs.z]))
    low, high = (
        formula(work.given(share, inputs.number(key)), work.given(*end))
        for end in zip(("RR_lower", "RR_upper"), ends, strict=True)
    )
    work_limits(work, "PAF", (low, high), percent=True)
