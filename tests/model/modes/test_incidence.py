"""The Incidence tab, through its public functions."""

from hypothesis import given
from hypothesis import strategies as st

from pafdesk import from_incidence, from_person_time
from tests.checks import answers_at_least, codes, sound_or_refused
from tests.strategies import count, estimates, extras, share


@answers_at_least(0.3)
@given(count, count, count, count, extras)
def test_fuzz_any_person_time_gives_a_sound_result_or_a_message(a, time1, c, time0, options):
    sound_or_refused(from_person_time, a, time1, c, time0, **options)


@answers_at_least(0.3)
@given(
    st.dictionaries(
        st.sampled_from(["risk_exposed", "risk_unexposed", "risk_total", "prevalence"]),
        estimates(share),
        min_size=2,
    ),
    st.sampled_from(["risk", "rate"]),
    extras,
)
def test_fuzz_any_incidence_gives_a_sound_result_or_a_message(figures, kind, options):
    sound_or_refused(from_incidence, incidence_type=kind, **figures, **options)


def test_rounding_error_never_makes_no_effect_protective():
    for prevalence in range(1, 100):
        result = from_incidence(risk_exposed=0.07, risk_unexposed=0.07, prevalence=prevalence / 100)
        assert result.measures["paf"].value == 0 and "protective" not in codes(result)
