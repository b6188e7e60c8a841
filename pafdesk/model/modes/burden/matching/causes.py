"""Finds the names that are the sum of others, such as a parent cause, from a list or from their figures."""

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from pafdesk.base import words
from pafdesk.base.resources import resource
from pafdesk.model.columns.row_names import EVERYONE
from pafdesk.model.columns.spellings import has_all_words, name_spelling
from pafdesk.model.modes.burden.matching.dimensions import Value
from pafdesk.stats import Array

#: Among more names than this, sums are not looked for. Among up to the second many, any set may be the parts.
MOST_NAMES = 400
_FEW_NAMES = 12
#: Figures that agree to this many more digits than the number of sets tried do not do so by chance.
_SURE_DIGITS = 3


@cache
def _known_parents() -> dict[str, tuple[str, ...]]:
    """For each cause, the names of its parent. The first is the one that may have a parent in turn."""
    lists = tomllib.loads(resource("resources/causes.toml").read_text("utf-8"))
    return {
        name_spelling(part): tuple(map(name_spelling, parent.split("|")))
        for parent, parts in lists.items()
        for part in parts.split("|")
    }


def known_parents(spelling: str) -> tuple[str, ...]:
    """The spellings of the causes that hold this one, the nearest first."""
    known = _known_parents()
    neoplasms = known[name_spelling("Lung cancer")]
    is_a_cancer = "cancer" in spelling and spelling not in neoplasms
    names = known.get(spelling, neoplasms if is_a_cancer else ())
    return (*names, *known_parents(names[0])) if names else ()


@dataclass(frozen=True)
class Sum:
    """One name whose figures are those of some others together. Each is a number among the names."""

    whole: int
    parts: tuple[int, ...]
    #: Whether chance could hardly explain it.
    is_sure: bool


def _candidate_sets(whole: int, smaller: Sequence[int], sizes: Array) -> Iterator[tuple[int, ...]]:
    """Sets whose sizes add up to about that of the whole: all the others, neighbours, and any of a few."""
    slack = 0.002 * sizes[whole] + len(smaller)
    before = [number for number in reversed(smaller) if number < whole]
    after = [number for number in smaller if number > whole]
    for run in (list(smaller), after, before):
        ends = np.flatnonzero(np.abs(np.cumsum(sizes[run]) - sizes[whole]) <= slack)
        yield from (tuple(run[: end + 1]) for end in ends.tolist() if end)
    for count in range(2, len(smaller)) if len(smaller) <= _FEW_NAMES else ():
        yield from (
            parts
            for parts in combinations(smaller, count)
            if abs(sum(map(sizes.item, parts)) - sizes[whole]) <= slack
        )


def _digits(amounts: Array) -> float:
    """About how many digits of some figures could have differed."""
    texts = (f"{amount:.6g}".replace(".", "").strip("0") for amount in np.unique(amounts[amounts > 0])[:20])
    return sum(map(len, texts))


def sums_among(values: Sequence[Value], amounts: Array) -> Iterator[Sum]:
    """`amounts` is (names, slices): each name's figure in each combination of the other dimensions."""
    sizes = amounts.sum(axis=1)
    are_whole = bool((amounts % 1 == 0).all())
    for whole in np.flatnonzero(sizes > 0).tolist():
        fits = (amounts <= amounts[whole] * 1.002 + 0.5).all(axis=1) & (sizes > 0) & (sizes < sizes[whole])
        smaller = [number for number in np.flatnonzero(fits).tolist() if values[number].spelling != EVERYONE]
        name = values[whole].name
        sounds_like_a_sum = words.in_name("broad", name)
        for parts in _candidate_sets(whole, smaller, sizes) if len(smaller) > 1 else ():
            may_round = sounds_like_a_sum or not are_whole or amounts.shape[1] > 2
            slack = np.minimum(len(parts) / 2, 0.002 * amounts[whole]) * may_round + 1e-9 * amounts[whole]
            if (np.abs(amounts[list(parts)].sum(axis=0) - amounts[whole]) > slack).any():
                continue
            is_named = sounds_like_a_sum or any(has_all_words(values[part].name, name) for part in parts)
            digits = _digits(amounts[whole]) - np.log10(2) * min(len(smaller), _FEW_NAMES)
            is_sum_of_all = len(parts) == len(values) - 1 and amounts.shape[1] > 1
            if is_named or is_sum_of_all or digits > 1:
                yield Sum(whole, parts, is_named or (digits >= _SURE_DIGITS and amounts.shape[1] > 1))
            break
