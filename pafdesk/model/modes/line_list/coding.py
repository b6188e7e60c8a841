"""Decides which values of a column count as yes, no and missing. What it cannot tell, it leaves open."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.tables.table import Column

YES, NO, MISSING, OPEN = range(4)
SIDES = ("yes", "no", "missing")
BLANK = "(blank)"

_WORDS = (
    "1|y|yes|true|t|oui|o|si|s|sim|ja|j|vrai|wahr|verdadero|verdadeiro|case|cas|caso|(+)|+|positive|pos|exposed|ill|sick",
    "0|n|no|false|f|non|nao|nein|faux|falsch|falso|control|controle|temoin|non-case|(-)|negative|neg|"
    "unexposed|not exposed|not ill|well",
    f"{BLANK}|na|n/a|n.a.|#n/a|<na>|nan|null|.|..|?|-|--|9|99|999|-9|-99|-999|unknown|unk|missing|"
    "don't know|dont know|do not know|"
    "dk|not known|not sure|unsure|refused|nd|nk|nsp|ne sait pas|inconnu|ns|ns/nc|no sabe|no se|"
    "desconocido|nao sabe|nao sei|ignorado|unbekannt",
)
_MEANINGS = {word: side for side, words in enumerate(_WORDS) for word in words.split("|")}
_PARTNERS = {"o": "n", "s": "n", "j": "n", "t": "f", "f": "t"}
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d{1,2})?", re.ASCII)


class Rule(TypedDict):
    """Values that count as yes, no and missing; or a threshold from which numbers count as yes."""

    column: str
    yes: list[str]
    no: list[str]
    missing: list[str]
    cut: str


def empty_rule(column: str) -> Rule:
    return Rule(column=column, yes=[], no=[], missing=[], cut="")


def canonical(text: str) -> str:
    """One spelling for all the ways of writing a value.

    >>> [canonical(text) for text in (" Don’t  Know", "1,0", "")]
    ["don't know", '1', '(blank)']
    """
    text = " ".join(
        unicodedata.normalize("NFC", text)
        .casefold()
        .replace("’", "'")
        .replace("−", "-")
        .replace("–", "-")
        .split()
    )
    whole = re.fullmatch(r"(-?\d+)[.,]0{1,2}|(-?\d+)\.0{4,}|([01])[.,]0+", text)
    return next(filter(None, whole.groups())) if whole else text or BLANK


def meaning(value: str) -> int:
    plain = (
        value
        if value.isascii()
        else "".join(c for c in unicodedata.normalize("NFKD", value) if not unicodedata.combining(c))
    )
    return _MEANINGS.get(plain, OPEN)


def is_missing_word(value: str) -> bool:
    """Missing beyond doubt: 9 and 99 may be a real age or district."""
    return meaning(value) == MISSING and not _NUMBER.fullmatch(value)


@dataclass
class Coding:
    """A column's distinct values, what each counts as, and each row's index into them."""

    name: str
    values: list[str]
    sides: dict[str, int]
    codes: Array
    cut: str = ""

    def of(self, side: int) -> list[str]:
        return sorted(value for value, found in self.sides.items() if found == side)

    @property
    def states(self) -> Array:
        """What each row counts as."""
        return np.array([self.sides[value] for value in self.values], np.uint8).take(self.codes)

    @property
    def rule(self) -> Rule:
        """What was applied.

        The numbers on each side of a threshold belong to people, so they are not listed.
        """
        yes, no = ([], []) if self.cut else (self.of(YES), self.of(NO))
        return Rule(column=self.name, yes=yes, no=no, missing=self.of(MISSING), cut=self.cut)

    @property
    def needs_answer(self) -> bool:
        """Whether it looks like a yes/no column whose coding only the user knows."""
        open_values = self.of(OPEN)
        return open_values == ["1", "2"] or bool(
            open_values and self.of(YES) and self.of(NO) and len(open_values) <= 3
        )

    @property
    def problem(self) -> str:
        """Why the column cannot be used as yes/no; empty if it can.

        Never quotes values that could name people.
        """
        open_values = self.of(OPEN)
        if open_values == ["1", "2"] and not self.of(YES) + self.of(NO):
            return _("it is coded 1/2, and either could mean yes")
        quotable = len(open_values) <= 3 and len(self.codes) >= 2 * len(self.sides) and not self.cut
        if open_values and quotable:
            unclear = open_values if self.of(YES) else open_values + self.of(NO)
            return _("it is not clear whether these mean yes, no or missing: {values}").format(
                values=listing(map(shorten, unclear))
            )
        if open_values:
            return (
                _("it has values that are not numbers")
                if self.cut
                else _("it has {count:,} different values").format(count=len(self.sides))
            )
        if not self.of(YES) + self.of(NO):
            return _("all its values are missing")
        return ""


def _recognise(values: set[str], codes: dict[str, str]) -> dict[str, int]:
    sides = {value: meaning(value) for value in values}
    by_code = {value: meaning(codes.get(value, value)) for value in values}
    if not any(
        {sides[value], by_code[value]} == {YES, NO} for value in values
    ):  # Labels such as town / rural on 0 / 1.
        sides = {value: by_code[value] if side == OPEN else side for value, side in sides.items()}
    letters = {value for value, side in sides.items() if len(value) == 1 and side != MISSING}
    # Beside Y and N, an S may be "sometimes"; beside 1 and 0, an O is a slip.
    sides |= {letter: OPEN for letter in letters & _PARTNERS.keys() if letters - {letter, _PARTNERS[letter]}}
    if "+" in values and "-" in values:
        sides["-"] = NO
    if any(side == OPEN and _NUMBER.fullmatch(codes.get(value, value)) for value, side in sides.items()):
        # Beside other numbers, 0 and 1 are just numbers.
        sides |= {
            value: OPEN
            for value in values
            if codes.get(value, value) in ("0", "1") and (value.isdigit() or meaning(value) == OPEN)
        }
    return sides


def _threshold(name: str, values: set[str], codes: dict[str, str], cut: str) -> dict[str, int]:
    try:
        threshold = NumberReader(_("The threshold"), Kind.NUMBER).number(cut, [])
    except InputError as error:
        raise InputError(f"{name}: {error}", "cut") from error
    commas = [value for value in values if "," in value]
    if commas and all(re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", value) for value in commas):
        message = _(
            "In “{name}”, the commas could mark decimals or thousands. Save the file without "
            "thousands separators."
        )
        raise InputError(message.format(name=name), "cut")
    sides = {}
    for value in values:
        text = codes.get(value, value)
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
        if is_missing_word(value):
            sides[value] = MISSING
        elif math.isnan(number):
            sides[value] = OPEN
        else:
            sides[value] = YES if number >= threshold else NO
    return sides


def code(column: Column, rule: Rule | None = None) -> Coding:
    """The column's coding: what the user's `rule` says, and for the rest what is recognised."""
    texts, row_codes = column.factor()
    values = [canonical(text) for text in texts]
    distinct, rule = set(values), rule or empty_rule(column.name)
    codes = {canonical(label): canonical(number) for label, number in column.labelled.items()}
    sides = (
        _threshold(column.name, distinct, codes, rule["cut"]) if rule["cut"] else _recognise(distinct, codes)
    )
    stated: dict[str, int] = {}
    lists: Any = rule
    for side, key in enumerate(SIDES):
        for text in map(canonical, lists[key]):
            matches = (
                [text] if text in distinct else [value for value in distinct if codes.get(value) == text]
            )
            if not matches and side != MISSING:
                raise InputError(
                    _("“{name}” has no value “{value}”.").format(name=column.name, value=shorten(text)), key
                )
            if any(stated.setdefault(value, side) != side for value in matches):
                raise InputError(
                    _("In “{name}”, “{value}” is given two meanings.").format(
                        name=column.name, value=shorten(text)
                    ),
                    key,
                )
    sides |= stated
    others = [value for value, side in sides.items() if value not in stated and side != MISSING]
    named = set(stated.values()) - {MISSING}
    if (
        len(named) == 1 and len(others) == 1 and not rule["cut"]
    ):  # Naming one of two values settles the other.
        sides[others[0]] = YES + NO - named.pop()
    return Coding(column.name, values, sides, row_codes, rule["cut"])
