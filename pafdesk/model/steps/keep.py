"""Drops all but some columns."""

from dataclasses import dataclass

from pafdesk.base.text import _
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Step, key, quoted


@dataclass(frozen=True, kw_only=True)
class Keep(Step):
    do = "keep"
    title = _("Keep some columns")

    columns: tuple[str, ...] = key(Holds.COLUMNS, _("Columns to keep"))

    def sentence(self) -> str:
        return _("Keep only the columns {columns}.").format(columns=quoted(self.columns))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        data.select({name: name for name in data.named(self.columns, "columns")})
