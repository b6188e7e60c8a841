"""Puts cells pasted from a spreadsheet into the burden table."""

from pafdesk.base.text import _
from pafdesk.model.modes.burden import as_typed, headings
from pafdesk.model.modes.burden.as_typed import Sheet
from pafdesk.tables.delimited import pasted_cells, pasted_table


def with_cells(sheet: Sheet, row: int, column: int, cells: list[list[str]]) -> Sheet:
    """The sheet with a block of cells put in at a place. It grows as needed."""
    width = max(len(sheet["header"]), column + max(map(len, cells)))
    extra = width - len(sheet["header"])
    as_typed.check_length(row + len(cells))
    rows = [line + [""] * extra for line in sheet["rows"]] if extra else list(sheet["rows"])
    rows += [[""] * width for _row in range(row + len(cells) - len(rows))]
    for number, line in enumerate(cells, row):
        rows[number] = rows[number][:column] + line + rows[number][column + len(line) :]
    names = [_("Column {number}").format(number=place + 1) for place in range(width - extra, width)]
    return Sheet(
        header=sheet["header"] + names,
        roles=sheet["roles"] + [""] * extra,
        rows=rows,
        remarks=sheet["remarks"],
    )


def pasted_sheet(sheet: Sheet, row: int, column: int, text: str) -> Sheet:
    """Text with its own headings replaces the sheet. Other text goes in at the place given."""
    cells = pasted_cells(text, "\t")
    if len(cells) > 1:
        for line in pasted_cells(text)[:5]:
            if {"rr", "prevalence"} <= set(headings.match(line, [""] * len(line))):
                return as_typed.sheet_from(pasted_table(text))
    return with_cells(sheet, row, column, cells) if any(cells) else sheet
