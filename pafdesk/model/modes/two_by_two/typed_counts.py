"""Reads the counts of each stratum, as typed or pasted."""

import re

import numpy as np

from pafdesk.base.errors import InputError, NotGivenYet, Problems
from pafdesk.base.text import _, printable
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array


def stratum_name(typed: str, index: int) -> str:
    return printable(typed).strip() or _("Stratum {number}").format(number=index + 1)


def read_count(text: str, label: str) -> float:
    if not text.strip():
        raise NotGivenYet(_("{label} is empty. Enter a count, or 0.").format(label=label))
    try:
        return NumberReader(label, Kind.COUNT).number(text, [])
    except InputError as error:
        raise InputError(str(error) if label in str(error) else f"{label}: {error}") from error


def read_counts(values: Values) -> Array:
    """The counts. A problem's key is a, b, c or d, followed by the stratum's index if there are several."""
    typed = values["tables"]
    problems = {}
    tables = np.zeros((len(typed), 4))
    for index, (name, *cells) in enumerate(typed):
        for position, (text, label) in enumerate(zip(cells, count_headings(values["design"]), strict=True)):
            try:
                tables[index, position] = read_count(text, label)
            except InputError as error:
                if len(typed) > 1:
                    problems[f"{'abcd'[position]}:{index}"] = error.reworded(
                        f"{stratum_name(name, index)}. {error}"
                    )
                else:
                    problems["abcd"[position]] = error
    if problems:
        raise Problems(problems)
    return tables


def column_names(design: str) -> tuple[str, str]:
    return _("Cases"), _("Controls") if design == "case-control" else _("Non-cases")


def count_headings(design: str) -> list[str]:
    others = (
        (_("Exposed controls"), _("Unexposed controls"))
        if design == "case-control"
        else (_("Exposed non-cases"), _("Unexposed non-cases"))
    )
    return [_("Exposed cases"), others[0], _("Unexposed cases"), others[1]]


def _count(text: str) -> float | None:
    try:
        return read_count(text, "")
    except InputError:
        return None


def four_cells(text: str) -> list[str] | None:
    """a, b, c and d, without any labels and totals around them. None if the text is meant for one cell.

    >>> four_cells("Ill\\tWell\\tAll\\nAte\\t43\\t11\\t54\\nDid not\\t3\\t18\\t21")
    ['43', '11', '3', '18']
    >>> four_cells("43, 11, 3, 18"), four_cells("1 200")
    (['43', '11', '3', '18'], None)
    """
    from pafdesk.tables.delimited import pasted_cells

    if not parsing.is_several_cells(text):
        cells = re.split(r"[,;] +| +|;" if re.search("[ ;]", text.strip()) else ",", text.strip())
        return cells if _count(text) is None and len(cells) == 4 and None not in map(_count, cells) else None
    lines = [
        [cell for cell in row if _count(cell) is not None]
        for row in pasted_cells(text, "\t" if "\t" in text else " ")
    ]
    lines = [line for line in lines if line]
    numbers = [[_count(cell) or 0 for cell in line] for line in lines]
    if sum(map(len, lines)) == 4 and len(set(map(len, lines))) == 1:
        return [cell for line in lines for cell in line]
    if len(lines) in (2, 3) and set(map(len, lines)) in ({2}, {3}):
        sums = (line for line in (*numbers, *zip(*numbers, strict=True)) if len(line) == 3)
        if all(first + second == total for first, second, total in sums):
            return lines[0][:2] + lines[1][:2]
    raise InputError(_("That is not four counts. Copy just the two rows of two cells, then paste."), "tables")
