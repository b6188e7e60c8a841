import math
from functools import partial

import numpy
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from pafdesk import InputError, from_continuous
from tests.checks import check_sound, check_steps, codes, triple


def test_pm25_and_copd_in_switzerland_match_airq():
    result = from_continuous((1.369, 1.124, 1.664), 10, 8.85, minimum_risk=5, cases=30747)
    assert [round(x) for x in triple(result.measures["attributable_cases"])] == [3502, 1353, 5474]
    check_steps(result)


@given(st.floats(0.6, 3), st.floats(-5, 40), st.floats(0.1, 15))
def test_a_normal_exposure_matches_the_closed_form(rr, mean, sd):
    slope, z = math.log(rr) / 10, (mean - 5) / sd
    expected = stats.norm.cdf(-z) + math.exp(slope * (mean - 5) + (slope * sd) ** 2 / 2) * stats.norm.cdf(
        z + slope * sd
    )
    mean = round(mean, 12) if abs(mean) > 1e-12 else 0
    assert from_continuous(rr, 10, mean, sd=sd, minimum_risk=5).measures["paf"].value == pytest.approx(
        1 - 1 / expected, rel=1e-8, abs=1e-9
    )


@pytest.mark.parametrize("policy", [{"shift": -3}, {"limit": 14}, {"shift": 2, "limit": 18}])
@pytest.mark.parametrize("harm", ["above", "below"])
@pytest.mark.parametrize("shape", ["log-linear", "linear"])
@pytest.mark.parametrize("distribution", ["normal", "log-normal"])
def test_the_integrals_match_scipys_quadrature(distribution, shape, harm, policy):
    sigma, (sign, cap, hold) = (
        math.sqrt(math.log(1 + (9 / 15) ** 2)),
        {"above": (1, 70, min), "below": (-1, 2, max)}[harm],
    )
    density = (
        stats.norm(15, 9)
        if distribution == "normal"
        else stats.lognorm(sigma, scale=15 / math.exp(sigma**2 / 2))
    ).pdf

    def mean_risk(shift=0, limit=cap):
        def risk(x):
            units = max(sign * (hold(x + shift, limit, cap) - 12), 0) / 5
            return 1.3**units if shape == "log-linear" else 1 + 0.3 * units

        kinks = [0, 12 - shift, cap - shift, limit - shift, 100]
        return integrate.quad(lambda x: risk(x) * density(x), -100, 2000, points=kinks, limit=200)[0]

    result = from_continuous(
        1.3,
        5,
        15,
        sd=9,
        minimum_risk=12,
        cap=cap,
        shape=shape,
        distribution=distribution,
        harm=harm,
        **policy,
    )
    assert result.measures["paf"].value == pytest.approx(1 - 1 / mean_risk(), abs=1e-7)
    assert result.measures["impact_fraction"].value == pytest.approx(
        1 - mean_risk(**policy) / mean_risk(), abs=1e-7
    )
    check_steps(result)


def test_an_answer_with_no_finite_value_or_from_the_far_tail_says_so():
    skewed = {"sd": 12, "distribution": "lognormal"}
    with pytest.raises(InputError, match="no finite answer"):
        from_continuous(1.2, 10, 15, **skewed)
    assert "extreme-tail" in codes(from_continuous(1.4, 10, 15, cap=300, **skewed))
    assert "extreme-tail" not in codes(from_continuous(1.4, 10, 15, cap=40, **skewed))
    assert "no-finite-limit" in codes(from_continuous((0.95, 0.8, 1.1), 10, 15, **skewed))


number = st.sampled_from([0, 1, -3, 0.001, 5, 20, 1e6])


@given(
    st.sampled_from([1, 0.5, 1.2, 50, (1.1, 0.7, 2), (1.1, 0, 2)]),
    st.fixed_dictionaries(
        {
            "per": number,
            "mean": number,
            "shape": st.sampled_from(["linear", "log-linear"]),
            "harm": st.sampled_from(["above", "below"]),
        },
        optional=dict.fromkeys(("sd", "minimum_risk", "cap", "shift", "limit", "cases"), number)
        | {"distribution": st.just("log-normal")},
    ),
)
def test_fuzz_any_exposure_gives_a_sound_result_or_a_message(rr, inputs):
    try:
        result = from_continuous(rr, **inputs)
    except InputError as error:
        assert error.field
    else:
        check_sound(result)


@pytest.mark.parametrize("sd", [None, 3])
def test_limits_on_the_mean_alone_give_the_pafs_at_those_means(sd):
    found = from_continuous(1.4, 10, (12, 9, 16), sd=sd, minimum_risk=5).measures["paf"]
    ends = [
        from_continuous(1.4, 10, mean, sd=sd, minimum_risk=5).measures["paf"].value for mean in (12, 9, 16)
    ]
    assert [found.value, found.lower, found.upper] == pytest.approx(ends, abs=1e-9)


@pytest.mark.parametrize("minimum", [None, 8])
def test_a_curve_of_points_agrees_with_quadrature(minimum):
    points = [(5, 1, 1, 1), (10, 1.2, 1.1, 1.3), (20, 1.3, 0.9, 1.9), (40, 2.5, 1.8, 3.4)]
    result = from_continuous(curve=points, mean=18, sd=7, minimum_risk=minimum)
    check_sound(result)
    expected = []
    for side in (1, 2, 3):
        log_rr = partial(
            numpy.interp, xp=[point[0] for point in points], fp=[math.log(point[side]) for point in points]
        )
        mean = scipy.stats.norm(18, 7).expect(
            lambda x, f=log_rr: math.exp(f(max(x, minimum or 0)) - f(minimum or 0)),
            lb=-40,
            ub=80,
            points=[5, 8, 10, 20, 40],
        )
        expected.append(1 - 1 / mean)
    found = result.measures["paf"]
    assert [found.value, found.lower, found.upper] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("curve", ["0 1\n10 4", {0: 1, 10: 4}, ["0=1", "10=4"], "x;rr\n10;4,0\n0;1"])
def test_a_curve_is_straight_on_the_log_scale_however_it_is_written(curve):
    assert from_continuous(curve=curve, mean=5).measures["paf"].value == pytest.approx(0.5)
    assert "beyond-curve" in {note.code for note in from_continuous(curve=curve, mean=12).notes}


@pytest.mark.parametrize(
    ("curve", "said"),
    [("1 2", "needs 2"), ("1 2\n1 3", "twice"), ("1 2\n2 -3", "above 0"), ("1 2\n2 3 4", "both limits")],
)
def test_a_bad_curve_is_explained(curve, said):
    with pytest.raises(InputError, match=said):
        from_continuous(curve=curve, mean=5)
