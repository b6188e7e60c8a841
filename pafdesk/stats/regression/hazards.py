"""Cox's partial likelihood, its two methods of ties, and the fraction of the hazard that would remain."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Likelihood, Linearised, Model, Scores, blocks


@dataclass(frozen=True)
class RiskSets:
    """Who was at risk at each time at which there was an event. Each stratum has its own run of times."""

    times: Array
    #: The stratum of each time.
    strata: Array
    #: A row is at risk from the time numbered `missed` until before that numbered `seen`. None stands for 0.
    seen: Array
    missed: Array | None = None

    @classmethod
    def of(
        cls, events: Array, followed: Array, entry: Array | None = None, stratum: Array | None = None
    ) -> "RiskSets":
        """Each row is at risk after its entry, up to and at the time to which it was followed."""
        if stratum is None:
            times = np.unique(followed[events > 0])
            missed = None if entry is None else _number_up_to(times, entry)
            return cls(times, np.zeros(len(times), np.intp), _number_up_to(times, followed), missed)
        runs: list[Array] = []
        seen = np.zeros(len(events), np.intp)
        missed = np.zeros(len(events), np.intp)
        for number in range(stratum.max() + 1):
            rows = stratum == number
            missed[rows] = sum(len(run) for run in runs)
            runs.append(np.unique(followed[rows & (events > 0)]))
            seen[rows] = missed[rows] + _number_up_to(runs[-1], followed[rows])
        return cls(np.concatenate(runs), np.repeat(np.arange(len(runs)), list(map(len, runs))), seen, missed)

    def leaving(self, values: Array) -> Array:
        """At each time, the sum of `values` over the rows for which it was the last."""
        return np.bincount(self.seen, values, len(self.times) + 1)[1:]

    def total(self, values: Array) -> Array:
        """At each time, the sum of `values` over the rows at risk."""
        changes = self.leaving(values)
        if self.missed is not None:
            changes -= np.bincount(self.missed, values, len(self.times) + 1)[1:]
        return np.cumsum(changes[::-1])[::-1]

    def accumulated(self, steps: Array) -> Array:
        """For each row, the sum of `steps` over the times at which it was at risk."""
        sums = np.concatenate([[0], np.cumsum(steps)])
        return sums.take(self.seen) if self.missed is None else sums.take(self.seen) - sums.take(self.missed)

    def at_exit(self, values: Array) -> Array:
        """For each case, the value at its own time. That of any other row has no meaning."""
        return values.take(self.seen - 1)

    def by_time(self, steps: Array) -> Array:
        """The sum of the steps at each distinct time."""
        return steps

    def by_step(self, values: Array) -> Array:
        """A value for each distinct time, given to each of its steps."""
        return values


class EfronSets:
    """Risk sets for Efron's (1977) method of ties. Its methods are those of `RiskSets`.

    A time with d cases becomes d steps. At each step, a further 1/d of every one of those cases has left.
    """

    def __init__(self, sets: RiskSets, events: Array) -> None:
        self._sets = sets
        self._events = events
        self._steps = np.maximum(sets.leaving(events).astype(np.intp), 1)
        self._starts = np.cumsum(self._steps) - self._steps
        self.times = self.by_step(sets.times)
        self.strata = self.by_step(sets.strata)
        self.missed = sets.missed
        #: At each step, the share of its time's cases that have left.
        self._gone = (np.arange(len(self.times)) - self.by_step(self._starts)) / self.by_step(self._steps)

    def by_time(self, steps: Array) -> Array:
        return np.add.reduceat(steps, self._starts)

    def by_step(self, values: Array) -> Array:
        return np.repeat(values, self._steps)

    def leaving(self, values: Array) -> Array:
        """`values` must be 0 for all but the cases."""
        return self.by_step(self._sets.leaving(values) / self._steps)

    def total(self, values: Array) -> Array:
        of_cases = self.by_step(self._sets.leaving(values * self._events))
        return np.asarray(self.by_step(self._sets.total(values)) - self._gone * of_cases)

    def accumulated(self, steps: Array) -> Array:
        after_leaving = self._events * self._sets.at_exit(self.by_time(steps * self._gone))
        return np.asarray(self._sets.accumulated(self.by_time(steps)) - after_leaving)

    def at_exit(self, values: Array) -> Array:
        return self._sets.at_exit(self.by_time(values) / self._steps)


def _number_up_to(times: Array, values: Array) -> Array:
    return np.searchsorted(times, values, side="right")


class Baseline(NamedTuple):
    """The estimate of the baseline hazard that goes with the method of ties."""

    #: Each row's relative hazard.
    hazards: Array
    #: At each time: the weighted sum of those at risk, and the step in the cumulative baseline hazard.
    totals: Array
    steps: Array


@dataclass
class Hazards(Model):
    risk_sets: RiskSets | EfronSets

    def baseline(self, beta: Array) -> Baseline:
        hazards = np.exp(beta @ self.x)
        totals = self.risk_sets.total(self.weights * hazards)
        return Baseline(hazards, totals, self.risk_sets.leaving(self.weights * self.y) / totals)

    def _means(self, baseline: Baseline) -> Array:
        """Each term's mean among those at risk, weighted by their hazards, as (terms, times)."""
        weighted = self.weights * baseline.hazards
        sums = np.array([self.risk_sets.total(weighted * term) for term in self.x])
        return np.asarray(sums.reshape(len(self.x), len(baseline.totals)) / baseline.totals)

    def _information(self, baseline: Baseline, means: Array, steps: Array) -> Array:
        """The sum over times of the terms' covariance among those at risk, times the cases in `steps`."""
        expected = self.weights * baseline.hazards * self.risk_sets.accumulated(steps)
        squares = sum((self.x[:, rows] * expected[rows]) @ self.x[:, rows].T for rows in blocks(len(self.y)))
        return np.asarray(squares - (means * (steps * baseline.totals)) @ means.T)

    def likelihood(self, beta: Array) -> Likelihood:
        baseline = self.baseline(beta)
        means = self._means(baseline)
        cases_at_time = baseline.steps * baseline.totals
        sums_over_cases = self.x @ (self.weights * self.y)
        return Likelihood(
            float(beta @ sums_over_cases - cases_at_time @ np.log(baseline.totals)),
            sums_over_cases - means @ cases_at_time,
            self._information(baseline, means, baseline.steps),
        )

    def scores(self, beta: Array) -> Scores:
        baseline = self.baseline(beta)
        cumulative = self.risk_sets.accumulated(baseline.steps)
        found = np.empty_like(self.x)
        for term, mean in enumerate(self._means(baseline)):
            as_case = self.y * (self.x[term] - self.risk_sets.at_exit(mean))
            at_risk = self.x[term] * cumulative - self.risk_sets.accumulated(mean * baseline.steps)
            found[term] = as_case - baseline.hazards * at_risk
        return Scores(found, self.weights)

    def through_baseline(self, baseline: Baseline, derivatives: Array) -> tuple[Array, Array]:
        """What an estimate owes to the baseline's being estimated: each row's influence, and a gradient.

        `derivatives` are those of the estimate in the baseline's steps.
        """
        per_case = derivatives / baseline.totals
        at_risk = self.weights * baseline.hazards * self.risk_sets.accumulated(per_case * baseline.steps)
        return self.weights * self.y * self.risk_sets.at_exit(per_case) - at_risk, -(self.x @ at_risk)

    def linearised(self, beta: Array, change: Change) -> Linearised:
        return self.mean_over_cases(beta, change)

    def expected(self, beta: Array, change: Change) -> float:
        baseline = self.baseline(beta)
        cases = self.counted(change) * baseline.hazards * self.risk_sets.accumulated(baseline.steps)
        return float(cases @ np.exp(self.shift(beta, change)) / cases.sum())

    def trend_statistic(self, beta: Array, terms: list[int]) -> float | None:
        """The score χ² for a drift of these terms' coefficients over time (Grambsch and Therneau 1994).

        It weights the Schoenfeld residuals by the Kaplan-Meier risk. Delayed entry can make that jump to 1
        at once, so then it takes the share of the cases so far. With too few times it is None.
        """
        baseline = self.baseline(beta)
        means = self._means(baseline)
        cases = baseline.steps * baseline.totals
        sets = self.risk_sets
        clock = np.cumsum(sets.by_time(cases)) / cases.sum()
        if sets.missed is None:
            hazard = sets.by_time(-np.log1p(-np.minimum(cases / sets.total(self.weights), 1 - 1e-16)))
            clock = -np.expm1(-np.concatenate([[0], np.cumsum(hazard[:-1])]))
        clock = sets.by_step(clock)
        clock -= np.average(clock, weights=cases)
        score = self.x @ (self.weights * self.y * self.risk_sets.at_exit(clock)) - means @ (cases * clock)
        plain, mixed, drift = (
            self._information(baseline, means, baseline.steps * clock**power) for power in range(3)
        )
        variance = (drift - mixed @ np.linalg.solve(plain, mixed))[np.ix_(terms, terms)]
        if np.linalg.eigvalsh(variance).min() < 1e-9:
            return None
        return float(score[terms] @ np.linalg.solve(variance, score[terms]))
