"""Gives a blank cell the value above it, as a merged cell would have."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Step, key, quoted
from pafdesk.stats import Array


def latest(chosen: Array) -> Array:
    """For each row, the last chosen one up to it, or −1."""
    return np.maximum.accumulate(np.where(chosen, np.arange(len(chosen)), -1))


@dataclass(frozen=True, kw_only=True)
class FillDown(Step):
    do = "fill-down"
    title = _("Fill blanks from above")

    columns: tuple[str, ...] = key(Holds.COLUMNS, _("Columns to fill"))

    def sentence(self) -> str:
        return _("In {columns}, give each blank cell the value above it.").format(
            columns=quoted(self.columns)
        )

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        for name in data.named(self.columns, "columns"):
            column = data.columns[name]
            texts, codes = column.factor()
            above = latest(np.array(list(map(bool, texts)), bool).take(codes))
            rows = np.where(above < 0, np.arange(data.length), above)
            data.add(column.take(rows), [name], data.origins[name].taken(rows))
