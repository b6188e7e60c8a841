"""Reads the columns of a regression, and chooses the rows that it can use."""

import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.messages import Message
from pafdesk.base.text import _
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.modes.line_list import messages, options, roles
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.regression.choices import copies_to_impute
from pafdesk.model.modes.line_list.regression.outcome import read_outcome
from pafdesk.model.modes.line_list.regression.summary import Lacking
from pafdesk.model.modes.line_list.regression.variables import Variable, read_variables
from pafdesk.model.modes.line_list.roles import Role
from pafdesk.model.steps.dataset import LeftOut
from pafdesk.stats import Array

#: The most rows times terms. A narrower model is counted as this wide, for the arrays beside its terms.
MOST_CELLS = 40_000_000
_LEAST_WIDTH = 8
#: The exact likelihood of a matched set costs its people times its cases, so larger sets would take minutes.
MOST_IN_A_SET = 500


def check_size(rows: int, terms: int) -> None:
    if rows * max(terms, _LEAST_WIDTH) > MOST_CELLS:
        message = _(
            "The model is too large: {rows:,} people by {terms} terms. The limits are {people:,} people, "
            "and {most:,} for their product."
        )
        raise InputError(
            message.format(rows=rows, terms=terms, people=MOST_CELLS // _LEAST_WIDTH, most=MOST_CELLS), "by"
        )


class Columns:
    """The columns of a regression. Each array has a value for every row of the data, or NaN."""

    def __init__(self, people: People) -> None:
        check_size(people.count, 2)
        self.people = people
        self.outcome = read_outcome(people)
        self.variables = read_variables(people)
        self.design = {
            role: self._read_design(role) for role in roles.DESIGN_ROLES if people.recipe.column(role)
        }

    def with_more_terms(self, people: People) -> "Columns":
        """The same columns under a recipe that only curves some of them, or adds their products."""
        other = copy.copy(self)
        other.people = people
        curved = people.recipe.columns_with(options.CURVED)
        other.variables = [replace(item, curved=item.name in curved) for item in self.variables]
        return other

    def _read_design(self, role: Role) -> Array:
        people = self.people
        name = people.recipe.column(role)
        if name not in (variable.name for variable in self.variables):
            people.use(name, role)
        if role.holds == "amounts":
            return people.data.amounts(
                name, role.key, never_negative=role is not roles.ENTRY, has_codes=not self.outcome.is_table
            )
        numbers = group_numbers(people.data.values(name, role.key))
        return np.where(numbers < 0, np.nan, numbers)

    @property
    def every_row(self) -> Array:
        """A row that stands for several people is repeated."""
        rows = np.arange(self.people.data.length)
        return rows if self.people.in_rows is None else np.repeat(rows, self.people.in_rows.astype(int))

    @cached_property
    def gaps(self) -> dict[str, Array]:
        """For each column but the outcome that lacks any value, whether each row lacks it."""
        arrays = {variable.name: variable.values for variable in self.variables}
        arrays |= {self.people.recipe.column(role): values for role, values in self.design.items()}
        return {name: gap for name, values in arrays.items() if (gap := np.isnan(values)).any()}

    def lacking(self, rows: Array) -> tuple[Lacking, ...]:
        """How many of the cases in these rows, and of the others, lack each column; and then any of them."""
        if not self.gaps:
            return ()
        cases = np.nan_to_num(self.outcome.cases.take(rows))
        others = self.outcome.cases.take(rows) == 0
        gaps = {name: gap.take(rows) for name, gap in self.gaps.items()}
        gaps[""] = np.any(list(gaps.values()), axis=0)
        return tuple(
            Lacking(name, int(cases @ gap), int(cases.sum()), int(np.sum(others & gap)), int(others.sum()))
            for name, gap in gaps.items()
            if gap.any()
        )


class Sample:
    """Those of some rows that can be analysed. Where values are to be imputed, they are still NaN."""

    def __init__(self, columns: Columns, rows: Array) -> None:
        self.columns = columns
        self.people = columns.people
        self.recipe = columns.people.recipe
        self.variables = columns.variables
        self.rows = rows
        self.left_out: list[LeftOut] = []
        self._keep_complete()
        if self.has(roles.WEIGHT):
            self._keep(self.of(roles.WEIGHT) > 0, messages.WEIGHT_IS_ZERO())
        if self.has(roles.PERSON_TIME) or self.has(roles.ENTRY):
            self._keep_those_at_risk()
        if self.has(roles.MATCHED):
            self._keep_informative_sets()
        self.values = {variable.name: self._taken(variable.values) for variable in self.variables}
        self.y = self._taken(columns.outcome.cases)
        competing = columns.outcome.competing
        self.competing = None if competing is None else self._taken(competing)

    def with_values(self, values: dict[str, Array]) -> "Sample":
        changed = copy.copy(self)
        changed.values = values
        return changed

    def _taken(self, values: Array) -> Array:
        is_every_row = len(self.rows) == len(values) and self.people.in_rows is None
        return values if is_every_row else values.take(self.rows)

    def has(self, role: Role) -> bool:
        return role in self.columns.design

    def of(self, role: Role) -> Array:
        """The amounts or the groups' numbers in a role's column."""
        values = self._taken(self.columns.design[role])
        return values.astype(np.intp) if role.holds == "groups" else values

    @property
    def exposures(self) -> list[Variable]:
        return [variable for variable in self.variables if variable.is_exposure]

    @property
    def is_survey(self) -> bool:
        return any(map(self.has, roles.SURVEY_ROLES))

    @property
    def weights(self) -> Array:
        return self.of(roles.WEIGHT) if self.has(roles.WEIGHT) else np.ones(len(self.rows))

    @property
    def time_at_risk(self) -> Array:
        if self.has(roles.PERSON_TIME):
            return self.of(roles.PERSON_TIME)
        return self.of(roles.TIME) - (self.of(roles.ENTRY) if self.has(roles.ENTRY) else 0)

    def _keep(self, kept: Array, reason: Message) -> None:
        """`kept` has one value for each row in use."""
        if not kept.all():
            self.left_out.append(LeftOut(reason, int(np.sum(~kept))))
            self.rows = self.rows[kept]
        if not len(self.rows):
            raise InputError(
                _("Nobody is left to analyse. The last step: {reason}.").format(reason=reason), "file"
            )

    def _keep_complete(self) -> None:
        outcome = self.columns.outcome
        imputed = {variable.name for variable in self.variables if copies_to_impute(self.recipe)}
        imputed -= set(map(self.recipe.column, self.columns.design))
        for name, gap in {outcome.name: np.isnan(outcome.cases), **self.columns.gaps}.items():
            lacks = self._taken(gap)
            if name not in imputed or lacks.all():
                self._keep(~lacks, messages.VALUE_MISSING(name=self.people.data.label(name)))

    def _keep_those_at_risk(self) -> None:
        spans = self.time_at_risk
        if (spans < 0).any():
            message = _(
                "“{entry}” is later than “{time}” in some rows ({count:,}). Both must be on one scale, "
                "such as age."
            )
            entry, time = map(self.recipe.column, (roles.ENTRY, roles.TIME))
            raise InputError(message.format(entry=entry, time=time, count=int(np.sum(spans < 0))), "entry")
        self._keep(spans > 0, messages.NO_TIME_AT_RISK())

    def _keep_informative_sets(self) -> None:
        sets = self.of(roles.MATCHED)
        sizes = np.bincount(sets)
        if sizes.max() > MOST_IN_A_SET:
            message = _(
                "“{name}” puts {count:,} people in one matched set, and the limit is {most}. Adjust for "
                "this column instead of matching on it."
            )
            name = self.recipe.column(roles.MATCHED)
            raise InputError(message.format(name=name, count=sizes.max(), most=MOST_IN_A_SET), "matched")
        cases = np.bincount(sets, self._taken(self.columns.outcome.cases))
        self._keep(((cases > 0) & (cases < sizes))[sets], messages.SET_UNINFORMATIVE())
