"""Conditional logistic regression, exact for any number of cases in a set."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Model


def _over_choices(predictor: Array, features: Array, cases: int, spread: bool) -> tuple[Array, Array, Array]:
    """Over all ways to choose the cases: the log of their total weight, and the mean and covariance of the
    features' sums.

    The arrays are (people, sets) and (people, sets, features). People are added one at a time, and the
    figures are kept for each number of cases so far.
    """
    sets, size = features.shape[1:]
    logs = np.full((cases + 1, sets), -1e300)
    logs[0], means = 0, np.zeros((cases + 1, sets, size))
    covariances = np.zeros((cases + 1, sets, size, size if spread else 0))
    for own, values in zip(predictor, features, strict=True):
        total = np.logaddexp(logs[1:], logs[:-1] + own)
        chance = np.exp(logs[:-1] + own - total)[..., None]
        gap = means[:-1] + values - means[1:]
        if spread:
            between = (1 - chance[..., None]) * gap[..., None] * gap[..., None, :]
            covariances[1:] += chance[..., None] * (covariances[:-1] - covariances[1:] + between)
        means[1:] += chance * gap
        logs[1:] = total
    return logs[-1], means[-1], covariances[-1]


@dataclass
class Matched(Model):
    #: Each row's set. Every set has a case and a control.
    sets: Array

    @cached_property
    def _blocks(self) -> list[tuple[Array, int]]:
        """Sets of one size and number of cases: their rows as (people, sets), and that number."""
        sizes, cases = np.bincount(self.sets), np.bincount(self.sets, self.y).astype(int)
        order, starts, blocks = np.argsort(self.sets, kind="stable"), np.cumsum(sizes) - sizes, []
        for size, count in np.unique([sizes, cases], axis=1).T.tolist():
            rows = order[starts[(sizes == size) & (cases == count)] + np.arange(size)[:, None]]
            parts = min(rows.shape[1], 1 + rows.shape[1] * count * len(self.x) ** 2 // 300_000)
            blocks += [(part, count) for part in np.array_split(rows, parts, axis=1)]
        return blocks

    def _each(
        self, beta: Array, features: Array, spread: bool = False
    ) -> Iterator[tuple[Array, Array, Array, Array]]:
        predictor = beta @ self.x
        for rows, cases in self._blocks:
            yield rows, *_over_choices(predictor[rows], features.T[rows], cases, spread)

    def likelihood(self, beta: Array) -> tuple[float, Array, Array]:
        score, information = self.x @ self.y, np.zeros((len(beta), len(beta)))
        value = beta @ score
        for _rows, logs, means, covariances in self._each(beta, self.x, spread=True):
            value, score, information = (
                value - logs.sum(),
                score - means.sum(axis=0),
                information + covariances.sum(axis=0),
            )
        return float(value), score, information

    def scores(self, beta: Array) -> Array:
        """Only their sums over a set have a meaning."""
        found: Array = self.x * self.y
        for rows, _logs, means, _covariances in self._each(beta, self.x):
            found[:, rows[0]] -= means.T
        return found

    def linearised(self, beta: Array, change: Change) -> tuple[float, Array, Array]:
        return self.among_cases(beta, change)

    def expected(self, beta: Array, change: Change) -> float:
        parts = self._each(beta, np.exp(self.shift(beta, change))[None])
        return float(sum(means.sum() for _rows, _logs, means, _covariances in parts) / self.y.sum())
