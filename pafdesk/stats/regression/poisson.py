"""Poisson regression on person-time."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model, Scores


@dataclass
class Poisson(Model):
    person_time: Array
    #: In a table of counts, a row's influence is its derivative in the count, times that count's Poisson SD.
    is_table: bool = False

    def start(self) -> Array:
        beta = super().start()
        beta[-1] = np.log(self.weights @ self.y / (self.weights @ self.person_time))
        return beta

    def _means(self, beta: Array) -> Array:
        return np.asarray(self.person_time * np.exp(beta @ self.x))

    def likelihood(self, beta: Array) -> Likelihood:
        def of_block(rows: slice) -> Likelihood:
            x = self.x[:, rows]
            log_rates = beta @ x
            cases = self.weights[rows] * self.y[rows]
            means = self.weights[rows] * self.person_time[rows] * np.exp(log_rates)
            return Likelihood(float(cases @ log_rates - means.sum()), x @ (cases - means), (x * means) @ x.T)

        return self.summed(of_block)

    def scores(self, beta: Array) -> Scores:
        means = self._means(beta)
        return Scores(self.x, np.sqrt(means) if self.is_table else self.weights * (self.y - means))

    def linearised(self, beta: Array, change: Change) -> Linearised:
        found = self.mean_over_cases(beta, change)
        if not self.is_table:
            return found
        counted = self.counted(change)
        derivatives = counted * (np.exp(self.shift(beta, change)) - found.value) / (counted @ self.y)
        return found._replace(direct=derivatives * np.sqrt(self._means(beta)))

    def expected(self, beta: Array, change: Change) -> float:
        means = self.counted(change) * self._means(beta)
        return float(means @ np.exp(self.shift(beta, change)) / means.sum())

    def pearson(self, beta: Array) -> float:
        """The χ² of the counts about their fitted means."""
        means = self._means(beta)
        return float(np.sum((self.y - means) ** 2 / means))
