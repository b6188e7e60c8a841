"""Many estimates at once, as arrays: `Estimate` for the rows of a long table."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from pafdesk.stats import Array, quietly
from pafdesk.stats.distributions import z_for
from pafdesk.stats.uncertainty import Estimate


@dataclass(frozen=True)
class EstimateArray:
    """Values with limits, which are NaN where there are none, and lie `reach` standard errors out."""

    value: Array
    lower: Array
    upper: Array
    reach: Array
    #: For each, whether it moves on the logit scale, or on its own; and else on the log scale.
    logit: Array
    linear: Array

    @classmethod
    def exact(cls, value: Array) -> Self:
        nothing = np.full(len(value), np.nan)
        never = np.zeros(len(value), bool)
        return cls(value, nothing, nothing, np.ones(len(value)), never, never)

    @classmethod
    def all_of(cls, estimate: Estimate, length: int) -> Self:
        """One ratio, so many times."""
        lower, upper = (np.nan if end is None else end for end in (estimate.lower, estimate.upper))
        figures = (
            np.full(length, number) for number in (estimate.value, lower, upper, z_for(estimate.level))
        )
        value, lowers, uppers, reach = figures
        return replace(cls.exact(value), lower=lowers, upper=uppers, reach=reach)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        return cls(*(np.concatenate([getattr(part, item.name) for part in parts]) for item in fields(cls)))

    def take(self, rows: Array) -> Self:
        return replace(self, **{part.name: getattr(self, part.name)[rows] for part in fields(self)})

    def where(self, chosen: Array, other: Self) -> Self:
        """These where `chosen`, and else the other's."""
        if chosen.all() or not chosen.any():
            return self if chosen.all() else other
        return replace(
            self,
            **{
                part.name: np.where(chosen, getattr(self, part.name), getattr(other, part.name))
                for part in fields(self)
            },
        )

    @cached_property
    def has_limits(self) -> Array:
        return np.asarray(~np.isnan(self.lower))

    @cached_property
    @quietly
    def _slopes(self) -> tuple[Array, Array]:
        """The standard error on each side; NaN where that side moves linearly."""
        ends = np.array([self.lower, self.value, self.upper])
        ends = np.where(self.linear, np.nan, np.log(np.where(self.logit, ends / (1 - ends), ends)))
        slopes = np.diff(ends, axis=0) / self.reach
        slopes = np.where(self.has_limits, np.where(np.isfinite(slopes), slopes, np.nan), 0)
        return slopes[0], slopes[1]

    @quietly
    def at(self, rows: Array, z: Array) -> Array:
        """These rows' values at normal scores, of which each has a row, or all share one.

        As `Estimate.at`.
        """
        down, up, value = (part[rows, None].astype(z.dtype) for part in (*self._slopes, self.value))
        curved_down, curved_up = (np.where(np.isnan(slope), 0, slope) for slope in (down, up))
        values: Array = np.abs(z) * ((curved_up - curved_down) / 2)
        values += z * ((curved_up + curved_down) / 2)
        np.exp(values, out=values)
        values *= value
        if (logit := self.logit[rows, None]).all():
            values /= values + (1 - value)
        elif logit.any():
            values = np.where(logit, values / (values + (1 - value)), values)
        for slope, limit, side in ((down, self.lower, -1), (up, self.upper, 1)):
            if np.isnan(slope).any():
                straight = value + ((limit[rows] - self.value[rows]) / self.reach[rows])[:, None] * np.abs(z)
                straight = np.clip(
                    straight, np.where(self.linear[rows, None], -np.inf, 0), np.where(logit, 1, np.inf)
                )
                values = np.where(np.isnan(slope) & (z * side > 0), straight, values).astype(z.dtype)
        return values

    def with_limits(self, rows: Array, z: float) -> Array:
        """Some rows' values and their limits at `z` standard errors, as (rows, 3). Most often those were
        given.
        """
        found = np.column_stack([self.value[rows], self.lower[rows], self.upper[rows]])
        if (other_level := self.has_limits[rows] & (self.reach[rows] != z)).any():
            found[other_level, 1:] = self.at(rows[other_level], np.array([[-z, z]]))
        return found

    def limits(self, row: int, z: float) -> tuple[float, float] | None:
        _value, low, high = self.with_limits(np.array([row]), z)[0]
        return (low, high) if self.has_limits[row] else None
