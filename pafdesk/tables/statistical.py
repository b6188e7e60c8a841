"""Reads Stata, SPSS and SAS files. A value with a label appears as that label."""

import io
from pathlib import Path
from typing import Any

import pyreadstat

from pafdesk.base.errors import Progress
from pafdesk.base.files import checked_file
from pafdesk.base.guesses import Guess, certain
from pafdesk.base.text import _
from pafdesk.tables import encodings, layout, messages, transport
from pafdesk.tables.libraries import guarded
from pafdesk.tables.sheets import no_such_sheet, sheet_guesses
from pafdesk.tables.table import MOST_BYTES, MOST_WHOLE_CELLS, HowToRead, Table, check_size

#: The names that the library's converter knows, where Python's differ.
_ICONV = {"mac-roman": "MACINTOSH", "gb18030": "GB18030", "latin-1": "ISO-8859-1"}


def _load(
    name: str, content: bytes, kind: str, how: HowToRead, **options: bool
) -> tuple[dict[str, Any], Any]:
    """The columns, and the library's description of them."""
    read = getattr(pyreadstat, f"read_{kind}")
    encoding = _ICONV.get(how.encoding, how.encoding) or None
    try:
        data, about = read(io.BytesIO(content), output_format="dict", encoding=encoding, **options)
    except (UnicodeError, pyreadstat.ReadstatError) as error:
        if isinstance(error, UnicodeError) or "encoding" in str(error) or "character set" in str(error):
            raise encodings.question(name, how.encoding or _("that it states")) from error
        raise
    return data, about


def _read(name: str, content: bytes, kind: str, how: HowToRead, progress: Progress) -> Table:
    about = _load(name, content, kind, how, metadataonly=True)[1]
    # A SAS transport file does not state its length, but its rows are of one width.
    rows = about.number_rows or len(content) // max(sum(about.variable_storage_width.values()), 1)
    check_size(rows, about.number_columns, MOST_WHOLE_CELLS)
    guesses: list[Guess] = []
    try:
        data, about = _load(name, content, kind, how)
    except (OverflowError, ValueError):
        data, about = _load(name, content, kind, how, disable_datetime_conversion=True)
        guesses.append(certain(messages.DATES_AS_NUMBERS()))
    for key, values in data.items():
        if about.readstat_variable_types[key] == "float":
            values = [
                layout.single_precision(value) if isinstance(value, float) else value for value in values
            ]
        labels = about.variable_value_labels.get(key)
        data[key] = [labels.get(value, value) for value in values] if labels else values
    table = layout.from_columns(data, progress)
    for column, key in zip(table.columns, data, strict=False):
        labels = about.variable_value_labels.get(key, {})
        column.labelled = {
            layout.cell_text(label).strip(): layout.cell_text(code) for code, label in labels.items()
        }
        column.label = " ".join((about.column_names_to_labels.get(key) or "").split())
    table.guesses += guesses
    return table


def read_labelled(path: Path, kind: str, how: HowToRead, progress: Progress) -> Table:
    """`kind` is dta, sav, sas7bdat or xport. The data sets of a transport file are offered like sheets."""
    with checked_file(path, MOST_BYTES) as file:
        content = file.read()
    data_sets = transport.data_sets(content) if kind == "xport" else {}
    if len(data_sets) < 2:
        return guarded(path, lambda: _read(path.name, content, kind, how, progress))
    names = list(data_sets)
    if how.sheet and how.sheet not in names:
        raise no_such_sheet(how.sheet, names)
    chosen = how.sheet or names[0]
    table = guarded(path, lambda: _read(path.name, data_sets[chosen], kind, how, progress))
    table.sheet = chosen
    table.sheets = names
    if not how.sheet:
        table.guesses += sheet_guesses(chosen, names, names[1:])
    return table
