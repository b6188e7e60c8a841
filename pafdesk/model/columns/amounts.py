"""Reads a column in which every row must have one number, such as an age, a weight or a time."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question
from pafdesk.base.text import _
from pafdesk.model.columns import messages, numbers
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.doubts import Doubt, reading
from pafdesk.model.columns.meanings import MISSING_CODES
from pafdesk.model.columns.rules import VALUE_LISTS, Rule
from pafdesk.model.columns.values import ColumnValues, rare_values_doubts
from pafdesk.stats import Array
from pafdesk.tables.table import Column

_LONGEST_SCALE = 10


class _Excerpt(ColumnValues):
    """Some of a long column's texts.

    Spelling all of them canonically would take most of a regression's time.
    """

    holds_amounts = True

    def __init__(self, column: Column, chosen: Array, rule: Rule, common_rule: Rule) -> None:
        texts, codes = column.factor()
        #: The place among the column's texts of each that is chosen.
        self.positions = np.flatnonzero(chosen)
        self.texts = [texts[position] for position in self.positions.tolist()]
        rows = np.searchsorted(self.positions, codes[chosen[codes]])
        super().__init__(Column.derived(column.name, lambda: (self.texts, rows), column), rule, common_rule)
        self.length = len(codes)


def _numbers_of(texts: Sequence[str], thousands: str = "") -> Array:
    """NaN for a text that is no number."""
    return np.array([number_of(text, thousands) for text in texts], float)


def _named_numbers(*rules: Rule) -> list[float]:
    """The numbers of which the user has said something."""
    texts = [text for rule in rules for keyword in VALUE_LISTS for text in rule.listed(keyword)]
    found = (number_of(part) for text in texts for part in (text, *text.split(",")))
    return [number for number in found if number is not None]


def _refusal(values: ColumnValues, odd: list[str], field: str) -> InputError:
    if len(odd) > numbers.MOST_LISTED:
        message = _("“{name}” must hold numbers, but {count:,} of its values are something else.")
        return InputError(message.format(name=values.name, count=len(odd)), field)
    as_missing = reading(messages.THEY_ARE_MISSING(), private=True, missing=odd)
    doubt = Doubt("open", messages.MUST_HOLD_NUMBERS(values=values.quoted(odd)), (as_missing,))
    return Question(doubt.guess([values.name]), field)


def read_amounts(
    column: Column, rule: Rule, common_rule: Rule, field: str, never_negative: bool = False
) -> tuple[Array, list[Doubt]]:
    """One number a row, with NaN where it is missing; and the doubts about them."""
    texts, codes = column.factor()
    amounts = _numbers_of(texts)
    present = np.bincount(codes, minlength=len(texts)) > 0
    thousands = numbers.thousands_mark(column.name, list(compress(texts, present & ~np.isnan(amounts))))
    if thousands:
        amounts = _numbers_of(texts, thousands)

    # Whether a code means unknown depends only on the least and the greatest of the ordinary numbers,
    # unless those are a short scale.
    doubtful = present & (
        np.isnan(amounts) | np.isin(amounts, [*MISSING_CODES, *_named_numbers(rule, common_rule)])
    )
    ordinary = np.flatnonzero(present & ~doubtful)
    if len(ordinary) <= _LONGEST_SCALE:
        doubtful = present
    else:
        doubtful[ordinary[[amounts[ordinary].argmin(), amounts[ordinary].argmax()]]] = True
    values = _Excerpt(column, doubtful, rule, common_rule)
    values.check_calculated(field)
    found = numbers.read(values, thousands)
    exact = {value: low for value, (low, high) in found.bounds.items() if low == high}
    if odd := sorted(values.counts.keys() - exact.keys() - found.missing):
        raise _refusal(values, odd, field)
    negative = [
        value for value in values.counts if (number_of(value) or 0) < 0 and value not in values.stated
    ]
    if never_negative and negative:
        message = _("“{name}” has negative values, such as {value}. Correct them, or mark them as missing.")
        raise InputError(message.format(name=column.name, value=negative[0]), field)
    amounts[values.positions] = values.by_text(exact, np.nan, float)
    return amounts.take(codes), found.doubts + rare_values_doubts(values)
