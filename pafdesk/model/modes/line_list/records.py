"""Rows that are not one independent person each: repeated, grouped, weighted or matched."""

import re
from collections.abc import Iterable

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, answer, likely, unsettled
from pafdesk.base.text import _
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.columns.meanings import is_missing_word
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import messages, roles
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import MOST_PEOPLE, NumberReader
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array
from pafdesk.tables.table import Column

#: A first column with no name that says so is taken for an ID only within these limits.
_MOST_ROWS_FOR_COPIES = 20_000
_FEWEST_IDS = 20
_FEWEST_COPIES = 3
_MOST_SHARE_OF_COPIES = 0.6
#: A column looks like matched sets if it has this many groups, of about this many people.
_FEWEST_SETS = 5
_LARGEST_USUAL_SET = 11
#: A table of grouped counts has this many rows.
_GROUPED_ROWS = range(4, 5001)


def named_as(columns: Iterable[Column], kind: str) -> list[str]:
    """The names that are in one list of words."""
    names = (column.name for column in columns)
    return [name for name in names if words.is_a(kind, re.sub("[.-]", " ", name).replace("#", ""))]


def unclaimed(data: Dataset, recipe: Recipe, kind: str) -> list[Column]:
    """The columns with a name from one list of words, of which the user has said nothing."""
    used = {data.spelled(name) for _role, name in recipe.assigned}
    names = named_as(data.columns.values(), kind)
    return [data.columns[name] for name in names if not data.rule_for(name).kind and name not in used]


def _repeats(values: ColumnValues) -> Array:
    """Whether each row has the ID of an earlier row."""
    numbering = {value: number for number, value in enumerate(values.counts) if not is_missing_word(value)}
    ids = values.by_row(numbering, -1, np.int64)
    repeats = ids >= 0
    repeats[np.unique(ids, return_index=True)[1]] = False
    return repeats


def drop_repeated_ids(data: Dataset) -> None:
    """Keeps the first row of each ID, in the columns that the user said are IDs."""
    for rule in data.rules:
        if rule.kind == "id":
            data.drop(
                _repeats(data.values(rule.column, "columns")),
                messages.LATER_ROW_WITH_SAME_ID(name=rule.column),
            )


def _numbers_copied_people(data: Dataset, column: Column) -> bool:
    """Whether a column, whatever its name, numbers people of whom some were entered twice."""
    if data.length > _MOST_ROWS_FOR_COPIES or len(data.columns) <= 2:
        return False
    if data.rule_for(column.name).kind or words.is_a("measured_column", column.name):
        return False
    _codes, first_rows, ids = np.unique(column.factor()[1], return_index=True, return_inverse=True)
    copies = data.length - len(first_rows)
    if len(first_rows) < _FEWEST_IDS or not _FEWEST_COPIES <= copies <= _MOST_SHARE_OF_COPIES * data.length:
        return False
    return all(
        (other.factor()[1] == other.factor()[1][first_rows[ids]]).all() for other in data.columns.values()
    )


def warn_of_repeated_ids(data: Dataset, recipe: Recipe) -> None:
    suspects = unclaimed(data, recipe, "id_column")
    first = next(iter(data.columns.values()))
    if not suspects and _numbers_copied_people(data, first):
        suspects = [first]
    for column in (column for column in suspects if not column.all_different):
        count = _repeats(data.values_of(column)).sum()
        if 0 < count < data.length - 3:
            answers = (
                answer(messages.KEEP_FIRST_ROWS(), columns=f"{column.name}=id"),
                answer(messages.DIFFERENT_PEOPLE(), columns=f"{column.name}=ignore"),
            )
            message = messages.REPEATED_IDS(name=column.name, count=count)
            data.guess(likely(message, *answers, columns=[column.name], code="repeated-ids"))
            return


def warn_of_repeated_cases(data: Dataset, recipe: Recipe, is_case: Array) -> None:
    """A person's rows of follow-up are as good as independent, unless the outcome can recur."""
    stated = [data.column(rule.column, "columns") for rule in data.rules if rule.kind == "id"]
    for column in (*stated, *unclaimed(data, recipe, "id_column")):
        ids = np.zeros(0) if column.all_different else group_numbers(data.values_of(column))[is_case]
        if len(np.unique(ids[ids >= 0])) < np.sum(ids >= 0):
            cluster = answer(messages.USE_AS_CLUSTER(), cluster=column.name)
            message = messages.REPEATED_CASES(name=column.name)
            data.guess(likely(message, cluster, columns=[column.name], code="repeated-ids"))
            return


def _looks_like_sets(values: ColumnValues) -> bool:
    sizes = list(values.counts.values())
    return len(sizes) >= _FEWEST_SETS and bool(2 <= np.median(sizes) <= _LARGEST_USUAL_SET)


def imputation_columns(data: Dataset, recipe: Recipe) -> list[str]:
    """The unused columns that seem to number imputed copies."""
    named = map(data.values_of, unclaimed(data, recipe, "imputation_column"))
    return [
        values.name for values in named if len(values.counts) > 1 and len(set(values.counts.values())) <= 2
    ]


def warn_of_unused_design(data: Dataset, recipe: Recipe) -> None:
    """An analysis that passes over imputed copies, a survey's weights or matched sets is wrong."""
    suspects = []
    if not recipe.column(roles.IMPUTATION):
        suspects += [(name, messages.COPIES_NOT_POOLED) for name in imputation_columns(data, recipe)]
    if not recipe.column(roles.WEIGHT):
        for values in map(data.values_of, unclaimed(data, recipe, "survey_weight_column")):
            if len(values.counts) > 1:
                suspects.append((values.name, messages.WEIGHTS_NOT_USED))
    if not recipe.column(roles.MATCHED):
        for values in map(data.values_of, unclaimed(data, recipe, "matched_set_column")):
            if _looks_like_sets(values):
                suspects.append((values.name, messages.SETS_NOT_USED))
    for name, message in suspects[:2]:
        not_needed = answer(messages.NOT_NEEDED(), columns=f"{name}=ignore")
        data.guess(likely(message(name=name), not_needed, columns=[name], code="design-not-used"))


def _looks_like_counts(data: Dataset, column: Column) -> bool:
    """Whether a column holds whole numbers, beside each combination of a few other values once."""
    counts = column.texts()
    columns = (other.factor()[1] for other in data.columns.values() if other is not column)
    others = [codes for codes in columns if len(np.unique(codes)) < data.length]  # Not R's row numbers.
    if not others or not all(map(str.isdecimal, counts)):
        return False
    if counts == [str(number) for number in range(1, len(counts) + 1)]:
        return False
    few_values = max(len(np.unique(codes)) for codes in others) <= data.length / 2
    return few_values and np.unique(others, axis=1).shape[1] == data.length


def _ask_if_grouped(data: Dataset, recipe: Recipe) -> None:
    for column in unclaimed(data, recipe, "count_column") if data.length in _GROUPED_ROWS else ():
        if _looks_like_counts(data, column):
            answers = (
                answer(messages.ANSWER_YES(), count=column.name),
                answer(messages.ANSWER_NO(), columns=f"{column.name}=ignore"),
            )
            raise Question(
                unsettled(messages.IS_IT_A_COUNT(name=column.name), *answers, columns=[column.name]), "count"
            )


def people_in_rows(data: Dataset, recipe: Recipe) -> Array | None:
    """How many people each row stands for; None if one."""
    if not (name := recipe.column(roles.COUNT)):
        _ask_if_grouped(data, recipe)
        return None
    data.values(name, "count")
    texts, codes = data.column(name, "count").factor()
    reader = NumberReader(_("The count"), Kind.COUNT)
    counts = np.zeros(len(texts))
    for code in np.unique(codes).tolist():
        try:
            counts[code] = reader.number(texts[code], [])
        except InputError as error:
            message = _("In data row {row:,}, “{name}” is not a whole number of people.")
            raise InputError(
                message.format(row=int(np.argmax(codes == code)) + 1, name=name), "count"
            ) from error
    people = counts.take(codes)
    if people.sum() > MOST_PEOPLE:
        raise InputError(
            _("The counts in “{name}” add up to more people than there are.").format(name=name), "count"
        )
    return people
