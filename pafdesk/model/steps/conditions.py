"""Conditions, such as `fever and at_least(2, cough, rash, age < 5)`. They are parsed, never run as code."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten

MOST_CHARACTERS = 4000
MOST_DEPTH = 20

OPERATORS = {
    "=": _("is"),
    "!=": _("is not"),
    "<": _("is less than"),
    "<=": _("is at most"),
    ">": _("is more than"),
    ">=": _("is at least"),
}
_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
_KEYWORDS = ("and", "or", "not", "at_least")
_NAME = r"[\w][\w.]*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<date>\d{{4}}-\d\d-\d\d)(?!\w)|(?P<number>-?(?:\d+(?:\.\d+)?|\.\d+))(?![\w.])|(?P<word>{_NAME})
    |`(?P<column>(?:[^`]|``)+)`|"(?P<text>(?:[^"]|"")*)"|['‘“](?P<quoted>[^'’”]*)['’”]|(?P<sign><=|>=|!=|==|<>|[=<>≠≤≥(),]))""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Term:
    kind: Literal["column", "number", "text"]
    text: str


@dataclass(frozen=True)
class Comparison:
    #: Always a column.
    left: Term
    operator: str
    right: Term


@dataclass(frozen=True)
class Not:
    part: "Condition"


@dataclass(frozen=True)
class AtLeast:
    """One of the parts is "or", and all of them is "and"."""

    count: int
    parts: tuple["Condition", ...]


#: A term alone is a column, and means that it counts as yes.
Condition = Term | Comparison | Not | AtLeast


class _Parser:
    def __init__(self, text: str, field: str) -> None:
        self._text = text
        self._field = field
        self._tokens = list[Term | str]()
        self._depth = 0
        if len(text) > MOST_CHARACTERS:
            raise self._error(_("it is over {most:,} characters long").format(most=MOST_CHARACTERS))
        position = 0
        while text[position:].strip():
            if not (found := _TOKEN.match(text, position)):
                reason = _(
                    "“{text}” is not understood. Put a name with spaces or signs in backticks, and text "
                    "in quotes"
                )
                raise self._error(reason.format(text=shorten(text[position:], 12)))
            self._tokens.append(self._token(found.lastgroup or "", found[found.lastgroup or 0]))
            position = found.end()
        self._tokens.reverse()

    @staticmethod
    def _token(kind: str, text: str) -> Term | str:
        if kind == "sign" or (kind == "word" and text.lower() in _KEYWORDS):
            return _SPELLINGS.get(text, text.lower())
        if kind in ("word", "column"):
            return Term("column", text.replace("``", "`"))
        return Term("number", text) if kind == "number" else Term("text", text.replace('""', '"'))

    def _error(self, reason: str) -> InputError:
        return InputError(
            _("The condition “{text}” cannot be read: {reason}.").format(
                text=shorten(self._text, 60), reason=reason
            ),
            self._field,
        )

    def _unexpected(self, wanted: str) -> InputError:
        if not self._tokens:
            return self._error(_("it ends where {wanted} should follow").format(wanted=wanted))
        found = self._tokens[-1]
        reason = _(
            "“{found}” was found where {wanted} was expected. Put a name with spaces between backticks (`)"
        )
        return self._error(
            reason.format(found=shorten(found if isinstance(found, str) else found.text), wanted=wanted)
        )

    def _take(self, token: str) -> bool:
        return self._tokens[-1:] == [token] and bool(self._tokens.pop())

    def _expect(self, token: str) -> None:
        if not self._take(token):
            raise self._unexpected(f"“{token}”")

    def _term(self) -> Term:
        if not self._tokens or isinstance(term := self._tokens[-1], str):
            raise self._unexpected(_("a column or a value"))
        self._tokens.pop()
        return term

    def whole(self) -> Condition:
        found = self._any()
        if self._tokens:
            raise self._unexpected(_("“and”, “or” or the end"))
        return found

    def _series(self, separator: str, part: Callable[[], Condition]) -> tuple[Condition, ...]:
        parts = [part()]
        while self._take(separator):
            parts.append(part())
        return tuple(parts)

    def _any(self) -> Condition:
        parts = self._series("or", self._all)
        return AtLeast(1, parts) if len(parts) > 1 else parts[0]

    def _all(self) -> Condition:
        parts = self._series("and", self._nested)
        return AtLeast(len(parts), parts) if len(parts) > 1 else parts[0]

    def _nested(self) -> Condition:
        self._depth += 1
        if self._depth > MOST_DEPTH + 1:
            raise self._error(_("it is nested more than {most} deep").format(most=MOST_DEPTH))
        found = self._single()
        self._depth -= 1
        return found

    def _single(self) -> Condition:
        if self._take("not"):
            return Not(self._nested())
        if self._take("("):
            found = self._any()
        elif self._take("at_least"):
            self._expect("(")
            count = self._term()
            self._expect(",")
            parts = self._series(",", self._any)
            if not (
                count.kind == "number" and count.text.isdecimal() and 1 <= int(count.text[:9]) <= len(parts)
            ):
                raise self._error(
                    _("at_least must start with a whole number from 1 to the number of its parts")
                )
            found = AtLeast(int(count.text), parts)
        else:
            return self._comparison()
        self._expect(")")
        return found

    def _comparison(self) -> Condition:
        left = self._term()
        operator = next((sign for sign in OPERATORS if self._take(sign)), "")
        right = self._term() if operator else left
        if "column" not in (left.kind, right.kind):
            raise self._error(_("“{text}” is not compared with a column").format(text=shorten(left.text)))
        if left.kind != "column":
            return Comparison(right, operator.translate(str.maketrans("<>", "><")), left)
        return Comparison(left, operator, right) if operator else left


def parse(text: str, field: str) -> Condition:
    """Raises an InputError for `field`."""
    return _Parser(text, field).whole()


def columns_in(condition: Condition) -> Iterator[str]:
    match condition:
        case Term(kind="column"):
            yield condition.text
        case Comparison():
            yield from (*columns_in(condition.left), *columns_in(condition.right))
        case Not():
            yield from columns_in(condition.part)
        case AtLeast():
            yield from (name for part in condition.parts for name in columns_in(part))


def _inner(part: Condition, write: Callable[[Condition], str]) -> str:
    return f"({write(part)})" if isinstance(part, AtLeast) else write(part)


def as_text(condition: Condition) -> str:
    """Text that parses to this condition.

    >>> as_text(parse("NOT `a b` == 'x' and at_least(2, c, 5 > d, e)", ""))
    'not `a b` = "x" and (at_least(2, c, d < 5, e))'
    """
    match condition:
        case Term(kind="column"):
            plain = re.fullmatch(r"[^\W\d][\w.]*", condition.text) and condition.text.lower() not in _KEYWORDS
            return condition.text if plain else "`{}`".format(condition.text.replace("`", "``"))
        case Term():
            return (
                condition.text
                if condition.kind == "number"
                else '"{}"'.format(condition.text.replace('"', '""'))
            )
        case Comparison():
            return f"{as_text(condition.left)} {condition.operator} {as_text(condition.right)}"
        case Not():
            return f"not {_inner(condition.part, as_text)}"
    parts = [_inner(part, as_text) for part in condition.parts]
    if len(parts) > 1 and condition.count in (1, len(parts)):
        return (" or " if condition.count == 1 else " and ").join(parts)
    return f"at_least({condition.count}, {', '.join(parts)})"


def in_words(condition: Condition, label: Callable[[str], str]) -> str:
    """For a report. `label` gives a column's name in words."""

    def write(part: Condition) -> str:
        return in_words(part, label)

    match condition:
        case Term():
            return {"column": label, "number": str, "text": "“{}”".format}[condition.kind](condition.text)
        case Comparison():
            return f"{write(condition.left)} {OPERATORS[condition.operator]} {write(condition.right)}"
        case Not():
            return _("not {part}").format(part=_inner(condition.part, write))
    parts = [_inner(part, write) for part in condition.parts]
    if condition.count in (1, len(parts)):
        return f" {_('or') if condition.count == 1 else _('and')} ".join(parts)
    return _("at least {count} of: {parts}").format(count=condition.count, parts="; ".join(parts))


def without_negated_groups(condition: Condition, negated: bool = False) -> Condition:
    """The same condition, with "not" only before single columns.

    >>> as_text(without_negated_groups(parse("not (a or b < 5)", "")))
    'not a and b >= 5'
    """
    opposites = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
    match condition:
        case Not():
            return without_negated_groups(condition.part, not negated)
        case AtLeast():
            parts = tuple(without_negated_groups(part, negated) for part in condition.parts)
            return AtLeast(len(parts) - condition.count + 1 if negated else condition.count, parts)
        case Comparison() if negated:
            return Comparison(condition.left, opposites[condition.operator], condition.right)
    return Not(condition) if negated else condition


def value_term(text: str) -> Term:
    """A value as it was typed or chosen."""
    found = _TOKEN.fullmatch(text)
    return Term("number" if found and found.lastgroup == "number" else "text", text)
