"""Fits a model, and estimates ratios and attributable fractions from it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from pafdesk.stats import Array, quietly
from pafdesk.stats.regression import limits
from pafdesk.stats.regression.limits import Figure, Path
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.models import Change, Model
from pafdesk.stats.regression.solver import Solution, newton
from pafdesk.stats.regression.variance import Sampling

#: Below this standard error of a log ratio, the profile and the straight path give nearly the same limits.
PRECISE = 0.12


class NoFit(Exception):
    """`terms` are those whose coefficients run to infinity; empty if the solver failed for another reason."""

    def __init__(self, terms: Sequence[int]) -> None:
        super().__init__(terms)
        self.terms = terms


@dataclass
class Fit:
    """Raises NoFit, unless Firth's penalty can stand in for separated data."""

    model: Model
    sampling: Sampling
    #: Whether there are weights, clusters or strata, so that the model's own variance does not hold.
    survey: bool = False
    progress: Callable[[], None] = lambda: None
    reaches: Sequence[float] = limits.REACHES

    @quietly
    def __post_init__(self) -> None:
        self._paths: dict[bytes, Path] = {}
        self._ordinary = found = newton(self._likelihood, self.model.start())
        running = np.abs(found.step) > 0.05 * np.abs(found.step).max()
        #: The terms that separate cases from the others.
        self.separated = (
            [] if found.converged or np.abs(found.beta).max() < 10 else np.flatnonzero(running).tolist()
        )
        if not found.converged and not (self.separated and self._can_penalise and self._penalised.converged):
            raise NoFit(self.separated)
        self.beta = self._penalised.beta if self.separated else found.beta
        inverse = np.linalg.inv(self.model.likelihood(self.beta)[2] if self.separated else found.information)
        self._on_beta = inverse @ self.model.scores(self.beta)
        self.covariance = self.sampling.covariance(self._on_beta) if self.survey else inverse
        if not (np.diag(self.covariance) > 0).all():
            raise NoFit([])

    def _likelihood(self, beta: Array) -> tuple[float, Array, Array]:
        self.progress()
        return self.model.likelihood(beta)

    @property
    def _can_penalise(self) -> bool:
        return isinstance(self.model, Logistic) and not self.survey

    @cached_property
    def _penalised(self) -> Solution:
        assert isinstance(self.model, Logistic)
        return newton(
            self.model.penalised,
            self._ordinary.beta if self._ordinary.converged else self.model.start(),
            None,
            1e-6,
            500,
        )

    def profiles(self, contrast: Array) -> bool:
        imprecise = bool(self.separated or contrast @ self.covariance @ contrast > PRECISE**2)
        return self._can_penalise and imprecise and self._penalised.converged

    def _profile(self, model: Logistic, contrast: Array) -> Path:
        if (key := contrast.tobytes()) not in self._paths:
            self._paths[key] = limits.profile_path(
                model.penalised, self._penalised, contrast, self.reaches, self.progress
            )
        return self._paths[key]

    @quietly
    def ratio(self, term: int) -> Figure:
        contrast, found = (
            np.eye(len(self.beta))[term],
            limits.plain(self.beta[term], math.sqrt(self.covariance[term, term])),
        )
        if isinstance(self.model, Logistic) and self.profiles(contrast):
            centre = self._penalised.beta[term]
            return limits.along(
                self._profile(self.model, contrast), found, centre, lambda beta: (beta[term] - centre, 0)
            )
        return found

    @quietly
    def influence(
        self, mixtures: Sequence[Mapping[Change, float]], model: Model | None = None
    ) -> tuple[Array, Array]:
        """Weighted sums of the shares that would remain, and each row's influence on each sum."""
        model, count = model or self.model, len(mixtures)
        values, direct, gradients = (
            np.zeros(count),
            np.zeros((count, len(model.y))),
            np.zeros((count, len(self.beta))),
        )
        for change in dict.fromkeys(change for mixture in mixtures for change in mixture):
            self.progress()
            value, own, gradient = model.linearised(self.beta, change)
            for place, weight in (
                (place, mixture[change]) for place, mixture in enumerate(mixtures) if change in mixture
            ):
                values[place] += weight * (model.expected(self.beta, change) if self.separated else value)
                direct[place] += weight * own
                gradients[place] += weight * gradient
        return values, direct + gradients @ self._on_beta

    def errors(self, influences: Array) -> Array:
        return np.array([np.linalg.norm(self.sampling.deviations(influence)) for influence in influences])

    def _contrast(self, model: Model, change: Change) -> Array:
        """The combination of the changed terms' coefficients on which the remaining share mostly depends."""
        contrast, terms = np.zeros(len(self.beta)), list(change.terms)
        contrast[terms] = 1
        if len(terms) > 1:
            slopes = [
                model.expected(self.beta + 1e-4 * np.eye(len(contrast))[term], change) for term in terms
            ]
            contrast[terms] = np.abs(np.array(slopes) - model.expected(self.beta, change)) + 1e-15
        return np.asarray(contrast / contrast.sum())

    def _profiled(self, model: Logistic, change: Change, contrast: Array, found: Figure) -> Figure:
        centre = math.log(model.expected(self._penalised.beta, change))

        def moved(beta: Array) -> tuple[float, float]:
            variance, gradient = model.expected_spread(beta, change)
            solved = np.linalg.solve(model.likelihood(beta)[2], np.array([gradient, contrast]).T).T
            left = gradient @ solved[0] - (contrast @ solved[0]) ** 2 / (contrast @ solved[1])
            return math.log(model.expected(beta, change)) - centre, variance + max(left, 0)

        found = limits.along(self._profile(model, contrast), found, centre, moved)
        if self.separated:  # The limits also hold the value towards which the ordinary fit was running.
            far = float(np.clip(np.log(model.expected(self._ordinary.beta, change)), -30, 30))
            found["limits"] = [
                (min if score < 0 else max)(limit, far) if score else limit
                for score, limit in zip(found["scores"], found["limits"], strict=True)
            ]
        return found

    @quietly
    def remaining(self, change: Change, model: Model | None = None) -> Figure:
        """The share of cases that would remain. `model` may read the same fit by another design."""
        model = model or self.model
        (value,), influences = self.influence([{change: 1}], model)
        found, contrast = (
            limits.plain(math.log(value), self.errors(influences)[0] / value),
            self._contrast(model, change),
        )
        if isinstance(model, Logistic) and self.profiles(contrast):
            return self._profiled(model, change, contrast, found)
        centre = math.log(model.expected(self.beta, change))

        def gap(beta: Array) -> float:
            return float(np.clip(np.nan_to_num(np.log(model.expected(beta, change)) - centre), -30, 30))

        slope = gap(limits.straight_path(self.beta, self.covariance, contrast, [1e-4])[-1][1]) / 1e-4
        path, left = (
            limits.straight_path(self.beta, self.covariance, contrast, self.reaches),
            max(found["error"] ** 2 - slope**2, 0),
        )
        return limits.along(path, found, found["value"], lambda beta: (gap(beta), left))

    def fractions(
        self, mixtures: Sequence[Mapping[Change, float]], model: Model | None = None
    ) -> list[Figure]:
        """With plain limits."""
        values, influences = self.influence(mixtures, model)
        values = np.maximum(values, 1e-12)
        return list(map(limits.plain, np.log(values), self.errors(influences) / values))

    def unadjusted(self, terms: Sequence[int]) -> "Fit":
        intercept = [len(self.beta) - 1] if isinstance(self.model, Logistic) else []
        return replace(self, model=self.model.keeping([*terms, *intercept]))


def shapley_mixtures(exposures: Sequence[Sequence[int]]) -> list[dict[Change, float]]:
    """For each exposure, given by its terms: 1 minus its mean gain over all orders of removal."""
    count = len(exposures)
    mixtures: list[dict[Change, float]] = [{} for _exposure in exposures]
    for size in range(count + 1):
        for removed in combinations(range(count), size):
            change = Change(tuple(term for place in removed for term in exposures[place]))
            for place, mixture in enumerate(mixtures):
                others = size - (place in removed)
                weight = 1 / (count * math.comb(count - 1, others))
                mixture[change] = (weight if place in removed else -weight) + (size == 0)
    return mixtures
