"""The burden table as it was typed, pasted or read from a file: all text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

from pafdesk.base import data_files
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess
from pafdesk.base.messages import Wording
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import find_name
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.saved_data import from_json, text_rows, to_json
from pafdesk.model.modes.burden.roles import ROLES

MOST_ROWS = 500_000
#: Other names that `--columns` takes for a role.
_ALIASES = {
    "target": "target_prevalence",
    "cause": "outcome",
    "icd": "code",
    "dose": "mean",
    "all_cause_deaths": "all_deaths",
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
    #: That of its file and sheet; empty if it was typed.
    name: Wording = ""
    #: Roles, as texts such as "group=level", for columns that are made when a wide table is read.
    later_roles: tuple[str, ...] = ()
    #: The headings of the columns that came from a file, and in which the user has not typed.
    imported: frozenset[str] = field(default=frozenset(), compare=False, metadata={"saved": False})

    @property
    def title(self) -> str:
        """Its sheet's name, or its file's without the extension."""
        name = str(self.name)
        return name.rpartition(" › ")[2] if " › " in name else name.rpartition(".")[0]

    def column(self, position: int) -> list[str]:
        return list(map(itemgetter(position), self.rows))

    def with_role(self, position: int, key: str) -> "BurdenTable":
        return replace(self, roles=[*self.roles[:position], key, *self.roles[position + 1 :]])

    def with_column(self, heading: str, key: str) -> "BurdenTable":
        """With a new, blank column of this role."""
        rows = [[*row, ""] for row in self.rows]
        return replace(self, header=[*self.header, heading], roles=[*self.roles, key], rows=rows)

    def without_column(self, position: int) -> "BurdenTable":
        def without(cells: list[str]) -> list[str]:
            return cells[:position] + cells[position + 1 :]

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
        and all(text.rpartition("=")[2] in ROLES for text in table.later_roles)
        and len(rows) <= MOST_ROWS
    ):
        raise ValueError("the table's parts do not fit together")
    data_files.protect_named(str(table.name).partition(" › ")[0])
    return replace(table, rows=rows)


def saved(table: BurdenTable) -> dict[str, Any]:
    return {**to_json(replace(table, rows=[])), "rows": table.rows}


def others_loaded(data: Any) -> tuple[BurdenTable, ...]:
    if not isinstance(data, list):
        raise ValueError("it is no list of tables")
    return tuple(map(loaded, data))


def tables_in(values: Values) -> list[BurdenTable]:
    """All the sources of a study."""
    return [values["grid"], *values["sources"]]


def as_values(tables: Sequence[BurdenTable]) -> dict[str, Any]:
    return {"grid": tables[0], "sources": tuple(tables[1:])}


def role_in(text: str) -> tuple[str, str]:
    """The heading and the role's key in a text such as "P=ignore"."""
    heading, _equals, role = text.rpartition("=")
    key = "_".join(role.lower().replace("-", " ").split())
    key = _ALIASES.get(key, key)
    if key not in ROLES:
        message = _("Write columns as HEADING=ROLE, not “{text}”. The roles are: {roles}.")
        raise InputError(message.format(text=shorten(text), roles=listing(ROLES, 50)), "columns")
    return heading, key


def _position_of(heading: str, table: BurdenTable) -> int | None:
    """A heading may start with its source's name, as in "deaths.csv:val"."""
    own = heading.removeprefix(f"{table.name}:").removeprefix(f"{table.title}:")
    name = find_name(heading, table.header) or find_name(own, table.header)
    return None if name is None else table.header.index(name)


def with_roles(table: BurdenTable, chosen: Iterable[str]) -> BurdenTable:
    """The table with the roles in texts such as "P=ignore". Those for other headings are kept for later."""
    for heading, key in map(role_in, chosen):
        if (position := _position_of(heading, table)) is not None:
            table = table.with_role(position, key)
        else:
            table = replace(table, later_roles=(*table.later_roles, f"{heading}={key}"))
    return table


def with_later_roles(table: BurdenTable) -> BurdenTable:
    """For a table that has been rearranged, and so may have new headings."""
    return with_roles(replace(table, later_roles=()), table.later_roles)


def check_headings(chosen: Iterable[str], tables: Sequence[BurdenTable]) -> None:
    """Refuses a role for a heading that none of the tables has."""
    for heading, _key in map(role_in, chosen):
        if all(_position_of(heading, table) is None for table in tables):
            message = _("There is no column “{name}”. The columns are: {names}.")
            names = dict.fromkeys(shorten(name) for table in tables for name in table.header)
            raise InputError(message.format(name=shorten(heading), names=listing(names)), "columns")
