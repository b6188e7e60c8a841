"""Reads a column as dates or times of day. Whether the day or the month comes first is never guessed."""

import datetime
import re

from pafdesk.base import words
from pafdesk.base.guesses import Question
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.reading.values import Doubt, Values

_TIME = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(?:z|[+-]\d\d:?\d\d)?"
_DATE = re.compile(
    rf"(\d{{1,4}}|[^\W\d]+)\.?[-/. ]?(\d{{1,2}}|[^\W\d]+)\.?,?[-/. ]?(\d{{1,4}})(?:[ t]{_TIME})?"
)
_NUMERIC = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d\d|\d{4})(?: .*)?")
DAY = 86_400


def _seconds(hour: str | None, minute: str | None, second: str | None, half: str | None) -> int:
    hours = int(hour or 0) % 12 + (12 if half == "pm" else 0) if half else int(hour or 0)
    return hours * 3600 + int(minute or 0) * 60 + int(second or 0)


def _month(name: str) -> int:
    found = {
        number
        for months in words.by_language("months")
        for number, start in enumerate(months, 1)
        if words.folded(name).startswith(start)
    }
    return found.pop() if len(found) == 1 else 0


def moment(text: str, day_first: bool | None = None) -> float | None:
    """Seconds since the year 1, or since midnight for a time alone. None if the text is neither.

    >>> moment("2024-03-05") == moment("5/3/2024", True) == moment("05mar2024") == moment("march 5, 2024")
    True
    """
    if time := re.fullmatch(_TIME, text):
        return _seconds(*time.groups())
    if not (found := _DATE.fullmatch(text)) or not re.search(r"\D.*\D|[a-z]", text):
        return None
    first, second, third = found.groups()[:3]
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif not (first + second).isdigit():
        year, month, day = (third, second, first) if first.isdigit() else (third, first, second)
    elif day_first is None:
        return None
    else:
        year, month, day = (third, second, first) if day_first else (third, first, second)
    try:
        century = 0 if len(year) > 2 else 2000 if int(year) < 69 else 1900
        date = datetime.date(century + int(year), int(month) if month.isdigit() else _month(month), int(day))
    except ValueError:
        return None
    return date.toordinal() * DAY + _seconds(*found.groups()[3:])


def read(values: Values) -> dict[str, float]:
    """The values that are dates or times."""
    numeric = [found for value in values.counts if (found := _NUMERIC.fullmatch(value))]
    day_first, month_first = (any(int(found[place]) > 12 for found in numeric) for place in (1, 2))
    if values.rule["role"] in ("day-first", "month-first"):
        day_first = values.rule["role"] == "day-first"
    elif day_first == month_first and any(int(found[1]) != int(found[2]) for found in numeric):
        answers = (
            (_("Day first"), (("columns", "day-first"),)),
            (_("Month first"), (("columns", "month-first"),)),
        )
        sentence = _("In the dates of {names}, does the day or the month come first?")
        raise Question(Doubt("open", sentence, (), answers).guess([values.name]), "columns")
    return {value: when for value in values.counts if (when := moment(value, day_first)) is not None}
