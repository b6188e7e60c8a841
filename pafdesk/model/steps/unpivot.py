"""Turns columns into rows."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.steps import origins
from pafdesk.model.steps.append import stacked
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Step, key, new_names, quoted
from pafdesk.tables.table import Column, Factored, check_size


def _repeated(texts: list[str], times: int) -> Factored:
    return texts, np.repeat(np.arange(len(texts), dtype=np.int32), times)


@dataclass(frozen=True, kw_only=True)
class Unpivot(Step):
    """With several `values`, the columns come in sets of that many, and each set is named by its first."""

    do = "unpivot"
    title = _("Turn columns into rows")
    keeps_rows = False

    columns: tuple[str, ...] = key(Holds.COLUMNS, _("Columns that become rows"))
    names: str = key(Holds.NAME, _("Column for their headings"), _("Such as: year"))
    values: tuple[str, ...] = key(Holds.NAMES, _("Column for their values"), _("Such as: deaths"))

    def sentence(self) -> str:
        text = _("Turn {columns} into rows, with the headings in {names} and the values in {values}.")
        return text.format(
            columns=quoted(self.columns), names=quoted([self.names]), values=quoted(self.values)
        )

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        wide = data.named(self.columns, "columns")
        size = len(self.values)
        if len(wide) % size:
            message = _("There are {count} columns for values, so the columns must come in sets of {count}.")
            raise InputError(message.format(count=size))
        others = [name for name in data.columns if name not in wide]
        heading, *value_names = new_names([self.names, *self.values], others)
        lengths = [data.length] * (len(wide) // size)
        check_size(sum(lengths), len(others) + 1 + size)
        before = data.copy()
        data.drop_columns(wide)
        data.take(np.tile(np.arange(before.length), len(lengths)))
        headings = [before.origins[name].headings() for name in wide[::size]]
        names = Column.derived(heading, partial(_repeated, wide[::size], before.length))
        data.add(names, (), origins.stacked(headings, lengths))
        for position, name in enumerate(value_names):
            own = wide[position::size]
            column = stacked(name, [before.columns[part] for part in own], lengths)
            data.add(column, (), origins.stacked([before.origins[part] for part in own], lengths))
        data.unfiltered = None
