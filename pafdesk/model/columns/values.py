"""A column's distinct values, in one spelling, with what the user has said of them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Certainty
from pafdesk.base.messages import Value
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns import messages
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.doubts import Doubt
from pafdesk.model.columns.meanings import MISSING, NO, OTHER, YES, is_common, is_missing_word, meaning
from pafdesk.model.columns.names import BLANK, canonical
from pafdesk.model.columns.rules import RARE, VALUE_LISTS, Rule
from pafdesk.stats import Array
from pafdesk.tables.table import UNCALCULATED, Column

#: A value in up to this share of the rows is rare. In a yes/no column it is a slip, not a third answer.
RARE_SHARE = 0.03
#: So is one in this many rows, however short the table.
_RARE_ROWS = 2
#: A label that fewer people have than this could point to them. In a column with more than a few
#: categories, so could that of any small group.
FEW_PEOPLE = 5
_FEW_CATEGORIES = 5
_SMALL_GROUP = 10
#: Up to this many codes, counting each is several times quicker than `bincount`, which first widens them.
_FEW_CODES = 12


def occurrences(codes: Array, size: int, weights: Array | None = None) -> Array:
    """How often each code from 0 to `size` occurs."""
    if weights is None and size <= _FEW_CODES:
        return np.array([np.count_nonzero(codes == code) for code in range(size)])
    return np.bincount(codes, weights, size).astype(np.int64)


class ColumnValues:
    """A value is a cell's text in its canonical spelling. `common_rule` is the rule for every column.

    A column that is `grouped` has a row for many people, so a value in one row names nobody.
    """

    def __init__(self, column: Column, rule: Rule, common_rule: Rule, grouped: bool = False) -> None:
        self.name = column.name
        self.rule = rule
        self._common_rule = common_rule
        self._grouped = grouped
        self._texts, self._rows = column.factor()
        self._values = list(map(canonical, self._texts))
        if {"0.000", "0,000"} & set(self._texts):  # Then 1.000 is not a thousand.
            self._values = ["1" if value in ("1.000", "1,000") else value for value in self._values]
        pairs = (text.partition("=") for text in rule.same)
        self._merged = {canonical(old): canonical(new) for old, _equals, new in pairs}
        if self._merged:
            self._values = [self._merged.get(value, value) for value in self._values]
        self.length = len(self._rows)
        #: The number behind each value label.
        self.codes = {canonical(label): canonical(number) for label, number in column.labelled.items()}
        #: The values from the lowest up, where the source states an order.
        self.order = list(map(canonical, column.order))
        #: The rows that have each value. One that a filter left in no row is absent.
        self.counts = Counter[str]()
        for value, count in zip(
            self._values, occurrences(self._rows, len(self._values)).tolist(), strict=True
        ):
            if count:
                self.counts[value] += count

    @cached_property
    def shown(self) -> dict[str, str]:
        """Each value as the file first spells it."""
        pairs = list(zip(reversed(self._values), reversed(self._texts), strict=True))
        if self._merged:
            pairs.sort(key=lambda pair: canonical(pair[1]) not in self._merged)
        return {value: " ".join(text.split()) or BLANK for value, text in pairs}

    def by_text(self, of_value: Mapping[str, Any], absent: Any, dtype: Any) -> Array:
        """For each distinct text, what `of_value` gives for its value, or else `absent`."""
        return np.array([of_value.get(value, absent) for value in self._values], dtype)

    def by_row(self, of_value: Mapping[str, Any], absent: Any, dtype: Any) -> Array:
        """The same for each row."""
        return self.by_text(of_value, absent, dtype).take(self._rows, axis=0)

    def called(self, text: str) -> list[str]:
        """The values that a text names, by their words or by their code."""
        wanted = self._merged.get(canonical(text), canonical(text))
        if wanted in self.shown:
            return [wanted]
        return [value for value in self.shown if self.codes.get(value) == wanted]

    def is_harmless(self, value: str) -> bool:
        """Whether a value could name nobody, even in one row: a known word, a value label or a short code."""
        return value in self.codes or is_common(value)

    @cached_property
    def holds_amounts(self) -> bool:
        """Whether most rows with a value have a number or a range, other than the codes for yes and no."""
        present = {value: count for value, count in self.counts.items() if not is_missing_word(value)}
        amounts = (count for value, count in present.items() if meaning(value) == OTHER and bounds_of(value))
        return 2 * sum(amounts) > sum(present.values())

    def is_rare(self, value: str) -> bool:
        """Whether a value is in so few rows that it may be someone's name, note or number."""
        if self.counts[value] > max(_RARE_ROWS, RARE_SHARE * self.length) or self.is_harmless(value):
            return False
        return not (bounds_of(value) and self.holds_amounts)

    def is_private(self, value: str) -> bool:
        """Whether a rare value belongs to so few people that it is not quoted even as yes or no."""
        return self.counts[value] < FEW_PEOPLE and not self._grouped and self.is_rare(value)

    def private_labels(self, present: Sequence[str]) -> list[str]:
        """Those of a column's categories that could point to a few people.

        If it has many small groups, as a column of households has, that is all of them, numbers too.
        """
        if self._grouped or not present:
            return []
        sizes = [self.counts[value] for value in present]
        has_many = len(present) > _FEW_CATEGORIES
        if has_many and np.median(sizes) <= _SMALL_GROUP:
            return list(present)
        fewest = _SMALL_GROUP + 1 if has_many else FEW_PEOPLE
        return [
            value for value in present if self.counts[value] < fewest and (has_many or not is_common(value))
        ]

    def named_in(self, text: str) -> list[tuple[str, list[str]]]:
        """Each part of a listed text, with the values that it names.

        Commas part it, unless they belong to a value.
        """
        parts = [(part, self.called(part)) for part in text.split(",")]
        whole = self.called(text)
        return [(text, whole)] if whole and not all(found for _part, found in parts) else parts

    def _stated_by(self, rule: Rule) -> dict[str, int]:
        stated: dict[str, int] = {}
        own = rule is self.rule
        for keyword, side in VALUE_LISTS.items():
            if not own and side in (YES, NO) and (self.rule.cut or self.rule.reference):
                continue
            for text, matches in chain.from_iterable(map(self.named_in, rule.listed(keyword))):
                names = {"name": self.name, "value": shorten(canonical(text))}
                if not matches and side in (YES, NO) and own and canonical(text) != BLANK:
                    raise InputError(_("“{name}” has no value “{value}”.").format(**names), keyword)
                if any(stated.setdefault(value, side) != side for value in matches):
                    raise InputError(
                        _("In “{name}”, “{value}” is given two meanings.").format(**names), keyword
                    )
        return stated

    @cached_property
    def named(self) -> dict[str, int]:
        """What each value that the user named counts as. A column's own rule comes before that for all."""
        stated = self._stated_by(self._common_rule) | self._stated_by(self.rule)
        return {value: side for value, side in stated.items() if value in self.counts}

    @cached_property
    def rare_and_missing(self) -> list[str]:
        """The values that are missing because a rule lists RARE."""
        listed = ",".join(self.rule.missing + self._common_rule.missing).split(",")
        if RARE not in map(canonical, listed):
            return []
        return [value for value in self.counts if value not in self.named and self.is_rare(value)]

    @cached_property
    def stated(self) -> dict[str, int]:
        """What the user said that values count as, by name or as RARE."""
        return self.named | dict.fromkeys(self.rare_and_missing, MISSING)

    def is_missing(self, value: str) -> bool:
        """Whether a value is missing by the user's word or, failing that, by its own."""
        return self.stated[value] == MISSING if value in self.stated else is_missing_word(value)

    def missing_for_saving(self, missing: Iterable[str]) -> tuple[str, ...]:
        """Values that were counted as missing, with RARE in place of any that may not be saved."""
        return tuple(
            sorted(
                {
                    value if self.is_harmless(value) or self._is_common_choice(value) else RARE
                    for value in missing
                }
            )
        )

    def _is_common_choice(self, value: str) -> bool:
        return value in self.named and not self.is_rare(value)

    def quoted(self, values: Sequence[str]) -> Value:
        """Odd values as a message lists them. Only the window shows any that are not harmless."""
        texts = tuple(map(shorten, values))
        if all(map(self.is_harmless, values)):
            return texts
        return messages.RARE_VALUES().with_private(listing(texts))

    def few_enough_to_show(self, values: Sequence[str]) -> bool:
        """Whether the window may list these values.

        It never lists those of a column that could name people.
        """
        return len(values) <= 3 and self.length >= 2 * len(self.counts)

    def check_calculated(self, field: str) -> None:
        """Refuses a column with formulas that have no values, unless the user has said what they count as."""
        formula = canonical(UNCALCULATED)
        if formula in self.counts and formula not in self.named:
            raise InputError(messages.UNCALCULATED_FORMULAS(name=self.name), field)


def rare_values_doubts(values: ColumnValues) -> list[Doubt]:
    """Says how many rows RARE covered. It was chosen for one file, and may cover more in the next."""
    count = sum(values.counts[value] for value in values.rare_and_missing)
    certainty: Certainty = "likely" if count > max(_RARE_ROWS, RARE_SHARE * values.length) else "certain"
    return [Doubt(certainty, messages.RARE_MISSING(count=count))] if count else []
