"""Reads workbooks: xlsx, xls and ods. Their libraries load when first needed."""

import re
import zipfile
from functools import reduce
from pathlib import Path
from typing import Any

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.text import _
from pafdesk.tables import cell_formats, layout
from pafdesk.tables.libraries import guarded
from pafdesk.tables.sheets import no_such_sheet, sheet_guesses
from pafdesk.tables.table import MOST_UNPACKED_BYTES, MOST_WHOLE_CELLS, HowToRead, Table, check_size


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - 64, letters, 0)


def _check_archive(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        size = sum(item.file_size for item in archive.infolist())
        if size > MOST_UNPACKED_BYTES:
            message = _(
                "{name} unpacks to {size:,.0f} MiB. The limit is {most:,.0f} MiB: save it as CSV instead."
            )
            raise InputError(
                message.format(name=path.name, size=size / 2**20, most=MOST_UNPACKED_BYTES / 2**20), "file"
            )
        # One stray cell far out makes a sheet huge in memory, however small the file.
        for name in (name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name)):
            rows, letters = 0, set[bytes]()
            with archive.open(name) as sheet:
                while block := sheet.read(2**22) + sheet.readline(200):
                    if cells := re.findall(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>', block):
                        rows, letters = max(rows, int(cells[-1][1])), letters | {cell[0] for cell in cells}
            check_size(rows, max(map(_column_number, letters), default=0), MOST_WHOLE_CELLS)


def _sheets_with_tables(book: Any) -> list[str]:
    """The visible ones; or, if there is none, the hidden ones."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    for visible in (True, False):
        names = (sheet.name for sheet in sheets if (sheet.visible == SheetVisibleEnum.Visible) == visible)
        if found := [
            name for name in names if (page := book.get_sheet_by_name(name)).height > 1 and page.width > 1
        ]:
            return found
    return list(book.sheet_names[:1])


def read_workbook(path: Path, how: HowToRead, percents: bool, progress: Progress) -> Table:
    """With `percents`, a cell that is shown as 25% is read as that text."""
    from python_calamine import CalamineWorkbook

    def load() -> tuple[list[str], list[str], list[list[Any]]]:
        if zipfile.is_zipfile(path):
            _check_archive(path)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        if how.sheet and how.sheet not in book.sheet_names:
            raise no_such_sheet(how.sheet, book.sheet_names)
        candidates = [how.sheet] if how.sheet else _sheets_with_tables(book)
        page = book.get_sheet_by_name(candidates[0])
        last_row, last_column = page.end or (0, 0)
        check_size(last_row + 1, last_column + 1, MOST_WHOLE_CELLS)
        rows = page.to_python(skip_empty_area=False)
        shown = cell_formats.as_shown(path, candidates[0], percents, progress)
        shown.apply(rows, page.merged_cell_ranges or ())
        return candidates, book.sheet_names, rows

    (chosen, *rivals), names, rows = guarded(path, load)
    table = layout.build(layout.in_batches(rows, progress), how)
    table.sheet, table.sheets, table.percents_seen = chosen, names, percents
    if not how.sheet:
        table.filled_sheets = [chosen, *rivals]
        table.guesses += sheet_guesses(chosen, names, rivals)
    return table
