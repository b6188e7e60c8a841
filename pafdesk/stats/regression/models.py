"""What every model gives: its likelihood, and the share of cases that would remain under a change of
exposure.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pafdesk.stats import Array


@dataclass(frozen=True)
class Change:
    """Sets these terms to one value for everyone: 0 removes an exposure."""

    terms: tuple[int, ...]
    value: float = 0.0


@dataclass
class Model(ABC):
    #: (terms, rows). The exposures' terms come first.
    x: Array
    y: Array
    weights: Array

    def keeping(self, terms: list[int]) -> Self:
        return replace(self, x=self.x[terms])

    def start(self) -> Array:
        return np.zeros(len(self.x))

    def shift(self, beta: Array, change: Change) -> Array:
        """What the change adds to each row's linear predictor."""
        terms = list(change.terms)
        return np.asarray(beta[terms].sum() * change.value - beta[terms] @ self.x[terms])

    def changed_sum(self, change: Change, factors: Array) -> Array:
        """Each term's sum over rows, after the change, times these factors."""
        sums: Array = self.x @ factors
        sums[list(change.terms)] = change.value * factors.sum()
        return sums

    def among_cases(self, beta: Array, change: Change) -> tuple[float, Array, Array]:
        """`linearised`, as the mean over cases of 1 / OR (Bruzzi et al. 1985)."""
        cases = self.weights * self.y / (self.weights @ self.y)
        parts = cases * np.exp(self.shift(beta, change))
        return parts.sum(), parts - parts.sum() * cases, self.changed_sum(change, parts) - self.x @ parts

    def observed(self, beta: Array) -> float:
        """The cases of which the remaining share is a share."""
        return float(self.weights @ self.y)

    @abstractmethod
    def likelihood(self, beta: Array) -> tuple[float, Array, Array]:
        """Its log, its gradient and the information."""

    @abstractmethod
    def scores(self, beta: Array) -> Array:
        """Each row's part of the gradient, as (terms, rows)."""

    @abstractmethod
    def linearised(self, beta: Array, change: Change) -> tuple[float, Array, Array]:
        """The remaining share; each row's influence on it at fixed coefficients; and its gradient in them."""

    @abstractmethod
    def expected(self, beta: Array, change: Change) -> float:
        """The remaining share in the data that these coefficients would lead one to expect."""
