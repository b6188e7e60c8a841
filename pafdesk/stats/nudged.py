"""Limits for any fraction that is a function of sums over strata. The recommended ones are our own method.

The delta method fails with small counts, because a cell that is too small by chance also makes the standard
error too small. So each limit is found after adding about one person to the cell that moves the fraction
furthest that way, and on the scale of the cube root of 1 − fraction, on which counts are nearly normal.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array, Floats, quietly

_STEP = 1e-6
#: The people added, as a share of z², and the power of 1 − fraction on which limits are symmetric.
NUDGE, POWER = 0.25, 1 / 3


@dataclass(frozen=True)
class Fraction:
    #: From tables (..., strata, cells), whose cells are cases and others in turn, to each stratum's terms
    #: (terms, ..., strata).
    terms: Callable[[Array], Array]
    #: From the sums of those terms to the fraction, which is at most 1.
    of_sums: Callable[[Array], Array]
    #: Whether the numbers of cases and of controls were fixed by design.
    case_control: bool

    @quietly
    def value(self, tables: Array) -> Floats:
        return self.of_sums(self.terms(tables).sum(axis=-1))

    def _after_adding(self, tables: Array, people: Floats) -> Array:
        """The fraction with `people` added to each cell in turn, in the shape of `tables`."""
        now = self.terms(tables)[..., None, :]
        moved = self.terms(tables[..., None, :, :] + np.eye(tables.shape[-1])[:, None, :] * people)
        return np.swapaxes(self.of_sums(now.sum(axis=-1, keepdims=True) + (moved - now)), -1, -2)

    def _error(self, tables: Array, value: Floats) -> Floats:
        """The delta method's standard error, with the factor n / (n − 1) that small strata need."""
        moved = self._after_adding(tables, _STEP * tables[..., None, :, :])
        derivatives = np.where(tables > 0, (moved - np.asarray(value)[..., None, None]) / (_STEP * tables), 0)
        for cells in (slice(0, None, 2), slice(1, None, 2)) if self.case_control else ():
            people = tables[..., cells]
            total = people.sum(axis=(-1, -2), keepdims=True)
            derivatives[..., cells] -= (people * derivatives[..., cells]).sum(
                axis=(-1, -2), keepdims=True
            ) / total
        size = tables.sum(axis=-1)
        return np.sqrt(((tables * derivatives**2).sum(axis=-1) * size / np.maximum(size - 1, 1)).sum(axis=-1))

    @quietly
    def wald_limits(self, tables: Array, z: float) -> tuple[Floats, Floats]:
        """On the scale of ln(1 − fraction)."""
        value = self.value(tables)
        spread = np.exp(z * self._error(tables, value) / (1 - value))
        return 1 - (1 - value) * spread, 1 - (1 - value) / spread

    @quietly
    def limits(self, tables: Array, z: float) -> tuple[Floats, Floats]:
        people, ends = NUDGE * z * z, []
        nudged = self._after_adding(tables, people).reshape(*tables.shape[:-2], -1)
        for side in (-1, 1):
            cell = np.where(np.isnan(nudged), -np.inf, side * nudged).argmax(axis=-1)
            moved = tables + people * (np.arange(nudged.shape[-1]) == cell[..., None]).reshape(tables.shape)
            value = self.value(moved)
            rest = np.maximum(1 - value, 0)
            factor = np.maximum(1 - side * z * POWER * self._error(moved, value) / rest, 0) ** (1 / POWER)
            ends.append(np.where((rest > 0) & np.isfinite(rest), 1 - rest * factor, value))
        return ends[0], ends[1]


@quietly
def combined(value: float, intervals: Iterable[tuple[Floats, Floats]]) -> tuple[float, float]:
    """One interval from those that independent sources of error give alone: each side squared and added."""
    centre, ends = np.maximum(1 - value, 0) ** POWER, np.maximum(1 - np.array(list(intervals)), 0) ** POWER
    up, down = (np.sqrt((np.maximum(side * (ends - centre), 0).max(axis=1) ** 2).sum()) for side in (1, -1))
    return 1 - (centre + up) ** (1 / POWER), 1 - np.maximum(centre - down, 0) ** (1 / POWER)
