"""The risk by a given time under a Cox model, whose baseline may be separate for each level of exposure."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.hazards import Baseline, Hazards
from pafdesk.stats.regression.models import Change, Linearised


@dataclass(frozen=True)
class Strata:
    """One stratum for each combination of the levels of some variables."""

    values: Mapping[str, Array]

    @cached_property
    def _levels(self) -> dict[str, Array]:
        return {name: np.unique(values) for name, values in self.values.items()}

    @property
    def count(self) -> int:
        return int(np.prod([len(levels) for levels in self._levels.values()]))

    @cached_property
    def observed(self) -> Array:
        return self.after({})

    def after(self, changed: Mapping[str, Array]) -> Array:
        """Each row's stratum, if some variables had other values."""
        stratum = np.zeros(len(next(iter(self.values.values()))), np.intp)
        for name, levels in self._levels.items():
            stratum = stratum * len(levels) + np.searchsorted(levels, changed.get(name, self.values[name]))
        return stratum


class _Risks(NamedTuple):
    """Each row's risk by the horizon."""

    risk: Array
    #: Its derivatives in the row's linear predictor, and in the cumulative baseline hazard of its stratum.
    by_predictor: Array
    by_baseline: Array
    stratum: Array | None

    def by_stratum(self, weights: Array, count: int) -> Array:
        if self.stratum is None:
            return np.array([weights @ self.by_baseline])
        return np.bincount(self.stratum, weights * self.by_baseline, count)


@dataclass
class Cox(Hazards):
    #: The time by which cases are counted.
    horizon: float
    strata: Strata | None = None

    @property
    def follows_coefficients(self) -> bool:
        return self.strata is None

    @property
    def _before_horizon(self) -> Array:
        return self.risk_sets.times <= self.horizon

    def _risks(self, baseline: Baseline, hazards: Array, stratum: Array | None) -> _Risks:
        count = self.strata.count if self.strata else 1
        cumulative = np.bincount(self.risk_sets.strata, baseline.steps * self._before_horizon, count)
        own = hazards * cumulative[0 if stratum is None else stratum]
        risk = -np.expm1(-own)
        survival = 1 - risk
        return _Risks(risk, own * survival, hazards * survival, stratum)

    def _both(self, beta: Array, baseline: Baseline, change: Change) -> tuple[_Risks, _Risks]:
        """The risks as they are, and after a change."""
        now = self.strata.observed if self.strata else None
        after = self.strata.after(change.variables) if self.strata else None
        changed = baseline.hazards * np.exp(self.shift(beta, change))
        return self._risks(baseline, baseline.hazards, now), self._risks(baseline, changed, after)

    def observed(self, beta: Array) -> float:
        observed, _changed = self._both(beta, self.baseline(beta), Change.to_zero(()))
        return float(self.weights @ observed.risk)

    def expected(self, beta: Array, change: Change) -> float:
        observed, changed = self._both(beta, self.baseline(beta), change)
        weights = self.counted(change)
        return float(weights @ changed.risk / (weights @ observed.risk))

    def linearised(self, beta: Array, change: Change) -> Linearised:
        """The mean risk by the horizon after a change, over that with exposure as observed."""
        baseline = self.baseline(beta)
        observed, changed = self._both(beta, baseline, change)
        weights = self.counted(change)
        weights = weights / (weights @ observed.risk)
        remaining = float(weights @ changed.risk)
        count = self.strata.count if self.strata else 1
        by_stratum = changed.by_stratum(weights, count) - remaining * observed.by_stratum(weights, count)
        by_step = by_stratum[self.risk_sets.strata] * self._before_horizon
        influence, gradient = self.through_baseline(baseline, by_step)
        gradient += self.changed_sum(change, weights * changed.by_predictor)
        gradient -= remaining * (self.x @ (weights * observed.by_predictor))
        return Linearised(
            remaining, weights * (changed.risk - remaining * observed.risk) + influence, gradient
        )
