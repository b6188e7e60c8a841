"""The Mantel–Haenszel measures of several 2×2 tables."""

from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts
from pafdesk.model.modes.shared.from_counts import PROPAGATED, CountOptions, Limits, pair
from pafdesk.model.modes.two_by_two import one_table
from pafdesk.model.results.measures import CATALOGUE, defined, measure
from pafdesk.model.results.result import Measure
from pafdesk.stats import Array, Floats, classic, counts, fractions, quietly, score, strata
from pafdesk.stats.distributions import chi2_p
from pafdesk.stats.uncertainty import extremes, sphere


def pooled(tables: Array, options: CountOptions) -> strata.Pooled:
    """The pooled ratio from which this design's PAF comes."""
    return (strata.pool_odds_ratio if options.case_control else strata.pool_risk_ratio)(tables)


def refusal(tables: Array, options: CountOptions) -> str:
    if reason := one_table.refusal(tables.sum(axis=0), options):
        return reason
    if np.isnan(pooled(tables, options).ratio):
        return _(
            "No stratum with cases has both exposed and unexposed people to compare. Use fewer, "
            "broader strata."
        )
    return ""


def _points(tables: Array, options: CountOptions) -> dict[str, Floats]:
    main = pooled(tables, options)
    found = {
        "odds_ratio": strata.pool_odds_ratio(tables).ratio,
        options.ratio_key: main.ratio,
        "paf": main.paf,
        "af_exposed": fractions.af_exposed(fractions.finite(main.ratio)),
    }
    if options.target is not None:
        prevalence = one_table.points(tables.sum(axis=-2), options)["prevalence"]
        found["impact_fraction"] = from_counts.impact(main.paf, prevalence, options.target)
    return found


def _recommended(tables: Array, options: CountOptions) -> Limits:
    z, odds, (a, b, c, d) = options.z, strata.pool_odds_ratio(tables), tables.sum(axis=0)
    limits: Limits = {"odds_ratio": (pair(odds.ratio_at(options.sides)), _("Sato score"))}
    if options.case_control:
        limits["paf"] = odds.case_control_paf_limits(z), _("Koopman score, equivalent table")
        pafs = one_table.case_control_circle(*odds.equivalent_table, z)
        prevalence = score.wilson(b, b + d, sphere(2)[0] * z)
    else:
        circle = strata.cohort_circle(tables, z)
        limits |= {
            "paf": (counts.levin_limits(*circle), PROPAGATED),
            "rr": (extremes(circle[1]), _("Sato score, corrected")),
        }
        pafs, prevalence = (
            fractions.levin(*circle),
            score.wilson(a + b, a + b + c + d, strata.circle_scores(z)[0]),
        )
    if options.target is not None:
        limits["impact_fraction"] = extremes(from_counts.impact(pafs, prevalence, options.target)), PROPAGATED
    return limits


def _classic(tables: Array, found: dict[str, Floats], options: CountOptions) -> Limits:
    odds, main = strata.pool_odds_ratio(tables), pooled(tables, options)
    limits: Limits = {
        options.ratio_key: (
            classic.ratio_limits(main.ratio, np.sqrt(main.variance), options.z),
            _("Greenland–Robins"),
        ),
        "odds_ratio": (
            classic.ratio_limits(odds.ratio, np.sqrt(odds.variance), options.z),
            _("Robins–Breslow–Greenland"),
        ),
        "paf": (
            classic.paf_limits(main.paf, main.paf_error, options.z),
            _("Greenland, Wald on log(1 − PAF)"),
        ),
    }
    return one_table.classic_finish(limits, found, options)


def _tests(tables: Array, options: CountOptions) -> dict[str, Measure]:
    chi2 = strata.association_chi2(tables)
    tests = dict.fromkeys(("chi2", "p_chi2"), _("Cochran–Mantel–Haenszel"))
    values = {"chi2": chi2, "p_chi2": chi2_p(chi2)}
    spread, df = (strata.odds_ratio_homogeneity if options.case_control else strata.risk_ratio_homogeneity)(
        tables
    )
    if df > 0 and np.isfinite(spread) and 0 < pooled(tables, options).ratio < np.inf:
        name = (
            _("Breslow–Day–Tarone, {df} df")
            if options.case_control
            else _("score test of a common RR, {df} df")
        )
        tests |= dict.fromkeys(("homogeneity_chi2", "p_homogeneity"), name.format(df=df))
        values |= {"homogeneity_chi2": max(round(spread, 12), 0), "p_homogeneity": chi2_p(spread, df)}
    return defined({key: measure(key, value, None, tests[key]) for key, value in values.items()})


@quietly
def analyse(tables: Array, options: CountOptions) -> tuple[dict[str, Measure], Array | None]:
    """The measures of tables that have no `refusal`, and the bootstrap's PAFs if there was one."""
    if len(tables) == 1:
        return one_table.analyse(tables[0], options)
    crude = one_table.analyse(tables.sum(axis=0), options)[0]
    found, draws, limits = _points(tables, options), None, Limits()
    if options.intervals == "simulation":
        batches = [_points(samples, options) for samples in counts.bootstrap(tables, options.case_control)]
        drawn = {key: np.concatenate([batch[key] for batch in batches]) for key in found}
        empty = not (tables.sum(axis=0).all() and 0 < found[options.ratio_key] < np.inf)
        limits, draws = (
            from_counts.bootstrap_limits(drawn, options.level, empty),
            None if empty else drawn["paf"],
        )
    elif options.intervals == "classic":
        limits = _classic(tables, found | {"prevalence": crude["prevalence"].value}, options)
    elif options.intervals == "recommended":
        limits = _recommended(tables, options)
    measures = from_counts.with_limits(found, limits, options) | _tests(tables, options)
    for key in ("paf", "rr", "odds_ratio"):
        if key in crude:
            measures[f"{key}_crude"] = replace(crude[key], label=CATALOGUE[f"{key}_crude"][0])
    return measures | {key: crude[key] for key in ("prevalence", "case_prevalence")}, draws
