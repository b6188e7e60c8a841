"""Makes one column of age bands from a column of first ages and a column of last ages."""

import re
from dataclasses import replace

from pafdesk.base import words
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.sources.view import View

#: A last band that ends at this age or later is open.
_OLDEST = 99


def _position_of(header: list[str], kind: str) -> int | None:
    """That of a heading such as "age_start", in which one word is "age" and another is of this kind."""
    for position, heading in enumerate(header):
        parts = re.findall(r"[^\W\d_]+", words.folded(heading))
        if any(words.is_a("age", part) for part in parts) and any(words.is_a(kind, part) for part in parts):
            return position
    return None


def _band(first: str, last: str) -> str:
    if not first.strip():
        return ""
    is_open = not last.strip().isdigit() or int(last) >= _OLDEST
    return f"{first}+" if is_open and last != first else first if last == first else f"{first}-{last}"


def with_age_bands(view: View) -> View:
    table = view.table
    last = _position_of(table.header, "range_end")
    first = _position_of(table.header, "range_start")
    if first is None:
        first = next(
            (position for position, name in enumerate(table.header) if words.is_a("age", name)), None
        )
    if first is None or last is None or first == last or table.roles[last]:
        return view
    rows = [list(row) for row in table.rows]
    for row in rows:
        row[first] = _band(row[first], row[last])
    header = [*table.header[:first], "age", *table.header[first + 1 :]]
    banded = replace(table, header=header, rows=rows).with_role(first, roles.GROUP.key)
    return replace(view, table=banded.with_role(last, roles.IGNORED.key))
