"""Guesses about a column's values. Columns with the same doubt get one guess, and one answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from pafdesk.base.guesses import Answer, Certainty, Guess
from pafdesk.base.messages import Message, listed, on_screen
from pafdesk.base.text import shorten
from pafdesk.model.columns import messages
from pafdesk.model.columns.rules import EVERY

_CODES = {"open": "coding-unclear", "likely": "guessed", "certain": "file-read-as"}


@dataclass(frozen=True)
class Reading:
    """An answer to a doubt, for whichever columns turn out to share it."""

    label: Message
    #: Pairs of a keyword and a value, such as ("missing", "99").
    statements: tuple[tuple[str, str], ...]
    #: Whether it quotes values that must not be saved.
    private: bool = False

    def for_columns(self, names: Iterable[str]) -> Answer:
        return Answer(
            self.label, tuple((key, f"{name}={value}") for name in names for key, value in self.statements)
        )


def reading(label: Message, private: bool = False, **values: Iterable[str]) -> Reading:
    """A reading that lists values under keywords, such as `missing=["99"]`."""
    return Reading(label, tuple((key, value) for key, texts in values.items() for value in texts), private)


@dataclass(frozen=True)
class Doubt:
    certainty: Certainty
    #: It still lacks its {names}, which are those of the columns.
    message: Message
    readings: tuple[Reading, ...] = ()

    def guess(self, columns: Sequence[str], for_all: bool = False) -> Guess:
        """With `for_all`, each answer can also be given for every like column."""
        scope = [EVERY] if len(columns) > 1 and self.certainty == "open" else columns
        answers = [(item.private, item.for_columns(scope)) for item in self.readings]
        for item in self.readings if for_all else ():
            everywhere = replace(item, label=messages.IN_EVERY_COLUMN(label=item.label))
            answers.append((item.private, everywhere.for_columns([EVERY])))
        names = listed((f"“{shorten(name)}”" for name in columns), 6)
        return Guess(
            self.certainty,
            _CODES[self.certainty],
            self.message.with_values(names=messages.EACH_OF(names=names) if len(columns) > 1 else names),
            tuple(columns),
            tuple(item for private, item in answers if not private),
            tuple(item for private, item in answers if private),
        )


def grouped(doubts: Iterable[tuple[str, Doubt]]) -> list[Guess]:
    """One guess for each doubt, from pairs of a column's name and a doubt about it."""
    columns: dict[tuple[Doubt, str], dict[str, None]] = {}
    for name, doubt in doubts:
        private_text = on_screen(doubt.message.with_values(names=""))
        columns.setdefault((doubt, private_text), {})[name] = None
    return [doubt.guess(list(names)) for (doubt, _text), names in columns.items()]
