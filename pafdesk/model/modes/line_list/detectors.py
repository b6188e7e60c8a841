"""Proposes the steps that leave out rows which are nobody: deleted records, and totals of counts."""

from collections.abc import Sequence
from typing import NamedTuple

from pafdesk.base import words
from pafdesk.base.guesses import Guess, answer, certain, likely
from pafdesk.base.messages import Message
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.meanings import NO, YES
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import messages
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.records import unclaimed
from pafdesk.model.steps import conditions
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.filter import Filter
from pafdesk.tables.messages import COUNT_THEM

#: Each list of words for a column that marks records, the value that means deleted, and how sure that is.
_MARKS = (("status_column", NO, certain), ("deleted_column", YES, likely))


class Proposal(NamedTuple):
    step: Filter
    #: Why its rows are left out, and what the user is told.
    reason: Message
    guess: Guess


def _without(values: ColumnValues, unwanted: Sequence[str]) -> Filter:
    condition = conditions.Not(conditions.one_of(values.name, map(values.shown.__getitem__, unwanted)))
    return Filter(where=conditions.as_text(condition), is_proposed=True)


def marking_columns(data: Dataset, recipe: Recipe) -> list[str]:
    """Those that say whether a record is deleted."""
    return [column.name for kind, _deleted, _guess in _MARKS for column in unclaimed(data, recipe, kind)]


def deleted_records(data: Dataset, recipe: Recipe) -> Proposal | None:
    """Epi Info marks a deleted record with the status 0. Other programs have a column such as "deleted"."""
    for kind, deleted, guess in _MARKS:
        for column in unclaimed(data, recipe, kind):
            values = data.values(column.name, "file")
            marks = yes_no.code(values).of(deleted)
            if 0 < (count := sum(values.counts[mark] for mark in marks)) < data.length:
                keep = answer(COUNT_THEM(), columns=f"{column.name}=ignore")
                said = guess(
                    messages.DELETED_RECORDS(name=column.name, count=count), keep, columns=[column.name]
                )
                return Proposal(_without(values, marks), messages.MARKED_AS_DELETED(), said)
    return None


def total_rows(data: Dataset, recipe: Recipe) -> Proposal | None:
    """Among grouped counts, a row such as "Total" would count its people twice."""
    for name, column in data.columns.items():
        values = data.values_of(column)
        totals = [
            value for value in values.counts if words.is_a("total", value) and value not in values.stated
        ]
        if totals and len(values.counts) > len(totals) + 1:
            keep = answer(COUNT_THEM(), valid=[f"{name}={value}" for value in totals])
            said = likely(
                messages.TOTAL_ROWS_LEFT_OUT(value=values.shown[totals[0]], name=name), keep, columns=[name]
            )
            return Proposal(_without(values, totals), messages.TOTALS_OF_OTHER_ROWS(), said)
    return None
