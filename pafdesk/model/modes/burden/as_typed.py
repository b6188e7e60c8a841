"""The burden table as it was typed, pasted or read from a file: all text."""

from collections.abc import Sequence
from typing import Any, TypedDict

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.saved_data import conforms, rows_of_text
from pafdesk.model.modes.burden import headings
from pafdesk.tables.table import Table

MOST_ROWS = 50_000


class BurdenTable(TypedDict):
    """The table as typed."""

    header: list[str]
    #: For each column, the role that the user chose, or "" to go by its heading.
    roles: list[str]
    rows: list[list[str]]
    #: How its file was read, where that took a judgement.
    remarks: list[str]


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("A burden table can have {most:,} rows at most.").format(most=MOST_ROWS), "file")


def table_from_file(table: Table) -> BurdenTable:
    check_length(table.length)
    return table_of(table.header, table.rows(), table.remarks)


def table_of(header: Sequence[str], rows: list[list[str]], remarks: Sequence[str] = ()) -> BurdenTable:
    check_length(len(rows))
    return BurdenTable(header=list(header), roles=[""] * len(header), rows=rows, remarks=list(remarks))


def well_formed(value: Any) -> bool:
    return (
        isinstance(value, dict)
        and conforms(value | {"rows": []}, BurdenTable)
        and len(value["roles"]) == len(value["header"]) > 0
        and set(value["roles"]) <= {"", *headings.ROLES}
        and rows_of_text(value.get("rows"), len(value["header"]))
        and len(value["rows"]) <= MOST_ROWS
    )
