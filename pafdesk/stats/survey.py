"""Shares and means in the groups of a survey, with design-based limits (methods.md, "Summaries")."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.stats import Array, quietly, score
from pafdesk.stats.distributions import t_for, z_for


def _distinct_pairs(first: Array, second: Array) -> tuple[Array, Array, Array]:
    """The two parts of each distinct pair of numbers, and the number of each row's pair."""
    width = int(second.max()) + 1
    keys, pairs = np.unique(first * width + second, return_inverse=True)
    return keys // width, keys % width, pairs


@dataclass(frozen=True)
class Domains:
    """The people who are summarised. `group`, `weight` and `unit` have a value for each.

    Units with nobody in a group still count in its variance, as in a subpopulation's analysis.
    """

    group: Array
    weight: Array
    unit: Array
    #: Each unit's stratum.
    stratum: Array
    level: float = 0.95

    @cached_property
    def _whole(self) -> Array:
        return np.bincount(self.group, self.weight)

    @cached_property
    def _units(self) -> tuple[Array, Array, Array]:
        """The group and the unit of each part of a unit that is in one group; and each person's part."""
        return _distinct_pairs(self.group, self.unit)

    @cached_property
    def _strata(self) -> tuple[Array, Array, Array]:
        groups, units, _parts = self._units
        return _distinct_pairs(groups, self.stratum[units])

    @cached_property
    def degrees_of_freedom(self) -> Array:
        """For each group, the units that hold any of its people, less their strata."""
        return np.bincount(self._units[0]) - np.bincount(self._strata[0])

    @cached_property
    def _reach(self) -> Array:
        return np.array([t_for(self.level, df) if df else np.nan for df in self.degrees_of_freedom.tolist()])

    def mean(self, values: Array) -> Array:
        return np.asarray(np.bincount(self.group, self.weight * values) / self._whole)

    @quietly
    def error(self, values: Array) -> Array:
        """The standard error of each group's mean, by Taylor linearisation."""
        influence = self.weight * (values - self.mean(values)[self.group]) / self._whole[self.group]
        totals = np.bincount(self._units[2], influence)
        groups, strata, stratum_of_part = self._strata
        sizes = np.bincount(self.stratum)[strata]
        squares = np.bincount(stratum_of_part, totals**2)
        spread = (squares - np.bincount(stratum_of_part, totals) ** 2 / sizes) * sizes / (sizes - 1)
        # A stratum's only unit is centred on the mean of all units, which is 0.
        return np.sqrt(np.maximum(np.bincount(groups, np.where(sizes > 1, spread, squares)), 0))

    def mean_with_limits(self, values: Array) -> tuple[Array, Array, Array]:
        mean = self.mean(values)
        margin = self._reach * self.error(values)
        return mean, mean - margin, mean + margin

    @quietly
    def sd(self, values: Array) -> Array:
        people = np.bincount(self.group)
        variance = self.mean((values - self.mean(values)[self.group]) ** 2)
        return np.asarray(np.sqrt(variance * np.where(people > 1, people / (people - 1), 0)))

    @quietly
    def share_with_limits(self, is_exposed: Array) -> tuple[Array, Array, Array]:
        """The limits are on the logit scale. Those of 0% and 100% are Wilson's, at Kish's effective size."""
        values = is_exposed.astype(float)
        share = np.clip(self.mean(values), 0, 1)
        margin = self._reach * self.error(values) / (share * (1 - share))
        logit = np.log(share / (1 - share))
        size = self._whole**2 / np.bincount(self.group, self.weight**2)
        exposed = np.bincount(self.group, values)
        is_inside = (exposed > 0) & (exposed < np.bincount(self.group))
        share = np.where(is_inside, share, exposed > 0)
        lower, upper = (
            np.where(
                is_inside,
                1 / (1 + np.exp(-logit - side * margin)),
                score.wilson(share * size, size, side * z_for(self.level)),
            )
            for side in (-1, 1)
        )
        return share, lower, upper
