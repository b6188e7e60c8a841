"""Expressions that remember how they were made.

Passing `Expr` objects through a formula in `stats` computes the value and records the formula with it,
so the working that is shown cannot differ from the calculation.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

#: Python's own arithmetic gives the same numbers as these, in a fraction of the time.
_PLAIN = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
}


def _value(function: np.ufunc, args: list[float]) -> float:
    if function in _PLAIN and args[1]:
        return float(_PLAIN[function](*args))
    with np.errstate(all="ignore"):
        return float(function(*args))


def _operator(function: np.ufunc, reflected: bool = False) -> Callable[["Expr", Any], "Expr"]:
    return lambda self, other: apply(function, *((other, self) if reflected else (self, other)))


class Expr:
    """A named number, a constant (no name), or an operation on other expressions."""

    def __init__(
        self, value: float, name: str = "", function: np.ufunc | None = None, args: tuple["Expr", ...] = ()
    ) -> None:
        self.value, self.name, self.function, self.args = float(value), name, function, args

    __add__, __radd__ = _operator(np.add), _operator(np.add, True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __pow__ = _operator(np.power)

    def __array_ufunc__(self, function: np.ufunc, method: str, *args: Any) -> "Expr":
        return apply(function, *args)

    def evaluate(self, leaf: Callable[[float], float]) -> float:
        """The value when every named number first goes through `leaf`."""
        if self.function is None:
            return leaf(self.value) if self.name else self.value
        return _value(self.function, [arg.evaluate(leaf) for arg in self.args])


def apply(function: np.ufunc, *args: Any) -> Expr:
    parts = tuple(arg if isinstance(arg, Expr) else Expr(arg) for arg in args)
    return Expr(_value(function, [part.value for part in parts]), "", function, parts)
