"""Adds the columns of a second table to a dataset.

No row is multiplied or dropped, and all that fails to match is counted.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.messages import LABELLED, MessageType
from pafdesk.base.text import _
from pafdesk.model.columns.names import canonical, find_name
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset, find_column
from pafdesk.model.steps.keys import NO_KEY, Matches, key_numbers
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored, HowToRead, Table


def second_table(first: Table, source: str, progress: Progress) -> Table:
    """A sheet of the same workbook; or else a file, which may lie beside the first."""
    from pafdesk.tables.files import read_table

    if source in first.sheets:
        return read_table(Path(first.path), HowToRead(source, hidden_rows=first.how.hidden_rows), progress)
    path = Path(source)
    if first.path and not path.exists():
        path = Path(first.path).parent / source
    try:
        return read_table(path, HowToRead(hidden_rows=first.how.hidden_rows), progress)
    except InputError as error:
        raise InputError(_("The sheet or file to join: {problem}").format(problem=error), "join") from error


def _key_columns(data: Dataset, second: Table, keys: Sequence[str]) -> list[tuple[Column, Column]]:
    """Each key is a name that both tables have, or FIRST=SECOND. Commas may part several."""
    if not keys:
        raise InputError(_("Name the key: the column that both tables have, such as an ID."), "key")

    def is_column(name: str) -> bool:
        return find_name(name, data.columns) is not None

    theirs = {column.name: column for column in second.columns}
    parts = []
    for text in keys:
        for key in [text] if is_column(text) or is_column(text.partition("=")[0]) else text.split(","):
            own, _equals, other = (key, "", "") if is_column(key) else key.partition("=")
            data.values(own, "key")
            parts.append((data.column(own, "key"), find_column(theirs, other or own, "key")))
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


def join(data: Dataset, second: Table, keys: Sequence[str]) -> None:
    """Gives each row the values of the row in `second` that has its key."""
    parts = _key_columns(data, second, keys)
    own_keys, their_keys = key_numbers(parts, (data.length, second.length))
    matches = Matches(own_keys, their_keys)
    name = second.sheet or second.name
    key = " + ".join(own.name for own, _theirs in parts)
    if not matches.counts.any():
        raise InputError(_("No value of “{key}” is found in {name}.").format(name=name, key=key), "key")

    source = matches.first()
    first_of_key = np.where(
        their_keys == NO_KEY, np.arange(second.length), Matches(their_keys, their_keys).first()
    )
    for column in second.columns:
        if all(column is not theirs for _own, theirs in parts):
            taken = find_name(column.name, data.columns) is not None
            data.add(
                _joined_column(
                    column, f"{column.name} ({name})" if taken else column.name, source, first_of_key
                )
            )
    for own, _theirs in parts:
        data.set_aside[own.name] = messages.IS_THE_KEY()

    def report(guess: Callable[..., Guess], code: str, message: MessageType, count: int) -> None:
        if count:
            data.guess(guess(message(name=name, key=key, count=count), code=code))

    report(certain, "joined", messages.JOINED, int(np.count_nonzero(matches.counts)))
    report(likely, "join-unmatched", messages.JOIN_NO_MATCH, int(np.count_nonzero(matches.counts == 0)))
    report(likely, "join-unmatched", messages.JOIN_LEFT_OVER, int(np.count_nonzero(matches.left_over)))
    report(likely, "join-repeated", messages.JOIN_REPEATED_THERE, _repeated(their_keys))
    report(certain, "join-repeated", messages.JOIN_REPEATED_HERE, _repeated(own_keys))
    for guess in second.guesses:
        answers = (
            guess.answers if guess.code == "hidden-rows" else ()
        )  # The others would reread the first table.
        data.guess(replace(guess, wording=LABELLED(label=name, value=guess.wording), answers=answers))
