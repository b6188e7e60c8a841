"""Applies a recipe's steps in their order: join, drop what is no person, split, define and filter."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable, shorten
from pafdesk.model.modes.line_list.preparing import conditions, joining, records, splitting
from pafdesk.model.modes.line_list.preparing.evaluating import Evaluation
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading.values import MISSING, NO, YES
from pafdesk.model.modes.line_list.recipe import EVERY, VALUE_LISTS, name_key, rule_for
from pafdesk.tables.table import Column, Table

MOST_DEFINITIONS = 100


class _Definitions:
    """Each is worked out when first needed, so one may use another, in any order."""

    def __init__(self, people: People) -> None:
        self._people, self._started = people, set[str]()
        self._waiting = {
            name_key(name): (" ".join(printable(name).split()), text)
            for name, text in people.recipe["define"]
        }
        if len(self._waiting) > MOST_DEFINITIONS:
            raise InputError(
                _("There can be {most} definitions at most.").format(most=MOST_DEFINITIONS), "define"
            )
        for key, (name, _text) in self._waiting.items():
            if not name or key in people.columns:
                raise InputError(
                    _("A definition needs a name of its own, and “{name}” is a column already.").format(
                        name=shorten(name)
                    )
                    if name
                    else _("A definition needs a name."),
                    "define",
                )

    def work_out(self, names: Iterable[str] | None = None) -> None:
        for key in list(self._waiting) if names is None else map(name_key, names):
            if key not in self._waiting:
                continue
            name, text = self._waiting[key]
            if key in self._started:
                raise InputError(_("“{name}” is defined by itself.").format(name=shorten(name)), "define")
            self._started.add(key)
            condition = conditions.parse(text, "define")
            self.work_out(used := list(conditions.columns_in(condition)))
            states = Evaluation(self._people, "define").states(condition)
            column = Column.derived(name, partial(splitting.yes_no_factor, states))
            self._people.add(column, (self._people.column(source, "define").name for source in used))
            del self._waiting[key]


def prepare(people: People, second: Table | None) -> None:
    recipe = people.recipe
    if second:
        joining.join(people, second)
    records.drop_deleted(people)
    records.drop_totals(people)
    for name in recipe["split"]:
        splitting.split(people, name)
    definitions = _Definitions(people)
    if recipe["where"]:
        condition = conditions.parse(recipe["where"], "where")
        definitions.work_out(conditions.columns_in(condition))
        states = Evaluation(people, "where").states(condition)
        text = conditions.in_words(condition, people.label)
        if not (states == YES).any():
            raise InputError(_("No row meets the condition: {condition}.").format(condition=text), "where")
        reasons = [
            (_("Does not meet the condition: {condition}").format(condition=text), np.sum(states == NO)),
            (_("Not known to meet the condition, for missing values"), np.sum(states == MISSING)),
        ]
        people.unfiltered = people.columns, np.arange(people.length)
        people.keep(states == YES, reasons)
    records.check_ids(people)
    definitions.work_out()
    for rule in (rule for rule in recipe["rules"] if rule["column"] != EVERY):
        name = people.column(rule["column"], "rules").name
        if rule["role"] in ("ignore", "id"):
            people.set_aside[name] = (
                _("you chose not to use it") if rule["role"] == "ignore" else _("it is the ID")
            )
    _check_rule_for_all(people)


def _check_rule_for_all(people: People) -> None:
    rule = rule_for(people.recipe, EVERY)
    if rule["cut"] or rule["reference"] or rule["role"] or rule["label"]:
        raise InputError(
            _("* stands for every column only in: {keys}.").format(keys=", ".join(VALUE_LISTS)), "rules"
        )


def made_from(people: People, name: str) -> set[str]:
    """All the columns that went into this one."""
    found, waiting = set[str](), [name]
    while waiting:
        new = set(people.sources.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found
