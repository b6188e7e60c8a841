"""How often a regression's 95% intervals hold the true PAF, in samples from populations where it is known."""

import itertools
import os
from concurrent.futures import ProcessPoolExecutor
from functools import cache

import numpy as np
from scipy.special import expit

from pafdesk.model.modes.line_list.regression.cautions import FEW_CLUSTERS, FEW_PEOPLE
from pafdesk.stats.distributions import t_for, z_for
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.fitting import Fit, NoFit
from pafdesk.stats.regression.hazards import RiskSets
from pafdesk.stats.regression.limits import Z_SCORES
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Change
from pafdesk.stats.regression.solver import dependent_terms
from pafdesk.stats.regression.variance import Sampling

SAMPLES = int(os.environ.get("SAMPLES", "2000"))
SIZE, CLUSTER = 400_000, 20


@cache
def population(share, ratio, exposures, base, clustered):
    """Terms (exposures, a number, a yes/no), the linear predictor, and each exposure's part of it."""
    rng = np.random.default_rng(5)
    number, yes = rng.normal(size=SIZE), rng.binomial(1, 0.5, SIZE)
    lean = (
        0.5 * number + 0.5 * (yes - 0.5) + clustered * np.repeat(rng.normal(0, 0.7, SIZE // CLUSTER), CLUSTER)
    )
    exposed = rng.binomial(1, expit(np.log(share / (1 - share)) + lean), (exposures, SIZE))
    parts = exposed * np.log(ratio)
    return np.vstack([exposed, number, yes]), base + 0.5 * number + 0.4 * yes + parts.sum(axis=0), parts


def sampler(kind, size, share, ratio, exposures):
    """A function from a generator to a model and its sampling; and the true remaining share of a removal."""
    rare = kind in ("case-control", "matched")
    x, predictor, parts = population(share, ratio, exposures, -2.2, kind == "survey")
    risk = {"follow-up": lambda value: -np.expm1(-np.exp(value))}.get(kind, np.exp if rare else expit)
    chances, ones, each = np.cumsum(np.exp(predictor)), np.ones, Sampling.of_units

    def draw(rng):
        rows = rng.integers(SIZE, size=3 * size if rare else size)
        if rare:  # Two controls a case. Matching is on the yes/no confounder.
            rows[:size], y = (
                np.searchsorted(chances, rng.uniform(0, chances[-1], size)),
                np.repeat([1.0, 0, 0], size),
            )
            sets = np.tile(np.arange(size), 3)
            while kind == "matched" and (unlike := x[-1, rows] != x[-1, rows[sets]]).any():
                rows[unlike] = rng.integers(SIZE, size=unlike.sum())
            if kind == "matched":
                return Matched(x[:-1, rows], y, ones(len(y)), sets), each(sets)
            return Logistic(np.vstack([x[:, rows], ones(len(y))]), y, ones(len(y)), True), each(
                np.arange(len(y))
            )
        if kind == "follow-up":
            times, ends = rng.exponential(np.exp(-predictor[rows])), rng.uniform(0.3, 2, size)
            y = 1.0 * (times < ends)
            return Cox(x[:, rows], y, ones(size), RiskSets.of(y, np.minimum(times, ends)), 1), each(
                np.arange(size)
            )
        weights, units = ones(size), np.arange(size)
        if kind == "survey":  # `size` clusters, in which a third of one kind of person is taken.
            units, rows = (
                np.repeat(units, CLUSTER),
                (rows[:, None] // CLUSTER * CLUSTER + np.arange(CLUSTER)).ravel(),
            )
            taken = rng.uniform(size=len(rows)) < 1 / (weights := 1 + 2 * x[-1, rows])
            rows, units, weights = rows[taken], units[taken], weights[taken] / weights[taken].mean()
        y = 1.0 * rng.binomial(1, expit(predictor[rows]))
        return Logistic(np.vstack([x[:, rows], ones(len(y))]), y, weights), each(units)

    return draw, cache(
        lambda removed: risk(predictor - parts[list(removed)].sum(axis=0)).sum() / risk(predictor).sum()
    )


def coverage(scenario):
    """For the PAF and the first share: recommended and classic coverage; then of samples with no warning."""
    kind, _size, _share, _ratio, exposures = scenario
    (draw, truth), rng, held = sampler(*scenario), np.random.default_rng(11), []
    joint = Change.to_zero(range(exposures))
    before_first = [order[: order.index(0)] for order in itertools.permutations(range(exposures))]
    share = np.mean([truth(removed) - truth((*removed, 0)) for removed in before_first])
    truths = np.log([truth(joint.terms), 1 - share])
    while len(held) < SAMPLES:
        model, sampling = draw(rng)
        if min(model.y.sum(), (1 - model.y).sum()) < exposures + 2 or dependent_terms(model.x @ model.x.T):
            continue
        try:
            fit = Fit(model, sampling, kind == "survey", z_scores=Z_SCORES[: 4 if kind == "survey" else 3])
        except NoFit:
            continue
        score = (
            z_for(0.95) if kind in ("cohort", "case-control") else t_for(0.95, sampling.degrees_of_freedom)
        )
        paf = fit.remaining(joint)
        ends = [
            paf.interval(score),
            paf.interval(z_for(0.95), classic=True) if not fit.separated else (0, 0),
        ]
        ends.append(
            fit.shares(exposures, Change.to_zero, model)[0].interval(score)
            if exposures > 1
            else (-np.inf, np.inf)
        )
        cells = np.array(
            [np.bincount((2 * model.y + term).astype(int), minlength=4) for term in model.x[:exposures]]
        )
        effective = model.weights.sum() ** 2 / (model.weights @ model.weights) / len(model.y)
        few = (
            cells[:, 2 * (kind == "follow-up") :].min() * effective < FEW_PEOPLE
            or sampling.degrees_of_freedom < FEW_CLUSTERS
        )
        held.append(
            [
                *(low <= true <= high for (low, high), true in zip(ends, truths[[0, 0, 1]], strict=True)),
                few,
                bool(fit.separated),
            ]
        )
    held = np.array(held)
    return *held.mean(axis=0), *((held[:, position] | held[:, 3]).mean() for position in (0, 2))


def scenarios():
    ordinary = list(itertools.product((0.1, 0.5), (1.5, 8)))
    for kind, sizes in {
        "cohort": (80, 200, 1000),
        "case-control": (10, 30, 100),
        "matched": (20, 60, 200),
        "survey": (12, 30, 100),
        "follow-up": (100, 300, 1500),
    }.items():
        yield kind, [(kind, size, *rest, 1) for size in sizes for rest in ordinary]
    several = [("cohort", 100), ("cohort", 600), ("case-control", 30), ("case-control", 200)]
    yield (
        "three exposures",
        [(*design, share, ratio, 3) for design in several for share, ratio in ((0.15, 1.5), (0.4, 3))],
    )


def run():
    passed = True
    with ProcessPoolExecutor(int(os.environ.get("WORKERS", os.cpu_count()))) as pool:
        for name, group in scenarios():
            found = np.array(list(pool.map(coverage, group)))
            worst = found.min(axis=0)
            print(
                f"{name}: {len(group)} scenarios of {SAMPLES:,} samples. Recommended: worst "
                f"{worst[0]:.1%}, mean {found[:, 0].mean():.1%}. "
                f"Classic: worst {worst[1]:.1%}. Right or warned: worst {worst[5]:.1%}. Separated: up to "
                f"{found[:, 4].max():.0%}."
                + (
                    f" Shares: worst {worst[2]:.1%}; right or warned {worst[6]:.1%}."
                    if group[0][4] > 1
                    else ""
                ),
                flush=True,
            )
            passed &= worst[0] >= 0.93 if name in ("cohort", "case-control") else min(worst[5:]) >= 0.93
    return passed
