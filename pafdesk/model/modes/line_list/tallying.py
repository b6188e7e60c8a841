"""Runs a recipe on a table, by strata or by regression, and gives its tally."""

from dataclasses import replace
from functools import partial

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Question
from pafdesk.base.messages import Message
from pafdesk.model.modes.line_list import first_look, messages, records, roles
from pafdesk.model.modes.line_list.checks.pending import PendingChecks
from pafdesk.model.modes.line_list.checks.stored import TriedCheck
from pafdesk.model.modes.line_list.outbreak import tallying as outbreak
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.preparing import OtherTables
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table


def _checks(people: People, tally: Tally, design: str, progress: Progress) -> tuple[TriedCheck, ...]:
    from pafdesk.model.modes.line_list.checks import running

    return running.run(people, tally, design, progress)


def _analysed(people: People, design: str) -> Tally:
    people.prepare()
    if not people.recipe.column(roles.OUTCOME):
        raise first_look.ask_for_outcome(people)
    if people.recipe.method == "strata":
        counted = outbreak.tally_of(people)
    else:
        from pafdesk.model.modes.line_list.regression import tallying as regression

        counted = regression.tally_of(people, design)
    records.warn_of_unused_design(people.data, people.recipe)
    return people.completed(counted)


def tally_of(table: Table, recipe: Recipe, design: str = "auto", checks: bool = True) -> Tally:
    """The tally. Raises an InputError where the user has something to settle."""
    people = People(table, recipe)
    tally = _analysed(people, design)
    return replace(tally, checks=_checks(people, tally, design, no_progress)) if checks else tally


def tally_or_question(
    table: Table, recipe: Recipe, others: OtherTables, progress: Progress
) -> tuple[Tally, People]:
    """For the window: a tally that holds any question, and the people as far as they were prepared.

    The tally's checks are still to be run.
    """
    people = People(table, recipe, progress, others)
    try:
        tally = _analysed(people, "auto")
    except InputError as error:
        # Only a declared message is known to quote nobody's data, so only that can be saved.
        declared = isinstance(error.wording, Message)
        question = error.wording if declared else messages.UNFINISHED().with_private(error.wording)
        guesses = (replace(error.guess, wording=question),) if isinstance(error, Question) else ()
        return people.completed(Tally(question=question, guesses=guesses)), people
    return replace(tally, pending=PendingChecks(partial(_checks, people, tally, "auto"))), people
