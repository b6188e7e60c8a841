"""Studies of several outcomes, against the same sums done in pandas."""

import itertools
import math

import numpy as np
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import from_burden_table, from_continuous
from pafdesk.model.modes.burden.sources.outline import numbered
from tests.benchmarks.burden import table
from tests.checks import check_sound, triple

KEYS = ["outcome", "region", "sex"]


def sheets(seed):
    rng = np.random.default_rng(seed)
    levels = [("smoking", "light"), ("smoking", "heavy"), ("salt", "high"), ("smog", "any")]
    positions, outcomes = (
        list(itertools.product(["north", "south", "isles"], ["men", "women"])),
        ["stroke", "cancer", "copd"],
    )
    ratios = [
        (name, *level, round(rng.uniform(1.1, 6), 2))
        for name in outcomes
        for level in levels
        if level[0] != "salt" or name == "stroke"
    ]
    shares = [(*position, *level, round(rng.uniform(2, 45), 1)) for position in positions for level in levels]
    totals = [(name, *position, *rng.integers(10, 9000, 2)) for name in outcomes for position in positions]
    return {
        "RRs": pandas.DataFrame(ratios, columns=["outcome", "factor", "level", "rr"]),
        "Exposure": pandas.DataFrame(shares, columns=["region", "sex", "factor", "level", "prevalence"]),
        "Totals": pandas.DataFrame(totals, columns=[*KEYS, "deaths", "DALYs"]),
    }


def expected(long):
    excess = (long.prevalence / 100 * (long.rr - 1)).groupby([long[key] for key in (*KEYS, "factor")]).sum()
    cells = long.groupby(KEYS)[["deaths", "DALYs"]].first()
    paf = 1 - (1 / (1 + excess)).groupby(KEYS).prod()
    return cells.assign(dead=paf * cells.deaths, lost=paf * cells.DALYs)


@pytest.mark.parametrize("seed", range(6))
def test_totals_agree_with_pandas(seed, tmp_path):
    parts = sheets(seed)
    long = parts["RRs"].merge(parts["Exposure"]).merge(parts["Totals"]).sample(frac=1, random_state=seed)
    with pandas.ExcelWriter(tmp_path / "study.xlsx") as writer:
        for name, frame in parts.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    result, cells = from_burden_table(tmp_path / "study.xlsx" if seed % 2 else long), expected(long)
    assert result.measures["paf"].value == pytest.approx(cells.dead.sum() / cells.deaths.sum())
    assert result.measures["attributable_dalys"].value == pytest.approx(cells.lost.sum())
    for key, rows in (("outcome", result.outcomes), *((key, result.totals[key]) for key in KEYS[1:])):
        found = {row.name: row.measures["attributable_deaths"].value for row in rows}
        assert found == pytest.approx(cells.dead.groupby(key).sum().to_dict())
    check_sound(result)


def test_rows_that_find_no_partner_are_reported(tmp_path):
    parts = sheets(0)
    parts["Totals"].loc[99] = ["asthma", "north", "men", 5, 5]
    with pandas.ExcelWriter(tmp_path / "study.xlsx") as writer:
        for name, frame in parts.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    assert any(
        "asthma" in note.text
        for note in from_burden_table(tmp_path / "study.xlsx").notes
        if note.level == "warning"
    )


def test_with_no_cases_there_are_only_results_by_outcome():
    result = from_burden_table(
        [["disease", "factor", "prevalence", "rr"], ["a", "x", 50, 5], ["b", "x", 50, 3]]
    )
    assert "paf" not in result.measures
    assert [row.measures["paf"].value for row in result.outcomes] == pytest.approx([2 / 3, 0.5])
    check_sound(result)


def test_rates_and_a_standard_error():
    row = {"factor": "x", "prevalence": 50, "rr": 3, "SE of log RR": 0.2, "cases": 400, "population": 200_000}
    found = from_burden_table([row]).measures
    ratios = [3 * math.exp(z * 0.2) for z in (0, -1.959964, 1.959964)]
    assert triple(found["attributable_rate"]) == pytest.approx([200 * (rr - 1) / (rr + 1) for rr in ratios])


def test_a_measured_exposure_agrees_with_the_continuous_tab():
    inputs = {"rr": (1.4, 1.1, 1.8), "per": 10, "mean": 9, "sd": 4, "minimum_risk": 5}
    found = from_burden_table([{"factor": "smog", **inputs}]).measures["paf"]
    assert triple(found) == pytest.approx(triple(from_continuous(**inputs).measures["paf"]), abs=1e-7)


def test_results_do_not_depend_on_the_number_of_cores(monkeypatch):
    found = []
    for cores in (1, 3):
        monkeypatch.setattr("pafdesk.stats.burden._CORES", cores)
        found.append(triple(from_burden_table(table(600)).measures["paf"]))
    assert found[0] == found[1] and found[0][1] < found[0][0]


@given(
    st.lists(st.tuples(st.integers(-1, 3), st.sampled_from([0.0, 0.5, 2.0])), min_size=1),
    st.sampled_from([1, 250]),
)
def test_short_and_long_tables_number_their_rows_as_pandas_does(pairs, copies):
    frame = pandas.DataFrame(pairs * copies)
    first, numbers = numbered(frame[0].to_numpy(), frame[1].to_numpy())
    assert numbers.tolist() == frame.groupby([0, 1], sort=False).ngroup().tolist()
    assert first.tolist() == np.flatnonzero(~frame.duplicated()).tolist()
