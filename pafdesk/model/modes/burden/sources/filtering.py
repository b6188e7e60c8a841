"""Applies a study's condition to each source that has its columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, certain
from pafdesk.base.text import _, listing, number_text, shorten
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.meanings import YES
from pafdesk.model.columns.names import find_name
from pafdesk.model.columns.ranges import age_spans
from pafdesk.model.columns.row_names import dimension_called, spelling_of
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.sources.cells import factorised
from pafdesk.model.steps import conditions
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Table


def _parts(condition: Condition) -> list[Condition]:
    """Those that must all hold."""
    if isinstance(condition, AtLeast) and condition.count == len(condition.parts):
        return [part for inner in condition.parts for part in _parts(inner)]
    return [condition]


def _comparisons(condition: Condition) -> list[Comparison]:
    if isinstance(condition, AtLeast):
        return [found for part in condition.parts for found in _comparisons(part)]
    if isinstance(condition, Not):
        return _comparisons(condition.part)
    return [condition] if isinstance(condition, Comparison) else []


def _position_of(name: str, header: Mapping[str, int]) -> int | None:
    """By its heading; or else by what it is about, so that "sex" finds "sex_name" and "Gender"."""
    if (found := find_name(name, header)) is not None:
        return header[found]
    return next(
        (position for other, position in header.items() if dimension_called(other) == dimension_called(name)),
        None,
    )


def _with_values(condition: Condition, header: Mapping[str, int]) -> Condition:
    if isinstance(condition, AtLeast):
        return replace(condition, parts=tuple(_with_values(part, header) for part in condition.parts))
    if isinstance(condition, Not):
        return Not(_with_values(condition.part, header))
    if (
        isinstance(condition, Comparison)
        and condition.right.kind == "column"
        and find_name(condition.right.text, header) is None
    ):
        return replace(condition, right=Term("text", condition.right.text))
    return condition


def _as_compared(texts: Sequence[str], name: str, part: Condition, lag: float) -> list[str]:
    """A column's distinct texts, spelled as the condition spells them."""
    dimension = dimension_called(name)
    compared = [item for item in _comparisons(part) if item.left.text == name]
    if dimension == "year" and lag:
        return [number_text(year + lag) if (year := number_of(text)) is not None else text for text in texts]
    if dimension == "age" and any(item.operator not in ("=", "!=") for item in compared):
        spans = age_spans(texts)
        return [
            ""
            if not span
            else f"{span[0]:g}+"
            if span[1] == math.inf
            else f"{span[0]:g}-{max(span[1] - 1, span[0]):g}"
            for span in spans
        ]
    wanted = {spelling_of(item.right.text, dimension): item.right.text for item in compared}
    return [wanted.get(spelling_of(text, dimension), text) for text in texts]


def _column(name: str, texts: list[str], codes: Array) -> Column:
    return Column.derived(name, lambda: (texts, codes))


@dataclass
class Filter:
    text: str
    #: The years by which exposure comes before the cases.
    lag: float = 0
    applied: set[Condition] = field(default_factory=set)
    #: The headings of every source that was seen.
    seen: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.parts = _parts(conditions.parse(self.text, "where")) if self.text.strip() else []

    def take_words_as_values(self, headings: Iterable[str]) -> None:
        """In "location = Peru", a last word that heads no column is a value."""
        header = dict.fromkeys(headings, 0)
        self.parts = [_with_values(part, header) for part in self.parts]

    def positions_needed(self, header: Sequence[str]) -> set[int | None]:
        positions = {name: position for position, name in enumerate(header)}
        return {_position_of(name, positions) for part in self.parts for name in conditions.columns_in(part)}

    def _meeting(
        self, table: BurdenTable, positions: Mapping[str, int], part: Condition, kind: str
    ) -> tuple[Array, list[Guess]]:
        columns = []
        for_all = np.zeros(len(table.rows), bool)
        for name, position in positions.items():
            texts, codes = factorised(table.column(position))
            spelled = _as_compared(texts, name, part, self.lag * (kind == "exposure"))
            columns.append(_column(name, spelled, codes))
            if kind != "totals":  # An RR for both sexes is also one for men.
                for_all |= np.array([not text.strip() or words.is_a("total", text) for text in texts], bool)[
                    codes
                ]
        data = Dataset(Table(columns, len(table.rows)), grouped=True)
        meets = Evaluation(data, "where").states(part) == YES
        # The answers to a doubt are rules for a line list's columns, which this tab does not take.
        doubts = [replace(guess, answers=(), private_answers=()) for guess in data.guesses]
        return meets | for_all, doubts if not for_all.any() else []

    def kept(
        self, table: BurdenTable, aliases: Mapping[str, int], kind: str, skip: Sequence[Condition] = ()
    ) -> tuple[Array, list[Guess], list[Condition]]:
        """Whether each row is kept, what to say of that, and the parts of the condition that applied.

        `aliases` are further names for columns. `kind` is "totals", "exposure" or "risks".
        """
        header = dict(aliases) | {name: position for position, name in enumerate(table.header)}
        self.seen |= dict.fromkeys(table.header)
        kept = np.ones(len(table.rows), bool)
        guesses: list[Guess] = []
        used = []
        for part in (part for part in self.parts if part not in skip):
            found = {name: _position_of(name, header) for name in conditions.columns_in(part)}
            positions = {name: position for name, position in found.items() if position is not None}
            if len(positions) < len(found):
                continue
            used.append(part)
            meets, doubts = self._meeting(table, positions, part, kind)
            years = [
                set(table.column(position))
                for name, position in positions.items()
                if dimension_called(name) == "year"
            ]
            if kind != "totals" and not meets.any() and years and len(years[0]) == 1:
                continue  # A survey of one year serves whichever year the totals are for.
            if not (kept & meets).any():
                raise InputError(
                    _("No row meets the condition: {condition}.").format(condition=self.text), "where"
                )
            kept &= meets
            guesses += doubts
        self.applied.update(used)
        if not kept.all():
            text = _("Rows that do not meet the condition “{condition}”, and were left out: {count:,}.")
            guesses.append(certain(text.format(condition=self.text, count=int(np.sum(~kept)))))
        return kept, guesses, used

    def check_all_applied(self) -> None:
        for part in (part for part in self.parts if part not in self.applied):
            message = _("There is no column “{name}”. The columns are: {names}.")
            names = listing(dict.fromkeys(conditions.columns_in(part)))
            raise InputError(message.format(name=names, names=listing(map(shorten, self.seen))), "where")
