"""Finds the rows that have the same values in some columns."""

from collections.abc import Sequence

import numpy as np

from pafdesk.model.columns.names import canonical
from pafdesk.stats import Array
from pafdesk.tables.table import Column

#: Up to this many possible combinations, a table of them all is quicker than sorting the rows.
_FEW_COMBINATIONS = 2**22


def _renumbered(keys: Array, size: int) -> tuple[Array, int]:
    """Keys below `size` as numbers from 0 with no gaps, in the same order; and how many there are."""
    if size > max(min(_FEW_COMBINATIONS, 50 * len(keys)), 1):
        distinct, numbers = np.unique(keys, return_inverse=True)
        return numbers, len(distinct)
    is_used = np.bincount(keys, minlength=size) > 0
    return (np.cumsum(is_used) - 1).take(keys), int(is_used.sum())


def combinations(columns: Sequence[Array], length: int) -> tuple[Array, Array]:
    """Numbers the combinations of some columns of codes, in their sorted order.

    Gives the first row of each combination, and each row's number.

    >>> [part.tolist() for part in combinations([np.array([1, 0, 1]), np.array([2, 2, 2])], 3)]
    [[1, 0], [1, 0, 1]]
    """
    numbers = np.zeros(length, np.int64)
    count = min(length, 1)
    for codes in columns:
        size = int(codes.max(initial=0)) + 1
        numbers, count = _renumbered(numbers * size + codes, count * size)
    first = np.empty(count, np.int64)
    first[numbers[::-1]] = np.arange(length)[::-1]
    return first, numbers


def in_order_of_appearance(first: Array, numbers: Array) -> tuple[Array, Array]:
    """What `combinations` gives, numbered as the combinations first appear."""
    order = np.argsort(first)
    return first[order], np.argsort(order).take(numbers)


def value_codes(column: Column) -> Array:
    """A code for each row that is the same for all spellings of a value: the code of the first spelling."""
    texts, codes = column.factor()
    first: dict[str, int] = {}
    return np.array([first.setdefault(canonical(text), code) for code, text in enumerate(texts)], int).take(
        codes
    )
