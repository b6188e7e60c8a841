"""The parts of a condition or a formula, and how they are written. `grammar.py` reads them from text."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from pafdesk.base.text import _

OPERATORS = {
    "=": _("is"),
    "!=": _("is not"),
    "<": _("is less than"),
    "<=": _("is at most"),
    ">": _("is more than"),
    ">=": _("is at least"),
}
KEYWORDS = ("and", "or", "not", "at_least")
#: The functions that give yes or no.
TESTS = ("blank", "one_of")
_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True)
class Term:
    kind: Literal["column", "number", "text"]
    text: str


@dataclass(frozen=True)
class Comparison:
    """A column, compared with a value or with another column."""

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


@dataclass(frozen=True)
class Operation:
    """Arithmetic from left to right, or a comparison of two calculations. Signs stand between its parts."""

    signs: tuple[str, ...]
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Call:
    function: str
    parts: tuple["Condition", ...]


#: A condition or a formula. In a condition, a column alone means that it counts as yes.
Condition = Term | Comparison | Not | AtLeast | Operation | Call


def parts_of(condition: Condition) -> tuple[Condition, ...]:
    match condition:
        case Term():
            return ()
        case Comparison():
            return condition.left, condition.right
        case Not():
            return (condition.part,)
    return condition.parts


def gives_yes_or_no(condition: Condition) -> bool:
    match condition:
        case Operation():
            return condition.signs[0] in OPERATORS
        case Call():
            return condition.function in TESTS
    return not isinstance(condition, Term)


def columns_in(condition: Condition) -> Iterator[str]:
    if isinstance(condition, Term) and condition.kind == "column":
        yield condition.text
    for part in parts_of(condition):
        yield from columns_in(part)


def rewritten(condition: Condition, change: Callable[[Condition], Condition]) -> Condition:
    """The condition with `change` applied to each of its parts, from the outside in."""
    match found := change(condition):
        case Not():
            return Not(rewritten(found.part, change))
        case AtLeast() | Operation() | Call():
            return replace(found, parts=tuple(rewritten(part, change) for part in found.parts))
    return found


def all_of(parts: Iterable[Condition]) -> Condition:
    listed = tuple(parts)
    return listed[0] if len(listed) == 1 else AtLeast(len(listed), listed)


def any_of(parts: Iterable[Condition]) -> Condition:
    listed = tuple(parts)
    return listed[0] if len(listed) == 1 else AtLeast(1, listed)


def one_of(column: str, values: Iterable[str]) -> Call:
    return Call("one_of", (Term("column", column), *(Term("text", value) for value in values)))


def blank(column: str) -> Call:
    return Call("blank", (Term("column", column),))


def value_term(text: str) -> Term:
    """A value as it was typed or chosen."""
    return Term("number" if re.fullmatch(r"-?(\d+(\.\d+)?|\.\d+)", text.strip()) else "text", text)


def _inner(part: Condition, write: Callable[[Condition], str]) -> str:
    return f"({write(part)})" if isinstance(part, AtLeast) else write(part)


def _operation_text(operation: Operation, write: Callable[[Condition], str]) -> str:
    is_comparison = gives_yes_or_no(operation)
    texts = []
    for sign, part in zip(("", *operation.signs), operation.parts, strict=True):
        is_negative = isinstance(part, Term) and part.kind == "number" and part.text.startswith("-")
        stands_alone = isinstance(part, Term | Call) and not is_negative
        needs_brackets = not stands_alone and (gives_yes_or_no(part) or not is_comparison)
        texts += [sign, f"({write(part)})" if needs_brackets else write(part)]
    return " ".join(texts[1:])


def _term_text(term: Term) -> str:
    if term.kind == "column":
        is_plain = re.fullmatch(r"[^\W\d][\w.]*", term.text) and term.text.lower() not in KEYWORDS
        return term.text if is_plain else "`{}`".format(term.text.replace("`", "``"))
    return term.text if term.kind == "number" else '"{}"'.format(term.text.replace('"', '""'))


def as_text(condition: Condition) -> str:
    """Text that parses to this condition.

    >>> as_text(all_of([Not(Term("column", "a b")), one_of("sex", ["Men"])]))
    'not `a b` and one_of(sex, "Men")'
    """
    match condition:
        case Term():
            return _term_text(condition)
        case Comparison():
            return f"{as_text(condition.left)} {condition.operator} {as_text(condition.right)}"
        case Not():
            return f"not {_inner(condition.part, as_text)}"
        case Operation():
            return _operation_text(condition, as_text)
        case Call():
            return f"{condition.function}({', '.join(map(as_text, condition.parts))})"
    parts = [_inner(part, as_text) for part in condition.parts]
    if len(parts) > 1 and condition.count in (1, len(parts)):
        return (" or " if condition.count == 1 else " and ").join(parts)
    return f"at_least({condition.count}, {', '.join(parts)})"


def _test_in_words(test: Call, is_denied: bool, write: Callable[[Condition], str]) -> str:
    name, *values = map(write, test.parts)
    if test.function == "blank":
        return (_("{name} is not blank") if is_denied else _("{name} is blank")).format(name=name)
    if len(values) == 1:
        return f"{name} {OPERATORS['!=' if is_denied else '=']} {values[0]}"
    text = _("{name} is none of {values}") if is_denied else _("{name} is one of {values}")
    return text.format(name=name, values=", ".join(values))


def in_words(condition: Condition, label: Callable[[str], str] = str) -> str:
    """For a report. `label` gives a column's name in words."""

    def write(part: Condition) -> str:
        return in_words(part, label)

    match condition:
        case Term():
            return {"column": label, "number": str, "text": "“{}”".format}[condition.kind](condition.text)
        case Comparison():
            return f"{write(condition.left)} {OPERATORS[condition.operator]} {write(condition.right)}"
        case Not(part=Call() as test) if test.function in TESTS:
            return _test_in_words(test, True, write)
        case Not():
            return _("not {part}").format(part=_inner(condition.part, write))
        case Operation():
            return _operation_text(condition, write)
        case Call():
            return (
                _test_in_words(condition, False, write) if condition.function in TESTS else as_text(condition)
            )
    parts = [_inner(part, write) for part in condition.parts]
    if condition.count in (1, len(parts)):
        return f" {_('or') if condition.count == 1 else _('and')} ".join(parts)
    return _("at least {count} of: {parts}").format(count=condition.count, parts="; ".join(parts))


def without_negated_groups(condition: Condition, negated: bool = False) -> Condition:
    """The same condition, with "not" only before single columns and tests.

    >>> young = Comparison(Term("column", "age"), "<", Term("number", "5"))
    >>> as_text(without_negated_groups(Not(any_of([Term("column", "fever"), young]))))
    'not fever and age >= 5'
    """
    match condition:
        case Not():
            return without_negated_groups(condition.part, not negated)
        case AtLeast():
            parts = tuple(without_negated_groups(part, negated) for part in condition.parts)
            return AtLeast(len(parts) - condition.count + 1 if negated else condition.count, parts)
        case Comparison() if negated:
            return Comparison(condition.left, _OPPOSITES[condition.operator], condition.right)
    return Not(condition) if negated else condition
