import pytest

from pafdesk import from_relative_risk, from_table
from pafdesk.model.modes import calculate, calculate_all
from pafdesk.model.results.charts.icon_array import icon_array
from pafdesk.model.teaching import practice
from pafdesk.model.teaching.examples import examples
from tests.checks import check_sound, check_steps

#: The first card of each example, and of each analysis that it keeps.
FIGURES = {
    "smoking": ["68.6%"],
    "radon": ["1.3%"],
    "obesity": ["45.6%", "55.7%"],
    "marker": ["21.9%", "47.4%"],
    "cohort": ["29.4%"],
    "vaccine": ["42.0%"],
    "common-outcome": ["29.0%"],
    "confounding": ["0.0%"],
    "over-100": ["88.0%"],
    "oswego": ["76.7%"],
    "wedding": ["75.5%"],
    "dementia": ["40.1%"],
    "national": ["45.3%"],
    "three-sources": ["35.8%"],
    "policies": ["35.8%"],
    "pm25": ["11.4%"],
}


@pytest.mark.parametrize("key", examples())
def test_each_example_gives_its_figure_and_its_working_holds(key):
    project = examples()[key].project
    results = calculate_all(project.kept or [project.analysis()])
    assert [result.measures[result.headline[0]].text for result in results] == FIGURES[key]
    assert "Source: " in project.lesson
    for result in results:
        check_steps(result)
        check_sound(result)


def test_a_cohorts_working_shows_three_formulas_and_the_classic_limits():
    steps = from_table(80, 920, 30, 970).working()
    assert [step.expr.value for step in steps if step.key == "paf"] == pytest.approx([5 / 11] * 3)
    limits = {step.symbol: step.expr.value for step in steps if step.expr}
    assert (limits["PAF_lower"], limits["RR_upper"]) == pytest.approx((0.264377438, 4.01957181))  # From epiR.


@pytest.mark.parametrize(
    ("result", "counts", "said"),
    [
        (from_table(80, 920, 30, 970), [25, 15, 460, 15, 485], "500 are exposed and 55 are cases"),
        (from_relative_risk(3, 0.5), [50, 25, 25], "50 are attributable"),
        (from_relative_risk(0.4, 0.7), [42, 28, 30], "42 are prevented"),
    ],
)
def test_the_icon_array_counts_out_the_answer(result, counts, said):
    chart = icon_array(result)
    assert [len(dots.x) for dots in chart.marks] == counts
    assert said in chart.caption


def test_a_set_number_always_gives_the_same_problems():
    assert practice.problem(7, "cohort", 0).text.startswith(
        "In a cohort, 180 people exposed to loud noise at work developed hearing loss and 270 did not"
    )
    assert [p.text for p in practice.problems(7, "mixed")] != [p.text for p in practice.problems(8, "mixed")]


@pytest.mark.parametrize("index", range(8))
def test_each_usual_mistake_is_recognised(index):
    table, ratio = practice.problem(3, "cohort", index), practice.problem(3, "levin", index)
    a, b, c, d = map(int, table.result.analysis.values["tables"][0][1:])
    n, rr = a + b + c + d, a / (a + b) / (c / (c + d))
    typed_rr, share = (float(ratio.result.analysis.values[key]) for key in ("rr", "prevalence"))

    def levin(p, ratio):
        return 100 - 100 / (1 + p * (ratio - 1))

    assert practice.check(table, f"{levin((a + b) / n, rr):.0f}").right
    assert not practice.check(table, f"{levin((a + b) / n, rr) + 1:.1f}").right
    for problem, answer, mistake in (
        (table, 100 - 100 / rr, "af-for-paf"),
        (table, levin((a + b) / n, a * d / (b * c)), "or-for-rr"),
        (table, levin((a + c) / n, a / (a + c) / (b / (b + d))), "transposed"),
        (table, levin(a / (a + c), rr), "prevalence-from-cases"),
        (table, levin((a + b) / n, rr) / 100, "proportion-for-percent"),
        (ratio, levin(share * 100, typed_rr), "percent-in-formula"),
    ):
        assert practice.check(problem, f"{answer:.3f}").mistake == mistake


@pytest.mark.parametrize(
    "topic", [topic for topic in practice.TOPICS if topic not in ("all", "sentence", "claim")]
)
def test_every_topic_has_sound_problems(topic):
    for problem in practice.problems(12, topic):
        assert problem.steps[-1].expr.value == pytest.approx(problem.answer)
        assert [
            practice.check(problem, f"{value:.1%}").mistake for value in problem.mistakes.values()
        ] == list(problem.mistakes)
        check_steps(calculate(problem.result.analysis))
