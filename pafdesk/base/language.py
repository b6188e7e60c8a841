"""Which language is being spoken, and how it writes numbers."""

import gettext
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import ParamSpec, TypeVar

from pafdesk.base.resources import resource

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Language:
    #: In the language itself.
    name: str
    decimal: str = ","
    #: A space that does not break is the one mark for thousands that nobody takes for decimals.
    thousands: str = "\u00a0"
    percent: str = "\u00a0%"
    #: The name of Qt's own catalogue.
    qt: str = ""


ENGLISH = "en"
LANGUAGES = {
    ENGLISH: Language("English", ".", ",", "%"),
    "es": Language("Español", qt="es"),
    "fr": Language("Français", qt="fr"),
    "pt": Language("Português", percent="%", qt="pt_BR"),
}

_spoken: ContextVar[str] = ContextVar("language", default="")
_usual = [ENGLISH]


def current() -> str:
    return _spoken.get() or _usual[0]


def set_usual(code: str) -> None:
    """The window's language, for every thread."""
    _usual[0] = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


def bound(function: Callable[P, T]) -> Callable[P, T]:
    """The function, in the language of this moment, whenever it is called."""
    code = current()

    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        with speaking(code):
            return function(*arguments, **keywords)

    return call


def closest(tag: str) -> str:
    """The language that a tag such as "pt-BR" names; empty if there is none here."""
    code = re.split(r"[-_.]", tag.strip().lower())[0]
    return code if code in LANGUAGES else ""


@cache
def catalogue(code: str) -> Mapping[str, str]:
    found = gettext.translation("pafdesk", resource("resources/locale"), [code], fallback=True)
    return getattr(found, "_catalog", {})


@cache
def _marks(code: str) -> dict[int, str]:
    language = LANGUAGES[code]
    return str.maketrans({".": language.decimal, ",": language.thousands, "%": language.percent})


def localised(number: str) -> str:
    """A number that is written in the English way, as the language writes it.

    >>> with speaking("pt"):
    ...     localised("76.7%")
    '76,7%'
    """
    return number if (code := current()) == ENGLISH else number.translate(_marks(code))


def in_english_digits(number: str) -> str:
    language = LANGUAGES[current()]
    return (
        number.replace(language.percent, "%").replace(language.thousands, "").replace(language.decimal, ".")
    )
