"""Says what some columns are for. The roles are those of the tab that reads the table."""

from dataclasses import dataclass

from pafdesk.base.text import _, listing, shorten
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Pairs, Step, key


@dataclass(frozen=True, kw_only=True)
class Use(Step):
    do = "use"
    title = _("Say what columns are for")

    columns: Pairs = key(Holds.ROLES, _("Use as"))

    def sentence(self) -> str:
        text = _("“{name}” as {role}")
        uses = (text.format(name=shorten(name), role=role.replace("_", " ")) for name, role in self.columns)
        return _("Use {columns}.").format(columns=listing(uses))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        data.use({data.column(name, "columns").name: role for name, role in self.columns}, self.is_proposed)
