"""Everything that is shown for one exposure's table or strata."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts, outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, few_cases
from pafdesk.model.modes.two_by_two import notes
from pafdesk.model.modes.two_by_two.methods import method_of
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.modes.two_by_two.working import work_tables
from pafdesk.model.numbers import formatting
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings, reworded
from pafdesk.model.results.measures import measure
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Measure, WhatIf
from pafdesk.model.results.sentence import Headline, Words
from pafdesk.stats import fractions, quietly
from pafdesk.stats.strata import too_sparse_to_compare

_PREVALENCE_WORDS = {
    "rr": _("Prevalence ratio"),
    "rr_crude": _("Crude prevalence ratio"),
    "risk_exposed": _("Prevalence in the exposed"),
    "risk_unexposed": _("Prevalence in the unexposed"),
    "risk_total": _("Prevalence in the population"),
    "risk_difference": _("Prevalence difference"),
    "population_risk_difference": _("Prevalence difference in the population"),
}


def worded(measures: dict[str, Measure], options: CountOptions, adjusted: bool) -> dict[str, Measure]:
    """With the labels that suit the design."""
    labels = {
        "cross-sectional": _PREVALENCE_WORDS,
        "case-control": {"prevalence": _("Exposed among controls")} if options.own_shares else {},
    }
    measures = reworded(measures, labels.get(options.design, {}))
    pooled = [key for key in ("rr", "odds_ratio") if adjusted and key in measures]
    return reworded(
        measures, {key: _("{ratio}, adjusted").format(ratio=measures[key].label) for key in pooled}
    )


@quietly
def _strata_notes(study: Study, measures: dict[str, Measure]) -> list[Note]:
    found, options, strata = [], study.options, study.strata
    if "paf_standardised" in measures and strata.pafs_differ:
        found.append(
            notes.PAFS_DIFFER(pooled=measures["paf"].text, standardised=measures["paf_standardised"].text)
        )
    elif (
        "paf" in measures
        and "paf_standardised" not in measures
        and len(strata.tables) > 1
        and not (options.overall_risk and strata.matched)
    ):
        found.append(notes.NOT_STANDARDISED())
    adjusted, crude = measures[options.ratio_key], measures.get(f"{options.ratio_key}_crude")
    if crude and abs(np.divide(crude.value, adjusted.value) - 1) > 0.1:
        found.append(notes.CONFOUNDING(crude=crude.text, adjusted=adjusted.text))
        if options.prevalence and not strata.same_cases:
            found.append(notes.CONFOUNDING_CARRIED())
    if (p := measures.get("p_homogeneity")) and p.value < 0.05:
        found.append(notes.STRATA_DISAGREE(p=p.text))
    elif too_sparse_to_compare(study.tables):
        found.append(notes.NOT_TESTED())
    if "impact_fraction" in measures and strata.impact_assumes_one_ratio:
        found.append(notes.IMPACT_POOLED())
    if options.target and strata.impact_unknown:
        found.append(notes.IMPACT_NEEDS_PREVALENCE(share=measures["prevalence"].text))
    elif (
        options.target
        and options.case_control
        and options.matched == "auto"
        and not (strata.matched or options.prevalence)
    ):
        found.append(notes.UNMATCHED_ASSUMED())
    return found


def _design_notes(study: Study, measures: dict[str, Measure]) -> list[Note]:
    options, strata, (a, b, c, d) = study.options, study.strata, study.totals
    if strata.impact_unknown or strata.same_cases:
        found = [notes.PAF_FROM_CASES(share=measures["case_prevalence"].text)]
    else:
        found = outside_prevalence.notes(measures, options, a + b, c + d)
    if options.overall_risk:
        found.append(notes.MATCHED_OR_CONVERTED() if strata.matched else notes.OR_CONVERTED())
    elif options.case_control:
        found.append(notes.OR_FOR_RR())
    elif a + c == b + d >= 25 and options.design != "trial":
        found.append(notes.EQUAL_CASES(count=a + c))
    if options.design == "cross-sectional":
        found.append(notes.EXISTING_CASES())
    return found


def _notes(study: Study, measures: dict[str, Measure]) -> list[Note]:
    a, _b, c, _d = study.totals
    found = [*(_strata_notes(study, measures) if study.adjusted else ()), *few_cases(a, c)]
    if not np.all(study.totals):
        found.append(notes.EMPTY_CELL())
    return (
        found + from_counts.missing_interval_notes(measures, study.options) + _design_notes(study, measures)
    )


def _two_answers(measures: Mapping[str, Measure], words: Words) -> Headline:
    text = _(
        "The strata give two answers for the share of {cases} of {outcome} that is attributable to "
        "{exposure}. Standardised, which assumes less, it is {standardised}. With one ratio for all "
        "strata, it is {pooled}."
    )
    figures = {"standardised": measures["paf_standardised"], "pooled": measures["paf"]}
    cards = ("paf_standardised", "paf", "standardised_cases")
    return Headline(words.fill(text, **figures), cards)


def _what_if(study: Study, measures: dict[str, Measure]) -> WhatIf:
    options, scope = study.options, ""
    key = "rr" if "rr" in measures else "odds_ratio"
    if "paf" not in measures:
        return WhatIf(None, [], lambda pairs: np.empty((0, 2)))
    prevalence = measures["prevalence"]
    if study.adjusted:
        pooled = study.pools.main
        exposed = pooled.effective_people * pooled.prevalence
        prevalence = measure(
            "prevalence",
            pooled.prevalence,
            *from_counts.wilson(exposed, pooled.effective_people - exposed, options),
        )
        if not options.own_shares and 0 < measures[key].value < np.inf:
            share = fractions.population_prevalence(measures["case_prevalence"].value, measures[key].value)
            prevalence = measure("prevalence", share)
        prevalence = replace(prevalence, label=_("Prevalence, risk-weighted"))
        scope = _(
            "The prevalence is weighted by the strata's baseline risks, so that Levin's formula gives "
            "the pooled PAF."
        )
    what_if = from_counts.levin_what_if(prevalence, measures[key], scope)
    return replace(what_if, stands_in="" if key == "rr" else "odds")


def table_findings(study: Study, extra_notes: Sequence[Note] = ()) -> Findings:
    """For a study that has no `refusal`."""
    options, adjusted = study.options, study.adjusted
    measures, draws = study.figures
    measures = worded(measures, options, adjusted)
    if "risk_total" in measures and measures["risk_total"].value < 0.001:
        unit = formatting.incidence_unit(1, False, measures["risk_total"].value)
        measures = {
            key: replace(item, unit=unit) if "risk" in key else item for key, item in measures.items()
        }
    two_answers = study.strata.pafs_differ and "paf_standardised" in measures
    if two_answers:
        measures = reworded(measures, {"paf": _("PAF, pooled")})
    return Findings(
        measures,
        method_of(study, measures),
        lambda work: work_tables(work, study),
        lambda: _what_if(study, measures),
        () if two_answers else BINARY_CHARTS,  # They would picture the pooled answer alone.
        [*extra_notes, *_notes(study, measures)],
        exact=study.exact_tests,
        featured=("rr" if "rr" in measures else "odds_ratio",),
        among=outside_prevalence.in_words(measures, options)
        if not study.strata.impact_unknown and not study.strata.same_cases
        else "",
        headline=_two_answers if two_answers else None,
        draws=draws,
        frequency="prevalence" if options.design == "cross-sectional" else "risk",
    )
