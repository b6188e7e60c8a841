"""What a workbook shows that its values alone do not: errors, percentages and merged cells."""

import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pafdesk.base.errors import Progress
from pafdesk.base.text import number_text

#: A row and a column, from 0.
Place = tuple[int, int]


@dataclass
class Shown:
    errors: dict[Place, str] = field(default_factory=dict)
    percents: list[Place] = field(default_factory=list)
    #: The first and the last cell of each merged block.
    merged: list[tuple[Place, Place]] = field(default_factory=list)

    def apply(self, rows: list[list[Any]], merged: Iterable[tuple[Place, Place]]) -> None:
        """A merged cell holds for all its rows, but only for its first column: a title is no heading."""
        for (line, place), text in self.errors.items():
            if line < len(rows):
                rows[line] += [""] * (place + 1 - len(rows[line]))
                rows[line][place] = text
        for line, place in self.percents:
            if line < len(rows) and place < len(rows[line]) and type(rows[line][place]) in (int, float):
                rows[line][place] = number_text(float(f"{rows[line][place] * 100:.15g}")) + "%"
        for (top, place), (bottom, _right) in (*merged, *self.merged):
            for row in rows[top + 1 : bottom + 1]:
                if place < min(len(row), len(rows[top])):
                    row[place] = rows[top][place]


def _is_percent(number_format: str) -> bool:
    """A sign in quotes, or escaped, is only printed: the number is not multiplied."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _mentions(archive: zipfile.ZipFile, names: str, pattern: bytes) -> bool:
    for name in (name for name in archive.namelist() if re.search(names, name)):
        with archive.open(name) as part:
            while block := part.read(2**22) + part.readline(200):
                if re.search(pattern, block):
                    return True
    return False


def _of_xlsx(path: Path, sheet: str, progress: Progress) -> Shown:
    import openpyxl

    shown = Shown()
    with path.open("rb") as file:
        page = openpyxl.load_workbook(file, read_only=True, data_only=True)[sheet]
        page.reset_dimensions()
        for row in page.iter_rows():
            progress(0)
            for cell in (cell for cell in row if cell.value is not None):
                if cell.data_type == "e":
                    shown.errors[cell.row - 1, cell.column - 1] = cell.value
                elif cell.data_type == "n" and _is_percent(cell.number_format):
                    shown.percents.append((cell.row - 1, cell.column - 1))
    return shown


def _of_xls(path: Path, sheet: str) -> Shown:
    import io

    import xlrd

    book = xlrd.open_workbook(path, io.StringIO(), formatting_info=True, on_demand=True, use_mmap=False)
    page, shown = book.sheet_by_name(sheet), Shown()
    percent = [_is_percent(book.format_map[style.format_key].format_str or "") for style in book.xf_list]
    for line in range(page.nrows):
        for place, cell in enumerate(page.row(line)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                shown.errors[line, place] = xlrd.error_text_from_code.get(cell.value, "#ERROR!")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and percent[cell.xf_index]:
                shown.percents.append((line, place))
    return shown


def _of_ods(archive: zipfile.ZipFile, sheet: str) -> Shown:
    from xml.etree.ElementTree import iterparse

    def local(element: Any) -> tuple[str, list[tuple[str, str]]]:
        return element.tag.rpartition("}")[2], [
            (key.rpartition("}")[2], text) for key, text in element.items()
        ]

    shown, line, inside = Shown(), 0, False
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        tag, pairs = local(element)
        if tag == "table" and event == "start":
            inside = dict(pairs).get("name") == sheet
        if tag != "table-row" or event != "end":
            continue
        lines, place = range(line, line + int(dict(pairs).get("number-rows-repeated", 1))), 0
        for cell in element if inside else ():
            attributes = local(cell)[1]
            kinds, sizes = {text for key, text in attributes if key == "value-type"}, dict(attributes)
            columns = range(place, place + int(sizes.get("number-columns-repeated", 1)))
            if "error" in kinds:
                shown.errors |= {(y, x): "".join(cell.itertext()).strip() for y in lines for x in columns}
            elif "percentage" in kinds:
                shown.percents += [(y, x) for y in lines for x in columns]
            if (height := int(sizes.get("number-rows-spanned", 1))) > 1:
                shown.merged += [((line, x), (line + height - 1, x)) for x in columns]
            place = columns.stop
        line = lines.stop if inside else line
        element.clear()
    return shown


def as_shown(path: Path, sheet: str, percents: bool, progress: Progress) -> Shown:
    """A second, slower pass over the sheet, which is skipped if the file has nothing of the kind."""
    shown = Shown()
    if not zipfile.is_zipfile(path):
        shown = _of_xls(path, sheet)
    else:
        with zipfile.ZipFile(path) as archive:
            if _mentions(
                archive, r"^content\.xml$", rb'value-type="(error|percentage)"|rows-spanned="(?!1")'
            ):
                shown = _of_ods(archive, sheet)
            elif _mentions(archive, r"worksheets/[^/]+\.xml$", rb' t="e"') or (
                percents and _mentions(archive, r"/styles\.xml$", rb'numFmtId="(9|10)"|formatCode="[^"]*%')
            ):
                shown = _of_xlsx(path, sheet, progress)
    shown.percents = shown.percents if percents else []
    return shown
