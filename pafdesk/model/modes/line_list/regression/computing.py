"""From a regression's stored summary to its findings."""

from dataclasses import replace
from functools import partial

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list.regression import charts, notes, tables, wording
from pafdesk.model.modes.line_list.regression.measures import Measuring, Move
from pafdesk.model.modes.line_list.regression.summary import Fractions, Summary
from pafdesk.model.modes.line_list.regression.what_if import what_if
from pafdesk.model.modes.line_list.regression.working import write_working
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.line_list.wording import exposure_words
from pafdesk.model.numbers.formatting import percent
from pafdesk.model.results.conclusion import Findings
from pafdesk.model.results.measures import measure


def _fractions_under(design: str, tally: Tally, summary: Summary) -> Fractions:
    if design == "trial":
        message = _(
            "Where the groups' sizes were chosen, a regression cannot give a population's PAF. Use "
            "strata, or the Relative risk tab."
        )
        raise InputError(message, "design")
    for found in summary.fractions:
        if (found.design == "case-control") == (design == "case-control"):
            return found
    if summary.kind == "matched":
        raise InputError(_("Matched sets need the case-control design."), "design")
    if summary.kind == "cox":
        raise InputError(_("Follow-up times need the cohort design."), "design")
    message = _("This change needs the data again. Reload or open {name}.")
    raise InputError(message.format(name=tally.file), "design")


def _check_inputs(inputs: Inputs, summary: Summary) -> None:
    if inputs.number("overall_risk") is not None:
        raise InputError(
            _("A regression takes no overall risk. Clear it, or adjust by strata."), "overall_risk"
        )
    if summary.separated and inputs.settings.intervals == "classic":
        advice = _("There is no classic interval: choose the recommended ones.")
        raise InputError(f"{wording.separation(summary.separated)} {advice}", "intervals")


def _move_to_target(inputs: Inputs, measuring: Measuring, found: Fractions) -> Move | None:
    if not (target := inputs.number("target_prevalence")):
        return None
    if not found.prevalence or (
        found.design == "case-control" and inputs.values["matched_controls"] == "yes"
    ):
        message = _("A target prevalence needs one yes/no exposure, and controls that were not matched.")
        raise InputError(message, "target_prevalence")
    return measuring.move(found.joint, found.prevalence, target)


def findings(inputs: Inputs, summary: Summary, design: str) -> Findings:
    tally: Tally = inputs.values["line_list"]
    found = _fractions_under(design, tally, summary)
    _check_inputs(inputs, summary)
    measuring = Measuring(summary, inputs.settings)
    rows = [
        measuring.exposure_row(tally, exposure, fractions, inputs.number("cases"))
        for exposure, fractions in zip(summary.exposures, found.exposures, strict=True)
    ]
    if len(rows) > 1:
        measures = {
            "paf": replace(measuring.fraction("paf", found.joint), label=_("Joint PAF of all factors"))
        }
    else:
        measures = {key: item for key, item in rows[0].measures.items() if key != "shapley_share"}
    measures |= {"n": measure("n", summary.rows), "n_cases": measure("n_cases", summary.cases)}
    own_notes = wording.notes_on(tally, summary, design, inputs.settings.intervals)
    move = _move_to_target(inputs, measuring, found)
    if move and found.prevalence:
        measures["impact_fraction"] = measuring.impact(move)
        measures["prevalence"] = measure("prevalence", found.prevalence.share)
        if design == "case-control":
            own_notes.append(notes.TARGET_FROM_CONTROLS(share=percent(found.prevalence.share)))
    return Findings(
        measures,
        wording.method(tally, summary, design, measuring.classic),
        partial(write_working, summary, found, move),
        partial(what_if, summary, measures, design),
        charts.charts(tally, measuring),
        own_notes,
        tables=tables.tables(tally, measuring),
        rows=rows,
        featured=(measuring.ratio_key,),
        after=("paf_crude",),
        exposure=" + ".join(exposure_words(tally, exposure.name) for exposure in summary.exposures),
        frequency="prevalence" if design == "cross-sectional" else "risk",
        among=wording.population(tally, summary),
    )
