"""The size and the details of a sheet in an .xlsx file."""

import posixpath
import re
import zipfile
from functools import reduce
from pathlib import Path
from xml.etree import ElementTree

from pafdesk.base.errors import Progress
from pafdesk.tables.table import UNCALCULATED
from pafdesk.tables.workbooks.details import Position, SheetDetails, is_percent, local_name, mentions

_WORKBOOK = "xl/workbook.xml"
_FILLED_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>'
_HIDDEN_ROW = rb'<(\w+:)?row [^>]*hidden="(1|true)"'
_FORMULA_END = rb"(</(\w+:)?f>|<(\w+:)?f [^>]*/>)"
_FORMULA_WITHOUT_VALUE = _FORMULA_END + rb"(?!\s*<(\w+:)?v>[^<])"
#: Programs that cannot calculate ask Excel to do so when it opens the file.
_CALCULATE_ON_OPENING = rb'fullCalcOnLoad="(1|true)"'
_PERCENT_FORMAT = rb'numFmtId="(9|10)"|formatCode="[^"]*%'


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return _WORKBOOK in archive.namelist()


def _column_number(letters: str) -> int:
    """From 1, for A."""
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters, 0)


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str:
    """The name of the part of the archive that holds a sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for element in ElementTree.fromstring(archive.read(_WORKBOOK)).iter():
        attributes = {local_name(key): text for key, text in element.items()}
        if local_name(element.tag) == "sheet" and attributes["name"] == sheet:
            return posixpath.normpath(posixpath.join("/xl", targets[attributes["id"]])).lstrip("/")
    raise KeyError(sheet)


def extent(archive: zipfile.ZipFile, sheet: str) -> tuple[int, int]:
    """The rows and columns up to a sheet's last cell, found without loading the sheet."""
    rows = 0
    letters: set[bytes] = set()
    with archive.open(_part_of(archive, sheet)) as file:
        while block := file.read(2**22) + file.readline(200):
            if cells := re.findall(_FILLED_CELL, block):
                rows = max(rows, int(cells[-1][1]))
                letters |= {cell[0] for cell in cells}
    return rows, max((_column_number(item.decode()) for item in letters), default=0)


def _add_errors_and_percents(details: SheetDetails, path: Path, sheet: str, progress: Progress) -> None:
    import openpyxl

    with path.open("rb") as file:
        page = openpyxl.load_workbook(file, read_only=True, data_only=True)[sheet]
        page.reset_dimensions()
        for row in page.iter_rows():
            progress(0)
            for cell in (cell for cell in row if cell.value is not None):
                if cell.data_type == "e":
                    details.errors[cell.row - 1, cell.column - 1] = cell.value
                elif cell.data_type == "n" and is_percent(cell.number_format):
                    details.percents.append((cell.row - 1, cell.column - 1))


def _formula_results(row: ElementTree.Element) -> dict[int, str | None]:
    """The stored result of each formula in a row, by its column. None where there is no result."""
    results: dict[int, str | None] = {}
    column = -1
    for cell in row:
        letters = cell.get("r", "").rstrip("0123456789")
        column = _column_number(letters) - 1 if letters else column + 1
        children = {local_name(child.tag): child.text or "" for child in cell}
        if "f" in children:
            gave_text = cell.get("t") in ("str", "inlineStr")
            results[column] = children.get("v") or ("" if gave_text else None)
    return results


def _add_rows_and_formulas(
    details: SheetDetails, archive: zipfile.ZipFile, part: str, never_opened: bool, progress: Progress
) -> None:
    results: dict[Position, str | None] = {}
    row = -1
    with archive.open(part) as file:
        for _event, element in ElementTree.iterparse(file):
            if local_name(element.tag) != "row":
                continue
            progress(0)
            row = int(element.get("r", row + 2)) - 1
            if element.get("hidden") in ("1", "true"):
                details.hidden_rows.append(range(row, row + 1))
            results |= {(row, column): result for column, result in _formula_results(element).items()}
            element.clear()
    # XlsxWriter, which pandas uses, stores 0 for every formula.
    only_placeholders = never_opened and set(results.values()) <= {"0", None}
    for position, result in results.items():
        if result is None or only_placeholders:
            details.errors[position] = UNCALCULATED


def read_details(path: Path, sheet: str, percents: bool, progress: Progress) -> SheetDetails:
    """Each slow pass over the sheet is made only if a search shows that it could find something."""
    details = SheetDetails()
    with zipfile.ZipFile(path) as archive:
        part = _part_of(archive, sheet)
        has_percents = percents and mentions(archive, "xl/styles.xml", _PERCENT_FORMAT)
        if has_percents or mentions(archive, part, rb' t="e"'):
            _add_errors_and_percents(details, path, sheet, progress)
        never_opened = mentions(archive, _WORKBOOK, _CALCULATE_ON_OPENING)
        formulas = _FORMULA_END if never_opened else _FORMULA_WITHOUT_VALUE
        if mentions(archive, part, _HIDDEN_ROW) or mentions(archive, part, formulas):
            _add_rows_and_formulas(details, archive, part, never_opened, progress)
    return details
