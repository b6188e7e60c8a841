"""Compares a column with a value or with another column: as words, numbers, ranges or dates."""

import operator
from collections.abc import Callable, Collection

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, likely
from pafdesk.base.messages import Message, Wording
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import dates, levels, numbers, yes_no
from pafdesk.model.columns.cells import AMBIGUOUS, Bounds, bounds_of
from pafdesk.model.columns.doubts import Doubt, reading
from pafdesk.model.columns.meanings import MISSING, NO, YES, is_missing_word, meaning
from pafdesk.model.columns.messages import THEY_ARE_MISSING
from pafdesk.model.columns.names import BLANK, canonical, find_name
from pafdesk.model.columns.numbers import Numbers
from pafdesk.model.columns.ranges import age_spans
from pafdesk.model.columns.row_names import dimension_called, spelling_of
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps import messages
from pafdesk.model.steps.conditions import Comparison
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array

_ORDERS: dict[str, Callable[[Array, Array], Array]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_EQUALITIES = ("=", "!=")
#: A column with more values than this is not searched for other spellings of a value.
_MOST_RESPELLED = 5000


def states_of(yes: Array, no: Array) -> Array:
    """YES, NO or else MISSING for each row. Those are 0, 1 and 2, so they can be found by adding."""
    return (~yes).view(np.uint8) + (~(yes | no)).view(np.uint8)


def compared(sign: str, left: Array, right: Array) -> Array:
    """Compares ranges, given as rows of bounds. Where they overlap, or one is NaN, the answer is missing."""
    left_low, left_high = left.T
    right_low, right_high = right.T
    if sign in _EQUALITIES:
        same = (left_low == right_high) & (left_high == right_low)
        apart = (left_high < right_low) | (left_low > right_high)
        return states_of(same, apart) if sign == "=" else states_of(apart, same)
    at_one_extreme = _ORDERS[sign](left_high, right_low)
    at_the_other = _ORDERS[sign](left_low, right_high)
    known = ~np.isnan(left_low) & ~np.isnan(right_low)
    return states_of(at_one_extreme & at_the_other, known & ~at_one_extreme & ~at_the_other)


def _commonest(values: ColumnValues) -> str:
    return next((value for value, _count in values.counts.most_common() if not is_missing_word(value)), "0")


def _holds_words(values: ColumnValues) -> bool:
    return not values.codes and not all(bounds_of(value) or is_missing_word(value) for value in values.counts)


def _age_bounds(values: ColumnValues) -> dict[str, Bounds]:
    """Those of each value that is a band of ages, such as "30-34 years" or "Under 5"."""
    spans = zip(values.counts, age_spans(list(values.counts)), strict=True)
    return {value: (span[0], max(span[1] - 1, span[0])) for value, span in spans if span}


class Comparer:
    """`field` is the input that the comparison came from."""

    def __init__(self, data: Dataset, field: str) -> None:
        self._data = data
        self._field = field

    def states(self, condition: Comparison) -> Array:
        """YES, NO or MISSING for each row. In "place = Peru", a word that heads no column is a value."""
        values = self._data.values(condition.left.text, self._field)
        other = condition.right.text
        is_column = condition.right.kind == "column" and (
            find_name(other, self._data.columns) is not None or not self._matching(values, other)
        )
        if is_column:
            return self._against_column(values, condition.operator, self._data.values(other, self._field))
        return values.by_row(self._against_value(values, condition), MISSING, np.uint8)

    def days(self, name: str) -> Array:
        """A column of dates as numbers of days."""
        values = self._data.values(name, self._field)
        moments = {value: start for value, (start, _end) in self._date_bounds(values, False).items()}
        return np.asarray(values.by_row(moments, np.nan, float) / dates.DAY)

    def _matching(self, values: ColumnValues, text: str) -> set[str]:
        """The values that a text names. Men are males, in a table of groups or where nothing else fits."""
        found = set(values.called(text))
        if (self._data.grouped or not found) and len(values.counts) <= _MOST_RESPELLED:
            dimension = dimension_called(values.name)
            wanted = spelling_of(text, dimension)
            found |= {value for value in values.counts if spelling_of(value, dimension) == wanted}
        return found

    def _cannot_compare(self, values: ColumnValues, odd: list[str], kind: Wording) -> InputError:
        if len(odd) > numbers.MOST_LISTED:
            message = _("“{name}” is compared with {kind}, but {count:,} of its values are something else.")
            return InputError(message.format(name=values.name, kind=kind, count=len(odd)), self._field)
        as_missing = reading(THEY_ARE_MISSING(), private=True, missing=odd)
        doubt = Doubt("open", messages.CANNOT_COMPARE(kind=kind, values=values.quoted(odd)), (as_missing,))
        return Question(doubt.guess([values.name]), self._field)

    def _check_all_read(self, values: ColumnValues, read: Collection[str], kind: Message) -> None:
        unread = (value for value in values.counts if value not in read and value not in values.stated)
        if odd := sorted(value for value in unread if not is_missing_word(value)):
            raise self._cannot_compare(values, odd, kind)

    def _date_bounds(self, values: ColumnValues, by_day: bool) -> dict[str, Bounds]:
        found = {}
        for value, when in dates.read(values).items():
            if not values.is_missing(value):
                start = when - when % dates.DAY if by_day else when
                found[value] = start, start
        self._check_all_read(values, found, messages.A_DATE())
        return found

    def number_bounds(
        self, values: ColumnValues, others: Collection[str] = (), is_strict: bool = False
    ) -> dict[str, Bounds]:
        """Refuses any value that is no number, no band and none of the `others`.

        In a table of age groups such a value is merely unknown, unless it `is_strict`.
        """
        found = numbers.read(values)
        are_plain = all(low == high for low, high in found.bounds.values()) and not _holds_words(values)
        if not are_plain and dimension_called(values.name) == "age" and (ages := _age_bounds(values)):
            known = {value: ends for value, ends in ages.items() if value not in found.missing}
            found.bounds = found.bounds | known if self._data.grouped else known | found.bounds
            if self._data.grouped and not is_strict:
                return found.bounds
        coding = yes_no.code(values)
        if not (coding.problem or coding.strays or values.rule.cut):  # Beside 1 and 0, a 9 is surely missing.
            missing = found.missing | set(coding.of(MISSING))
            found = Numbers(
                {value: ends for value, ends in found.bounds.items() if value not in missing}, missing
            )
        self._check_all_read(values, {*found.bounds, *found.missing, *others}, messages.A_NUMBER())
        self._data.doubt(values.name, found.doubts)
        return found.bounds

    def _against_value(self, values: ColumnValues, condition: Comparison) -> dict[str, int]:
        """The side of each value of the column."""
        sign = condition.operator
        text = canonical(condition.right.text)
        if (when := dates.moment(text)) is not None:
            bounds = self._date_bounds(values, by_day=":" not in text)
            if any((low < dates.DAY) != (when < dates.DAY) for low, _high in bounds.values()):
                message = _("In “{name}”, a date cannot be compared with a time of day.")
                raise InputError(message.format(name=values.name), self._field)
            return self._against_limit(values, bounds, condition, (when, when))
        if sign in _EQUALITIES and (condition.right.kind != "number" or _holds_words(values)):
            equal = self._equal_to(values, text)
            return {value: YES if matches == (sign == "=") else NO for value, matches in equal.items()}
        if (limit := bounds_of(text)) is None:
            message = _(
                "Only numbers, dates such as 2024-03-05 and times have an order, and “{text}” is none of "
                "those."
            )
            raise InputError(message.format(text=shorten(condition.right.text)), self._field)
        if AMBIGUOUS.fullmatch(text) and "," in text:
            numbers.thousands_mark(values.name, [text])
        return self._against_limit(values, self.number_bounds(values), condition, limit)

    def _against_limit(
        self, values: ColumnValues, bounds: dict[str, Bounds], condition: Comparison, limit: Bounds
    ) -> dict[str, int]:
        states = compared(
            condition.operator, np.array(list(bounds.values())).reshape(-1, 2), np.array([limit])
        )
        sides = dict(zip(bounds, states.tolist(), strict=True))
        if undecided := [value for value, side in sides.items() if side == MISSING]:
            raise self._cannot_compare(values, undecided, shorten(canonical(condition.right.text)))
        # A blank that the user says is no, as for a temperature that nobody took, meets no such condition.
        return sides | {
            value: NO for value, side in values.stated.items() if side == NO and value not in bounds
        }

    def _equal_to(self, values: ColumnValues, text: str) -> dict[str, bool]:
        """Whether each value that is not missing is the one that the text names."""
        matches = self._matching(values, text)
        if text == BLANK or (matches and is_missing_word(text)):  # Whether it is missing is always known.
            return {value: value in matches for value in values.counts}
        coding = yes_no.code(values)
        if meaning(text) in (YES, NO) and not coding.problem and not coding.cut:
            self._data.doubt(values.name, coding.doubts)
            return {value: side == meaning(text) for value, side in coding.sides.items() if side != MISSING}
        if not matches:
            message = messages.NO_SUCH_VALUE(name=values.name, value=shorten(text))
            self._data.guess(likely(message, columns=[values.name]))
        missing, doubts = levels.missing_categories(values)
        self._data.doubt(values.name, doubts)
        return {value: value in matches for value in values.counts if value not in missing}

    def _against_column(self, left: ColumnValues, sign: str, right: ColumnValues) -> Array:
        both = left, right
        typical = list(map(_commonest, both))
        if any(dates.moment(value, day_first) for value in typical for day_first in (True, False)):
            by_day = not all(":" in value for value in typical)
            bounds = [self._date_bounds(values, by_day) for values in both]
        elif sign not in _EQUALITIES or all(map(bounds_of, typical)):
            bounds = [self.number_bounds(values) for values in both]
        else:  # Words are equal if they get the same number.
            numbering = {
                value: (float(number), float(number))
                for number, value in enumerate(left.counts | right.counts)
            }
            present = (values.counts.keys() - levels.missing_categories(values)[0] for values in both)
            bounds = [{value: numbering[value] for value in known} for known in present]
        unknown = np.nan, np.nan
        return compared(sign, left.by_row(bounds[0], unknown, float), right.by_row(bounds[1], unknown, float))
