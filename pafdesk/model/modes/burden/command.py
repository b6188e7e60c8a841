"""A burden study's arguments, in Python and on the command line."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.arguments import (
    FILE_ARGUMENTS,
    WHERE,
    as_texts,
    condition_given,
    is_guessing,
    open_table,
    steps_given,
)
from pafdesk.model.modes.burden import as_typed, messages, rules
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.mode import Argument
from pafdesk.model.steps.step import Step

ARGUMENTS = (
    Argument("file", _("One or more CSV, Excel or other data files, with RRs, exposure and totals."), "*"),
    *FILE_ARGUMENTS[1:],
    Argument(
        "columns",
        _(
            "HEADING=ROLE: what a column holds, such as prevalence, rr, group or ignore. FILE:HEADING is "
            "for one file."
        ),
        repeatable=True,
    ),
    replace(WHERE, repeatable=True),
    Argument(
        "same",
        _("NAME=NAME: two names that mean the same. NAME= says that one has no match."),
        repeatable=True,
    ),
    Argument("policies", _("NAME=RULE; RULE: a policy, such as: Tax=cut smoking by 30%"), repeatable=True),
)


def _pairs(given: Any, key: str) -> list[tuple[str, str]]:
    """From a mapping, or from texts such as FIRST=SECOND."""
    if isinstance(given, Mapping):
        return [(str(first), text) for first, second in given.items() for text in as_texts(second, key)]
    found = [text.rpartition("=") for text in as_texts(given, key)]
    for first, equals, second in found:
        if not equals:
            raise InputError(
                _("Write {key} as NAME=NAME, not “{text}”.").format(key=key, text=shorten(first + second)),
                key,
            )
    return [(first.strip(), second.strip()) for first, _equals, second in found]


def _is_a_source(item: Any) -> bool:
    """Whether an item of a list is a whole table, and not one row of a table."""
    if isinstance(item, Mapping):
        return bool(item) and all(isinstance(cells, list) for cells in item.values())
    if isinstance(item, list | tuple):
        return bool(item) and all(isinstance(row, list | Mapping) for row in item)
    return isinstance(item, str | os.PathLike) or hasattr(item, "columns")


def _sources(given: Mapping[str, Any], columns: Sequence[str], steps: Sequence[Step]) -> list[BurdenTable]:
    from pafdesk.model.modes.burden import importing
    from pafdesk.tables.frames import rows_of_text

    stated = given.get("file", [])
    files = stated if isinstance(stated, list | tuple) and all(map(_is_a_source, stated)) else [stated]
    if not files:
        raise InputError(_("Name the data file."), "file")
    found = []
    for number, file in enumerate(files, 1):
        if isinstance(file, str | os.PathLike):
            # A sheet is named for the files that have sheets.
            is_text = len(files) > 1 and os.fspath(file).lower().endswith((".csv", ".tsv", ".txt"))
            how = {key: value for key, value in given.items() if not (is_text and key == "sheet")}
            found += importing.imported(open_table(how | {"file": file}, percents=True), columns, steps=steps)
        else:
            header, *rows = rows_of_text(file)
            name = messages.TABLE_NUMBER(number=number) if len(files) > 1 else ""
            table = replace(as_typed.table_of(header, rows), name=name, imported=frozenset(header))
            found.append(as_typed.with_roles(table, columns))
    return found


def gather(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.model.modes.burden import given_steps

    stated = given.get("columns", ())
    columns = (
        [f"{heading}={role}" for heading, role in _pairs(stated, "columns")]
        if isinstance(stated, Mapping)
        else as_texts(stated, "columns")
    )
    steps = given_steps.with_known_roles(steps_given(given))
    tables = _sources(given, columns, steps)
    if not is_guessing(given):
        tables = [replace(table, is_detected=False) for table in tables]
    values = as_typed.as_values(tables) | {"steps": steps}
    given_steps.check_headings(values, columns)
    return values | {
        "where": condition_given(given),
        "same": tuple(_pairs(given.get("same", ()), "same")),
        "policies": rules.rules_given(given.get("policies", ())),
    }
