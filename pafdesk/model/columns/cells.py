"""Reads one cell as a number or a range, by the grammar that typed numbers have too."""

import math
import re

from pafdesk.base.errors import InputError
from pafdesk.model.numbers import parsing

#: The least and the greatest number that a value can stand for.
Bounds = tuple[float, float]

#: A number whose one mark could part either decimals or thousands.
AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_LIMIT = re.compile(r"(<=|>=|[<>≤≥]) ?(.+)")
#: As a step that makes bands writes them.
_OPEN_BAND = re.compile(r"(?:(\S+) to )?under (\S+)")
_RANGE = re.compile(r"(-?[^-+]+?) ?(?:(\+)|(?:-|to) ?(.+))")


def number_of(text: str, thousands: str = "") -> float | None:
    """A cell's number, or None. A percentage is the number before its sign.

    `thousands` is the mark that groups them in this column, if one is known to.

    >>> number_of("1 200"), number_of("39,5"), number_of("1,200", ","), number_of("25%"), number_of("1/2")
    (1200.0, 39.5, 1200.0, 25.0, None)
    """
    if thousands and AMBIGUOUS.fullmatch(text):
        text = text.replace(thousands, "")
    return parsing.plain_number(text.removesuffix("%"))


def bounds_of(text: str, thousands: str = "") -> Bounds | None:
    """The numbers that a canonical value stands for, or None if it is neither a number nor a range.

    >>> bounds_of("39,5"), bounds_of("65+"), bounds_of("5-9"), bounds_of("<1")[1] < 1, bounds_of("old")
    ((39.5, 39.5), (65.0, inf), (5.0, 9.0), True, None)
    """
    if (number := number_of(text, thousands)) is not None:
        return number, number
    if (found := _LIMIT.fullmatch(text)) and (limit := number_of(found[2], thousands)) is not None:
        far = -math.inf if found[1][0] in "<≤" else math.inf
        near = math.nextafter(limit, far) if found[1] in ("<", ">") else limit
        return min(near, far), max(near, far)
    if found := _OPEN_BAND.fullmatch(text):
        start = number_of(found[1]) if found[1] else -math.inf
        if start is not None and (end := number_of(found[2])) is not None and start < end:
            return start, math.nextafter(end, -math.inf)
    if found := _RANGE.fullmatch(text):
        start = number_of(found[1], thousands)
        end = math.inf if found[2] else number_of(found[3], thousands)
        if start is not None and end is not None and start <= end:
            return start, end
    return None


def leading_number(text: str) -> float | None:
    """The number in a cell that may also have a unit, limits or a sign such as <. None if it has none.

    >>> leading_number("2.5 (1.8-3.5)"), leading_number("<0.001"), leading_number("15-24")
    (2.5, 0.001, None)
    """
    try:
        value = parsing.split_estimate(text.strip().lstrip("<>≤≥= ").rstrip("*†‡§")).value
        return float(parsing.read_quantity(value).number)
    except InputError:
        return None
