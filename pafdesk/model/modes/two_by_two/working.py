"""The working for one table and for strata."""

from functools import reduce
from operator import add

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts, outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, work_table_impact
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.numbers import formatting
from pafdesk.model.working.common_steps import work_af_exposed, work_levin, work_limits, work_miettinen
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, classic, fractions, quietly, standardised, strata

#: Past this many strata, only the sums are shown.
_MOST_TERMS = 6


def _cells(work: Working, table: Array, subscript: str = "") -> tuple[Expr, Expr, Expr, Expr]:
    a, b, c, d = (work.given(name + subscript, count) for name, count in zip("abcd", table, strict=True))
    return a, b, c, d


def _classic_intervals(
    work: Working, options: CountOptions, errors: dict[str, Expr], values: dict[str, Expr]
) -> None:
    text = _(
        "Classic {level} intervals, as textbooks print them. The cards show these when Intervals is "
        "set to Classic."
    )
    work.say(text.format(level=formatting.level_text(options.level)))
    z = work.given("z", options.z)
    scales = {"PAF": (_("ln(1 − PAF)"), classic.paf_limits), "RD": ("RD", classic.plain_limits)}
    for symbol, error in errors.items():
        scale, limits = scales.get(symbol, (f"ln {symbol}", classic.ratio_limits))
        if not 0 < error.value < np.inf:
            work.say(
                _("The classic interval of the {name} does not exist, because a cell is empty.").format(
                    name=symbol
                )
            )
            continue
        if error.function:
            error = work.step(_("Standard error of {scale}").format(scale=scale), "SE", error)
        work_limits(work, symbol, limits(values[symbol], error, z), symbol in scales)


def _share(work: Working, name: str, symbol: str, key: str, part: Expr, rest: Expr) -> Expr:
    return work.step(name, symbol, fractions.risk(part, rest), True, key)


def _case_control(work: Working, cells: tuple[Expr, Expr, Expr, Expr], options: CountOptions) -> None:
    a, b, c, d = cells
    among_cases = _share(work, _("Share exposed among cases"), "P_c", "case_prevalence", a, c)
    prevalence = _share(work, _("Share exposed among controls"), "P_e", "prevalence", b, d)
    paf = work.step(
        _("PAF from a case-control table"),
        "PAF",
        fractions.case_control(among_cases, prevalence),
        True,
        "paf",
    )
    odds = work.step(_("Odds ratio"), "OR", fractions.odds_ratio(*cells), key="odds_ratio")
    work_af_exposed(work, odds)
    work_table_impact(work, paf, prevalence, options.target)
    errors = {"OR": classic.log_or_error(*cells), "PAF": classic.case_control_paf_error(*cells)}
    work.afterwards = lambda: _classic_intervals(work, options, errors, {"OR": odds, "PAF": paf})


def _cohort(work: Working, cells: tuple[Expr, Expr, Expr, Expr], options: CountOptions) -> None:
    a, b, c, d = cells
    total = _share(work, _("Risk in everyone"), "I_t", "risk_total", a + c, b + d)
    unexposed = _share(work, _("Risk in the unexposed"), "I_u", "risk_unexposed", c, d)
    paf = work.step(_("PAF directly from the risks"), "PAF", fractions.direct(total, unexposed), True, "paf")
    exposed = _share(work, _("Risk in the exposed"), "I_e", "risk_exposed", a, b)
    rr = work.step(_("Relative risk"), "RR", exposed / unexposed, key="rr")
    work_af_exposed(work, rr)
    work.say(_("Two other formulas give the same PAF."))
    prevalence = work.step(
        _("Share exposed among everyone"), "P_e", (a + b) / (a + b + c + d), True, "prevalence"
    )
    work_levin(work, prevalence, rr)
    work_miettinen(work, _share(work, _("Share exposed among cases"), "P_c", "case_prevalence", a, c), rr)
    work_table_impact(work, paf, prevalence, options.target)

    def others() -> None:
        difference = work.step(_("Risk difference"), "RD", exposed - unexposed, True, "risk_difference")
        odds = work.step(_("Odds ratio"), "OR", fractions.odds_ratio(*cells), key="odds_ratio")
        errors = {
            "RR": classic.log_rr_error(*cells),
            "OR": classic.log_or_error(*cells),
            "RD": classic.difference_error(*cells),
            "PAF": classic.cohort_paf_error(*cells, paf),
        }
        _classic_intervals(work, options, errors, {"RR": rr, "OR": odds, "RD": difference, "PAF": paf})

    work.afterwards = others


def _one_table(work: Working, table: Array, options: CountOptions) -> None:
    work.say(_("a and b are the exposed cases and non-cases; c and d are the unexposed cases and non-cases."))
    (_case_control if options.case_control else _cohort)(work, _cells(work, table), options)


def _strata(work: Working, study: TableStudy) -> Expr:
    tables = study.tables
    options = study.options
    pooled = study.pools.main
    symbol = "OR" if options.case_control else "RR"
    work.say(
        _("Each stratum adds a term to the numerator R and the denominator S of the Mantel–Haenszel ratio.")
    )
    sums = [work.given("R", pooled.numerator), work.given("S", pooled.denominator)]
    if len(tables) <= _MOST_TERMS:
        terms: tuple[list[Expr], list[Expr]] = [], []
        for number, table in enumerate(tables, 1):
            parts = (strata.or_terms if options.case_control else strata.rr_terms)(
                *_cells(work, table, f"_{number}")
            )
            for letter, part, found in zip("RS", parts, terms, strict=True) if table.any() else ():
                name = _("Stratum {number}'s term of {sum}").format(number=number, sum=letter)
                found.append(work.step(name, f"{letter}_{number}", part))
        sums = [reduce(add, found) for found in terms]
    ratio = work.step(_("Mantel–Haenszel ratio"), f"{symbol}_MH", sums[0] / sums[1], key=options.ratio_key)
    errors = {symbol: work.given("SE", np.sqrt(pooled.variance))}
    values = {symbol: ratio}
    work.afterwards = lambda: _classic_intervals(work, options, errors, values)
    if options.own_shares or (study.strata.same_cases and not options.overall_risk):
        a, _b, c, _d = _cells(work, study.totals)
        name = _("Share exposed among cases, over all strata")
        among_cases = work.step(name, "P_c", fractions.risk(a, c), True, "case_prevalence")
        work_af_exposed(work, ratio)
        values["PAF"] = work_miettinen(work, among_cases, ratio)
        errors["PAF"] = work.given("SE", pooled.paf_error)
    return ratio


def _standardised(work: Working, study: TableStudy) -> None:
    people = study.strata.population
    sums = people.sums(study.strata.tables)
    work.say(
        _(
            "The exposed had a cases in all. At the risk of the unexposed in their own stratum, they "
            "would have had E."
        )
    )
    among_cases = work.given("P_c", people.case_prevalence(sums))
    expected = work.given("E", sums.if_unexposed)
    seen = work.given("a", sums.a)
    work.step(_("Standardised PAF"), "PAF_std", among_cases * (1 - expected / seen), True, "paf_standardised")


def _strata_impact(work: Working, study: TableStudy, target: float) -> None:
    people = study.strata.population
    (fall, rise) = study.strata.standardises_impact
    sums = people.sums(study.strata.tables)
    now = work.given("P_e", people.own_prevalence(sums) if people.prevalence is None else people.prevalence)
    goal = work.given("P_target", target)
    removal = people.impact(0, fall, rise)
    if target > now.value:
        whole = work.given("IF_all", people.impact(1, fall, rise).value(study.strata.tables))
        way = _("each stratum's own ratio") if rise else _("the pooled ratio")
        work.say(_("IFall is the share of cases averted if everyone were exposed, by {way}.").format(way=way))
        impact = whole * (goal - now) / (1 - now)
    else:
        impact = from_counts.impact(
            work.given("PAF_std" if fall else "PAF", removal.value(study.strata.tables)), now, goal
        )
    work.step(_("Impact fraction"), "IF", impact, True, "impact_fraction")


def _ratio_of(work: Working, table: Array, options: CountOptions, name: str, symbol: str) -> Expr:
    a, b, c, d = cells = _cells(work, table)
    ratio = (
        fractions.odds_ratio(*cells) if options.case_control else fractions.risk(a, b) / fractions.risk(c, d)
    )
    return work.step(name, symbol, ratio)


def _with_overall_risk(work: Working, study: TableStudy, risk: float) -> None:
    people = study.strata.population
    (a, b, c, d) = _cells(work, study.totals)
    sums = people.sums(study.strata.tables)
    overall = work.given("I_t", risk)
    rr = work.given("RR", people.risk_ratio(sums))
    if study.strata.matched:
        work.say(
            _("The overall risk converts that odds ratio to an RR of {rr}.").format(
                rr=formatting.trimmed(rr.value, 4)
            )
        )
    else:
        weight = work.step(
            _("People that each control stands for"), "w", standardised.control_weight((a, b, c, d), overall)
        )
        if study.adjusted:
            text = _("With the controls so weighted, the Mantel–Haenszel RR is {rr}.")
            work.say(text.format(rr=formatting.trimmed(rr.value, 4)))
        else:
            rr = work.step(
                _("Relative risk"),
                "RR",
                fractions.risk(a, weight * b) / fractions.risk(c, weight * d),
                key="rr",
            )
    work_af_exposed(work, rr)
    work_miettinen(work, work.given("P_c", people.case_prevalence(sums)), rr)


@quietly
def work_tables(work: Working, study: TableStudy) -> None:
    options = study.options
    measures = study.figures[0]
    if options.own_shares and not study.adjusted:
        _one_table(work, study.totals, options)
        return
    name, symbol = (_("Odds ratio"), "OR") if options.case_control else (_("Relative risk"), "RR")
    ratio = _strata(work, study) if study.adjusted else _ratio_of(work, study.totals, options, name, symbol)
    target = options.target if "impact_fraction" in measures else None
    if options.overall_risk:
        _with_overall_risk(work, study, options.overall_risk.value)
    elif options.prevalence and not study.strata.same_cases:
        work_af_exposed(work, ratio)
        crude = (
            _ratio_of(work, study.totals, options, _("Crude ratio"), f"{symbol}_crude")
            if study.adjusted
            else ratio
        )
        pooled_target, target = (None, target) if study.strata.pafs_differ else (target, None)
        outside_prevalence.work_in_population(work, ratio, crude, options.prevalence, pooled_target)
    elif options.design == "trial":
        work_af_exposed(work, ratio)
    if "paf_standardised" in measures:
        _standardised(work, study)
    if target is not None:
        _strata_impact(work, study, target)
