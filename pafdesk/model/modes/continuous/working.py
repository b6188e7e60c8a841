"""The working of a measured exposure."""

import math

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.continuous.people import Population
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr


def _mean_risk(work: Working, people: Population, symbol: str, where: str) -> Expr:
    averaged = math.exp(people.log_mean)
    if people.curve:
        text = _("The curve's risk, averaged over everyone's exposure, is {value}.")
        work.say(text.format(value=trimmed(averaged, 5)))
        return work.given(symbol, averaged)
    doses = people.doses
    held = doses.held(people.moved(np.array([people.mean])))
    exposure = work.given("x", held[0])
    minimum = work.given("x_min", people.minimum_risk)
    steps = work.given("u", 0)
    if doses.steps(held)[0] > 0:
        distance = minimum - exposure if people.harm_below else exposure - minimum
        name = _("Steps past the minimum-risk level, {where}").format(where=where)
        steps = work.step(name, "u", distance / work.given("step", doses.per[0]))
    rr = work.given("RR", people.rr)
    risk = 1 + (rr - 1) * steps if doses.is_linear[0] else rr**steps
    at_mean = work.step(_("Relative risk {where}").format(where=where), "RR_x" if people.sd else symbol, risk)
    if not people.sd:
        return at_mean
    text = _("Averaging that risk over everyone's exposure, by numerical integration, gives {value}.")
    work.say(text.format(value=trimmed(averaged, 5)))
    return work.given(symbol, averaged)


def write_working(work: Working, now: Population, scenario: Population | None) -> None:
    current = _mean_risk(work, now, "RR_mean", _("at the mean exposure"))
    work.step(_("PAF from the mean relative risk"), "PAF", 1 - 1 / current, True, "paf")
    if scenario:
        after = _mean_risk(work, scenario, "RR_policy", _("at the mean, under the policy"))
        work.step(_("Impact fraction"), "IF", 1 - after / current, True, "impact_fraction")
