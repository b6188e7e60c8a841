"""Totals that a publisher has withheld or blurred, such as "<5" or "Suppressed"."""

import math
import re

from pafdesk.base import words

_WHOLE = r"(\d{1,3})"


def bounds(text: str) -> tuple[float, float] | None:
    """The least and the most that such a count can be; None for any other text.

    >>> bounds("<5"), bounds("1-4"), bounds("Suppressed"), bounds("12")
    ((0.0, 4.0), (1.0, 4.0), (0.0, inf), None)
    """
    if text.isdigit():
        return None
    plain = words.folded(text).strip("[]() ")
    if found := re.fullmatch(rf"(<=|≤|<|under|less than|fewer than) ?{_WHOLE}", plain):
        return 0.0, max(float(found[2]) - (found[1] not in ("<=", "≤")), 0)
    if (found := re.fullmatch(rf"{_WHOLE} ?(?:-|–|to) ?{_WHOLE}", plain)) and int(found[1]) < int(found[2]):
        return float(found[1]), float(found[2])
    return (0.0, math.inf) if words.is_a("withheld", plain) else None
