"""The tally: all that is ever stored of a line list. It holds counts and coding, never the people's rows."""

from dataclasses import dataclass, field, replace
from typing import Any

from pafdesk.base import data_files
from pafdesk.base.guesses import Guess
from pafdesk.base.messages import Wording
from pafdesk.model.columns.names import find_name
from pafdesk.model.columns.rules import Rule
from pafdesk.model.inputs.saved_data import from_json, to_json
from pafdesk.model.modes.line_list.checks.pending import PendingChecks
from pafdesk.model.modes.line_list.checks.stored import TriedCheck
from pafdesk.model.modes.line_list.outbreak.counts import ExposureCounts
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.steps.dataset import LeftOut
from pafdesk.model.steps.step import SAVED_AS_PLAIN, Step
from pafdesk.tables.table import HowToRead

MOST_STRATA = 500
#: The use of a column that has no role.
UNUSED = "other"


@dataclass(frozen=True)
class ColumnUse:
    """What became of a column."""

    name: str
    label: str
    #: A role's key, or UNUSED.
    role: str = UNUSED
    #: Its coding in words, or why it is not used.
    about: Wording = ""
    #: Its rows that are yes, no and missing, if it is yes/no.
    counts: tuple[int, int, int] | None = None


@dataclass(frozen=True)
class Tally:
    """The data file, the recipe, and the counts or estimates that came of them."""

    file: Wording = ""
    #: Where the file was. It is read again only when the user asks.
    path: str = ""
    sha256: str = ""
    sheet: str = ""
    how: HowToRead = field(default_factory=HowToRead)
    recipe: Recipe = field(default_factory=Recipe)
    #: What the user must settle before there is an answer.
    question: Wording = ""
    guesses: tuple[Guess, ...] = ()
    rows_read: int = 0
    columns_read: int = 0
    rows_left_out: tuple[LeftOut, ...] = ()
    #: Steps can also add rows, or merge them. It is 0 in a tally that is older than steps.
    rows_after_steps: int = 0
    #: All that ran: the user's own, those that keywords stand for, and those that were proposed.
    steps: tuple[Step, ...] = field(default=(), metadata=SAVED_AS_PLAIN)
    #: Those who remain; and of them, those who lack the outcome, and those who have it but lack a stratum.
    people: int = 0
    no_outcome: int = 0
    no_stratum: int = 0
    #: Why the design seems to be case-control; empty if it does not.
    controls_seen: Wording = ""
    strata: tuple[str, ...] = ()
    exposures: tuple[ExposureCounts, ...] = ()
    #: A regression's estimates, in place of those counts.
    regression: Summary | None = None
    #: The coding that was applied to each column in use.
    coding: tuple[Rule, ...] = ()
    columns: tuple[ColumnUse, ...] = ()
    #: Pairs of a column that could not be an exposure, and why.
    left_out: tuple[tuple[str, Wording], ...] = ()
    #: None if they were not run. They follow from the rest, so they play no part in comparing tallies.
    checks: tuple[TriedCheck, ...] | None = field(default=None, compare=False)
    #: In the window, the checks that follow the answer.
    pending: PendingChecks | None = field(default=None, compare=False, repr=False, metadata={"saved": False})

    @property
    def finished_checks(self) -> tuple[TriedCheck, ...] | None:
        return self.pending.results if self.pending else self.checks

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def rows_kept(self) -> int:
        return self.rows_after_steps or self.rows_read - sum(step.count for step in self.rows_left_out)

    def label_of(self, name: str) -> str:
        """A column's name in words."""
        labels = {column.name: column.label for column in self.columns}
        return labels.get(find_name(name, labels) or name, name)

    def coding_of(self, name: str) -> Rule:
        return next((rule for rule in self.coding if rule.column == name), Rule(name))


def saved(tally: Tally) -> Any:
    """A tally as plain data, with its checks if they have finished."""
    return to_json(replace(tally, checks=tally.finished_checks))


def loaded(data: Any) -> Tally:
    """A saved tally. Raises a ValueError if it is damaged."""
    tally = from_json(data, Tally)
    sound = (
        tally.recipe.is_sound
        and len(tally.strata) <= MOST_STRATA
        and all(item.is_sound(len(tally.strata)) for item in tally.exposures)
        and all(column.role in (*ROLES, UNUSED) for column in tally.columns)
        and (tally.regression is None or tally.regression.is_sound)
        and all(check.is_sound for check in tally.checks or ())
    )
    if not sound:
        raise ValueError("the tally's parts do not fit together")
    data_files.protect_named(tally.path)
    for name in (tally.recipe.join, *(step.uses_up for step in tally.recipe.steps)):
        data_files.protect_named(name)
    return tally
