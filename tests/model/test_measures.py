"""The yes/no modes through the public functions."""

import inspect
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, special, stats

import pafdesk
from pafdesk import (
    InputError,
    api,
    from_incidence,
    from_odds_ratio,
    from_person_time,
    from_relative_risk,
    from_strata,
    from_table,
)
from pafdesk.model.modes import COMMANDS
from pafdesk.model.modes.arguments import offered
from tests.checks import check_sound, check_steps, codes, triple

methods = st.sampled_from(["recommended", "classic", "simulation"])
designs = st.sampled_from(["cohort", "case-control", "cross-sectional"])
count = st.integers(0, 3) | st.integers(0, 500) | st.sampled_from([10**6, 10**9])
table = st.tuples(count, count, count, count)
share = st.sampled_from([0, 1, 1e-9]) | st.integers(1, 999).map(lambda n: n / 1000)
ratio = st.sampled_from([1, 1e-6, 1e6]) | st.integers(5, 2000).map(lambda n: n / 100)
extras = st.fixed_dictionaries(
    {"intervals": methods},
    optional={
        "cases": st.integers(0, 10**9),
        "target_prevalence": share,
        "level": st.sampled_from([0.5, 0.9999]),
    },
)


def estimates(values):
    return values | st.lists(values, min_size=3, max_size=3).map(sorted).map(lambda v: (v[1], v[0], v[2]))


def sound_or_refused(function, *arguments, **keywords):
    try:
        result = function(*arguments, **keywords)
    except InputError as error:
        assert error.field and "nan" not in str(error).split()
    else:
        check_sound(result)


@given(st.tuples(*[st.integers(1, 5000)] * 4))
def test_levin_miettinen_and_the_direct_formula_agree_on_any_table(cells):
    a, b, c, d = cells
    rr, n = a * (c + d) / (c * (a + b)), sum(cells)
    results = [
        from_table(*cells),
        from_relative_risk(rr, (a + b) / n),
        from_relative_risk(rr, case_prevalence=a / (a + c)),
        from_incidence(risk_total=(a + c) / n, risk_unexposed=c / (c + d)),
        from_odds_ratio(a * d / (b * c), (a + b) / n, baseline_risk=c / (c + d))
        if 1e-6 < a * d / (b * c) < 1e6
        else from_strata([cells, cells]),
        from_strata([cells, cells]),
        from_person_time(a, a + b, c, c + d),
    ]
    for result in results:
        assert result.measures["paf"].value == pytest.approx(
            1 - c * n / ((c + d) * (a + c)), rel=1e-9, abs=1e-9
        )
        check_steps(result)


@given(st.tuples(*[st.integers(1, 300)] * 4), st.sampled_from(["prevalence", "case_prevalence"]))
def test_the_overall_risk_leads_back_to_the_tables_baseline_risk(cells, key):
    a, b, c, d = cells
    exposed = {"prevalence": (a + b) / sum(cells), "case_prevalence": a / (a + c)}[key]
    result = from_odds_ratio(a * d / (b * c), overall_risk=(a + c) / sum(cells), **{key: exposed})
    assert result.measures["risk_unexposed"].value == pytest.approx(c / (c + d))
    check_steps(result)


@given(st.lists(table, min_size=1, max_size=3), designs, extras)
def test_fuzz_any_counts_give_a_sound_result_or_a_message(tables, design, options):
    sound_or_refused(from_strata, tables, design, **options)


@given(count, count, count, count, extras)
def test_fuzz_any_person_time_gives_a_sound_result_or_a_message(a, time1, c, time0, options):
    sound_or_refused(from_person_time, a, time1, c, time0, **options)


@given(
    estimates(ratio),
    st.sampled_from(["prevalence", "case_prevalence"]),
    estimates(share),
    st.none() | estimates(ratio),
    extras,
)
def test_fuzz_any_relative_risk_gives_a_sound_result(rr, key, exposed, crude, options):
    check_sound(from_relative_risk(rr, crude_rr=crude, **{key: exposed}, **options))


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


def test_a_crude_rr_equal_to_the_adjusted_one_gives_levins_interval():
    rr = (2.5, 1.8, 3.5)
    assert triple(from_relative_risk(rr, 0.25, crude_rr=rr).measures["paf"]) == pytest.approx(
        (3 / 11, 1 / 6, 5 / 13)
    )


@pytest.mark.parametrize(
    ("method", "code"), [("classic", "no-classic-interval"), ("simulation", "no-bootstrap-interval")]
)
def test_a_method_that_fails_on_an_empty_cell_says_so(method, code):
    result = from_table(12, 8, 0, 20, intervals=method)
    assert triple(result.measures["paf"]) == (1, None, None)
    assert code in codes(result)


def test_the_number_needed_runs_through_infinity_when_there_may_be_no_effect():
    result = from_table(17, 14, 72, 120)
    assert result.measures["number_needed"].upper == math.inf
    assert "through ∞" in result.measures["number_needed"].interval_text
    assert triple(
        from_table(80, 920, 30, 970, intervals="classic").measures["number_needed"]
    ) == pytest.approx((20, 1 / 0.0698624727, 1 / 0.0301375273))


def test_a_case_control_table_gives_no_risks_and_a_survey_speaks_of_prevalence():
    assert not {"rr", "risk_exposed", "risk_difference", "number_needed"} & set(
        from_table(43, 11, 3, 18, "case-control").measures
    )
    survey = from_table(43, 11, 3, 18, "cross-sectional")
    assert survey.measures["rr"].label == "Prevalence ratio"
    assert "existing cases" in survey.sentence


def test_a_protective_exposure_leads_with_prevented_fractions():
    result = from_relative_risk((0.4, 0.3, 0.5), 0.7, cases=580, exposure_name="vaccination")
    assert triple(result.measures["pf_population"]) == pytest.approx((0.42, 0.35, 0.49))
    assert result.measures["prevented_cases"].value == pytest.approx(420)
    assert result.headline[0] == "pf_population"
    assert "vaccination prevents an estimated 42.0%" in result.sentence


def test_a_target_gives_the_cases_averted():
    assert from_table(80, 920, 30, 970, cases=110, target_prevalence=0.25).measures[
        "cases_averted"
    ].value == pytest.approx(25)
    assert from_relative_risk(2, case_prevalence=0.4, target_prevalence=0.125).measures[
        "impact_fraction"
    ].value == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("code", "fires", "quiet"),
    [
        (
            "rare-outcome-assumed",
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.2, approach="shortcut"),
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.01, approach="shortcut"),
        ),
        (
            "rare-outcome-assumed",
            lambda: from_odds_ratio(2, 0.3),
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.2),
        ),
        (
            "adjusted-rr-in-levin",
            lambda: from_relative_risk(2, 0.3, adjusted=True),
            lambda: from_relative_risk(2, 0.3, adjusted=True, crude_rr=3),
        ),
        (
            "adjusted-rr-in-levin",
            lambda: from_relative_risk(2, 0.3, adjusted_for="age"),
            lambda: from_relative_risk(2, 0.3, adjusted_for="none"),
        ),
        ("few-cases", lambda: from_table(7, 27, 1, 33), lambda: from_table(80, 920, 30, 970)),
        (
            "interval-spans-null",
            lambda: from_relative_risk((1.3, 0.8, 2.1), 0.2),
            lambda: from_relative_risk((1.3, 1.1, 2.1), 0.2),
        ),
        (
            "taken-as-exact",
            lambda: from_relative_risk((2, 1, 3), 0.2),
            lambda: from_relative_risk((2, 1, 3), (0.2, 0.1, 0.3)),
        ),
        (
            "read-as",
            lambda: from_relative_risk("1,200", 0.2),
            lambda: from_relative_risk(1.234, 0.2, cases=1.234),
        ),
        (
            "input-missing",
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03),
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03, risk_total=0.05),
        ),
        (
            "confounding",
            lambda: from_strata([(160, 640, 40, 160), (10, 190, 40, 760)]),
            lambda: from_strata([(40, 60, 20, 80), (20, 80, 10, 90)]),
        ),
        (
            "strata-disagree",
            lambda: from_strata([(60, 40, 10, 90), (10, 90, 30, 70)]),
            lambda: from_strata([(40, 60, 20, 80), (20, 80, 10, 90)]),
        ),
    ],
)
def test_a_note_fires_only_when_it_applies(code, fires, quiet):
    assert code in codes(fires())
    assert code not in codes(quiet())


@pytest.mark.parametrize(
    ("call", "field", "said"),
    [
        (lambda: from_relative_risk(2, 25), "prevalence", "did you mean 25%"),
        (lambda: from_relative_risk(math.nan, 0.2), "rr", "not a number"),
        (lambda: from_relative_risk(10**400, 0.2), "rr", "not a number|too large"),
        (lambda: from_relative_risk((2, 1), 0.2), "rr", "value, lower, upper"),
        (lambda: from_relative_risk(True, 0.2), "rr", "number or text"),
        (lambda: from_relative_risk(2), "prevalence", "missing"),
        (lambda: from_relative_risk(2, 0.2, case_prevalence=0.3), "case_prevalence", "one or the other"),
        (lambda: from_relative_risk(2, 0.2, level=95), "level", "did you mean 95%"),
        (lambda: from_relative_risk(2, 0.2, intervals="wald"), "intervals", "Choose one of"),
        (
            lambda: from_odds_ratio(2, 0.2, baseline_risk=0.1, overall_risk=0.2),
            "overall_risk",
            "one or the other",
        ),
        (lambda: from_incidence(risk_exposed=0.08), "risk_unexposed", "Still empty"),
        (
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03, risk_total=0.09),
            "risk_total",
            "contradict",
        ),
        (
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03, risk_total=0.07, prevalence=0.5),
            "risk_total",
            "imply 5.5%",
        ),
        (lambda: from_table(1, -2, 3, 4), "b", "negative"),
        (lambda: from_table(0, 5, 0, 5), "tables", "no cases"),
        (lambda: from_strata([(1, 2, 3)]), "tables", "Give four"),
        (lambda: from_strata([(5, 5, 0, 0), (0, 0, 5, 5)]), "tables", "No stratum"),
        (lambda: from_person_time(1, 0, 2, 5), "exposed_time", "time at risk"),
    ],
)
def test_bad_input_names_its_field(call, field, said):
    with pytest.raises(ValueError, match=said) as caught:
        call()
    assert caught.value.field == field


def test_strata_are_rows_and_empty_ones_change_nothing():
    result = from_strata(
        {"young": np.array([27, 174, 55, 97]), "old": (3, 163, 123, 2714), "none": (0, 0, 0, 0)}
    )
    assert [(row.name, row.counts) for row in result.rows] == [
        ("young", (27, 174, 55, 97)),
        ("old", (3, 163, 123, 2714)),
        ("none", (0, 0, 0, 0)),
    ]
    assert result.rows[0].measures["rr"].value == pytest.approx(27 / 201 / (55 / 152))
    assert result.measures["paf"].value == pytest.approx(-0.235954754)
    check_steps(result)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("relative_risk", "rr"),
        ("odds_ratio", "or"),
        ("incidence", "incidence"),
        ("person_time", "person-time"),
        ("table", "table"),
        ("strata", "strata"),
        ("line_list", "linelist"),
        ("burden_table", "burden"),
        ("continuous", "continuous"),
    ],
)
def test_every_flag_is_a_keyword_of_its_function(name, command):
    mode, declared = COMMANDS[command]
    flags = {item.key for item in (*offered(mode, declared), *declared.arguments)}
    keywords = set(inspect.signature(getattr(pafdesk, f"from_{name}")).parameters) - {"options"}
    assert keywords <= flags <= keywords | set(api.Options.__annotations__)


def test_calculating_loads_no_qt():
    code = (
        "import sys, pafdesk; pafdesk.from_table(1, 2, 3, 4).to_dict(); "
        "print({'PySide6', 'pyqtgraph', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_rounding_error_never_makes_no_effect_protective():
    for prevalence in range(1, 100):
        result = from_incidence(risk_exposed=0.07, risk_unexposed=0.07, prevalence=prevalence / 100)
        assert result.measures["paf"].value == 0 and "protective" not in codes(result)
