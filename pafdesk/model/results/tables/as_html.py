"""A table as HTML, for reports, the clipboard and notebooks."""

from collections.abc import Callable
from html import escape

from pafdesk.model.results.tables.table import Cell, ResultTable

LINE_BREAK = "<br>"


def table_html(
    table: ResultTable, for_office: bool = False, shade: Callable[[float], str] | None = None
) -> str:
    """`for_office` marks text cells as text, so that Excel runs no formula and makes no dates of them."""
    right = [table.numeric(position) for position in range(len(table.header))]

    def cell(tag: str, item: Cell, numeric: bool) -> str:
        styles = ["text-align:right" if numeric else "text-align:left"]
        if item.shade and shade:
            styles.append(f"background:{shade(item.shade)}")
        if item.strong:
            styles.append("font-weight:bold")
        if for_office and item.value is None:
            styles.append(r"mso-number-format:'\@'")
        text = item.text.replace("−", "-") if for_office and item.value is not None else item.text
        return f'<{tag} style="{";".join(styles)}">{escape(text).replace(chr(10), LINE_BREAK)}</{tag}>'

    head = "".join(cell("th", Cell(text), numeric) for text, numeric in zip(table.header, right, strict=True))
    body = "\n".join(
        "<tr>" + "".join(cell("td", *pair) for pair in zip(row, right, strict=True)) + "</tr>"
        for row in table.rows
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"
