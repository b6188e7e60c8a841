"""The details of a sheet in an .ods file, and that sheet without the others."""

import html
import io
import re
import zipfile
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

from pafdesk.tables.table import UNCALCULATED
from pafdesk.tables.workbooks.details import SheetDetails, local_name, mentions

_CONTENT = "content.xml"
_ANY_DETAIL = (
    rb'value-type="(error|percentage)"|rows-spanned="(?!1")|:formula=|visibility="(collapse|filter)"'
)
_SHEET = re.compile(rb'(<table:table [^>]*?table:name="([^"]*)"[^>]*(?<!/)>).*?(</table:table>)', re.DOTALL)


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {local_name(key): text for key, text in element.items()}


def _add_cells(details: SheetDetails, element: ElementTree.Element, rows: range) -> None:
    """`element` is a row, which the file may repeat over several `rows`."""
    columns = range(0)
    for cell in element:
        attributes = _attributes(cell)
        columns = range(columns.stop, columns.stop + int(attributes.get("number-columns-repeated", 1)))
        # The standard and LibreOffice each have an attribute of this name.
        types = {text for key, text in cell.items() if local_name(key) == "value-type"}
        if "error" in types:
            details.errors |= dict.fromkeys(product(rows, columns), "".join(cell.itertext()).strip())
        elif "percentage" in types:
            details.percents += product(rows, columns)
        elif "formula" in attributes and not types and not len(cell):
            details.errors |= dict.fromkeys(product(rows, columns), UNCALCULATED)
        height = int(attributes.get("number-rows-spanned", 1))
        if height > 1:
            details.merged += [
                ((rows.start, column), (rows.start + height - 1, column)) for column in columns
            ]


def read_details(path: Path, sheet: str) -> SheetDetails:
    details = SheetDetails()
    with zipfile.ZipFile(path) as archive:
        if not mentions(archive, _CONTENT, _ANY_DETAIL):
            return details
        rows = range(0)
        in_sheet = False
        for event, element in ElementTree.iterparse(archive.open(_CONTENT), ("start", "end")):
            tag = local_name(element.tag)
            if tag == "table" and event == "start":
                in_sheet = _attributes(element).get("name") == sheet
            if tag != "table-row" or event != "end":
                continue
            if in_sheet:
                attributes = _attributes(element)
                rows = range(rows.stop, rows.stop + int(attributes.get("number-rows-repeated", 1)))
                if attributes.get("visibility") in ("collapse", "filter"):
                    details.hidden_rows.append(rows)
                _add_cells(details, element, rows)
            element.clear()
    return details


def with_one_sheet(path: Path, sheet: str | None) -> io.BytesIO:
    """The file with every other sheet emptied. The library refuses all the sheets if one is too large."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy, "w") as written:
        content = archive.read(_CONTENT)
        for name in archive.namelist():
            written.writestr(name, _emptied(content, sheet) if name == _CONTENT else archive.read(name))
    copy.seek(0)
    return copy


def _emptied(content: bytes, kept: str | None) -> bytes:
    def rewrite(table: re.Match[bytes]) -> bytes:
        opening, name, closing = table.groups()
        return table[0] if html.unescape(name.decode()) == kept else opening + closing

    return _SHEET.sub(rewrite, content)
