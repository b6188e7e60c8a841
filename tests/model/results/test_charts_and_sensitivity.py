"""Chart data and sensitivity."""

from dataclasses import replace

import pytest

from pafdesk import from_burden_table, from_continuous, from_relative_risk, from_table
from pafdesk.model.modes import calculate
from pafdesk.model.results import sensitivity
from pafdesk.model.results.chart import Box
from pafdesk.model.results.charts import yes_no_exposure

RESULT = from_relative_risk((2.5, 1.8, 3.5), (0.25, 0.24, 0.26), cases=1000)


def with_range(result, **texts):
    return calculate(
        replace(
            result.analysis,
            values={**result.analysis.values, **{f"grid_{key}": text for key, text in texts.items()}},
        )
    )


@pytest.mark.parametrize(
    ("table", "boxes"),
    [
        (
            (80, 920, 30, 970),
            [("grey", 0.03), ("blue", 0.08), ("grey", 0.03), ("grey", 0.03), ("blue", 0.055)],
        ),
        (
            (30, 970, 80, 920),
            [("grey", 0.03), ("orange", 0.08), ("grey", 0.08), ("grey", 0.055), ("orange", 0.08)],
        ),
        ((12, 8, 0, 20), [("grey", 0), ("blue", 0.6), ("grey", 0), ("grey", 0), ("blue", 0.3)]),
        ((0, 20, 6, 14), [("grey", 0), ("orange", 0.3), ("grey", 0.3), ("grey", 0.15), ("orange", 0.3)]),
    ],
)
def test_risk_is_split_into_baseline_and_attributable_or_prevented(table, boxes):
    marks = yes_no_exposure.risk_split(from_table(*table)).marks
    assert [(mark.colour, round(mark.y[1], 9)) for mark in marks if isinstance(mark, Box)] == boxes


def test_the_grid_holds_levins_formula_over_the_range_typed():
    result = with_range(RESULT, exposure_from="10%", exposure_to="0.7", ratio_from="1", ratio_to="64")
    for grid, scale in (
        (sensitivity.grid(result, cases=False), 1),
        (sensitivity.grid(result, cases=True), 1000),
    ):
        ratios = list(map(float, grid.header[1:]))
        assert (ratios[0], ratios[-1], grid.rows[0][0].value, grid.rows[-1][0].value) == (1, 64, 0.1, 0.7)
        for first, *cells in grid.rows:
            assert [cell.value for cell in cells] == pytest.approx(
                [scale - scale / (1 + first.value * (rr - 1)) for rr in ratios]
            )
        assert [cell.value for row in grid.rows for cell in row[1:] if cell.strong] == pytest.approx(
            [scale * 3 / 11]
        )
    assert (
        "Make the first the smaller"
        in sensitivity.grid(with_range(RESULT, ratio_from="9", ratio_to="2"), cases=False).caption
    )


def test_the_tornado_ranks_inputs_by_their_swing():
    chart = sensitivity.tornado(RESULT)
    assert chart.y.categories == ["Relative risk", "Prevalence"]
    assert [mark.x[1] for mark in chart.marks if isinstance(mark, Box)][:2] == pytest.approx([1 / 6, 5 / 13])


def test_results_at_the_limits_and_the_e_value():
    rows = sensitivity.at_limits(from_relative_risk((3.9, 1.8, 8.7), 0.25)).rows
    assert [cell.value for cell in rows[1][1:]] == pytest.approx([0.2 / 1.2, 0.725 / 1.725, 1.925 / 2.925])
    assert [cell.text for cell in rows[-1]] == [
        "E-value",
        "3.00",
        "7.26",
        "–",
    ]  # VanderWeele and Ding's example.
    assert sensitivity.at_limits(from_relative_risk((0.5, 0.2, 1.3), 0.25)).rows[-1][3].value == 1


def test_the_histogram_is_offered_only_for_simulation():
    assert "Draws" not in [view.name for view in sensitivity.sensitivity_outputs(RESULT)]
    result = from_table(80, 920, 30, 970, intervals="simulation")
    chart = sensitivity.sensitivity_outputs(result)[-1].build(result)
    assert 9970 <= sum(mark.y[1] for mark in chart.marks if isinstance(mark, Box)) <= 10_000


def test_burden_and_continuous_vary_around_their_own_answer():
    rows = [{"factor": "a", "prevalence": 0.5, "rr": (3, 2, 5)}, {"factor": "b", "prevalence": 0.25, "rr": 2}]
    assert [
        cell.value for cell in sensitivity.at_limits(from_burden_table(rows)).rows[1][1:]
    ] == pytest.approx([1 - 0.8 / 1.5, 0.6, 1 - 0.8 / 3])
    grid = sensitivity.grid(from_continuous(2, 10, 20), cases=False)
    assert [cell.value for row in grid.rows for cell in row[1:] if cell.strong] == pytest.approx([0.75])
