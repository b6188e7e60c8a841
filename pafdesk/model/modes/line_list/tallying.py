"""Runs a recipe on a table, by strata or by regression, and gives its tally."""

from dataclasses import replace

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Question
from pafdesk.base.messages import Message
from pafdesk.model.modes.line_list import first_look, messages, records, roles
from pafdesk.model.modes.line_list.outbreak import tallying as outbreak
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.preparing.dataset import Dataset
from pafdesk.tables.table import Table


def _analysed(people: People, second: Table | None, design: str) -> Tally:
    people.prepare(second)
    if not people.recipe.column(roles.OUTCOME):
        raise first_look.ask_for_outcome(people)
    if people.recipe.method == "strata":
        counted = outbreak.tally_of(people)
    else:
        from pafdesk.model.modes.line_list.regression import tallying as regression

        counted = regression.tally_of(people, design)
    records.warn_of_unused_design(people.data, people.recipe)
    return people.completed(counted)


def tally_of(table: Table, recipe: Recipe, design: str = "auto") -> Tally:
    """The tally. Raises an InputError where the user has something to settle."""
    return _analysed(People(table, recipe), None, design)


def tally_or_question(
    table: Table, recipe: Recipe, second: Table | None, progress: Progress
) -> tuple[Tally, Dataset]:
    """For the window: a tally that holds any question, and the columns as far as they were prepared.

    `second` is the table to join, if it has been read.
    """
    people = People(table, recipe, progress)
    try:
        return _analysed(people, second, "auto"), people.data
    except InputError as error:
        # Only a declared message is known to quote nobody's data, so only that can be saved.
        declared = isinstance(error.wording, Message)
        question = error.wording if declared else messages.UNFINISHED().with_private(error.wording)
        guesses = (replace(error.guess, wording=question),) if isinstance(error, Question) else ()
        return people.completed(Tally(question=question, guesses=guesses)), people.data
