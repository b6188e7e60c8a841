"""Decides which values of a column count as yes, no and missing. What it cannot tell, it leaves open."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from pafdesk.base import words
from pafdesk.base.messages import THAT_IS_RIGHT, Message, MessageType
from pafdesk.base.text import listing, shorten
from pafdesk.model.columns import messages, numbers
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.doubts import Doubt, Reading, reading
from pafdesk.model.columns.meanings import MISSING, NO, OTHER, YES, meaning
from pafdesk.model.columns.names import BLANK, same_name
from pafdesk.model.columns.rules import RARE, Rule
from pafdesk.model.columns.values import RARE_SHARE, ColumnValues
from pafdesk.stats import Array

#: In a shorter table, no value is taken for a slip.
_FEWEST_ROWS_FOR_STRAYS = 12
#: In a column with more values, a phrase that starts with yes or no is free text.
_MOST_PHRASES = 8
_ONE_TWO = ["1", "2"]
_MEANINGS = {"missing": messages.VALUES_MISSING, "yes": messages.VALUES_YES, "no": messages.VALUES_NO}


@dataclass
class Coding:
    """What each value of a column counts as."""

    values: ColumnValues
    sides: dict[str, int]
    doubts: list[Doubt] = field(default_factory=list)
    #: The threshold, as text.
    cut: str = ""
    #: The values that were taken as slips.
    strays: list[str] = field(default_factory=list)

    def of(self, side: int) -> list[str]:
        return sorted(value for value, found in self.sides.items() if found == side)

    def for_saving(self, side: int) -> tuple[str, ...]:
        """The values that count as yes, or as no, with RARE for any that only a few people have."""
        private = [
            value
            for value in self.of(side)
            if self.values.is_private(value) and value not in self.values.named
        ]
        return (*(value for value in self.of(side) if value not in private), *([RARE] if private else []))

    def level_name(self, side: int) -> str:
        """The yes or the no side as a level, in the file's own spelling."""
        return listing((self.values.shown.get(value, value) for value in self.for_saving(side)), 3)

    @property
    def states(self) -> Array:
        """What each row counts as."""
        return self.values.by_row(self.sides, MISSING, np.uint8)

    @property
    def applied(self) -> Rule:
        """The coding as a rule.

        The numbers on each side of a threshold belong to people, so none is listed.
        """
        rule = Rule(self.values.name, missing=self.values.missing_for_saving(self.of(MISSING)), cut=self.cut)
        return rule if self.cut else replace(rule, yes=self.for_saving(YES), no=self.for_saving(NO))

    @property
    def _tick(self) -> str:
        """The one mark of a column that is otherwise blank; or "" if it is no such column."""
        marks = self.of(YES) + self.of(OTHER)
        blanks_unsettled = BLANK in self.sides and BLANK not in self.values.stated
        if len(marks) != 1 or self.of(NO) or self.cut or not blanks_unsettled:
            return ""
        is_tick = self.of(YES) or len(marks[0]) == 1 or same_name(marks[0], self.values.name)
        return marks[0] if is_tick else ""

    @property
    def _tick_is_harmless(self) -> bool:
        return self.values.is_harmless(self._tick) or same_name(self._tick, self.values.name)

    @property
    def looks_yes_no(self) -> bool:
        """Whether it seems to be a yes/no column, though only the user knows its coding."""
        unclear = self.of(OTHER)
        mostly_clear = self.of(YES) and self.of(NO) and len(unclear) <= numbers.MOST_LISTED
        return bool(self._tick or unclear == _ONE_TWO or mostly_clear)

    @property
    def problem(self) -> Message | None:
        """Why the column cannot be used as yes/no; None if it can. Only its private wording lists values."""
        unclear = self.of(OTHER)
        known = self.of(YES) + self.of(NO)
        if self._tick:
            quoting = messages.TICKS_AND_BLANKS(value=shorten(self._tick))
            return (
                quoting if self._tick_is_harmless else messages.ONE_VALUE_AND_BLANKS().with_private(quoting)
            )
        if not unclear:
            return None if known else messages.ALL_MISSING()
        if unclear == _ONE_TWO and not known:
            return messages.CODED_ONE_TWO()
        if not self.values.few_enough_to_show(unclear):
            return messages.NOT_NUMBERS() if self.cut else messages.MANY_VALUES(count=len(self.sides))
        if self.cut:
            return messages.NOT_NUMBERS().with_private(messages.NOT_ON_ONE_SIDE(values=map(shorten, unclear)))
        listed = unclear if self.of(YES) else unclear + self.of(NO)
        return messages.SOME_UNCLEAR_VALUES().with_private(
            messages.UNCLEAR_VALUES(values=map(shorten, listed))
        )

    def _ways_to_settle(self) -> list[Reading]:
        unclear = self.of(OTHER)
        if self._tick:
            return [reading(messages.BLANK_IS_NO(), not self._tick_is_harmless, yes=[self._tick], no=[BLANK])]
        if not unclear or not self.values.few_enough_to_show(unclear):
            return []
        private = not all(map(self.values.is_harmless, unclear))
        if self.of(YES) or self.of(NO):
            return _each_meaning(unclear, private)
        if len(unclear) == 2 and not self.cut:
            return [
                reading(messages.VALUE_IS_YES(value=shorten(value)), private, yes=[value])
                for value in unclear
            ]
        return []

    def question(self, message: MessageType) -> Doubt:
        """The `problem`, put into a message that has {names} and {problem}, with the ways to settle it."""
        return Doubt("open", message(problem=self.problem), tuple(self._ways_to_settle()))


def _each_meaning(values: list[str], private: bool) -> list[Reading]:
    """That the values are missing, that they are yes, and that they are no."""
    text = shorten(listing(values))
    return [
        Reading(label(values=text), tuple((keyword, value) for value in values), private)
        for keyword, label in _MEANINGS.items()
    ]


def _doubt_about_sides(coding: Coding) -> Doubt:
    yes = coding.of(YES)
    no = coding.of(NO)
    private = RARE in coding.for_saving(YES) + coding.for_saving(NO)
    readings = (
        reading(messages.OTHER_WAY_ROUND(), private, yes=no, no=yes),
        reading(THAT_IS_RIGHT(), private, yes=yes, no=no),
    )

    def message(yes: Iterable[str], no: Iterable[str]) -> Message:
        return messages.TAKEN_AS_YES_AND_NO(
            yes=(f"“{shorten(value)}”" for value in yes), no=(f"“{shorten(value)}”" for value in no)
        )

    public = message(coding.for_saving(YES), coding.for_saving(NO))
    return Doubt("likely", public.with_private(message(yes, no)), readings)


def _doubt_about_strays(values: ColumnValues, strays: list[str]) -> Doubt:
    private = not all(map(values.is_harmless, strays))
    readings = _each_meaning(strays, private)
    if private:
        label = messages.THEY_ARE_MISSING().with_private(readings[0].label)
        readings[0] = reading(label, missing=values.missing_for_saving(strays))
    return Doubt("likely", messages.STRAYS_MISSING(values=values.quoted(strays)), tuple(readings))


@lru_cache(maxsize=4096)
def meaning_of_phrase(value: str) -> int:
    """The meaning of a phrase such as "Yes, ate it", "No (never)" or "2 - No", by its start."""
    without_code = re.sub(r"^-?\d+\s*[-=.:)_]\s*(?=[^\W\d])", "", value).rstrip(")")
    start, *rest = re.split(r"\s*(?:[,;:(]|\s-)\s*", without_code)
    remainder = words.folded(" ".join(rest))
    hedges = (word for word in words.known("missing") if len(word) > 4)
    if len(start) < 2 or number_of(start) is not None:
        return OTHER
    return (
        OTHER if any(re.search(rf"\b{re.escape(word)}\b", remainder) for word in hedges) else meaning(start)
    )


def _denies(value: str) -> bool:
    text = words.folded(value)
    return any(text == word or text.startswith((f"{word} ", f"{word}-")) for word in words.known("negation"))


def _meaning_of_code(values: ColumnValues, value: str) -> int:
    """The meaning of the number behind a value label."""
    return meaning(values.codes[value]) if value in values.codes else OTHER


def _by_words(values: ColumnValues, present: list[str]) -> tuple[dict[str, int], list[str]]:
    """Each value's side, and the values whose side is only likely. A label decides before its code."""
    sides = {value: meaning(value) for value in present}
    by_code = {value: _meaning_of_code(values, value) for value in present}
    unsure = []
    for value in present if len(present) <= _MOST_PHRASES else ():
        if sides[value] == OTHER:
            sides[value] = meaning_of_phrase(value)
            if sides[value] in (YES, NO) and sides[value] != by_code[value]:
                unsure.append(value)

    pair = [
        value
        for value in present
        if sides[value] != MISSING and (sides[value], by_code[value]) != (OTHER, MISSING)
    ]
    if len(pair) != 2 or OTHER not in (sides[value] for value in pair):
        return sides, unsure
    coded = {value: by_code[value] for value in pair}
    one_denies_other = sum(map(_denies, pair)) == 1 and all(number_of(value) is None for value in pair)
    # Failing that, they are labels that mean neither, such as town and rural, on the codes 0 and 1.
    found = {value: NO if _denies(value) else YES for value in pair} if one_denies_other else coded
    if set(found.values()) == {YES, NO} and all(sides[value] in (OTHER, found[value]) for value in pair):
        sides |= found
        if not (one_denies_other and found == coded):
            unsure += pair
    return sides, unsure


def _recognise(values: ColumnValues, present: list[str]) -> tuple[dict[str, int], list[str]]:
    """`_by_words`, corrected for signs whose meaning depends on the company that they keep."""
    sides, unsure = _by_words(values, present)
    # Beside Y and N, an S may be "sometimes"; beside 1 and 0, an O is a slip.
    single = {value for value, side in sides.items() if len(value) == 1 and side != MISSING}
    if not any(single <= set(pair.split("/")) for pair in words.known("letter_pairs")):
        letters = {value for value in single if value.isalpha() and value.isascii()}
        sides |= dict.fromkeys(letters - {"y", "n"}, OTHER)
    if "+" in sides and "-" in sides:
        sides["-"] = NO
    answered = {value for value, side in sides.items() if side != MISSING}
    if answered == {"-1", "0"}:  # As Access writes yes and no.
        sides["-1"] = YES
        unsure = ["-1"]
    slips = [value for value in values.named if values.counts[value] <= max(1, RARE_SHARE * values.length)]
    other_numbers = any(
        side == OTHER and number_of(value) is not None and value not in slips for value, side in sides.items()
    )
    both_labelled = {sides[value] for value in values.codes.keys() & sides.keys()} >= {YES, NO}
    if other_numbers or both_labelled:  # Then 0 and 1 are just numbers.
        sides |= dict.fromkeys(answered & {"0", "1"}, OTHER)
    return sides, unsure


def _coded(values: ColumnValues, strays: list[str]) -> Coding:
    stated = {value: side for value, side in values.stated.items() if side != OTHER}
    present = [value for value in values.counts if stated.get(value) != MISSING and value not in strays]
    sides, unsure = _recognise(values, present)
    sides |= dict.fromkeys(strays, MISSING) | values.stated
    unstated = [value for value, side in sides.items() if value not in stated and side != MISSING]
    named_sides = set(stated.values()) - {MISSING}
    if len(named_sides) == 1 and len(unstated) == 1:  # Naming one of two values settles the other.
        sides[unstated[0]] = NO if YES in named_sides else YES
        unsure = []
    coding = Coding(values, sides, strays=strays)
    if set(unsure) - stated.keys():
        coding.doubts.append(_doubt_about_sides(coding))
    return coding


def _strays(values: ColumnValues, coding: Coding) -> list[str]:
    """Unlabelled values too rare to be an answer, and unknown labels whose code means missing."""
    unclear = [value for value in coding.of(OTHER) if value not in values.stated]
    most_rows = max(1, RARE_SHARE * values.length) if values.length >= _FEWEST_ROWS_FOR_STRAYS else 0
    unknown = (value for value in unclear if value not in values.codes and meaning(value) == OTHER)
    rare = [value for value in unknown if values.counts[value] <= most_rows]
    if len(rare) > numbers.MOST_LISTED or sum(values.counts[value] for value in rare) > most_rows:
        rare = []
    return sorted([*rare, *(value for value in unclear if _meaning_of_code(values, value) == MISSING)])


def _at_threshold(values: ColumnValues) -> Coding:
    (threshold, *_others), doubts = numbers.thresholds(values)
    found = numbers.read(values)
    sides = dict.fromkeys(values.counts, OTHER) | dict.fromkeys(found.missing, MISSING)
    for value, (low, high) in found.bounds.items():
        if low >= threshold:
            sides[value] = YES
        elif high < threshold:
            sides[value] = NO
    stated = {value: side for value, side in values.stated.items() if side != OTHER}
    return Coding(values, sides | stated, found.doubts + doubts, values.rule.cut)


def code(values: ColumnValues) -> Coding:
    """What the user's rule says, and for the rest what is recognised."""
    if values.rule.cut:
        return _at_threshold(values)
    coding = _coded(values, [])
    if coding.of(OTHER) and (strays := _strays(values, coding)):
        cleaned = _coded(values, strays)
        if cleaned.of(YES) and cleaned.of(NO) and not cleaned.of(OTHER):
            cleaned.doubts.append(_doubt_about_strays(values, strays))
            return cleaned
        if cleaned.of(OTHER) == _ONE_TWO:
            return cleaned
    return coding
