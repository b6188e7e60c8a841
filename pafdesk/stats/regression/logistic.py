"""Logistic regression, for cohorts, surveys and unmatched case-control studies."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Model


def _risk(predictor: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-predictor)))


@dataclass
class Logistic(Model):
    """Its last term is the intercept."""

    case_control: bool = False

    def start(self) -> Array:
        beta, share = super().start(), self.weights @ self.y / self.weights.sum()
        beta[-1] = np.log(share / (1 - share))
        return beta

    def _parts(self, beta: Array) -> tuple[float, Array, Array]:
        predictor = beta @ self.x
        risk = _risk(predictor)
        logs = self.y * predictor - np.maximum(predictor, 0) + np.log(np.maximum(risk, 1 - risk))
        spread = self.x * np.sqrt(self.weights * risk * (1 - risk))
        return float(self.weights @ logs), risk, spread

    def likelihood(self, beta: Array) -> tuple[float, Array, Array]:
        value, risk, spread = self._parts(beta)
        return value, self.x @ (self.weights * (self.y - risk)), spread @ spread.T

    def penalised(self, beta: Array) -> tuple[float, Array, Array]:
        """With the penalty of Firth 1993, which keeps every coefficient finite. For unweighted rows."""
        value, risk, spread = self._parts(beta)
        information = spread @ spread.T
        sign, size = np.linalg.slogdet(information)
        if sign <= 0:
            return -np.inf, beta, information
        leverage = np.einsum("tr,tr->r", spread, np.linalg.inv(information) @ spread)
        # The leverages act as added observations, and counting them speeds the solver in small samples.
        steering = information + (spread * leverage) @ spread.T
        return value + size / 2, self.x @ (self.y - risk + leverage * (0.5 - risk)), steering

    def scores(self, beta: Array) -> Array:
        return np.asarray(self.x * (self.weights * (self.y - _risk(beta @ self.x))))

    def linearised(self, beta: Array, change: Change) -> tuple[float, Array, Array]:
        """In a cohort, the standardised risk over the observed one (Greenland and Drescher 1993)."""
        if self.case_control:
            return self.among_cases(beta, change)
        risk, weights = (
            _risk(beta @ self.x + self.shift(beta, change)),
            self.weights / (self.weights @ self.y),
        )
        remaining = weights @ risk
        return (
            remaining,
            weights * (risk - remaining * self.y),
            self.changed_sum(change, weights * risk * (1 - risk)),
        )

    def _risks(self, beta: Array, change: Change) -> tuple[Array, Array]:
        predictor, shift = beta @ self.x, self.shift(beta, change)
        risk = _risk(predictor)
        return risk, risk * np.exp(shift) if self.case_control else _risk(predictor + shift)

    def expected(self, beta: Array, change: Change) -> float:
        risk, changed = self._risks(beta, change)
        return float(self.weights @ changed / (self.weights @ risk))

    def expected_spread(self, beta: Array, change: Change) -> tuple[float, Array]:
        """For the log of `expected`, unweighted: its variance at fixed coefficients, and its gradient."""
        risk, changed = self._risks(beta, change)
        now, then = risk / risk.sum(), changed / changed.sum()
        if self.case_control:
            gradient = self.changed_sum(change, then) - self.x @ (then * risk)
        else:
            gradient = self.changed_sum(change, then * (1 - changed))
        return float(((then - now) ** 2).sum()), gradient - self.x @ (now * (1 - risk))
