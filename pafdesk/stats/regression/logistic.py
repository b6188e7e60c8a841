"""Logistic regression, for cohorts, surveys and unmatched case-control studies."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model, Scores


def expit(log_odds: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


@dataclass
class Logistic(Model):
    #: The design changes no coefficient, only the fraction that follows from them.
    case_control: bool = False

    def start(self) -> Array:
        risk = self.weights @ self.y / self.weights.sum()
        beta = super().start()
        beta[-1] = np.log(risk / (1 - risk))
        return beta

    def _fitted(self, beta: Array, rows: slice = slice(None)) -> tuple[float, Array, Array]:
        """The log likelihood, each row's risk, and the terms times the root of each row's variance."""
        x = self.x[:, rows]
        weights = self.weights[rows]
        log_odds = beta @ x
        risk = expit(log_odds)
        # This is y·η − ln(1 + e^η), in a form that cannot overflow.
        logs = self.y[rows] * log_odds - np.maximum(log_odds, 0) + np.log(np.maximum(risk, 1 - risk))
        return float(weights @ logs), risk, x * np.sqrt(weights * risk * (1 - risk))

    def likelihood(self, beta: Array) -> Likelihood:
        def of_block(rows: slice) -> Likelihood:
            value, risk, scaled = self._fitted(beta, rows)
            residuals = self.weights[rows] * (self.y[rows] - risk)
            return Likelihood(value, self.x[:, rows] @ residuals, scaled @ scaled.T)

        return self.summed(of_block)

    def penalised(self, beta: Array) -> Likelihood:
        """The unweighted likelihood with the penalty of Firth 1993, which keeps coefficients finite."""
        value, risk, scaled = self._fitted(beta)
        information = scaled @ scaled.T
        sign, log_determinant = np.linalg.slogdet(information)
        if sign <= 0:
            return Likelihood(-np.inf, beta, information)
        leverage = np.einsum("tr,tr->r", scaled, np.linalg.inv(information) @ scaled)
        score = self.x @ (self.y - risk + leverage * (0.5 - risk))
        # The leverages act as added observations, and counting them speeds the solver in small samples.
        return Likelihood(value + log_determinant / 2, score, information + (scaled * leverage) @ scaled.T)

    def scores(self, beta: Array) -> Scores:
        return Scores(self.x, self.weights * (self.y - expit(beta @ self.x)))

    def linearised(self, beta: Array, change: Change) -> Linearised:
        """In a cohort, the standardised risk over the observed one (Greenland and Drescher 1993)."""
        if self.case_control:
            return self.mean_over_cases(beta, change)
        risk = expit(beta @ self.x + self.shift(beta, change))
        weights = self.counted(change)
        weights = weights / (weights @ self.y)
        remaining = float(weights @ risk)
        gradient = self.changed_sum(change, weights * risk * (1 - risk))
        return Linearised(remaining, weights * (risk - remaining * self.y), gradient)

    def _expected_cases(self, beta: Array, change: Change) -> tuple[Array, Array]:
        """Each row's chance of being a case, and what a change would leave of it."""
        log_odds = beta @ self.x
        shift = self.shift(beta, change)
        risk = expit(log_odds)
        return risk, risk * np.exp(shift) if self.case_control else expit(log_odds + shift)

    def expected(self, beta: Array, change: Change) -> float:
        risk, changed = self._expected_cases(beta, change)
        weights = self.counted(change)
        return float(weights @ changed / (weights @ risk))

    def expected_spread(self, beta: Array, change: Change) -> tuple[float, Array]:
        """For the log of `expected`, unweighted: its variance at fixed coefficients, and its gradient."""
        risk, changed = self._expected_cases(beta, change)
        weights = self.counted(change)
        share_observed = weights * risk / (weights @ risk)
        share_changed = weights * changed / (weights @ changed)
        if self.case_control:
            of_changed = self.changed_sum(change, share_changed) - self.x @ (share_changed * risk)
        else:
            of_changed = self.changed_sum(change, share_changed * (1 - changed))
        of_observed = self.x @ (share_observed * (1 - risk))
        return float(((share_changed - share_observed) ** 2).sum()), of_changed - of_observed
