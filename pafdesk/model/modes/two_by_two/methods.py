"""How a table or strata were analysed, in sentences for the report."""

from collections.abc import Mapping

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts, outside_prevalence
from pafdesk.model.modes.two_by_two.population import NUDGED
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.results import intervals
from pafdesk.model.results.result import Measure, Method


def _formulas(study: Study, measures: Mapping[str, Measure]) -> list[str]:
    options, found = study.options, []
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


def _recommended(study: Study) -> str:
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


def _limits(study: Study, measures: Mapping[str, Measure]) -> list[str]:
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


def method_of(study: Study, measures: Mapping[str, Measure]) -> Method:
    return Method(*(" ".join(map(str, parts(study, measures))) for parts in (_formulas, _limits)))
