"""Against R, statsmodels, and slow calculations that share no code with the product."""

import itertools
import json
import math
from pathlib import Path

import numpy as np
import pandas
import pytest
import statsmodels.formula.api as smf
from scipy import optimize, special, stats
from statsmodels.discrete.conditional_models import ConditionalLogit

from pafdesk import InputError, from_regression
from pafdesk.model.modes import calculate
from pafdesk.model.projects import project_file
from tests.checks import check_sound, check_steps, codes, triple

FOLDER = Path(__file__).parents[2] / "data" / "regression"
CASES = json.loads((FOLDER / "cases.json").read_text())


def close(measure, expected):
    assert measure.value == pytest.approx(expected[0], abs=1e-6)
    assert [measure.lower, measure.upper] == pytest.approx(expected[1:], abs=1e-4)


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_reference_case(case, tmp_path):
    result, expect = (
        from_regression(FOLDER / case["file"], **case["inputs"], intervals="classic"),
        case["expect"],
    )
    rows = {row.name: row for row in result.rows}
    assert result.measures["n"].value == expect["n"]
    for key in expect.keys() & {"paf", "odds_ratio", "hazard_ratio"}:
        close(result.measures[key], expect[key])
    for key in ("odds_ratio", "hazard_ratio"):
        levels = {f"{row.name}={level.name}": level for row in result.rows for level in row.rows}
        for name, figures in expect.get(f"{key}s", {}).items():
            close(levels[name].measures[key], figures)
    for name, figures in expect.get("each_paf", {}).items():
        close(rows[name].measures["paf"], figures)
        assert rows[name].measures["shapley_share"].value == pytest.approx(
            expect["average_paf"][name], abs=1e-6
        )
    recommended = from_regression(FOLDER / case["file"], **case["inputs"], cases=100)
    assert recommended.measures["paf"].value == pytest.approx(expect["paf"][0], abs=1e-6)
    assert recommended.measures["attributable_cases"].value == pytest.approx(100 * expect["paf"][0], abs=1e-4)
    assert not codes(recommended) & {"guessed", "number-or-category", "separation"}
    check_sound(recommended)
    check_steps(recommended)
    project_file.save(project_file.project_of(recommended.analysis), tmp_path / "p.paf")
    assert calculate(project_file.load(tmp_path / "p.paf").analysis()).to_dict() == recommended.to_dict()


def people(seed=0, size=300):
    rng = np.random.default_rng(seed)
    frame = pandas.DataFrame({"age": rng.normal(50, 10, size).round(2), "region": rng.integers(1, 5, size)})
    frame["x"], frame["z"] = (rng.binomial(1, special.expit((frame.age - 52) / 10)) for _ in "xz")
    frame["ill"] = rng.binomial(
        1, special.expit(-1.5 + frame.x + 0.5 * frame.z + ((frame.age - 50) / 15) ** 2)
    )
    return frame.assign(id=range(size), time=rng.exponential(5, size).round(1))


@pytest.mark.parametrize("seed", range(4))
def test_categories_curves_and_targets_agree_with_statsmodels(seed):
    frame = people(seed)
    knots = np.quantile(frame.age, [0.05, 0.35, 0.65, 0.95])
    past = [np.maximum(frame.age - knot, 0) ** 3 for knot in knots]
    natural = [(past[k] - past[3]) / (knots[3] - knots[k]) for k in range(3)]
    frame["s1"], frame["s2"] = natural[0] - natural[2], natural[1] - natural[2]
    model = smf.logit("ill ~ x + C(region) + age + s1 + s2", frame).fit(disp=0)
    nobody, everybody = (model.predict(frame.assign(x=value)).mean() / frame.ill.mean() for value in (0, 1))
    for target, impact in ((frame.x.mean() / 2, (1 - nobody) / 2), (1, 1 - everybody)):
        result = from_regression(frame, "ill", "x", ["region", "age"], curved="age", target_prevalence=target)
        assert [result.measures[key].value for key in ("paf", "impact_fraction")] == pytest.approx(
            [1 - nobody, impact]
        )
        assert "number-or-category" in codes(result)
        check_steps(result)
    assert result.measures["paf_crude"].value == pytest.approx(
        1 - frame.ill[frame.x == 0].mean() / frame.ill.mean()
    )


def test_errors_of_shares_and_of_the_impact_agree_with_a_jackknife():
    frame = people(size=400).assign(block=np.arange(400) % 40)

    def figures(data, **more):
        shares = (
            from_regression(data, "ill", ["x", "z"], "age", intervals="classic", **more)
            .rows[0]
            .measures["shapley_share"]
        )
        return shares, from_regression(
            data, "ill", "x", "age", target_prevalence=0.2, intervals="classic", **more
        ).measures["impact_fraction"]

    left_out = np.array(
        [[item.value for item in figures(frame[frame.block != block])] for block in range(40)]
    )
    errors = [(item.upper - item.lower) / 3.92 for item in figures(frame, cluster="block")]
    assert errors == pytest.approx(left_out.std(axis=0) * math.sqrt(39), rel=0.08)


def test_sets_with_several_cases_agree_with_statsmodels():
    frame = people(size=240).assign(group=np.arange(240) // 6)
    frame = frame[frame.groupby("group").ill.transform("nunique") == 2]
    model = ConditionalLogit(frame.ill, frame[["x", "age"]], groups=frame.group).fit(method="newton", disp=0)
    found = from_regression(frame, "ill", "x", "age", matched="group", intervals="classic").measures[
        "odds_ratio"
    ]
    assert triple(found) == pytest.approx(np.exp([model.params["x"], *model.conf_int().loc["x"]]), rel=1e-5)


def test_separated_data_get_firths_estimate_and_profile_limits():
    cells = {(1, 1): 9, (0, 1): 11, (0, 0): 20}
    rows = [{"ill": ill, "x": x, "n": count} for (ill, x), count in cells.items()]

    def penalised(intercept, slope):
        """In a 2×2 table the penalty adds a half to each cell."""
        return sum(
            (cells.get((ill, x), 0) + 0.5) * special.log_expit((2 * ill - 1) * (intercept + slope * x))
            for ill, x in itertools.product((0, 1), repeat=2)
        )

    def profile(slope):
        return -optimize.minimize_scalar(lambda intercept: -penalised(intercept, slope)).fun

    best = math.log(9.5 * 20.5 / (11.5 * 0.5))
    ends = [
        optimize.brentq(
            lambda slope: 2 * (profile(best) - profile(slope)) - stats.chi2.ppf(0.95, 1), best, far
        )
        for far in (-5, 20)
    ]
    result = from_regression(rows, "ill", "x", count="n")
    assert np.log(triple(result.measures["odds_ratio"])) == pytest.approx([best, *ends], abs=5e-3)
    assert "separation" in codes(result) and result.measures["paf"].upper == pytest.approx(1)

    def log_remaining(intercept, slope):
        unexposed, exposed = special.expit([intercept, intercept + slope])
        return math.log(2 * unexposed / (unexposed + exposed))

    # The lower limit joins the move to the slope's own limit with the variance that is left there: that of
    # the share exposed, and that of the intercept.
    intercept = optimize.minimize_scalar(lambda intercept: -penalised(intercept, ends[0])).x
    risks = special.expit([intercept, intercept + ends[0]])
    spread = risks @ (1 - risks)
    variance = (np.ptp(risks) / risks.sum()) ** 2 / 40 + (1 - risks[0] - spread / risks.sum()) ** 2 / (
        20 * spread
    )
    theta = log_remaining(math.log(0.5 / 20.5), best)
    reach = math.hypot(log_remaining(intercept, ends[0]) - theta, stats.norm.ppf(0.975) * math.sqrt(variance))
    assert triple(result.measures["paf"])[:2] == pytest.approx(
        tuple(-np.expm1([theta, theta + reach])), abs=1e-3
    )
    with pytest.raises(InputError, match="separation in “x”"):
        from_regression(rows, "ill", "x", count="n", intervals="classic")


def test_filtered_people_stay_in_a_surveys_design():
    frame = people().assign(village=np.arange(300) % 12)
    frame["stratum"], arguments = frame.village % 3, {"cluster": "village", "survey_strata": "stratum"}
    filtered = from_regression(frame, "ill", "x", where="village > 3", **arguments)
    blanked = from_regression(frame.assign(ill=frame.ill.where(frame.village > 3)), "ill", "x", **arguments)
    assert triple(filtered.measures["paf"]) == pytest.approx(triple(blanked.measures["paf"]))


def test_a_code_for_unknown_in_a_long_column_of_numbers():
    frame = people(size=900)
    coded = from_regression(frame.assign(age=frame.age.where(frame.id > 9, 999)), "ill", "x", "age")
    assert coded.measures["paf"].value == pytest.approx(
        from_regression(frame[10:], "ill", "x", "age").measures["paf"].value
    )
    (note,) = [note for note in coded.notes if "999" in note.text]
    (check,) = [check for check in coded.checks if check.arguments == {"valid": {"age": ["999"]}}]
    assert (note.level == "warning") == check.matters


@pytest.mark.parametrize(
    ("columns", "arguments", "said"),
    [
        ({"months": lambda f: f.age * 12}, {"adjust": ["age", "months"]}, "collinear.*“months”, “age”"),
        ({"same": 5}, {"adjust": "same"}, "“same” does not vary"),
        (
            {"set": lambda f: f.id // 6, "area": lambda f: f.set * 1.5},
            {"adjust": "area", "matched": "set"},
            "within matched sets",
        ),
        ({"ill": lambda f: (f.id < 3) * 1}, {"adjust": ["age", "region"]}, "too few cases"),
        ({"w": lambda f: f.age - 40}, {"weight": "w"}, "“w” has negative"),
        ({"time": lambda f: f.time.where(f.id > 0, -1)}, {"time": "time"}, "“time” has negative"),
        ({}, {"time": "time", "at": 500}, "past the end of follow-up"),
        (
            {"s": lambda f: f.region},
            {"cluster": "region", "survey_strata": "s"},
            "No stratum has people in two clusters",
        ),
        ({"ill": lambda f: f.ill * f.x}, {"time": "time"}, "separation in “x”"),
        ({"ill": lambda f: f.ill * f.x}, {"weight": "age"}, "separation in “x”"),
        ({"age": lambda f: f.age.astype(object).where(f.id > 0, "old")}, {"adjust": "age"}, "old"),
        ({}, {"time": "time", "design": "case-control"}, "cohort design"),
    ],
)
def test_what_goes_wrong_is_said_plainly(columns, arguments, said):
    with pytest.raises(InputError, match=said):
        from_regression(people().assign(**columns), "ill", "x", **arguments)
