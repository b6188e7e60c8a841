"""Reads the amount of a rule, such as "30%", "2 g" or "1 SD". It understands every word, or refuses."""

import re
from dataclasses import dataclass
from typing import Literal

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.burden import exposure_units
from pafdesk.model.modes.burden.exposure_units import Unit
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader

Scale = Literal["plain", "percent", "points", "sd"]
_SCALES: tuple[Scale, ...] = ("percent", "points", "sd")
_NUMBER = re.compile(r"[.,]?\d+(?:[.,]\d+|\s\d{3}\b)*")


@dataclass(frozen=True)
class Amount:
    #: As it was written, so 30 for 30%.
    number: float
    scale: Scale
    #: Which way its number was read, if there are two.
    doubt: str = ""


def _check_unit(text: str, own: Unit | None) -> None:
    if own and words.folded(text) == words.folded(own.text):
        return
    unit = exposure_units.read(text)
    if not unit or unit.parts[0] == "percent":
        message = _(
            "“{words}” is not understood. After the number, write only %, points, SD or the factor's unit."
        )
        raise InputError(message.format(words=shorten(text)))
    if own and not unit.fits(own):
        message = _("The factor is measured in {own}, not in {unit}. Give the amount in {own}.")
        raise InputError(message.format(own=own.text, unit=unit.text))


def read(text: str, own: Unit | None) -> Amount:
    """`own` is the factor's unit, if the study states it.

    >>> read("5% points", None), read("2 g a day", None).scale
    (Amount(number=5.0, scale='points', doubt=''), 'plain')
    """
    text = text.strip()
    found = _NUMBER.match(text)
    rest = text[found.end() :].strip(" .") if found else ""
    if not found or re.match(r"(?:[-–—/:+x×*]|to|or)? ?[\d½¼¾]", rest):
        raise InputError(_("The amount must be one number, such as 2, 0.5 or 30%."))
    remarks: list[str] = []
    number = NumberReader(_("The amount"), Kind.AMOUNT).number(found[0], remarks)
    meaning = words.meanings("amounts").get(words.folded(rest.replace("-", " ").replace("%", "% ")))
    scale: Scale = next((scale for scale in _SCALES if scale == meaning), "plain")
    if rest and scale == "plain":
        _check_unit(rest, own)
    return Amount(number, scale, " ".join(remarks))
