"""Reads the columns of a regression: confounders as numbers or categories, weights, times and groups."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, answer, likely
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import levels, numbers, yes_no
from pafdesk.model.modes.line_list.reading.values import Doubt, Values, canonical, each, is_missing_word
from pafdesk.model.modes.line_list.recipe import VALUE_LISTS, has, rule_for
from pafdesk.stats import Array
from pafdesk.tables.table import Column

MOST_CATEGORIES = 100


def _float(text: str) -> float:
    try:
        return math.nan if "_" in text else float(text)
    except ValueError:
        return math.nan


def _plain_numbers(column: Column) -> Array:
    """For each distinct text, its number if it is plainly one."""
    texts = column.factor()[0]
    found = np.fromiter((_float(text.replace(",", ".")) for text in texts), float, len(texts))
    return np.where(np.abs(found) < 1e100, found, np.nan)


def read_numbers(people: People, name: str, field: str, never_negative: bool = False) -> Array:
    """One number a row, and NaN where it is missing.

    Only the doubtful values of a long column, with its least and greatest, go through the careful reader.
    """
    column = people.column(name, field)
    (texts, codes), found = column.factor(), _plain_numbers(column)
    rules: Any = (rule_for(people.recipe, key) for key in (name, "*"))
    named = [
        _float(part)
        for rule in rules
        for key in VALUE_LISTS
        for text in rule[key]
        for part in (text.replace(",", "."), *text.split(","))
    ]
    present = np.bincount(codes, minlength=len(texts)) > 0
    numbers.check_separators(column.name, list(compress(texts, present & ~np.isnan(found))))
    doubtful = np.isnan(found) | np.isin(found, [*numbers.CODES, *named])
    ordinary = np.flatnonzero(present & ~doubtful)
    places = np.concatenate(
        [
            np.flatnonzero(present & doubtful),
            ordinary[[found[ordinary].argmin(), found[ordinary].argmax()]] if len(ordinary) else ordinary,
        ]
    )
    values = Values(
        Column.derived(
            column.name, lambda: ([texts[place] for place in places.tolist()], np.arange(len(places))), column
        ),
        people.recipe,
    )
    read = numbers.read(values, whole_column=False)
    exact = {value: low for value, (low, high) in read.bounds.items() if low == high}
    if odd := sorted(values.counts.keys() - exact.keys() - read.missing):
        if len(odd) > 3:
            raise InputError(
                _("“{name}” must hold numbers, but {count:,} of its values are something else.").format(
                    name=column.name, count=len(odd)
                ),
                field,
            )
        doubt = Doubt(
            "open",
            _("{names} must hold numbers, which these are not: {values}."),
            tuple(odd),
            ((_("They are missing"), each("missing", odd)),),
        )
        raise Question(doubt.guess([column.name]), field)
    negative = [value for value in values.counts if _float(value) < 0 and value not in values.stated]
    if never_negative and negative:
        message = _("“{name}” has negative values, such as {value}. Correct them, or mark them as missing.")
        raise InputError(message.format(name=column.name, value=negative[0]), field)
    people.doubt(column.name, read.doubts)
    found[places] = values.by_row(exact, np.nan, float)
    return found.take(codes)


def group_numbers(column: Column, missing: list[str]) -> Array:
    """Each row's matched set, cluster or stratum as a number; −1 where it is missing."""
    texts, codes = column.factor()
    gone, numbering = {canonical(part) for text in missing for part in text.split(",")}, dict[str, int]()
    # Among short codes, ND or NK may well be a place.
    keys = [
        -1
        if key in gone or (is_missing_word(key) and (len(key) != 2 or key == "na"))
        else numbering.setdefault(key, len(numbering))
        for key in map(canonical, texts)
    ]
    return np.array(keys).take(codes)


def _standardised(values: Array) -> Array:
    return np.asarray((values - values.mean()) / (values.std() or 1))


def _spline(values: Array) -> list[Array]:
    """A restricted cubic spline, with knots at the 5th, 35th, 65th and 95th percentiles."""
    values = _standardised(values)
    knots = np.unique(np.quantile(values, [0.05, 0.35, 0.65, 0.95]))
    if len(knots) < 3 or len(np.unique(values)) < 4:
        return [values, _standardised(values**2)]
    *cubes, second_last, last = (np.maximum(values - knot, 0) ** 3 for knot in knots)
    shares = (knots[-1] - knots[:-2]) / (knots[-1] - knots[-2])
    return [
        values,
        *(
            _standardised(cube - share * second_last + (share - 1) * last)
            for cube, share in zip(cubes, shares, strict=True)
        ),
    ]


def _indicators(index: Array) -> list[Array]:
    """Against the commonest category."""
    counts = np.bincount(index)
    return [index == place for place in np.flatnonzero(counts) if place != counts.argmax()] or [
        np.zeros(len(index))
    ]


@dataclass
class Confounder:
    name: str
    values: Array
    known: Array
    #: Makes its terms from the values of the rows that are used.
    terms: Callable[[Array], list[Array]]
    #: How it enters the model, in words; and what was applied, if it has categories.
    about: str
    categories: levels.Levels | None = None


def _is_category(people: People, column: Column) -> bool:
    rule = rule_for(people.recipe, column.name)
    if rule["role"] == "number" or has(people.recipe["curved"], column.name):
        return False
    if rule["role"] == "category" or rule["cut"] or rule["reference"] or rule["yes"] or rule["no"]:
        return True
    if column.varied:
        return False
    values = people.values(column.name, "by")
    if not yes_no.code(values).problem:
        return True
    present = values.counts.keys() - levels.missing_categories(values)[0]
    numeric = [value for value in present if (ends := numbers.bounds_of(value)) and ends[0] == ends[1]]
    if len(numeric) * 2 <= len(present):
        return True
    codes = [
        int(value)
        for value in set(numeric) - numbers.read(values).missing
        if value.isdecimal() and len(value) < 7
    ]
    measured = any(words.is_a("measured_column", word) for word in re.split(r"[\W_]+", column.name))
    few = len(present) <= 12 and all(value.lstrip("-").isdecimal() for value in numeric)
    numbered = (
        len(present) <= 60 and len(codes) == len(numeric) and min(codes) <= 1 and max(codes) <= len(codes) + 1
    )
    if measured or len(codes) <= 2 or not (few or numbered):
        return False
    text = (
        _("“{name}” has only a few whole numbers, so they were taken as codes for categories.")
        if few
        else _("“{name}” was taken as an amount, but its numbers could be codes for categories.")
    )
    answers = (
        answer(_("Categories"), columns=f"{column.name}=category"),
        answer(_("An amount"), columns=f"{column.name}=number"),
    )
    people.guess(
        likely(text.format(name=column.name), *answers, columns=[column.name], code="number-or-category")
    )
    return few


def confounder(people: People, name: str) -> Confounder:
    column = people.column(name, "by")
    if _is_category(people, column):
        found = levels.categories(
            people.values(name, "by"), as_numbers=rule_for(people.recipe, name)["role"] != "category"
        )
        if len(found.names) > MOST_CATEGORIES:
            message = _(
                "“{name}” has {count:,} categories, and a confounder can have {most}. Merge some, or use "
                "it as the cluster."
            )
            raise InputError(
                message.format(name=column.name, count=len(found.names), most=MOST_CATEGORIES), "by"
            )
        return Confounder(
            column.name,
            found.index,
            found.index >= 0,
            _indicators,
            _("{count} categories").format(count=len(found.names)),
            found,
        )
    values = read_numbers(people, name, "by")
    if has(people.recipe["curved"], name):
        return Confounder(column.name, values, ~np.isnan(values), _spline, _("a restricted cubic spline"))
    return Confounder(
        column.name, values, ~np.isnan(values), lambda used: [_standardised(used)], _("a straight line")
    )
