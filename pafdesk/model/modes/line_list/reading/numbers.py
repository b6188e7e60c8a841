"""Reads a column as numbers: with decimal commas, ranges such as "<1" and "65+", and codes for missing."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, number_text
from pafdesk.model.modes.line_list.reading.values import MISSING, NUMBER, Doubt, Values, each, is_missing_word
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader

CODES = {
    9,
    88,
    98,
    99,
    888,
    997,
    998,
    999,
    9998,
    9999,
    99999,
    77,
    777,
    7777,
    -1,
    -8,
    -9,
    -77,
    -88,
    -98,
    -99,
    -999,
}
#: Those that are worth a warning even if they could be real.
_USUAL_CODES = {99, 999, 9999, -9, -99, -999}
_PLAIN = r"(-?\d+(?:[.,]\d+)?)"
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_RANGE = re.compile(rf"(<=|>=|[<>≤≥]) ?{_PLAIN}|{_PLAIN} ?(?:(\+)|(?:-|to) ?{_PLAIN})")


@dataclass
class Numbers:
    #: The least and the greatest number that each value can stand for. A value that is no number is absent.
    bounds: dict[str, tuple[float, float]]
    missing: set[str]
    doubts: list[Doubt]


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def bounds_of(text: str) -> tuple[float, float] | None:
    """
    >>> bounds_of("39,5"), bounds_of("65+"), bounds_of("5-9"), bounds_of("<1")[1] < 1, bounds_of("old")
    ((39.5, 39.5), (65.0, inf), (5.0, 9.0), True, None)
    """
    if NUMBER.fullmatch(text):
        return (number := _float(text)), number
    if not (found := _RANGE.fullmatch(text)):
        return None
    sign, limit, start, plus, end = found.groups()
    if start:
        return (
            (_float(start), math.inf if plus else _float(end))
            if plus or _float(start) <= _float(end)
            else None
        )
    away = -math.inf if sign[0] in "<≤" else math.inf
    near = math.nextafter(_float(limit), away) if sign in "<>" else _float(limit)
    return min(near, away), max(near, away)


def _codes_for_missing(values: Values, found: Numbers) -> None:
    """A usual code that lies far from all the other numbers is missing.

    One that could be real gets a warning.
    """
    exact = {
        value: low for value, (low, high) in found.bounds.items() if low == high and value not in values.codes
    }
    codes = {
        value: number for value, number in exact.items() if number in CODES and value not in values.stated
    }
    rest = [number for value, number in exact.items() if value not in codes]
    if not codes or len(rest) < 2:
        return
    low, high = min(rest), max(rest)
    inner = [number for number in codes.values() if low - 2 <= number <= high + 0.3 * (high - low)]
    high = max([high, *(number for number in inner if number not in _USUAL_CODES)])
    gaps = {value: max(number - high, low - number) for value, number in codes.items()}
    far = sorted(
        value
        for value, gap in gaps.items()
        if gap > max(0.6 * (high - low), 3) or (codes[value] < -5 and low >= 0)
    )
    near = sorted(
        value
        for value, gap in gaps.items()
        if value not in far
        and (gap > 1 or codes[value] < 0 <= low)
        and (codes[value] in _USUAL_CODES or codes[value] < 0)
    )
    for chosen, sentence in (
        (far, _("In {names}, these lie far from the other numbers and were counted as missing: {values}.")),
        (near, _("In {names}, these were taken as real numbers, but may mean unknown: {values}.")),
    ):
        if chosen:
            answers = (
                (_("They mean unknown"), each("missing", chosen)),
                (_("They are real"), each("valid", chosen)),
            )
            found.doubts.append(Doubt("likely", sentence, tuple(chosen), answers))
    found.missing.update(far)


def check_separators(name: str, texts: Collection[str]) -> None:
    """Refuses a column in which 3,250 or 3.250 may be thousands. For dots, a 980 among them must say so."""

    def always_groups(mark: str) -> bool:
        marked = (_GROUPED.fullmatch(text.strip()) is not None for text in texts if mark in text)
        return next(marked, False) and all(marked)

    if always_groups(","):
        message = _(
            "In “{name}”, the commas could mark decimals or thousands. Save the file without thousands "
            "separators."
        )
        raise InputError(message.format(name=name), "cut")
    if always_groups("."):
        plain = [int(text) for text in texts if re.fullmatch(r" *\d{3} *", text) and int(text) not in CODES]
        if plain and max(plain) > 10 * max(float(text) for text in texts if "." in text):
            message = _(
                "In “{name}”, the dots could mark decimals or thousands. Save the file without thousands "
                "separators."
            )
            raise InputError(message.format(name=name), "cut")


def read(values: Values, whole_column: bool = True) -> Numbers:
    if whole_column:
        check_separators(values.name, [text for text in values.counts if not is_missing_word(text)])
    found = Numbers({}, set(), [])
    for value in values.counts:
        stated = values.stated.get(value)
        if stated == MISSING or (stated is None and is_missing_word(value)):
            found.missing.add(value)
        elif bounds := bounds_of(value) or bounds_of(values.codes.get(value, "")):
            found.bounds[value] = bounds
    _codes_for_missing(values, found)
    found.bounds = {value: bounds for value, bounds in found.bounds.items() if value not in found.missing}
    return found


def thresholds(values: Values) -> tuple[list[float], list[Doubt]]:
    """The column's cuts, in order. One comma may be a decimal mark, so the column's own numbers decide."""
    text, doubts = values.rule["cut"], []
    parts = re.split(r"\s*;\s*|,\s+", text.strip()) if re.search(r";|,\s", text) else text.split(",")
    if two := re.fullmatch(r"(\d+),(\d+)", text.strip()):
        top = max((bounds[0] for bounds in read(values).bounds.values()), default=0)
        could_be_bands = int(two[1]) < int(two[2]) <= top and not two[2].startswith("0")
        bands = could_be_bands and len(two[2]) > 1 and not any("," in value for value in values.counts)
        parts = parts if bands else [text]
        if could_be_bands:
            sentence = (
                _("{names} was cut at two thresholds: {values}.")
                if bands
                else _("{names} was cut at one threshold, {values}.")
            )
            answers = (
                (_("One threshold"), (("cut", f"{two[1]}.{two[2]}"),)),
                (_("Two thresholds"), (("cut", f"{two[1]};{two[2]}"),)),
            )
            doubts.append(
                Doubt(
                    "certain" if bands else "likely",
                    sentence,
                    tuple(parts) if bands else (number_text(_float(text)),),
                    answers,
                )
            )
    try:
        return sorted(
            {NumberReader(_("The threshold"), Kind.NUMBER).number(part, []) for part in parts}
        ), doubts
    except InputError as error:
        raise InputError(f"{values.name}: {error}", "cut") from error
