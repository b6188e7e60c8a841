"""Turns a column with several answers in a cell into one yes/no column for each answer."""

import re
from collections import Counter
from collections.abc import Collection
from functools import partial

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain
from pafdesk.base.text import _
from pafdesk.model.columns.doubts import Doubt, reading
from pafdesk.model.columns.meanings import MISSING, NO, YES, is_missing
from pafdesk.model.columns.names import BLANK, canonical, find_name
from pafdesk.model.columns.rules import RARE
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import YES_NO_TEXTS
from pafdesk.tables.table import Column, Factored

MOST_ANSWERS = 200
#: Among more answers than this, one that only one person gave is free text.
_MANY_ANSWERS = 15


def _separator(cells: Collection[str]) -> str:
    """A pattern. Commas in brackets part nothing, and spaces do only if words turn up in other company."""
    for mark in (";", r"\|", r",(?![^()]*\))"):
        if any(re.search(mark, cell) for cell in cells):
            return mark
    cells_with = Counter(word for cell in cells for word in set(cell.split()))
    all_lower_case = not any(char.isupper() for cell in cells for char in cell)
    alone_and_in_company = any(cells_with[cell] > 1 for cell in cells if " " not in cell)
    words_recur = max(cells_with.values(), default=0) > 1
    return " " if words_recur and (all_lower_case or alone_and_in_company) else ";"


def _answers_in(values: ColumnValues) -> dict[str, dict[str, str]]:
    """For each value that is not missing, its answers: their canonical spelling, and as they are written."""
    present = [value for value in values.counts if not values.is_missing(value)]
    cells = {value: values.shown[value] for value in present if values.stated.get(value) != NO}
    separator = _separator(cells.values())
    found: dict[str, dict[str, str]] = {value: {} for value in present}
    for value, cell in cells.items():
        for part in map(str.strip, re.split(separator, cell)):
            if not (words.is_a("none", part) or is_missing(part)):
                found[value].setdefault(canonical(part), part)
    return found


def _yes_or_no(values: ColumnValues, answers: dict[str, dict[str, str]], option: str) -> Factored:
    sides = {value: YES if option in chosen else NO for value, chosen in answers.items()}
    return YES_NO_TEXTS, values.by_row(sides, MISSING, np.uint8)


def add_answers(data: Dataset, name: str) -> None:
    """Adds the columns. One person's own answer is not used as a name, unless the user names it too."""
    values = data.values(name, "split")
    answers = _answers_in(values)
    names: dict[str, str] = {}
    rows_with = Counter[str]()
    for value, chosen in answers.items():
        names |= {option: text for option, text in chosen.items() if option not in names}
        rows_with.update(dict.fromkeys(chosen, values.counts[value]))
    lone = [option for option in names if rows_with[option] == 1]
    if len(names) > _MANY_ANSWERS and lone:
        names = {option: text for option, text in names.items() if rows_with[option] > 1}
        data.guess(certain(messages.FREE_TEXT_ANSWERS(name=values.name, count=len(lone))))
    if not 0 < len(names) <= MOST_ANSWERS:
        message = _("“{name}” has {count:,} different answers. It can be split into 1 to {most}.")
        raise InputError(message.format(name=values.name, count=len(names), most=MOST_ANSWERS), "split")
    if BLANK in values.counts and BLANK not in values.stated:
        readings = (
            reading(messages.CHOSE_NOTHING(), no=[BLANK]),
            reading(messages.DID_NOT_ANSWER(), missing=[BLANK]),
        )
        data.doubt(values.name, [Doubt("likely", messages.BLANKS_IN_SPLIT(), readings)])

    private = [
        option
        for option in lone
        if option in names and not values.is_harmless(option) and option not in data.written
    ]
    names |= {option: f"{values.name}: {RARE} {number}" for number, option in enumerate(private, 1)}
    for option, text in names.items():
        taken = find_name(text, data.columns) is not None or text.isdigit()
        column = Column.derived(
            f"{values.name}: {text}" if taken else text, partial(_yes_or_no, values, answers, option)
        )
        data.add(column, [values.name])
    data.set_aside[values.name] = messages.WAS_SPLIT()
