"""What every model gives: its likelihood, and the share of cases that would remain if exposure changed.

That share is 1 − PAF. The formulas are in "Regression" in docs/methods.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from pafdesk.stats import Array


class Likelihood(NamedTuple):
    """A log likelihood at some coefficients, with its first derivatives and minus its second."""

    value: float
    score: Array
    information: Array


class Linearised(NamedTuple):
    """A remaining share, with what the delta method needs for its variance."""

    value: float
    #: Each row's influence on it while the coefficients stay fixed.
    direct: Array
    #: Its derivatives in the coefficients.
    gradient: Array


@dataclass(frozen=True, eq=False)
class Change:
    """A counterfactual: other values for some of a model's terms."""

    terms: tuple[int, ...]
    #: Their new values, as (terms, rows) or as (terms, 1) if all rows get the same.
    values: Array

    @classmethod
    def to_zero(cls, terms: Iterable[int]) -> "Change":
        chosen = tuple(terms)
        return cls(chosen, np.zeros((len(chosen), 1)))


@dataclass
class Model(ABC):
    #: The design matrix, as (terms, rows). Any intercept is the last term.
    x: Array
    y: Array
    weights: Array
    has_intercept: ClassVar[bool] = False

    def keeping(self, terms: Sequence[int]) -> Self:
        """The model with only these terms, and any intercept."""
        return replace(self, x=self.x[[*terms, -1] if self.has_intercept else list(terms)])

    def start(self) -> Array:
        """The coefficients from which the solver starts."""
        return np.zeros(len(self.x))

    def shift(self, beta: Array, change: Change) -> Array:
        """What a change adds to each row's linear predictor."""
        terms = list(change.terms)
        return np.asarray(beta[terms] @ change.values - beta[terms] @ self.x[terms])

    def changed_sum(self, change: Change, factors: Array) -> Array:
        """For each term, the sum over rows of its value after a change, times `factors`."""
        sums: Array = self.x @ factors
        same_for_all = change.values.shape[1] == 1
        sums[list(change.terms)] = change.values @ ([factors.sum()] if same_for_all else factors)
        return sums

    def mean_over_cases(self, beta: Array, change: Change) -> Linearised:
        """The remaining share as the mean over cases of 1 / ratio (Bruzzi et al. 1985)."""
        cases = self.weights * self.y
        cases = cases / cases.sum()
        parts = cases * np.exp(self.shift(beta, change))
        remaining = float(parts.sum())
        return Linearised(
            remaining, parts - remaining * cases, self.changed_sum(change, parts) - self.x @ parts
        )

    def observed(self, beta: Array) -> float:
        """The weighted cases of which the remaining share is a share."""
        return float(self.weights @ self.y)

    @abstractmethod
    def likelihood(self, beta: Array) -> Likelihood: ...

    @abstractmethod
    def scores(self, beta: Array) -> Array:
        """Each row's part of the score, as (terms, rows)."""

    @abstractmethod
    def linearised(self, beta: Array, change: Change) -> Linearised:
        """The estimate of the remaining share."""

    @abstractmethod
    def expected(self, beta: Array, change: Change) -> float:
        """The remaining share in the data that these coefficients would lead one to expect."""
