"""Steps that the working of several tabs has."""

from pafdesk.base.text import _
from pafdesk.model.working import notation
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Floats, fractions


def work_limits(work: Working, symbol: str, limits: tuple[Expr, Expr], percent: bool) -> None:
    name = notation.symbol(symbol).text
    work.step(_("Lower limit of the {name}").format(name=name), f"{symbol}_lower", limits[0], percent)
    work.step(_("Upper limit of the {name}").format(name=name), f"{symbol}_upper", limits[1], percent)


def work_af_exposed(work: Working, rr: Expr) -> None:
    work.step(
        _("Attributable fraction among the exposed"), "AF_e", fractions.af_exposed(rr), True, "af_exposed"
    )


def work_levin(work: Working, prevalence: Floats, rr: Floats) -> Expr:
    return work.step(_("PAF by Levin's formula"), "PAF", fractions.levin(prevalence, rr), True, "paf")


def work_miettinen(work: Working, among_cases: Floats, rr: Floats) -> Expr:
    return work.step(
        _("PAF by Miettinen's formula"), "PAF", fractions.miettinen(among_cases, rr), True, "paf"
    )


def work_impact(work: Working, prevalence: Expr, target: float | None, rr: Expr, crude: Expr) -> None:
    if target is not None:
        formula = fractions.impact_of_rise if target > prevalence.value else fractions.impact_of_fall
        impact = formula(prevalence, work.given("P_target", target), rr, crude)
        work.step(_("Impact fraction"), "IF", impact, True, "impact_fraction")
