"""Years, rates and totals that are unknown or impossible. The expected values are worked out here."""

import pytest

from pafdesk import InputError, from_burden_table
from pafdesk.model.results.sensitivity import sensitivity_outputs
from tests.checks import codes
from tests.model.modes.test_burden_policies import life_study
from tests.model.modes.test_burden_rules import SMOKING, text_of
from tests.model.modes.test_burden_sources import table, warnings

#: Its PAF is 50%, and halving the exposure averts 25%.
RISK = table("factor|prevalence|rr\nSmoking|0.5|3")
HALF = {"Half": "cut smoking by 50%"}


def values(measures):
    return {key: item.value for key, item in measures.items()}


def with_risk(rows):
    """The same totals as one table that holds everything."""
    return [[*RISK[0], *rows[0]], *([*RISK[1], *row] for row in rows[1:])]


LAYOUTS = pytest.mark.parametrize(
    "study", [lambda rows: [RISK, rows], with_risk], ids=["sources", "one table"]
)
YEARS = [["year", "deaths", "population"], *([year, 104, 250_000] for year in range(2019, 2024))]


@LAYOUTS
@pytest.mark.parametrize(
    "totals",
    [
        YEARS,
        [YEARS[0], ["2019-2023", 520, 250_000]],
        [YEARS[0], ["2019–20 to 2020–21", 208, 250_000], ["2021 to 2023", 312, 250_000]],
        [["deaths 2019-23", "population"], [520, 250_000]],
        [["period", "deaths", "person-years"], ["2019-2023", 520, 1_250_000]],
    ],
)
def test_totals_of_five_years_give_the_periods_gain_and_the_yearly_one(study, totals):
    result = from_burden_table(
        study(totals), policies=HALF, columns={totals[0][0]: "group"} if len(totals) > 2 else None
    )
    gains = result.policies[0].measures
    assert (gains["deaths_averted"].value, gains["deaths_averted_yearly"].value) == pytest.approx((130, 26))
    assert gains["deaths_averted"].label == "Averted deaths in the period"
    assert result.measures["attributable_rate"].value == pytest.approx(20.8)
    assert "5 years" in text_of(result, "full-effect") and "for one year" not in text_of(
        result, "full-effect"
    )


def test_the_population_of_a_period_is_a_guess_that_can_be_changed():
    study = with_risk([YEARS[0], ["2019-2023", 520, 250_000]])
    said = text_of(from_burden_table(study), "period-population")
    assert "20.8 per 100,000" in said and "it is 104" in said
    for period, rate in (("totals", 20.8), ("person-years", 104), ("yearly", 104)):
        result = from_burden_table(study, period=period)
        assert result.measures["attributable_rate"].value == pytest.approx(rate) and not warnings(result)


def test_the_deaths_of_a_period_go_with_the_population_of_each_of_its_years():
    people = [["year", "population"], *([year, 50_000 * (year - 2016)] for year in range(2017, 2025))]
    result = from_burden_table([RISK, table("year|deaths\n2019-2023|520"), people])
    assert result.measures["attributable_rate"].value == pytest.approx(20.8) and not warnings(result)


def test_a_period_beside_its_own_years_is_a_subtotal():
    rows = [row[:2] for row in YEARS] + [["2019-2023", 520]]
    assert from_burden_table([RISK, rows], columns={"year": "group"}).cases == 520


def test_a_life_table_of_a_period_is_over_person_years():
    header, *rows = life_study(("40-79", "80+"))
    result = from_burden_table([["year", *header], *(["2020-2021", *row] for row in rows)])
    assert result.measures["life_expectancy"].value == pytest.approx(2 * 4000 / 200)


def test_people_with_no_row_of_deaths_are_warned_of_with_both_rates():
    people = table("area|population\nNorth|100000\nSouth|400000")
    (warning,) = warnings(from_burden_table([RISK, table("area|deaths\nNorth|18"), people]))
    assert "South" in warning and "9.00 per 100,000" in warning and "it is 1.80" in warning


def test_one_group_without_deaths_is_named_in_full():
    people = table("sex|age|population\nM|30-59|900\nM|60+|800\nF|30-59|950\nF|60+|700")
    deaths = table("sex|age|deaths\nM|30-59|9\nM|60+|30\nF|60+|20")
    assert "totals: F / 30-59." in text_of(from_burden_table([RISK, deaths, people]), "people-without-totals")


def test_a_rate_says_which_ages_it_is_for():
    people = table("age|population\n0-29|500\n30-59|1000\n60+|1000")
    result = from_burden_table([RISK, table("age|deaths\n30-59|10\n60+|30"), people])
    assert result.measures["attributable_rate"].value == pytest.approx(1000) and not warnings(result)
    assert "aged 30 and over" in text_of(result, "rates-for-ages")


@pytest.mark.parametrize(("last", "is_warned"), [(65, True), (80, False)])
def test_an_early_open_band_is_warned_of(last, is_warned):
    result = from_burden_table(life_study((f"40-{last - 1}", f"{last}+")))
    assert ("open-band-early" in codes(result)) == is_warned


def test_an_implausible_life_expectancy_is_warned_of():
    rows = [[age, 0.5, 3, 10, 20, 40_000] for age in ("40-79", "80+")]
    assert "2,000 years" in text_of(
        from_burden_table([life_study()[0], *rows]), "life-expectancy-implausible"
    )


@LAYOUTS
@pytest.mark.parametrize("text", ["", "*", "NA", "..", "Suppressed", "[c]"])
def test_a_total_that_is_not_given_is_named(study, text):
    result = from_burden_table(study([["area", "deaths"], ["North", 100], ["South", text], ["East", 60]]))
    assert result.measures["attributable_deaths"].value == pytest.approx(80)
    (warning,) = warnings(result)
    assert warning.endswith("too low: South.")
    (accounts,) = (output.build(result) for output in result.tables if output.name == "Accounts")
    assert ["Blank or withheld", "South", "?"] in [[cell.text for cell in row] for row in accounts.rows]


@LAYOUTS
@pytest.mark.parametrize(("text", "least", "most"), [("<5", 80, 82), ("≤ 10", 80, 85), ("1-4", 80.5, 82)])
def test_a_total_that_is_a_range_gives_a_range(study, text, least, most):
    result = from_burden_table(study([["area", "deaths"], ["North", 100], ["South", text], ["East", 60]]))
    assert result.measures["attributable_deaths"].value == pytest.approx(least)
    (warning,) = warnings(result)
    assert "South" in warning and f"between {least:.1f} and {most:.1f}" in warning


def test_a_blank_total_that_no_rr_covers_needs_no_warning():
    risk = table("disease|prevalence|rr\nStroke|0.5|3")
    totals = table("disease|sex|deaths\nStroke|Men|10\nStroke|Women|8\nStroke|Both sexes|\nFalls|Men|")
    assert not warnings(from_burden_table([risk, totals]))


@LAYOUTS
@pytest.mark.parametrize("people", [0, 90])
def test_more_deaths_than_people_give_no_rate(study, people):
    result = from_burden_table(
        study([["area", "deaths", "population"], ["North", 100, people], ["South", 60, 5000]])
    )
    assert "North" in text_of(result, "more-deaths-than-people")
    assert "attributable_rate" not in result.measures


def test_more_deaths_than_people_give_no_life_expectancy():
    rows = [[age, 0.5, 3, 10, 200, 180] for age in ("40-79", "80+")]
    result = from_burden_table([life_study()[0], *rows])
    assert "more-deaths-than-people" in codes(result) and "life_expectancy" not in result.measures


def salt(men, women, sds=(2, 2), heading="mean", ratio="rr"):
    rows = zip(("Men", "Women"), (men, women), sds, strict=True)
    return [["sex", heading, "sd", ratio, "deaths"], *([*row, 1.05, 100] for row in rows)]


@pytest.mark.parametrize("means", [(9000, 8000), (9000, 8)])
def test_a_mean_in_another_unit_is_refused(means):
    with pytest.raises(InputError, match="same unit"):
        from_burden_table(salt(*means), per=1, minimum_risk=5)


@pytest.mark.parametrize(
    ("study", "options"),
    [
        (salt(9000, 8), {"cap": 15}),
        (salt(9000, 8), {"shape": "linear"}),
        (salt(0.009, 0.008, (0, 0)), {}),
        (salt(9, 8, heading="mean (mg)", ratio="RR per 1 g"), {}),
    ],
)
def test_a_mean_that_seems_to_be_in_another_unit_is_warned_of(study, options):
    assert "out-of-scale" in codes(from_burden_table(study, per=1, minimum_risk=5, **options))


def test_a_blank_sd_among_others_is_warned_of():
    (warning,) = warnings(from_burden_table(salt(9, 12, (2, "")), per=1, minimum_risk=5))
    assert "only some rows have an SD" in warning and "Rows: 2" in warning


@pytest.mark.parametrize(
    ("study", "names"),
    [
        (RISK, ["PAF grid", "Tornado", "Limits and E-value"]),
        (table("sex|prevalence|rr|deaths\nMen|0.5|3|9\nWomen|0.2|3|9"), ["Tornado", "Limits and E-value"]),
        (SMOKING, ["Tornado"]),
        (
            [
                ["area", "prevalence", "rr", "deaths"],
                *([f"A{n}", 0.5, 2 + n / 10, 7 + n * n] for n in range(20)),
            ],
            [],
        ),
    ],
)
def test_sensitivity_is_offered_only_where_it_means_something(study, names):
    assert [output.name for output in sensitivity_outputs(from_burden_table(study))] == names
