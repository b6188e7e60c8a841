"""Works out a condition or a formula for every row.

A blank gives a blank. A condition is unknown only where missing values could change its answer.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain, likely
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import dates
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.meanings import MISSING, NO, YES, is_missing
from pafdesk.model.columns.names import canonical
from pafdesk.model.steps import column_numbers, messages
from pafdesk.model.steps.comparing import Comparer, compared, states_of
from pafdesk.model.steps.conditions import (
    AtLeast,
    Call,
    Comparison,
    Condition,
    Not,
    Operation,
    Term,
    as_text,
    gives_yes_or_no,
)
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.grouping import combinations
from pafdesk.stats import Array, quietly
from pafdesk.tables.table import Factored

#: The texts of YES, NO and MISSING.
YES_NO_TEXTS = ["yes", "no", ""]
_ARITHMETIC: dict[str, Callable[..., Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "min": np.minimum,
    "max": np.maximum,
    "exp": np.exp,
    "ln": np.log,
}
_TEXT_FUNCTIONS = ("concat", "left", "if")
#: Two calculated numbers that differ by less than this share are equal.
_ROUNDING = 1e-12
#: Whether a column holds dates is judged on this many rows.
_ROWS_SAMPLED = 2000


def _is_text(formula: Condition) -> bool:
    if isinstance(formula, Call) and formula.function == "if":
        return any(map(_is_text, formula.parts[1:]))
    if isinstance(formula, Call):
        return formula.function in _TEXT_FUNCTIONS
    return isinstance(formula, Term) and formula.kind == "text" and not dates.moment(formula.text)


class Evaluation:
    """Evaluates on a dataset. `field` is the input that the condition or the formula came from."""

    def __init__(self, data: Dataset, field: str) -> None:
        self._data = data
        self._field = field
        self._every_row = np.ones(data.length, bool)
        #: The rows in which some arithmetic had no answer, as with a division by 0.
        self.undefined = ~self._every_row
        #: The columns whose % signs were taken to mean hundredths.
        self.in_percent: dict[str, None] = {}

    def states(self, condition: Condition) -> Array:
        """YES, NO or MISSING for each row."""
        match condition:
            case Term():
                return self._data.yes_no(condition.text, self._field).states
            case Not():
                inner = self.states(condition.part)
                return states_of(inner == NO, inner == YES)
            case AtLeast():
                met = np.zeros(self._data.length, np.int16)
                possible = np.zeros(self._data.length, np.int16)
                for part in map(self.states, condition.parts):
                    met += part == YES
                    possible += part != NO
                return states_of(met >= condition.count, possible < condition.count)
            case Comparison():
                return Comparer(self._data, self._field).states(condition)
            case Operation():
                return self._compared(condition.signs[0], *condition.parts)
        passes = self._passes(condition)
        return states_of(passes, ~passes)

    def _passes(self, test: Call) -> Array:
        texts, codes = self.texts(test.parts[0])
        if test.function == "blank":
            return np.array(list(map(is_missing, texts)), bool).take(codes)
        wanted = {canonical(part.text) for part in test.parts[1:] if isinstance(part, Term)}
        return np.array([canonical(text) in wanted for text in texts], bool).take(codes)

    def _compared(self, sign: str, left: Condition, right: Condition) -> Array:
        if sign in ("=", "!=") and (_is_text(left) or _is_text(right)):
            numbering: dict[str, int] = {}
            sides = []
            for texts, codes in map(self.texts, (left, right)):
                numbers = [
                    numbering.setdefault(canonical(text), len(numbering)) if text else np.nan
                    for text in texts
                ]
                sides.append(np.array(numbers, float).take(codes))
            first, second = sides
        else:
            first, second = (self._numbers(side, self._every_row) for side in (left, right))
            first = np.where(np.isclose(first, second, _ROUNDING, 0), second, first)
        return compared(sign, np.column_stack([first, first]), np.column_stack([second, second]))

    def _column_numbers(self, name: str, needed: Array) -> Array:
        """A date counts in days, and 14% is 0.14."""
        column = self._data.column(name, self._field)
        texts, codes = column.factor()
        early = map(texts.__getitem__, codes[:_ROWS_SAMPLED].tolist())
        first = next((text for text in early if not is_missing(text)), "0")
        if number_of(first) is None and any(dates.moment(canonical(first), order) for order in (True, False)):
            return Comparer(self._data, self._field).days(column.name)
        found = column_numbers.measurements(self._data, column.name, self._field, needed)
        has_sign = np.array([text.endswith("%") for text in texts], bool)
        if not has_sign.any():
            return found
        self.in_percent[column.name] = None
        return np.where(has_sign.take(codes), found / 100, found)

    def _constant(self, term: Term) -> float:
        if term.kind == "number":
            return float(term.text)
        if (when := dates.moment(canonical(term.text))) is not None:
            return when / dates.DAY
        if (number := number_of(term.text)) is None and term.text.strip():
            raise InputError(_("“{text}” is not a number.").format(text=shorten(term.text)), self._field)
        return np.nan if number is None else number

    @quietly
    def _calculated(self, function: str, parts: list[Array], needed: Array) -> Array:
        found = _ARITHMETIC[function](*parts)
        is_given = ~reduce(np.logical_or, map(np.isnan, parts))
        is_number = np.isfinite(found) & is_given
        self.undefined |= needed & is_given & ~is_number
        return np.where(is_number, found, np.nan)

    def _numbers(self, formula: Condition, needed: Array) -> Array:
        """NaN stands for a blank. Only the `needed` rows can be wrong."""
        match formula:
            case Term(kind="column"):
                return self._column_numbers(formula.text, needed)
            case Term():
                return np.full(self._data.length, self._constant(formula))
            case Operation() if not gives_yes_or_no(formula):
                found = self._numbers(formula.parts[0], needed)
                for sign, part in zip(formula.signs, formula.parts[1:], strict=True):
                    found = self._calculated(sign, [found, self._numbers(part, needed)], needed)
                return found
            case Call() if not gives_yes_or_no(formula):
                return self._function(formula, needed)
        states = self.states(formula)
        return np.where(states == MISSING, np.nan, states == YES)

    def _function(self, call: Call, needed: Array) -> Array:
        if call.function == "row":
            return np.arange(1.0, self._data.length + 1)
        if call.function == "if":
            states = self.states(call.parts[0])
            sides = [states == YES, states == NO]
            branches = zip(call.parts[1:], sides, strict=True)
            return np.select(sides, [self._numbers(part, needed & side) for part, side in branches], np.nan)
        if call.function not in _ARITHMETIC:
            source = call.parts[0] if call.function == "number" else call
            return column_numbers.first_numbers(self._data, as_text(source), self.texts(source, needed))
        found, *others = (self._numbers(part, needed) for part in call.parts)
        if call.function in ("exp", "ln"):
            return self._calculated(call.function, [found], needed)
        return reduce(_ARITHMETIC[call.function], others, found)

    def _chosen_texts(self, call: Call, needed: Array) -> Factored:
        states = self.states(call.parts[0])
        yes_texts, yes_codes = self.texts(call.parts[1], needed & (states == YES))
        no_texts, no_codes = self.texts(call.parts[2], needed & (states == NO))
        choices = [yes_codes.astype(np.int64), no_codes.astype(np.int64) + len(yes_texts)]
        texts = [*yes_texts, *no_texts, ""]
        return texts, np.select([states == YES, states == NO], choices, len(texts) - 1)

    def _combined_texts(self, call: Call, needed: Array) -> Factored:
        parts = [self.texts(part, needed) for part in call.parts]
        first, codes = combinations([codes for _texts, codes in parts], self._data.length)
        pieces = zip(*([texts[code] for code in own[first].tolist()] for texts, own in parts), strict=True)
        if call.function == "concat":
            return ["".join(row).strip() for row in pieces], codes
        return [text[: max(int(number_of(count) or 0), 0)].strip() for text, count in pieces], codes

    def texts(self, formula: Condition, needed: Array | None = None) -> Factored:
        """The cells that a formula gives."""
        needed = self._every_row if needed is None else needed
        match formula:
            case Term(kind="column"):
                return self._data.column(formula.text, self._field).factor()
            case Term(kind="text"):
                return [formula.text], np.zeros(self._data.length, np.uint8)
            case Call(function="if"):
                return self._chosen_texts(formula, needed)
            case Call() if formula.function in _TEXT_FUNCTIONS:
                return self._combined_texts(formula, needed)
        if gives_yes_or_no(formula):
            return YES_NO_TEXTS, self.states(formula)
        return column_numbers.as_texts(self._numbers(formula, needed))

    def say_what_was_assumed(self, text: str) -> None:
        """After evaluating this text. A 100 in it suggests that its writer took 14% for 14."""
        data = self._data
        if count := int(self.undefined.sum()):
            data.guess(likely(messages.NO_ANSWER(formula=shorten(text, 60), count=count)))
        for name in self.in_percent:
            guess = likely if "100" in text else certain
            data.guess(guess(messages.PERCENT_AS_FRACTION(name=name), columns=[name]))
