"""Runs a recipe on a table, by strata or by regression."""

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Question, plain_message
from pafdesk.base.stored_text import as_stored, in_english
from pafdesk.model.modes.line_list.counting import Counting
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table


def _run(counting: Counting, second: Table | None, design: str) -> None:
    with counting.prepared(second):
        if counting.recipe["method"] == "strata":
            counting.tabulate()
            return
        from pafdesk.model.modes.line_list.regression.estimating import estimate

        designs = (
            ["cohort", "case-control"]
            if design == "auto"
            else ["case-control" if design == "case-control" else "cohort"]
        )
        counting.tally["fitted"] = [estimate(counting, designs)]


@in_english()
def count(table: Table, recipe: Recipe, design: str = "auto") -> Tally:
    """The tally. Raises InputError where the user has something to settle."""
    counting = Counting(table, recipe, no_progress)
    _run(counting, None, design)
    return as_stored(counting.tally)


@in_english()
def count_or_ask(
    table: Table, recipe: Recipe, second: Table | None, progress: Progress
) -> tuple[Tally, People]:
    """For the window: a tally that holds any question, and the columns as prepared.

    `second` is to be joined.
    """
    counting = Counting(table, recipe, progress)
    try:
        _run(counting, second, "auto")
    except InputError as error:
        counting.tally["question"], counting.tally["exposures"] = plain_message(error), []
        if isinstance(error, Question):
            counting.tally["guesses"].insert(0, error.guess)
    return as_stored(counting.tally), counting.people
