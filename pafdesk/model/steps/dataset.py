"""A table that is being prepared: its columns, the rules for reading them, and the guesses made."""

import copy
import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question
from pafdesk.base.messages import Message, Wording
from pafdesk.base.text import _, listing, printable, shorten
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.amounts import read_amounts
from pafdesk.model.columns.doubts import Doubt, grouped
from pafdesk.model.columns.meanings import MISSING, MISSING_CODES, NO, OTHER
from pafdesk.model.columns.messages import NOT_USABLE_YET, SPELLINGS_MERGED
from pafdesk.model.columns.names import find_name, name_key
from pafdesk.model.columns.rules import EVERY, Rule
from pafdesk.model.columns.values import ColumnValues, rare_values_doubts
from pafdesk.model.columns.yes_no import Coding
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Table


@dataclass(frozen=True)
class LeftOut:
    """Why some rows were left out, and how many."""

    reason: Wording
    count: int


def find_column(columns: Mapping[str, Column], name: str, field: str, sheets: Sequence[str] = ()) -> Column:
    """The column that a name refers to. If there is none, the error suggests close names and other sheets."""
    if (found := find_name(name, columns)) is not None:
        return columns[found]
    by_key = {name_key(other): other for other in columns}
    close = [by_key[key] for key in difflib.get_close_matches(name_key(name), by_key)]
    if close:
        message = _("There is no column “{name}”. Did you mean: {names}?")
    else:
        message = _("There is no column “{name}”. The columns are: {names}.")
    message = message.format(name=shorten(name), names=listing(map(shorten, close or columns)))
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


class Dataset:
    """A method that takes a `field` names that input in any InputError.

    In `grouped` data a row is many people.
    """

    def __init__(self, table: Table, rules: Sequence[Rule] = (), grouped: bool = False) -> None:
        self.rules = rules
        self.length = table.length
        self.columns = {column.name: column for column in table.columns}
        #: The columns that say nothing of causes, with the reason.
        self.set_aside: dict[str, Message] = {}
        self.left_out: list[LeftOut] = []
        #: The columns from which each new one was made.
        self.sources: dict[str, list[str]] = {}
        #: The columns before the user's filter, and the rows that it kept. A survey's design needs them.
        self.unfiltered: tuple[dict[str, Column], Array] | None = None
        self._grouped = grouped
        self._other_sheets = [name for name in table.sheets if name != table.sheet]
        self._guesses = list(table.guesses)
        self._doubts: list[tuple[str, Doubt]] = []
        self._values: dict[Column, ColumnValues] = {}
        self._amounts: dict[tuple[Column, bool, bool], tuple[Array, list[Doubt]]] = {}
        self._rule_of: dict[str, Rule] | None = None

    def copy(self) -> "Dataset":
        """The same columns with a record of their own. What was read of them is not read again."""
        other = copy.copy(self)
        other.set_aside = dict(self.set_aside)
        other.left_out = list(self.left_out)
        other._guesses = list(self._guesses)
        other._doubts = list(self._doubts)
        return other

    def spelled(self, name: str) -> str:
        """A name as its column spells it; or as it is, if there is no such column."""
        return find_name(name, self.columns) or name

    def column(self, name: str, field: str) -> Column:
        return find_column(self.columns, name, field, self._other_sheets)

    def add(self, column: Column, sources: Iterable[str] = ()) -> None:
        self.columns[column.name] = column
        self.sources[column.name] = list(sources)
        self._rule_of = None

    def made_from(self, name: str) -> set[str]:
        """All the columns that went into this one."""
        found: set[str] = set()
        waiting = [name]
        while waiting:
            new = set(self.sources.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    def rule_for(self, name: str) -> Rule:
        """The rule for a column, by its exact name; or for EVERY."""
        if self._rule_of is None:
            self._rule_of = {self.spelled(rule.column): rule for rule in self.rules}
        return self._rule_of.get(name) or Rule(name)

    def label(self, name: str) -> str:
        """A column's name in words."""
        column = self.column(name, "label")
        label = self.rule_for(column.name).label or shorten(column.label, 80)
        return printable(label).strip() or readable(column.name)

    def values_of(self, column: Column) -> ColumnValues:
        """A column's values, only to look at."""
        if column not in self._values:
            self._values[column] = ColumnValues(
                column, self.rule_for(column.name), self.rule_for(EVERY), self._grouped
            )
        return self._values[column]

    def values(self, name: str, field: str) -> ColumnValues:
        """The values of a column that is to be used."""
        values = self.values_of(self.column(name, field))
        values.check_calculated(field)
        self.doubt(values.name, rare_values_doubts(values))
        if merged := tuple(text.replace("=", " → ", 1) for text in values.rule.same):
            self.doubt(values.name, [Doubt("certain", SPELLINGS_MERGED(values=merged))])
        return values

    def yes_no(self, name: str, field: str, also_no: Sequence[str] = ()) -> Coding:
        """A column that has to be yes/no. Raises a Question if it is not plainly so.

        The values `also_no` count as no, and play no part in telling what the others mean.
        """
        values = self.values(name, field)
        if also_no:
            values = copy.copy(values)
            values.stated = values.stated | dict.fromkeys(also_no, MISSING)
        coding = yes_no.code(values)
        coding.sides |= dict.fromkeys(also_no, NO)
        if coding.problem:
            could_recur = coding.looks_yes_no and not any(map(coding.values.is_private, coding.of(OTHER)))
            raise Question(coding.question(NOT_USABLE_YET).guess([coding.values.name], could_recur), field)
        self.doubt(coding.values.name, coding.doubts)
        return coding

    def amounts(self, name: str, field: str, never_negative: bool = False, has_codes: bool = True) -> Array:
        """A column that has to be numbers, with NaN where it is missing.

        Unless it `has_codes`, a 99 is a number like any other, if the user has not said otherwise.
        """
        column = self.column(name, field)
        common_rule = self.rule_for(EVERY)
        if not has_codes:
            stated = ",".join(common_rule.missing).split(",")
            real = (f"{code:.0f}" for code in MISSING_CODES if code > 0)
            common_rule = replace(
                common_rule, valid=(*common_rule.valid, *(text for text in real if text not in stated))
            )
        key = column, never_negative, has_codes
        if key not in self._amounts:
            rule = self.rule_for(column.name)
            self._amounts[key] = read_amounts(column, rule, common_rule, field, never_negative)
        found, doubts = self._amounts[key]
        self.doubt(column.name, doubts)
        return found

    def keep(self, rows: Array, *reasons: LeftOut) -> None:
        """Keeps the rows for which a mask is true."""
        if self.unfiltered:
            columns, kept = self.unfiltered
            self.unfiltered = columns, kept[rows]
        self.left_out += [reason for reason in reasons if reason.count]
        if not rows.all():
            positions = np.flatnonzero(rows)
            self.columns = {name: column.take(positions) for name, column in self.columns.items()}
            self.length = len(positions)
            self._values = {}

    def drop(self, rows: Array, reason: Message) -> None:
        """Leaves out the rows for which a mask is true."""
        self.keep(~rows, LeftOut(reason, int(rows.sum())))

    def guess(self, guess: Guess) -> None:
        self._guesses.append(guess)

    def doubt(self, name: str, doubts: Iterable[Doubt]) -> None:
        self._doubts += [(name, doubt) for doubt in doubts]

    @property
    def guesses(self) -> list[Guess]:
        return self._guesses + grouped(self._doubts)
