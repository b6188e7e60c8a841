"""Everything that is shown for one exposure's table or strata."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.shared import from_counts
from pafdesk.model.modes.shared.from_counts import CountOptions, few_cases
from pafdesk.model.modes.two_by_two import notes
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.modes.two_by_two.working import work_tables
from pafdesk.model.numbers import formatting
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings, reworded
from pafdesk.model.results.measures import measure
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Measure, Method, WhatIf
from pafdesk.stats import Array, quietly

_PREVALENCE_WORDS = {
    "rr": _("Prevalence ratio"),
    "rr_crude": _("Crude prevalence ratio"),
    "risk_exposed": _("Prevalence in the exposed"),
    "risk_unexposed": _("Prevalence in the unexposed"),
    "risk_total": _("Prevalence in the population"),
    "risk_difference": _("Prevalence difference"),
    "population_risk_difference": _("Prevalence difference in the population"),
}


def options_for(inputs: Inputs) -> CountOptions:
    method = "none" if inputs.quick else inputs.settings.intervals
    return CountOptions(
        inputs.values["design"], inputs.settings.level, method, inputs.number("target_prevalence")
    )


def worded(measures: dict[str, Measure], options: CountOptions, adjusted: bool) -> dict[str, Measure]:
    """With the labels that suit the design."""
    labels = {
        "cross-sectional": _PREVALENCE_WORDS,
        "case-control": {"prevalence": _("Exposed among controls")},
    }
    measures = reworded(measures, labels.get(options.design, {}))
    pooled = [key for key in ("rr", "odds_ratio") if adjusted and key in measures]
    return reworded(
        measures, {key: _("{ratio}, adjusted").format(ratio=measures[key].label) for key in pooled}
    )


def _method(options: CountOptions, adjusted: bool) -> Method:
    if adjusted:
        formula = _(
            "The adjusted PAF was calculated as Pc(1 − 1 / R), where Pc is the share exposed among "
            "cases and R is the "
            "Mantel–Haenszel {ratio} (Mantel and Haenszel 1959; Greenland 1987)."
        ).format(ratio=_("odds ratio") if options.case_control else _("risk ratio"))
        recommended = (
            _(
                "The ratio has score limits (Sato 1990), and the PAF has the score limits (Koopman "
                "1984) of the single table with the same estimates and precision."
            )
            if options.case_control
            else _(
                "The ratio has score limits (after Sato 1990), carried to the PAF with those of the "
                "prevalence by propagation of imprecision (Newcombe 2011)."
            )
        )
    elif options.case_control:
        formula = _(
            "The PAF was calculated as 1 − (1 − Pc) / (1 − Pe), where Pc and Pe are the shares "
            "exposed among cases and among controls."
        )
        recommended = _(
            "Its confidence limits are score limits for the ratio of two proportions (Koopman 1984)."
        )
    else:
        formula = _(
            "The PAF was calculated as (It − Iu) / It, where It and Iu are the risks in everyone and "
            "in the unexposed (Levin 1953)."
        )
        recommended = _(
            "Its confidence limits combine score limits for the prevalence (Wilson 1927) and the risk ratio "
            "(Koopman 1984) by propagation of imprecision (Newcombe 2011)."
        )
    others = {
        "classic": _("Its confidence limits are Wald limits on the scale of log(1 − PAF)."),
        "simulation": from_counts.BOOTSTRAP_SENTENCE,
    }
    return Method(formula, others.get(options.intervals, recommended))


@quietly
def _notes(totals: Array, measures: dict[str, Measure], options: CountOptions) -> list[Note]:
    found, (a, _b, c, _d) = [], totals
    adjusted, crude = measures[options.ratio_key], measures.get(f"{options.ratio_key}_crude")
    if crude and abs(np.divide(crude.value, adjusted.value) - 1) > 0.1:
        found.append(notes.CONFOUNDING(crude=crude.text, adjusted=adjusted.text))
    if (p := measures.get("p_homogeneity")) and p.value < 0.05:
        found.append(notes.STRATA_DISAGREE(p=p.text))
    found += few_cases(a, c)
    if not np.all(totals):
        found.append(notes.EMPTY_CELL())
    found += from_counts.missing_interval_notes(measures, options)
    if options.case_control:
        found.append(notes.OR_FOR_RR())
    elif options.design == "cross-sectional":
        found.append(notes.EXISTING_CASES())
    return found


def _what_if(study: Study, measures: dict[str, Measure]) -> WhatIf:
    prevalence, scope, options = measures["prevalence"], "", study.options
    if study.adjusted:
        pooled = study.pools.main
        exposed = pooled.effective_people * pooled.prevalence
        ends = from_counts.wilson(exposed, pooled.effective_people - exposed, options)
        prevalence = replace(
            measure("prevalence", pooled.prevalence, *ends), label=_("Prevalence, risk-weighted")
        )
        scope = _(
            "The prevalence is weighted by the strata's baseline risks, so that Levin's formula gives "
            "the adjusted PAF."
        )
    return from_counts.levin_what_if(prevalence, measures[options.ratio_key], scope)


def table_findings(study: Study, extra_notes: Sequence[Note] = ()) -> Findings:
    """For a study that has no `refusal`."""
    options, adjusted, totals = study.options, study.adjusted, study.totals
    measures, draws = study.figures
    measures = worded(measures, options, adjusted)
    if "risk_total" in measures and measures["risk_total"].value < 0.001:
        unit = formatting.incidence_unit(1, False, measures["risk_total"].value)
        measures = {
            key: replace(item, unit=unit) if "risk" in key else item for key, item in measures.items()
        }
    return Findings(
        measures,
        _method(options, adjusted),
        lambda work: work_tables(work, study),
        lambda: _what_if(study, measures),
        BINARY_CHARTS,
        [*extra_notes, *_notes(totals, measures, options)],
        exact=study.exact_tests,
        featured=(options.ratio_key,),
        draws=draws,
        frequency="prevalence" if options.design == "cross-sectional" else "risk",
    )
