"""Adds the yes/no columns that conditions define, and keeps the rows that meet a condition."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable, shorten
from pafdesk.model.columns.meanings import MISSING, NO, YES
from pafdesk.model.columns.names import find_name
from pafdesk.model.steps import conditions, messages
from pafdesk.model.steps.dataset import Dataset, LeftOut
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.stats import Array
from pafdesk.tables.table import Column

MOST_DEFINITIONS = 100


def yes_no_column(name: str, states: Callable[[], Array]) -> Column:
    """A new column, from a function that gives YES, NO or MISSING for each row."""
    return Column.derived(name, lambda: (["yes", "no", ""], states()))


class Definitions:
    """Pairs of a new column's name and its condition. One may use another, in any order."""

    def __init__(self, data: Dataset, definitions: Sequence[tuple[str, str]]) -> None:
        self._data = data
        self._waiting = {" ".join(printable(name).split()): text for name, text in definitions}
        self._started: set[str] = set()
        if len(self._waiting) > MOST_DEFINITIONS:
            raise InputError(
                _("There can be {most} definitions at most.").format(most=MOST_DEFINITIONS), "define"
            )
        for name in self._waiting:
            if not name:
                raise InputError(_("A definition needs a name."), "define")
            if name.casefold() in map(str.casefold, data.columns):
                message = _("A definition needs a name of its own, and “{name}” is a column already.")
                raise InputError(message.format(name=shorten(name)), "define")

    def add(self, names: Iterable[str]) -> None:
        """Adds those of these columns that are defined and not yet there, and any that they use."""
        for written in names:
            name = find_name(written, [*self._data.columns, *self._waiting])
            if name in self._waiting:
                self._add_one(name)

    def add_all(self) -> None:
        self.add(list(self._waiting))

    def _add_one(self, name: str) -> None:
        if name in self._started:
            raise InputError(
                _("The definition of “{name}” refers to itself.").format(name=shorten(name)), "define"
            )
        self._started.add(name)
        condition = conditions.parse(self._waiting[name], "define")
        used = list(conditions.columns_in(condition))
        self.add(used)
        states = Evaluation(self._data, "define").states(condition)
        self._data.add(yes_no_column(name, lambda: states), map(self._data.spelled, used))
        del self._waiting[name]


def keep_where(data: Dataset, text: str, definitions: Definitions | None = None) -> Array:
    """Keeps the rows that are known to meet a condition, and gives their mask."""
    condition = conditions.parse(text, "where")
    if definitions:
        definitions.add(conditions.columns_in(condition))
    states = Evaluation(data, "where").states(condition)
    if not (states == YES).any():
        message = _("No row meets the condition: {condition}.")
        raise InputError(message.format(condition=conditions.in_words(condition, data.label)), "where")
    data.unfiltered = data.columns, np.arange(data.length)
    data.keep(
        states == YES,
        LeftOut(messages.CONDITION_NOT_MET(condition=text), int(np.sum(states == NO))),
        LeftOut(messages.CONDITION_UNKNOWN(), int(np.sum(states == MISSING))),
    )
    return np.asarray(states == YES)
