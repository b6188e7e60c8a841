"""Lays an expression out as mathematics: a tree that the window, PDF, HTML and Word each draw."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.working.tracing import Expr


class Atom(NamedTuple):
    text: str
    role: Literal["name", "number", "operator", "word"] = "number"
    subscript: str = ""


class Shape(NamedTuple):
    """A fraction (top, bottom), a power (base, exponent), a root or brackets (one part)."""

    kind: Literal["fraction", "power", "root", "brackets"]
    parts: tuple["Maths", ...]


Maths = tuple[Atom | Shape, ...]

EQUALS = Atom("=", "operator")
_SIGNS: dict[np.ufunc, str] = {np.add: "+", np.subtract: "−", np.multiply: "×"}


_TRANSLATED = {
    "PAF": _("PAF"),
    "PF": _("PF"),
    "AF": _("AF"),
    "SE": _("SE"),
    "lower": _("lower"),
    "upper": _("upper"),
    "target": _("target"),
    "crude": _("crude"),
    "mean": _("mean"),
    "policy": _("policy"),
    "all": _("all"),
    "cases": _("cases"),
    "step": _("step"),
}


def symbol(name: str) -> Atom:
    """The name P_e is P with the subscript e."""
    base, _underscore, subscript = (str(_TRANSLATED.get(part, part)) for part in name.partition("_"))
    return Atom(base, "name", subscript)


def _bracketed(maths: Maths, needed: bool = True) -> Maths:
    return (Shape("brackets", (maths,)),) if needed else maths


def lay_out(expr: Expr, number: Callable[[float], str], named: bool, leading: bool = True) -> Maths:
    """The expression with its names, or with their numbers in their place."""
    if expr.function is None:
        if named and expr.name:
            return (symbol(expr.name),)
        return _bracketed((Atom(number(expr.value)),), expr.value < 0 and not leading)
    first, last = expr.args[0], expr.args[-1]
    left = lay_out(
        first, number, named, expr.function is not np.power and (leading or expr.function not in _SIGNS)
    )
    if expr.function is np.sqrt:
        return (Shape("root", (left,)),)
    if len(expr.args) == 1:
        return (Atom(expr.function.__name__, "word"), *_bracketed(left))
    right = lay_out(last, number, named, expr.function not in _SIGNS)
    if expr.function is np.divide:
        return (Shape("fraction", (left, right)),)
    if expr.function is np.power:
        return (Shape("power", (_bracketed(left, first.function is not None), right)),)
    sums = (np.add, np.subtract)
    left = _bracketed(left, expr.function is np.multiply and first.function in sums)
    right = _bracketed(right, expr.function is not np.add and last.function in sums)
    return (*left, Atom(_SIGNS[expr.function], "operator"), *right)


def as_text(maths: Maths) -> str:
    """On one line, with brackets wherever the layout carried meaning."""

    def grouped(part: Maths) -> str:
        simple = len(part) == 1 and (isinstance(part[0], Atom) or part[0].kind == "brackets")
        return as_text(part) if simple else f"({as_text(part)})"

    pieces = []
    for item in maths:
        if isinstance(item, Atom):
            pieces.append(f" {item.text} " if item.role == "operator" else item.text + item.subscript)
        elif item.kind == "brackets":
            pieces.append(f"({as_text(item.parts[0])})")
        elif item.kind == "root":
            pieces.append(f"√({as_text(item.parts[0])})")
        else:
            pieces.append((" / " if item.kind == "fraction" else "^").join(map(grouped, item.parts)))
    return "".join(pieces)
