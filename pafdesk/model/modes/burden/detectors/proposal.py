"""What a detector gives, and what detectors share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

from pafdesk.base.guesses import Guess
from pafdesk.model.steps import conditions
from pafdesk.model.steps.compute import Compute
from pafdesk.model.steps.conditions import Call, Condition, Term
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.step import Step


@dataclass(frozen=True)
class Proposal:
    steps: Sequence[Step] = ()
    #: What the user is told of them.
    guesses: Sequence[Guess] = ()


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """A name for a new column."""
    used = set(map(str.casefold, taken))
    names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(name for name in names if name.casefold() not in used)


def column(name: str) -> Term:
    return Term("column", name)


def text(value: str) -> Term:
    return Term("text", value)


def either(condition: Condition, if_so: Condition, if_not: Condition) -> Call:
    return Call("if", (condition, if_so, if_not))


def computing(name: str, formula: Condition) -> Compute:
    return Compute(column=name, formula=conditions.as_text(formula))


def keeping(condition: Condition) -> Filter:
    return Filter(where=conditions.as_text(condition))
