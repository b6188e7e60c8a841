"""A column's distinct values, in one spelling, with what the user has said of them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, cast

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Certainty, Guess, answer
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list.recipe import EVERY, VALUE_LISTS, Recipe, rule_for
from pafdesk.stats import Array
from pafdesk.tables.table import Column

YES, NO, MISSING, OPEN = range(4)
#: A value that is real, and neither yes nor no.
VALID = OPEN
BLANK = "(blank)"
NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d{1,2})?", re.ASCII)
_WHOLE = re.compile(r"(-?\d+)[.,]0{1,2}|(-?\d+)\.0{4,}|([01])[.,]0+")
_LOOKALIKES = str.maketrans("’−–", "'--")


def canonical(text: str) -> str:
    """One spelling for all the ways of writing a value.

    >>> [canonical(text) for text in (" Don’t  Know", "1,0", "")]
    ["don't know", '1', '(blank)']
    """
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_LOOKALIKES)
    text = " ".join(text.casefold().split())
    whole = _WHOLE.fullmatch(text) if text.endswith("0") else None
    return next(filter(None, whole.groups())) if whole else text or BLANK


@cache
def _meanings() -> dict[str, int]:
    kinds = {"missing": MISSING, "no": NO, "control": NO, "yes": YES, "case": YES}
    return {word: side for kind, side in kinds.items() for word in words.known(kind)}


def meaning(value: str) -> int:
    return _meanings().get(words.folded(value), OPEN)


def is_missing_word(value: str) -> bool:
    """Missing by its words: 9 and 99 may be a real age or district."""
    return not value[-1].isdigit() and meaning(value) == MISSING


def occurrences(codes: Array, size: int, weights: Array | None = None) -> Array:
    """How often each code from 0 to `size` occurs."""
    if weights is None and size <= 12:  # Several times quicker than bincount, which first widens the codes.
        return np.array([np.count_nonzero(codes == code) for code in range(size)])
    return np.bincount(codes, weights, size).astype(np.int64)


@dataclass(frozen=True)
class Doubt:
    """A guess about a column's values. Columns with the same doubt get one guess, and one answer."""

    certainty: Certainty
    #: With {names} for the columns and {values} for the values.
    sentence: str
    values: tuple[str, ...]
    #: Each answer's label, and pairs of a keyword and a value.
    answers: tuple[tuple[str, tuple[tuple[str, str], ...]], ...]

    def guess(self, columns: Sequence[str], for_all: bool = False) -> Guess:
        """With `for_all`, each answer can also be given for every like column."""
        scopes = {False: [EVERY] if len(columns) > 1 and self.certainty == "open" else columns}
        if for_all:
            scopes[True] = [EVERY]
        answers = []
        for everywhere, names in scopes.items():
            for label, pairs in self.answers:
                answers.append(
                    answer(_("{label}, in every column").format(label=label) if everywhere else label)
                )
                answers[-1]["arguments"] = [
                    [key, f"{name}={value}"] for name in names for key, value in pairs
                ]
        named = listing((f"“{shorten(name)}”" for name in columns), 6)
        text = self.sentence.format(
            names=_("each of {names}").format(names=named) if len(columns) > 1 else named,
            values=listing(map(shorten, self.values)),
        )
        text = text[0].upper() + text[1:]
        code = {"open": "coding-unclear", "likely": "guessed", "certain": "file-read-as"}[self.certainty]
        return Guess(certainty=self.certainty, code=code, text=text, columns=list(columns), answers=answers)


def grouped(doubts: Iterable[tuple[str, Doubt]]) -> list[Guess]:
    columns: dict[Doubt, dict[str, None]] = {}
    for name, doubt in doubts:
        columns.setdefault(doubt, {})[name] = None
    return [doubt.guess(list(names)) for doubt, names in columns.items()]


def each(key: str, values: Iterable[str]) -> tuple[tuple[str, str], ...]:
    return tuple((key, value) for value in values)


class Values:
    def __init__(self, column: Column, recipe: Recipe) -> None:
        self.name, self.rule, self._for_all = (
            column.name,
            rule_for(recipe, column.name),
            rule_for(recipe, EVERY),
        )
        self._texts, self._rows = column.factor()
        self._values = list(map(canonical, self._texts))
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
        return {
            value: " ".join(text.split()) or BLANK
            for value, text in zip(self._values[::-1], self._texts[::-1], strict=True)
        }

    def by_row(self, of_value: Mapping[str, Any], absent: Any, kind: Any) -> Array:
        return np.array([of_value.get(value, absent) for value in self._values], kind).take(
            self._rows, axis=0
        )

    def called(self, text: str) -> list[str]:
        """The values that a text names, by their words or by their code."""
        wanted = canonical(text)
        return (
            [wanted]
            if wanted in self.shown
            else [value for value in self.shown if self.codes.get(value) == wanted]
        )

    def _listed(self, text: str) -> list[tuple[str, list[str]]]:
        """Commas part values, unless they belong to one."""
        parts = [(part, self.called(part)) for part in text.split(",")]
        whole = self.called(text)
        return [(text, whole)] if whole and not all(found for _part, found in parts) else parts

    @cached_property
    def stated(self) -> dict[str, int]:
        """What the user said that values count as. A column's own rule comes before that for all."""
        stated: dict[str, int] = {}
        for rule in (self._for_all, self.rule):
            own, lists = dict[str, int](), cast(dict[str, list[str]], rule)
            for side, key in enumerate(VALUE_LISTS):
                if (
                    rule is self._for_all
                    and side in (YES, NO)
                    and (self.rule["cut"] or self.rule["reference"])
                ):
                    continue
                for text, matches in (item for texts in lists[key] for item in self._listed(texts)):
                    words_used = {"name": self.name, "value": shorten(canonical(text))}
                    if not matches and side in (YES, NO) and rule is self.rule and canonical(text) != BLANK:
                        raise InputError(_("“{name}” has no value “{value}”.").format(**words_used), key)
                    if any(own.setdefault(value, side) != side for value in matches):
                        raise InputError(
                            _("In “{name}”, “{value}” is given two meanings.").format(**words_used), key
                        )
            stated |= own
        return {value: side for value, side in stated.items() if value in self.counts}

    def quotable(self, values: Sequence[str]) -> bool:
        """Whether a message may show these values. Those of a column that could name people never are."""
        return len(values) <= 3 and self.length >= 2 * len(self.counts)
