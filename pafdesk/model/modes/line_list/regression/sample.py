"""Reads the columns of a regression, and chooses the rows that it can use."""

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.messages import Message
from pafdesk.base.text import _
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.columns.meanings import MISSING, YES
from pafdesk.model.modes.line_list import messages, roles
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.regression.variables import Variable, read_confounder, read_exposure
from pafdesk.model.modes.line_list.roles import Role
from pafdesk.model.preparing.dataset import LeftOut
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


class Sample:
    """The columns of a regression.

    Each array has a value for every row of the data; `rows` picks those in use.
    """

    def __init__(self, people: People) -> None:
        self.people = people
        self.recipe = people.recipe
        check_size(people.count, 2)
        #: A row that stands for several people is repeated.
        self.rows = np.arange(people.data.length)
        if people.in_rows is not None:
            self.rows = np.repeat(self.rows, people.in_rows.astype(int))
        self.left_out: list[LeftOut] = []
        self.outcome = self._read_outcome()
        self.variables = self._read_variables()
        self._design = {
            role: self._read_design(role) for role in roles.DESIGN_ROLES if self.recipe.column(role)
        }
        if self.has(roles.WEIGHT):
            self._keep(self.of(roles.WEIGHT) > 0, messages.WEIGHT_IS_ZERO())
        if self.has(roles.MATCHED):
            self._keep_informative_sets()

    def has(self, role: Role) -> bool:
        return role in self._design

    def of(self, role: Role) -> Array:
        """The amounts or the groups' numbers in a role's column, for the rows in use."""
        return self._design[role].take(self.rows)

    @property
    def y(self) -> Array:
        """The outcome of the rows in use."""
        return self.outcome.take(self.rows)

    @property
    def exposures(self) -> list[Variable]:
        return [variable for variable in self.variables if variable.is_exposure]

    @property
    def is_survey(self) -> bool:
        return any(map(self.has, roles.SURVEY_ROLES))

    def _keep(self, kept: Array, reason: Message) -> None:
        """`kept` has one value for each row in use."""
        if not kept.all():
            self.left_out.append(LeftOut(reason, int(np.sum(~kept))))
            self.rows = self.rows[kept]
        if not len(self.rows):
            raise InputError(
                _("Nobody is left to analyse. The last step: {reason}.").format(reason=reason), "file"
            )

    def _require(self, name: str, known: Array) -> None:
        """Leaves out the rows that lack a column."""
        self._keep(known.take(self.rows), messages.VALUE_MISSING(name=self.people.data.label(name)))

    def _read_outcome(self) -> Array:
        coding = self.people.outcome()
        states = coding.states
        self._require(coding.values.name, states != MISSING)
        return np.asarray(states == YES, float)

    def _read_variables(self) -> list[Variable]:
        variables = []
        for role, read in ((roles.EXPOSURE, read_exposure), (roles.ADJUST, read_confounder)):
            for name in self.recipe.columns(role):
                self.people.progress(0)
                variables.append(read(self.people, name))
                self._require(name, ~np.isnan(variables[-1].values))
        return variables

    def _read_design(self, role: Role) -> Array:
        name = self.recipe.column(role)
        if name not in self.recipe.columns(roles.ADJUST):
            self.people.use(name, role)
        if role.holds == "amounts":
            values = self.people.data.amounts(name, role.key, never_negative=True)
        else:
            values = group_numbers(self.people.data.values(name, role.key))
        self._require(name, values >= 0)
        return values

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
        cases = np.bincount(sets, self.y)
        self._keep(((cases > 0) & (cases < sizes))[sets], messages.SET_UNINFORMATIVE())
