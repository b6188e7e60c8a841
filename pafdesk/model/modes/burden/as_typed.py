"""A source of a burden study as it was typed, pasted or read from a file: all text, before any step."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from pafdesk.base import data_files, language
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess
from pafdesk.base.loading import without_collecting
from pafdesk.base.messages import Wording
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import find_name
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.saved_data import from_json, text_rows, to_json
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.tables.layout import distinct_names
from pafdesk.tables.table import Column, HowToRead, Top

#: The most rows that are analysed or saved. A source may have more before its steps.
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
_NOT_SAVED = {"saved": False}


class Columns(tuple[Column, ...]):
    """Two sets of columns are equal if their cells are."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Columns) or len(self) != len(other):
            return False
        return all(one is two or one.texts() == two.texts() for one, two in zip(self, other, strict=True))

    def __ne__(self, other: object) -> bool:
        return not self == other


@dataclass(frozen=True)
class BurdenTable:
    """It is never changed in place, so that undo can share its columns."""

    header: list[str]
    #: For each column, the key of the role that the user chose, or "" to go by its heading.
    roles: list[str]
    columns: Columns = field(default_factory=Columns, metadata=_NOT_SAVED)
    length: int = field(default=0, metadata=_NOT_SAVED)
    #: Those made in reading its file.
    guesses: tuple[Guess, ...] = ()
    #: Whether it came from a workbook, in which cells that are shown as percentages could be seen.
    percents_seen: bool = False
    #: That of its file and sheet; empty if it was typed.
    name: Wording = ""
    #: Roles, as texts such as "group=level", for columns that steps make.
    later_roles: tuple[str, ...] = ()
    top: Top = Top()
    #: Where its file was, and how that was read. It is read again only when the user asks.
    path: str = ""
    how: HowToRead = field(default_factory=HowToRead)
    #: Whether detectors may propose steps for it.
    is_detected: bool = True
    #: The row and the column of each cell of a file in which the user has typed.
    edited: tuple[tuple[int, int], ...] = ()
    #: Whether it stands in for rows of people, which a project never holds. Its steps so far are then done.
    is_summary: bool = False
    #: What those steps left out, by the key of each total.
    filtered_out: Mapping[str, float] = field(default_factory=dict)
    #: The headings of the columns that came from a file, and in which the user has not typed.
    imported: frozenset[str] = field(default=frozenset(), compare=False, metadata=_NOT_SAVED)

    @cached_property
    def key(self) -> str:
        """Its name in a step, which is the same in every language."""
        with language.speaking(language.ENGLISH):
            return str(self.name).replace(" › ", ":")

    @cached_property
    def remembered(self) -> dict[Any, Any]:
        """What has been worked out from this very table."""
        return {}

    @property
    def title(self) -> str:
        return title_of(self.key)

    def column(self, position: int) -> list[str]:
        if position not in self.remembered:
            self.remembered[position] = self.columns[position].texts()
        found: list[str] = self.remembered[position]
        return found

    def cell(self, row: int, position: int) -> str:
        return self.column(position)[row]

    @property
    def rows(self) -> list[list[str]]:
        with without_collecting():
            return list(map(list, zip(*(column.texts() for column in self.columns), strict=True)))

    def with_columns(
        self, header: Sequence[str], columns: Iterable[Column | list[str]], length: int
    ) -> "BurdenTable":
        named = (
            column.renamed(name) if isinstance(column, Column) else Column.of(name, column)
            for name, column in zip(distinct_names(header), columns, strict=True)
        )
        roles = [*self.roles, *[""] * len(header)][: len(header)]
        return replace(self, header=list(header), roles=roles, columns=Columns(named), length=length)

    def with_rows(self, rows: Sequence[Sequence[str]]) -> "BurdenTable":
        cells = map(list, zip(*rows, strict=True)) if rows else ([] for _name in self.header)
        return self.with_columns(self.header, cells, len(rows))

    def with_role(self, position: int, key: str) -> "BurdenTable":
        return replace(self, roles=[*self.roles[:position], key, *self.roles[position + 1 :]])

    def with_column(self, heading: str, key: str) -> "BurdenTable":
        """With a new, blank column of this role."""
        wider = self.with_columns([*self.header, heading], [*self.columns, [""] * self.length], self.length)
        return replace(wider.with_role(len(self.header), key), top=Top())

    def without_column(self, position: int) -> "BurdenTable":
        kept = [other for other in range(len(self.header)) if other != position]
        edited = tuple((row, kept.index(column)) for row, column in self.edited if column != position)
        narrower = replace(self, roles=[self.roles[other] for other in kept], edited=edited, top=Top())
        return narrower.with_columns(
            [self.header[n] for n in kept], (self.columns[n] for n in kept), self.length
        )

    def rearranged(self, rows: Sequence[int | None]) -> "BurdenTable":
        """With these of its rows. None is a new, blank one."""
        cells = (
            ["" if row is None else texts[row] for row in rows] for texts in map(Column.texts, self.columns)
        )
        moved = {old: new for new, old in enumerate(rows)} if self.edited else {}
        edited = tuple((moved[row], column) for row, column in self.edited if row in moved)
        return replace(self, edited=edited, top=Top()).with_columns(self.header, cells, len(rows))


def title_of(key: str) -> str:
    """A source's sheet, or its file's name without the extension."""
    return key.partition(":")[2] or key.rpartition(".")[0]


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        message = _(
            "A burden table can have {most:,} rows at most. Filter or summarise a longer one with steps."
        )
        raise InputError(message.format(most=MOST_ROWS), "file")


def table_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> BurdenTable:
    return BurdenTable(list(header), []).with_rows(rows)


def loaded(data: Any) -> BurdenTable:
    """A saved table. Raises a ValueError if it is damaged."""
    if not isinstance(data, dict):
        raise ValueError("it is no table")
    table = from_json({key: value for key, value in data.items() if key != "rows"}, BurdenTable)
    rows = text_rows(data.get("rows"), len(table.header))
    if not (
        len(table.roles) == len(table.header) > 0
        and set(table.roles) <= {"", *ROLES}
        and all(text.rpartition("=")[2] in ROLES for text in table.later_roles)
        and all(len(row) == len(table.header) for row in table.top.rows)
        and max(table.top.numbers, default=0) <= MOST_ROWS
        and len(rows) <= MOST_ROWS
    ):
        raise ValueError("the table's parts do not fit together")
    data_files.protect_named(table.path or table.key.partition(":")[0])
    return table.with_rows(rows)


def saved(table: BurdenTable) -> dict[str, Any]:
    return {**to_json(table), "rows": table.rows}


def others_loaded(data: Any) -> tuple[BurdenTable, ...]:
    if not isinstance(data, list):
        raise ValueError("it is no list of tables")
    return tuple(map(loaded, data))


def tables_in(values: Values) -> list[BurdenTable]:
    """All the sources of a study. Of two with one name, the later is numbered."""
    tables: list[BurdenTable] = [values["grid"], *values["sources"]]
    return tables if len({table.key for table in tables}) == len(tables) else _named_apart(tables)


def _named_apart(tables: Iterable[BurdenTable]) -> list[BurdenTable]:
    found: dict[str, BurdenTable] = {}
    for table in tables:
        name = table.name
        number = 1
        while table.key in found:
            number += 1
            table = replace(table, name=f"{name} ({number})".strip())
        found[table.key] = table
    return list(found.values())


def as_values(tables: Sequence[BurdenTable]) -> dict[str, Any]:
    first, *others = _named_apart(tables)
    return {"grid": first, "sources": tuple(others)}


def role_in(text: str) -> tuple[str, str]:
    """The heading and the role's key in a text such as "P=ignore"."""
    heading, _equals, role = text.rpartition("=")
    key = "_".join(role.lower().replace("-", " ").split())
    key = _ALIASES.get(key, key)
    if key not in ROLES:
        message = _("Write columns as HEADING=ROLE, not “{text}”. The roles are: {roles}.")
        raise InputError(message.format(text=shorten(text), roles=listing(ROLES, 50)), "columns")
    return heading, key


def column_meant(heading: str, table: BurdenTable, header: Sequence[str]) -> str | None:
    """The one of some columns of a source that a heading means. It may start as "deaths.csv:val" does."""
    bare = (heading.removeprefix(f"{name}:") for name in ("", table.name, table.key, table.title))
    return next(filter(None, (find_name(name, header) for name in bare)), None)


def with_later_role(table: BurdenTable, heading: str, key: str) -> BurdenTable:
    """With a role for a column as the steps leave it."""
    others = (text for text in table.later_roles if text.rpartition("=")[0] != heading)
    return replace(table, later_roles=(*others, f"{heading}={key}"))


def with_roles(table: BurdenTable, chosen: Iterable[str]) -> BurdenTable:
    """The table with the roles in texts such as "P=ignore". Those for other headings are kept for later."""
    for heading, key in map(role_in, chosen):
        if (name := column_meant(heading, table, table.header)) is not None:
            table = table.with_role(table.header.index(name), key)
        else:
            table = with_later_role(table, heading, key)
    return table
