"""A result as a terminal or a notebook shows it, and as records for a data frame."""

import textwrap
from collections.abc import Iterator, Sequence
from html import escape

from pafdesk.base.text import _
from pafdesk.model.results.measure import Row
from pafdesk.model.results.notes import Note
from pafdesk.model.results.tables.as_html import table_html
from pafdesk.model.results.tables.table import ResultTable


def _table_text(table: ResultTable) -> str:
    rows = [
        [text.replace("\n", " ") for text in table.header],
        *([cell.text for cell in row] for row in table.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if table.numeric(position) else str.ljust for position in range(len(widths))]
    lines = [
        "  ".join(pad(text, width) for pad, text, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]
    return "\n".join([*lines, *textwrap.wrap(table.caption, 100)])


def _note_text(note: Note) -> str:
    return (_("Warning: {note}") if note.level == "warning" else _("Note: {note}")).format(note=note.text)


def for_terminal(sentence: str, tables: Sequence[ResultTable], notes: Sequence[Note]) -> str:
    lines = "\n".join(textwrap.fill(_note_text(note), 100, subsequent_indent="  ") for note in notes)
    return "\n\n".join(filter(None, [textwrap.fill(sentence, 100), *map(_table_text, tables), lines]))


def for_notebook(sentence: str, tables: Sequence[ResultTable], notes: Sequence[Note]) -> str:
    items = "".join(f"<li>{escape(_note_text(note))}</li>" for note in notes)
    return f"<p><b>{escape(sentence)}</b></p><ul>{items}</ul>{''.join(map(table_html, tables))}"


RECORD_KEYS = ("analysis", "group", "row", "measure", "label", "value", "lower", "upper", "level", "method")
Record = tuple[str | float | None, ...]


def records(row: Row, level: float, name: str = "") -> Iterator[Record]:
    """Every number in a row and its parts, with the last eight of RECORD_KEYS."""
    for key, item in row.measures.items():
        yield (
            name,
            key,
            item.label,
            item.value,
            item.lower,
            item.upper,
            None if item.lower is None else level,
            item.method,
        )
    for part in row.rows:
        full_name = f"{name}: {part.name}" if name else part.name
        counts = dict(zip("abcd", part.counts or (), strict=False))
        if part.missing is not None:
            counts["missing"] = part.missing
        for key, count in counts.items():
            yield full_name, key, str(_("Count")), count, None, None, None, ""
        yield from records(part, level, full_name)
