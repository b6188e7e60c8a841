"""The working for one table and for strata."""

from functools import reduce
from operator import add

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared.from_counts import CountOptions, work_impact
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.numbers import formatting
from pafdesk.model.working.common_steps import work_af_exposed, work_levin, work_limits, work_miettinen
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, classic, fractions, strata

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
    scales = {"PAF": ("ln(1 − PAF)", classic.paf_limits), "RD": ("RD", classic.plain_limits)}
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


def _one_table(work: Working, table: Array, options: CountOptions) -> None:
    a, b, c, d = cells = _cells(work, table)
    work.say(_("a and b are the exposed cases and non-cases; c and d are the unexposed cases and non-cases."))
    odds = work.step(_("Odds ratio"), "OR", fractions.odds_ratio(*cells), key="odds_ratio")
    among_cases = work.step(
        _("Share exposed among cases"), "P_c", fractions.risk(a, c), True, "case_prevalence"
    )
    if options.case_control:
        prevalence = work.step(
            _("Share exposed among controls"), "P_e", fractions.risk(b, d), True, "prevalence"
        )
        work_af_exposed(work, odds)
        paf = work.step(
            _("PAF from a case-control table"),
            "PAF",
            fractions.case_control(among_cases, prevalence),
            True,
            "paf",
        )
        errors = {"OR": classic.log_or_error(*cells), "PAF": classic.case_control_paf_error(*cells)}
        values = {"OR": odds, "PAF": paf}
    else:
        prevalence = work.step(
            _("Share exposed among everyone"), "P_e", (a + b) / (a + b + c + d), True, "prevalence"
        )
        exposed = work.step(_("Risk in the exposed"), "I_e", fractions.risk(a, b), True, "risk_exposed")
        unexposed = work.step(_("Risk in the unexposed"), "I_u", fractions.risk(c, d), True, "risk_unexposed")
        total = work.step(_("Risk in everyone"), "I_t", fractions.risk(a + c, b + d), True, "risk_total")
        rr = work.step(_("Relative risk"), "RR", exposed / unexposed, key="rr")
        difference = work.step(_("Risk difference"), "RD", exposed - unexposed, True, "risk_difference")
        work_af_exposed(work, rr)
        work.say(_("Three formulas give the same PAF."))
        paf = work.step(
            _("PAF directly from the risks"), "PAF", fractions.direct(total, unexposed), True, "paf"
        )
        work_levin(work, prevalence, rr)
        work_miettinen(work, among_cases, rr)
        errors = {
            "RR": classic.log_rr_error(*cells),
            "OR": classic.log_or_error(*cells),
            "RD": classic.difference_error(*cells),
            "PAF": classic.cohort_paf_error(*cells, paf),
        }
        values = {"RR": rr, "OR": odds, "RD": difference, "PAF": paf}
    work_impact(work, paf, prevalence, options.target)
    work.afterwards = lambda: _classic_intervals(work, options, errors, values)


def _strata(work: Working, study: Study) -> None:
    tables, options = study.tables, study.options
    pooled, symbol = study.pools.main, "OR" if options.case_control else "RR"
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
    a, b, c, d = _cells(work, study.totals)
    among_cases = work.step(
        _("Share exposed among cases, over all strata"), "P_c", fractions.risk(a, c), True, "case_prevalence"
    )
    work_af_exposed(work, ratio)
    paf = work_miettinen(work, among_cases, ratio)
    if options.target is not None:
        share = fractions.risk(b, d) if options.case_control else fractions.risk(a + b, c + d)
        work_impact(
            work,
            paf,
            work.step(_("Prevalence of exposure"), "P_e", share, True, "prevalence"),
            options.target,
        )
    errors = {symbol: work.given("SE", np.sqrt(pooled.variance)), "PAF": work.given("SE", pooled.paf_error)}
    work.afterwards = lambda: _classic_intervals(work, options, errors, {symbol: ratio, "PAF": paf})


def work_tables(work: Working, study: Study) -> None:
    if study.adjusted:
        _strata(work, study)
    else:
        _one_table(work, study.totals, study.options)
