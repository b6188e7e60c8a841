"""The worked steps: each a name, a formula, the formula with numbers in it, and the result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

from pafdesk.base.language import current, speaking
from pafdesk.base.text import _
from pafdesk.model.numbers import formatting
from pafdesk.model.working.notation import EQUALS, Atom, Maths, lay_out, symbol
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Floats, fractions


def _number(digits: int) -> Callable[[float], str]:
    return lambda value: formatting.trimmed(value, digits)


def _digits_needed(expr: Expr) -> int:
    """The fewest digits to show, such that a reader who works from them gets the shown answer."""
    answer = _number(4)(expr.value)
    for digits in range(4, 15):
        from_shown = expr.evaluate(partial(formatting.as_shown, digits=digits))
        if _number(4)(from_shown) == answer:
            break
    return digits


@dataclass(frozen=True)
class WorkedStep:
    """A step with no expression is a remark."""

    name: str
    symbol: str = ""
    expr: Expr | None = None
    percent: bool = False
    #: The key of the measure that this step gives, if any.
    key: str = ""
    language: str = field(default_factory=current, compare=False)

    @cached_property
    def parts(self) -> tuple[Maths, ...]:
        """The formula, the formula with numbers, and the answer. A line may break between them."""
        with speaking(self.language):
            return self._parts()

    def _parts(self) -> tuple[Maths, ...]:
        if self.expr is None:
            return ()
        value, number = self.expr.value, _number(_digits_needed(self.expr))
        formula, numbers = lay_out(self.expr, number, named=True), lay_out(self.expr, number, named=False)
        rounded = (EQUALS, Atom(formatting.percent(value))) if self.percent and abs(value) < 1e6 else ()
        return (
            (symbol(self.symbol), EQUALS, *formula),
            (EQUALS, *numbers),
            (EQUALS, Atom(_number(4)(value)), *rounded),
        )


class Working:
    """Collects steps while the formulas of `stats` run on traced numbers."""

    def __init__(self) -> None:
        self.steps: list[WorkedStep] = []
        #: Writes the steps that come after those which all modes share.
        self.afterwards: Callable[[], None] = lambda: None

    @staticmethod
    def given(name: str, value: Floats) -> Expr:
        return Expr(fractions.finite(value), name)

    def say(self, remark: str) -> None:
        self.steps.append(WorkedStep(str(remark)))

    def step(self, name: str, result: str, expr: Expr, percent: bool = False, key: str = "") -> Expr:
        """Record a step, and return its result as a named number for later ones."""
        if math.isnan(expr.value):
            self.say(
                _("{name}: not defined for these numbers, because it divides by zero.").format(name=name)
            )
        else:
            self.steps.append(WorkedStep(str(name), result, expr, percent, key))
        return self.given(result, expr.value)
