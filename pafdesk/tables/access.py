"""Reads Access files, in which Epi Info 7 keeps its projects. A form's pages are joined into one table."""

import logging
import re
from pathlib import Path
from typing import Any

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.text import _
from pafdesk.tables import layout
from pafdesk.tables.libraries import guarded
from pafdesk.tables.table import MOST_WHOLE_CELLS, HowToRead, Table, check_size
from pafdesk.tables.workbooks import no_such_sheet, sheet_guesses

_KEY = "GlobalRecordId"
Data = dict[str, list[Any]]


def _parsed(table: Any, name: str, guesses: list[Guess]) -> Data:
    """The library passes over what it cannot parse, so the table's own count checks its result."""
    data, stated = (
        {key: list(values) for key, values in table.parse().items()},
        table.table_header.number_of_rows,
    )
    lengths = set(map(len, data.values()))
    if len(lengths) > 1:
        raise InputError(
            _("The table “{name}” could not be read whole. Export it as CSV or Excel.").format(name=name),
            "file",
        )
    if (found := max(lengths, default=0)) != stated:
        text = _(
            "The table “{name}” states {stated:,} rows, but {found:,} were found. Check against an export."
        )
        guesses.append(likely(text.format(name=name, stated=stated, found=found)))
    return {
        key: ["" if isinstance(value, bytes) else value for value in values] for key, values in data.items()
    }


def _joined(form: Data, pages: list[Data]) -> Data:
    for page in pages:
        places = {key: place for place, key in enumerate(page[_KEY])}
        rows = [places.get(key) for key in form[_KEY]]
        form = form | {
            name: [None if row is None else values[row] for row in rows]
            for name, values in page.items()
            if name not in form
        }
    return form


def _prompts(base: Any) -> dict[str, str]:
    """The questions beside an Epi Info form's fields. They are only names, so a failure loses nothing."""
    try:
        fields = base.parse_table("metaFields")
        return {
            name: " ".join(text.split())
            for name, text in zip(fields["Name"], fields["PromptText"], strict=True)
            if text
        }
    except Exception:
        return {}


def read_access(path: Path, how: HowToRead, progress: Progress) -> Table:
    from access_parser import AccessParser

    logging.getLogger("access_parser").disabled = True
    guesses: list[Guess] = []

    def load() -> tuple[str, list[str], Data, dict[str, str]]:
        base = AccessParser(str(path))
        epi_info = "metaViews" in base.catalog
        own = ("MSys", "meta", "code") if epi_info else ("MSys",)
        tables = {name: base.get_table(name) for name in base.catalog if not name.startswith(own)}
        keyed = [
            name
            for name, table in tables.items()
            if table and _KEY in (column.col_name_str for column in table.columns.values())
        ]
        pages = {
            form: [
                name
                for name in keyed
                if re.fullmatch(re.escape(form) + r"\d+", name) and not _is_form(tables[name])
            ]
            for form in keyed
            if _is_form(tables[form])
        }
        names = [
            name for name in tables if tables[name] and not any(name in parts for parts in pages.values())
        ]
        filled = sorted(
            (name for name in names if tables[name].table_header.number_of_rows),
            key=lambda name: name not in pages,
        )
        if how.sheet and not tables.get(how.sheet):
            raise no_such_sheet(how.sheet, names)
        if not (how.sheet or filled):
            raise InputError(_("There is no table here: it is empty."), "file")
        chosen = how.sheet or filled[0]
        parts = [chosen, *pages.get(chosen, [])]
        headers = [tables[name].table_header for name in parts]
        check_size(
            max(h.number_of_rows for h in headers), sum(h.column_count for h in headers), MOST_WHOLE_CELLS
        )
        parsed = []
        for name in parts:
            progress(0)
            parsed.append(_parsed(tables[name], name, guesses))
        if len(parts) > 1:
            guesses.append(
                certain(
                    _("The pages of the form “{name}” were joined: {count}.").format(
                        name=chosen, count=len(parts) - 1
                    )
                )
            )
        if not how.sheet:
            guesses.extend(sheet_guesses(chosen, names, filled[1:]))
        return chosen, names, _joined(parsed[0], parsed[1:]), _prompts(base) if epi_info else {}

    chosen, names, data, prompts = guarded(path, load)
    table = layout.from_columns(data, progress)
    table.sheet, table.sheets = chosen, names
    table.guesses += guesses
    for column in table.columns:
        column.label = prompts.get(column.name, "")
    return table


def _is_form(table: Any) -> bool:
    """A form's first table says which of its records are deleted."""
    return any(column.col_name_str.upper() == "RECSTATUS" for column in table.columns.values())
