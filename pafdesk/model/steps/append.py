"""Adds the rows of another source, by heading."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.messages import listed
from pafdesk.base.text import _
from pafdesk.model.steps import messages, origins
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.origins import Origin
from pafdesk.model.steps.step import Holds, Step, key
from pafdesk.tables.table import Column, Factored, check_size


def stacked(name: str, columns: Sequence[Column | None], lengths: Sequence[int]) -> Column:
    """Columns, one under another. None stands for blanks."""

    def compute() -> Factored:
        numbering: dict[str, int] = {}
        parts = []
        for column, length in zip(columns, lengths, strict=True):
            texts, codes = column.factor() if column else ([""], np.zeros(length, np.uint8))
            numbers = [numbering.setdefault(text, len(numbering)) for text in texts]
            parts.append(np.array(numbers, np.int32).take(codes))
        return list(numbering), np.concatenate(parts)

    found = Column.derived(name, compute, columns[0])
    found.varied = any(column.varied for column in columns if column)
    return found


@dataclass(frozen=True, kw_only=True)
class Append(Step):
    do = "append"
    title = _("Add another source's rows")
    keeps_rows = False

    with_: str = key(Holds.SOURCE, _("Add the rows of"), _("Columns are matched by their headings."))

    @property
    def uses_up(self) -> str:
        return self.with_

    def sentence(self) -> str:
        return _("Add the rows of {name}.").format(name=self.with_)

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        assert other is not None
        theirs = {data.spelled(name): name for name in other.columns}
        names = list(dict.fromkeys([*data.columns, *theirs]))
        unshared = [name for name in names if name not in theirs or name not in data.columns]
        if len(unshared) == len(names):
            raise InputError(_("{name} has none of this table's headings.").format(name=other.name))
        lengths = data.length, other.length
        check_size(sum(lengths), len(names))
        for name in names:
            their_name = theirs.get(name, "")
            column = stacked(name, [data.columns.get(name), other.columns.get(their_name)], lengths)
            both = [data.origins.get(name, Origin()), other.origins.get(their_name, Origin())]
            data.add(column, [name], origins.stacked(both, lengths))
        data.row_origin = origins.stacked([data.row_origin, other.row_origin], lengths)
        data.length = sum(lengths)
        data.made |= set(unshared)
        data.uses = {data.spelled(name): role for name, role in other.uses.items()} | data.uses
        data.left_out += other.left_out
        data.unfiltered = None
        data.take_over_guesses(other)
        if unshared:
            data.guess(likely(messages.NOT_IN_BOTH(name=other.name, columns=listed(unshared, 8))))
