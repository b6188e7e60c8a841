"""Translation, and small helpers for text that people read."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from numbers import Real
from string import Formatter
from typing import Any, SupportsIndex

from pafdesk.base import language


class _Filler(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return (
            language.localised(format(value, format_spec))
            if isinstance(value, Real)
            else format(value, format_spec)
        )


#: The digits of a computed number that binary arithmetic leaves right.
_SURE_DIGITS = 13


class Text(str):
    """A translation that remembers its English, so that a constant can follow a later language."""

    message: str
    _words: Mapping[str, Any] | None
    _language: str

    @classmethod
    def of(cls, message: str, code: str, words: Mapping[str, Any] | None = None) -> "Text":
        content = message if code == language.ENGLISH else language.catalogue(code).get(message, message)
        if words is not None:
            content = (
                content.format_map(words)
                if code == language.ENGLISH
                else _Filler().vformat(content, (), words)
            )
        text = cls(content)
        text.message = message
        text._words = words
        text._language = code
        return text

    def __str__(self) -> str:
        code = language.current()
        return str.__str__(self if code == self._language else Text.of(self.message, code, self._words))

    def format(self, *arguments: object, **words: object) -> str:
        if self._words is not None:
            return str(self).format(**words)
        return Text.of(self.message, language.current(), words)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def __add__(self, other: str) -> str:
        return str(self) + str(other)

    def __radd__(self, other: str) -> str:
        return str(other) + str(self)

    def __getitem__(self, place: SupportsIndex | slice) -> str:
        return str(self)[place]

    def lower(self) -> str:
        return str(self).lower()

    def replace(self, old: str, new: str, count: SupportsIndex = -1, /) -> str:
        return str(self).replace(old, str(new), count)

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


_plain_text = cache(Text.of)


def _(message: str) -> str:
    return _plain_text(message, language.current())


def fixed(number: float, places: int = 0) -> str:
    """With so many decimals, and commas between thousands. A half goes away from zero, as on a calculator.

    >>> fixed(100 * 170 / 4000, 1), fixed(-2.5), fixed(1.005, 2), fixed(1234.5)
    ('4.3', '-3', '1.01', '1,235')
    """
    if not math.isfinite(number) or abs(number) * 10.0**places >= 10.0 ** (_SURE_DIGITS - 1):
        return f"{number:,.{places}f}"
    return f"{Decimal(f'{number:.{_SURE_DIGITS}g}').quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP):,f}"


def whole(number: float) -> str:
    """A count, with its thousands marked."""
    return language.localised(fixed(number))


_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with a space for each character that XML or UTF-8 cannot hold."""
    return _UNPRINTABLE.sub(" ", str(text))


def shorten(text: str, most: int = 40) -> str:
    """The text on one line, cut to fit in a message."""
    text = " ".join(printable(text).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def listing(items: Iterable[str], most: int = 30) -> str:
    """Items joined by commas, or by semicolons among decimal commas, with a count in place of those past
    `most`.

    >>> listing("abcd", most=2)
    'a, b and 2 more'
    """
    names = list(map(str, items))
    decimal_commas = language.current() != language.ENGLISH and any(
        re.search(r"\d,\d", name) for name in names[:most]
    )
    joined = ("; " if decimal_commas else ", ").join(names[:most])
    if len(names) <= most:
        return joined
    return _("{items} and {count} more").format(items=joined, count=len(names) - most)


def number_text(number: float) -> str:
    """A number as text that reads back exactly, and that nobody could take for grouped thousands.

    >>> number_text(3.0), number_text(1.234), number_text(0.125)
    ('3', '1.2340', '0.125')
    """
    text = repr(float(number)).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def natural_key(text: str) -> list[str | int]:
    """A key that sorts the numbers within names by their size.

    >>> sorted(["seat 10", "Seat 2"], key=natural_key)
    ['Seat 2', 'seat 10']
    """
    parts = re.split(r"([0-9]{1,18})", text.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def capitalised(text: str) -> str:
    """With only its first letter changed, so that "DALYs" stays as it is."""
    return f"{text}"[:1].upper() + f"{text}"[1:]
