"""Puts cells pasted from a spreadsheet into the burden table."""

from dataclasses import replace

from pafdesk.model.modes.burden import as_typed, importing, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.sources import headings
from pafdesk.tables.delimited import pasted_cells
from pafdesk.tables.files import read_pasted
from pafdesk.tables.layout import UNNAMED


def with_cells(table: BurdenTable, row: int, column: int, cells: list[list[str]]) -> BurdenTable:
    """The table with a block of cells put in at a place. It grows as needed."""
    width = max(len(table.header), column + max(map(len, cells)))
    extra = width - len(table.header)
    as_typed.check_length(row + len(cells))
    rows = [line + [""] * extra for line in table.rows] if extra else list(table.rows)
    rows += [[""] * width for _row in range(row + len(cells) - len(rows))]
    for number, line in enumerate(cells, row):
        rows[number] = rows[number][:column] + line + rows[number][column + len(line) :]
    names = [f"{UNNAMED} {position + 1}" for position in range(width - extra, width)]
    typed_in = table.header[column : column + max(map(len, cells))]
    return replace(
        table,
        header=table.header + names,
        roles=table.roles + [""] * extra,
        rows=rows,
        imported=table.imported - {*typed_in},
    )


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
