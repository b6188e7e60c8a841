"""Replaces some values of a column with others."""

from dataclasses import dataclass

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.names import canonical
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Pairs, Step, changes, key, quoted
from pafdesk.tables.table import Column


@dataclass(frozen=True, kw_only=True)
class Recode(Step):
    do = "recode"
    title = _("Recode values")

    column: str = key(Holds.COLUMN, _("Column"))
    values: Pairs = key(Holds.NEW_VALUES, _("New values"), _("Other values stay. Type (blank) to clear one."))

    def sentence(self) -> str:
        return _("In “{name}”, recode {changes}.").format(
            name=shorten(self.column), changes=changes(self.values)
        )

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        """An old value may be in any case, or be the code behind a value label."""
        column = data.column(self.column, "column")
        texts, codes = column.factor()
        exact = {old: "" if new == "(blank)" else new for old, new in self.values}
        loose = {canonical(old): old for old in reversed(exact)}
        matched = [
            text if text in exact else loose.get(canonical(text), loose.get(column.labelled.get(text, text)))
            for text in texts
        ]
        absent = exact.keys() - set(matched)
        if len(absent) == len(exact):
            message = _("“{name}” has none of these values: {values}.")
            raise InputError(message.format(name=column.name, values=quoted(exact)))
        if absent:
            data.guess(certain(messages.NOT_RECODED(name=column.name, count=len(absent))))
        new = [text if old is None else exact[old] for text, old in zip(texts, matched, strict=True)]
        recoded = Column.derived(column.name, lambda: (new, codes))
        recoded.label = column.label
        data.add(recoded, [column.name])
