"""Tied times, extrapolation, imputing and small groups. The expected values are R's, or are the truth."""

import json

import numpy as np
import pandas
import pytest
from scipy.special import expit

from pafdesk import InputError, from_line_list, from_regression
from pafdesk.model.projects import project_file
from tests.checks import triple


def warned(result):
    return {note.code: note.text for note in result.notes if note.level == "warning"}


def tied():
    """120 people, followed for up to five whole years. A status of 2 is a death from another cause."""
    i = np.arange(120)
    x = (i % 3 > 0) * 1
    spread = (i * i + i // 5) % 5
    status = np.where(x, np.array([1, 0, 1, 2, 0, 1, 0])[i % 7], np.array([0, 0, 1, 2, 0])[i % 5])
    years = 1 + spread - x * (i % 4 == 0) * (spread > 0)
    columns = {"x": x, "age": 40 + i * 7 % 31, "t": years, "status": status, "w": 1 + i % 4}
    return pandas.DataFrame(columns).assign(ill=(status == 1) * 1)


EFRON = {"adjust": "age", "time": "t", "at": 3, "ties": "efron", "intervals": "classic"}


@pytest.mark.parametrize(
    ("options", "ratio", "paf"),
    [
        ({}, 2.6395572963, 0.4824853616),
        ({"weight": "w"}, 2.7850815713, 0.5067509748),
        ({"hazards": "separate"}, 2.6395572963, 0.2497952623),
    ],
)
def test_efrons_ties_agree_with_coxph_and_survfit(options, ratio, paf):
    found = from_regression(tied(), "ill", "x", **EFRON, **options).measures
    assert (found["hazard_ratio"].value, found["paf"].value) == pytest.approx((ratio, paf), abs=1e-8)


def test_efrons_limits_and_test_agree_with_coxph_and_cox_zph():
    found = from_regression(tied(), "ill", "x", **EFRON).measures
    assert triple(found["hazard_ratio"])[1:] == pytest.approx((1.2150156181, 5.7342988984))
    assert found["p_proportional"].value == pytest.approx(0.77694, abs=1e-5)


@pytest.mark.parametrize(("outcome", "options"), [("ill", {}), ("status", {"competing": 2})])
def test_the_standard_error_under_efrons_ties_is_near_the_jackknifes(outcome, options):
    frame = pandas.concat([tied()] * 3, ignore_index=True)

    def theta(people):
        paf = from_regression(people, outcome, "x", **EFRON, **options, checks=False).measures["paf"]
        return np.log1p(-np.array(triple(paf)))

    left_out = [theta(frame.drop(row))[0] for row in range(120)]
    value, at_lower, _at_upper = theta(frame)
    assert (at_lower - value) / 1.96 == pytest.approx(np.sqrt(359 * np.var(left_out)), rel=0.05)


def test_whole_years_get_a_check_with_efrons_ties():
    rng = np.random.default_rng(1)
    x = rng.binomial(1, 0.5, 4000)
    onset = rng.exponential(1 / np.where(x, 1.0, 0.35))
    frame = pandas.DataFrame({"x": x, "t": np.ceil(np.minimum(onset, 3)), "ill": (onset < 3) * 1})
    result = from_regression(frame, "ill", "x", time="t", at=1)
    (check,) = (check for check in result.checks if check.code == "tied-times")
    risks = -np.expm1([-1, -0.35])
    assert check.paf.value == pytest.approx(1 - risks[1] / risks.mean(), abs=0.03)
    assert "Efron" in warned(result)["tied-times"]


@pytest.mark.parametrize(
    ("share_exposed", "is_warned"),
    [
        (lambda age: expit((age - 55) / 3), True),
        (lambda age: np.where(age > 60, 0.99, 0.3), True),
        (lambda age: np.where(np.abs(age - 55) > 15, 1, 0.3), True),
        (lambda age: expit((age - 55) / 15), False),
        (lambda age: 0.95 + 0 * age, False),
    ],
)
def test_ages_at_which_nearly_everyone_is_exposed_are_warned_of(share_exposed, is_warned):
    rng = np.random.default_rng(1)
    age = rng.integers(30, 81, 1500)
    x = rng.binomial(1, share_exposed(age))
    frame = pandas.DataFrame({"age": age, "x": x, "ill": rng.binomial(1, expit(age / 25 - 4 + 0.3 * x))})
    result = from_regression(frame, "ill", "x", adjust="age", checks=False)
    assert ("“age”" in warned(result).get("positivity", "")) == is_warned


def with_marker(size=4000):
    """The true PAF is 2/7. Cases with a high marker seldom have their exposure recorded."""
    rng = np.random.default_rng(1)
    x = rng.binomial(1, 0.4, size)
    frame = pandas.DataFrame(
        {"x": x, "ill": rng.binomial(1, np.where(x, 0.3, 0.15)), "z": rng.normal(size=size)}
    )
    frame["marker"] = (2 * x + rng.normal(size=size)).round(2)
    frame["noise"] = rng.normal(size=size)
    is_lost = rng.random(size) < np.where((frame.ill == 1) & (frame.marker > 1), 0.8, 0.1)
    return frame, frame.assign(x=frame.x.mask(is_lost))


def test_an_unused_marker_helps_to_impute():
    whole, gapped = with_marker()
    gapped["twin"] = gapped.x * 20  # It is missing wherever the exposure is.
    result = from_regression(gapped, "ill", "x", adjust="z", impute=True)
    expected = from_regression(whole, "ill", "x", adjust="z").measures["paf"].value
    assert result.measures["paf"].value == pytest.approx(expected, abs=0.04)
    assert next(note.text for note in result.notes if note.code == "imputed-from").endswith(": “marker”.")
    assert not warned(result)


@pytest.mark.parametrize("options", [{}, {"cluster": "village"}])
def test_imputing_does_not_depend_on_the_order_of_the_rows(options):
    frame = with_marker(600)[1].assign(village=np.arange(600) % 30)
    frame["z"] = frame.z.mask(frame.noise > 1)
    first, second = (
        triple(
            from_regression(rows, "ill", "x", adjust="z", impute=5, checks=False, **options).measures["paf"]
        )
        for rows in (frame, frame.sample(frac=1, random_state=1))
    )
    assert first == pytest.approx(second, abs=1e-9)


def test_imputing_nearly_all_of_a_column_is_warned_of():
    frame = with_marker(600)[0]
    result = from_regression(frame.assign(z=frame.z.where(frame.index < 3)), "ill", "x", adjust="z", impute=5)
    assert "597 of 600" in warned(result)["mostly-imputed"]


def test_separate_hazards_stop_where_a_levels_follow_up_does():
    rng = np.random.default_rng(1)
    x = rng.binomial(1, 0.7, 1000)
    onset, end = rng.exponential(8, 1000), np.where(x, 10, 4)
    frame = pandas.DataFrame({"x": x, "t": np.minimum(onset, end), "ill": (onset < end) * 1})
    with pytest.raises(InputError, match=r"only until 4, .* Choose 4 or earlier"):
        from_regression(frame, "ill", "x", time="t", at=8, hazards="separate")
    by_default = from_regression(frame, "ill", "x", time="t", hazards="separate")
    assert "time 4," in next(note.text for note in by_default.notes if note.code == "horizon")


def test_defined_strata_are_kept_under_a_filter():
    frame = with_marker(600)[0].assign(village=np.arange(600) % 20)
    frame["ill"] |= frame.x * (frame.village >= 10)
    design = {"cluster": "village", "where": "z > -1", "checks": False}
    defined = from_regression(
        frame, "ill", "x", define={"north": "village >= 10"}, survey_strata="north", **design
    )
    given = from_regression(
        frame.assign(north=frame.village // 10), "ill", "x", survey_strata="north", **design
    )
    assert triple(defined.measures["paf"]) == pytest.approx(triple(given.measures["paf"]))


def everything_written(result):
    return (
        json.dumps(result.to_dict()) + project_file.dumps(project_file.project_of(result.analysis)).decode()
    )


@pytest.mark.parametrize("size", [2, 4, 8])
@pytest.mark.parametrize("label", ["Okafor {}", "7040{:02}"])
def test_small_groups_are_never_named(size, label):
    frame = with_marker(96)[0][["x", "ill"]].assign(
        household=[label.format(row // size) for row in range(96)]
    )
    result = from_line_list(frame, "ill", "x", by="household")
    written = everything_written(result)
    assert "household (rare) 1" in written and f"household {label[:4]}" not in written


@pytest.mark.parametrize("use", ["adjust", "subgroups"])
def test_a_rare_category_is_not_named_in_a_regression(use):
    frame = with_marker(400)[0][["x", "ill"]].assign(job=["Farmer", "Trader"] * 198 + ["Bishop"] * 4)
    frame.loc[396:, ["x", "ill"]] = [[0, 0], [0, 1], [1, 0], [1, 1]]
    written = everything_written(from_regression(frame, "ill", "x", **{use: "job"}))
    assert "Bishop" not in written and "Trader" in written
