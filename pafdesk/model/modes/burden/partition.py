"""A study's cells divided into parts, such as the sexes; and the totals and the people of each part."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.model.modes.burden.estimator import Estimator
from pafdesk.model.modes.burden.life_expectancy import LifeExpectancy
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.modes.burden.study import Study
from pafdesk.stats import Array, quietly


@dataclass
class Partition:
    calculation: Estimator
    heading: str
    names: Sequence[str]
    #: The number of each cell's part.
    labels: Array

    @property
    def study(self) -> Study:
        return self.calculation.study

    @cached_property
    def totals(self) -> dict[str, Array]:
        return {role: np.bincount(self.labels, values) for role, values in self.study.totals.items()}

    @cached_property
    def population(self) -> Array | None:
        """In person-years. A group's people count once, however many outcomes it has."""
        if self.study.population is None:
            return None
        first = numbered(self.labels, *(names.codes for names in self.study.groups))[0]
        return np.bincount(self.labels[first], self.study.population.person_years[first])

    @cached_property
    def years(self) -> Array:
        """The number of years that each part's totals are for."""
        return self.study.years.of_parts(self.labels)

    @cached_property
    @quietly
    def shares(self) -> Array:
        """Each cell's share of each total of its part. Where that is 0, they count alike."""
        alike = 1 / np.bincount(self.labels)[self.labels]
        shares = [values / self.totals[role][self.labels] for role, values in self.study.totals.items()]
        return np.where(np.isnan(shares), alike, shares) if shares else alike[None]

    @cached_property
    def life(self) -> LifeExpectancy | None:
        """Only a part that holds whole life tables has one, as a sex does and an age band does not."""
        bands = self.study.life
        if not bands or (
            len(self.names) > 1 and len(numbered(bands.group, self.labels)[0]) > len(np.unique(bands.group))
        ):
            return None
        return LifeExpectancy(self.calculation, bands, self.labels)

    @cached_property
    def row_labels(self) -> Array:
        return np.asarray(self.labels[self.study.rows.cell])
