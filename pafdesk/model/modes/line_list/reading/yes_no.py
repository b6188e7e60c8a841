"""Decides which values of a column count as yes, no and missing. What it cannot tell, it leaves open."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from pafdesk.base import words
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list.reading import numbers
from pafdesk.model.modes.line_list.reading.values import (
    BLANK,
    MISSING,
    NO,
    NUMBER,
    OPEN,
    YES,
    Doubt,
    Values,
    each,
    meaning,
)
from pafdesk.model.modes.line_list.recipe import Rule, empty_rule
from pafdesk.stats import Array

#: Odd values in up to this share of the rows, or in one row, are slips and not a third answer.
_STRAY = 0.03


@dataclass
class Coding:
    values: Values
    sides: dict[str, int]
    doubts: list[Doubt] = field(default_factory=list)
    #: The threshold, as text.
    cut: str = ""
    #: The values that were taken as slips.
    strays: list[str] = field(default_factory=list)

    def of(self, side: int) -> list[str]:
        return sorted(value for value, found in self.sides.items() if found == side)

    @property
    def states(self) -> Array:
        """What each row counts as."""
        return self.values.by_row(self.sides, MISSING, np.uint8)

    @property
    def rule(self) -> Rule:
        """What was applied.

        The numbers on each side of a threshold belong to people, so they are not listed.
        """
        yes, no = ([], []) if self.cut else (self.of(YES), self.of(NO))
        return {
            **empty_rule(self.values.name),
            "yes": yes,
            "no": no,
            "missing": self.of(MISSING),
            "cut": self.cut,
        }

    @property
    def _ticks(self) -> list[str]:
        """The one mark of a column that is otherwise blank."""
        marks = self.of(YES) + self.of(OPEN)
        lone = len(marks) == 1 and not self.of(NO) and BLANK in self.sides and BLANK not in self.values.stated
        is_tick = lone and (self.of(YES) or len(marks[0]) == 1 or marks[0] == self.values.name.casefold())
        return marks if is_tick and not self.cut else []

    @property
    def looks_yes_no(self) -> bool:
        """Whether it seems to be a yes/no column, though only the user knows its coding."""
        unclear = self.of(OPEN)
        return (
            bool(self._ticks)
            or unclear == ["1", "2"]
            or bool(self.of(YES) and self.of(NO) and len(unclear) <= 3)
        )

    @property
    def problem(self) -> str:
        """Why the column cannot be used as yes/no; empty if it can."""
        unclear, known = self.of(OPEN), self.of(YES) + self.of(NO)
        if self._ticks:
            return _("it has only “{value}” and blanks, and a blank could mean no or missing").format(
                value=shorten(self._ticks[0])
            )
        if unclear == ["1", "2"] and not known:
            return _("it is coded 1/2, and either could mean yes")
        if unclear and self.values.quotable(unclear):
            text = (
                _("these are not numbers on a known side of the threshold: {values}")
                if self.cut
                else _("it is not clear whether these mean yes, no or missing: {values}")
            )
            return text.format(
                values=listing(map(shorten, unclear if self.of(YES) or self.cut else unclear + self.of(NO)))
            )
        if unclear and self.cut:
            return _("it has values that are not numbers")
        if unclear:
            return _("it has {count:,} different values").format(count=len(self.sides))
        return "" if known else _("all its values are missing")

    def question(self, sentence: str) -> Doubt:
        """The `problem`, put into a sentence that has {names} and {problem}, with the ways to settle it."""
        unclear, answers = self.of(OPEN), []
        if self._ticks:
            answers = [(_("Blank is no"), (*each("yes", self._ticks), ("no", BLANK)))]
        elif (
            self.values.quotable(unclear)
            and len(unclear) == 2
            and not self.of(YES) + self.of(NO)
            and not self.cut
        ):
            answers = [
                (_("{value} is yes").format(value=shorten(value)), (("yes", value),)) for value in unclear
            ]
        elif unclear and self.values.quotable(unclear) and (self.of(YES) or self.of(NO)):
            answers = _meanings_of(unclear, ("missing", "yes", "no"))
        problem = self.problem.replace("{", "{{").replace("}", "}}")
        return Doubt("open", sentence.replace("{problem}", problem), (), tuple(answers))


def _meanings_of(values: list[str], keys: tuple[str, ...]) -> list[tuple[str, tuple[tuple[str, str], ...]]]:
    labels = {"missing": _("{values}: missing"), "yes": _("{values}: yes"), "no": _("{values}: no")}
    return [(labels[key].format(values=shorten(listing(values))), each(key, values)) for key in keys]


def _taken_as(yes: list[str], no: list[str]) -> Doubt:
    answers = (
        (_("The other way round"), each("yes", no) + each("no", yes)),
        (_("That is right"), each("yes", yes) + each("no", no)),
    )
    quoted = [
        listing(f"“{shorten(value)}”" for value in side).replace("{", "{{").replace("}", "}}")
        for side in (yes, no)
    ]
    sentence = _("In {names}, {yes} was taken as yes and {no} as no.").format(
        names="{names}", yes=quoted[0], no=quoted[1]
    )
    return Doubt("likely", sentence, (), answers)


@lru_cache(maxsize=4096)
def by_its_start(value: str) -> int:
    """The meaning of a phrase such as "Yes, ate it", "No (never)" or "2 - No"."""
    head, *rest = re.split(
        r"\s*(?:[,;:(]|\s-)\s*", re.sub(r"^-?\d+\s*[-=.:)]\s*(?=[^\W\d])", "", value).rstrip(")")
    )
    hedged = any(
        re.search(rf"\b{re.escape(word)}\b", words.folded(" ".join(rest)))
        for word in words.known("missing")
        if len(word) > 4
    )
    return OPEN if len(head) < 2 or NUMBER.fullmatch(head) or hedged else meaning(head)


def _denies(value: str) -> bool:
    return any(
        words.folded(value).startswith((f"{word} ", f"{word}-")) or words.folded(value) == word
        for word in words.known("negation")
    )


def _by_words(values: Values, present: list[str]) -> tuple[dict[str, int], list[str]]:
    """Each value's side, and those whose side is only likely. A label decides before its code."""
    sides, unsure = {value: meaning(value) for value in present}, []
    by_code = {value: meaning(values.codes.get(value, "none")) for value in present}
    for value in [value for value in present if sides[value] == OPEN and len(present) <= 8]:
        sides[value] = by_its_start(value)
        if sides[value] in (YES, NO) and sides[value] != by_code[value]:
            unsure.append(value)
    pair = [
        value
        for value in present
        if sides[value] != MISSING and (sides[value], by_code[value]) != (OPEN, MISSING)
    ]
    if len(pair) == 2 and OPEN in (sides[value] for value in pair):
        if sum(map(_denies, pair)) == 1 and not any(map(NUMBER.fullmatch, pair)):
            found = {value: NO if _denies(value) else YES for value in pair}
            certain = all(found[value] == by_code[value] for value in pair)
        else:  # Labels that mean neither, such as town and rural, on 0 and 1.
            found, certain = {value: by_code[value] for value in pair}, False
        if set(found.values()) == {YES, NO} and all(sides[value] in (OPEN, found[value]) for value in pair):
            sides |= found
            unsure += [] if certain else pair
    return sides, unsure


def _recognise(values: Values, present: list[str]) -> tuple[dict[str, int], list[str]]:
    sides, unsure = _by_words(values, present)
    letters = {
        value
        for value, side in sides.items()
        if len(value) == 1 and value.isalpha() and value.isascii() and side != MISSING
    }
    # Beside Y and N, an S may be "sometimes"; beside 1 and 0, an O is a slip.
    single = {value for value, side in sides.items() if len(value) == 1 and side != MISSING}
    if not any(single <= set(pair.split("/")) for pair in words.known("letter_pairs")):
        sides |= dict.fromkeys(letters - {"y", "n"}, OPEN)
    if "+" in sides and "-" in sides:
        sides["-"] = NO
    answered = {value for value, side in sides.items() if side != MISSING}
    if answered == {"-1", "0"}:  # As Access writes yes and no.
        sides["-1"], unsure = YES, ["-1"]
    other_numbers = any(side == OPEN and NUMBER.fullmatch(value) for value, side in sides.items())
    both_labelled = {sides[value] for value in values.codes.keys() & sides.keys()} >= {YES, NO}
    if other_numbers or both_labelled:  # Then 0 and 1 are just numbers.
        sides |= dict.fromkeys(answered & {"0", "1"}, OPEN)
    return sides, unsure


def _coded(values: Values, set_aside: list[str]) -> Coding:
    stated = {value: side for value, side in values.stated.items() if side != OPEN}
    present = [value for value in values.counts if stated.get(value) != MISSING and value not in set_aside]
    sides, unsure = _recognise(values, present)
    sides |= dict.fromkeys(set_aside, MISSING) | values.stated
    others = [value for value, side in sides.items() if value not in stated and side != MISSING]
    named = set(stated.values()) - {MISSING}
    if len(named) == 1 and len(others) == 1:  # Naming one of two values settles the other.
        sides[others[0]], unsure = YES + NO - named.pop(), []
    found = Coding(values, sides, strays=set_aside)
    if set(unsure) - stated.keys():
        found.doubts.append(_taken_as(found.of(YES), found.of(NO)))
    return found


def _strays(values: Values, found: Coding) -> list[str]:
    """Unlabelled values too rare to be an answer; and those whose label is unknown but whose code means
    missing.
    """
    unclear = [value for value in found.of(OPEN) if value not in values.stated]
    most = max(1, _STRAY * values.length) if values.length >= 12 else 0
    rare = [
        value
        for value in unclear
        if values.counts[value] <= most and value not in values.codes and meaning(value) == OPEN
    ]
    coded_missing = [value for value in unclear if meaning(values.codes.get(value, "none")) == MISSING]
    return sorted(
        [
            *coded_missing,
            *(rare if len(rare) <= 3 and sum(map(values.counts.__getitem__, rare)) <= most else ()),
        ]
    )


def _at_threshold(values: Values, threshold: float) -> Coding:
    read, sides = numbers.read(values), {}
    for value in values.counts:
        low, high = read.bounds.get(value, (np.nan, np.nan))
        if value in read.missing:
            sides[value] = MISSING
        elif low >= threshold or high < threshold:
            sides[value] = YES if low >= threshold else NO
        else:
            sides[value] = OPEN
    stated = {value: side for value, side in values.stated.items() if side != OPEN}
    return Coding(values, sides | stated, read.doubts, values.rule["cut"])


def code(values: Values) -> Coding:
    """What the user's rule says, and for the rest what is recognised."""
    if values.rule["cut"]:
        cuts, doubts = numbers.thresholds(values)
        found = _at_threshold(values, cuts[0])
        found.doubts += doubts
        return found
    found = _coded(values, [])
    if found.of(OPEN) and (strays := _strays(values, found)):
        without = _coded(values, strays)
        if without.of(YES) and without.of(NO) and not without.of(OPEN):
            sentence = _("In {names}, these are neither yes nor no, and were counted as missing: {values}.")
            without.doubts.append(
                Doubt(
                    "likely", sentence, tuple(strays), tuple(_meanings_of(strays, ("missing", "yes", "no")))
                )
            )
            return without
        if without.of(OPEN) == ["1", "2"]:
            return without
    return found
