"""The intervals of figures that are computed from typed estimates."""

import math

import pytest
from hypothesis import assume, given
from scipy import optimize, special, stats

from pafdesk import (
    from_odds_ratio,
    from_relative_risk,
    from_table,
)
from tests.checks import triple
from tests.strategies import estimates, ratio, share


@given(estimates(ratio), estimates(share))
def test_typed_limits_come_back_exactly(rr, prevalence):
    assume(isinstance(rr, tuple) and isinstance(prevalence, tuple))
    measures = from_relative_risk(rr, prevalence).measures
    assert triple(measures["rr"]) == pytest.approx(rr, rel=1e-9)
    assert triple(measures["prevalence"]) == pytest.approx(prevalence, rel=1e-6, abs=1e-12)


def test_three_uncertain_inputs_match_a_constrained_optimiser():
    def paf(z):
        odds, p, risk = (
            math.exp(math.log(3) + z[0] * math.log(1.5)),
            *special.expit(z[1:] * special.logit(0.6)),
        )
        return 1 - 1 / (1 + p * (odds / (1 - risk + risk * odds) - 1))

    sphere = {"type": "eq", "fun": lambda z: z @ z - 1}
    expected = [
        sign
        * optimize.minimize(
            lambda z, s=sign: s * paf(z), [-sign * 0.6, 0.1, 0.1], constraints=sphere, tol=1e-12
        ).fun
        for sign in (1, -1)
    ]
    found = from_odds_ratio((3, 2, 4.5), (0.5, 0.4, 0.6), baseline_risk=(0.5, 0.4, 0.6)).measures["paf"]
    assert (found.lower, found.upper) == pytest.approx(expected, abs=2e-5)


def test_typed_limits_are_rescaled_to_another_level():
    found = from_relative_risk("2 (90% CI 1-4)", 0.5, level=0.99).measures["rr"]
    assert found.upper == pytest.approx(2 * 2 ** (stats.norm.ppf(0.995) / stats.norm.ppf(0.95)))


def test_simulation_is_repeatable_near_the_recommended_limits_and_keeps_the_point_estimate():
    first, second = (
        from_relative_risk((2.5, 1.8, 3.5), (0.25, 0.22, 0.28), intervals="simulation").measures["paf"]
        for _ in range(2)
    )
    assert first == second
    assert first.value == pytest.approx(3 / 11, abs=1e-12)
    assert (first.lower, first.upper) == pytest.approx((0.1652, 0.3879), abs=0.005)
    assert "10,000" in first.method and "seed" in first.method
    assert triple(from_table(80, 920, 30, 970, intervals="simulation").measures["paf"]) == pytest.approx(
        (0.4545, 0.279, 0.601), abs=0.025
    )
