"""Puts a column's numbers, or its narrower bands, into bands."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.cells import Bounds
from pafdesk.model.steps.comparing import Comparer
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Step, key
from pafdesk.tables.table import Column


def band_names(edges: list[float]) -> list[str]:
    """They are data, and so are the same in every language.

    >>> band_names([30, 50])
    ['under 30', '30 to under 50', '50+']
    """
    texts = [f"{edge:.12g}" for edge in edges]
    return [
        f"under {texts[0]}",
        *(f"{low} to under {high}" for low, high in pairwise(texts)),
        f"{texts[-1]}+",
    ]


def _band_of(bounds: Bounds, edges: list[float]) -> int | None:
    """None if the value lies across an edge."""
    first, last = np.searchsorted(edges, bounds, "right").tolist()
    return first if first == last else None


@dataclass(frozen=True, kw_only=True)
class Band(Step):
    do = "band"
    title = _("Put numbers in bands")

    column: str = key(Holds.COLUMN, _("Column"))
    at: tuple[float, ...] = key(
        Holds.NUMBERS, _("Bands start at"), _("30; 50 gives under 30, 30 to under 50, and 50+.")
    )

    def sentence(self) -> str:
        text = _("Put “{name}” in bands that start at {numbers}.")
        return text.format(name=shorten(self.column), numbers=listing(f"{edge:.12g}" for edge in self.at))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        edges = sorted(set(self.at))
        names = band_names(edges)
        values = data.values(self.column, "column")
        # A row such as "All ages" stays what it is.
        totals = [value for value in values.counts if words.is_a("total", value)]
        bounds = Comparer(data, "column").number_bounds(values, others=totals, is_strict=True)
        bands = {value: _band_of(ends, edges) for value, ends in bounds.items()}
        if across := [value for value, band in bands.items() if band is None]:
            message = _(
                "In “{name}”, “{value}” lies across two of the bands. Start them where its bands start."
            )
            raise InputError(message.format(name=values.name, value=shorten(values.shown[across[0]])))
        texts = [*names, *(values.shown[value] for value in totals), ""]
        codes = values.by_row(
            bands | {value: len(names) + n for n, value in enumerate(totals)}, len(texts) - 1, np.int32
        )
        banded = Column.derived(values.name, lambda: (texts, codes))
        banded.order = names
        data.add(banded, [values.name])
