"""What is said of a table or strata: its headline, its notes and its methods."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts, outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, few_cases
from pafdesk.model.modes.two_by_two import notes
from pafdesk.model.modes.two_by_two.population import NUDGED
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.results import intervals
from pafdesk.model.results.conclusion import reworded
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Method
from pafdesk.model.results.sentence import Headline, Words
from pafdesk.stats import quietly
from pafdesk.stats.strata import too_sparse_to_compare


def _formulas(study: TableStudy, measures: Mapping[str, Measure]) -> list[str]:
    options = study.options
    found = []
    outside = options.prevalence and not study.strata.same_cases
    if "paf" not in measures:
        return [
            _(
                "The groups' sizes were chosen, so only the fraction among the exposed, (R − 1) / R, was "
                "calculated."
            )
        ]
    if study.adjusted:
        text = _(
            "The adjusted PAF was calculated as Pc(1 − 1 / R), where Pc is the share exposed among cases "
            "and R is the Mantel–Haenszel {ratio} (Mantel and Haenszel 1959; Greenland 1987)."
        )
        found.append(text.format(ratio=_("risk ratio") if "rr" in measures else _("odds ratio")))
        if outside:
            found.append(
                _(
                    "Pc was derived from a prevalence from outside the study, and the crude ratio "
                    "(Ferguson et al. "
                    "2024)."
                )
            )
    elif outside:
        found.append(outside_prevalence.FORMULA)
    elif options.case_control and not options.overall_risk:
        found.append(
            _(
                "The PAF was calculated as 1 − (1 − Pc) / (1 − Pe), where Pc and Pe are the shares exposed "
                "among cases and among controls."
            )
        )
    else:
        found.append(
            _(
                "The PAF was calculated as (It − Iu) / It, where It and Iu are the risks in everyone and in "
                "the unexposed (Levin 1953)."
            )
        )
    if "paf_standardised" in measures:
        found.append(
            _(
                "The standardised PAF, which allows each stratum its own ratio, is the mean of the strata's "
                "PAFs weighted by their cases (Benichou 2001)."
            )
        )
    if options.overall_risk and study.strata.matched:
        found.append(
            _("The odds ratio was converted to a risk ratio through the overall risk (Zhang and Yu 1998).")
        )
    elif options.overall_risk:
        found.append(_("Risks were obtained by weighting the controls to give the stated overall risk."))
    elif options.case_control:
        found.append(_("The odds ratio was taken as the risk ratio, which assumes a rare outcome."))
    return found


def _recommended(study: TableStudy) -> str:
    if study.adjusted and study.options.case_control:
        return _(
            "The odds ratio has score limits (Sato 1990). The PAF has the score limits (Koopman 1984) of "
            "the single table with the same estimates and precision, a construction that is PAF Desk's own "
            "and has not been peer reviewed."
        )
    if study.adjusted:
        return _(
            "The risk ratio has score limits adapted from those for the odds ratio (Sato 1990), with the "
            "variance of Greenland and Robins 1985. They were carried to the PAF with those of the "
            "prevalence by propagation of imprecision (Newcombe 2011), in a construction that is PAF "
            "Desk's own and has not been peer reviewed."
        )
    if study.options.case_control:
        return _("Its confidence limits are score limits for the ratio of two proportions (Koopman 1984).")
    return _(
        "Its confidence limits combine score limits for the prevalence (Wilson 1927) and the risk "
        "ratio (Koopman 1984) by propagation of imprecision (Newcombe 2011)."
    )


def _limits(study: TableStudy, measures: Mapping[str, Measure]) -> list[str]:
    options = study.options
    if options.prevalence and not (options.overall_risk or study.strata.same_cases):
        found = [intervals.METHOD_SENTENCES.get(options.intervals, "")]
    elif options.intervals == "simulation":
        found = [from_counts.BOOTSTRAP_SENTENCE]
    elif options.intervals == "classic":
        found = [_("Confidence limits are Wald limits on the log scale: for the PAF, that of 1 − PAF.")]
    elif "paf" not in measures:
        found = [_("The confidence limits are the ratio's score limits.")]
    else:
        found = [] if options.overall_risk else [_recommended(study)]
    if nudged := [item.label for item in measures.values() if item.method == NUDGED]:
        text = _(
            "These have delta-method limits on the cube-root scale, each found after adding about one "
            "person to the least favourable cell, a method that is PAF Desk's own: {measures}."
        )
        found.append(text.format(measures="; ".join(nudged)))
    return found


def method_of(study: TableStudy, measures: Mapping[str, Measure]) -> Method:
    return Method(*(" ".join(map(str, parts(study, measures))) for parts in (_formulas, _limits)))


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
def _strata_notes(study: TableStudy, measures: dict[str, Measure]) -> list[Note]:
    found = []
    options = study.options
    strata = study.strata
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
    adjusted = measures[options.ratio_key]
    crude = measures.get(f"{options.ratio_key}_crude")
    if crude and abs(np.divide(crude.value, adjusted.value) - 1) > 0.1:
        found.append(notes.CONFOUNDING(crude=crude.text, adjusted=adjusted.text))
        if options.prevalence and not strata.same_cases:
            found.append(notes.CONFOUNDING_CARRIED())
    if (p := measures.get("p_homogeneity")) and p.value < 0.05:
        note = notes.STRATA_DISAGREE(p=p.text)
        moves_the_answer = strata.pafs_differ or "paf_standardised" not in measures
        found.append(note if moves_the_answer else replace(note, level="info"))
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


def _design_notes(study: TableStudy, measures: dict[str, Measure]) -> list[Note]:
    options = study.options
    strata = study.strata
    (a, b, c, d) = study.totals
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


def notes_on(study: TableStudy, measures: dict[str, Measure]) -> list[Note]:
    a, b, c, d = study.totals
    found = [*(_strata_notes(study, measures) if study.adjusted else ()), *few_cases(a, c)]
    if not b + d:
        found.append(notes.ONLY_CASES())
    if not np.all(study.totals):
        found.append(notes.EMPTY_CELL())
    return (
        found + from_counts.missing_interval_notes(measures, study.options) + _design_notes(study, measures)
    )


def two_answers(measures: Mapping[str, Measure], words: Words) -> Headline:
    text = _(
        "The strata give two answers for the share of {cases} that is attributable to {exposure}. If "
        "each stratum has its own ratio, it is {standardised}. If all have the same ratio, it is "
        "{pooled}."
    )
    figures = {"standardised": measures["paf_standardised"], "pooled": measures["paf"]}
    cards = ("paf_standardised", "paf", "standardised_cases")
    return Headline(words.fill(text, **figures), cards)
