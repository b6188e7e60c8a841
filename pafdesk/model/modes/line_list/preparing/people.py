"""A table's columns with the recipe that says how to read them, and the guesses made along the way."""

import difflib
import re
from collections.abc import Iterable

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question
from pafdesk.base.text import _, listing, printable, shorten
from pafdesk.model.modes.line_list.reading import yes_no
from pafdesk.model.modes.line_list.reading.values import Doubt, Values, grouped
from pafdesk.model.modes.line_list.recipe import Recipe, name_key, rule_for
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Table


def find_column(columns: Iterable[Column], name: str, field: str, sheets: Iterable[str] = ()) -> Column:
    by_name = {name_key(column.name): column for column in columns}
    if name_key(name) in by_name:
        return by_name[name_key(name)]
    close = [by_name[key].name for key in difflib.get_close_matches(name_key(name), by_name)]
    message = (
        _("There is no column “{name}”. Did you mean: {names}?")
        if close
        else _("There is no column “{name}”. The columns are: {names}.")
    )
    names = close or [column.name for column in by_name.values()]
    message = message.format(name=shorten(name), names=listing(map(shorten, names)))
    if sheets:
        message += " " + _("Other sheets: {names}.").format(names=listing(sheets, 8))
    raise InputError(message, field)


def readable(name: str) -> str:
    """A column's name as words.

    >>> [readable(name) for name in ("vanilla.ice.cream", "ate_PM2.5", "Foods (choice=Cake)", "ChefSalad")]
    ['vanilla ice cream', 'ate PM2.5', 'Foods: Cake', 'Chef Salad']
    """
    name = re.sub(r"\s*\(choice=(.*)\)$", r": \1", name)
    spaced = (
        name if " " in name else re.sub(r"_+|(?<=[^\W\d])\.(?=\w)|(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    )
    return printable(spaced).strip() or name


class People:
    def __init__(self, table: Table, recipe: Recipe) -> None:
        self.recipe, self.length = recipe, table.length
        self.columns = {name_key(column.name): column for column in table.columns}
        #: The columns that say nothing of causes, with the reason.
        self.set_aside: dict[str, str] = {}
        #: Why rows were left out, and how many.
        self.left_out: list[tuple[str, int]] = []
        #: The columns from which each new one was made.
        self.sources: dict[str, list[str]] = {}
        #: The columns before the user's filter, and the rows that it kept. A survey's design needs them.
        self.unfiltered: tuple[dict[str, Column], Array] | None = None
        self._other_sheets = [name for name in table.sheets if name != table.sheet]
        self._guesses, self._doubts = list(table.guesses), list[tuple[str, Doubt]]()
        self._values: dict[str, Values] = {}

    def column(self, name: str, field: str) -> Column:
        return self.columns.get(name_key(name)) or find_column(
            self.columns.values(), name, field, self._other_sheets
        )

    def add(self, column: Column, sources: Iterable[str] = ()) -> None:
        self.columns[name_key(column.name)], self.sources[column.name] = column, list(sources)

    def values(self, name: str, field: str) -> Values:
        column = self.column(name, field)
        if column.name not in self._values:
            self._values[column.name] = Values(column, self.recipe)
        return self._values[column.name]

    def label(self, name: str) -> str:
        column = self.column(name, "label")
        return printable(
            rule_for(self.recipe, name)["label"] or shorten(column.label, 80)
        ).strip() or readable(column.name)

    def yes_no(self, name: str, field: str) -> yes_no.Coding:
        """A column that has to be yes/no. Raises a Question if it is not plainly so."""
        found = yes_no.code(self.values(name, field))
        if found.problem:
            doubt = found.question(
                _("{names} cannot be used yet: {problem}. Say which values count as yes and no.")
            )
            raise Question(doubt.guess([found.values.name], for_all=found.looks_yes_no), field)
        self.doubt(found.values.name, found.doubts)
        return found

    def keep(self, rows: Array, reasons: Iterable[tuple[str, int]]) -> None:
        if self.unfiltered:
            self.unfiltered = self.unfiltered[0], self.unfiltered[1][rows]
        self.left_out += [(reason, int(count)) for reason, count in reasons if count]
        if not rows.all():
            places = np.flatnonzero(rows)
            self.columns = {key: column.take(places) for key, column in self.columns.items()}
            self.length, self._values = int(rows.sum()), {}

    def guess(self, guess: Guess) -> None:
        self._guesses.append(guess)

    def doubt(self, name: str, doubts: Iterable[Doubt]) -> None:
        self._doubts += [(name, doubt) for doubt in doubts]

    @property
    def guesses(self) -> list[Guess]:
        return self._guesses + grouped(self._doubts)
