"""Finds a value and its limits in pasted text."""

from pafdesk.base.errors import InputError
from pafdesk.model.numbers import parsing
from pafdesk.tables.delimited import pasted_cells


def estimate_boxes(text: str) -> parsing.Parts | None:
    """The value and limits in text that holds all three; None for any other text."""
    if parsing.is_several_cells(text):
        cells = [cell for row in pasted_cells(text, "\t") for cell in row if cell]
        if len(cells) == 3:
            return parsing.Parts(*cells)
        text = f"{cells[0]} ({cells[1].strip('()')})" if len(cells) == 2 else text
    try:
        parts = parsing.split_estimate(text)
    except InputError:
        return None
    return parts if parts.lower else None
