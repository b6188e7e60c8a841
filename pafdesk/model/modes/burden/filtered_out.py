"""The totals in the rows that the user's filters left out, so that the accounts add up."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.meanings import YES
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.steps.append import Append
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.grouping import combinations
from pafdesk.model.steps.running import Ran


def _is_users_filter(ran: Ran) -> bool:
    return isinstance(ran.step, Filter) and not ran.step.is_proposed


def _after_later_steps(data: Dataset, later: Sequence[Ran]) -> Dataset | None:
    """Rows that were left out, as the rest of the steps would have shaped them."""
    source = data.source
    for ran in later:
        if ran.other and ran.other.source == source:
            if not isinstance(ran.step, Append):
                return None
            source = ran.before.source
        elif ran.before.source == source and ran.after is not ran.before:
            if _is_users_filter(ran) or isinstance(ran.step, Append):
                continue
            try:
                data = ran.step.on(data, ran.other)
            except InputError:  # Such as a pivot, whose columns these rows lack.
                if isinstance(ran.step, Filter):
                    return None
    return data


def _left_out(history: Sequence[Ran]) -> Iterator[Dataset]:
    for number, ran in enumerate(history):
        if _is_users_filter(ran) and isinstance(ran.step, Filter) and ran.after.length < ran.before.length:
            data = ran.before.copy()
            data.keep(ran.step.states(data) != YES)
            if found := _after_later_steps(data, history[number + 1 :]):
                yield found


def _number_in(text: str) -> float:
    with suppress(ValueError):
        return float(text)
    return leading_number(text) or 0


def amounts(history: Sequence[Ran], assignment: Assignment) -> dict[str, float]:
    """By the key of each total. Beside RRs or exposure, a total is repeated for each factor and level."""
    totals = [
        position for position in assignment.positions(*roles.TOTALS) if not assignment.is_rate(position)
    ]
    keys = [
        name
        for name, role in zip(assignment.header, assignment.roles, strict=True)
        if (role.names_rows or role in (roles.IGNORED, *roles.TOTALS))
        and role not in (roles.FACTOR, roles.LEVEL)
    ]
    found: dict[str, float] = {}
    for data in _left_out(history) if totals else ():
        if not kinds.only_add_up(assignment.source_kinds):
            codes = [data.columns[name].factor()[1] for name in keys if name in data.columns]
            data.take(np.sort(combinations(codes, data.length)[0]))
        for position in (position for position in totals if assignment.header[position] in data.columns):
            texts, rows = data.columns[assignment.header[position]].factor()
            amount = np.nansum(np.array(list(map(_number_in, texts)), float).take(rows))
            key = assignment.roles[position].key
            found[key] = found.get(key, 0) + float(amount) * (assignment.headings[position].scale or 1)
    return found
