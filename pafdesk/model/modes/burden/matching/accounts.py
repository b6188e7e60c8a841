"""Accounts for every death or case that was read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base.text import listing
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import Dimension
from pafdesk.model.modes.burden.matching.totals import Cells
from pafdesk.stats import Array

_MOST_NAMED = 4


@dataclass(frozen=True)
class Entry:
    label: str
    #: By the key of each total.
    amounts: dict[str, float]
    #: Which outcomes or groups they are.
    which: str = ""


@dataclass(frozen=True)
class Accounts:
    analysed: Entry
    subtotals: Entry
    #: It takes time in a long download, and so waits until it is read.
    filtered_out: Callable[[], Entry]
    no_risk: Entry
    no_exposure: Entry
    #: Those whose total is blank or withheld. It has no amounts.
    unknown: Entry

    @property
    def entries(self) -> list[Entry]:
        return [self.analysed, self.subtotals, self.filtered_out(), self.no_risk, self.no_exposure]

    def read(self, key: str) -> float:
        return sum(entry.amounts.get(key, 0) for entry in self.entries)

    def not_covered(self, key: str) -> float:
        return self.no_risk.amounts.get(key, 0) + self.no_exposure.amounts.get(key, 0)


def describe(dimensions: Sequence[Dimension], cells: Cells, chosen: Array) -> str:
    """Names some cells by the values that only they have, the largest first; or else one by one."""
    sizes = next(iter(cells.amounts.values()), np.ones(len(chosen)))
    names: list[str] = []
    left = chosen & (sizes > 0)
    for dimension, codes in zip(dimensions, cells.codes, strict=True):
        own = np.setdiff1d(codes[left], codes[~chosen])
        by_size = (
            sorted(own[own >= 0].tolist(), key=lambda code: -sizes[codes == code].sum())
            if len(own) < 500
            else own.tolist()
        )
        names += map(dimension.name, by_size)
        left &= ~np.isin(codes, own)
        if not left.any():
            break
    several = [number for number, codes in enumerate(cells.codes) if len(np.unique(codes)) > 1]
    for count, cell in enumerate(np.flatnonzero(left).tolist()):
        parts = (dimensions[number].name(cells.codes[number, cell]) for number in several)
        names.append(" / ".join(filter(None, parts)) if count < _MOST_NAMED else str(cell))
    return listing(dict.fromkeys(names), _MOST_NAMED)


def entry(
    label: str, dimensions: Sequence[Dimension], cells: Cells, chosen: Array, is_named: bool = True
) -> Entry:
    amounts = {
        role.key: float(np.nansum(values[chosen]))
        for role, values in cells.amounts.items()
        if role in roles.TOTALS
    }
    return Entry(label, amounts, describe(dimensions, cells, chosen) if is_named and chosen.any() else "")


def summed(label: str, parts: Iterable[Mapping[str, float]]) -> Entry:
    amounts: dict[str, float] = {}
    for part in parts:
        for key, amount in part.items():
            amounts[key] = amounts.get(key, 0) + amount
    return Entry(label, amounts)
