"""Turns a column with several answers in a cell into one yes/no column for each answer."""

import re
from collections import Counter
from functools import partial

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading.values import (
    BLANK,
    MISSING,
    NO,
    YES,
    Doubt,
    Values,
    canonical,
    is_missing_word,
)
from pafdesk.model.modes.line_list.recipe import name_key
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Factored

MOST_ANSWERS = 200


def yes_no_factor(states: Array) -> Factored:
    return ["yes", "no", ""], states


def _separator(cells: list[str]) -> str:
    """A pattern. Commas in brackets part nothing, and spaces do only if words turn up in other company."""
    for mark in (";", r"\|", r",(?![^()]*\))"):
        if any(re.search(mark, cell) for cell in cells):
            return mark
    company = Counter(word for cell in cells for word in set(cell.split()))
    alone = {cell for cell in cells if " " not in cell}
    coded = not any(char.isupper() for cell in cells for char in cell) or any(
        company[word] > 1 for word in alone
    )
    return " " if coded and max(company.values(), default=0) > 1 else ";"


def _answer(values: Values, chosen: dict[str, set[str]], option: str) -> Factored:
    sides = {value: YES if option in options else NO for value, options in chosen.items()}
    return yes_no_factor(values.by_row(sides, MISSING, np.uint8))


def split(people: People, name: str) -> None:
    values = people.values(name, "split")
    sides = {
        value: values.stated.get(value, MISSING if is_missing_word(value) else YES) for value in values.counts
    }
    cells = {value: values.shown[value] for value, side in sides.items() if side not in (MISSING, NO)}
    separator, names, people_with = _separator(list(cells.values())), dict[str, str](), Counter[str]()
    chosen = {value: set[str]() for value, side in sides.items() if side != MISSING}
    for value, cell in cells.items():
        for part in filter(None, map(str.strip, re.split(separator, cell))):
            if not (words.is_a("none", part) or is_missing_word(canonical(part))):
                names.setdefault(canonical(part), part)
                chosen[value].add(canonical(part))
        people_with.update(dict.fromkeys(chosen[value], values.counts[value]))
    if len(names) > 15 and (lone := [option for option in names if people_with[option] == 1]):
        names = {option: text for option, text in names.items() if people_with[option] > 1}
        text = _(
            "In “{name}”, answers that only one person gave were taken as free text and not listed: "
            "{count:,}."
        )
        people.guess(certain(text.format(name=values.name, count=len(lone))))
    if not 0 < len(names) <= MOST_ANSWERS:
        message = _("“{name}” has {count:,} different answers. It can be split into 1 to {most}.")
        raise InputError(message.format(name=values.name, count=len(names), most=MOST_ANSWERS), "split")
    if BLANK in sides and BLANK not in values.stated:
        answers = (
            (_("They chose nothing"), (("no", BLANK),)),
            (_("They did not answer"), (("missing", BLANK),)),
        )
        sentence = _(
            "In {names}, blank cells were counted as missing. They may be people who chose none of the "
            "answers."
        )
        people.doubt(values.name, [Doubt("likely", sentence, (), answers)])
    for option, text in names.items():
        taken = name_key(text) in people.columns or text.isdigit()
        column = Column.derived(
            f"{values.name}: {text}" if taken else text, partial(_answer, values, chosen, option)
        )
        people.add(column, [values.name])
    people.set_aside[values.name] = _("it was split into its answers")
