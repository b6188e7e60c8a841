"""The one table that steps work on: its columns, where they came from, and all that was said of them."""

import copy
import difflib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question
from pafdesk.base.messages import LABELLED, Message, Wording
from pafdesk.base.text import _, listing, printable, shorten
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.amounts import read_amounts
from pafdesk.model.columns.doubts import Doubt, grouped
from pafdesk.model.columns.meanings import MISSING, MISSING_CODES, NO, OTHER
from pafdesk.model.columns.messages import NOT_USABLE_YET, SPELLINGS_MERGED
from pafdesk.model.columns.names import find_name, name_key
from pafdesk.model.columns.rules import EVERY, ColumnKind, Rule
from pafdesk.model.columns.values import ColumnValues, rare_values_doubts
from pafdesk.model.columns.yes_no import Coding
from pafdesk.model.steps.origins import Origin, together
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Table, Top


@dataclass(frozen=True)
class LeftOut:
    """Why some rows were left out, and how many."""

    reason: Wording
    count: int


@dataclass(frozen=True)
class Unfiltered:
    """The table as it would be without the user's filters. A survey's design needs it."""

    before: "Dataset"
    #: Those of its rows that are still there.
    kept: Array
    #: The steps that have run since the first filter.
    later: tuple[Callable[["Dataset"], "Dataset"], ...] = ()

    def followed_by(self, step: Callable[["Dataset"], "Dataset"]) -> "Unfiltered":
        return replace(self, later=(*self.later, step))

    def table(self) -> "Dataset":
        data = self.before
        for step in self.later:
            with suppress(InputError):  # A step need not suit the rows that were left out.
                data = step(data)
        return data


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

    def __init__(
        self, table: Table, rules: Sequence[Rule] = (), grouped: bool = False, source: str = ""
    ) -> None:
        """`source` is the name by which steps know it."""
        self.source = source
        self.name: Wording = table.sheet or table.name
        self.rules = rules
        self.grouped = grouped
        #: All the names and conditions that the user wrote. A value that is among them is no secret.
        self.written = ""
        self.length = table.length
        self.percents_seen = table.percents_seen
        self.columns = {column.name: column for column in table.columns}
        #: The rows above the data, for as long as no step has changed the table.
        self.top: Top | None = table.top
        self.origins = {name: Origin.as_read(source, position) for position, name in enumerate(self.columns)}
        #: Where each row came from. Its `columns` are those that decided which rows there are.
        self.row_origin = replace(Origin.as_read(source, 0), columns=frozenset())
        #: The role that a step gave each column; and the columns whose role a detector proposed.
        self.uses: dict[str, str] = {}
        self.proposed_uses: frozenset[str] = frozenset()
        #: The columns that a join brought, in which a blank is a row that found no match.
        self.looked_up: frozenset[str] = frozenset()
        #: The columns in which a blank may be a step's doing, and so is no sign of a merged cell.
        self.made: frozenset[str] = frozenset()
        #: The columns that say nothing of causes, with the reason.
        self.set_aside: dict[str, Message] = {}
        self.left_out: list[LeftOut] = []
        #: The columns from which each new one was made.
        self.sources: dict[str, list[str]] = {}
        self.unfiltered: Unfiltered | None = None
        #: What has been worked out from this very table, so that it is not worked out again.
        self.remembered: dict[Any, Any] = {}
        self.read_as = list(table.guesses)
        self._other_sheets = [name for name in table.sheets if name != table.sheet]
        self._doubts: list[tuple[str, Doubt]] = []
        self._values: dict[Column, ColumnValues] = {}
        self._amounts: dict[tuple[Column, bool, bool], tuple[Array, list[Doubt]]] = {}
        self._rule_of: dict[str, Rule] | None = None

    @classmethod
    def empty(cls) -> "Dataset":
        return cls(Table([], 0))

    def copy(self) -> "Dataset":
        """The same columns with a record of their own. What was read of them is not read again."""
        other = copy.copy(self)
        for name in ("columns", "origins", "uses", "set_aside", "left_out", "sources", "read_as", "_doubts"):
            setattr(other, name, copy.copy(getattr(self, name)))
        other.remembered = {}
        return other

    @property
    def header(self) -> list[str]:
        return list(self.columns)

    def has(self, name: str) -> bool:
        return find_name(name, self.columns) is not None

    def spelled(self, name: str) -> str:
        """A name as its column spells it; or as it is, if there is no such column."""
        return find_name(name, self.columns) or name

    def column(self, name: str, field: str) -> Column:
        return find_column(self.columns, name, field, self._other_sheets)

    def named(self, names: Iterable[str], field: str) -> list[str]:
        """Some columns' names as the table spells them, each once."""
        return list(dict.fromkeys(self.column(name, field).name for name in names))

    def add(self, column: Column, sources: Iterable[str] = (), origin: Origin | None = None) -> None:
        """Adds or replaces a column. By default its origin is that of the `sources` that it is made from."""
        known = [name for name in dict.fromkeys(sources) if name in self.columns]
        self.origins[column.name] = origin or together(self.origins[name] for name in known)
        earlier = self.sources.get(column.name, []) if column.name in known else []
        self.sources[column.name] = [*earlier, *(name for name in known if name != column.name)]
        if known != [column.name]:
            self.made |= {column.name}
        if not self.looked_up.isdisjoint(known):
            self.looked_up |= {column.name}
        self.columns[column.name] = column
        self.top = None
        self._rule_of = None

    def select(self, names: Mapping[str, str]) -> None:
        """Keeps only some columns, in this order. `names` has each one's new name, by its present one."""

        def moved(held: Mapping[str, Any]) -> dict[str, Any]:
            return {new: held[old] for old, new in names.items() if old in held}

        self.columns = {new: column.renamed(new) for new, column in moved(self.columns).items()}
        self.origins = moved(self.origins)
        self.uses = moved(self.uses)
        self.set_aside = moved(self.set_aside)
        self.proposed_uses = frozenset(moved(dict.fromkeys(self.proposed_uses)))
        self.looked_up = frozenset(moved(dict.fromkeys(self.looked_up)))
        self.made = frozenset(moved(dict.fromkeys(self.made)))
        self.sources = {
            names.get(name, name): [names.get(part, part) for part in parts]
            for name, parts in self.sources.items()
        }
        self.top = None
        self._rule_of = None

    def drop_columns(self, names: Iterable[str]) -> None:
        gone = set(names)
        self.select({name: name for name in self.columns if name not in gone})

    def use(self, roles: Mapping[str, str], is_proposed: bool) -> None:
        columns = [self.columns[name] for name in roles if roles[name] != self.rule_for(name).kind]
        self.uses |= roles
        self.proposed_uses = (
            self.proposed_uses.union(roles) if is_proposed else self.proposed_uses - set(roles)
        )
        self._values = {column: values for column, values in self._values.items() if column not in columns}
        self._rule_of = None

    def rests_on(self, origins: Iterable[Origin]) -> None:
        """Records that these columns have decided which rows there are."""
        columns = self.row_origin.columns | together(origins).columns
        self.row_origin = replace(self.row_origin, columns=columns)

    def take(self, rows: Array) -> None:
        """Makes these the rows. One may come several times."""
        self.columns = {name: column.take(rows) for name, column in self.columns.items()}
        self.origins = {name: origin.taken(rows) for name, origin in self.origins.items()}
        self.row_origin = self.row_origin.taken(rows)
        self.length = len(rows)
        self.top = None
        self._values = {}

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
            rules = {self.spelled(rule.column): rule for rule in self.rules}
            for column, kind in self.uses.items():
                if kind in get_args(ColumnKind):
                    rules[column] = rules.get(column, Rule(column)).changed({"kind": kind})
            self._rule_of = rules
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
                column, self.rule_for(column.name), self.rule_for(EVERY), self.grouped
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
            self.unfiltered = replace(self.unfiltered, kept=self.unfiltered.kept[rows])
        self.left_out += [reason for reason in reasons if reason.count]
        if not rows.all():
            self.take(np.flatnonzero(rows))

    def design(self) -> tuple["Dataset", Array]:
        """The table with the rows that the user filtered out, and the rows of it that are still there."""
        return (
            (self.unfiltered.table(), self.unfiltered.kept)
            if self.unfiltered
            else (self, np.arange(self.length))
        )

    def drop(self, rows: Array, reason: Message) -> None:
        """Leaves out the rows for which a mask is true."""
        self.keep(~rows, LeftOut(reason, int(rows.sum())))

    def guess(self, guess: Guess) -> None:
        self.read_as.append(guess)

    def take_over_guesses(self, other: "Dataset") -> None:
        """Those about a source that is used up. Most of their answers would reread the wrong file."""
        for guess in other.guesses:
            answers = guess.answers if guess.code == "hidden-rows" else ()
            wording = LABELLED(label=other.name, value=guess.wording)
            self.guess(replace(guess, wording=wording, answers=answers, private_answers=()))

    def doubt(self, name: str, doubts: Iterable[Doubt]) -> None:
        self._doubts += [(name, doubt) for doubt in doubts]

    @property
    def doubts(self) -> list[Guess]:
        """The guesses about what values mean."""
        return grouped(self._doubts)

    @property
    def guesses(self) -> list[Guess]:
        return self.read_as + self.doubts
