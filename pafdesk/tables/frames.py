"""Takes a table from Python: a data frame of any library, dictionaries, or a header followed by rows."""

import hashlib
import math
from collections.abc import Iterable, Mapping
from typing import Any

from pafdesk.base.errors import InputError, no_progress
from pafdesk.base.text import _
from pafdesk.tables import layout, messages
from pafdesk.tables.table import HowToRead, Table


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple) and len(value) == 3:
        middle, lower, upper = map(layout.cell_text, map(_cell, value))
        return f"{middle} ({lower} to {upper})" if lower or upper else middle
    if type(value).__name__ in ("NAType", "NaTType") or (isinstance(value, float) and math.isnan(value)):
        return None
    return layout.single_precision(value) if type(value).__name__ == "float32" else value


def _with_index(frame: Any) -> Any:
    """pandas keeps names in the index, as after a `groupby`. Only row numbers are left there."""
    if not hasattr(frame, "reset_index"):
        return frame
    index = frame.index
    levels = [
        position
        for position, name in enumerate(index.names)
        if name not in frame.columns
        and (name is not None or index.get_level_values(position).dtype.kind not in "iuf")
    ]
    return frame.reset_index(level=levels) if levels else frame


def _is_frame(source: Any) -> bool:
    return hasattr(source, "collect_schema") or hasattr(source, "columns")


def _as_frame(source: Any) -> Any:
    """A data frame of any library, behind one interface."""
    import narwhals.stable.v2 as narwhals

    try:
        frame = narwhals.from_native(_with_index(source))
        return frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except Exception as error:
        message = _("The data frame could not be read: {reason}").format(reason=error)
        raise InputError(message, "file") from error


def _orders(frame: Any) -> list[list[str]]:
    """For each column, its categories from the lowest up. The list is empty if they have no order."""
    import narwhals.stable.v2 as narwhals

    return [
        [layout.cell_text(_cell(value)) for value in column.cat.get_categories().to_list()]
        if narwhals.is_ordered_categorical(column)
        else []
        for column in frame.iter_columns()
    ]


def _rows(source: Any) -> list[Any]:
    if _is_frame(source):
        import narwhals.stable.v2 as narwhals

        frame = _as_frame(source)
        columns = (
            part.to_numpy() if part.dtype == narwhals.Float32 else part.to_list()
            for part in frame.iter_columns()
        )
        return [frame.columns, *zip(*columns, strict=True)]
    if isinstance(source, Mapping) and all(isinstance(part, list | tuple) for part in source.values()):
        lengths = set(map(len, source.values()))
        return [list(source), *zip(*source.values(), strict=True)] if len(lengths) == 1 else []
    rows = list(source) if isinstance(source, Iterable) else []
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        return [header, *([row.get(key) for key in header] for row in rows)]
    return rows


def rows_of_text(source: Any) -> list[list[str]]:
    """The header, then the rows."""
    rows = _rows(source)
    if not rows or not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) > 0 for row in rows):
        message = _(
            "Give a file, a data frame, rows as dictionaries, or a header followed by rows of the same "
            "length."
        )
        raise InputError(message, "file")
    return [
        [
            value if type(value) is str and "\0" not in value else layout.cell_text(_cell(value))
            for value in row
        ]
        for row in rows
    ]


def read_frame(source: Any) -> Table:
    source = _as_frame(source) if _is_frame(source) else source
    header, *rows = rows_of_text(source)
    table = layout.build(layout.in_batches([header, *rows], no_progress), HowToRead(), plain=True)
    if _is_frame(source):
        orders = dict(zip(layout.distinct_names(header), _orders(source), strict=True))
        for column in table.columns:
            column.order = orders[column.name]
    digest = hashlib.sha256()
    for row in (header, *rows):
        digest.update("\t".join(row).encode(errors="replace") + b"\n")
    table.name = messages.DATA_FROM_PYTHON()
    table.sha256 = digest.hexdigest()
    return table
