"""Gives columns other names."""

from dataclasses import dataclass

from pafdesk.base.text import _
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Pairs, Step, changes, key, new_names


@dataclass(frozen=True, kw_only=True)
class Rename(Step):
    do = "rename"
    title = _("Rename columns")

    columns: Pairs = key(Holds.NEW_NAMES, _("New names"), _("Leave a name blank to keep it."))

    def sentence(self) -> str:
        return _("Rename {changes}.").format(changes=changes(self.columns))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        wanted = {data.column(old, "columns").name: new for old, new in self.columns}
        others = [name for name in data.columns if name not in wanted]
        renamed = dict(zip(wanted, new_names(wanted.values(), others), strict=True))
        data.select({name: renamed.get(name, name) for name in data.columns})
