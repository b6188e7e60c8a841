"""Reads the files of Access 2000 and later, with pyopenvba."""

import datetime
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from pyopenvba.access import AccessDatabase, Table

from pafdesk.base.errors import Progress
from pafdesk.tables.access.database import Contents, Data, Definition
from pafdesk.tables.layout import BATCH, cell_text, single_precision

#: The bits of a column's flags that mark a calculated field.
_CALCULATED = 0xC0
#: Access stores a time with no date as a time on this day.
_DAY_ZERO = datetime.date(1899, 12, 30)
_TICKS_A_SECOND = 10**7


def _to_the_second(moment: datetime.datetime) -> datetime.datetime | datetime.time:
    """Access stores a fraction of a day, so 08:30 can come back as 08:29:59.999997."""
    rounded = (moment + datetime.timedelta(milliseconds=500)).replace(microsecond=0)
    return rounded.time() if rounded.date() == _DAY_ZERO else rounded


def _extended_date(stored: bytes) -> datetime.datetime:
    """A Date/Time Extended is stored as text: the days since the year 1, then the ticks since midnight."""
    days, ticks, _precision = stored.split(b":")
    return datetime.datetime.min + datetime.timedelta(days=int(days), seconds=int(ticks) // _TICKS_A_SECOND)


def _as_shown(value: Any, type_name: str) -> Any:
    """A value as Access shows it. A picture or an attachment is blank."""
    if value is None:
        return None
    if type_name == "Single":
        return single_precision(value)
    if type_name == "DateTime":
        return _to_the_second(value)
    if type_name == "DateTimeExtended":
        return _extended_date(value)
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    return None if isinstance(value, bytes) else value


class Jet4Database:
    def __init__(self, path: Path) -> None:
        self._database = AccessDatabase(path)

    def table_names(self) -> list[str]:
        return [entry.name for entry in self._database.table_entries()]

    def definition(self, name: str) -> Definition:
        table = self._database.table(name)
        return Definition(table.column_names, table.row_count)

    def contents(self, name: str, progress: Progress) -> Contents:
        table = self._database.table(name)
        calculated = [column for column in table.columns if column.misc_flags & _CALCULATED == _CALCULATED]
        stored = [column for column in table.columns if column not in calculated]
        readable = Table(self._database, replace(table.definition, columns=stored), name)
        types = {column.name: column.type_name for column in stored}
        data: Data = {column: [] for column in types}
        for number, row in enumerate(readable.rows()):
            if number % BATCH == 0:
                progress(number / max(table.row_count, number + 1))
            for column, type_name in types.items():
                data[column].append(_as_shown(row[column], type_name))
        if "Complex" in types.values():
            data |= self._multivalued(table, data)
        return Contents(data, [column.name for column in calculated])

    def _multivalued(self, table: Table, data: Data) -> Data:
        """A multivalued field holds only a key to another table. This gives its values, as "cake; tea"."""
        found: Data = {}
        for field in table.complex_columns():
            values: dict[object, list[str]] = {}
            for row in self._database.table(field.flat_table).rows():
                if "Value" in row:
                    values.setdefault(row[field.key_column], []).append(cell_text(row["Value"]))
            found[field.column] = ["; ".join(sorted(values.get(key, []))) for key in data[field.column]]
        return found
