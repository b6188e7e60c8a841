"""The one mechanism for everything that a reader of files has to guess.

A guess is *certain*, and is applied and listed; *likely*, and is applied, with a warning if the other reading
would move the answer; or *open*, and there is no number until the user answers.
"""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from pafdesk.base.errors import InputError
from pafdesk.base.messages import Wording, on_screen
from pafdesk.base.text import _

Certainty = Literal["certain", "likely", "open"]
#: Pairs of a keyword and its text, as a command takes them.
Arguments = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Answer:
    """One reading, and the arguments that choose it."""

    label: Wording
    arguments: Arguments


@dataclass(frozen=True)
class Guess:
    """What a reader made of something doubtful. One that a project stores must be worded by a `Message`."""

    certainty: Certainty
    #: The code of the note that it gives.
    code: str
    wording: Wording
    #: The columns that it is about.
    columns: tuple[str, ...] = ()
    #: The other readings or, if it is open, all of them.
    answers: tuple[Answer, ...] = ()
    #: Further answers, which quote someone's data. They are offered in the window, and never saved.
    private_answers: tuple[Answer, ...] = field(
        default=(), compare=False, repr=False, metadata={"saved": False}
    )

    @property
    def all_answers(self) -> tuple[Answer, ...]:
        return self.answers + self.private_answers


def answer(label: Wording, **arguments: str | Sequence[str]) -> Answer:
    """An answer whose keywords each have one text or several."""
    pairs: list[tuple[str, str]] = []
    for key, texts in arguments.items():
        pairs += [(key, text) for text in ([texts] if isinstance(texts, str) else texts)]
    return Answer(label, tuple(pairs))


def certain(
    wording: Wording, *answers: Answer, columns: Iterable[str] = (), code: str = "file-read-as"
) -> Guess:
    """A certain guess; or a likely one that would not move the answer."""
    return Guess("certain", code, wording, tuple(columns), answers)


def likely(wording: Wording, *answers: Answer, columns: Iterable[str] = (), code: str = "guessed") -> Guess:
    return Guess("likely", code, wording, tuple(columns), answers)


def unsettled(
    wording: Wording, *answers: Answer, columns: Iterable[str] = (), code: str = "coding-unclear"
) -> Guess:
    return Guess("open", code, wording, tuple(columns), answers)


def _quoted(text: str) -> str:
    """As this system's command line takes it."""
    if re.fullmatch(r"[\w=.-]+", text):
        return text
    if os.name != "nt" and re.search(r'["`$]', text):
        return shlex.quote(text)
    return '"' + text.replace('"', '""') + '"'


def as_flags(given: Answer) -> str:
    """An answer as it is typed on the command line.

    >>> as_flags(answer("", yes="*=x", header_row="2"))
    '--yes "*=x" --header-row 2'
    """
    flags = []
    for key, text in given.arguments:
        flags.append(f"--{key.replace('_', '-')} {_quoted(text)}")
    return " ".join(flags)


def as_keywords(given: Answer) -> str:
    """An answer as it is typed in Python."""
    texts: dict[str, list[str]] = {}
    for key, text in given.arguments:
        texts.setdefault(key, []).append(text)
    return ", ".join(f"{key}={values[0] if len(values) == 1 else values!r}" for key, values in texts.items())


def how_to_answer(answers: Iterable[Answer], write: Callable[[Wording], str] = str) -> str:
    """The arguments for each answer, as flags and for Python."""
    way = _("{label}: {flags} (in Python, {keywords}).")
    return " ".join(
        way.format(label=write(item.label), flags=as_flags(item), keywords=as_keywords(item))
        for item in answers
    )


class Question(InputError):
    """An open guess. Its message spells out the arguments that answer it; the window shows buttons."""

    def __init__(self, guess: Guess, field: str = "file", problems: Mapping[str, str] | None = None) -> None:
        text = on_screen(guess.wording)
        ways = how_to_answer(guess.all_answers[:4], on_screen)
        super().__init__(f"{text} {ways}".strip(), field, problems or {field: text})
        self.guess = guess
        self.wording = guess.wording

    @property
    def mistakes(self) -> dict[str, str]:
        return {}


def plain_message(error: InputError) -> str:
    """An error's message for the window, which has buttons in place of arguments."""
    return on_screen(error.wording)
