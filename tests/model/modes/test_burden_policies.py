"""Policies and years of life. The expected values are worked out here, or are published."""

import math

import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import pafdesk
from pafdesk import InputError, from_burden_table
from pafdesk.base.language import LANGUAGES
from pafdesk.model.modes import in_language
from pafdesk.model.teaching.examples import examples
from tests.checks import check_sound, codes, triple
from tests.model.modes.test_burden_sources import table, warnings
from tests.readers import text_of

STUDY = table("""
    factor|prevalence|mean|sd|per|minimum risk|rr|deaths
    Smoking|0.3|||||3 (2-4.5)|1000
    Salt||9|2|1|5|1.05 (1.02-1.08)|1000
""")


def salt_risk(mean, most=math.inf, sd=2):
    return stats.norm(mean, sd).expect(lambda grams: 1.05 ** max(min(grams, most) - 5, 0), lb=-9, ub=29)


@pytest.mark.parametrize(
    ("rules", "left"),
    [
        ("cut smoking by 30%", 1.42 / 1.6),
        ("set smoking to 10%", 1.2 / 1.6),
        ("lower salt by 2 g", salt_risk(7) / salt_risk(9)),
        ("reduce salt by 10%", salt_risk(8.1, sd=1.8) / salt_risk(9)),
        ("lower salt by 10 percent", salt_risk(8.1, sd=1.8) / salt_risk(9)),
        ("lower salt by 1 SD", salt_risk(7) / salt_risk(9)),
        ("lower salt by .5 grams a day", salt_risk(8.5) / salt_risk(9)),
        ("set salt to 7", salt_risk(7) / salt_risk(9)),
        ("set salt to 0", 1 / salt_risk(9)),
        ("nobody above 10; nobody above 12", salt_risk(9, 10) / salt_risk(9)),
        ("cut smoking by 5% points", 1.5 / 1.6),
        ("cut smoking by 5 percentage points", 1.5 / 1.6),
        ("cut smoking by 30 per cent", 1.42 / 1.6),
        ("nobody above 10 g", salt_risk(9, 10) / salt_risk(9)),
        ("cut smoking by 50%; lower salt by 2", 1.3 / 1.6 * salt_risk(7) / salt_risk(9)),
    ],
)
def test_a_rule_averts_what_its_words_say(rules, left):
    result = from_burden_table(STUDY, policies={"Plan": rules})
    assert result.policies[0].measures["deaths_averted"].value == pytest.approx(1000 * (1 - left), rel=1e-5)
    assert "full-effect" in codes(result)
    check_sound(result)


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("ban smoking", "not understood"),
        ("cut sugar by 10%", "The factors are: Smoking, Salt"),
        ("cut smoking by 120%", "over 100%"),
        ("cut smoking by 3", "percentage"),
        ("salt: nobody below 3", "side that harms"),
        ("lower salt by 1/2", "one number"),
        ("lower salt by 1-2", "one number"),
        ("lower salt by 1 to 2 g", "one number"),
        ("lower salt by 1 1/2", "one number"),
        ("lower salt by 2 thousand", "“thousand” is not understood"),
        ("cut smoking by 30% in men", "“% in men” is not understood"),
        ("lower salt by 3% a year", "“% a year” is not understood"),
        ("cut smoking in men by 30%", "Name one factor"),
        ("cut smoking by 40 points", "below 0"),
        ("lower salt by 2 points", "its own unit"),
        ("move 30% of smoking to former", "to another of the same factor"),
    ],
)
def test_a_bad_rule_is_refused_with_its_cause(rule, said):
    with pytest.raises(InputError, match=said):
        from_burden_table(STUDY, policies={"Plan": rule})


@settings(max_examples=20)
@given(st.integers(1, 45), st.integers(1, 45))
def test_a_difference_uses_the_same_draws_for_both_policies(first, more):
    """What a cut averts is in proportion to it, so the difference is a cut of `more`, limits and all."""
    cuts = {"a": first, "b": first + more, "c": more}
    result = from_burden_table(STUDY, policies={name: f"cut smoking by {cut}%" for name, cut in cuts.items()})
    difference = result.policy_differences[0]
    assert difference.name == "b − a"
    assert triple(difference.measures["deaths_averted"]) == pytest.approx(
        triple(result.policies[2].measures["deaths_averted"])
    )


def test_the_life_table_agrees_with_prestons_worked_example():
    """Austrian males in 1992: Preston, Heuveline and Guillot, Demography (2001), page 49.

    The book has 72.89 years. It places deaths within each band by other data, where we take a constant rate.
    """
    starts = [0, 1, *range(5, 90, 5)]
    people = [47925, 189127, 234793, 238790, 254996, 326831, 355086, 324222, 269963, 261971]
    people += [238011, 261612, 181385, 187962, 153832, 105169, 73694, 57512, 32248]
    deaths = [
        419,
        70,
        36,
        46,
        249,
        420,
        403,
        441,
        508,
        769,
        1154,
        1866,
        2043,
        3496,
        4366,
        4337,
        5279,
        6460,
        6146,
    ]
    rows = [
        [age, 0.2, 2, died / 10, died, size] for age, died, size in zip(starts, deaths, people, strict=True)
    ]
    result = from_burden_table(
        [["age", "prevalence", "rr", "deaths", "all-cause deaths", "population"], *rows]
    )
    expectancy = result.measures["life_expectancy"]
    assert (
        expectancy.value == pytest.approx(72.89, abs=0.1) and expectancy.label == "Life expectancy at age 0"
    )


def life_study(ages=("40-59", "60+"), deaths=100):
    rows = [[age, 0.5, "3 (2-4)", deaths, 200, 4000] for age in ages]
    return [["age", "prevalence", "rr", "deaths", "all-cause deaths", "population"], *rows]


def test_with_one_rate_at_all_ages_life_expectancy_is_its_inverse():
    result = from_burden_table(life_study(), policies={"Half": "cut exposure by 50%"})
    values = {key: item.value for key, item in result.measures.items()}
    assert values["life_expectancy"] == pytest.approx(20)
    assert values["life_expectancy_gain"] == pytest.approx(4000 / 150 - 20)
    assert values["attributable_ylls"] == pytest.approx(100 * 20)
    assert result.policies[0].measures["life_expectancy_gain"].value == pytest.approx(4000 / 175 - 20)
    assert result.measures["life_expectancy_gain"].lower < values["life_expectancy_gain"]


def test_rows_for_all_causes_give_the_life_table():
    totals = table(
        "cause|age|deaths\nStroke|40-59|100\nStroke|60+|100\nAll causes|40-59|200\nAll causes|60+|200"
    )
    people = table("age|population\n40-59|4000\n60+|4000")
    result = from_burden_table([table("disease|prevalence|rr\nStroke|0.5|3"), totals, people])
    assert result.measures["life_expectancy_gain"].value == pytest.approx(4000 / 150 - 20)


@pytest.mark.parametrize(
    ("study", "said"),
    [
        (life_study(("40-49", "60+")), "gap"),
        (life_study(("40-59", "60-79")), "closed"),
        (life_study(deaths=500), "exceed"),
    ],
)
def test_a_life_table_that_cannot_be_made_leaves_the_other_results(study, said):
    result = from_burden_table(study)
    assert (
        result.measures["paf"].value == pytest.approx(0.5) and "life_expectancy_gain" not in result.measures
    )
    assert any(said in text for text in warnings(result))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_brief_compares_the_policies_on_one_page(language, tmp_path, qapp):
    result = in_language(examples()["policies"].project.analysis(), language)
    pafdesk.write_report(result, tmp_path / "brief.pdf", sections="brief", language=language)
    assert len(pypdf.PdfReader(tmp_path / "brief.pdf").pages) == 1
    assert all(row.name in text_of(tmp_path / "brief.pdf") for row in (*result.policies, *result.rows))
