"""From a regression's stored summary to its findings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, answer, unsettled
from pafdesk.base.text import _, listing
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list.command import overall_risk_of
from pafdesk.model.modes.line_list.regression import cautions, charts, notes, tables, target, wording
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.regression.method import method
from pafdesk.model.modes.line_list.regression.summary import BothWays, Fractions, Summary
from pafdesk.model.modes.line_list.regression.what_if import what_if
from pafdesk.model.modes.line_list.regression.working import write_working
from pafdesk.model.modes.line_list.statements import REFIT
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.line_list.wording import exposure_words
from pafdesk.model.results.conclusion import Findings
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import transformed
from pafdesk.model.results.notes import Note
from pafdesk.model.results.sentence import Frequency, Headline, Words, both_ways, joined
from pafdesk.stats.fractions import prevented


def _fractions_under(inputs: Inputs, design: str, tally: Tally, summary: Summary) -> Fractions:
    if design == "trial":
        message = _(
            "A regression cannot give a population's PAF if the study chose how many people were "
            "exposed. Use strata, or the Relative risk tab."
        )
        raise InputError(message, "design")
    risk = overall_risk_of(inputs)
    if risk and inputs.values["matched_controls"] == "yes":
        message = _(
            "An overall risk (overall_risk) cannot be combined with matched controls (matched_controls)."
        )
        raise InputError(message, "overall_risk")
    of_design = [
        found for found in summary.fractions if (found.design == "case-control") == (design == "case-control")
    ]
    for found in of_design:
        if found.overall_risk == risk:
            return found
    if of_design and risk:
        again = answer(_("Fit again"), **{REFIT: f"{risk.value!r} {risk.logit_error!r}"})
        message = _("An overall risk changes the weight of the controls, so the model must be fitted again.")
        raise Question(unsettled(message, again, code="needs-refit"), "line_list")
    if summary.kind == "matched":
        raise InputError(_("Matched sets need the case-control design."), "design")
    if summary.kind != "logistic":
        raise InputError(_("Follow-up times need the cohort design."), "design")
    message = _("This change needs the data again. Reload or open {name}.")
    raise InputError(message.format(name=tally.file), "design")


@dataclass(frozen=True)
class _Apart:
    """What keeps harmful and protective exposures apart, if there are both."""

    measures: dict[str, Measure] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    headline: Callable[[Mapping[str, Measure], Words], Headline] | None = None


def _both_ways(summary: Summary, found: Fractions) -> BothWays | None:
    """A summary of format 2 has none. With two exposures it follows from their own figures."""
    figures = [item.own for item in found.exposures]
    if found.both_ways or len(figures) != 2 or (figures[0].value > 0) == (figures[1].value > 0):
        return found.both_ways
    protective = int(figures[1].value > 0)
    return BothWays((summary.exposures[protective].name,), figures[1 - protective], figures[protective])


def _apart(measuring: Measuring, found: Fractions) -> _Apart:
    summary = measuring.summary
    split = _both_ways(summary, found)
    names = [exposure.name for exposure in summary.exposures]
    protective = [name for name, item in zip(names, found.exposures, strict=True) if item.own.value > 0]
    protective = list(split.protective) if split else protective
    good = [exposure_words(measuring.tally, name, in_sentence=True) for name in protective]
    bad = [
        exposure_words(measuring.tally, name, in_sentence=True) for name in names if name not in protective
    ]
    if not (good and bad):
        return _Apart()
    note = notes.BOTH_WAYS(names=listing(good))
    if not split:
        return _Apart(notes=[note])
    measures = {
        "paf_harmful": measuring.fraction("paf_harmful", split.without_harmful),
        "pf_protective": transformed(
            "pf_protective", measuring.fraction("paf", split.without_protective), prevented
        ),
    }
    return _Apart(measures, [note], partial(both_ways, bad, good))


def _frequency(summary: Summary, design: str) -> Frequency:
    if summary.kind == "poisson":
        return "rate"
    return "prevalence" if design == "cross-sectional" else "risk"


def findings(inputs: Inputs, summary: Summary, design: str) -> Findings:
    tally: Tally = inputs.values["line_list"]
    found = _fractions_under(inputs, design, tally, summary)
    if summary.separated and inputs.settings.intervals == "classic":
        advice = _("There is no classic interval: choose the recommended ones.")
        raise InputError(f"{wording.separation(summary.separated)} {advice}", "intervals")
    measuring = Measuring(tally, summary, inputs.settings)
    rows = [
        measuring.exposure_row(exposure, fractions, inputs.number("cases"))
        for exposure, fractions in zip(summary.exposures, found.exposures, strict=True)
    ]
    if len(rows) > 1:
        measures = {
            "paf": replace(measuring.fraction("paf", found.joint), label=_("Joint PAF of all factors"))
        }
    else:
        measures = {key: item for key, item in rows[0].measures.items() if key != "shapley_share"}
    impact = target.impact_of(inputs, measuring, found)
    apart = _apart(measuring, found)
    measures |= measuring.sizes(summary.rows, summary.cases) | measuring.tests(found.subgroups)
    measures |= impact.measures | apart.measures
    own_notes = [
        *apart.notes,
        *cautions.notes_on(tally, summary, found, inputs.settings.intervals),
        *impact.notes,
    ]
    if found.overall_risk and (name := target.seemingly_matched_on(inputs, measuring)):
        own_notes.append(notes.WEIGHTED_THOUGH_MATCHED(name=name))
    return Findings(
        measures,
        method(tally, summary, found, measuring.classic),
        partial(write_working, summary, found, impact.move),
        partial(what_if, summary, found, measures),
        charts.charts(measuring, found),
        own_notes,
        tables=tables.tables(measuring, found),
        rows=rows,
        groups=measuring.group_rows(found.subgroups) if found.subgroups else (),
        featured=(measuring.ratio_key,),
        after=("paf_crude",),
        exposure=" + ".join(exposure_words(tally, exposure.name) for exposure in summary.exposures),
        exposure_phrase=joined(
            [exposure_words(tally, item.name, in_sentence=True) for item in summary.exposures]
        ),
        frequency=_frequency(summary, design),
        among=wording.population(tally, summary),
        qualification=wording.qualification(tally),
        headline=apart.headline,
        sensitivity=("grids", "e-value"),
    )
