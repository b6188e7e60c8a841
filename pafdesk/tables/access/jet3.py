"""Reads the files of Access 97, with access-parser.

It is wrong on some tables, so its files get a caution.
"""

import logging
import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from access_parser import AccessParser

from pafdesk.base.errors import Progress
from pafdesk.tables.access.database import Contents, Definition
from pafdesk.tables.layout import single_precision

_PAGE_SIZE = 2048
_DATA_PAGE = 1
_DEFINITION_PAGE = 2
_ROW_OFFSET_MASK = 0x0FFF
_BYTE_TYPE = 2
_CURRENCY_TYPE = 5
_SINGLE_TYPE = 6


def _has_loop(links: Mapping[int, int]) -> bool:
    """Whether following the links from some start comes back to an earlier step."""
    walk_of: dict[int, int] = {}
    for start in links:
        step = start
        while step in links and step not in walk_of:
            walk_of[step] = start
            step = links[step]
        if walk_of.get(step) == start:
            return True
    return False


def _pages_loop(content: bytes) -> bool:
    """Whether a definition or a long text runs in a circle, which the library would follow for ever."""
    definitions: dict[int, int] = {}
    long_values: dict[int, int] = {}
    for number in range(1, len(content) // _PAGE_SIZE):
        page = content[number * _PAGE_SIZE : (number + 1) * _PAGE_SIZE]
        if page[0] == _DEFINITION_PAGE:
            definitions[number] = int.from_bytes(page[4:8], "little")
        elif page[0] == _DATA_PAGE and page[4:8] == b"LVAL":
            # A pointer to a row is its page's number, followed by one byte for the row.
            for row, offset in enumerate(struct.unpack_from(f"<{page[8]}H", page, 10)):
                start = offset & _ROW_OFFSET_MASK
                long_values[number << 8 | row] = int.from_bytes(page[start : start + 4], "little")
    return _has_loop(definitions) or _has_loop(long_values)


def _as_shown(value: Any, column_type: int) -> Any:
    if column_type == _BYTE_TYPE and isinstance(value, int):
        return value % 256  # The library reads a Byte as signed.
    if column_type == _CURRENCY_TYPE and isinstance(value, int):
        return value / 10_000
    if column_type == _SINGLE_TYPE and isinstance(value, float):
        return single_precision(value)
    return None if isinstance(value, bytes) else value


class Jet3Database:
    def __init__(self, path: Path) -> None:
        if _pages_loop(path.read_bytes()):
            raise ValueError("its pages loop")
        logging.getLogger("access_parser").disabled = True  # It would log the cells that it cannot parse.
        self._parser = AccessParser(str(path))

    def table_names(self) -> list[str]:
        return [name for name in self._parser.catalog if not name.startswith("MSys")]

    def definition(self, name: str) -> Definition:
        table = self._parser.get_table(name)
        columns = [column.col_name_str for column in table.columns.values()]
        return Definition(columns, table.table_header.number_of_rows)

    def contents(self, name: str, progress: Progress) -> Contents:
        progress(0)
        table = self._parser.get_table(name)
        types = {column.col_name_str: column.type for column in table.columns.values()}
        table.props = None  # With them, the library rounds money to its display format.
        parsed = table.parse()
        return Contents({key: [_as_shown(value, types[key]) for value in parsed[key]] for key in types})
