"""The Relative risk tab, through its public function."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import from_relative_risk
from tests.checks import check_sound, triple
from tests.strategies import estimates, extras, ratio, share


@given(
    estimates(ratio),
    st.sampled_from(["prevalence", "case_prevalence"]),
    estimates(share),
    st.none() | estimates(ratio),
    extras,
)
def test_fuzz_any_relative_risk_gives_a_sound_result(rr, key, exposed, crude, options):
    check_sound(from_relative_risk(rr, crude_rr=crude, **{key: exposed}, **options))


def test_a_crude_rr_equal_to_the_adjusted_one_gives_levins_interval():
    rr = (2.5, 1.8, 3.5)
    assert triple(from_relative_risk(rr, 0.25, crude_rr=rr).measures["paf"]) == pytest.approx(
        (3 / 11, 1 / 6, 5 / 13)
    )
