"""Numbers as people read them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from pafdesk.base.language import localised
from pafdesk.base.text import _, fixed
from pafdesk.stats import fractions


@lru_cache(maxsize=1024)
def _english(value: float, digits: int = 3, decimals: int = 0) -> str:
    if abs(value) > fractions.ENDLESS:
        text = "∞"
    elif value and not 1e-7 <= abs(value) < 1e13:
        text = f"{abs(value):.{digits - 1}e}"
    else:
        places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
        text = fixed(abs(value), max(decimals, places))
    return "−" + text if value < 0 else text


def significant(value: float, digits: int = 3, decimals: int = 0) -> str:
    """At least `digits` significant digits and `decimals` places.

    >>> significant(0.012345), significant(1234.5), significant(-math.inf)
    ('0.0123', '1,235', '−∞')
    """
    return localised(_english(value, digits, decimals))


def trimmed(value: float, digits: int = 6) -> str:
    """Like `significant`, without trailing zeros: for showing an input as it was given."""
    text = _english(value, digits)
    return localised(text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text)


def as_shown(value: float, digits: int) -> float:
    """The number that a reader of `trimmed` sees."""
    text = _english(value, digits)
    return value if "∞" in text else float(text.replace(",", "").replace("−", "-"))


def percent(fraction: float) -> str:
    """One decimal, or more where that would pass for 0% or 100%.

    >>> percent(0.27273), percent(0.00031), percent(0.99997), percent(1)
    ('27.3%', '0.031%', '99.997%', '100.0%')
    """
    if abs(fraction) > fractions.ENDLESS:
        return significant(fraction)
    value = round(fraction * 100, 10)
    places = min(8, -math.floor(math.log10(100 - value))) if 99.95 <= value < 100 else 1
    return localised(_english(value, 2, places) + "%")


def level_text(level: float) -> str:
    return trimmed(level * 100) + localised("%")


_DIGITS_AND_PLACES = {"percent": (2, 1), "ratio": (2, 2), "count": (2, 0), "per": (3, 0)}


@dataclass(frozen=True, slots=True)
class Unit:
    """How a measure is shown.

    A "per" unit is a risk or rate, multiplied by `per` and followed by `suffix`.
    """

    kind: Literal["percent", "ratio", "count", "p", "per", "number"]
    per: float = 1.0
    suffix: str = ""
    #: A fixed number of decimals, for a column of a table.
    places: int | None = None

    def suiting(self, values: Iterable[float]) -> "Unit":
        """With the decimals that the largest of these values needs."""
        if self.kind not in _DIGITS_AND_PLACES:
            return self
        digits, least = _DIGITS_AND_PLACES[self.kind]
        largest = (
            max((abs(value) for value in values if abs(value) < fractions.ENDLESS), default=0) * self._scale
        )
        return replace(
            self,
            places=max(least, min(digits - 1 - math.floor(math.log10(largest)), 8)) if largest else least,
        )

    @property
    def _scale(self) -> float:
        return 100 if self.kind == "percent" else self.per

    def _fixed(self, value: float, places: int) -> str:
        digits = fixed(abs(value * self._scale), places)
        shown = math.copysign(float(digits.replace(",", "")), value)
        sign = "%" if self.kind == "percent" else ""
        if sign and shown == 100 and value < 1 - 1e-12:
            return f">{100 - 10**-places:.{places}f}%"
        if self.kind == "ratio" and shown == 0 < value:
            return f"<{10**-places:.{places}f}"
        return f"{'−' if shown < 0 else ''}{digits}{sign}"

    def number(self, value: float) -> str:
        if self.places is not None and abs(value) < 1e12:
            return localised(self._fixed(value, self.places))
        match self.kind:
            case "percent":
                return percent(value)
            case "ratio":
                return significant(
                    value, 3 if abs(value) < 0.1 and value else 1, 2 if abs(value) < 1000 else 0
                )
            case "count":
                return significant(round(value, 9), 2) if value != 0 else "0"
            case "p":
                return localised("<0.001" if value < 0.001 else fixed(value, 3))
            case "per":
                return significant(value * self.per)
        return trimmed(value, 4)

    def show(self, value: float) -> str:
        return self.number(value) + self.suffix

    def span(self, lower: float, upper: float) -> str:
        return _("{lower} to {upper}").format(lower=self.number(lower), upper=self.show(upper))


PERCENT = Unit("percent")
RATIO = Unit("ratio")
COUNT = Unit("count")
P_VALUE = Unit("p")
NUMBER = Unit("number")
YEARS = Unit("per")


def incidence_unit(per: float, rate: bool, typical: float) -> Unit:
    """The unit for risks or rates. `per` = 1 picks one that suits the `typical` value."""
    if per == 1:
        per = 100_000 if typical < 0.001 else 1000 if rate else 100
    if per == 100 and not rate:
        return PERCENT
    suffix = _("per {per:,.0f} person-time") if rate else _("per {per:,.0f}")
    return Unit("per", per, " " + suffix.format(per=per))
