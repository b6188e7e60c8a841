"""Reads the outcome of a regression: yes or no, one of several events, or a count."""

import math
from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.meanings import MISSING, YES
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import messages, options, roles
from pafdesk.model.modes.line_list.people import People
from pafdesk.stats import Array

#: Counts are a table's, whatever its layout, with fewer rows than this or a median count of at least this.
_FEW_ROWS = 30
_LARGE_COUNT = 10
#: Or if their rows fill at least this share of the cells that the other columns make.
_FILLED_SHARE = 0.1


@dataclass(frozen=True)
class Outcome:
    name: str
    #: Each row's number of cases. NaN where it is missing.
    cases: Array
    #: Whether each row ended in a competing event.
    competing: Array | None = None
    is_count: bool = False
    #: Whether the rows are the cells of a table, and not a sample of people.
    is_table: bool = False


def _holds_counts(values: ColumnValues) -> bool:
    """The codes 1 and 2 alone are more likely yes and no, so those are asked about."""
    rule = values.rule
    if rule.yes or rule.no or rule.cut or values.codes:
        return False
    found = {
        number
        for value in values.counts
        if not values.is_missing(value) and (number := number_of(value)) is not None
    }
    return rule.kind == "number" or (max(found, default=0) > 1 and found != {1, 2})


def _are_cells(people: People, measured: list[str]) -> bool:
    """Whether each row is another combination of the values of the few-valued columns."""
    data = people.data
    others = (column.factor()[1] for name, column in data.columns.items() if name not in measured)
    ranked = sorted((np.unique(codes, return_inverse=True)[1] for codes in others), key=np.max)
    cell = np.zeros(data.length, np.intp)
    sizes = []
    for codes in (codes for codes in ranked if codes.max() < data.length / 2):
        finer = np.unique(cell * (codes.max() + 1) + codes, return_inverse=True)[1]
        if finer.max() > cell.max():
            cell = finer
            sizes.append(int(codes.max()) + 1)
    return bool(cell.max() + 1 == data.length) and data.length >= _FILLED_SHARE * math.prod(sizes)


def _counts(people: People, name: str) -> Outcome:
    recipe = people.recipe
    counts = people.data.amounts(name, "outcome", never_negative=True, has_codes=False)
    is_table = not any(map(recipe.column, roles.SURVEY_ROLES)) and bool(
        len(counts) < _FEW_ROWS
        or np.nanmedian(counts) >= _LARGE_COUNT
        or _are_cells(people, [name, recipe.column(roles.PERSON_TIME)])
    )
    if not is_table:  # Only a person's count can be unknown, and be coded so.
        counts = people.data.amounts(name, "outcome", never_negative=True)
    if (counts % 1 > 0).any():
        message = _("“{name}” must hold whole numbers of cases, or yes and no.")
        raise InputError(message.format(name=name), "outcome")
    people.use(name, roles.OUTCOME, messages.COUNTS_OF_CASES())
    return Outcome(name, counts, is_count=True, is_table=is_table)


def read_outcome(people: People) -> Outcome:
    recipe = people.recipe
    name = recipe.column(roles.OUTCOME)
    if name and recipe.column(roles.PERSON_TIME) and _holds_counts(people.data.values(name, "outcome")):
        return _counts(people, name)
    coding = people.outcome()
    states = coding.states
    cases = np.where(states == MISSING, np.nan, states == YES)
    if not recipe.settings_of(options.COMPETING):
        return Outcome(name, cases)
    return Outcome(name, cases, coding.values.by_row(dict.fromkeys(people.competing, 1), 0, float))
