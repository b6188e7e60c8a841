"""Finds who meets a condition. The answer is missing only where missing values could change it."""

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
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps import messages
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array

_ORDERS: dict[str, Callable[[Array, Array], Array]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_EQUALITIES = ("=", "!=")


def _states(yes: Array, no: Array) -> Array:
    """YES, NO or else MISSING for each row. Those are 0, 1 and 2, so they can be found by adding."""
    return (~yes).view(np.uint8) + (~(yes | no)).view(np.uint8)


def _compared(sign: str, left: Array, right: Array) -> Array:
    """Compares ranges, given as rows of bounds. Where they overlap, or one is NaN, the answer is missing."""
    left_low, left_high = left.T
    right_low, right_high = right.T
    if sign in _EQUALITIES:
        same = (left_low == right_high) & (left_high == right_low)
        apart = (left_high < right_low) | (left_low > right_high)
        return _states(same, apart) if sign == "=" else _states(apart, same)
    at_one_extreme = _ORDERS[sign](left_high, right_low)
    at_the_other = _ORDERS[sign](left_low, right_high)
    known = ~np.isnan(left_low) & ~np.isnan(right_low)
    return _states(at_one_extreme & at_the_other, known & ~at_one_extreme & ~at_the_other)


def _commonest(values: ColumnValues) -> str:
    return next((value for value, _count in values.counts.most_common() if not is_missing_word(value)), "0")


def _holds_words(values: ColumnValues) -> bool:
    return not values.codes and not all(bounds_of(value) or is_missing_word(value) for value in values.counts)


class Evaluation:
    """Evaluates conditions on a dataset. `field` is the input that they came from."""

    def __init__(self, data: Dataset, field: str) -> None:
        self._data = data
        self._field = field

    def states(self, condition: Condition) -> Array:
        """YES, NO or MISSING for each row."""
        match condition:
            case Term():
                return self._data.yes_no(condition.text, self._field).states
            case Not():
                inner = self.states(condition.part)
                return _states(inner == NO, inner == YES)
            case AtLeast():
                met = np.zeros(self._data.length, np.int16)
                possible = np.zeros(self._data.length, np.int16)
                for part in map(self.states, condition.parts):
                    met += part == YES
                    possible += part != NO
                return _states(met >= condition.count, possible < condition.count)
        values = self._data.values(condition.left.text, self._field)
        other = condition.right.text
        if condition.right.kind != "column":
            return values.by_row(self._against_value(values, condition), MISSING, np.uint8)
        if find_name(other, self._data.columns) is None and values.called(other):
            message = _("There is no column “{name}”. If it is a value, put it in quotes.")
            raise InputError(message.format(name=shorten(other)), self._field)
        return self._against_column(values, condition.operator, self._data.values(other, self._field))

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

    def _number_bounds(self, values: ColumnValues) -> dict[str, Bounds]:
        found = numbers.read(values)
        coding = yes_no.code(values)
        if not (coding.problem or coding.strays or values.rule.cut):  # Beside 1 and 0, a 9 is surely missing.
            missing = found.missing | set(coding.of(MISSING))
            found = Numbers(
                {value: ends for value, ends in found.bounds.items() if value not in missing}, missing
            )
        self._check_all_read(values, {*found.bounds, *found.missing}, messages.A_NUMBER())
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
        return self._against_limit(values, self._number_bounds(values), condition, limit)

    def _against_limit(
        self, values: ColumnValues, bounds: dict[str, Bounds], condition: Comparison, limit: Bounds
    ) -> dict[str, int]:
        states = _compared(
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
        matches = set(values.called(text))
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
            bounds = [self._number_bounds(values) for values in both]
        else:  # Words are equal if they get the same number.
            numbering = {
                value: (float(number), float(number))
                for number, value in enumerate(left.counts | right.counts)
            }
            present = (values.counts.keys() - levels.missing_categories(values)[0] for values in both)
            bounds = [{value: numbering[value] for value in known} for known in present]
        unknown = np.nan, np.nan
        return _compared(
            sign, left.by_row(bounds[0], unknown, float), right.by_row(bounds[1], unknown, float)
        )
