"""Unpacks an R file, and reads one of its tables. Several are offered like a workbook's sheets."""

import bz2
import gzip
import lzma
import re
import struct
import zlib
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.tables.r import frames, serialised
from pafdesk.tables.sheets import no_such_sheet, sheet_guesses
from pafdesk.tables.table import MOST_UNPACKED_BYTES, HowToRead, Table

_START = re.compile(rb"(RD[XAB][23]\r?\n)?(X\n\0\0\0|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n)")
_OPENERS: dict[bytes, Callable[[Path, str], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_UNPACKING_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError)
#: What values that R could not have written lead to.
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, struct.error, RecursionError)
_MOST_TABLES = 500


def _unpacked(path: Path, head: bytes, most: int) -> bytes:
    opener = next((own for start, own in _OPENERS.items() if head.startswith(start)), Path.open)
    with opener(path, "rb") as file:
        return bytes(file.read(most))


def is_r_file(path: Path, head: bytes) -> bool:
    try:
        return _START.match(_unpacked(path, head, 16)) is not None
    except _UNPACKING_ERRORS:
        return path.suffix.lower() in (".rds", ".rda", ".rdata")


class _Frames(dict[str, serialised.Value]):
    """Those of one file, by name."""


#: The files that a living table was read from, by path, time of change, size and encoding.
_OPEN: WeakValueDictionary[tuple[Path, int, int, str], _Frames] = WeakValueDictionary()


def _frames(path: Path, head: bytes, encoding: str) -> _Frames:
    status = path.stat()
    key = path.resolve(), status.st_mtime_ns, status.st_size, encoding
    if (found := _OPEN.get(key)) is None:
        content = _unpacked(path, head, MOST_UNPACKED_BYTES + 1)
        if len(content) > MOST_UNPACKED_BYTES:
            raise MemoryError
        found = _OPEN[key] = _Frames(
            islice(frames.tables_in(serialised.read(content, encoding)), _MOST_TABLES)
        )
    return found


def _table(tables: _Frames, name: str, how: HowToRead) -> Table:
    if not tables:
        message = _("{name} holds no data frame. In R, save a data frame with saveRDS.")
        raise InputError(message.format(name=name), "file")
    names = list(filter(None, tables))
    if how.sheet and names and how.sheet not in names:
        raise no_such_sheet(how.sheet, names)
    chosen = how.sheet if how.sheet in tables else next(iter(tables))
    table = frames.as_table(tables[chosen])
    if len(names) > 1:
        table.unpacked = tables
        table.sheet = chosen
        table.sheets = names
        if not how.sheet:
            table.filled_sheets = names
            table.guesses += sheet_guesses(chosen, names, names[1:])
    return table


def read_r(path: Path, head: bytes, how: HowToRead) -> Table:
    too_large = _(
        "{name} unpacks to more than {most:,} MiB. In R, save only the rows and columns that you need."
    )
    try:
        return _table(_frames(path, head, how.encoding), path.name, how)
    except InputError:
        raise
    except MemoryError:
        raise InputError(
            too_large.format(name=path.name, most=MOST_UNPACKED_BYTES // 2**20), "file"
        ) from None
    except (*_UNPACKING_ERRORS, *_DAMAGE) as error:
        message = _(
            "{name} is damaged, or holds something of R's that cannot be read. Save the data frame as CSV."
        )
        raise InputError(message.format(name=path.name), "file") from error
