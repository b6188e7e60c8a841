"""Counts a line list. The tally is all that is ever stored: counts and coding, never the people's rows."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list import coding
from pafdesk.model.modes.line_list.coding import MISSING, NO, YES, Coding, Rule
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import MOST_PEOPLE, NumberReader
from pafdesk.stats import Array
from pafdesk.tables.table import Column, Table

MOST_STRATA = 500
_OUTCOME_NAMES = (
    r"ill|illness|case|cases|case.?status|case.?control|sick|outcome|gastroenteritis|disease|malade|cas|"
    r"caso|enfermo|doente|krank"
)


class Recipe(TypedDict):
    """What the user chose."""

    outcome: str
    #: Empty for every yes/no column.
    exposures: list[str]
    by: list[str]
    count: str
    rules: list[Rule]


class Exposure(TypedDict):
    name: str
    missing: int
    #: a, b, c and d for each stratum.
    tables: list[list[int]]


class Tally(TypedDict):
    file: str
    sha256: str
    sheet: str
    encoding: str
    header_row: int
    recipe: Recipe
    #: What the user must settle before there is an answer.
    question: str
    people: int
    strata: list[str]
    exposures: list[Exposure]
    coding: list[Rule]
    #: A column's name, and why it was left out.
    left_out: list[list[str]]
    #: The left-out columns that look like yes/no.
    unclear: list[str]
    remarks: list[str]


def new_recipe(outcome: str = "") -> Recipe:
    return Recipe(outcome=outcome, exposures=[], by=[], count="", rules=[])


def blank_tally(recipe: Recipe, table: Table | None = None, question: str = "") -> Tally:
    """A tally with nothing counted yet."""
    source = table or Table([], 0, [])
    return Tally(
        file=source.name,
        sha256=source.sha256,
        sheet=source.sheet,
        encoding=source.encoding,
        header_row=source.header_row,
        recipe=recipe,
        question=question,
        people=0,
        strata=[],
        exposures=[],
        coding=[],
        left_out=[],
        unclear=[],
        remarks=list(source.remarks),
    )


def likely_outcome(table: Table) -> str:
    return next((name for name in table.header if re.fullmatch(_OUTCOME_NAMES, name, re.IGNORECASE)), "")


def has_controls(tally: Tally) -> bool:
    """Whether the outcome column calls those who are not cases controls."""
    outcome = _folded(tally["recipe"]["outcome"])
    return any("control" in rule["no"] for rule in tally["coding"] if _folded(rule["column"]) == outcome)


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()


def find_column(table: Table, name: str, field: str) -> Column:
    by_name = {column.name.casefold(): column for column in table.columns}
    wanted = _folded(name)
    if wanted in by_name:
        return by_name[wanted]
    close = [by_name[key].name for key in difflib.get_close_matches(wanted, by_name)]
    message = (
        _("There is no column “{name}”. Did you mean: {names}?")
        if close
        else _("There is no column “{name}”. The columns are: {names}.")
    )
    raise InputError(
        message.format(name=shorten(name), names=listing(map(shorten, close or table.header))), field
    )


def _weights(column: Column) -> Array:
    texts, codes = column.factor()
    counts, reader = [], NumberReader(_("The count"), Kind.COUNT)
    for index, text in enumerate(texts):
        try:
            counts.append(reader.number(text, []))
        except InputError as error:
            message = _("In data row {row:,}, “{name}” is not plainly a whole number of people.")
            raise InputError(
                message.format(row=int(np.argmax(codes == index)) + 1, name=column.name), "count"
            ) from error
    weights = np.array(counts).take(codes)
    if weights.sum() > MOST_PEOPLE:
        raise InputError(
            _("The counts in “{name}” add up to more people than there are.").format(name=column.name),
            "count",
        )
    return weights


def _levels(found: Coding, rule: Rule | None) -> tuple[list[str], Array, Rule]:
    """A stratifying column's level names, each row's level (−1 if missing), and the rule applied."""
    if found.cut and found.problem:
        raise InputError(
            _("“{name}” cannot be cut: {problem}.").format(name=found.name, problem=found.problem), "cut"
        )
    if not found.problem:
        yes, no = (
            (f"≥ {found.cut}", f"< {found.cut}")
            if found.cut
            else (listing(found.of(side), 3) for side in (YES, NO))
        )
        return [yes, no], np.array([0, 1, -1]).take(found.states), found.rule
    stated = {coding.canonical(value) for value in rule["missing"]} if rule else set()
    missing = sorted(value for value in found.sides if coding.is_missing_word(value) or value in stated)
    names = sorted(found.sides.keys() - missing, key=lambda value: (len(value) * value.isdigit(), value))
    places = {name: place for place, name in enumerate(names)}
    applied = coding.empty_rule(found.name)
    applied["missing"] = missing
    return names, np.array([places.get(value, -1) for value in found.values]).take(found.codes), applied


@dataclass
class _Strata:
    names: list[str]
    #: Each row's stratum, or −1.
    index: Array
    rules: list[Rule]


def _strata(columns: Sequence[Column], rules: dict[str, Rule], length: int, people: float) -> _Strata:
    strata = _Strata([""], np.zeros(length, np.int64), [])
    for column in columns:
        names, levels, applied = _levels(coding.code(column, rules.get(column.name)), rules.get(column.name))
        known = (strata.index >= 0) & (levels >= 0)
        present, strata.index[known] = np.unique(
            (strata.index * len(names) + levels)[known], return_inverse=True
        )
        strata.index[~known] = -1
        # Strata of single people would adjust for nothing, and storing them would store the people.
        if not 0 < len(present) <= min(MOST_STRATA, people / 2):
            message = _(
                "Adjusting by “{name}” gives {count:,} strata for {people:,.0f} people. Use a column "
                "with fewer values, or cut it at a threshold."
            )
            raise InputError(message.format(name=column.name, count=len(present), people=people), "by")
        strata.names = [
            f"{strata.names[key // len(names)]}, {column.name} {names[key % len(names)]}".removeprefix(", ")
            for key in present
        ]
        strata.rules.append(applied)
    return strata


def _usable(column: Column, rule: Rule | None, role: str) -> Coding:
    found = coding.code(column, rule)
    if found.problem:
        message = _("“{name}” cannot be used yet: {problem}. Say which values count as yes and no.")
        raise InputError(message.format(name=column.name, problem=found.problem), role)
    return found


def _candidates(table: Table, taken: Sequence[Column], rules: dict[str, Rule], tally: Tally) -> list[Coding]:
    """Every yes/no column. The others go into the tally's list of those left out."""
    usable = []
    for column in (column for column in table.columns if column not in taken):
        if column.varied and column.name not in rules:
            tally["left_out"].append([column.name, _("it has hundreds of different values")])
            continue
        found = coding.code(column, rules.get(column.name))
        if found.problem:
            tally["left_out"].append([column.name, found.problem])
            if found.needs_answer or column.name in rules:
                tally["unclear"].append(column.name)
        else:
            usable.append(found)
    return usable


def count(table: Table, recipe: Recipe, progress: Progress = no_progress) -> Tally:
    """The tally. Raises InputError where the user has something to settle."""
    if not recipe["outcome"]:
        raise InputError(_("Choose the outcome column: the one that says who is a case."), "outcome")
    tally = blank_tally(recipe, table)
    rules = {find_column(table, rule["column"], "rules").name: rule for rule in recipe["rules"]}
    outcome_column, by = (
        find_column(table, recipe["outcome"], "outcome"),
        [find_column(table, name, "by") for name in recipe["by"]],
    )
    counted = [find_column(table, recipe["count"], "count")] if recipe["count"] else []
    chosen = list(dict.fromkeys(find_column(table, name, "exposure") for name in recipe["exposures"]))
    taken = [outcome_column, *by, *counted, *chosen]
    for column in taken:
        if taken.count(column) > 1:
            raise InputError(
                _("“{name}” has two roles. A column can have only one.").format(name=column.name), "by"
            )
    weights = _weights(counted[0]) if counted else None
    tally["people"] = table.length if weights is None else int(weights.sum())
    outcome = _usable(outcome_column, rules.get(outcome_column.name), "outcome")
    strata = _strata(by, rules, table.length, tally["people"])
    exposures = [_usable(column, rules.get(column.name), "exposure") for column in chosen] or _candidates(
        table, taken, rules, tally
    )
    base = (np.maximum(strata.index, 0) * 3 + np.where(strata.index < 0, MISSING, outcome.states)) * 3
    for done, exposure in enumerate(exposures):
        progress(done / len(exposures))
        cells = (
            np.bincount(base + exposure.states, weights, len(strata.names) * 9)
            .reshape(-1, 3, 3)
            .astype(np.int64)
        )
        tables = cells[:, :2, :2].transpose(0, 2, 1).reshape(-1, 4)
        tally["exposures"].append(
            Exposure(name=exposure.name, missing=tally["people"] - int(tables.sum()), tables=tables.tolist())
        )
    tally["strata"], tally["coding"] = (
        strata.names,
        [outcome.rule, *strata.rules, *(exposure.rule for exposure in exposures)],
    )
    for found in (outcome, *exposures):
        if found.cut and (
            codes := [
                value
                for value in ("99", "999", "9999", "-9", "-99")
                if found.sides.get(value, MISSING) != MISSING
            ]
        ):
            text = _(
                "In “{name}”, these were taken as real numbers: {values}. If they mean unknown, mark "
                "them as missing."
            )
            tally["remarks"].append(text.format(name=found.name, values=listing(codes)))
    return tally
