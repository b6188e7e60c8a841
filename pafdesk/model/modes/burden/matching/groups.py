"""Figures that belong to a group whatever the outcome, such as its population."""

from dataclasses import dataclass

import numpy as np

from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Lookup
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.totals import Cells, kinds_of
from pafdesk.stats import Array

#: Stands in for the end of an open age band, so that bands can be seen to fill it.
_ENDLESS_AGE = 200


@dataclass(frozen=True)
class GroupFigures:
    stack: Stack
    #: The groups that have the figure, without subtotals.
    groups: Cells

    @property
    def amounts(self) -> Array:
        return next(iter(self.groups.amounts.values()))

    def _comparable(self, codes: Array) -> Array:
        """Without the outcome, or a dimension that has one value here and none among the figures."""
        codes = codes.copy()
        for number, dimension in enumerate(self.stack.dimensions):
            is_constant = len(np.unique(codes[number])) == 1 and (self.groups.codes[number] < 0).all()
            if dimension.key == roles.OUTCOME.key or is_constant:
                codes[number] = UNSAID
        return codes

    def _years(self, codes: Array) -> Array:
        if not (age := self.stack.dimension("age")):
            return np.ones(codes.shape[1])
        spans = (
            age.value(code).spans or ((0, 1),) for code in codes[self.stack.dimensions.index(age)].tolist()
        )
        return np.array([min(own[0][1], _ENDLESS_AGE) - own[0][0] for own in spans])

    def summed(self, codes: Array) -> Array:
        """For rows with these codes, the sum of the groups that each holds; NaN if some ages are lacking.

        A period that holds several years gets their mean.
        """
        codes = self._comparable(codes)
        first, kind = kinds_of(self.stack, codes)
        lookup = Lookup(self.stack.dimensions, codes[:, first])
        found = np.zeros(len(first))
        years = [set[tuple[int, float]]() for _row in first]
        age = self.stack.dimension("age")
        ages = (
            self.groups.codes[self.stack.dimensions.index(age)] if age else np.zeros(len(self.amounts), int)
        )
        own_years = self._years(self.groups.codes)
        year = self.stack.dimension("year")
        dates = self.groups.codes[self.stack.dimensions.index(year)] if year else ages * 0
        dated = [set[int]() for _row in first]
        for group, own in enumerate(self.groups.codes.T.tolist()):
            for row in (row for rows in lookup.hits(own) for row in rows):
                found[row] += self.amounts[group]
                years[row].add((ages[group], own_years[group]))
                dated[row].add(dates[group])
        found /= [len(own) or 1 for own in dated]
        filled = np.array([sum(width for _code, width in own) for own in years])
        return np.asarray(np.where(filled >= self._years(codes[:, first]) - 0.1, found, np.nan)[kind])

    def outside(self, codes: Array) -> Array:
        """Which groups lie in none of the rows with these codes, though they are for one of their years."""
        codes = self._comparable(codes)
        dimensions = self.stack.dimensions
        lookup = Lookup(dimensions, codes[:, kinds_of(self.stack, codes)[0]])
        is_year = np.array([dimension.key == "year" for dimension in dimensions], bool)
        years = Lookup(dimensions, np.where(is_year[:, None], codes, UNSAID))
        groups = self.groups.codes.T.tolist()
        return np.array([any(years.hits(own)) and not any(lookup.hits(own)) for own in groups], bool)

    def at(self, codes: Array) -> Array:
        """For rows with these codes, the figure of the narrowest group that holds each; or NaN."""
        return np.asarray(np.append(self.amounts, np.nan)[self.holding(codes)])

    def holding(self, codes: Array) -> Array:
        """For rows with these codes, the number of the narrowest group that holds each; or −1."""
        first, kind = kinds_of(self.stack, codes)
        lookup = Lookup(self.stack.dimensions, self.groups.codes)
        return np.array([next(lookup.hits(own), [-1])[0] for own in codes[:, first].T.tolist()])[kind]
