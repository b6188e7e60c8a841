"""What a rule means where it could be read in two ways. The expected values are worked out here."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from pafdesk import InputError, from_burden_table, from_continuous
from tests.checks import codes, triple
from tests.model.modes.test_burden_sources import table, warnings

SMOKING = table("""
    factor|level|prevalence|rr|deaths
    Smoking|Current|0.2|3|1000
    Smoking|Former|0.1|1.5|1000
""")
ALCOHOL = table("""
    disease|factor|mean|sd|distribution|rr|per|minimum risk|cap|paf|deaths
    Breast cancer|Alcohol|20|23|gamma|1.07|10|0|150||1000
    Liver disease|Alcohol||||||||100%|1000
""")


def averted(study, rule, **options):
    result = from_burden_table(study, policies={"Plan": rule}, **options)
    return result.policies[0].measures["deaths_averted"].value, result


def text_of(result, code):
    (note,) = (note for note in result.notes if note.code == code)
    return note.text


def salt(heading="mean", name="Salt", mean=9):
    return [
        ["factor", heading, "sd", "per", "minimum risk", "rr", "deaths"],
        [name, mean, 2, 1, 5, 1.05, 1000],
    ]


def drinking_risk(ratio, sd, scale=1):
    people = stats.gamma((20 / sd) ** 2, scale=sd**2 / 20)
    below_cap = people.expect(lambda grams: ratio ** (scale * grams / 10), ub=150 / scale)
    return below_cap + ratio**15 * people.sf(150 / scale)


@pytest.mark.parametrize("study", [salt("mean (g/day)"), salt(name="Salt (g)"), salt("mean_g")])
def test_a_unit_must_be_the_factors_own(study):
    with pytest.raises(InputError, match="not in mg"):
        averted(study, "lower salt by 500 mg")
    assert averted(study, "lower salt by 2 grams")[0] == averted(salt(), "lower salt by 2")[0]


@pytest.mark.parametrize(
    ("rule", "is_warned"),
    [("lower salt by 500 mg", True), ("nobody above 5000", True), ("lower salt by 2 g", False)],
)
def test_with_no_unit_known_an_amount_out_of_scale_is_warned_of(rule, is_warned):
    assert ("out-of-scale" in codes(averted(salt(), rule)[1])) == is_warned


@pytest.mark.parametrize(
    ("study", "rule", "said"),
    [
        (salt("mean (g/day)"), "lower salt by 2", "Salt: everyone's exposure falls by 2 g/day."),
        (salt(), "lower salt by 10 percent", "falls by 10% of what it is now"),
        (SMOKING, "cut current by 5% points", "the prevalence of 20.0% becomes 15.0%"),
    ],
)
def test_each_rule_is_said_back(study, rule, said):
    assert said in text_of(averted(study, rule)[1], "rules-read-as")


def test_names_may_have_signs_in_them():
    rules = ["BMI<25=BMI: nobody above 25", "BMI>25=BMI: nobody above 26", "BMI<=30=BMI <= 30"]
    result = from_burden_table(salt(name="BMI", mean=27), policies=rules)
    assert [row.name for row in result.policies] == ["BMI<25", "BMI>25", "BMI<=30"]


def test_a_level_may_have_a_sign_in_its_name():
    study = table("factor|level|prevalence|rr|deaths\nBMI|BMI<25|0.5|1|1000\nBMI|BMI>25|0.5|3|1000")
    assert averted(study, "move 20% of bmi > 25 to BMI<25")[0] == pytest.approx(100)
    with pytest.raises(InputError, match="Name one factor"):
        averted([study[0], study[2]], "cut BMI<25 by 20%")


def test_a_cut_warns_with_both_figures_where_quitters_could_go_to_another_level():
    deaths, result = averted(SMOKING, "cut current smoking by 30%")
    assert deaths == pytest.approx(1000 * 0.06 * 2 / 1.45)
    (warning,) = warnings(result)
    assert "82.8 deaths" in warning and "“Former”, it averts 62.1 deaths" in warning


@pytest.mark.parametrize(
    ("rule", "excess_removed"),
    [
        ("move 30% of current smoking to former", 0.06 * 1.5),
        ("move 30% of current smoking to never", 0.06 * 2),
        ("set current to 14%; set former to 16%", 0.06 * 1.5),
        ("cut former by 50%", 0.05 * 0.5),
    ],
)
def test_a_rule_that_leaves_no_doubt_where_people_go_has_no_warning(rule, excess_removed):
    deaths, result = averted(SMOKING, rule)
    assert deaths == pytest.approx(1000 * excess_removed / 1.45) and not warnings(result)


@pytest.mark.parametrize("rule", ["nobody above 0", "cut alcohol by 100%", "set alcohol to 0"])
def test_removing_an_exposure_averts_all_of_a_wholly_attributable_cause(rule):
    deaths, result = averted(ALCOHOL, rule)
    assert deaths == pytest.approx(2000 - 1000 / drinking_risk(1.07, 23)) and round(deaths) == 1138
    assert not warnings(result)


@pytest.mark.parametrize("rule", ["nobody above 20", "cut alcohol by 10%", "lower alcohol by 5"])
def test_any_other_rule_leaves_that_cause_out_and_says_so(rule):
    deaths, result = averted(ALCOHOL, rule)
    assert deaths == pytest.approx(averted(ALCOHOL[:2], rule)[0])
    assert "Liver disease (1,000 deaths)" in text_of(result, "ready-made-left-out")


def test_a_relative_cut_scales_everyone():
    study = [ALCOHOL[0], ["Cirrhosis", "Alcohol", 20, 23.4, "gamma", 1.25, 10, 0, 150, "", 1000]]
    expected = 1000 * (1 - drinking_risk(1.25, 23.4, 0.9) / drinking_risk(1.25, 23.4))
    assert averted(study, "cut alcohol by 10%")[0] == pytest.approx(expected, rel=1e-5)
    assert "averts 37.7 deaths if the SD stays" in text_of(
        averted(study, "set alcohol to 18")[1], "spread-kept"
    )


MOVED = table("""
    level|prevalence|target|rr|deaths
    Current|0.25|0|2 (1.8-2.22)|1000
    Former|0.25|0.5|1.5 (1.34-1.68)|1000
""")


def test_a_move_between_levels_has_the_interval_of_a_difference():
    rng = np.random.default_rng(1)
    current = 2 * np.exp(rng.normal(0, math.log(2.22 / 1.8) / 3.92, 200_000))
    former = 1.5 * np.exp(rng.normal(0, math.log(1.68 / 1.34) / 3.92, 200_000))
    limits = np.percentile(1000 * (current - former) / (2 + current + former), [2.5, 97.5])
    found = from_burden_table(MOVED).measures["deaths_averted"]
    assert triple(found) == pytest.approx((1000 / 11, *limits), abs=1.5)
    chosen = from_burden_table(MOVED, ratios="together").measures["deaths_averted"]
    assert chosen.upper - chosen.lower < 3
    assert "interval-too-narrow" in codes(from_burden_table(MOVED, intervals="classic"))


@settings(max_examples=40)
@given(
    st.sampled_from(["normal", "log-normal", "gamma"]),
    st.sampled_from(["log-linear", "linear"]),
    st.booleans(),
    st.sampled_from([0, 20, 60]),
    st.sampled_from([0.8, 1.1, 1.3]),
    st.sampled_from([5, 40, 200]),
    st.booleans(),
)
def test_the_two_tabs_give_the_same_figures(distribution, shape, below, sd, ratio, amount, is_limit):
    shared = {
        "per": 100,
        "minimum_risk": 300 if below else 100,
        "cap": 10 if below else 400,
        "harm": "below" if below else "above",
        "shape": shape,
        "distribution": distribution,
    }
    limits = {"rr_lower": ratio * 0.95, "rr_upper": ratio * 1.05}
    policy = {"limit": amount} if is_limit else {"shift": amount if below else -amount}
    rule = {
        (True, True): "nobody below",
        (True, False): "nobody above",
        (False, True): "raise exposure by",
        (False, False): "lower exposure by",
    }[is_limit, below]
    one = from_continuous(rr=(ratio, *limits.values()), mean=150, sd=sd, **shared, **policy)
    study = [["mean", "sd", "rr", *limits], [150, sd, ratio, *limits.values()]]
    other = from_burden_table(study, policies={"Plan": f"{rule} {amount}"}, **shared)
    for key in ("paf", "impact_fraction"):
        assert triple(one.measures[key]) == pytest.approx(triple(other.measures[key]), abs=1e-5)


def test_a_protective_step_with_harm_below_is_read_as_a_step_up():
    mean_risk = stats.norm(150, 60).expect(lambda grams: 0.8 ** (min(grams - 300, 0) / 100), lb=-400, ub=700)
    result = from_continuous(rr=0.8, per=100, mean=150, sd=60, minimum_risk=300, harm="below")
    assert result.measures["paf"].value == pytest.approx(1 - 1 / mean_risk)
