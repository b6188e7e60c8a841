"""Sentences that a project stores. They are written in English, and shown in any language."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from string import Formatter
from typing import Any, TypeVar

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question
from pafdesk.base.text import _

T = TypeVar("T")

#: The placeholders that hold our own words, and not the user's.
_OURS = {"problem", "reason", "role", "kind", "wanted", "encoding", "label", "detail"}
_LISTS = {"names", "values", "items", "levels"}


@cache
def _templates(code: str) -> list[tuple[str, str]]:
    """Each with its longest fixed part; those with the most fixed text first."""
    parts = {
        message: [fixed for fixed, *_field in Formatter().parse(message)]
        for message in language.catalogue(code)
        if re.search(r"(?<!\{)\{\w+(:[^}]*)?\}", message)
    }
    return [
        (max(parts[message], key=len), message)
        for message in sorted(parts, key=lambda message: -sum(map(len, parts[message])))
    ]


@cache
def _pattern(message: str) -> re.Pattern[str]:
    pieces, seen = [], set()
    for fixed, name, spec, _conversion in Formatter().parse(message):
        pieces.append(re.escape(fixed))
        if name:
            pieces.append(f"(?P={name})" if name in seen else f"(?P<{name}>{'[0-9,]+' if spec else '.*?'})")
            seen.add(name)
    return re.compile("".join(pieces), re.DOTALL | re.IGNORECASE)


def _word(message: str, name: str, text: str) -> str | int:
    if f"{{{name}:" in message:
        return int(text.replace(",", ""))
    if name in _LISTS:
        wrappers = ("each of {names}", "{items} and {count} more")
        return next(filter(None, (_filled(wrapper, text) for wrapper in wrappers)), text)
    return retold(text) if name in _OURS else text


def _filled(message: str, text: str) -> str:
    found = _pattern(message).fullmatch(text)
    return (
        _(message).format(**{name: _word(message, name, part) for name, part in found.groupdict().items()})
        if found
        else ""
    )


@lru_cache(maxsize=4096)
def _retold(text: str, code: str) -> str:
    if text in language.catalogue(code):
        return _(text)
    first, stop, rest = text.partition(". ")
    for fixed, message in _templates(code):
        # A template that has less to say than the text could swallow a second sentence.
        if (
            fixed.lower() in text.lower()
            and len(fixed) > 3
            and (not stop or ". " in message or message.endswith("{problem}"))
            and (told := _filled(message, text))
        ):
            return told[0].upper() + told[1:] if text[0].isupper() and message[0] == "{" else told
    if stop and (told := retold(first + ".")) != first + ".":
        return f"{told} {retold(rest)}"
    for fixed, message in _templates(code):
        if fixed in text and len(fixed) > 8 and (told := _filled(message, text)):
            return told
    name, colon, rest = text.partition(": ")
    return _("{label}: {value}").format(label=name, value=retold(rest)) if colon else text


def retold(text: str) -> str:
    """An English sentence of ours in the present language, by finding its template. Else as it is."""
    code = language.current()
    return text if code == language.ENGLISH or not 0 < len(text) < 2000 else str(_retold(text, code))


def retold_guess(guess: Guess) -> Guess:
    answers: Any = [{**item, "label": retold(item["label"])} for item in guess["answers"]]
    return {**guess, "text": retold(guess["text"]), "answers": answers}


def as_stored(data: T) -> T:
    """With every translatable text as plain English."""
    found: Any = data
    if isinstance(data, dict):
        found = {key: as_stored(value) for key, value in data.items()}
    elif isinstance(data, list):
        found = list(map(as_stored, data))
    elif isinstance(data, str):
        with language.speaking(language.ENGLISH):
            found = str(data)
    return found  # type: ignore[no-any-return]


@contextmanager
def in_english() -> Iterator[None]:
    """For work whose words are stored. A refusal comes out in the present language."""
    if language.current() == language.ENGLISH:
        yield
        return
    try:
        with language.speaking(language.ENGLISH):
            yield
    except Question as error:
        raise Question(retold_guess(as_stored(error.guess)), error.field) from error
    except InputError as error:
        raise InputError(
            retold(str(error)), error.field, {key: retold(text) for key, text in error.problems.items()}
        ) from error
