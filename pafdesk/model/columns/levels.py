"""Reads a column as categories: strata, the levels of an exposure, or groups such as clusters."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.language import ENGLISH, speaking
from pafdesk.base.messages import MessageType
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns import messages, numbers, yes_no
from pafdesk.model.columns.cells import bounds_of, number_of
from pafdesk.model.columns.doubts import Doubt, reading
from pafdesk.model.columns.meanings import NO, YES, meaning
from pafdesk.model.columns.names import canonical
from pafdesk.model.columns.rules import RARE, Rule
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.columns.yes_no import Coding
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.stats import Array

#: More categories than this are not searched for an order.
_MOST_ORDERED = 1000


@dataclass(frozen=True)
class Levels:
    names: list[str]
    #: Each row's level, or −1 if it is missing.
    index: Array
    #: The coding as a rule.
    applied: Rule
    #: Each level's place on a scale; empty if they have no order.
    scores: list[float] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    #: The names that could point to a few people.
    private: frozenset[str] = frozenset()

    @property
    def names_for_saving(self) -> list[str]:
        """With a number in place of each name that could point to a few people."""
        withheld = [name for name in self.names if name in self.private]
        numbered = {name: f"{RARE} {number}" for number, name in enumerate(withheld, 1)}
        return [numbered.get(name, name) for name in self.names]


def _is_two_letters(value: str) -> bool:
    return re.fullmatch("[a-z]{2}", value) is not None


def missing_categories(values: ColumnValues) -> tuple[set[str], list[Doubt]]:
    """The values that are missing.

    Among two-letter codes ND is a state, not "no data"; NA could be either.
    """
    missing = set(filter(values.is_missing, values.counts))
    others = values.counts.keys() - missing
    codes = sorted(filter(_is_two_letters, missing - values.stated.keys()))
    if not (codes and others and all(_is_two_letters(value) and meaning(value) != NO for value in others)):
        return missing, []

    def doubt(message: MessageType, chosen: list[str]) -> Doubt:
        readings = reading(messages.AS_MISSING(), missing=chosen), reading(messages.AS_REAL(), valid=chosen)
        return Doubt("likely", message(values=(values.shown[value] for value in chosen)), readings)

    real = [value for value in codes if value != "na"]
    doubts = [doubt(messages.LETTERS_TAKEN_AS_REAL, real)] if real else []
    if "na" in codes:
        doubts.append(doubt(messages.LETTERS_TAKEN_AS_MISSING, ["na"]))
    return missing - set(real), doubts


def _ranks(ordered: Iterable[str]) -> dict[str, float]:
    return {value: float(rank) for rank, value in enumerate(ordered)}


def _scores(values: ColumnValues, present: list[str]) -> dict[str, float]:
    """Numbers are their own scores. Ranges, ordered categories and words such as low and high get ranks."""
    bounds = {value: found for value in present if (found := bounds_of(value))}
    if len(bounds) == len(present) and all(low == high for low, high in bounds.values()):
        return {value: low for value, (low, _high) in bounds.items()}
    if set(present) <= set(values.order):
        return _ranks(sorted(present, key=values.order.index))
    bounds |= {value: (-1.0, -1.0) for value in present if meaning(value) == NO or words.is_a("none", value)}
    if len(bounds) == len(present):
        return _ranks(sorted(present, key=lambda value: (bounds[value], value)))
    for scale in words.by_language("scale"):
        if all(words.folded(value) in scale for value in present):
            return _ranks(
                value
                for _rank, value in sorted((scale.index(words.folded(value)), value) for value in present)
            )
    return {}


def _distinct_values(values: ColumnValues, as_numbers: bool) -> Levels:
    missing, doubts = missing_categories(values)
    if as_numbers and all(bounds_of(value) for value in values.counts if value not in missing):
        found = numbers.read(values)
        missing |= found.missing
        doubts = found.doubts
    present = [value for value in values.counts if value not in missing]
    scores = _scores(values, present) if len(present) <= _MOST_ORDERED else {}

    def order(value: str) -> tuple[float, float, str]:
        code = number_of(values.codes.get(value, ""))
        return scores.get(value, 0), math.inf if code is None else code, value

    present.sort(key=order)
    return Levels(
        [values.shown[value] for value in present],
        values.by_row({value: level for level, value in enumerate(present)}, -1, np.int32),
        Rule(values.name, missing=values.missing_for_saving(missing)),
        [scores[value] for value in present if scores],
        doubts,
        frozenset(values.shown[value] for value in values.private_labels(present)),
    )


def _bands(values: ColumnValues) -> Levels:
    cuts, doubts = numbers.thresholds(values)
    found = numbers.read(values)
    band_of = {
        value: band
        for value, (low, high) in found.bounds.items()
        if (band := bisect_right(cuts, low)) == bisect_right(cuts, high)
    }
    if unclear := sorted(values.counts.keys() - band_of.keys() - found.missing):
        text = _(
            "“{name}” cannot be cut into bands, because some of its values are not numbers or fall in "
            "more than one band."
        ).format(name=values.name)
        if len(unclear) <= numbers.MOST_LISTED:
            named = _("They are: {values}. Mark them as missing, or move the thresholds.")
            text += " " + named.format(values=listing(map(shorten, unclear)))
        raise InputError(text, "cut")
    with speaking(ENGLISH):  # These names are saved, and typed as a reference level.
        ends = [trimmed(cut) for cut in cuts]
    names = [f"< {ends[0]}", *(f"{low} – < {high}" for low, high in pairwise(ends)), f"≥ {ends[-1]}"]
    used = sorted(set(band_of.values()))
    return Levels(
        [names[band] for band in used],
        values.by_row({value: used.index(band) for value, band in band_of.items()}, -1, np.int32),
        Rule(values.name, missing=values.missing_for_saving(found.missing), cut="; ".join(ends)),
        list(map(float, used)),
        doubts + found.doubts,
    )


def of_coding(coding: Coding, sides: Sequence[int] = (NO, YES)) -> Levels:
    """A yes/no column as levels."""
    if coding.cut:
        names = {NO: f"< {coding.cut}", YES: f"≥ {coding.cut}"}
    else:
        with speaking(ENGLISH):
            names = {side: coding.level_name(side) for side in sides}
    level_of = {value: sides.index(side) for value, side in coding.sides.items() if side in sides}
    return Levels(
        [names[side] for side in sides], coding.values.by_row(level_of, -1, np.int8), coding.applied
    )


def categories(values: ColumnValues, as_numbers: bool = False) -> Levels:
    """The column's levels.

    With `as_numbers`, a 99 among doses may mean unknown, as one among districts does not.
    """
    if values.rule.cut:
        return _bands(values)
    coding = yes_no.code(values)
    if coding.problem or coding.strays or coding.doubts:
        return _distinct_values(values, as_numbers)
    return of_coding(coding, [side for side in (NO, YES) if coding.of(side)])


def has_levels(values: ColumnValues) -> bool:
    """Whether the user has given the column a reference level, or cut it into bands."""
    return bool(values.rule.reference) or bool(values.rule.cut and len(numbers.thresholds(values)[0]) > 1)


def _band_holding(values: ColumnValues, text: str) -> float:
    """The number of the band that holds a typed number or range, such as 18.5 or 18.5-25; or else −1."""
    if not (bounds := bounds_of(canonical(text))):
        return -1
    low, high = bounds
    cuts, _doubts = numbers.thresholds(values)
    band = bisect_right(cuts, low)
    # People write a band's upper threshold as the end of its range, though the band stops short of it.
    return band if band == len(cuts) or high <= cuts[band] else -1


def _level_called(values: ColumnValues, found: Levels, wanted: str) -> int:
    """The level that has this name, or else that of the people who have this value."""
    spelled = [canonical(name).replace(" ", "") for name in found.names]
    if (key := canonical(wanted).replace(" ", "")) in spelled:
        return spelled.index(key)
    if values.rule.cut and (band := _band_holding(values, wanted)) in found.scores:
        return found.scores.index(band)
    for value in (value for value in values.called(wanted) if value in values.counts):
        level = int(found.index[values.by_row({value: True}, False, bool)][0])
        if level >= 0:
            return level
    side = meaning(canonical(wanted))
    if side in (YES, NO) and found.applied.yes and found.applied.no:
        return int(side == YES)
    message = _("“{name}” has no level “{value}”.").format(name=values.name, value=shorten(wanted))
    if values.few_enough_to_show([]):
        message += " " + _("Its levels are: {levels}.").format(levels=listing(map(shorten, found.names), 12))
    raise InputError(message, "reference")


def with_reference_first(values: ColumnValues, found: Levels) -> Levels:
    """The levels, led by the one that the user named. By default that is the first, which is the lowest."""
    reference = _level_called(values, found, values.rule.reference) if values.rule.reference else 0
    order = [reference, *(level for level in range(len(found.names)) if level != reference)]
    return Levels(
        [found.names[level] for level in order],
        np.array([*np.argsort(order), -1]).take(found.index),
        replace(found.applied, reference=found.names[reference]),
        [found.scores[level] for level in order if found.scores],
        found.doubts,
        # The doses of an exposure are a scale, and the user has named its reference.
        frozenset() if found.scores else found.private - {found.names[reference]},
    )


def group_numbers(values: ColumnValues) -> Array:
    """Each row's matched set, cluster or stratum as a number; −1 where it is missing."""
    numbering: dict[str, int] = {}
    for value in sorted(values.counts):  # So that the numbers do not depend on the order of the rows.
        may_be_a_place = len(value) == 2 and value != "na" and value not in values.stated  # Such as ND or NK.
        if may_be_a_place or not values.is_missing(value):
            numbering[value] = len(numbering)
    return values.by_row(numbering, -1, np.int64)
