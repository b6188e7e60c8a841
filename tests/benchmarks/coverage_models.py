"""How often the 95% interval of each further kind of regression holds the truth, or comes with a caution.

Samples are drawn from a large population whose truth follows from its own formulas. They are analysed through
`from_regression`, so the cautions are those that a user would see.
"""

import itertools
import os
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pandas
from scipy.special import expit

from pafdesk import InputError, from_regression

SAMPLES = int(os.environ.get("SAMPLES", "400"))
#: A scenario that is right or warned in less than this share of those gets so many times the samples.
_CLOSE = 0.935
_TIMES_IF_CLOSE = 5
POPULATION = 400_000
CLUSTER = 20
HORIZON = 2


@cache
def population():
    rng = np.random.default_rng(5)
    shared = np.repeat(rng.normal(0, 0.6, POPULATION // CLUSTER), CLUSTER)
    frame = pandas.DataFrame(
        {"c": rng.normal(size=POPULATION).round(2), "g": rng.binomial(1, 0.5, POPULATION)}
    )
    frame["x"] = rng.binomial(1, expit(-0.9 + 0.5 * frame.c + 0.4 * frame.g + shared))
    frame["m"] = (25 + frame.c + rng.normal(0, 4, POPULATION)).round(1)
    return frame


def predictor(people, effect):
    return -1.8 + 0.4 * people.c + 0.3 * people.g + effect * people.x


def removed(people):
    return people.assign(x=0)


def with_cases(people, risk, rng):
    return people.assign(ill=rng.binomial(1, risk))


def drawn(size, rng):
    return population().iloc[rng.integers(POPULATION, size=size)].reset_index(drop=True)


def by_risk(risk, keywords, change=removed, among=slice(None)):
    """A cohort. Like each feature below, it gives a way to draw a sample, the keywords, and the true PAF."""
    everyone = population()[among]

    def draw(size, rng):
        people = drawn(size, rng)
        return with_cases(people, risk(people), rng)

    return draw, keywords, 1 - risk(change(everyone)).sum() / risk(everyone).sum()


def modified(effect):
    return lambda people: expit(predictor(people, effect) - 0.5 * effect * people.x * people.g)


def interaction(effect):
    return by_risk(modified(effect), {"interactions": "x*g"})


def subgroup(effect):
    return by_risk(modified(effect), {"subgroups": "g"}, among=population().g == 1)


def measured(effect, **more):
    def risk(people):
        return expit(predictor(people, 0) + effect * (people.m - 25) / 7)

    keywords = {"exposure": "m", "minimum_risk": {"m": 22}, **more}
    return by_risk(risk, keywords, lambda people: people.assign(m=np.minimum(people.m, 22)))


def curved(effect):
    return measured(effect, curved="m")


def imputed(effect):
    complete, keywords, truth = by_risk(lambda people: expit(predictor(people, effect)), {"impute": 10})

    def draw(size, rng):
        people = complete(size, rng)
        lacks_c = rng.random(size) < 0.1 + 0.3 * people.ill * people.x
        return people.assign(c=people.c.mask(lacks_c), x=people.x.mask(~lacks_c & (rng.random(size) < 0.15)))

    return draw, keywords, truth


def imputed_in_clusters(effect):
    """Thirty clusters, in which two in five lack the exposure."""
    complete, keywords, truth = survey(effect)

    def draw(size, rng):
        people = complete(size, rng)
        return people.assign(x=people.x.mask(rng.random(len(people)) < 0.4))

    return draw, keywords | {"impute": 10}, truth


def overall_risk(effect):
    _draw, _keywords, truth = by_risk(lambda people: expit(predictor(people, effect)), {})
    risk = expit(predictor(population(), effect)).values
    totals = np.cumsum(risk), np.cumsum(1 - risk)

    def draw(size, rng):
        rows = [np.searchsorted(total, rng.uniform(0, total[-1], size // 3)) for total in totals]
        return population().iloc[np.concatenate(rows)].assign(ill=np.repeat([1, 0], size // 3))

    return draw, {"overall_risk": float(risk.mean())}, truth


def survey(effect, lonely=0, occupied=15):
    """Fifteen strata of two clusters, of which the first `lonely` have one; only `occupied` are analysed."""
    _draw, _keywords, truth = by_risk(lambda people: expit(predictor(people, effect)), {})
    psu = np.array([number for number in range(30) if number % 2 or number >= 2 * lonely])

    def draw(size, rng):
        blocks = max(size // 600, 1)
        starts = CLUSTER * rng.integers(POPULATION // CLUSTER, size=len(psu) * blocks)
        people = population().iloc[(starts[:, None] + np.arange(CLUSTER)).ravel()]
        people = people.assign(psu=np.repeat(psu, CLUSTER * blocks), w=1 + people.g)
        people = people[rng.random(len(people)) < 1 / people.w].assign(stratum=lambda kept: kept.psu // 2)
        return with_cases(people, expit(predictor(people, effect)), rng)

    keywords = {"weight": "w", "cluster": "psu", "survey_strata": "stratum", "where": f"stratum < {occupied}"}
    return draw, keywords, truth


def lonely_strata(effect):
    return survey(effect, lonely=3)


def subpopulation(effect):
    return survey(effect, occupied=5)


def hazard(people, effect):
    return np.exp(predictor(people, effect) - 0.3)


def followed(people, onset, rng, death=np.inf):
    ends = np.array(np.broadcast_arrays(rng.uniform(1, 4, len(people)), onset, death))
    return people.assign(ill=ends.argmin(axis=0), t=ends.min(axis=0).round(4) + 0.0001)


def rate_truth(effect, cases):
    return 1 - np.average(np.exp(-effect * population().x), weights=cases)


def rates(effect):
    """Counts of an outcome that recurs, more often in some people than the model says."""

    def draw(size, rng):
        people = drawn(size, rng).assign(t=rng.uniform(1, 3, size).round(2))
        return people.assign(ill=rng.poisson(people.t * hazard(people, effect) * rng.gamma(2, 0.5, size)))

    keywords = {"person_time": "t", "columns": {"ill": "number"}}
    return draw, keywords, rate_truth(effect, hazard(population(), effect))


def table_of_counts(effect):
    cells = pandas.DataFrame(itertools.product((0, 1), (0, 1), (-1, 0.5, 2)), columns=["x", "g", "c"])
    shares = np.where(cells.x, 0.3, 0.7) / 6
    means = shares * hazard(cells, effect)

    def draw(size, rng):
        return cells.assign(t=size * shares, ill=rng.poisson(size * means))

    keywords = {"person_time": "t", "columns": {"ill": "number"}}
    return draw, keywords, 1 - np.average(np.exp(-effect * cells.x), weights=means)


def delayed_entry(effect):
    def draw(size, rng):
        people = drawn(size, rng)
        people = followed(people, rng.exponential(1 / hazard(people, effect)), rng)
        start = rng.uniform(0, 2, size).round(2)
        return people.assign(start=start, t=(people.t + start).round(4))

    rate = hazard(population(), effect)
    return (
        draw,
        {"time": "t", "entry": "start"},
        rate_truth(effect, 1 - (np.exp(-rate) - np.exp(-4 * rate)) / (3 * rate)),
    )


def competing(effect):
    def deaths(people):
        return 0.12 * np.exp(0.7 * people.x + 0.3 * people.c)

    def incidence(people):
        both = hazard(people, effect) + deaths(people)
        return hazard(people, effect) / both * -np.expm1(-HORIZON * both)

    def draw(size, rng):
        people = drawn(size, rng)
        return followed(
            people, rng.exponential(1 / hazard(people, effect)), rng, rng.exponential(1 / deaths(people))
        )

    return draw, {"time": "t", "at": HORIZON, "competing": 2}, by_risk(incidence, {})[2]


def separate_hazards(effect):
    """The exposure acts for one unit of time, and then no more."""

    def risk(people):
        return -np.expm1(-hazard(people, effect) - (HORIZON - 1) * hazard(people, 0))

    def draw(size, rng):
        people = drawn(size, rng)
        early = rng.exponential(1 / hazard(people, effect))
        return followed(people, np.where(early < 1, early, 1 + rng.exponential(1 / hazard(people, 0))), rng)

    return draw, {"time": "t", "at": HORIZON, "hazards": "separate"}, by_risk(risk, {})[2]


def tied_times(effect):
    """Times are known only to the year."""

    def draw(size, rng):
        people = drawn(size, rng)
        onset, end = rng.exponential(1 / hazard(people, effect)), rng.integers(2, 5, size)
        return people.assign(ill=(onset < end) * 1, t=np.ceil(np.minimum(onset, end)))

    truth = by_risk(lambda people: -np.expm1(-HORIZON * hazard(people, effect)), {})[2]
    return draw, {"time": "t", "at": HORIZON, "ties": "efron"}, truth


FEATURES = (
    *(interaction, subgroup, measured, curved, imputed, imputed_in_clusters, overall_risk),
    *(survey, lonely_strata, subpopulation),
    *(rates, table_of_counts, delayed_entry, competing, separate_hazards, tied_times),
)
SIZES = (100, 400, 1800)
EFFECTS = (0.4, 1.4)


def coverage(scenario):
    """The shares of samples whose interval held the truth; that got a caution; and that did either."""
    feature, size, effect = scenario
    draw, keywords, truth = feature(effect)
    rng = np.random.default_rng(11)
    found = []
    keywords = {"outcome": "ill", "exposure": "x", "adjust": ["c", "g"]} | keywords
    path = Path(os.environ["PAFDESK_HOME"]) / f"sample-{os.getpid()}.csv"
    for number in range(_TIMES_IF_CLOSE * SAMPLES):
        if number == SAMPLES and np.mean(found, axis=0)[-1] >= _CLOSE:
            break
        draw(size, rng).to_csv(path, index=False)
        try:
            result = from_regression(path, **keywords, checks=False)
        except InputError:
            continue
        paf = (result.groups[-1] if result.groups else result).measures["paf"]
        held = paf.lower <= truth <= paf.upper
        warned = any(note.code == "interval-too-narrow" for note in result.notes)
        found.append((held, warned, held or warned))
    return np.mean(found, axis=0)


def run():
    passed = True
    with ProcessPoolExecutor(int(os.environ.get("WORKERS", os.cpu_count()))) as pool:
        for feature in FEATURES:
            held, warned, either = np.array(
                list(pool.map(coverage, itertools.product([feature], SIZES, EFFECTS)))
            ).T
            by_size = ", ".join(f"{share:.0%}" for share in warned.reshape(len(SIZES), -1).mean(axis=1))
            print(
                f"{feature.__name__}: {len(held)} scenarios of {SAMPLES:,} samples or more. Covered: worst "
                f"{held.min():.1%}, mean {held.mean():.1%}. Right or warned: worst {either.min():.1%}. "
                f"Warned, from the smallest size up: {by_size}.",
                flush=True,
            )
            passed &= either.min() >= 0.93
    return passed
