"""Competing events: one Cox model for each of two causes, with the same terms."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.hazards import Baseline, EfronSets, Hazards, RiskSets
from pafdesk.stats.regression.incidence import Incidence, incidence
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model, Scores


@dataclass
class Competing(Model):
    """Its coefficients are those for the outcome, and then those for the competing event."""

    #: Whether each row ended in the competing event.
    other: Array
    #: At the times of both causes' events.
    risk_sets: RiskSets
    horizon: float
    has_efron_ties: bool = False

    @property
    def follows_coefficients(self) -> bool:
        return False

    @cached_property
    def causes(self) -> list[Hazards]:
        sets = self.risk_sets
        return [
            Hazards(self.x, events, self.weights, EfronSets(sets, events) if self.has_efron_ties else sets)
            for events in (self.y, self.other)
        ]

    def _each(self, beta: Array) -> list[tuple[Hazards, Array]]:
        return list(zip(self.causes, np.split(beta, 2), strict=True))

    def start(self) -> Array:
        return np.zeros(2 * len(self.x))

    def likelihood(self, beta: Array) -> Likelihood:
        first, second = (cause.likelihood(own) for cause, own in self._each(beta))
        apart = np.zeros_like(first.information)
        return Likelihood(
            first.value + second.value,
            np.concatenate([first.score, second.score]),
            np.block([[first.information, apart], [apart, second.information]]),
        )

    def scores(self, beta: Array) -> Scores:
        return Scores(np.vstack([cause.scores(own).terms for cause, own in self._each(beta)]), self.weights)

    def _baselines(self, beta: Array) -> list[Baseline]:
        return [cause.baseline(own) for cause, own in self._each(beta)]

    def _incidence(self, beta: Array, baselines: list[Baseline], change: Change, weights: Array) -> Incidence:
        predictors = [own @ self.x + self.shift(own, change) for own in np.split(beta, 2)]
        before_horizon = self.risk_sets.times <= self.horizon
        steps = (
            cause.risk_sets.by_time(own.steps) for cause, own in zip(self.causes, baselines, strict=True)
        )
        return incidence(predictors, [own[before_horizon] for own in steps], weights)

    def observed(self, beta: Array) -> float:
        found = self._incidence(beta, self._baselines(beta), Change.to_zero(()), self.weights)
        return float(self.weights @ found.risk)

    def expected(self, beta: Array, change: Change) -> float:
        return self.linearised(beta, change).value

    def linearised(self, beta: Array, change: Change) -> Linearised:
        """The mean cumulative incidence after a change that acts on both causes, over that as observed."""
        baselines = self._baselines(beta)
        weights = self.counted(change)
        observed = self._incidence(beta, baselines, Change.to_zero(()), weights)
        changed = self._incidence(beta, baselines, change, weights)
        cases = weights @ observed.risk
        remaining = float(weights @ changed.risk / cases)
        direct = weights * (changed.risk - remaining * observed.risk)
        gradients = []
        for number, (cause, baseline) in enumerate(zip(self.causes, baselines, strict=True)):
            by_step = changed.by_step[number] - remaining * observed.by_step[number]
            by_step = np.pad(by_step, (0, len(self.risk_sets.times) - len(by_step)))
            influence, gradient = cause.through_baseline(baseline, cause.risk_sets.by_step(by_step))
            direct += influence
            gradient += self.changed_sum(change, weights * changed.by_predictor[number])
            gradients.append(gradient - remaining * (self.x @ (weights * observed.by_predictor[number])))
        return Linearised(remaining, direct / cases, np.concatenate(gradients) / cases)
