"""Reads Stata, SPSS and SAS files. A value with a label appears as that label."""

from pathlib import Path
from typing import Any

import numpy as np

from pafdesk.base.errors import Progress
from pafdesk.base.guesses import certain
from pafdesk.base.text import _
from pafdesk.tables import encodings, layout
from pafdesk.tables.libraries import guarded
from pafdesk.tables.table import MOST_WHOLE_CELLS, HowToRead, Table, check_size

#: The names that the library's converter knows, where Python's differ.
_ICONV = {"mac-roman": "MACINTOSH", "gb18030": "GB18030", "latin-1": "ISO-8859-1"}


def read_labelled(path: Path, kind: str, how: HowToRead, progress: Progress) -> Table:
    """`kind` is dta, sav, sas7bdat or xport."""
    import pyreadstat

    guesses = []

    def load(**options: Any) -> Any:
        encoding = _ICONV.get(how.encoding, how.encoding) or None
        try:
            with path.open("rb") as file:
                return getattr(pyreadstat, f"read_{kind}")(
                    file, output_format="dict", encoding=encoding, **options
                )
        except (UnicodeError, pyreadstat.ReadstatError) as error:
            if isinstance(error, UnicodeError) or "encoding" in str(error) or "character set" in str(error):
                raise encodings.question(path.name, how.encoding or _("that it states")) from error
            raise
        except (OverflowError, ValueError):
            if options:
                raise
        guesses.append(
            certain(_("A date in the file is impossible, so all its dates were read as plain numbers."))
        )
        return load(disable_datetime_conversion=True)

    about = guarded(path, lambda: load(metadataonly=True))[1]
    # A SAS transport file does not state its length, but its rows are of one width.
    rows = about.number_rows or path.stat().st_size // max(sum(about.variable_storage_width.values()), 1)
    check_size(rows, about.number_columns, MOST_WHOLE_CELLS)
    data, about = guarded(path, load)
    for name, values in data.items():
        if about.readstat_variable_types[name] == "float":  # Single precision: 0.42 is stored as 0.41999998.
            values = [
                float(str(np.float32(value))) if isinstance(value, float) else value for value in values
            ]
        labels = about.variable_value_labels.get(name)
        data[name] = [labels.get(value, value) for value in values] if labels else values
    table = layout.from_columns(data, progress)
    for column, name in zip(table.columns, data, strict=False):
        labels = about.variable_value_labels.get(name, {})
        column.labelled = {
            layout.cell_text(label).strip(): layout.cell_text(code) for code, label in labels.items()
        }
        column.label = " ".join((about.column_names_to_labels.get(name) or "").split())
    table.guesses += guesses
    return table
