"""Finds the forms of an Epi Info 7 project. Each is one table of records, and one more table a page."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pafdesk.base.errors import no_progress
from pafdesk.tables.access.database import Data, Database, Definition

#: The column on which a form's tables are joined.
KEY = "GlobalRecordId"


@dataclass
class Form:
    pages: list[str] = field(default_factory=list)
    #: The question beside each field.
    prompts: dict[str, str] = field(default_factory=dict)


def data_tables(names: list[str]) -> list[str]:
    """The tables without those in which a project keeps its own layout and lists of codes."""
    if "metaViews" not in names:
        return names
    return [name for name in names if not name.startswith(("meta", "code"))]


def _is_form(definition: Definition | None) -> bool:
    """A form's first table says which of its records are deleted."""
    return (
        definition is not None
        and KEY in definition.columns
        and "RECSTATUS" in map(str.upper, definition.columns)
    )


def _layout_rows(database: Database, table: str, *columns: str) -> list[tuple[Any, ...]]:
    """Columns of one of the project's own tables.

    The data can be read without them, so a failure gives none.
    """
    try:
        data = database.contents(table, no_progress).data
        return list(zip(*(data[column] for column in columns), strict=True))
    except Exception:
        return []


def forms(database: Database, definitions: Mapping[str, Definition | None]) -> dict[str, Form]:
    """The forms by name. A table that could not be opened has no definition."""
    found = {name: Form() for name, definition in definitions.items() if _is_form(definition)}
    if not found:
        return found
    views = dict(_layout_rows(database, "metaViews", "ViewId", "Name"))
    pages = _layout_rows(database, "metaPages", "ViewId", "PageId")
    stated_owners = {f"{views.get(view)}{page}": views.get(view) for view, page in pages}
    for name, definition in definitions.items():
        if name in found or (definition and KEY not in definition.columns):
            continue
        owners = [form for form in found if re.fullmatch(re.escape(form) + r"[1-9]\d*", name)]
        if stated_owners.get(name) in owners:
            found[stated_owners[name] or ""].pages.append(name)
        elif owners:
            found[max(owners, key=len)].pages.append(name)
    for form in found.values():
        form.pages.sort(key=lambda name: (len(name), name))  # By their numbers.
    for view, name, prompt in _layout_rows(database, "metaFields", "ViewId", "Name", "PromptText"):
        if prompt and views.get(view) in found:
            found[views[view]].prompts[name] = " ".join(prompt.split())
    return found


def joined(records: Data, pages: list[Data]) -> Data:
    """A form's records with the columns of its pages. A record that a page lacks has blanks there."""
    found = dict(records)
    for page in pages:
        row_of_key = {key: row for row, key in enumerate(page[KEY])}
        rows = [row_of_key.get(key) for key in records[KEY]]
        for name, values in page.items():
            if name not in found:
                found[name] = [None if row is None else values[row] for row in rows]
    return found
