"""The mean relative risk over each distribution, against SciPy's integration."""

import itertools

import numpy as np
import pytest
from scipy import integrate, stats

from pafdesk.stats.dose_response import log_mean_risk
from pafdesk.stats.doses import Doses, Move
from pafdesk.stats.spread import Distribution


def excess_risk(doses, ratios, means):
    return np.expm1(log_mean_risk(doses, ratios, means, Move.none(1)))


def distribution(kind, mean, sd):
    variance = np.log1p((sd / mean) ** 2)
    return {
        Distribution.NORMAL: stats.norm(mean, sd),
        Distribution.LOG_NORMAL: stats.lognorm(np.sqrt(variance), scale=mean / np.exp(variance / 2)),
        Distribution.GAMMA: stats.gamma((mean / sd) ** 2, scale=sd**2 / mean),
    }[kind]


def one_row(kind, sd, below, linear, cap):
    return Doses(*(np.array([value]) for value in (sd, kind, 12.0, 10.0, cap, below, linear, -1)))


@pytest.mark.parametrize(
    ("kind", "sd", "below", "linear"),
    list(itertools.product(Distribution, [2.0, 30.0], [False, True], [False, True])),
)
def test_the_mean_risk(kind, sd, below, linear):
    cap = 3.0 if below else 90.0

    def excess(x):
        steps = (12 - np.clip(x, cap, 12) if below else np.clip(x, 12, cap) - 12) / 10
        return 0.3 * steps if linear else 1.3**steps - 1

    people = distribution(kind, 15, sd)
    low, high = sorted([12, cap])
    expected = integrate.quad(lambda x: excess(x) * people.pdf(x), low, high, points=[15])[0]
    expected += excess(cap) * (people.cdf(cap) if below else people.sf(cap))
    found = excess_risk(one_row(kind, sd, below, linear, cap), *np.array([[[1.3]], [[15.0]]]))
    assert found.item() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("kind", Distribution)
def test_many_draws_give_what_each_gives_alone(kind):
    rng = np.random.default_rng(1)
    ratios, means = np.exp(rng.normal(0.25, 0.08, (1, 40))), rng.normal(15, 1, (1, 40))
    doses = one_row(kind, 8.0, False, False, 90.0)
    alone = [excess_risk(doses, ratios[:, [n]], means[:, [n]]).item() for n in range(40)]
    assert excess_risk(doses, ratios, means)[0] == pytest.approx(alone, rel=1e-4)
