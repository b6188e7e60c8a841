"""How often the shipped 95% intervals hold the true value, by simulation."""

import itertools

import numpy as np

from pafdesk.stats import classic, counts, exact, fractions, score, strata
from pafdesk.stats.distributions import z_for
from pafdesk.stats.uncertainty import extremes

Z = z_for(0.95)
TARGET = 0.93


def cohort_cells(prevalence, baseline, rr):
    exposed, unexposed = prevalence, 1 - prevalence
    return np.stack(
        [
            exposed * baseline * rr,
            exposed * (1 - baseline * rr),
            unexposed * baseline,
            unexposed * (1 - baseline),
        ],
        axis=-1,
    )


def cohort_scenarios(rng, samples):
    grid = (50, 100, 300, 1000), (0.1, 0.3, 0.5, 0.8), (0.02, 0.1, 0.3), (0.5, 1, 2, 3, 8)
    for n, prevalence, baseline, rr in itertools.product(*grid):
        cells = cohort_cells(prevalence, baseline, rr)
        if baseline * rr < 0.95 and n * (cells[0] + cells[2]) >= 5 - 1e-9:
            yield (
                (n, prevalence, baseline, rr),
                1 - baseline / (cells[0] + cells[2]),
                rng.multinomial(n, cells, samples),
            )


def cohort_limits(tables):
    a, b, c, d = tables.T
    paf = fractions.direct((a + c) / (a + b + c + d), c / (c + d))
    usable = (a + b) * (c + d) * (a + c) > 0
    recommended = extremes(fractions.levin(*counts.cohort_circle(a, b, c, d, Z)))
    return usable, recommended, classic.paf_limits(paf, classic.cohort_paf_error(a, b, c, d, paf), Z)


def case_control_scenarios(rng, samples):
    for cases, each, prevalence, ratio in itertools.product(
        (20, 50, 200), (1, 3), (0.05, 0.2, 0.5, 0.8), (0.5, 1, 2, 5, 15)
    ):
        mean_risk = 1 - prevalence + prevalence * ratio
        a, b = (
            rng.binomial(cases, prevalence * ratio / mean_risk, samples),
            rng.binomial(cases * each, prevalence, samples),
        )
        yield (
            (cases, each, prevalence, ratio),
            1 - 1 / mean_risk,
            np.stack([a, b, cases - a, cases * each - b], axis=1),
        )


def case_control_limits(tables):
    a, b, c, d = tables.T
    paf = fractions.case_control(a / (a + c), b / (b + d))
    usual = classic.paf_limits(paf, classic.case_control_paf_error(a, b, c, d), Z)
    return (a + b) * (c + d) > 0, counts.case_control_paf_limits(a, b, c, d, Z), usual


def person_time_scenarios(rng, samples):
    for cases, prevalence, rr in itertools.product(
        (10, 30, 100, 500), (0.1, 0.3, 0.5, 0.8), (0.5, 1, 2, 3, 8)
    ):
        mean_risk = 1 - prevalence + prevalence * rr
        drawn = rng.poisson(cases * np.array([prevalence * rr, 1 - prevalence]) / mean_risk, (samples, 2))
        yield (
            (cases, prevalence, rr),
            1 - 1 / mean_risk,
            np.column_stack([drawn, np.full(samples, prevalence)]),
        )


def person_time_limits(samples):
    exposed, unexposed, time = samples.T
    wilson = [score.wilson(unexposed, exposed + unexposed, z) for z in (Z, -Z)]
    odds = np.array([exact.binomial_odds_limits(x, y, 0.95) for x, y in zip(exposed, unexposed, strict=True)])
    recommended, usual = (
        [counts.person_time_paf(s, time, 1 - time) for s in pair] for pair in (wilson, 1 / (1 + odds.T))
    )
    return exposed + unexposed > 0, recommended, usual


def stratum_profile(count, prevalence, confounding):
    """Prevalence and relative baseline risk of each stratum.

    Risk spans fourfold; the odds of exposure ninefold.
    """
    position = np.linspace(-1, 1, count)
    odds = prevalence / (1 - prevalence) * 3.0 ** (confounding * position)
    return odds / (1 + odds), 2.0**position


#: No method was chosen on these.
STRATA = (3, 16), (0.12, 0.35, 0.65), (0, 0.8, -1.2), (0.6, 1, 2.5, 3.5)


def cohort_strata_scenarios(rng, samples):
    for n, baseline, count, centre, confounding, rr in itertools.product(
        (80, 300, 1500), (0.04, 0.12), *STRATA
    ):
        prevalence, risk = stratum_profile(count, centre, confounding)
        cells = cohort_cells(prevalence, baseline * risk, rr) / count
        cases = cells[:, [0, 2]].sum()
        if n * cases >= 5:
            drawn = rng.multinomial(n, cells.ravel(), samples).reshape(samples, count, 4)
            yield (n, baseline, count, centre, confounding, rr), 1 - baseline * risk.mean() / cases, drawn


def case_control_strata_scenarios(rng, samples):
    for cases, each, count, centre, confounding, ratio in itertools.product((25, 70, 250), (1, 4), *STRATA):
        prevalence, risk = stratum_profile(count, centre, confounding)
        healthy = np.stack([prevalence, 1 - prevalence], axis=1)
        ill = healthy * risk[:, None] * [ratio, 1]
        drawn = np.empty((samples, count, 4))
        for first, (size, cells) in enumerate([(cases, ill), (cases * each, healthy)]):
            drawn[:, :, first::2] = rng.multinomial(size, cells.ravel() / cells.sum(), samples).reshape(
                samples, count, 2
            )
        yield (cases, each, count, centre, confounding, ratio), 1 - risk.sum() / ill.sum(), drawn


def strata_limits(pooled, recommended):
    return (
        pooled.numerator + pooled.denominator > 0,
        recommended,
        classic.paf_limits(pooled.paf, pooled.paf_error, Z),
    )


def cohort_strata_limits(tables):
    pooled = strata.pool_risk_ratio(tables)
    return strata_limits(pooled, extremes(fractions.levin(*strata.cohort_circle(tables, pooled, Z))))


def case_control_strata_limits(tables):
    pooled = strata.pool_odds_ratio(tables)
    return strata_limits(pooled, pooled.case_control_paf_limits(Z))


DESIGNS = {
    "cohort": (cohort_scenarios, cohort_limits),
    "case-control": (case_control_scenarios, case_control_limits),
    "person-time": (person_time_scenarios, person_time_limits),
    "cohort strata": (cohort_strata_scenarios, cohort_strata_limits),
    "case-control strata": (case_control_strata_scenarios, case_control_strata_limits),
}


def coverages(design, samples=4000, every=1):
    """For each scenario: recommended coverage, classic coverage, and classic coverage where it exists.

    A sample that the product refuses (no cases, or nobody to compare) is left out. Any other sample
    without an interval counts as a miss.
    """
    scenarios, limits = DESIGNS[design]
    for name, truth, drawn in itertools.islice(scenarios(np.random.default_rng(1), samples), 0, None, every):
        distinct, repeats = np.unique(drawn.astype(float), axis=0, return_counts=True)
        with np.errstate(all="ignore"):
            batches = [
                np.vstack(parts) for parts in map(limits, np.array_split(distinct, 1 + len(distinct) // 16))
            ]
        usable, low, high, usual_low, usual_high = np.hstack(batches)
        weight = repeats * usable
        exists = weight * (np.isfinite(usual_low) & (usual_low < usual_high))
        held, usual = (low <= truth) & (truth <= high), (usual_low <= truth) & (truth <= usual_high)
        yield name, weight @ held / weight.sum(), exists @ usual / weight.sum(), exists @ usual / exists.sum()


def run(designs=DESIGNS):
    passed = True
    for design in designs:
        names, recommended, usual, computable = zip(*coverages(design), strict=True)
        print(
            f"{design}: {len(names)} scenarios; recommended worst {min(recommended):.1%} "
            f"at {names[np.argmin(recommended)]}, mean {np.mean(recommended):.1%}; "
            f"classic worst {min(usual):.1%}, or {min(computable):.1%} where it exists",
            flush=True,
        )
        passed &= min(recommended) >= TARGET
    from tests.benchmarks import coverage_derived, coverage_regression

    return all([passed, coverage_derived.run(), coverage_regression.run()])
