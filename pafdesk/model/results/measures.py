"""The catalogue of measures, and the one way to make a Measure."""

import math
from collections.abc import Callable

from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import COUNT, NUMBER, P_VALUE, PERCENT, RATIO, YEARS, Unit
from pafdesk.model.results.measure import Measure
from pafdesk.stats import Floats, fractions, quietly

#: Label, unit and one line of help for each key, in the order in which they are listed.
CATALOGUE: dict[str, tuple[str, Unit, str]] = {
    "paf": (
        _("Attributable in the population (PAF)"),
        PERCENT,
        _("The share of all cases that would not occur without the exposure."),
    ),
    "paf_shortcut": (
        _("PAF with the OR taken as the RR"),
        PERCENT,
        _("The PAF if the OR is used as the RR, which assumes a rare outcome."),
    ),
    "shortcut_excess": (
        _("Shortcut minus converted PAF"),
        PERCENT,
        _("How far the shortcut is off, in percentage points."),
    ),
    "paf_converted": (
        _("PAF with the OR converted"),
        PERCENT,
        _("The PAF after converting the OR to an RR."),
    ),
    "paf_unweighted": (
        _("Joint PAF without weights"),
        PERCENT,
        _("The joint PAF with no allowance for overlap."),
    ),
    "paf_standardised": (
        _("PAF, standardised"),
        PERCENT,
        _("The PAF when each stratum has its own ratio. The pooled PAF assumes the same ratio in all."),
    ),
    "paf_harmful": (
        _("PAF of the harmful factors"),
        PERCENT,
        _("The joint PAF, with the protective factors left as they are."),
    ),
    "pf_protective": (
        _("Prevented by the protective factors"),
        PERCENT,
        _("Of the cases that there would be without these factors, the share that they prevent."),
    ),
    "paf_crude": (_("Crude PAF"), PERCENT, _("The PAF with no adjustment.")),
    "paf_share": (
        _("Level's share of the PAF"),
        PERCENT,
        _("The part of its factor's PAF that is due to this level."),
    ),
    "shapley_share": (
        _("Share of the joint PAF"),
        PERCENT,
        _("The factor's part of the joint PAF (its Shapley value). These parts add up to the joint PAF."),
    ),
    "af_exposed": (
        _("Attributable among the exposed"),
        PERCENT,
        _("The share of exposed people's cases that is due to the exposure."),
    ),
    "pf_population": (
        _("Prevented in the population"),
        PERCENT,
        _("Of the cases that there would be without the exposure, the share that it prevents."),
    ),
    "pf_exposed": (
        _("Prevented among the exposed"),
        PERCENT,
        _("Of the cases that exposed people would have without the exposure, the share that it prevents."),
    ),
    "attributable_cases": (_("Attributable cases"), COUNT, _("The PAF times the total number of cases.")),
    "standardised_cases": (
        _("Attributable cases, standardised"),
        COUNT,
        _("The standardised PAF times the total number of cases."),
    ),
    "harmful_cases": (
        _("Attributable to the harmful factors"),
        COUNT,
        _("Their joint PAF times the total number of cases."),
    ),
    "prevented_cases": (
        _("Prevented cases"),
        COUNT,
        _("How many more cases there would be without the exposure."),
    ),
    "impact_fraction": (
        _("Impact fraction"),
        PERCENT,
        _("The share of cases averted by reaching the target."),
    ),
    "cases_averted": (_("Cases averted"), COUNT, _("The impact fraction times the total number of cases.")),
    "cases_averted_yearly": (
        _("Cases averted a year"),
        COUNT,
        _("Those of the period, over its number of years."),
    ),
    "cases": (_("Total cases"), COUNT, _("All cases, attributable or not.")),
    "attributable_rate": (
        _("Attributable cases per 100,000"),
        COUNT,
        _("In each 100,000 of the population."),
    ),
    "population": (_("Population"), COUNT, _("The number of people.")),
    "life_expectancy": (
        _("Life expectancy"),
        YEARS,
        _("The average number of years still to live, at the youngest age of the life table."),
    ),
    "life_expectancy_gain": (
        _("Gain in life expectancy, years"),
        RATIO,
        _("How much longer people would live without the exposure, or under a policy."),
    ),
    "life_expectancy_gain_target": (
        _("Gain under the target, years"),
        RATIO,
        _("How much longer people would live if the target were reached."),
    ),
    "rr": (_("Relative risk"), RATIO, _("The risk in the exposed over the risk in the unexposed.")),
    "rr_crude": (_("Crude relative risk"), RATIO, _("The relative risk with no adjustment for the strata.")),
    "mean_rr": (
        _("Mean relative risk"),
        RATIO,
        _("The population's risk over the risk at the minimum-risk level."),
    ),
    "odds_ratio": (_("Odds ratio"), RATIO, _("The odds in the exposed over the odds in the unexposed.")),
    "odds_ratio_crude": (_("Crude odds ratio"), RATIO, _("The odds ratio with no adjustment.")),
    "hazard_ratio": (
        _("Hazard ratio"),
        RATIO,
        _("The rate of new cases in the exposed over that in the unexposed."),
    ),
    "hazard_ratio_crude": (_("Crude hazard ratio"), RATIO, _("The hazard ratio with no adjustment.")),
    "odds_ratio_exact": (
        _("Odds ratio, exact conditional"),
        RATIO,
        _("The estimate that goes with Fisher's exact test."),
    ),
    "risk_exposed": (
        _("Risk in the exposed"),
        PERCENT,
        _("How often the outcome occurs among exposed people."),
    ),
    "risk_unexposed": (
        _("Risk in the unexposed"),
        PERCENT,
        _("How often the outcome occurs among unexposed people."),
    ),
    "risk_total": (_("Risk in the population"), PERCENT, _("How often the outcome occurs among everyone.")),
    "risk_difference": (
        _("Risk difference"),
        PERCENT,
        _("The risk in the exposed minus the risk in the unexposed."),
    ),
    "population_risk_difference": (
        _("Risk difference in the population"),
        PERCENT,
        _("The risk in everyone minus the risk in the unexposed."),
    ),
    "number_needed": (
        _("Number needed to harm"),
        COUNT,
        _("How many people must be exposed for one case more, or one fewer."),
    ),
    "prevalence": (_("Prevalence of exposure"), PERCENT, _("The share of the population that is exposed.")),
    "case_prevalence": (_("Exposed among cases"), PERCENT, _("The share of the cases who were exposed.")),
    "mean_exposure": (_("Mean exposure"), NUMBER, _("The population's average exposure.")),
    "n": (_("People analysed"), COUNT, _("Those with no missing value in the model's columns.")),
    "n_cases": (_("Cases analysed"), COUNT, _("The cases among the people analysed.")),
    "chi2": (_("χ²"), RATIO, _("The test statistic for no association, with one degree of freedom.")),
    "p_chi2": (
        _("p, χ² test"),
        P_VALUE,
        _("The probability of an association at least this strong, if there were no true effect."),
    ),
    "p_fisher": (
        _("p, Fisher's exact test"),
        P_VALUE,
        _("Like the χ² test's p, but exact for small counts. Two-sided."),
    ),
    "chi2_trend": (
        _("χ² for trend"),
        RATIO,
        _("The test statistic for a steady change in risk over the levels."),
    ),
    "p_trend": (_("p, trend"), P_VALUE, _("A small value means that risk rises or falls with the level.")),
    "homogeneity_chi2": (
        _("χ² for homogeneity"),
        RATIO,
        _("The test statistic for one ratio in all strata, or one PAF in all subgroups."),
    ),
    "p_homogeneity": (
        _("p, homogeneity"),
        P_VALUE,
        _("A small value means that the strata's ratios, or the subgroups' PAFs, really differ."),
    ),
    "p_proportional": (
        _("p, proportional hazards"),
        P_VALUE,
        _("A small value means that the hazard ratio changes over time."),
    ),
}


#: What a burden table can total besides cases.
OTHER_TOTALS = {
    "deaths": _("deaths"),
    "dalys": _("DALYs"),
    "ylls": _("YLLs"),
    "ylds": _("YLDs"),
    "costs": _("costs"),
}
for _key, _name in OTHER_TOTALS.items():
    CATALOGUE |= {
        f"paf_{_key}": (
            _("PAF of {name}").format(name=_name),
            PERCENT,
            _("The PAF with groups and outcomes weighted by this total."),
        ),
        f"attributable_{_key}": (
            _("Attributable {name}").format(name=_name),
            COUNT,
            _("The part of this total that is due to the exposure."),
        ),
        f"attributable_{_key}_rate": (
            _("Attributable {name} per 100,000").format(name=_name),
            COUNT,
            _("In each 100,000 of the population."),
        ),
        f"{_key}_averted": (
            _("Averted {name}").format(name=_name),
            COUNT,
            _("The part of this total that a policy would avert."),
        ),
        f"{_key}_averted_yearly": (
            _("Averted {name} a year").format(name=_name),
            COUNT,
            _("Those of the period, over its number of years."),
        ),
        _key: (_("Total {name}").format(name=_name), COUNT, _("Attributable or not.")),
    }


def _settled(number: Floats) -> float:
    """A plain float, infinite again if it stood in for infinity, and never −0."""
    value = float(number) + 0.0
    return value * math.inf if abs(value) > fractions.ENDLESS else value


def measure(
    key: str, value: Floats, limits: tuple[Floats, Floats] | None = None, method: str = ""
) -> Measure:
    """A Measure, with no interval if a limit is undefined. The interval always holds the value."""
    label, unit, _help = CATALOGUE[key]
    # Rounding error must not turn "no effect" into a protective one.
    value = 0.0 if unit is PERCENT and abs(value) < 1e-14 else _settled(value)
    if limits is None or math.isnan(limits[0]) or math.isnan(limits[1]):
        return Measure(value, None, None, "" if limits else method, label, unit)
    ends = _settled(limits[0]), _settled(limits[1]), value
    return Measure(value, min(ends), max(ends), method, label, unit)


@quietly
def transformed(key: str, source: Measure, monotone: Callable[[Floats], Floats]) -> Measure:
    """A measure that rises or falls steadily with another, and so takes its limits from it."""
    if source.lower is None or source.upper is None:
        return measure(key, monotone(fractions.finite(source.value)))
    value, lower, upper = monotone(fractions.finite([source.value, source.lower, source.upper]))
    return measure(key, value, (lower, upper), source.method)


def defined(measures: dict[str, Measure]) -> dict[str, Measure]:
    """Without those that are 0 / 0."""
    return {key: item for key, item in measures.items() if not math.isnan(item.value)}


EXACT_KEYS = ("odds_ratio_exact", "p_fisher")
