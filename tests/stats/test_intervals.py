"""The interval methods against SciPy, statsmodels and their own definitions."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.stats import contingency
from statsmodels.stats import proportion
from statsmodels.stats.contingency_tables import StratifiedTable

from pafdesk.stats import burden, classic, exact, score, strata, uncertainty
from pafdesk.stats.distributions import chi2_p
from tests.benchmarks import coverage

Z = stats.norm.ppf(0.975)
cell = st.integers(0, 8) | st.integers(0, 3000)
tables = st.tuples(cell, cell, cell, cell).filter(
    lambda t: (t[0] + t[1]) * (t[2] + t[3]) * (t[0] + t[2]) * (t[1] + t[3])
)
full_strata = st.lists(st.tuples(*[st.integers(1, 200)] * 4), min_size=2, max_size=5).map(
    lambda rows: np.array(rows, float)
)


def chi2_under(table, risks, low, high):
    """Pearson's χ² at the likeliest pair of risks along a curve, found by a general optimiser."""
    a, b, c, d = table

    def unlikeliness(x):
        return -stats.binom.logpmf([a, c], [a + b, c + d], np.clip(risks(x), 0, 1)).sum()

    best = optimize.minimize_scalar(
        unlikeliness, bounds=(low, high), method="bounded", options={"xatol": 1e-13}
    ).x
    return sum(
        (x - n * p) ** 2 / (n * p * (1 - p))
        for x, n, p in zip((a, c), (a + b, c + d), risks(best), strict=True)
    )


@pytest.mark.parametrize(
    "table",
    [
        (80, 920, 30, 970),
        (12, 8, 0, 20),
        (0, 15, 6, 14),
        (9, 0, 4, 7),
        (5, 3, 6, 0),
        (1, 1, 1, 1),
        (7, 0, 0, 5),
    ],
)
@pytest.mark.parametrize("z", [-Z, Z])
def test_score_limits_are_where_chi2_reaches_its_critical_value(table, z):
    rr, odds, gap = float(score.koopman(*table, z)), float(score.cornfield(*table, z)), score.mee(*table, z)
    found = []
    if 0 < rr < math.inf:
        found.append(chi2_under(table, lambda p: (rr * p, p), 0, min(1, 1 / rr)))
    if 0 < odds < math.inf:
        found.append(chi2_under(table, lambda p: (odds * p / (1 - p + odds * p), p), 0, 1))
    if abs(gap) < 1 - 1e-9:
        found.append(chi2_under(table, lambda p: (p + gap, p), max(0, -gap), min(1, 1 - gap)))
    assert found == pytest.approx([Z * Z] * len(found), rel=1e-4)
    assert found or table == (7, 0, 0, 5)


@given(tables)
def test_score_intervals_agree_with_pearson_on_whether_there_is_an_effect(table):
    statistic = stats.chi2_contingency(np.reshape(table, (2, 2)), correction=False).statistic
    assert score.pearson_chi2(*map(float, table)) == pytest.approx(statistic, abs=1e-9)
    for limit, null in ((score.koopman, 1), (score.cornfield, 1), (score.mee, 0)):
        assert (limit(*table, -Z) < null < limit(*table, Z)) == (statistic < Z * Z)


@given(cell, cell)
def test_wilson_and_clopper_pearson_match_statsmodels(x, rest):
    assume(x + rest)
    assert score.wilson(x, x + rest, np.array([-Z, Z])) == pytest.approx(
        proportion.proportion_confint(x, x + rest, method="wilson"), abs=1e-12
    )
    shares = [1 - 1 / (1 + odds) for odds in exact.binomial_odds_limits(x, rest, 0.95)]
    assert shares == pytest.approx(proportion.proportion_confint(x, x + rest, method="beta"), abs=1e-9)


@given(tables)
def test_fisher_matches_scipy(table):
    assert exact.fisher_p(*table) == pytest.approx(
        stats.fisher_exact(np.reshape(table, (2, 2))).pvalue, rel=1e-6, abs=1e-200
    )


@pytest.mark.parametrize(
    "table", [(43, 11, 3, 18), (12, 8, 0, 20), (0, 15, 6, 14), (1, 900, 700, 2), (180, 7799, 1390, 326)]
)
def test_conditional_odds_ratio_matches_scipy(table):
    expected = contingency.odds_ratio(np.reshape(table, (2, 2)))
    assert exact.conditional_odds_ratio(*table, 0.95) == pytest.approx(
        (expected.statistic, *expected.confidence_interval(0.95)), rel=1e-6
    )


def test_exact_methods_approach_woolf_for_a_billion_people():
    a, b, c, d = 10**9, 9 * 10**8, 8 * 10**8, 10**9
    ratio, error = a * d / (b * c), math.sqrt(1 / a + 1 / b + 1 / c + 1 / d)
    expected = [ratio * math.exp(z * error) for z in (0, -Z, Z)]
    assert exact.conditional_odds_ratio(a, b, c, d, 0.95) == pytest.approx(expected, rel=1e-7)


@given(st.floats(0.001, 900), st.integers(1, 600))
def test_chi2_tail_matches_scipy(statistic, df):
    assert chi2_p(statistic, df) == pytest.approx(stats.chi2.sf(statistic, df), rel=1e-8, abs=1e-300)


@given(full_strata)
def test_pooled_odds_ratio_and_its_tests_match_statsmodels(counts):
    theirs, ours = StratifiedTable(list(counts.reshape(-1, 2, 2))), strata.pool_odds_ratio(counts)
    assume(abs(theirs.oddsratio_pooled - 1) > 1e-3)
    assert (ours.ratio, math.sqrt(ours.variance)) == pytest.approx(
        (theirs.oddsratio_pooled, theirs.logodds_pooled_se)
    )
    assert strata.pool_risk_ratio(counts).ratio == pytest.approx(theirs.riskratio_pooled)
    assert strata.association_chi2(counts) == pytest.approx(theirs.test_null_odds().statistic)
    assert strata.odds_ratio_homogeneity(counts, ours.ratio)[0] == pytest.approx(
        theirs.test_equal_odds(adjust=True).statistic, abs=1e-6
    )


def test_the_homogeneity_test_for_the_rr_rejects_a_true_common_ratio_one_time_in_twenty():
    rng, baseline = np.random.default_rng(1), np.array([0.05, 0.15, 0.35])
    a, c = rng.binomial(150, 2 * baseline, (2000, 3)), rng.binomial(250, baseline, (2000, 3))
    p_values = [
        chi2_p(*strata.risk_ratio_homogeneity(t, strata.pool_risk_ratio(t).ratio))
        for t in np.stack([a, 150 - a, c, 250 - c], axis=-1) * 1.0
    ]
    assert np.mean(np.array(p_values) < 0.05) == pytest.approx(0.05, abs=0.015)


@given(st.tuples(*[st.integers(1, 500)] * 4))
def test_with_one_stratum_the_stratified_errors_are_the_textbook_ones(table):
    cohort, sampled = (
        strata.pool_risk_ratio(np.array([table], float)),
        strata.pool_odds_ratio(np.array([table], float)),
    )
    assert cohort.paf_error == pytest.approx(classic.cohort_paf_error(*table, cohort.paf))
    assert sampled.paf_error == pytest.approx(classic.case_control_paf_error(*table))
    assert sampled.equivalent_table == pytest.approx(table)


@given(st.lists(st.floats(-2, 0.99), min_size=1, max_size=6))
def test_shapley_shares_are_the_mean_gain_over_all_orders(pafs):
    expected = np.zeros(len(pafs))
    for order in itertools.permutations(range(len(pafs))):
        remaining = 1
        for index in order:
            expected[index] += remaining * pafs[index] / math.factorial(len(pafs))
            remaining *= 1 - pafs[index]
    assert burden.shapley(np.array(pafs)[:, None]).ravel() == pytest.approx(expected, abs=1e-9)


@given(
    st.integers(0, 10**6),
    st.sampled_from([0.5, 0.8, 0.95, 0.9999]),
    st.sampled_from(["plain", "ties", "sorted", "nan", "inf"]),
)
def test_percentiles_are_the_order_statistics(seed, level, kind):
    draws = np.random.default_rng(seed).standard_normal(10_000)
    draws = {
        "ties": draws.round(),
        "sorted": np.sort(draws),
        "nan": np.where(draws > 2, np.nan, draws),
        "inf": np.where(draws > 1, np.inf, draws),
    }.get(kind, draws)
    ordered = sorted(draws[~np.isnan(draws)])
    outside = int(round(len(ordered) * (1 - level) / 2, 6))
    assert uncertainty.percentiles(draws, level) == (ordered[outside], ordered[-1 - outside])


def test_streams_are_normal_independent_and_repeatable():
    streams = uncertainty.NormalStreams()
    draws = np.array([streams.draw(number) for number in range(20)])
    assert stats.kstest(draws[:, :5000].ravel(), "norm").pvalue > 0.01
    assert np.abs(np.corrcoef(draws) - np.eye(20)).max() < 0.06
    assert (streams.draw(3) == draws[3]).all()


@pytest.mark.parametrize(
    ("design", "every"),
    [("cohort", 45), ("case-control", 9), ("cohort strata", 47), ("case-control strata", 41)],
)
def test_recommended_intervals_cover_on_a_sample_of_the_grid(design, every):
    assert min(row[1] for row in coverage.coverages(design, every=every)) >= coverage.TARGET
