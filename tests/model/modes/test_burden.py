import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError, from_burden_table, from_relative_risk
from pafdesk.model.modes import calculate
from pafdesk.model.teaching.examples import examples
from tests.checks import check_sound, check_steps, codes, triple

HEADER = ["group", "factor", "level", "prevalence", "rr", "cases", "target_prevalence"]


def burden(*rows, **options):
    return from_burden_table([HEADER, *([*row, *[None] * (7 - len(row))] for row in rows)], **options)


def test_the_lancet_dementia_table():
    result = calculate(examples()["dementia"].project.analysis())
    assert [row.measures["paf"].text for row in result.rows[:2]] == ["19.4%", "22.2%"]
    assert (result.measures["paf_unweighted"].text, result.measures["paf"].text) == ("68.5%", "40.1%")
    assert sum(row.measures["shapley_share"].value for row in result.rows) == pytest.approx(
        result.measures["paf"].value
    )
    assert "independence-assumed" in codes(result)


@pytest.mark.parametrize("method", ["recommended", "classic", "simulation"])
def test_one_row_equals_the_relative_risk_tab(method):
    inputs = {
        "rr": (2.5, 1.8, 3.5),
        "prevalence": (0.25, 0.22, 0.28),
        "cases": 1000,
        "target_prevalence": 0.1,
    }
    one, other = (
        from_burden_table([{"factor": "x", **inputs}], intervals=method),
        from_relative_risk(**inputs, intervals=method),
    )
    for key in ("paf", "attributable_cases", "impact_fraction", "cases_averted"):
        assert triple(one.measures[key]) == pytest.approx(triple(other.measures[key]), rel=1e-12)
    assert triple(one.measures["af_exposed"]) == pytest.approx((0.6, 4 / 9, 5 / 7))


@pytest.mark.parametrize("reference", [[], [["", "smoking", "never", 0.5, "Ref"]]])
def test_levels_share_their_factors_paf(reference):
    result = burden(
        ["", "smoking", "light", 0.3, 2, 100, 0.2], ["", "Smoking.", "heavy", 0.2, 4.5, None, 0], *reference
    )
    (factor,) = result.rows  # Σp·RR = 0.5 + 0.6 + 0.9 = 2, and under the target 1.2.
    assert factor.measures["paf"].value == pytest.approx(0.5)
    assert [level.measures["paf_share"].value for level in factor.rows[:2]] == pytest.approx([0.15, 0.35])
    assert result.measures["cases_averted"].value == pytest.approx(40)
    check_steps(result)


def test_groups_add_up_through_their_cases():
    result = burden(
        ["N", "a", "", 0.5, 3, 100],
        ["N", "b", "", 0.25, 2],
        ["S", "a", "", 0.125, 3, 300],
        ["S", "b", "", 1, 2, 300],
    )
    assert [group.measures["paf"].value for group in result.groups] == pytest.approx([0.6, 0.6])
    assert [row.measures["attributable_cases"].value for row in result.rows] == pytest.approx(
        [50 + 60, 20 + 150]
    )
    assert result.measures["attributable_cases"].value == pytest.approx(240)
    assert result.to_dict()["groups"][1]["rows"][1]["measures"]["paf"]["value"] == pytest.approx(0.5)
    check_steps(result)


def test_a_shared_rr_is_drawn_once_for_all_groups():
    rows = [[f"g{n}", "a", "", 0.25, "2.5 (1.8-3.5)", 10] for n in range(50)]
    shared = burden(*rows, intervals="simulation").measures["paf"]
    assert (shared.lower, shared.upper) == pytest.approx((1 / 6, 5 / 13), abs=0.005)
    apart = burden(
        *([*row[:4], f"2.5 (1.8-{3.5 + n / 1e4:.4f})", 10] for n, row in enumerate(rows)),
        ratios="independent",
    ).measures["paf"]
    assert apart.upper - apart.lower < (shared.upper - shared.lower) / 5


def test_the_simulation_matches_a_separate_one():
    result = burden(*(["", name, "", "0.5 (0.4-0.6)", "2 (1-4)"] for name in "abc"))
    z = np.random.default_rng(2).standard_normal((2, 3, 400_000)) / 1.959964
    pafs = 1 - np.prod(1 / (1 + (2 * 2 ** z[0] - 1) / (1 + 1.5 ** -z[1])), axis=0)
    assert triple(result.measures["paf"])[1:] == pytest.approx(np.quantile(pafs, [0.025, 0.975]), abs=0.012)
    assert all(measure.lower is not None for row in result.rows for measure in row.measures.values())


def test_simulated_levels_never_sum_past_everyone():
    result = burden(*(["", "a", name, "0.5 (0.2-0.8)", 2] for name in "xy"), intervals="simulation")
    assert result.draws.max() <= 0.5 + 1e-9  # The PAF if all were exposed.


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (
            [["", "a", "x", 60, 2], ["", "a", "y", 50, 3]],
            "Row 1, column “prevalence”: The levels of a add up to 110%",
        ),
        ([["", "a", "", 60, "2 (3-4)"]], "Row 1, column “rr”: .*not between its limits"),
        ([["N", "a", "", 6, 2, 10], ["N", "b", "", 6, 2, 11]], "Row 2, column “cases”: .*one case total"),
        ([["", "a", "x", 6, 2], ["", "A", "x", 6, 2]], "Row 2, column “level”: It repeats row 1"),
        ([["", "a", "", 6, 2], ["", "b", "", None, 2]], "Row 2, column “prevalence”"),
        ([["N", "a", "", 6, 2, 10], ["", "b", "", 6, 2]], "Row 2, column “group”"),
        ([["", "a", "", 6, 2, "6.000"]], "could be 6000 or 6"),
    ],
)
def test_a_bad_cell_is_named_by_row_column_and_reason(rows, said):
    with pytest.raises(InputError, match=said):
        burden(*rows)


def test_a_columns_unit_is_decided_once_and_said():
    result = burden(["", "a", "", 25, 2], ["", "b", "", 0.5, 2])
    assert result.rows[1].measures["paf"].value == pytest.approx(0.005 / 1.005)
    assert any("read as percentages" in note.text for note in result.notes)
    assert burden(["", "b", "", 0.5, 2]).measures["paf"].value == pytest.approx(1 / 3)
    assert burden(["", "b", "", 0.5, 2], prevalence_unit="percent").measures["paf"].value == pytest.approx(
        0.005 / 1.005
    )


def test_a_german_spreadsheet_with_loose_headings(tmp_path):
    path = tmp_path / "t.csv"
    lines = [
        "Last 2024",
        "",
        "Region;Sex;Risk Factor;Prevalance (%);Relative risk;Lower 95% CI;Upper 95% CI;Deaths;Bemerkung",
        "Süd;F;Rauchen;25,0;2,5;1,8;3,5;1 200;x",
    ]
    path.write_bytes("\r\n".join(lines).encode("cp1252"))
    result = from_burden_table(path)
    assert triple(result.measures["attributable_cases"]) == pytest.approx((3600 / 11, 200, 6000 / 13))
    assert result.groups[0].name == "Süd / F"
    assert "columns-left-out" in codes(result)


cells = {
    "group": ["", "N", "S"],
    "factor": ["a", "b", ""],
    "level": ["", "x", "y"],
    "prevalence": ["0", "20", "100", "30 (10-100)", "5% (0-9)", "x"],
    "rr": ["1", "0.2", "3 (2-9)", "1e6", "2 (0-1e6)", "ref"],
    "cases": ["100", "100", "0", ""],
    "target": ["", "0", "10"],
    "weight": ["", "0.5", "0"],
}


@given(
    st.lists(st.fixed_dictionaries({key: st.sampled_from(texts) for key, texts in cells.items()}), max_size=3)
)
def test_fuzz_any_table_gives_a_sound_result_or_a_message(rows):
    try:
        result = from_burden_table(rows)
    except InputError as error:
        assert error.field
    else:
        check_sound(result)


@pytest.mark.parametrize(
    "text",
    [
        ".25",
        ",25",
        "0·25",
        "2.5E-01",
        "2.5e-01",
        "0.25 (90% CI 0.2-0.3)",
        "0.25 [95 % CI 0.2-0.3]",
        "0.25, 95% CI 0.2-0.3",
        "0,25 (IC 95 % 0,2 à 0,3)",
        "1 of 4",
    ],
)
def test_a_proportion_is_not_taken_for_a_percentage_by_how_it_is_written(text):
    result = burden(["", "a", "", text, 3], ["", "b", "", "1e-05", 2])
    assert [row.measures["paf"].value for row in result.rows] == pytest.approx([1 / 3, 1 / 100_001])
