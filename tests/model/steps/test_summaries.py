"""A survey's figures, against those of R's survey package (tests/data/r/make.R)."""

import csv
from pathlib import Path

import pytest

from tests.model.steps.shaping import after, as_text, warnings_of

FOLDER = Path(__file__).parents[2] / "data" / "r"
SURVEY = (FOLDER / "survey.csv").read_text("utf-8").replace(",", "|")
FIGURES = list(csv.DictReader((FOLDER / "survey-figures.csv").read_text("utf-8").splitlines()))
DESIGN = {"do": "summarise", "by": ["sex"], "weight": "w", "cluster": "cluster", "survey_strata": "stratum"}
ADULTS = {"do": "filter", "where": "age >= 18"}


def numbers(data, *names):
    return [float(text.rstrip("%")) for name in names for text in data.columns[name].texts()]


def from_r(levels, *names):
    return pytest.approx([float(row[name]) for name in names for row in FIGURES if row["of"] in levels], 1e-7)


def test_shares_and_their_limits_agree_with_r():
    data = after(SURVEY, ADULTS, DESIGN | {"shares": "smoking", "reference": "never"}, grouped=False)
    assert data.columns["level"].texts() == ["current", "former"] * 2
    found = numbers(data, "prevalence", "prevalence lower", "prevalence upper")
    assert found == from_r(("current", "former"), "value", "lower", "upper")


@pytest.mark.parametrize("between", [[], [{"do": "compute", "column": "cluster", "formula": "cluster + 10"}]])
def test_a_mean_agrees_with_r_although_a_filter_empties_a_cluster(between):
    data = after(SURVEY, ADULTS, *between, DESIGN | {"mean": "salt"}, grouped=False)
    found = numbers(data, "mean", "mean lower", "mean upper", "sd")
    assert found == from_r(("salt",), "value", "lower", "upper", "sd")
    assert "no “salt”" in warnings_of(data)[0]


def test_a_level_that_nobody_in_a_group_has_is_zero_with_an_upper_limit():
    people = "sex|smokes\n" + "F|no\n" * 10 + "M|yes\nM|no"
    data = after(
        people, {"do": "summarise", "by": ["sex"], "shares": "smokes", "reference": "no"}, grouped=False
    )
    assert as_text(data).splitlines()[1].startswith("F|smokes|yes|0%|0%|")
    assert numbers(data, "prevalence upper")[0] == pytest.approx(27.753, abs=1e-3)  # Wilson's, for 0 of 10.
