"""Cox regression with Breslow's ties and baseline, and the risk by a given time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model


@dataclass(frozen=True)
class RiskSets:
    """Who was at risk at each time at which there was a case."""

    #: The distinct times, in order.
    times: Array
    #: For each row, how many of those times it lived to see.
    seen: Array

    @classmethod
    def of(cls, y: Array, followed: Array) -> "RiskSets":
        times = np.unique(followed[y == 1])
        return cls(times, np.searchsorted(times, followed, side="right"))

    def leaving(self, values: Array) -> Array:
        """At each time, the sum of `values` over the rows for which it was the last."""
        return np.bincount(self.seen, values, len(self.times) + 1)[1:]

    def total(self, values: Array) -> Array:
        """At each time, the sum of `values` over the rows at risk."""
        return np.cumsum(self.leaving(values)[::-1])[::-1]

    def accumulated(self, steps: Array) -> Array:
        """For each row, the sum of `steps` over the times at which it was at risk."""
        return np.concatenate([[0], np.cumsum(steps)]).take(self.seen)

    def at_exit(self, values: Array) -> Array:
        """For each case, the value at its own time. That of any other row has no meaning."""
        return values.take(self.seen - 1)


class Baseline(NamedTuple):
    """Breslow's estimate of the baseline hazard."""

    #: Each row's relative hazard.
    hazards: Array
    #: At each time: the weighted sum of those at risk, and the step in the cumulative baseline hazard.
    totals: Array
    steps: Array


def risk_from_hazard(cumulative: Array) -> Array:
    return np.asarray(-np.expm1(-cumulative))


@dataclass
class Cox(Model):
    risk_sets: RiskSets
    #: The time by which cases are counted.
    horizon: float

    def baseline(self, beta: Array) -> Baseline:
        hazards = np.exp(beta @ self.x)
        totals = self.risk_sets.total(self.weights * hazards)
        return Baseline(hazards, totals, self.risk_sets.leaving(self.weights * self.y) / totals)

    def _means(self, baseline: Baseline) -> Array:
        """Each term's mean among those at risk, weighted by their hazards, as (terms, times)."""
        weighted = self.weights * baseline.hazards
        sums = np.array([self.risk_sets.total(weighted * term) for term in self.x])
        return np.asarray(sums.reshape(len(self.x), len(baseline.totals)) / baseline.totals)

    def likelihood(self, beta: Array) -> Likelihood:
        baseline = self.baseline(beta)
        means = self._means(baseline)
        cases_at_time = baseline.steps * baseline.totals
        expected_cases = self.weights * baseline.hazards * self.risk_sets.accumulated(baseline.steps)
        sums_over_cases = self.x @ (self.weights * self.y)
        return Likelihood(
            float(beta @ sums_over_cases - cases_at_time @ np.log(baseline.totals)),
            sums_over_cases - means @ cases_at_time,
            (self.x * expected_cases) @ self.x.T - (means * cases_at_time) @ means.T,
        )

    def scores(self, beta: Array) -> Array:
        baseline = self.baseline(beta)
        cumulative = self.risk_sets.accumulated(baseline.steps)
        found = np.empty_like(self.x)
        for term, mean in enumerate(self._means(baseline)):
            as_case = self.y * (self.x[term] - self.risk_sets.at_exit(mean))
            at_risk = self.x[term] * cumulative - self.risk_sets.accumulated(mean * baseline.steps)
            found[term] = self.weights * (as_case - baseline.hazards * at_risk)
        return found

    def through_baseline(self, baseline: Baseline, derivatives: Array) -> tuple[Array, Array]:
        """What an estimate owes to the baseline's being estimated: each row's influence, and a gradient.

        `derivatives` are those of the estimate in the baseline's steps.
        """
        per_case = derivatives / baseline.totals
        at_risk = self.weights * baseline.hazards * self.risk_sets.accumulated(per_case * baseline.steps)
        return self.weights * self.y * self.risk_sets.at_exit(per_case) - at_risk, -(self.x @ at_risk)

    def _cumulative_hazards(self, beta: Array, baseline: Baseline, change: Change) -> tuple[Array, Array]:
        """Each row's hazard up to the horizon, as it is and after a change."""
        observed = baseline.hazards * baseline.steps[self.risk_sets.times <= self.horizon].sum()
        return observed, observed * np.exp(self.shift(beta, change))

    def observed(self, beta: Array) -> float:
        hazard, _changed = self._cumulative_hazards(beta, self.baseline(beta), Change.to_zero(()))
        return float(self.weights @ risk_from_hazard(hazard))

    def expected(self, beta: Array, change: Change) -> float:
        observed, changed = self._cumulative_hazards(beta, self.baseline(beta), change)
        return float(self.weights @ risk_from_hazard(changed) / (self.weights @ risk_from_hazard(observed)))

    def linearised(self, beta: Array, change: Change) -> Linearised:
        """The mean risk by the horizon after a change, over that with exposure as observed."""
        baseline = self.baseline(beta)
        hazard_observed, hazard_changed = self._cumulative_hazards(beta, baseline, change)
        risk_observed = risk_from_hazard(hazard_observed)
        risk_changed = risk_from_hazard(hazard_changed)
        weights = self.weights / (self.weights @ risk_observed)
        remaining = float(weights @ risk_changed)
        # The derivatives of the remaining share in the log of each row's two hazards.
        by_observed = -remaining * weights * hazard_observed * (1 - risk_observed)
        by_changed = weights * hazard_changed * (1 - risk_changed)
        before_horizon = self.risk_sets.times <= self.horizon
        by_step = (by_observed.sum() + by_changed.sum()) / baseline.steps[before_horizon].sum()
        influence, gradient = self.through_baseline(baseline, by_step * before_horizon)
        return Linearised(
            remaining,
            weights * (risk_changed - remaining * risk_observed) + influence,
            self.changed_sum(change, by_changed) + self.x @ by_observed + gradient,
        )
