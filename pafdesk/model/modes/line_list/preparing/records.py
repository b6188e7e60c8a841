"""Rows that are not one independent person each: deleted, repeated, grouped, weighted or matched."""

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, answer, certain, likely, unsettled
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import yes_no
from pafdesk.model.modes.line_list.reading.values import NO, YES, is_missing_word
from pafdesk.model.modes.line_list.recipe import has, rule_for
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import MOST_PEOPLE, NumberReader
from pafdesk.stats import Array
from pafdesk.tables.table import Column


def _named(people: People, kind: str) -> list[Column]:
    """The columns with such a name, of which the user has said nothing."""
    recipe = people.recipe
    used = [
        recipe["outcome"],
        recipe["count"],
        *recipe["exposures"],
        *recipe["by"],
        recipe["matched"],
        recipe["cluster"],
    ]
    found = (
        column
        for column in people.columns.values()
        if words.is_a(kind, column.name.replace(".", " ").replace("-", " ").replace("#", ""))
    )
    return [
        column for column in found if not rule_for(recipe, column.name)["role"] and not has(used, column.name)
    ]


def drop_deleted(people: People) -> None:
    """Epi Info marks a deleted record with the status 0. Other programs have a column such as "deleted"."""
    for kind, deleted, guess in (("status_column", NO, certain), ("deleted_column", YES, likely)):
        for column in _named(people, kind):
            gone = yes_no.code(people.values(column.name, "file")).states == deleted
            people.set_aside[column.name] = _("it marks deleted records")
            if gone.any() and not gone.all():
                text = _("Records that “{name}” marks as deleted were left out: {count:,}.").format(
                    name=column.name, count=gone.sum()
                )
                people.guess(
                    guess(
                        text, answer(_("Count them"), columns=f"{column.name}=ignore"), columns=[column.name]
                    )
                )
                people.keep(~gone, [(_("Marked as deleted"), gone.sum())])


def _repeats(people: People, name: str) -> Array:
    """The rows whose ID an earlier row has."""
    values = people.values(name, "columns")
    ids = values.by_row(
        {value: place for place, value in enumerate(values.counts) if not is_missing_word(value)},
        -1,
        np.int64,
    )
    repeats = ids >= 0
    repeats[np.unique(ids, return_index=True)[1]] = False
    return repeats


def _only_copies(people: People, column: Column) -> bool:
    """Whether the first column, whatever its name, numbers people of whom some were entered twice."""
    if (
        people.length > 20_000
        or not 3 <= people.length - len(np.unique(codes := column.factor()[1])) <= people.length * 0.6
    ):
        return False
    _codes, first, which = np.unique(codes, return_index=True, return_inverse=True)
    same = all(
        (other.factor()[1] == other.factor()[1][first[which]]).all() for other in people.columns.values()
    )
    return same and len(first) >= 20 and len(people.columns) > 2


def check_ids(people: People) -> None:
    for rule in people.recipe["rules"]:
        if rule["role"] == "id":
            repeats = _repeats(people, rule["column"])
            people.keep(
                ~repeats,
                [(_("A later row with the same “{name}”").format(name=rule["column"]), repeats.sum())],
            )
    first = next(iter(people.columns.values()))
    unnamed = not rule_for(people.recipe, first.name)["role"] and not words.is_a(
        "measured_column", first.name
    )
    suspects = _named(people, "id_column") or ([first] if unnamed and _only_copies(people, first) else [])
    for column in (column for column in suspects if not people.recipe["count"] and not column.all_different):
        count = _repeats(people, column.name).sum()
        if 0 < count < people.length - 3:
            text = _(
                "Rows that repeat an earlier row's ID in “{name}”: {count:,}. Each was counted as another "
                "person, which is wrong if people were entered twice or have a row for each visit."
            )
            answers = (
                answer(_("Keep each ID's first row"), columns=f"{column.name}=id"),
                answer(_("They are different people"), columns=f"{column.name}=ignore"),
            )
            people.guess(
                likely(
                    text.format(name=column.name, count=count),
                    *answers,
                    columns=[column.name],
                    code="repeated-ids",
                )
            )
            return


def check_design(people: People) -> None:
    """An analysis that passes over a survey's weights, or matched sets, is biased."""
    suspects = []
    for column in () if people.recipe["weight"] else _named(people, "survey_weight_column"):
        if len(people.values(column.name, "file").counts) > 1:
            text = _(
                "“{name}” looks like a survey's weights, but every row counted alike. To use them, adjust by "
                "regression with that column as the survey weight."
            )
            suspects.append((column.name, text))
    for column in () if people.recipe["matched"] else _named(people, "matched_set_column"):
        sizes = list(people.values(column.name, "file").counts.values())
        if len(sizes) >= 5 and 2 <= np.median(sizes) <= 11:
            text = _(
                "“{name}” looks like matched sets, but the analysis is unmatched. To use them, adjust by "
                "regression with that column as the matched set."
            )
            suspects.append((column.name, text))
    for name, text in suspects[:2]:
        other = answer(_("It is not needed"), columns=f"{name}=ignore")
        people.guess(likely(text.format(name=name), other, columns=[name], code="design-not-used"))


def drop_totals(people: People) -> None:
    """Among grouped counts, a row such as "Total" would count its people twice."""
    for column in list(people.columns.values()) if people.recipe["count"] else ():
        values = people.values(column.name, "count")
        totals = [
            value for value in values.counts if words.is_a("total", value) and value not in values.stated
        ]
        if totals and len(values.counts) > len(totals) + 1:
            rows = values.by_row(dict.fromkeys(totals, True), False, bool)
            text = _("Rows with “{value}” in “{name}” were left out, as totals of the others.")
            other = answer(_("Count them"), valid=[f"{column.name}={value}" for value in totals])
            people.guess(
                likely(
                    text.format(value=values.shown[totals[0]], name=column.name), other, columns=[column.name]
                )
            )
            people.keep(~rows, [(_("Totals of other rows"), rows.sum())])


def weights(people: People) -> Array | None:
    """How many people each row stands for; None if one."""
    if not people.recipe["count"]:
        _ask_if_grouped(people)
        return None
    column = people.column(people.recipe["count"], "count")
    (texts, codes), reader = column.factor(), NumberReader(_("The count"), Kind.COUNT)
    counts = np.zeros(len(texts))
    for index in np.unique(codes).tolist():
        try:
            counts[index] = reader.number(texts[index], [])
        except InputError as error:
            message = _("In data row {row:,}, “{name}” is not plainly a whole number of people.")
            raise InputError(
                message.format(row=int(np.argmax(codes == index)) + 1, name=column.name), "count"
            ) from error
    found = counts.take(codes)
    if found.sum() > MOST_PEOPLE:
        raise InputError(
            _("The counts in “{name}” add up to more people than there are.").format(name=column.name),
            "count",
        )
    return found


def _ask_if_grouped(people: People) -> None:
    """Grouped data has a column such as "n", and each combination of the few other values once."""
    for column in _named(people, "count_column") if 4 <= people.length <= 5000 else ():
        others = [other.factor()[1] for other in people.columns.values() if other is not column]
        counts = column.texts()
        numbered = counts == [str(number) for number in range(1, len(counts) + 1)]
        if (
            not others
            or numbered
            or not all(map(str.isdecimal, counts))
            or max(len(np.unique(codes)) for codes in others) > people.length / 2
        ):
            continue
        if np.unique(others, axis=1).shape[1] == people.length:
            text = _("Does “{name}” say how many people each row stands for?").format(name=column.name)
            answers = answer(_("Yes"), count=column.name), answer(_("No"), columns=f"{column.name}=ignore")
            raise Question(unsettled(text, *answers, columns=[column.name]), "count")
