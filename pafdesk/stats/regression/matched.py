"""Conditional logistic regression, exact for any number of cases in a set."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model, Scores

#: Sets are handled in blocks whose arrays hold about this many numbers, to bound the memory.
_BLOCK_SIZE = 300_000


class _Moments(NamedTuple):
    """For each set, over all the ways in which its cases could have been chosen from its people."""

    #: The log of the total weight of those ways.
    log_total: Array
    #: The mean and covariance of the sums of some features over the chosen people.
    mean: Array
    covariance: Array


def _over_choices(predictor: Array, features: Array, cases: int, with_covariance: bool) -> _Moments:
    """The moments, by adding one person at a time and keeping them for each number of cases so far.

    `predictor` is (people, sets), and `features` is (people, sets, features).
    """
    sets, size = features.shape[1:]
    log_totals = np.full((cases + 1, sets), -1e300)
    log_totals[0] = 0
    means = np.zeros((cases + 1, sets, size))
    covariances = np.zeros((cases + 1, sets, size, size if with_covariance else 0))
    for own_predictor, own_features in zip(predictor, features, strict=True):
        if_chosen = log_totals[:-1] + own_predictor
        log_total = np.logaddexp(log_totals[1:], if_chosen)
        chance_chosen = np.exp(if_chosen - log_total)[..., None]
        gap = means[:-1] + own_features - means[1:]
        if with_covariance:
            between = (1 - chance_chosen[..., None]) * gap[..., None] * gap[..., None, :]
            covariances[1:] += chance_chosen[..., None] * (covariances[:-1] - covariances[1:] + between)
        means[1:] += chance_chosen * gap
        log_totals[1:] = log_total
    return _Moments(log_totals[-1], means[-1], covariances[-1])


@dataclass
class Matched(Model):
    #: Each row's set. Every set has a case and a control.
    sets: Array

    @cached_property
    def _blocks(self) -> list[tuple[Array, int]]:
        """Sets of one size and number of cases: their rows as (people, sets), and that number."""
        sizes = np.bincount(self.sets)
        cases = np.bincount(self.sets, self.y).astype(int)
        order = np.argsort(self.sets, kind="stable")
        starts = np.cumsum(sizes) - sizes
        blocks = []
        for size, count in np.unique([sizes, cases], axis=1).T.tolist():
            rows = order[starts[(sizes == size) & (cases == count)] + np.arange(size)[:, None]]
            parts = min(rows.shape[1], 1 + rows.shape[1] * count * len(self.x) ** 2 // _BLOCK_SIZE)
            blocks += [(part, count) for part in np.array_split(rows, parts, axis=1)]
        return blocks

    def _moments(
        self, beta: Array, features: Array, with_covariance: bool = False
    ) -> Iterator[tuple[Array, _Moments]]:
        """Each block's rows, and its moments. `features` is (features, rows)."""
        predictor = beta @ self.x
        for rows, cases in self._blocks:
            yield rows, _over_choices(predictor[rows], features.T[rows], cases, with_covariance)

    def likelihood(self, beta: Array) -> Likelihood:
        score = self.x @ self.y
        value = float(beta @ score)
        information = np.zeros((len(beta), len(beta)))
        for _rows, moments in self._moments(beta, self.x, with_covariance=True):
            value -= moments.log_total.sum()
            score -= moments.mean.sum(axis=0)
            information += moments.covariance.sum(axis=0)
        return Likelihood(value, score, information)

    def scores(self, beta: Array) -> Scores:
        """Only their sums over a set have a meaning. A set's expected value is put on its first row."""
        found: Array = self.x * self.y
        for rows, moments in self._moments(beta, self.x):
            found[:, rows[0]] -= moments.mean.T
        return Scores(found)

    def linearised(self, beta: Array, change: Change) -> Linearised:
        return self.mean_over_cases(beta, change)

    def expected(self, beta: Array, change: Change) -> float:
        features = self.counted(change) * np.array([np.exp(self.shift(beta, change)), np.ones(len(self.y))])
        remaining, cases = sum(
            (moments.mean.sum(axis=0) for _rows, moments in self._moments(beta, features)), np.zeros(2)
        )
        return float(remaining / cases)
