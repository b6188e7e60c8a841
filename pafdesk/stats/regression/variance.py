"""The one variance routine: any estimate's, from each row's influence on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.stats import Array


@dataclass(frozen=True)
class Sampling:
    """How the rows were drawn: as units within strata. Units with no row in the analysis still count."""

    #: Each row's unit: itself, its cluster or its matched set.
    unit: Array
    #: Each unit's stratum.
    stratum: Array

    @classmethod
    def of_units(cls, unit: Array) -> "Sampling":
        """Units that were all drawn from one stratum."""
        return cls(unit, np.zeros(unit.max() + 1, np.intp))

    @cached_property
    def stratum_sizes(self) -> Array:
        return np.bincount(self.stratum)

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.stratum) - len(self.stratum_sizes)

    def deviations(self, influence: Array) -> Array:
        """One value a unit, whose squares add up to the variance, and whose products to a covariance."""
        sizes = self.stratum_sizes
        totals = np.bincount(self.unit, influence, len(self.stratum))
        means = np.bincount(self.stratum, totals) / sizes
        corrections = np.sqrt(sizes / (sizes - 1))
        return np.asarray((totals - means[self.stratum]) * corrections[self.stratum])

    def error(self, influence: Array) -> float:
        """An estimate's standard error."""
        return float(np.linalg.norm(self.deviations(influence)))

    def covariance(self, influences: Array) -> Array:
        """The covariance of estimates, from their influences as (estimates, rows)."""
        deviations = np.array([self.deviations(influence) for influence in influences])
        return np.asarray(deviations @ deviations.T)
