"""The analysis that is being checked, as the checks look at it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Answer, answer
from pafdesk.base.messages import Value, Wording, listed
from pafdesk.base.text import shorten
from pafdesk.model.columns.meanings import MISSING, NO, YES
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import roles, wording
from pafdesk.model.modes.line_list.outbreak.ranking import ranking_of
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.regression.joint import Simpler
from pafdesk.model.modes.line_list.regression.sample import Columns
from pafdesk.model.modes.line_list.statements import as_regression
from pafdesk.model.modes.line_list.tally import UNUSED, Tally
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.steps import conditions, grammar
from pafdesk.stats import Array
from pafdesk.tables.table import Column

_MOST_NAMED = 4
#: In a study this large, plain limits serve the checks if they are this close to the recommended ones.
_MANY_ROWS = 60_000
_SAME_LIMITS = 0.002


class Subject:
    """`people` have been analysed, and `tally` is what came of that. `design` is "auto" or the chosen one."""

    def __init__(self, people: People, tally: Tally, design: str) -> None:
        self.people = people
        self.data = people.data
        self.recipe = people.recipe
        self.tally = tally
        self.design = design
        self.outcome = self.recipe.column(roles.OUTCOME)
        #: The exposures that the answer is about, and the others in an outbreak table that may be causes.
        self.exposures = self.recipe.columns(roles.EXPOSURE)
        self.rivals: list[str] = []
        if self.recipe.method == "strata":
            options = CountOptions(wording.design_given(design, tally), 0.95, "none")
            causes = ranking_of(tally, options).possible_causes()
            self.exposures = causes[:1]
            self.rivals = causes[1:]
        self.confounders = [*self.recipe.columns(roles.ADJUST), *self.recipe.columns(roles.SUBGROUPS)]

    def values(self, name: str) -> ColumnValues:
        return self.data.values_of(self.data.columns[name])

    def names(self, columns: Iterable[str]) -> Value:
        """Columns as a message lists them."""
        return listed((f"“{shorten(name)}”" for name in columns), _MOST_NAMED)

    def sources(self, name: str) -> list[str]:
        """The file's own columns behind a definition; or else the column itself."""
        if not (condition := self.recipe.condition_of(name)):
            return [name]
        used = map(self.data.spelled, conditions.columns_in(grammar.parse(condition, "define")))
        return list(dict.fromkeys(source for part in used for source in self.sources(part)))

    @cached_property
    def in_use(self) -> list[str]:
        """The file's own columns on whose values the answer depends, apart from those of the design."""
        names = [self.outcome, *self.exposures, *self.confounders]
        if self.recipe.where:
            names += map(self.data.spelled, conditions.columns_in(grammar.parse(self.recipe.where, "where")))
        return list(dict.fromkeys(source for name in names for source in self.sources(name)))

    @cached_property
    def unused(self) -> list[Column]:
        """The columns that play no part, and of which the user has said nothing."""
        return [
            self.data.columns[use.name]
            for use in self.tally.columns
            if use.role == UNUSED
            and use.name not in (*self.in_use, *self.data.set_aside)
            and not self.data.rule_for(use.name).kind
        ]

    @cached_property
    def outcome_states(self) -> Array:
        """YES, NO or MISSING for each row. A count of cases is yes if it is above 0."""
        if coding := self.people.outcome_coding:
            return coding.states
        counts = self.data.amounts(self.outcome, "outcome", has_codes=False)
        return np.select([counts > 0, counts == 0], [YES, NO], MISSING)

    def count(self, rows: Array) -> int:
        """The people in the rows for which a mask is true."""
        in_rows = self.people.in_rows
        return int(np.count_nonzero(rows) if in_rows is None else in_rows @ rows)

    @cached_property
    def is_case(self) -> Array:
        return np.asarray(self.outcome_states == YES)

    @cached_property
    def is_non_case(self) -> Array:
        return np.asarray(self.outcome_states == NO)

    @cached_property
    def cases(self) -> int:
        return self.count(self.is_case)

    @cached_property
    def non_cases(self) -> int:
        return self.count(self.is_non_case)

    @cached_property
    def columns(self) -> Columns | None:
        """The columns as a regression reads them, even in an analysis by strata; None if it cannot."""
        recipe = self.recipe
        if recipe.method == "strata":
            recipe = as_regression(replace(recipe, headline=self.exposures[0]))
        try:
            return Columns(self.people.under(recipe, self.people.progress))
        except InputError:
            return None

    @cached_property
    def simpler(self) -> Simpler | None:
        """The model to which checks add terms."""
        summary = self.tally.regression
        is_large = summary and summary.rows > _MANY_ROWS and summary.copies == 1
        figures = [item.joint for item in summary.fractions] if summary and is_large else []
        gaps = [np.subtract(figure.interval(2), figure.interval(2, classic=True)) for figure in figures]
        has_plain_limits = bool(gaps) and bool(np.abs(gaps).max() < _SAME_LIMITS)
        return Simpler(self.columns, has_plain_limits) if self.columns else None

    def by_regression(self, label: Wording, **arguments: str) -> Answer:
        """A change that needs a regression. From an outbreak table, that takes the headline's exposure."""
        recipe = self.recipe
        is_settled = recipe.method != "strata" or recipe.headline or len(recipe.columns(roles.EXPOSURE)) == 1
        return answer(label, **({} if is_settled else {"headline": self.exposures[0]}), **arguments)
