"""Cases and person-time in the exposed and the unexposed."""

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.incidence.tab import COUNTED_KEYS
from pafdesk.model.modes.shared import from_counts, outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, Limits, few_cases, pair, work_table_impact
from pafdesk.model.results import intervals
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings
from pafdesk.model.results.result import Method
from pafdesk.model.working.common_steps import work_af_exposed
from pafdesk.model.working.steps import Working
from pafdesk.stats import Array, Floats, classic, counts, exact, fractions, quietly, score, uncertainty


def _from_share(share: Floats, time1: float, time0: float, target: float | None) -> dict[str, Floats]:
    """The figures that depend only on the unexposed share of the cases."""
    found = {
        "paf": counts.person_time_paf(share, time1, time0),
        "rr": counts.person_time_ratio(share, time1, time0),
        "case_prevalence": 1 - share,
    }
    if target is not None:
        found["impact_fraction"] = from_counts.impact(found["paf"], fractions.risk(time1, time0), target)
    return found


def _rates(cases1: Floats, time1: float, cases0: Floats, time0: float) -> dict[str, Floats]:
    exposed, unexposed, total = cases1 / time1, cases0 / time0, (cases1 + cases0) / (time1 + time0)
    rates = {"risk_exposed": exposed, "risk_unexposed": unexposed, "risk_total": total}
    return rates | {"risk_difference": exposed - unexposed, "population_risk_difference": total - unexposed}


def _limits(cases1: float, time1: float, cases0: float, time0: float, options: CountOptions) -> Limits:
    sides, difference = options.sides, cases1 / time1 - cases0 / time0
    if options.intervals == "classic":
        share, name = (
            1 / (1 + np.array(exact.binomial_odds_limits(cases1, cases0, options.level))),
            _("exact conditional"),
        )
        error = np.sqrt(cases1 / time1**2 + cases0 / time0**2)
        gap, gap_name = classic.plain_limits(difference, error, options.z), _("Wald")
    else:
        share, name = score.wilson(cases0, cases0 + cases1, sides), _("Wilson, conditional on all cases")
        first, second = uncertainty.sphere(2) * options.z
        gap = uncertainty.extremes(
            counts.poisson_limit(cases1, first) / time1 - counts.poisson_limit(cases0, second) / time0
        )
        gap_name = from_counts.PROPAGATED
    limits: Limits = {
        key: (pair(ends), name) for key, ends in _from_share(share, time1, time0, options.target).items()
    }
    groups = {
        "risk_exposed": (cases1, time1),
        "risk_unexposed": (cases0, time0),
        "risk_total": (cases1 + cases0, time1 + time0),
    }
    limits |= {
        key: (pair(counts.poisson_limit(cases, sides) / time), _("Poisson score"))
        for key, (cases, time) in groups.items()
    }
    in_population = pair(np.array(gap) * fractions.risk(time1, time0))
    return limits | {
        "risk_difference": (gap, gap_name),
        "population_risk_difference": (in_population, gap_name),
    }


def _work(work: Working, numbers: Array, options: CountOptions) -> None:
    cases1, time1, cases0, time0 = (
        work.given(*item) for item in zip(("a", "T_1", "c", "T_0"), numbers, strict=True)
    )
    exposed = work.step(_("Rate in the exposed"), "I_e", cases1 / time1, key="risk_exposed")
    unexposed = work.step(_("Rate in the unexposed"), "I_u", cases0 / time0, key="risk_unexposed")
    ratio = work.step(_("Rate ratio"), "RR", exposed / unexposed, key="rr")
    work_af_exposed(work, ratio)
    if options.prevalence:
        outside_prevalence.work_in_population(work, ratio, ratio, options.prevalence, options.target)
        return
    share = work.step(_("Share unexposed among cases"), "s", fractions.risk(cases0, cases1), True)
    paf = work.step(
        _("PAF from person-time"), "PAF", counts.person_time_paf(share, time1, time0), True, "paf"
    )
    work_table_impact(work, paf, fractions.risk(time1, time0), options.target)


@quietly
def findings(inputs: Inputs) -> Findings:
    numbers = np.array([inputs.number(key) for key in COUNTED_KEYS])
    cases1, time1, cases0, time0 = numbers
    for key in ("exposed_time", "unexposed_time"):
        if not inputs.number(key):
            raise InputError(
                _("{label} is 0. Both groups need some time at risk.").format(
                    label=inputs.readers[key].label
                ),
                key,
            )
    if cases1 + cases0 == 0:
        raise InputError(_("There are no cases, so there is nothing to attribute."), "exposed_cases")
    options = from_counts.options_for(inputs, "cohort")

    def points(exposed: Floats, unexposed: Floats) -> dict[str, Floats]:
        return _from_share(fractions.risk(unexposed, exposed), time1, time0, options.target) | _rates(
            exposed, time1, unexposed, time0
        )

    found, draws = points(cases1, cases0), None
    found |= {
        "af_exposed": fractions.af_exposed(fractions.finite(found["rr"])),
        "prevalence": fractions.risk(time1, time0),
    }
    if options.intervals == "simulation":
        drawn = points(*uncertainty.generator().poisson([cases1, cases0], (uncertainty.DRAWS, 2)).T)
        limits, draws = (
            from_counts.bootstrap_limits(drawn, options.level, not numbers.all()),
            drawn["paf"] if numbers.all() else None,
        )
    else:
        limits = _limits(cases1, time1, cases0, time0, options)
    measures = from_counts.with_limits(found, limits, options)
    sentences = {
        "recommended": _("Its confidence limits come from score limits for s (Wilson 1927)."),
        "classic": _("Its confidence limits come from exact binomial limits for s."),
        "simulation": from_counts.BOOTSTRAP_SENTENCE,
    }
    formula = _(
        "The PAF was calculated as 1 − s(T1 + T0) / T0, where s is the unexposed share of the cases, "
        "and T1 and T0 are "
        "the exposed and unexposed person-time (Levin 1953)."
    )
    method = Method(formula, sentences[options.intervals])
    if options.prevalence:
        measures, draws = outside_prevalence.in_population(measures, options.prevalence, options)
        method = Method(outside_prevalence.FORMULA, intervals.METHOD_SENTENCES[options.intervals])
    return Findings(
        measures,
        method,
        lambda work: _work(work, numbers, options),
        lambda: from_counts.levin_what_if(measures["prevalence"], measures["rr"]),
        BINARY_CHARTS,
        few_cases(cases1, cases0)
        + from_counts.missing_interval_notes(measures, options)
        + outside_prevalence.notes(measures, options, time1, time0),
        among=outside_prevalence.in_words(measures, options),
        featured=("rr",),
        draws=draws,
    )
