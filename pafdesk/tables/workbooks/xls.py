"""The details of a sheet in an .xls file."""

import io
from pathlib import Path

import xlrd

from pafdesk.tables.workbooks.details import SheetDetails, is_percent


def read_details(path: Path, sheet: str) -> SheetDetails:
    book = xlrd.open_workbook(path, io.StringIO(), formatting_info=True, on_demand=True, use_mmap=False)
    page = book.sheet_by_name(sheet)
    percent_styles = [
        is_percent(book.format_map[style.format_key].format_str or "") for style in book.xf_list
    ]
    details = SheetDetails()
    for row in range(page.nrows):
        for column, cell in enumerate(page.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                details.errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#ERROR!")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and percent_styles[cell.xf_index]:
                details.percents.append((row, column))
    details.hidden_rows = [range(row, row + 1) for row, about in page.rowinfo_map.items() if about.hidden]
    return details
