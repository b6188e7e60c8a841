"""The measures that follow from the PAF, whatever the tab."""

import math

import pytest

from pafdesk import (
    from_relative_risk,
    from_table,
)
from tests.checks import triple


def test_the_number_needed_runs_through_infinity_when_there_may_be_no_effect():
    result = from_table(17, 14, 72, 120)
    assert result.measures["number_needed"].upper == math.inf
    assert "through ∞" in result.measures["number_needed"].interval_text
    assert triple(
        from_table(80, 920, 30, 970, intervals="classic").measures["number_needed"]
    ) == pytest.approx((20, 1 / 0.0698624727, 1 / 0.0301375273))


def test_a_protective_exposure_leads_with_prevented_fractions():
    result = from_relative_risk((0.4, 0.3, 0.5), 0.7, cases=580, exposure_name="vaccination")
    assert triple(result.measures["pf_population"]) == pytest.approx((0.42, 0.35, 0.49))
    assert result.measures["prevented_cases"].value == pytest.approx(420)
    assert result.headline[0] == "pf_population"
    assert "an estimated 42.0%" in result.sentence and "are prevented by vaccination" in result.sentence


def test_a_target_gives_the_cases_averted():
    assert from_table(80, 920, 30, 970, cases=110, target_prevalence=0.25).measures[
        "cases_averted"
    ].value == pytest.approx(25)
    assert from_relative_risk(2, case_prevalence=0.4, target_prevalence=0.125).measures[
        "impact_fraction"
    ].value == pytest.approx(0.1)
