"""Joins a second sheet or file on a key.

Nobody is multiplied or dropped, and all that fails to match is counted.
"""

from pathlib import Path

import numpy as np

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import certain, likely
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.preparing.people import People, find_column
from pafdesk.model.modes.line_list.reading.values import BLANK, canonical
from pafdesk.model.modes.line_list.recipe import name_key
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored, HowToRead, Table


def second_table(first: Table, source: str, progress: Progress) -> Table:
    """A sheet of the same workbook; or else a file, which may lie beside the first."""
    from pafdesk.tables.files import read_table

    if source in first.sheets:
        return read_table(Path(first.path), HowToRead(sheet=source), progress)
    beside = Path(first.path).parent / source
    try:
        return read_table(
            beside if first.path and not Path(source).exists() else Path(source), progress=progress
        )
    except InputError as error:
        raise InputError(_("The sheet or file to join: {problem}").format(problem=error), "join") from error


def _keys(first: Column, second: Column) -> tuple[Array, Array]:
    """One number for each key, and −1 for a blank. 007 and 7 are one, unless a table has both."""
    spelled = [[canonical(text) for text in column.factor()[0]] for column in (first, second)]
    bare = [[key.lstrip("0") or "0" if key.isdigit() else key for key in keys] for keys in spelled]
    if all(len(set(short)) == len(set(keys)) for short, keys in zip(bare, spelled, strict=True)):
        spelled = bare
    numbers = (
        {BLANK: -1, "na": -1}
        if all(key.isdigit() or key in (BLANK, "na") for key in spelled[0])
        else {BLANK: -1}
    )
    left, right = (
        np.array([numbers.setdefault(key, len(numbers)) for key in keys]).take(column.factor()[1])
        for keys, column in zip(spelled, (first, second), strict=True)
    )
    return left, right


def _joined(column: Column, name: str, source: Array, first_of_key: Array) -> Column:
    """`source` is each person's row in the second table.

    Where a key's rows disagree, the value is missing.
    """

    def compute() -> Factored:
        texts, codes = column.factor()
        codes = np.append(codes.astype(np.int32), len(texts))
        same = np.unique([*map(canonical, texts), BLANK], return_inverse=True)[1].take(codes[:-1])
        codes[first_of_key[same != same[first_of_key]]] = len(texts)
        return [*texts, ""], codes[source]

    return Column.derived(name, compute, column)


def join(people: People, second: Table) -> None:
    key = people.recipe["key"]
    if not key:
        raise InputError(_("Name the key: the column that both tables have, such as an ID."), "key")
    here, _equals, there = key.partition("=") if name_key(key) not in people.columns else (key, "", key)
    own_key, their_key = people.column(here, "key"), find_column(second.columns, there or here, "key")
    left, right = _keys(own_key, their_key)
    first_row = np.full(max(left.max(), right.max(), 0) + 2, -1)
    first_row[right[::-1]] = np.arange(len(right))[::-1]
    first_row[-1] = -1
    source, first_of_key = first_row[left], np.where(right < 0, np.arange(len(right)), first_row[right])
    words = {"name": second.sheet or second.name, "key": own_key.name}
    if (source < 0).all():
        raise InputError(_("No value of “{key}” is found in {name}.").format(**words), "key")
    for column in (column for column in second.columns if column is not their_key):
        name = (
            column.name if name_key(column.name) not in people.columns else f"{column.name} ({words['name']})"
        )
        people.add(_joined(column, name, source, first_of_key))
    people.set_aside[own_key.name] = _("it is the key of the join")
    people.guess(
        certain(
            _("{name} was joined on “{key}”. Rows matched: {count:,}.").format(
                count=np.sum(source >= 0), **words
            ),
            code="joined",
        )
    )
    repeated = len(np.unique(right[first_of_key != np.arange(len(right))]))
    for count, guess, code, text in (
        (
            np.sum(source < 0),
            likely,
            "join-unmatched",
            _(
                "Rows whose “{key}” has no match in {name}, and so have missing values in its columns: "
                "{count:,}."
            ),
        ),
        (
            np.sum(~np.isin(right, left[left >= 0])),
            likely,
            "join-unmatched",
            _("Rows of {name} whose “{key}” has no match, and so were left out: {count:,}."),
        ),
        (
            repeated,
            likely,
            "join-repeated",
            _(
                "Values of “{key}” that are repeated in {name}: {count:,}. Where their rows disagree, "
                "the value is missing."
            ),
        ),
        (
            np.sum(np.bincount(left[left >= 0]) > 1),
            certain,
            "join-repeated",
            _("Values of “{key}” that are repeated in the line list, whose rows share one match: {count:,}."),
        ),
    ):
        if count:
            people.guess(guess(text.format(count=count, **words), code=code))
    for found in second.guesses:
        people.guess({**found, "text": f"{words['name']}: {found['text']}", "answers": []})
