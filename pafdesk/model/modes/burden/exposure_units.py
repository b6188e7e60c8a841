"""The units in which an exposure is measured, and the one that a study states for each factor."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pafdesk.base import words
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.roles import Role
from pafdesk.stats import Array

_PER = re.compile(r"\s*/\s*| (?:per|a|an|each|por|par|al) ")


@dataclass(frozen=True)
class Unit:
    """Such as grams a day. `parts` has the quantity, and then whatever it is per."""

    text: str
    parts: tuple[str, ...]

    @property
    def is_percent(self) -> bool:
        return self.parts == ("percent",)

    def fits(self, other: "Unit") -> bool:
        """One of them may leave out what it is per.

        >>> read("g").fits(read("grams a day")), read("g/week").fits(read("g/day"))
        (True, False)
        """
        return all(own == theirs for own, theirs in zip(self.parts, other.parts, strict=False))


def read(text: str) -> Unit | None:
    """The unit that a text is, if all its words are known.

    >>> read("µg/m³").parts, read("g in men")
    (('ug', 'm3'), None)
    """
    plain = re.sub(r" daily$|/d$", "/day", words.folded(text).replace("μ", "u").replace("^", ""))
    parts = tuple(words.meanings("units").get(part.strip(" ."), "") for part in _PER.split(plain))
    return Unit(text.strip(), parts) if all(parts) else None


def _within(text: str) -> Unit | None:
    """The unit in a name or heading: in brackets, after a number, or at its end.

    >>> _within("RR per 10 µg/m³ (95% CI)").text, _within("salt_g_per_day").parts, _within("Vitamin D")
    ('µg/m³', ('g', 'day'), None)
    """
    text = re.sub(r"\b(?:80|9[059]) ?%", "", text).replace("_", " ")
    for piece in re.split(r"[()\[\],;:]", text):
        tokens = piece.split()
        endings = (" ".join(tokens[start:]).lstrip("0123456789.") for start in range(len(tokens)))
        if unit := next(filter(None, map(read, endings)), None):
            return unit
    return None


def _stated(stack: Stack, rows: Array, wanted: Iterable[Role]) -> Iterator[Unit]:
    """In the sources of some rows: a column of units, and then the headings of some roles."""
    for first in np.unique(stack.source[rows], return_index=True)[1].tolist():
        source, row = stack.origin(rows[first])
        assignment = source.assignment
        for position, heading in enumerate(assignment.header):
            if words.is_a("unit_heading", heading) and (text := assignment.column(position)[row].strip()):
                yield read(text) or Unit(text, (words.folded(text),))
        yield from filter(
            None, (_within(assignment.header[position]) for position in assignment.positions(*wanted))
        )


def of_means(stack: Stack, factor: str, exposure_rows: Array) -> Unit | None:
    return next(_stated(stack, exposure_rows, [roles.MEAN]), None) or _within(factor)


def of_steps(stack: Stack, risk_rows: Array) -> Unit | None:
    return next(_stated(stack, risk_rows, [roles.PER, roles.MINIMUM_RISK, *roles.RATIOS]), None)
