"""The burden table as it was typed, pasted or read from a file: all text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import find_name
from pafdesk.model.inputs.saved_data import from_json, text_rows
from pafdesk.model.modes.burden.roles import ROLES

MOST_ROWS = 500_000
#: Other names that `--columns` takes for a role.
_ALIASES = {
    "target": "target_prevalence",
    "cause": "outcome",
    "rr_se": "rr_error",
    "prevalence_se": "prevalence_error",
}


@dataclass(frozen=True)
class BurdenTable:
    """Its lists are never changed in place, so that undo can share them."""

    header: list[str]
    #: For each column, the key of the role that the user chose, or "" to go by its heading.
    roles: list[str]
    rows: list[list[str]]
    #: Those made in reading its file.
    guesses: tuple[Guess, ...] = ()
    #: Whether it came from a workbook, in which cells that are shown as percentages could be seen.
    percents_seen: bool = False
    #: The headings of the columns that came from a file, and in which the user has not typed.
    imported: frozenset[str] = field(default=frozenset(), compare=False, metadata={"saved": False})

    def column(self, place: int) -> list[str]:
        return [row[place] for row in self.rows]

    def with_role(self, place: int, key: str) -> "BurdenTable":
        return replace(self, roles=[*self.roles[:place], key, *self.roles[place + 1 :]])

    def with_column(self, heading: str, key: str) -> "BurdenTable":
        """With a new, blank column of this role."""
        rows = [[*row, ""] for row in self.rows]
        return replace(self, header=[*self.header, heading], roles=[*self.roles, key], rows=rows)

    def without_column(self, place: int) -> "BurdenTable":
        def without(cells: list[str]) -> list[str]:
            return cells[:place] + cells[place + 1 :]

        return replace(
            self, header=without(self.header), roles=without(self.roles), rows=list(map(without, self.rows))
        )


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("A burden table can have {most:,} rows at most.").format(most=MOST_ROWS), "file")


def table_of(header: Sequence[str], rows: list[list[str]]) -> BurdenTable:
    check_length(len(rows))
    return BurdenTable(list(header), [""] * len(header), rows)


def loaded(data: Any) -> BurdenTable:
    """A saved table. Raises a ValueError if it is damaged."""
    if not isinstance(data, dict):
        raise ValueError("it is no table")
    table = from_json(data | {"rows": []}, BurdenTable)
    rows = text_rows(data.get("rows"), len(table.header))
    if not (
        len(table.roles) == len(table.header) > 0
        and set(table.roles) <= {"", *ROLES}
        and len(rows) <= MOST_ROWS
    ):
        raise ValueError("the table's parts do not fit together")
    return replace(table, rows=rows)


def role_in(text: str) -> tuple[str, str]:
    """The heading and the role's key in a text such as "P=ignore"."""
    heading, _equals, role = text.rpartition("=")
    key = "_".join(role.lower().replace("-", " ").split())
    key = _ALIASES.get(key, key)
    if key not in ROLES:
        message = _("Write columns as HEADING=ROLE, not “{text}”. The roles are: {roles}.")
        raise InputError(message.format(text=shorten(text), roles=listing(ROLES, 50)), "columns")
    return heading, key


def with_roles(table: BurdenTable, chosen: Iterable[str], if_present: bool = False) -> BurdenTable:
    """The table with the roles in texts such as "P=ignore". With `if_present`, a heading may be absent."""
    places = {name: place for place, name in enumerate(table.header)}
    for heading, key in map(role_in, chosen):
        if (name := find_name(heading, places)) is not None:
            table = table.with_role(places[name], key)
        elif not if_present:
            message = _("There is no column “{name}”. The columns are: {names}.")
            raise InputError(
                message.format(name=shorten(heading), names=listing(map(shorten, table.header))), "columns"
            )
    return table
