"""Reads a column as categories: the strata to adjust by, or the levels of an exposure."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list.reading import numbers, yes_no
from pafdesk.model.modes.line_list.reading.values import (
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
from pafdesk.model.modes.line_list.recipe import Rule, empty_rule
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.stats import Array


@dataclass
class Levels:
    names: list[str]
    #: Each row's level, or −1 if it is missing.
    index: Array
    #: Each level's place on a scale; empty if they have no order.
    scores: list[float]
    #: What was applied.
    rule: Rule
    doubts: list[Doubt]


def missing_categories(values: Values) -> tuple[set[str], list[Doubt]]:
    """Among two-letter codes, ND is a state and not "no data". NA could be either, and is R's word."""
    missing = {
        value
        for value in values.counts
        if values.stated.get(value, MISSING if is_missing_word(value) else YES) == MISSING
    }
    others = [value for value in values.counts if value not in missing]
    codes = sorted(value for value in missing - values.stated.keys() if re.fullmatch("[a-z]{2}", value))
    if not (
        codes and others and all(re.fullmatch("[a-z]{2}", value) and meaning(value) != NO for value in others)
    ):
        return missing, []
    real, doubts = [value for value in codes if value != "na"], []
    for chosen, sentence in (
        (real, _("In {names}, these were taken as real codes like the others, not as missing: {values}.")),
        (
            sorted({*codes} - {*real}),
            _("In {names}, this was counted as missing, but may be a real code: {values}."),
        ),
    ):
        if chosen:
            answers = (_("Missing"), each("missing", chosen)), (_("Real"), each("valid", chosen))
            doubts.append(Doubt("likely", sentence, tuple(values.shown[value] for value in chosen), answers))
    return missing - set(real), doubts


def _scores(values: Values, present: list[str]) -> dict[str, float]:
    """Numbers are their own scores.

    Ranges, value labels and words such as low and high only have an order.
    """
    bounds = {value: numbers.bounds_of(value) for value in present}
    stated = [value for value in dict.fromkeys(values.order) if value in bounds]
    if all(found and found[0] == found[1] for found in bounds.values()):
        return {value: found[0] for value, found in bounds.items() if found}
    if len(stated) == len(present):
        return {value: float(rank) for rank, value in enumerate(stated)}
    orders: list[Mapping[str, tuple[float, float] | None]] = [
        {
            value: (-1.0, -1.0) if meaning(value) == NO or words.is_a("none", value) else found
            for value, found in bounds.items()
        },
        *(
            {
                value: (scale.index(words.folded(value)),) * 2 if words.folded(value) in scale else None
                for value in present
            }
            for scale in words.by_language("scale")
        ),
    ]
    for order in orders:
        known = sorted((found, value) for value, found in order.items() if found)
        if len(known) == len(present):
            return {value: float(rank) for rank, (_found, value) in enumerate(known)}
    return {}


def _categories(values: Values, as_numbers: bool) -> Levels:
    missing, doubts = missing_categories(values)
    present = [value for value in values.counts if value not in missing]
    if as_numbers and all(map(numbers.bounds_of, present)):
        read = numbers.read(values)
        missing, doubts = missing | read.missing, read.doubts
        present = [value for value in present if value not in missing]
    scores = _scores(values, present) if len(present) <= 1000 else {}
    by_code = {value: (numbers.bounds_of(values.codes.get(value, "")) or (np.inf,))[0] for value in present}
    present.sort(key=lambda value: (scores.get(value, 0), by_code[value], value))
    index = values.by_row({value: place for place, value in enumerate(present)}, -1, np.int32)
    rule: Rule = {**empty_rule(values.name), "missing": sorted(missing)}
    return Levels(
        [values.shown[value] for value in present],
        index,
        [scores[value] for value in present if scores],
        rule,
        doubts,
    )


def _bands(values: Values) -> Levels:
    (cuts, doubts), read = numbers.thresholds(values), numbers.read(values)
    band = {
        value: place
        for value, (low, high) in read.bounds.items()
        if (place := bisect_right(cuts, low)) == bisect_right(cuts, high)
    }
    if unclear := sorted(values.counts.keys() - band.keys() - read.missing):
        text = _("“{name}” cannot be cut: it has values that are not numbers within one band.").format(
            name=values.name
        )
        named = _("They are: {values}. Mark them as missing, or move the thresholds.").format(
            values=listing(map(shorten, unclear))
        )
        raise InputError(f"{text} {named}" if len(unclear) <= 3 else text, "cut")
    ends = [trimmed(cut) for cut in cuts]
    names = [
        f"< {ends[0]}",
        *(f"{low} – < {high}" for low, high in pairwise(ends)),
        f"≥ {ends[-1]}",
    ]
    used = sorted(set(band.values()))
    index = values.by_row({value: used.index(place) for value, place in band.items()}, -1, np.int32)
    rule: Rule = {**empty_rule(values.name), "missing": sorted(read.missing), "cut": "; ".join(ends)}
    return Levels([names[place] for place in used], index, list(map(float, used)), rule, doubts + read.doubts)


def categories(values: Values, as_numbers: bool = False) -> Levels:
    """With `as_numbers`, a 99 among doses is suspected of meaning unknown, as one among districts is not."""
    if values.rule["cut"]:
        return _bands(values)
    coding = yes_no.code(values)
    if coding.problem or coding.strays or coding.doubts:
        return _categories(values, as_numbers)
    sides = [side for side in (NO, YES) if coding.of(side)]
    names = [listing((values.shown[value] for value in coding.of(side)), 3) for side in sides]
    index = values.by_row(
        {value: sides.index(side) for value, side in coding.sides.items() if side in sides}, -1, np.int32
    )
    return Levels(names, index, [], coding.rule, [])


def has_levels(values: Values) -> bool:
    """Whether the user has made it an exposure with a reference level."""
    return bool(values.rule["reference"]) or bool(
        values.rule["cut"] and len(numbers.thresholds(values)[0]) > 1
    )


def with_reference_first(values: Values, found: Levels) -> Levels:
    """The level that the user named; by default the first, which is the lowest."""
    wanted, place = values.rule["reference"], 0
    if wanted:
        spelled = [canonical(name).replace(" ", "") for name in found.names]
        rows = [
            values.by_row({value: True}, False, bool)
            for value in values.called(wanted)
            if value in values.counts
        ]
        if canonical(wanted).replace(" ", "") in spelled:
            place = spelled.index(canonical(wanted).replace(" ", ""))
        elif rows and found.index[rows[0]][0] >= 0:
            place = int(found.index[rows[0]][0])
        elif meaning(canonical(wanted)) in (YES, NO) and found.rule["yes"] and found.rule["no"]:
            place = int(meaning(canonical(wanted)) == YES)
        else:
            message = _("“{name}” has no level “{value}”.").format(name=values.name, value=shorten(wanted))
            levels = _("Its levels are: {levels}.").format(levels=listing(map(shorten, found.names), 12))
            raise InputError(f"{message} {levels}" if values.quotable([]) else message, "reference")
    order = [place, *(other for other in range(len(found.names)) if other != place)]
    index = np.array([*np.argsort(order), -1]).take(found.index)
    rule: Rule = {**found.rule, "reference": found.names[place]}
    return Levels(
        [found.names[i] for i in order],
        index,
        [found.scores[i] for i in order if found.scores],
        rule,
        found.doubts,
    )
