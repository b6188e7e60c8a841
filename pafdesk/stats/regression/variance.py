"""The one variance routine: any estimate's, from each row's influence on it."""

from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array


@dataclass(frozen=True)
class Sampling:
    """How the rows were drawn. Units with no row in the analysis still count."""

    #: Each row's unit: itself, its cluster or its matched set. And each unit's stratum.
    unit: Array
    stratum: Array

    @classmethod
    def of_units(cls, unit: Array) -> "Sampling":
        return cls(unit, np.zeros(unit.max() + 1, np.intp))

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.stratum) - len(np.bincount(self.stratum))

    def deviations(self, influence: Array) -> Array:
        """One value a unit, whose squares add up to the variance, and whose products to a covariance."""
        totals, sizes = np.bincount(self.unit, influence, len(self.stratum)), np.bincount(self.stratum)
        means = np.bincount(self.stratum, totals) / sizes
        return np.asarray((totals - means[self.stratum]) * np.sqrt(sizes / (sizes - 1))[self.stratum])

    def covariance(self, influences: Array) -> Array:
        """`influences` is (estimates, rows)."""
        deviations = np.array([self.deviations(influence) for influence in influences])
        return np.asarray(deviations @ deviations.T)
