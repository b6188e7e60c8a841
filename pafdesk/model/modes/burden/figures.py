"""A table of figures with their limits, from which measures and their JSON are made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pafdesk.model.numbers.formatting import PERCENT
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.stats import Array, fractions

#: The keys whose limits are given, and come from no method of ours.
_AS_GIVEN = ("rr", "af_exposed")


def exact(values: Array) -> Array:
    """Figures without limits, along a new last axis."""
    return np.stack([values, values * np.nan, values * np.nan], axis=-1)


@dataclass
class FigureTable:
    """Each column is (parts, entries, 3): a value and its limits. A value of NaN is absent.

    It does for many figures at once what `measures.measure` does for one.
    """

    columns: Mapping[str, Array]
    #: How the limits were found.
    method: str
    #: By key, any that differ from the catalogue's.
    labels: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _figures(self) -> Array:
        """As (parts, entries, keys, 3)."""
        found = np.stack(np.broadcast_arrays(*self.columns.values()), axis=2) + 0.0
        found = np.where(np.abs(found) > fractions.ENDLESS, np.copysign(np.inf, found), found)
        is_percent = np.array([CATALOGUE[key][1] is PERCENT for key in self.columns])
        found[..., 0] = np.where(is_percent & (np.abs(found[..., 0]) < 1e-14), 0, found[..., 0])
        return np.stack([found[..., 0], found.min(axis=-1), found.max(axis=-1)], axis=-1)

    def _method_of(self, key: str) -> str:
        return "" if key in _AS_GIVEN else str(self.method)

    def measures(self, part: int, entry: int) -> dict[str, Measure]:
        found = {}
        for key, (value, lower, upper) in zip(self.columns, self._figures[part, entry].tolist(), strict=True):
            label, unit, _help = CATALOGUE[key]
            label = self.labels.get(key, label)
            if math.isnan(lower) and not math.isnan(value):
                found[key] = Measure(value, None, None, "", label, unit)
            elif not math.isnan(value):
                found[key] = Measure(value, lower, upper, self._method_of(key), label, unit)
        return found

    def as_dicts(self, parts: Array, entries: Array) -> list[dict[str, Any]]:
        """The JSON of the measures of some entries, made without a Measure for each, which is far quicker."""
        chosen = self._figures[parts, entries]
        if np.isinf(chosen).any():
            pairs = zip(parts.tolist(), entries.tolist(), strict=True)
            return [{key: item.to_dict() for key, item in self.measures(*pair).items()} for pair in pairs]
        found: list[dict[str, Any]] = [{} for _row in range(len(chosen))]
        for key, column in zip(self.columns, chosen.transpose(1, 2, 0), strict=True):
            method = self._method_of(key)
            has_limits = ~np.isnan(column[1])
            rows = np.flatnonzero(has_limits)
            for row, value, lower, upper in zip(rows.tolist(), *column[:, rows].tolist(), strict=True):
                found[row][key] = {"value": value, "lower": lower, "upper": upper, "method": method}
            rows = np.flatnonzero(~has_limits & ~np.isnan(column[0]))
            for row, value in zip(rows.tolist(), column[0, rows].tolist(), strict=True):
                found[row][key] = {"value": value, "lower": None, "upper": None, "method": ""}
        return found


def triples(points: Array, limits: Array | None) -> Array:
    """Each value with its limits, which are NaN if they have no width. `points` has a last axis of one."""
    if limits is None:
        return exact(points[..., 0])
    return np.concatenate([points, np.where(limits[..., :1] < limits[..., 1:], limits, np.nan)], axis=-1)


def wider(first: Array, second: Array) -> Array:
    """Of two sets of limits, which run along the last axis, the wider on each side."""
    return np.stack([np.fmin(first, second)[..., 0], np.fmax(first, second)[..., 1]], axis=-1)
