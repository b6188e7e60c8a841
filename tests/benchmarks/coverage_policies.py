"""Coverage of what policies avert, of their differences, and of the years of life.

Each sample is a new study of RRs and a new survey. The true values come from the formulas below, which
share no code with the product.
"""

import itertools

import numpy as np
from scipy import stats

import pafdesk
from tests.benchmarks.coverage import TARGET, Z

SAMPLES = 1000
AGES = ("40-59", "60-79", "80+")
WIDTHS = (20, 20, np.inf)
PEOPLE = np.array([500_000, 300_000, 60_000])
ALL_DEATHS = np.array([2000, 7500, 7200])
DEATHS = np.array([500, 2400, 2100])
SALT, SALT_SD, SAFE_SALT = 9, 2.5, 5
POLICIES = {"tax": "cut smoking by 30%", "salt": "lower salt by 2"}


def expectancy(deaths):
    rates = deaths / PEOPLE
    survival = np.exp(-rates * WIDTHS)
    alive = np.cumprod([1, *survival[:-1]])
    return np.sum(alive * (1 - survival) / rates)


def salt_risk(mean, ratio):
    return stats.norm(mean, SALT_SD).expect(lambda grams: ratio ** max(grams - SAFE_SALT, 0), lb=-20, ub=40)


def truth(share, smoking_rr, salt_rr):
    smoking = 1 + share * (smoking_rr - 1)
    salt = salt_risk(SALT, salt_rr)
    tax = 1 - (1 + 0.7 * share * (smoking_rr - 1)) / smoking
    less_salt = 1 - salt_risk(SALT - 2, salt_rr) / salt
    paf = 1 - 1 / (smoking * salt)
    gains = [
        expectancy(ALL_DEATHS - part * DEATHS) - expectancy(ALL_DEATHS) for part in (paf, tax, less_salt)
    ]
    return {
        "deaths averted by a lower prevalence": tax * DEATHS.sum(),
        "deaths averted by a lower mean": less_salt * DEATHS.sum(),
        "their difference": (less_salt - tax) * DEATHS.sum(),
        "gain in life expectancy": gains[0],
        "gain under a policy": gains[1],
        "difference of gains": gains[2] - gains[1],
    }


def estimates(result):
    """In the order of `truth`."""
    tax, salt = (row.measures for row in result.policies)
    difference = result.policy_differences[0].measures
    averted = (measures["deaths_averted"] for measures in (tax, salt, difference))
    return [*averted, *(measures["life_expectancy_gain"] for measures in (result.measures, tax, difference))]


def drawn_ratio(rng, ratio, error):
    value, lower, upper = np.exp(rng.normal(np.log(ratio), error) + np.array([0, -Z, Z]) * error)
    return f"{value:.5f} ({lower:.5f}-{upper:.5f})"


def sample(rng, share, smoking_rr, salt_rr, surveyed, error):
    smokers = rng.binomial(surveyed, share)
    lower, upper = stats.binomtest(smokers, surveyed).proportion_ci(method="wilson")
    salt_error = SALT_SD / np.sqrt(surveyed)
    mean = rng.normal(SALT, salt_error)
    risks = [
        ["factor", "rr", "per", "minimum risk"],
        ["smoking", drawn_ratio(rng, smoking_rr, error), "", ""],
        ["salt", drawn_ratio(rng, salt_rr, error / 10), 1, SAFE_SALT],
    ]
    survey = [
        ["factor", "prevalence", "mean", "sd"],
        ["smoking", f"{smokers / surveyed:.5f} ({lower:.5f}-{upper:.5f})", "", ""],
        ["salt", "", f"{mean:.4f} ({mean - Z * salt_error:.4f}-{mean + Z * salt_error:.4f})", SALT_SD],
    ]
    totals = [
        ["age", "deaths", "all-cause deaths", "population"],
        *map(list, zip(AGES, DEATHS, ALL_DEATHS, PEOPLE, strict=True)),
    ]
    return pafdesk.from_burden_table([risks, survey, totals], policies=POLICIES, harm="above")


def level_move(rng, shared):
    """All smokers become former smokers. `shared` is the correlation between the errors of their RRs."""
    errors = np.log([2.22 / 1.8, 1.68 / 1.34]) / (2 * Z)
    scores = np.sqrt(shared) * rng.normal() + np.sqrt(1 - shared) * rng.normal(size=2)
    current, former = (
        ratio * np.exp((score + np.array([0, -Z, Z])) * error)
        for ratio, score, error in zip((2, 1.5), scores, errors, strict=True)
    )
    header = ["level", "prevalence", "target", "rr", "rr_lower", "rr_upper"]
    study = [header, ["Current", 0.25, 0, *current], ["Former", 0.25, 0.5, *former]]
    return [pafdesk.from_burden_table(study).measures["impact_fraction"]]


DOSES = np.array([0, 15, 30, 45, 60])
LOG_RISKS = np.log([1, 1.2, 1.5, 1.8, 2.2])


def curve_truth():
    def risk(most):
        return stats.norm(35, 12).expect(lambda dose: np.exp(np.interp(min(dose, most), DOSES, LOG_RISKS)))

    return 1 - risk(30) / risk(np.inf)


def curve_move(rng, shared):
    """Nobody is above 30, under a curve of five points: in the Continuous tab, and in a burden table."""
    scores = np.sqrt(shared) * rng.normal() + np.sqrt(1 - shared) * rng.normal(size=len(DOSES))
    ratios = np.exp(LOG_RISKS[:, None] + (scores[:, None] + [0, -Z, Z]) * 0.06 * (DOSES[:, None] > 0))
    points = [[dose, *own] for dose, own in zip(DOSES.tolist(), ratios.tolist(), strict=True)]
    sources = [[["exposure", "rr", "rr_lower", "rr_upper"], *points], [["mean", "sd"], [35, 12]]]
    return [
        pafdesk.from_continuous(curve=points, mean=35, sd=12, limit=30).measures["impact_fraction"],
        pafdesk.from_burden_table(sources, policies={"Limit": "nobody above 30"}).measures["impact_fraction"],
    ]


def run_moves(rng):
    """The RRs' errors are independent, share a reference group, or are nearly the same."""
    worst = []
    for name, draw, value in (
        ("between levels", level_move, 1 / 11),
        ("along a curve", curve_move, curve_truth()),
    ):
        held = [
            np.mean(
                [[item.lower <= value <= item.upper for item in draw(rng, shared)] for _ in range(SAMPLES)], 0
            )
            for shared in (0, 0.5, 0.9)
        ]
        worst.append(np.min(held))
        print(f"policies, a move {name}: worst of {np.size(held)} scenarios {worst[-1]:.1%}", flush=True)
    return min(worst) >= TARGET


def run():
    rng = np.random.default_rng(3)
    held = []
    for (share, *ratios), precision in itertools.product(
        ((0.15, 1.5, 1.03), (0.4, 5, 1.08)), ((150, 0.3), (2000, 0.3), (150, 0.08))
    ):
        wanted = truth(share, *ratios)
        found = (estimates(sample(rng, share, *ratios, *precision)) for _ in range(SAMPLES))
        covered = [
            [item.lower <= value <= item.upper for item, value in zip(own, wanted.values(), strict=True)]
            for own in found
        ]
        held.append(np.mean(covered, axis=0))
    for name, worst in zip(wanted, np.min(held, axis=0), strict=True):
        print(f"policies, {name}: worst of {len(held)} scenarios {worst:.1%}", flush=True)
    return run_moves(rng) and np.min(held) >= TARGET
