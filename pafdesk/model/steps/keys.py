"""Matches the rows of two tables on a key of one or more columns."""

import operator
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from pafdesk.base import words
from pafdesk.model.columns.meanings import is_missing_word
from pafdesk.model.columns.names import canonical
from pafdesk.stats import Array
from pafdesk.tables.table import Column

#: The key of a row that lacks some part of it. Such a row matches nothing.
NO_KEY = -1


def _without_leading_zeros(values: Collection[str]) -> dict[str, str]:
    return {value: value.lstrip("0") or "0" for value in values if value.isdigit()}


def _sexes(values: Collection[str]) -> dict[str, str]:
    """Men in one table are males in another. M and F are sexes only in a column that holds nothing else."""
    sexes = {value: sex for value in values for sex in ("male", "female") if words.is_a(sex, value)}
    if all(value in sexes or words.is_a("total", value) or is_missing_word(value) for value in values):
        return sexes
    return {value: sex for value, sex in sexes.items() if len(value) > 1}


def common_spellings(first: Sequence[str], second: Sequence[str]) -> list[list[str]]:
    """The texts of two columns, spelled alike wherever they mean the same. 007 is 7, unless a table has both.

    >>> common_spellings(["007", "Men"], ["7.0", "MALE"])
    [['7', 'male'], ['7', 'male']]
    """
    columns = [list(map(canonical, texts)) for texts in (first, second)]
    distinct = list(map(set, columns))
    respellings = [_sexes({value for value in values if not value[-1].isdigit()}) for values in distinct]
    bare = list(map(_without_leading_zeros, distinct))
    if all(len(set(found.values())) == len(found) for found in bare):
        respellings = list(map(operator.or_, respellings, bare))
    return [
        [new.get(value, value) for value in values] for values, new in zip(columns, respellings, strict=True)
    ]


def _part_numbers(first: Column, second: Column, blanks_match: bool) -> Array:
    """One number for each value of a part of the key, over the rows of both tables."""
    spellings = common_spellings(first.factor()[0], second.factor()[0])
    # Two letters such as ND or NA may be a real code, unless the other keys are numbers.
    among_numbers = all(value.isdigit() or is_missing_word(value) for value in spellings[0])
    numbering: dict[str, int] = {}
    numbers = []
    for values, column in zip(spellings, (first, second), strict=True):
        of_text = np.full(len(values), NO_KEY)
        for position, value in enumerate(values):
            is_missing = is_missing_word(value) and (among_numbers or len(value) != 2)
            if blanks_match or not is_missing:
                of_text[position] = numbering.setdefault(value, len(numbering))
        numbers.append(of_text.take(column.factor()[1]))
    return np.concatenate(numbers)


def key_numbers(
    parts: Iterable[tuple[Column, Column]], lengths: tuple[int, int], blanks_match: bool = False
) -> tuple[Array, Array]:
    """For the rows of each table, a number that is the same where their keys are.

    Each of `parts` is a column of the first table and its like in the second.
    """
    keys = np.zeros(sum(lengths), np.int64)
    for first, second in parts:
        numbers = _part_numbers(first, second, blanks_match)
        known = (keys != NO_KEY) & (numbers != NO_KEY)
        combined = keys[known] * (numbers.max(initial=0) + 1) + numbers[known]
        keys = np.full(len(keys), NO_KEY)
        keys[known] = np.unique(combined, return_inverse=True)[1]
    return keys[: lengths[0]], keys[lengths[0] :]


class Matches:
    """For each row of the first table, the rows of the second that have its key."""

    def __init__(self, first_keys: Array, second_keys: Array) -> None:
        self._order = np.argsort(second_keys, kind="stable")
        in_order = second_keys[self._order]
        self._starts = np.searchsorted(in_order, first_keys, "left")
        ends = np.searchsorted(in_order, first_keys, "right")
        #: How many matches each row of the first table has.
        self.counts: Array = np.where(first_keys == NO_KEY, 0, ends - self._starts)
        #: Whether each row of the second table is the match of no row.
        self.left_over: Array = (second_keys == NO_KEY) | ~np.isin(second_keys, first_keys)

    def first(self) -> Array:
        """Each row's first match, or −1."""
        return np.where(self.counts > 0, self._order.take(self._starts, mode="clip"), -1)

    def pairs(self) -> tuple[Array, Array]:
        """Every pair of rows that match: those of the first table, in order, and those of the second."""
        rows = np.repeat(np.arange(len(self.counts)), self.counts)
        nth_match = np.arange(len(rows)) - (np.cumsum(self.counts) - self.counts)[rows]
        return rows, self._order[self._starts[rows] + nth_match]
