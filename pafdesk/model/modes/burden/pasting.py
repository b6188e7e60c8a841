"""Puts cells pasted from a spreadsheet into the burden table."""

from dataclasses import replace

from pafdesk.model.modes.burden import as_typed, importing, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.sources import headings
from pafdesk.tables.delimited import pasted_cells
from pafdesk.tables.files import read_pasted
from pafdesk.tables.layout import UNNAMED
from pafdesk.tables.table import Column, Top


def with_cells(table: BurdenTable, row: int, column: int, cells: list[list[str]]) -> BurdenTable:
    """The table with a block of cells put in at a place. It grows as needed."""
    width = max(len(table.header), column + max(map(len, cells)))
    length = max(table.length, row + len(cells))
    as_typed.check_length(length * (length > table.length))
    header = table.header + [f"{UNNAMED} {position + 1}" for position in range(len(table.header), width)]
    typed_in = range(column, column + max(map(len, cells)))
    columns: list[Column | list[str]] = list(table.columns)
    columns += [[] for _name in header[len(columns) :]]
    changed = dict.fromkeys(table.edited)
    for position, old in enumerate(columns):
        if position not in typed_in and length == table.length and isinstance(old, Column):
            continue
        texts = list(old.texts() if isinstance(old, Column) else old)
        texts += [""] * (length - len(texts))
        for number, line in enumerate(cells, row) if position in typed_in else ():
            if position - column < len(line) and texts[number] != line[position - column]:
                texts[number] = line[position - column]
                changed[number, position] = None
        columns[position] = texts
    imported = table.imported - {header[position] for position in typed_in}
    is_from_a_file = bool(table.path or table.top.numbers or table.edited)
    marked = replace(table, imported=imported, edited=tuple(changed) if is_from_a_file else ())
    if width > len(table.header):
        marked = replace(marked, top=Top())
    return marked.with_columns(header, columns, length)


def has_headings(text: str) -> bool:
    lines = pasted_cells("\n".join(text[:20_000].splitlines()[:5]))
    meanings = ({headings.read(cell).role for cell in line} for line in lines)
    return len(lines) > 1 and any(roles.RR.key in found and len(found - {""}) > 1 for found in meanings)


def after_pasting(table: BurdenTable, row: int, column: int, text: str) -> BurdenTable:
    """Text with its own headings replaces the table. Other text goes in at the place given."""
    if has_headings(text):
        return importing.imported(read_pasted(text))[0]
    cells = pasted_cells(text, "\t")
    return with_cells(table, row, column, cells) if any(cells) else table
