"""Looks each row up in another source. No row is multiplied or dropped, and every miss is counted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.messages import MessageType
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.names import canonical, find_name
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.keys import NO_KEY, Matches, key_numbers
from pafdesk.model.steps.step import Holds, Step, key, quoted
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored, check_size


def _key_columns(data: Dataset, second: Dataset, keys: Sequence[str]) -> list[tuple[Column, Column]]:
    """Each key is a name that both tables have, or FIRST=SECOND. Commas may part several."""
    if not keys:
        raise InputError(_("Name the key: the column that both tables have, such as an ID."), "key")

    def is_column(name: str) -> bool:
        return find_name(name, data.columns) is not None

    parts = []
    for text in keys:
        for part in [text] if is_column(text) or is_column(text.partition("=")[0]) else text.split(","):
            own, _equals, other = (part, "", "") if is_column(part) else part.partition("=")
            data.values(own, "key")
            parts.append((data.column(own, "key"), second.column(other or own, "key")))
    return parts


def _joined_column(column: Column, name: str, source: Array, first_of_key: Array) -> Column:
    """`source` is each row's match, or −1. Where the rows of a key disagree, the value is missing."""

    def compute() -> Factored:
        texts, codes = column.factor()
        blank = len(texts)
        values = np.unique(list(map(canonical, texts)), return_inverse=True)[1].take(codes)
        codes = np.append(codes.astype(np.int32), blank)
        codes[first_of_key[values != values[first_of_key]]] = blank
        return [*texts, ""], codes[source]

    return Column.derived(name, compute, column)


def _repeated(keys: Array) -> int:
    """How many keys are in more than one row."""
    return int(np.sum(np.bincount(keys[keys != NO_KEY]) > 1))


def _refuse_repeats(columns: Sequence[Column], keys: Array, first_of_key: Array, second: Dataset) -> None:
    if _repeated(keys):
        row = int(np.argmax(first_of_key != np.arange(len(keys))))
        value = " + ".join(texts[codes[row]] for texts, codes in (column.factor() for column in columns))
        message = _(
            "In {name}, “{key}” is “{value}” in rows {first:,} and {row:,}. Each row must find one match, "
            "so remove or summarise the repeats."
        )
        names = " + ".join(column.name for column in columns)
        rows = {"first": int(first_of_key[row]) + 1, "row": row + 1}
        raise InputError(message.format(name=second.name, key=names, value=shorten(value), **rows), "key")


@dataclass(frozen=True, kw_only=True)
class Join(Step):
    do = "join"
    title = _("Look up in another source")

    with_: str = key(Holds.SOURCE, _("Look up in"), _("Its other columns are added to this table."))
    on_: tuple[str, ...] = key(Holds.KEYS, _("Match on"), _("The columns that both tables have."))
    #: With "agree" a key may repeat, as a person's tests do, and a value is blank where its rows disagree.
    repeats: str = key(Holds.TEXT, "", default="")

    @property
    def uses_up(self) -> str:
        return self.with_

    def sentence(self) -> str:
        return _("Look up each row in {name}, by {columns}.").format(
            name=self.with_, columns=quoted(self.on_)
        )

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        assert other is not None
        parts = _key_columns(data, other, self.on_)
        own_parts, their_parts = zip(*parts, strict=True)
        check_size(data.length, len(data.columns) + len(other.columns) - len(parts))
        own_keys, their_keys = key_numbers(parts, (data.length, other.length))
        matches = Matches(own_keys, their_keys)
        names = " + ".join(own.name for own in own_parts)
        if not matches.counts.any():
            raise InputError(
                _("No value of “{key}” is found in {name}.").format(name=other.name, key=names), "key"
            )
        first_of_key = np.where(
            their_keys == NO_KEY, np.arange(other.length), Matches(their_keys, their_keys).first()
        )
        may_repeat = self.repeats == "agree"
        if not may_repeat:
            _refuse_repeats(their_parts, their_keys, first_of_key, other)

        source = matches.first()
        for column in (column for column in other.columns.values() if column not in their_parts):
            is_taken = find_name(column.name, data.columns) is not None
            name = f"{column.name} ({other.name})" if is_taken else column.name
            data.add(
                _joined_column(column, name, source, first_of_key),
                (),
                other.origins[column.name].taken(source),
            )
            data.looked_up |= {name}
            if column.name in other.uses:
                data.uses[name] = other.uses[column.name]
        data.set_aside |= {own.name: messages.IS_THE_KEY() for own in own_parts}
        data.rests_on([other.row_origin, *(data.origins[own.name] for own in own_parts)])
        data.rests_on(other.origins[theirs.name] for theirs in their_parts)

        def report(guess: Callable[..., Guess], code: str, message: MessageType, count: int) -> None:
            if count:
                data.guess(guess(message(name=other.name, key=names, count=count), code=code))

        # A codebook has codes to spare. Among people or figures, a row that is left over is lost.
        is_codebook = not may_repeat and (_repeated(own_keys) > 0 or len(other.columns) == len(parts) + 1)
        report(certain, "joined", messages.JOINED, int(np.count_nonzero(matches.counts)))
        report(likely, "join-unmatched", messages.JOIN_NO_MATCH, int(np.count_nonzero(matches.counts == 0)))
        left_over = int(np.count_nonzero(matches.left_over))
        report(certain if is_codebook else likely, "join-unmatched", messages.JOIN_LEFT_OVER, left_over)
        report(likely, "join-repeated", messages.JOIN_REPEATED_THERE, _repeated(their_keys))
        report(certain, "join-repeated", messages.JOIN_REPEATED_HERE, _repeated(own_keys) * may_repeat)
        data.take_over_guesses(other)
