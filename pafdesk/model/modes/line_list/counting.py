"""Counts a line list by its recipe."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Question, answer, likely, unsettled
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list.preparing import conditions, joining, records, steps
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import levels, yes_no
from pafdesk.model.modes.line_list.reading.values import MISSING, NO, YES, Values, occurrences
from pafdesk.model.modes.line_list.recipe import Recipe, Rule, empty_rule, has, rule_for
from pafdesk.model.modes.line_list.tally import (
    MOST_LEVELS,
    MOST_STRATA,
    ColumnUse,
    Exposure,
    LeftOut,
    blank_tally,
)
from pafdesk.stats import Array
from pafdesk.tables.table import Table


def likely_outcome(table: Table) -> str:
    return next((name for name in table.header if words.is_a("outcome_column", _as_words(name))), "")


def _as_words(name: str) -> str:
    return name.translate(str.maketrans("./-?", "    "))


def _controls_seen(outcome: yes_no.Coding) -> str:
    if any(
        words.is_a("control", word)
        for value in outcome.of(NO)
        for word in _as_words(value).replace(",", " ").split()
    ):
        return _("the outcome is coded case / control")
    names = words.folded(_as_words(outcome.values.name))
    if any(f" {word} " in f" {names} " for word in words.known("case_control_column")):
        return _("the outcome is called “{name}”").format(name=outcome.values.name)
    return ""


def _coding_words(rule: Rule) -> str:
    if rule["reference"]:
        return _("levels, against {reference}").format(reference=rule["reference"])
    if rule["cut"]:
        return _("cut at {threshold}").format(threshold=rule["cut"])
    return (
        f"{listing(rule['yes'], 3)} / {listing(rule['no'], 3)}"
        if rule["yes"] or rule["no"]
        else _("categories")
    )


@dataclass
class Counting:
    """Fills in its tally as far as it gets, so that the window can show the columns beside a question."""

    table: Table
    recipe: Recipe
    progress: Progress

    def __post_init__(self) -> None:
        self.tally, self.people = blank_tally(self.recipe, self.table), People(self.table, self.recipe)
        self._uses: dict[str, ColumnUse] = {}

    def use(self, name: str, role: str, about: str, counts: Sequence[int] = ()) -> None:
        use: Any = {
            "name": name,
            "label": self.people.label(name),
            "role": role,
            "about": about,
            "counts": list(counts),
        }
        self._uses[name] = use

    def coded(self, role: str, coding: yes_no.Coding) -> None:
        values = coding.values
        counts = [sum(values.counts[value] for value in coding.of(side)) for side in (YES, NO, MISSING)]
        self.use(values.name, role, _coding_words(coding.rule), counts)
        if role != "other":
            self.tally["coding"].append(coding.rule)

    def levelled(self, role: str, name: str, found: levels.Levels) -> None:
        self.people.doubt(name, found.doubts)
        self.use(name, role, _coding_words(found.rule))
        self.tally["coding"].append(found.rule)

    def _leave_out(self, name: str, reason: str) -> None:
        self.tally["left_out"].append([name, reason])
        self.use(name, "other", reason)

    def check_roles(self, roles: dict[str, Sequence[str]]) -> list[str]:
        names = [
            name
            for field, given in roles.items()
            for name in dict.fromkeys(self.people.column(text, field).name for text in given if text)
        ]
        for name in names:
            if names.count(name) > 1:
                raise InputError(
                    _("“{name}” has two roles. A column can have only one.").format(name=name), "by"
                )
        return names

    def outcome(self) -> yes_no.Coding:
        if not self.recipe["outcome"]:
            raise InputError(_("Choose the outcome column: the one that says who is a case."), "outcome")
        found = self.people.yes_no(self.recipe["outcome"], "outcome")
        self.coded("outcome", found)
        self.tally["controls_seen"] = _controls_seen(found)
        in_definition = steps.made_from(self.people, found.values.name)
        for column in self.people.columns.values():
            # The answers of a split column are separate things, though they come from one.
            sources = steps.made_from(self.people, column.name) - self.people.set_aside.keys()
            if column.name in in_definition or not sources.isdisjoint({found.values.name, *in_definition}):
                self.people.set_aside.setdefault(column.name, _("it is part of the case definition"))
                if has(self.recipe["exposures"], column.name):
                    text = _(
                        "“{name}” is part of the case definition, so its PAF says nothing about a cause."
                    )
                    self.people.guess(
                        likely(
                            text.format(name=column.name), columns=[column.name], code="part-of-definition"
                        )
                    )
        return found

    def _strata(self) -> Array:
        """Each row's stratum, or −1."""
        names, index, people = [""], np.zeros(self.people.length, np.int8), self.tally["people"]
        for values in (self.people.values(name, "by") for name in self.recipe["by"]):
            found = levels.categories(values)
            known, combined = (
                (index >= 0) & (found.index >= 0),
                index.astype(np.int64) * len(found.names) + found.index,
            )
            index = np.full(len(index), -1)
            present, index[known] = np.unique(combined[known], return_inverse=True)
            # Strata of single people would adjust for nothing, and storing them would store the people.
            if not 0 < len(present) <= min(MOST_STRATA, people / 2):
                message = _(
                    "Adjusting by “{name}” gives {count:,} strata for {people:,.0f} people. Use a column "
                    "with "
                    "fewer values, or cut it at a threshold."
                )
                raise InputError(message.format(name=values.name, count=len(present), people=people), "by")
            places = (divmod(key, len(found.names)) for key in present.tolist())
            names = [
                f"{names[old]}, {values.name} {found.names[new]}".removeprefix(", ") for old, new in places
            ]
            self.levelled("by", values.name, found)
        self.tally["strata"] = names
        return index

    def exposure(self, name: str) -> levels.Levels:
        """An exposure that must be usable, with its reference level first."""
        values = self.people.values(name, "exposure")
        if not levels.has_levels(values):
            self._ask_for_reference(values)
            return self._two_levels(self.people.yes_no(name, "exposure"))
        found = levels.categories(values, as_numbers=True)
        if not 1 < len(found.names) <= min(MOST_LEVELS, max(self.tally["people"] / 2, 2)):
            message = _(
                "“{name}” has {count:,} levels. An exposure needs 2 to {most}, with people in each: cut "
                "numbers into bands."
            )
            raise InputError(
                message.format(name=values.name, count=len(found.names), most=MOST_LEVELS), "reference"
            )
        found = levels.with_reference_first(values, found)
        if len(found.names) == 2 and not values.rule["cut"]:
            found.rule["no"], found.rule["yes"] = ([name] for name in found.names)
        self.levelled("exposure", values.name, found)
        return found

    def _two_levels(self, coding: yes_no.Coding) -> levels.Levels:
        self.coded("exposure", coding)
        index = coding.values.by_row(
            {value: int(side == YES) for value, side in coding.sides.items() if side != MISSING}, -1, np.int8
        )
        names = (
            [f"{sign} {coding.cut}" for sign in "<≥"]
            if coding.cut
            else [listing((coding.values.shown[value] for value in coding.of(side)), 3) for side in (NO, YES)]
        )
        return levels.Levels(names, index, [], coding.rule, [])

    def _ask_for_reference(self, values: Values) -> None:
        coding = yes_no.code(values)
        if coding.problem and not coding.looks_yes_no and not coding.cut and values.quotable([]):
            names = levels.categories(values, as_numbers=True).names
            if 2 < len(names) <= 12:
                text = _(
                    "“{name}” is not yes/no: it has the levels {levels}. With which should the others be "
                    "compared?"
                )
                answers = (answer(shorten(level), reference=f"{values.name}={level}") for level in names)
                raise Question(
                    unsettled(
                        text.format(name=values.name, levels=listing(map(shorten, names))),
                        *answers,
                        columns=[values.name],
                    ),
                    "exposure",
                )

    def _candidate(self, name: str) -> levels.Levels | None:
        """A column that nobody asked for is an exposure if it can be, and is otherwise left out."""
        rule = rule_for(self.recipe, name)
        stated = {**rule, "label": "", "role": ""} != empty_rule(rule["column"])
        if name in self.people.set_aside or (self.people.column(name, "").varied and not stated):
            self._leave_out(name, self.people.set_aside.get(name, _("it has hundreds of different values")))
            return None
        values = self.people.values(name, "exposure")
        if levels.has_levels(values):
            return self.exposure(name)
        coding = yes_no.code(values)
        if not coding.problem:
            self.people.doubt(name, coding.doubts)
            return self._two_levels(coding)
        self._leave_out(name, coding.problem)
        if coding.looks_yes_no or rule["yes"] or rule["no"] or rule["cut"]:
            sentence = _(
                "{names} was left out: {problem}. Say which values count as yes and no to include it."
            )
            self.people.doubt(name, [coding.question(sentence)])
        return None

    def _count(self, name: str, found: levels.Levels, base: Array, weights: Array | None) -> None:
        """`base` numbers each row's stratum and outcome, with a last number for a row that lacks either."""
        size, strata = len(found.names) + 1, len(self.tally["strata"])
        cells = occurrences(base * size + (found.index + 1), (2 * strata + 1) * size, weights)
        counts = cells.reshape(-1, size)[:-1, 1:].reshape(strata, 2, -1).transpose(0, 2, 1)
        tables, several = np.hstack([counts[:, 1:].sum(axis=1), counts[:, 0]]), len(found.names) > 2
        self.tally["exposures"].append(
            Exposure(
                name=name,
                missing=self.tally["people"] - int(tables.sum()),
                tables=tables.tolist(),
                levels=found.names if several else [],
                scores=found.scores if several else [],
                level_counts=counts.reshape(strata, -1).tolist() if several else [],
            )
        )

    def tabulate(self) -> None:
        recipe, tally, people = self.recipe, self.tally, self.people
        taken = self.check_roles(
            {
                "outcome": [recipe["outcome"]],
                "by": recipe["by"],
                "count": [recipe["count"]],
                "exposure": recipe["exposures"],
            }
        )
        weights = records.weights(people)
        tally["people"] = people.length if weights is None else int(weights.sum())
        if weights is not None:
            self.use(people.column(recipe["count"], "count").name, "count", _("people in each row"))
        outcome, stratum = self.outcome().states, self._strata()
        lacking = (outcome == MISSING, (outcome != MISSING) & (stratum < 0))
        tally["no_outcome"], tally["no_stratum"] = (
            int(rows.sum() if weights is None else weights[rows].sum()) for rows in lacking
        )
        base = np.where(
            lacking[0] | lacking[1], 2 * len(tally["strata"]), stratum * 2 + outcome.view(np.int8)
        ).astype(stratum.dtype)
        chosen = list(dict.fromkeys(people.column(name, "exposure").name for name in recipe["exposures"]))
        names = chosen or [column.name for column in people.columns.values() if column.name not in taken]
        for done, name in enumerate(names):
            self.progress(done / len(names))
            if found := self.exposure(name) if chosen else self._candidate(name):
                self._count(name, found, base, weights)
        if recipe["headline"]:
            people.column(recipe["headline"], "headline")

    @contextmanager
    def prepared(self, second: Table | None) -> Iterator[None]:
        """Prepares the people for an analysis; and afterwards, however it ended, lists the columns."""
        try:
            if self.recipe["join"] and second is None:
                second = joining.second_table(self.table, self.recipe["join"], self.progress)
            steps.prepare(self.people, second if self.recipe["join"] else None)
            yield
            records.check_design(self.people)
            self.tally["definitions"] = [
                [
                    self.people.column(name, "define").name,
                    conditions.in_words(conditions.parse(text, "define"), self.people.label),
                ]
                for name, text in self.recipe["define"]
            ]
        finally:
            self.tally["guesses"] = self.people.guesses
            self.tally["rows_left_out"] = [
                LeftOut(reason=reason, count=count) for reason, count in self.people.left_out
            ]
            for column in (
                column for column in self.people.columns.values() if column.name not in self._uses
            ):
                self.use(column.name, "other", self.people.set_aside.get(column.name, ""))
            self.tally["columns"] = [self._uses[column.name] for column in self.people.columns.values()]
