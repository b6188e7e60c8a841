"""What every model gives: its likelihood, and the share of cases that would remain if exposure changed.

That share is 1 − PAF. The formulas are in "Regression" in docs/methods.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pafdesk.stats import Array

#: Rows are summed this many at a time, so that the work on them stays in the processor's cache.
_BLOCK = 16_384


def blocks(rows: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, rows, _BLOCK))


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


class Scores(NamedTuple):
    """Each row's part of the score: `terms`, as (terms, rows), times a factor for each row."""

    terms: Array
    factors: Array | float = 1.0

    def along(self, direction: Array) -> Array:
        return np.asarray((direction @ self.terms) * self.factors)


@dataclass(frozen=True, eq=False)
class Change:
    """A counterfactual: other values for some of a model's terms."""

    terms: tuple[int, ...]
    #: Their new values, as (terms, rows) or as (terms, 1) if all rows get the same.
    values: Array
    #: The new values of the variables behind those terms.
    variables: Mapping[str, Array] = field(default_factory=dict)
    #: Whether each row belongs to the subgroup whose cases are counted; None for everyone.
    among: Array | None = None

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

    @property
    def follows_coefficients(self) -> bool:
        """Whether the remaining share depends mainly on the changed terms' coefficients."""
        return True

    def counted(self, change: Change) -> Array:
        """Each row's weight in the remaining share."""
        return self.weights if change.among is None else self.weights * change.among

    def start(self) -> Array:
        """The coefficients from which the solver starts."""
        return np.zeros(len(self.x))

    def shift(self, beta: Array, change: Change) -> Array:
        """What a change adds to each row's linear predictor."""
        total = np.zeros(len(self.y))
        for term, values in zip(change.terms, change.values, strict=True):
            total += beta[term] * (values - self.x[term])
        return total

    def changed_sum(self, change: Change, factors: Array) -> Array:
        """For each term, the sum over rows of its value after a change, times `factors`."""
        sums: Array = self.x @ factors
        same_for_all = change.values.shape[1] == 1
        sums[list(change.terms)] = change.values @ ([factors.sum()] if same_for_all else factors)
        return sums

    def mean_over_cases(self, beta: Array, change: Change) -> Linearised:
        """The remaining share as the mean over cases of 1 / ratio (Bruzzi et al. 1985)."""
        cases = self.counted(change) * self.y
        cases = cases / cases.sum()
        parts = cases * np.exp(self.shift(beta, change))
        remaining = float(parts.sum())
        return Linearised(
            remaining, parts - remaining * cases, self.changed_sum(change, parts) - self.x @ parts
        )

    def summed(self, likelihood_of: Callable[[slice], Likelihood]) -> Likelihood:
        """The likelihood of independent rows, from that of any block of them."""
        values, scores, informations = zip(*map(likelihood_of, blocks(len(self.y))), strict=True)
        return Likelihood(sum(values), np.sum(scores, axis=0), np.sum(informations, axis=0))

    def observed(self, beta: Array) -> float:
        """The weighted cases of which the remaining share is a share."""
        return float(self.weights @ self.y)

    @abstractmethod
    def likelihood(self, beta: Array) -> Likelihood: ...

    @abstractmethod
    def scores(self, beta: Array) -> Scores: ...

    @abstractmethod
    def linearised(self, beta: Array, change: Change) -> Linearised:
        """The estimate of the remaining share."""

    @abstractmethod
    def expected(self, beta: Array, change: Change) -> float:
        """The remaining share in the data that these coefficients would lead one to expect."""
