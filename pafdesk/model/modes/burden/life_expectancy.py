"""Life expectancy, and its gain without the exposure or under each policy."""

import numpy as np

from pafdesk.base.errors import no_progress
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.estimator import Estimator
from pafdesk.model.modes.burden.figures import triples, wider
from pafdesk.model.modes.burden.life_bands import LifeBands
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.modes.burden.uncertainty import Uncertainty
from pafdesk.stats import Array, life_table, quietly
from pafdesk.stats.burden import differences

#: The most numbers that the draws of the deaths by band hold at once.
_MOST_NUMBERS = 4_000_000


class LifeExpectancy:
    """For the parts of a division. `labels` gives each cell's part, which holds whole groups of the life
    table.
    """

    def __init__(self, calculation: Estimator, bands: LifeBands, labels: Array) -> None:
        self._calculation = calculation
        self._bands = bands
        self._labels = labels
        first = numbered(labels, bands.group)[0]
        #: As (parts, bands). The whole study also has the groups in which nothing is attributable.
        self._deaths, self._people = (
            _summed(counts[bands.group[first]], labels[first])
            if labels.any()
            else counts.sum(axis=0, keepdims=True)
            for counts in (bands.deaths, bands.people)
        )

    @quietly
    def _at_first_age(self, deaths: Array, people: Array) -> Array:
        """From (parts, bands, ...) to (parts, ...). NaN if a band is empty or the last has no deaths."""
        found = life_table.expectancies(np.moveaxis(deaths / people, 1, 0), self._bands.widths)[0]
        return np.where(np.isfinite(found), found, np.nan)

    @property
    def now(self) -> Array:
        return self._at_first_age(self._deaths, self._people)

    def _averted(self, parts: range, varying: Uncertainty | None) -> Array:
        """Deaths as (parts, bands, 1 + policies, values): first those that are attributable."""
        calculation = self._calculation
        count = len(self._bands.widths)
        cells = np.flatnonzero((self._labels >= parts.start) & (self._labels < parts.stop))
        slots = (self._labels[cells] - parts.start) * count + self._bands.band[cells]
        deaths = calculation.study.totals[roles.DEATHS.key][None, cells]
        values, length = (
            (varying.varied, varying.length) if varying else (calculation.uncertainty.changed({}), 1)
        )
        figures = calculation.burden.totals(cells, slots, deaths, values, length, False, no_progress)
        sums = np.concatenate(
            [figures[key][0] for key in ("joint", "joint_impact") if key in figures], axis=1
        )
        found = np.zeros((len(parts) * count, *sums.shape[1:]))
        found[: len(sums)] = sums
        return found.reshape(len(parts), count, *sums.shape[1:])

    def exceeds_all_deaths(self) -> bool:
        averted = self._averted(range(len(self._deaths)), None)[:, :, 0, 0]
        return bool((averted > self._deaths * (1 + 1e-9)).any())

    def _gains(self, parts: range, varying: Uncertainty | None) -> Array:
        """As (parts, entries, values): without the exposure, under each policy, and for each difference."""
        deaths, people = (
            counts[parts.start : parts.stop, :, None, None] for counts in (self._deaths, self._people)
        )
        left = np.maximum(deaths - self._averted(parts, varying), 0)
        gains = self._at_first_age(left, people) - self._at_first_age(deaths, people)
        return np.concatenate([gains, differences(gains[:, 1:])], axis=1)

    def _limits(self, parts: range) -> Array | None:
        calculation = self._calculation
        if not calculation.has_limits:
            return None
        found = calculation.limits(self._gains(parts, calculation.uncertainty), calculation.uncertainty)
        if apart := calculation.apart:
            found[:, 1:] = wider(found, calculation.limits(self._gains(parts, apart), apart))[:, 1:]
        return found

    def gains(self) -> tuple[Array, Array]:
        """As (parts, 1 + policies, 3), each with its limits; and the same for each difference between
        policies.
        """
        calculation = self._calculation
        count = 1 + len(calculation.study.policy_names)
        size = max(_MOST_NUMBERS // (len(self._bands.widths) * count * calculation.length), 1)
        every = range(len(self._deaths))
        pages = (every[start : start + size] for start in every[::size])
        found = np.concatenate([triples(self._gains(parts, None), self._limits(parts)) for parts in pages])
        return found[:, :count], found[:, count:]


def _summed(counts: Array, labels: Array) -> Array:
    found = np.zeros((labels.max() + 1, counts.shape[1]))
    np.add.at(found, labels, counts)
    return found
