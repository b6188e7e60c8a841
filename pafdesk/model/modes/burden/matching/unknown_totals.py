"""Finds the groups whose total is blank, withheld or given only as a range."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.model.modes.burden.matching import accounts
from pafdesk.model.modes.burden.matching.dimensions import Lookup
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.totals import Cells, kinds_of
from pafdesk.model.modes.burden.roles import POPULATION, Role
from pafdesk.model.modes.burden.sources import quantities
from pafdesk.model.modes.burden.sources.source import Source
from pafdesk.stats import Array


@dataclass(frozen=True)
class UnknownTotals:
    """Each has the names of some groups, or is empty."""

    every: str = ""
    #: Of those that an RR covers: the ones with no figure at all, and the ones with a range.
    blank: str = ""
    blurred: str = ""


def _should_have(source: Source, role: Role) -> Array:
    """The rows that stand for a cell, in a source that gives this total."""
    outline = source.outline
    if role not in source.numbers:
        return np.zeros(source.cells.length, bool)
    is_named = np.full(source.cells.length, bool(outline.keys)) & (outline.factor.codes < 0)
    for names in outline.keys:
        is_named &= names.codes >= 0
    is_inhabited = source.number(POPULATION) != 0
    return np.asarray((outline.used | outline.bare | is_named) & ~source.subtotals & is_inhabited)


def _blank(stack: Stack, role: Role, counted: Array) -> Array:
    """The rows without the total, unless another row gives it, or gives some of its parts."""
    is_known = counted & ~np.isnan(stack.number(role))
    found = stack.joined(lambda source: _should_have(source, role)) & np.isnan(stack.number(role))
    if not found.any():
        return np.asarray(found)
    rows = np.flatnonzero(found)
    lookup = Lookup(stack.dimensions, stack.codes(rows))
    known = stack.codes(np.flatnonzero(is_known))
    for codes in known[:, kinds_of(stack, known)[0]].T.tolist():
        for holding in lookup.hits(codes):
            found[rows[holding]] = False
    return np.asarray(found)


def _names(stack: Stack, chosen: Array, counted: Array) -> str:
    if not chosen.any():
        return ""
    rows = np.concatenate([np.flatnonzero(chosen), np.flatnonzero(counted & ~chosen)])
    rows = rows[kinds_of(stack, stack.codes(rows))[0]]
    names = accounts.describe(stack.dimensions, Cells(stack.codes(rows), rows), chosen[rows])
    return names or stack.row_name(int(chosen.argmax()))


def find(stack: Stack, totals: Sequence[Role], counted: Array) -> UnknownTotals:
    """`counted` says which rows of the stack hold any figure."""
    blank = np.zeros(len(counted), bool)
    blurred = blank.copy()
    givers = blank.copy()
    for role in totals:
        blank |= _blank(stack, role, counted)
        blurred |= counted & np.concatenate([quantities.is_blurred(own.cells, role) for own in stack.sources])
        givers |= counted & ~np.isnan(stack.number(role))
    if not (unknown := blank | blurred).any():
        return UnknownTotals()
    risks = Lookup(stack.dimensions, stack.codes(np.flatnonzero(stack.is_risk)))
    has_risk = unknown.copy()
    has_risk[unknown] = [any(risks.hits(codes)) for codes in stack.codes(np.flatnonzero(unknown)).T.tolist()]
    givers |= unknown
    return UnknownTotals(
        *(_names(stack, own, givers) for own in (unknown, blank & has_risk, blurred & has_risk))
    )
