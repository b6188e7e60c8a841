"""Pairs the names that the sources spell differently: at once if that is certain, and otherwise by asking."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question, answer, certain, likely, unsettled
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns import ranges
from pafdesk.model.columns.names import name_key, same_name
from pafdesk.model.columns.row_names import EVERYONE, is_reference_level, spelling_of
from pafdesk.model.columns.spellings import has_all_words, nearly_same
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import Dimension, Offer, Value
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.stats import Array

#: Pairs of names that are one. A name that is paired with "" has no partner.
Pairs = Sequence[tuple[str, str]]

#: No more pairs of names than this are compared loosely, and no more partners are offered.
_MOST_COMPARISONS = 50_000
_MOST_OFFERED = 4
_NO_GROUPS = (roles.OUTCOME.key, roles.FACTOR.key, roles.LEVEL.key)


@dataclass(frozen=True)
class Unpaired:
    """The names of one dimension that lack a partner, and those on the other side that are free."""

    dimension: Dimension
    lacking: list[Value]
    free: list[Value]
    #: Whether each side has only one name in all.
    are_the_only: bool
    #: Whether a partner may well have a quite different name.
    may_be_any: bool = False


def _spelling(name: str, dimension: Dimension) -> str:
    bare = ranges.without_codes(name) if dimension.key == roles.OUTCOME.key else name
    named = (value.spelling for value in dimension.values if same_name(value.name, name))
    return next(named, spelling_of(bare or name, dimension.key))


def apply_pairs(stack: Stack, pairs: Pairs) -> None:
    for first, second in (pair for pair in pairs if pair[1]):
        found = False
        for dimension in (*stack.dimensions, stack.factor, stack.level):
            old, new = (_spelling(name, dimension) for name in (first, second))
            if {old, new} <= {value.spelling for value in dimension.values}:
                dimension.merge(old, new)
                found = True
        text = _("“{first}” and “{second}” were paired, as you chose.")
        if not found:
            text = _("“{first}” and “{second}” were to be paired, but the sources do not have both.")
        stack.guesses.append(
            (certain if found else likely)(text.format(first=first, second=second), code="names-paired")
        )


def _distinct(dimension: Dimension, codes: Sequence[int]) -> list[Value]:
    values = (dimension.values[code] for code in codes)
    return list(
        {(value.spelling, value.spans): value for value in values if value.spelling != EVERYONE}.values()
    )


def _passed_over(dimension: Dimension, covering: Mapping[int, list[int]], wide: list[int]) -> list[Value]:
    """The groups that match none of the other side's own, as "1" does not match "Male".

    They count only where nothing else would show it: no group matches, or a row for everyone stands in.
    """
    alone = [code for code, others in covering.items() if not _distinct(dimension, others)]
    is_hidden = len(alone) == len(covering) or any(covering[code] for code in alone)
    if len(_distinct(dimension, wide)) < 2 or not is_hidden:
        return []
    return [value for value in _distinct(dimension, alone) if value.spelling not in ("male", "female")]


def _unpaired(dimension: Dimension, narrow: Array, wide: Array, wide_needs: bool) -> Unpaired:
    """The rows `wide` should cover the rows `narrow`. `wide_needs` says which side must find partners."""
    narrow_codes = dimension.present(narrow)
    wide_codes = dimension.present(wide)
    offer = Offer(dimension, wide_codes)
    covering = {code: offer.covering(dimension.values[code]) for code in narrow_codes}
    taken = {other for others in covering.values() for other in others}
    sides = [
        _distinct(dimension, [code for code in narrow_codes if not covering[code]]),
        _distinct(dimension, [code for code in wide_codes if code not in taken]),
    ]
    if not (narrow_codes and wide_codes):
        sides = [[], []]
    lacking, free = reversed(sides) if wide_needs else sides
    are_the_only = len(_distinct(dimension, narrow_codes)) == len(_distinct(dimension, wide_codes)) == 1
    if dimension.key not in _NO_GROUPS and (passed_over := _passed_over(dimension, covering, wide_codes)):
        return Unpaired(dimension, passed_over, free, are_the_only, may_be_any=True)
    is_last_factor = dimension.key == roles.FACTOR.key and len(lacking) == len(free) == 1
    return Unpaired(dimension, lacking, free, are_the_only, may_be_any=is_last_factor)


def unpaired(stack: Stack, totals: Array) -> Iterator[Unpaired]:
    """`totals` says which rows give the cells."""
    needing = stack.is_risk & ~stack.is_exposure & np.isnan(stack.ready.value) & (stack.rr.value != 1)
    for dimension in (stack.factor, stack.level):
        yield _unpaired(dimension, needing, stack.is_exposure, wide_needs=False)
    for dimension in (item for item in stack.dimensions if item.key not in ("age", "year")):
        if dimension.key == roles.OUTCOME.key:
            yield _unpaired(dimension, totals, stack.is_risk, wide_needs=True)
        else:
            yield from (
                _unpaired(dimension, totals, side, wide_needs=False)
                for side in (stack.is_exposure, stack.is_risk)
            )


def _question(value: Value, partners: Sequence[Value]) -> Guess:
    text = _("“{name}” has no match in the other sources. Is it the same as {others}?")
    others = listing(f"“{shorten(other.name, 60)}”" for other in partners)
    answers = [
        answer(_("It is “{name}”").format(name=shorten(other.name, 40)), same=f"{value.name}={other.name}")
        for other in partners
    ]
    answers.append(answer(_("No, it has no match"), same=f"{value.name}="))
    return unsettled(text.format(name=value.name, others=others), *answers, code="names-unmatched")


def _sure_partner(value: Value, found: Unpaired) -> Value | None:
    """For example, the level "Current smoker" for "current", or a survey's title for the one factor."""
    is_level = found.dimension.key == roles.LEVEL.key
    if not (is_level or (found.dimension.key == roles.FACTOR.key and found.are_the_only)):
        return None

    def agree(first: Value, second: Value) -> bool:
        return has_all_words(first.name, second.name) or has_all_words(second.name, first.name)

    partners = [other for other in found.free if agree(value, other)]
    is_sure = len(partners) == 1 and sum(agree(other, partners[0]) for other in found.lacking) == 1
    return partners[0] if is_sure else None


def _check_factors_are_named(stack: Stack) -> None:
    """Exposure that names neither a factor nor a level would be taken for that of every factor."""
    needing = stack.is_risk & ~stack.is_exposure & np.isnan(stack.ready.value)
    factors = _distinct(stack.factor, stack.factor.present(needing))
    unnamed = stack.is_exposure & ~stack.is_risk & (stack.factor.codes < 0) & (stack.level.codes < 0)
    if len(factors) > 1 and unnamed.any():
        message = _("{name} does not say which factor its exposure is for. Add a column of factors: {names}.")
        source = stack.origin(int(unnamed.argmax()))[0]
        raise InputError(
            message.format(name=source.name, names=listing(value.name for value in factors)), "grid"
        )


def pair_names(stack: Stack, totals: Array, pairs: Pairs) -> None:
    """Raises a Question about a name that nearly matches another."""
    _check_factors_are_named(stack)
    settled = {name_key(first) for first, second in pairs if not second or same_name(first, second)}
    for found in unpaired(stack, totals):
        free = [other for other in found.free if name_key(other.name) not in settled]
        is_recoded = found.may_be_any and len(free) <= _MOST_OFFERED
        for value in found.lacking[: _MOST_COMPARISONS // max(len(free), 1)]:
            if name_key(value.name) in settled:
                continue
            if partner := _sure_partner(value, found):
                found.dimension.merge(partner.spelling, value.spelling)
                free = [other for other in free if other is not partner]
                text = _("“{first}” and “{second}” were taken to be the same.")
                stack.guesses.append(
                    certain(text.format(first=value.name, second=partner.name), code="names-paired")
                )
                continue
            without_codes = [other for other in free if not (value.spans and other.spans)]
            near = [
                other for other in without_codes if nearly_same(ranges.without_codes(value.name), other.name)
            ]
            if found.dimension.key == roles.LEVEL.key:
                near = near or [other for other in free if not is_reference_level(other.name)]
            if near := near or (without_codes if found.are_the_only or is_recoded else []):
                raise Question(_question(value, near[:_MOST_OFFERED]), "grid")
