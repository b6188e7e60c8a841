"""The Odds ratio tab, through its public function."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import from_odds_ratio
from tests.checks import answers_at_least, check_steps, sound_or_refused
from tests.strategies import estimates, extras, ratio, share


@given(st.tuples(*[st.integers(1, 300)] * 4), st.sampled_from(["prevalence", "case_prevalence"]))
def test_the_overall_risk_leads_back_to_the_tables_baseline_risk(cells, key):
    a, b, c, d = cells
    exposed = {"prevalence": (a + b) / sum(cells), "case_prevalence": a / (a + c)}[key]
    result = from_odds_ratio(a * d / (b * c), overall_risk=(a + c) / sum(cells), **{key: exposed})
    assert result.measures["risk_unexposed"].value == pytest.approx(c / (c + d))
    check_steps(result)


@answers_at_least(0.3)
@given(
    estimates(ratio),
    st.sampled_from(["prevalence", "case_prevalence"]),
    estimates(share),
    st.sampled_from(["baseline_risk", "overall_risk"]),
    st.none() | estimates(share),
    extras,
)
def test_fuzz_any_odds_ratio_gives_a_sound_result_or_a_message(odds, key, exposed, risk_key, risk, options):
    sound_or_refused(from_odds_ratio, odds, **{key: exposed, risk_key: risk}, **options)
