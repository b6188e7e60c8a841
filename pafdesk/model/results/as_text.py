"""A result as a terminal or a notebook shows it, and as records for a data frame."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from pafdesk.base.text import _
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Measure, Result, Row
from pafdesk.model.results.tables.as_html import table_html
from pafdesk.model.results.tables.measure_tables import ALL_MEASURES
from pafdesk.model.results.tables.table import ResultTable


def _table_text(table: ResultTable) -> str:
    rows = [
        [text.replace("\n", " ") for text in table.header],
        *([cell.text for cell in row] for row in table.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if table.numeric(place) else str.ljust for place in range(len(widths))]
    lines = [
        "  ".join(pad(text, width) for pad, text, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]
    return "\n".join([*lines, *textwrap.wrap(table.caption, 100)])


def _tables(result: Result) -> list[ResultTable]:
    built = (
        output.build(result) for output in (*result.tables, *([ALL_MEASURES] if result.measures else []))
    )
    return [table for table in built if isinstance(table, ResultTable)]


def _note_text(note: Note) -> str:
    return (_("Warning: {note}") if note.level == "warning" else _("Note: {note}")).format(note=note.text)


def result_text(result: Result) -> str:
    notes = "\n".join(textwrap.fill(_note_text(note), 100, subsequent_indent="  ") for note in result.notes)
    return "\n\n".join(
        filter(None, [textwrap.fill(result.sentence, 100), *map(_table_text, _tables(result)), notes])
    )


def result_html(result: Result) -> str:
    """The sentence, the notes, the main table and all measures."""
    tables = _tables(result)
    notes = "".join(f"<li>{escape(_note_text(note))}</li>" for note in result.notes)
    shown = "".join(
        table_html(table) for table in (*tables[:1], *(tables[1:][-1:] if result.measures else []))
    )
    return f"<p><b>{escape(result.sentence)}</b></p><ul>{notes}</ul>{shown}"


RECORD_KEYS = ("analysis", "group", "row", "measure", "label", "value", "lower", "upper", "level", "method")
Record = tuple[str | float | None, ...]


def _records(
    result: Result, group: str, name: str, measures: Mapping[str, Measure], parts: Sequence[Row]
) -> Iterator[Record]:
    for key, item in measures.items():
        level = None if item.lower is None else result.level
        yield (
            result.title,
            group,
            name,
            key,
            item.label,
            item.value,
            item.lower,
            item.upper,
            level,
            item.method,
        )
    for part in parts:
        full = f"{name}: {part.name}" if name else part.name
        counts = [
            *zip("abcd", part.counts or (), strict=False),
            *([] if part.missing is None else [("missing", part.missing)]),
        ]
        yield from (
            (result.title, group, full, key, str(_("Count")), count, None, None, None, "")
            for key, count in counts
        )
        yield from _records(result, group, full, part.measures, part.rows)


def records(result: Result) -> Iterator[Record]:
    """Every number, one measure a row, in the order of RECORD_KEYS."""
    yield from _records(result, "", "", result.measures, result.rows)
    for group in result.groups:
        yield from _records(result, group.name, "", group.measures, group.rows)
    for heading, parts in result.totals.items():
        for part in parts if parts is not result.groups else ():
            yield from _records(result, f"{heading}: {part.name}", "", part.measures, part.rows)
