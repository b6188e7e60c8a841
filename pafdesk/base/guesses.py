"""The one mechanism for everything that a reader of files has to guess.

A guess is *certain*, and is applied and listed; *likely*, and is applied, with a warning if the other reading
would move the answer; or *open*, and there is no number until the user answers. Guesses are plain data, so
that a project can hold them.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypedDict

from pafdesk.base.errors import InputError
from pafdesk.base.text import _

Certainty = Literal["certain", "likely", "open"]


class Answer(TypedDict):
    label: str
    #: Pairs of a keyword and its text, as a command takes them.
    arguments: list[list[str]]


class Guess(TypedDict):
    certainty: Certainty
    #: The code of the note that it gives.
    code: str
    text: str
    #: The columns that it is about.
    columns: list[str]
    #: The other readings or, if it is open, all of them.
    answers: list[Answer]


def answer(label: str, **arguments: str | Sequence[str]) -> Answer:
    pairs = [
        [key, text]
        for key, texts in arguments.items()
        for text in ([texts] if isinstance(texts, str) else texts)
    ]
    return Answer(label=label, arguments=pairs)


def certain(text: str, *answers: Answer, columns: Iterable[str] = (), code: str = "file-read-as") -> Guess:
    """Also for a likely guess that would not move the answer."""
    return Guess(certainty="certain", code=code, text=text, columns=list(columns), answers=list(answers))


def likely(text: str, *answers: Answer, columns: Iterable[str] = (), code: str = "guessed") -> Guess:
    return Guess(certainty="likely", code=code, text=text, columns=list(columns), answers=list(answers))


def unsettled(
    text: str, *answers: Answer, columns: Iterable[str] = (), code: str = "coding-unclear"
) -> Guess:
    return Guess(certainty="open", code=code, text=text, columns=list(columns), answers=list(answers))


def as_flags(given: Answer) -> str:
    """
    >>> as_flags(answer("", yes="*=x", header_row="2"))
    '--yes "*=x" --header-row 2'
    """
    quoted = (
        (key, text if re.fullmatch(r"[\w=.-]+", text) else f'"{text}"') for key, text in given["arguments"]
    )
    return " ".join(f"--{key.replace('_', '-')} {text}" for key, text in quoted)


def as_keywords(given: Answer) -> str:
    texts: dict[str, list[str]] = {}
    for key, text in given["arguments"]:
        texts.setdefault(key, []).append(text)
    return ", ".join(f"{key}={values[0] if len(values) == 1 else values!r}" for key, values in texts.items())


def how_to_answer(guess: Guess, most: int = 4) -> str:
    """The arguments for each answer, as flags and for Python."""
    ways = (
        _("{label}: {flags} (in Python, {keywords}).").format(
            label=item["label"], flags=as_flags(item), keywords=as_keywords(item)
        )
        for item in guess["answers"][:most]
    )
    return " ".join(ways)


class Question(InputError):
    """An open guess. Its message spells out the arguments that answer it; the window shows buttons."""

    def __init__(self, guess: Guess, field: str = "file", problems: Mapping[str, str] | None = None) -> None:
        super().__init__(
            f"{guess['text']} {how_to_answer(guess)}".strip(), field, problems or {field: guess["text"]}
        )
        self.guess = guess


def plain_message(error: InputError) -> str:
    """For the window, which has buttons in place of arguments."""
    return error.guess["text"] if isinstance(error, Question) else str(error)
