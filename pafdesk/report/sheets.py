"""Excel, CSV and tab-separated text. Numbers stay numbers, and text never becomes a formula."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from pafdesk.base.errors import Progress
from pafdesk.base.language import in_english_digits
from pafdesk.base.text import _
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.working.notation import as_text
from pafdesk.model.working.steps import WorkedStep
from pafdesk.report.document import Block, Cards, Document, Heading, Paragraph

T = TypeVar("T")

#: The rows of one sheet.
MOST_ROWS = 1_048_576


def defused(text: str) -> str:
    """Plain text cannot mark a cell as text, so one that a spreadsheet would run gets its apostrophe."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def delimited(rows: Iterable[Sequence[object]], dialect: str) -> str:
    text = io.StringIO()
    csv.writer(text, dialect).writerows(rows)
    return text.getvalue()


def table_text(table: ResultTable) -> str:
    """For the clipboard."""
    rows = (
        [defused(cell.text) if cell.value is None else cell.text.replace("−", "-") for cell in row]
        for row in table.rows
    )
    return delimited([list(map(defused, table.header)), *rows], "excel-tab")


def write_csv(document: Document, progress: Progress) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    rows = (
        [defused(str(value)) if isinstance(value, str) else value for value in row]
        for row in (*document.records(), *document.warnings)
    )
    return delimited(rows, "excel").encode("utf-8-sig")


def _number_format(text: str) -> str | None:
    """The format that shows a cell's number as its text does; None if the text holds more than a number."""
    digits = in_english_digits(text).removeprefix("−").removesuffix("%")
    if not digits.replace(".", "", 1).isdecimal():
        return None
    return ("#,##0." + "0" * len(digits.partition(".")[2])).rstrip(".") + ("%" if text.endswith("%") else "")


def _report_rows(block: Block) -> list[Sequence[Cell]]:
    match block:
        case Heading():
            return [[], [Cell(block.text, strong=True)]]
        case Paragraph():
            return [[Cell(block.text)]]
        case WorkedStep():
            return [[Cell(block.name), Cell("".join(map(as_text, block.parts)))]]
        case ResultTable():
            title = [[Cell(block.title, strong=True)]] if block.title else []
            return [
                *title,
                block.heading_cells,
                *block.rows,
                [Cell(block.caption)],
            ]
        case Cards():
            return [
                [Cell(label), Cell(f"{value} {interval}".strip())] for label, value, interval in block.items
            ]
    return []


def _without_charts(blocks: Sequence[Block]) -> list[Block]:
    """A spreadsheet has no charts, and so no heading that has only charts under it."""
    kept: list[Block] = []
    for block in reversed(blocks):
        following = kept[-1] if kept else Heading("", 0)
        is_bare = (
            isinstance(block, Heading) and isinstance(following, Heading) and following.level <= block.level
        )
        if not (is_bare or isinstance(block, Chart)):
            kept.append(block)
    return kept[::-1]


def write_excel(document: Document, progress: Progress) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"title": document.title, "author": document.author, "comments": document.footer})
    formats: dict[tuple[bool, str], Any] = {}

    def put(
        sheet: Any, row: int, column: int, value: str | float | None, bold: bool, pattern: str = "General"
    ) -> None:
        if (bold, pattern) not in formats:
            formats[bold, pattern] = book.add_format({"bold": bold, "num_format": pattern})
        if isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value, formats[bold, pattern])
        elif value:
            text = str(value)
            style = formats[bold, pattern]
            if text.startswith("<r>") and text.endswith(
                "</r>"
            ):  # XlsxWriter would take it for its own markup.
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
            else:
                sheet.write_string(row, column, text, style)

    def sheets(name: str, rows: Sequence[T], header: Sequence[T]) -> Iterator[tuple[Any, list[T]]]:
        """As many as the rows need, since Excel's would drop those past its last."""
        room = MOST_ROWS - len(header)
        for number, start in enumerate(range(0, max(len(rows), 1), room), 1):
            yield (
                book.add_worksheet(name if number == 1 else f"{name} {number}"),
                [*header, *rows[start : start + room]],
            )

    records = document.records()
    done = 0
    for numbers, rows in sheets(_("Numbers"), records[1:], records[:1]):
        for row, values in enumerate(rows):
            progress(0.7 * min((done := done + 1) / len(records), 1))
            for column, value in enumerate(values):
                put(numbers, row, column, value, bold=not row)
        numbers.freeze_panes(1, 0)
        numbers.autofit()
    lines = [
        [Cell(document.title, strong=True)],
        [Cell(document.subtitle)],
        *(row for block in _without_charts(document.blocks) for row in _report_rows(block)),
    ]
    for page, part in sheets(_("Report"), [*lines, [], [Cell(document.footer)]], []):
        page.set_column(0, 0, 44)
        page.set_column(1, 9, 26)
        for row, cells in enumerate(part):
            progress(0.7 + 0.3 * row / len(part))
            for column, cell in enumerate(cells):
                pattern = None if cell.value is None else _number_format(cell.text)
                put(
                    page, row, column, cell.value if pattern else cell.text, cell.strong, pattern or "General"
                )
    for number, table in enumerate(document.sheets(), 1):
        for page, part in sheets(f"{number}. {table.title}"[:27], table.rows, [table.heading_cells]):
            for row, cells in enumerate(part):
                progress(1)
                for column, cell in enumerate(cells):
                    put(page, row, column, cell.text if cell.value is None else cell.value, cell.strong)
            page.freeze_panes(1, 0)
            page.autofit()
    book.close()
    return content.getvalue()
