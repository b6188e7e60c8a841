"""Keeps the rows that are known to meet a condition."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.columns.meanings import MISSING, NO, YES
from pafdesk.model.steps import conditions, grammar, messages
from pafdesk.model.steps.dataset import Dataset, LeftOut, Unfiltered
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.model.steps.step import Holds, Step, key
from pafdesk.stats import Array


@dataclass(frozen=True, kw_only=True)
class Filter(Step):
    do = "filter"
    title = _("Keep some rows")
    keeps_rows = False

    where: str = key(Holds.CONDITION, _("Keep the rows where"))

    def sentence(self) -> str:
        try:
            said = conditions.in_words(grammar.parse(self.where, "where"))
        except InputError:
            said = self.where
        return _("Keep the rows where {condition}.").format(condition=said)

    def states(self, data: Dataset) -> Array:
        evaluation = Evaluation(data, "where")
        found = evaluation.states(grammar.parse(self.where, "where"))
        evaluation.say_what_was_assumed(self.where)
        return found

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        condition = grammar.parse(self.where, "where")
        states = self.states(data)
        if not (states == YES).any():
            message = _("No row meets the condition: {condition}.")
            said = conditions.in_words(condition, lambda name: data.label(name) if data.has(name) else name)
            raise InputError(message.format(condition=said), "where")
        data.rests_on(
            data.origins[data.spelled(name)] for name in conditions.columns_in(condition) if data.has(name)
        )
        # A detector leaves out what is no person. Those whom the user leaves out stay in a survey's design.
        if not (data.unfiltered or self.is_proposed):
            data.unfiltered = Unfiltered(data.copy(), np.arange(data.length))
        data.keep(
            states == YES,
            LeftOut(messages.CONDITION_NOT_MET(condition=self.where), int(np.sum(states == NO))),
            LeftOut(messages.CONDITION_UNKNOWN(), int(np.sum(states == MISSING))),
        )
