"""Cox regression with Breslow's ties and baseline, and the risk by a given time."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.models import Change, Model


@dataclass
class Cox(Model):
    #: The distinct times at which there were cases, in order; and for each row, how many of them it lived to
    #: see.
    times: Array
    seen: Array
    horizon: float

    @classmethod
    def of(cls, x: Array, y: Array, weights: Array, followed: Array, horizon: float) -> "Cox":
        times = np.unique(followed[y == 1])
        return cls(x, y, weights, times, np.searchsorted(times, followed, side="right"), horizon)

    def _at_risk(self, values: Array) -> Array:
        """At each time, the sum over those who were still followed."""
        return np.cumsum(np.bincount(self.seen, values, len(self.times) + 1)[::-1])[::-1][1:]

    def _so_far(self, steps: Array) -> Array:
        """For each row, the sum over the times that it saw."""
        return np.concatenate([[0], np.cumsum(steps)]).take(self.seen)

    def _baseline(self, beta: Array) -> tuple[Array, Array, Array]:
        """Each row's relative hazard; and at each time their sum, and the step in the baseline hazard."""
        hazard = np.exp(beta @ self.x)
        total = self._at_risk(self.weights * hazard)
        return hazard, total, np.bincount(self.seen, self.weights * self.y, len(total) + 1)[1:] / total

    def _means(self, hazard: Array, total: Array) -> Array:
        weighted = self.weights * hazard
        return np.array([self._at_risk(weighted * term) / total for term in self.x])

    def likelihood(self, beta: Array) -> tuple[float, Array, Array]:
        hazard, total, steps = self._baseline(beta)
        means, expected, cases = (
            self._means(hazard, total),
            self.weights * hazard * self._so_far(steps),
            steps * total,
        )
        observed = self.x @ (self.weights * self.y)
        information = (self.x * expected) @ self.x.T - (means * cases) @ means.T
        return float(beta @ observed - cases @ np.log(total)), observed - means @ cases, information

    def scores(self, beta: Array) -> Array:
        hazard, total, steps = self._baseline(beta)
        cumulative = self._so_far(steps)
        return np.array(
            [
                self.weights
                * (
                    self.y * (term - mean[self.seen - 1])
                    - hazard * (term * cumulative - self._so_far(mean * steps))
                )
                for term, mean in zip(self.x, self._means(hazard, total), strict=True)
            ]
        )

    def _cumulative(self, beta: Array, change: Change) -> tuple[Array, Array]:
        """Each row's hazard up to the horizon, as it is and after the change."""
        hazard, _total, steps = self._baseline(beta)
        now = hazard * steps[self.times <= self.horizon].sum()
        return now, now * np.exp(self.shift(beta, change))

    def observed(self, beta: Array) -> float:
        return float(self.weights @ -np.expm1(-self._cumulative(beta, Change(()))[0]))

    def expected(self, beta: Array, change: Change) -> float:
        now, then = self._cumulative(beta, change)
        return float(self.weights @ np.expm1(-then) / (self.weights @ np.expm1(-now)))

    def linearised(self, beta: Array, change: Change) -> tuple[float, Array, Array]:
        (hazard, total, steps), (now, then) = self._baseline(beta), self._cumulative(beta, change)
        risk, changed, counted = -np.expm1(-now), -np.expm1(-then), self.times <= self.horizon
        weights, steps = self.weights / (self.weights @ risk), steps * counted
        remaining = weights @ changed
        slope_now, slope_then = weights * remaining * now * (1 - risk), weights * then * (1 - changed)
        # The baseline hazard is estimated too, and depends on the rows and on the coefficients.
        by_baseline = (slope_then.sum() - slope_now.sum()) / steps.sum()
        on_baseline = self.weights * (
            self.y * (counted / total)[self.seen - 1] - hazard * self._so_far(steps / total)
        )
        gradient = self.changed_sum(change, slope_then) - self.x @ (
            slope_now + by_baseline * self.weights * hazard * self._so_far(steps / total)
        )
        return remaining, weights * (changed - remaining * risk) + by_baseline * on_baseline, gradient
