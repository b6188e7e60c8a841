"""Finds who meets a condition. The answer is missing only where missing values could change it."""

import operator
from collections.abc import Callable

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, likely
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.line_list.preparing.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import dates, levels, numbers, yes_no
from pafdesk.model.modes.line_list.reading.values import (
    BLANK,
    MISSING,
    NO,
    YES,
    Doubt,
    Values,
    canonical,
    each,
    is_missing_word,
    meaning,
)
from pafdesk.model.modes.line_list.recipe import name_key
from pafdesk.stats import Array

_COMPARE: dict[str, Callable[[Array, Array], Array]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
Bounds = dict[str, tuple[float, float]]


def _states(yes: Array, no: Array) -> Array:
    return (~yes).view(np.uint8) + (~(yes | no)).view(np.uint8)


def _decided(sign: str, left: tuple[Array, Array], right: tuple[Array, Array]) -> Array:
    """Compares ranges of numbers. Where they overlap, or one is NaN, the answer is missing."""
    if sign in ("=", "!="):
        same = (left[0] == right[1]) & (left[1] == right[0])
        apart = (left[1] < right[0]) | (left[0] > right[1])
        return _states(same, apart) if sign == "=" else _states(apart, same)
    nearest, furthest = _COMPARE[sign](left[1], right[0]), _COMPARE[sign](left[0], right[1])
    return _states(nearest & furthest, ~nearest & ~furthest & ~np.isnan(left[0]) & ~np.isnan(right[0]))


class Evaluation:
    def __init__(self, people: People, field: str) -> None:
        self._people, self._field = people, field

    def states(self, condition: Condition) -> Array:
        """YES, NO or MISSING for each row."""
        match condition:
            case Term():
                return self._people.yes_no(condition.text, self._field).states
            case Not():
                inner = self.states(condition.part)
                return _states(inner == NO, inner == YES)
            case AtLeast():
                met, failed = np.zeros((2, self._people.length), np.int16)
                for part in map(self.states, condition.parts):
                    met += part == YES
                    failed += part == NO
                return _states(met >= condition.count, len(condition.parts) - failed < condition.count)
        values = self._people.values(condition.left.text, self._field)
        if condition.right.kind != "column":
            return self._with_value(values, condition)
        if name_key(condition.right.text) not in self._people.columns and values.called(condition.right.text):
            message = _("There is no column “{name}”. If it is a value, put it in quotes.")
            raise InputError(message.format(name=shorten(condition.right.text)), self._field)
        return self._with_column(
            values, condition.operator, self._people.values(condition.right.text, self._field)
        )

    def _unusable(self, values: Values, found: list[str], kind: str) -> InputError:
        if len(found) > 3:
            message = _("“{name}” is compared with {kind}, but {count:,} of its values are something else.")
            return InputError(message.format(name=values.name, kind=kind, count=len(found)), self._field)
        sentence = _("{names} is compared with {kind}, which cannot be done for: {values}.").replace(
            "{kind}", kind
        )
        doubt = Doubt("open", sentence, tuple(found), ((_("They are missing"), each("missing", found)),))
        return Question(doubt.guess([values.name]), self._field)

    def _bounds(self, values: Values, as_dates: bool, by_day: bool = False) -> Bounds:
        read = numbers.Numbers({}, set(), []) if as_dates else numbers.read(values)
        if as_dates:
            moments = {
                value: when // dates.DAY * dates.DAY if by_day else when
                for value, when in dates.read(values).items()
            }
            read.bounds = {
                value: (when, when) for value, when in moments.items() if values.stated.get(value) != MISSING
            }
        elif not (coding := yes_no.code(values)).problem and not coding.strays and not values.rule["cut"]:
            read.bounds, read.doubts = (
                {value: ends for value, ends in read.bounds.items() if coding.sides[value] != MISSING},
                [],
            )
            read.missing |= set(coding.of(MISSING))
        odd = sorted(
            value
            for value in values.counts.keys() - read.bounds.keys() - read.missing
            if value not in values.stated and not is_missing_word(value)
        )
        if odd:
            raise self._unusable(values, odd, _("a date or time") if as_dates else _("a number"))
        self._people.doubt(values.name, read.doubts)
        return read.bounds

    def _with_value(self, values: Values, condition: Comparison) -> Array:
        sign, text = condition.operator, canonical(condition.right.text)
        when, number = (
            dates.moment(text),
            numbers.bounds_of(text) if condition.right.kind == "number" else None,
        )
        coded_in_words = (
            number
            and sign in ("=", "!=")
            and not values.codes
            and not all(numbers.bounds_of(value) or is_missing_word(value) for value in values.counts)
        )
        if when is None and (not number or coded_in_words) and sign in ("=", "!="):
            sides = self._equal_to(values, text)
            sides = {value: side if sign == "=" else YES + NO - side for value, side in sides.items()}
        else:
            limit = (when, when) if when is not None else numbers.bounds_of(text)
            if limit is None:
                message = _(
                    "Only numbers, dates such as 2024-03-05 and times have an order, and “{text}” is "
                    "none of those."
                )
                raise InputError(message.format(text=shorten(condition.right.text)), self._field)
            bounds = self._bounds(values, when is not None, by_day=":" not in text)
            if when is not None and any(
                (low < dates.DAY) != (when < dates.DAY) for low, _high in bounds.values()
            ):
                raise InputError(
                    _("In “{name}”, a date cannot be compared with a time of day.").format(name=values.name),
                    self._field,
                )
            low, high = np.array(list(bounds.values())).reshape(-1, 2).T
            sides = dict(
                zip(
                    bounds,
                    _decided(sign, (low, high), (np.array(limit[0]), np.array(limit[1]))).tolist(),
                    strict=True,
                )
            )
            if undecided := [value for value, side in sides.items() if side == MISSING]:
                raise self._unusable(values, undecided, shorten(text).replace("{", "").replace("}", ""))
            # A blank that the user says is no, as for a temperature that nobody took, meets no such
            # condition.
            sides |= {
                value: NO for value, side in values.stated.items() if side == NO and value not in bounds
            }
        return values.by_row(sides, MISSING, np.uint8)

    def _equal_to(self, values: Values, text: str) -> dict[str, int]:
        matches, coding = set(values.called(text)), yes_no.code(values)
        if text == BLANK or (
            matches and is_missing_word(text)
        ):  # Asking whether it is missing always has an answer.
            return {value: YES if value in matches else NO for value in values.counts}
        if meaning(text) in (YES, NO) and not coding.problem and not coding.cut:
            self._people.doubt(values.name, coding.doubts)
            return {
                value: YES if side == meaning(text) else NO
                for value, side in coding.sides.items()
                if side != MISSING
            }
        if not matches:
            sentence = _(
                "A condition compares “{name}” with “{value}”, which no row has. Check its spelling."
            )
            self._people.guess(
                likely(sentence.format(name=values.name, value=shorten(text)), columns=[values.name])
            )
        missing, doubts = levels.missing_categories(values)
        self._people.doubt(values.name, doubts)
        return {value: YES if value in matches else NO for value in values.counts if value not in missing}

    def _with_column(self, left: Values, sign: str, right: Values) -> Array:
        commonest = [
            next((value for value, _count in side.counts.most_common() if not is_missing_word(value)), "0")
            for side in (left, right)
        ]
        as_dates = any(dates.moment(value, True) or dates.moment(value, False) for value in commonest)
        if as_dates or sign not in ("=", "!=") or all(map(numbers.bounds_of, commonest)):
            by_day = not all(":" in value for value in commonest)
            bounds = [self._bounds(side, as_dates, by_day) for side in (left, right)]
        else:
            places = {value: float(place) for place, value in enumerate({**left.counts, **right.counts})}
            bounds = [
                {
                    value: (places[value],) * 2
                    for value in side.counts.keys() - levels.missing_categories(side)[0]
                }
                for side in (left, right)
            ]
        first, second = (
            side.by_row(found, (np.nan, np.nan), float)
            for side, found in zip((left, right), bounds, strict=True)
        )
        return _decided(sign, (first[:, 0], first[:, 1]), (second[:, 0], second[:, 1]))
