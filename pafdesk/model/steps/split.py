"""Splits a column into several: at some text, or into one yes/no column for each answer."""

from dataclasses import dataclass
from functools import partial

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.steps.answers import add_answers
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Step, key, new_names, quoted
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored, check_size


def _piece(pieces: list[list[str]], codes: Array, position: int) -> Factored:
    return [own[position].strip() if position < len(own) else "" for own in pieces], codes


@dataclass(frozen=True, kw_only=True)
class Split(Step):
    do = "split"
    title = _("Split a column")

    column: str = key(Holds.COLUMN, _("Column"))
    at: str = key(Holds.TEXT, _("Split at"), _("Such as _ or a comma. Leave it blank for a space."), "")
    into: tuple[str, ...] = key(
        Holds.NAMES,
        _("New columns"),
        _("The last takes whatever is left. With none, each answer in a cell becomes a yes/no column."),
        (),
    )

    def sentence(self) -> str:
        name = shorten(self.column)
        if not self.into:
            return _("Make a yes/no column for each answer in “{name}”.").format(name=name)
        mark = f"“{shorten(self.at)}”" if self.at.strip() else _("a space")
        return _("Split “{name}” at {mark}, into {columns}.").format(
            name=name, mark=mark, columns=quoted(self.into)
        )

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        if self.at and not self.into:
            raise InputError(_("A new column needs a name."))
        if not self.into:
            add_answers(data, self.column)
            return
        column = data.column(self.column, "column")
        names = new_names(self.into, (name for name in data.columns if name != column.name))
        check_size(data.length, len(data.columns) + len(names) - 1)
        texts, codes = column.factor()
        pieces = [text.split(self.at if self.at.strip() else None, len(names) - 1) for text in texts]
        if len(names) > 1 and all(len(own) < 2 for own in pieces):
            message = _("No cell of “{name}” has “{mark}” to be split at.")
            raise InputError(message.format(name=column.name, mark=self.at or " "))
        order = [part for name in data.columns for part in (names if name == column.name else [name])]
        for position, name in enumerate(names):
            data.add(Column.derived(name, partial(_piece, pieces, codes, position)), [column.name])
        data.uses.pop(column.name, None)
        data.select({name: name for name in order})
