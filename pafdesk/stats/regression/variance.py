"""The one variance routine: any estimate's, from each row's influence on it."""

from collections.abc import Iterable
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
    #: For weights that rest on an outside estimate: the standard error of each row's log weight.
    weight_errors: Array | None = None

    @classmethod
    def of_units(cls, unit: Array) -> "Sampling":
        """Units that were all drawn from one stratum."""
        return cls(unit, np.zeros(unit.max() + 1, np.intp))

    @cached_property
    def stratum_sizes(self) -> Array:
        return np.bincount(self.stratum)

    @property
    def degrees_of_freedom(self) -> int:
        """The units that hold a row, less their strata."""
        occupied = self.stratum[np.bincount(self.unit, minlength=len(self.stratum)) > 0]
        return len(occupied) - int(np.count_nonzero(np.bincount(occupied)))

    @cached_property
    def _corrections(self) -> Array:
        sizes = self.stratum_sizes
        return np.asarray(np.sqrt(sizes / np.maximum(sizes - 1, 1)))

    def deviations(self, influence: Array) -> Array:
        """One value a unit, whose squares add up to the variance, and whose products to a covariance."""
        sizes = self.stratum_sizes
        totals = np.bincount(self.unit, influence, len(self.stratum))
        means = np.bincount(self.stratum, totals) / sizes
        # A stratum's only unit is centred on the mean of all units.
        means[sizes == 1] = totals.mean()
        strata = self.stratum if len(sizes) > 1 else 0
        found: Array = (totals - means[strata]) * self._corrections[strata]
        return found if self.weight_errors is None else np.append(found, self.weight_errors @ influence)

    def error(self, influence: Array) -> float:
        """An estimate's standard error."""
        return float(np.linalg.norm(self.deviations(influence)))

    def covariance(self, influences: Iterable[Array]) -> Array:
        """The covariance of estimates, from their influences."""
        deviations = np.array([self.deviations(influence) for influence in influences])
        return np.asarray(deviations @ deviations.T) if len(deviations) else np.zeros((0, 0))


class FixedRows(Sampling):
    """The rows of a table of counts. They are not a sample, so each influence is a deviation as it is."""

    def deviations(self, influence: Array) -> Array:
        return influence
