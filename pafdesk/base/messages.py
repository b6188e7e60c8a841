"""Messages that a project stores. Each is a stable code and its values, and becomes a sentence when shown.

So a sentence can be reworded or translated without touching any saved project. Text that is never stored
needs only `_()`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import TypeAlias

from pafdesk.base.text import _, listing

Value: TypeAlias = "str | int | float | Message | tuple[Value, ...]"
#: A message, or text that needs no translation, such as a column's name.
Wording: TypeAlias = "Message | str"

#: The sentence of every declared message, by its code.
SENTENCES: dict[str, str] = {}


@dataclass(frozen=True)
class Message:
    """One of our sentences with its values. `str` gives it in the present language."""

    code: str
    #: Pairs of a placeholder and its value. A tuple is shown as a list.
    values: tuple[tuple[str, Value], ...] = ()
    #: A fuller wording that may quote someone's data. It is shown in the window, and never saved or reported.
    private: "Wording | None" = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return _sentence(self, reveal=False)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def with_values(self, **values: object) -> "Message":
        """With these values added or replaced, in the private wording too."""
        given = dict(self.values) | {key: _as_value(value) for key, value in values.items()}
        private = self.private.with_values(**values) if isinstance(self.private, Message) else self.private
        return Message(self.code, tuple(given.items()), private)

    def with_private(self, wording: Wording) -> "Message":
        return replace(self, private=wording)


@dataclass(frozen=True)
class MessageType:
    """Declares a message. Once released, its code must stay, and it can gain no placeholder.

    >>> str(AND_MORE(items=["a", "b"], count=3))
    'a, b and 3 more'
    """

    code: str
    sentence: str

    def __post_init__(self) -> None:
        if SENTENCES.setdefault(self.code, self.sentence) != self.sentence:
            raise ValueError(f"the message code {self.code} is declared twice")

    def __call__(self, **values: object) -> Message:
        return Message(self.code).with_values(**values)


def _as_value(value: object) -> Value:
    if isinstance(value, str | Message | float):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Iterable):
        return tuple(map(_as_value, value))
    raise TypeError(f"a message cannot hold {type(value).__name__}")


def _filling(value: Value, reveal: bool) -> str | float:
    if isinstance(value, Message):
        return _sentence(value, reveal)
    if isinstance(value, tuple):
        return listing((str(_filling(item, reveal)) for item in value), len(value))
    return value


def _sentence(message: Message, reveal: bool) -> str:
    if reveal and message.private is not None:
        return on_screen(message.private)
    template = SENTENCES[message.code]
    text = str(template.format(**{key: _filling(value, reveal) for key, value in message.values}))
    # A list of columns may start with a word of ours, as in "each of".
    return text[:1].upper() + text[1:] if str(template).startswith("{names}") else text


def on_screen(wording: Wording) -> str:
    """The text with any private values, for the window or a refusal. It must not be saved or reported."""
    return _sentence(wording, reveal=True) if isinstance(wording, Message) else str(wording)


def listed(items: Iterable[Wording], most: int = 30) -> Value:
    """A list as a message's value, with a count in place of the items past `most`."""
    found = tuple(items)
    return found if len(found) <= most else AND_MORE(items=found[:most], count=len(found) - most)


AND_MORE = MessageType("and-more", _("{items} and {count} more"))
LABELLED = MessageType("labelled", _("{label}: {value}"))
THAT_IS_RIGHT = MessageType("that-is-right", _("That is right"))
