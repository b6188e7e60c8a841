"""Turns rows into columns."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.names import BLANK
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.grouping import combinations, in_order_of_appearance, value_codes
from pafdesk.model.steps.step import Holds, Step, key, new_names
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored, check_size


def _cells(column: Column, rows: Array, filler: str) -> Factored:
    texts, codes = column.factor()
    return [*texts, filler], np.where(rows < 0, len(texts), codes.astype(np.int32)[rows])


@dataclass(frozen=True, kw_only=True)
class Pivot(Step):
    """The rows that agree in all the other columns become one."""

    do = "pivot"
    title = _("Turn rows into columns")
    keeps_rows = False

    names: str = key(Holds.COLUMN, _("Headings come from"))
    values: str = key(Holds.COLUMN, _("Values come from"))
    fill: str = key(Holds.TEXT, _("Where there is no row"), _("Such as 0. By default the cell is blank."), "")

    def sentence(self) -> str:
        text = _("Make a column for each “{names}”, with the values of “{values}”.")
        return text.format(names=shorten(self.names), values=shorten(self.values))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        names, values = (data.column(name, "column") for name in (self.names, self.values))
        if names is values:
            raise InputError(_("The headings and the values must come from different columns."))
        others = [column for column in data.columns.values() if column not in (names, values)]
        first_rows, row_of = in_order_of_appearance(
            *combinations(list(map(value_codes, others)), data.length)
        )
        first_names, column_of = in_order_of_appearance(*combinations([value_codes(names)], data.length))
        check_size(len(first_rows), len(others) + len(first_names))
        texts = [text or BLANK for text in names.take(first_names).texts()]
        headings = new_names(texts, (column.name for column in others))
        source = np.full((len(headings), len(first_rows)), -1, np.int32)
        source[column_of, row_of] = np.arange(data.length)
        if len(lost := np.flatnonzero(source[column_of, row_of] != np.arange(data.length))):
            row = int(lost[0])
            message = _(
                "Rows {first:,} and {row:,} both give “{name}” for the same row. Add a column that tells "
                "them apart, or summarise them first."
            )
            later = int(source[column_of[row], row_of[row]])
            raise InputError(message.format(first=row + 1, row=later + 1, name=headings[column_of[row]]))
        origin = data.origins[values.name]
        data.rests_on(data.origins[column.name] for column in (names, *others))
        data.drop_columns([names.name, values.name])
        data.take(first_rows)
        for heading, rows in zip(headings, source, strict=True):
            data.add(
                Column.derived(heading, partial(_cells, values, rows, self.fill)), (), origin.taken(rows)
            )
        data.unfiltered = None
