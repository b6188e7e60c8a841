"""The recipe: all that the user chose about a line list.

It is saved, and can be applied to tomorrow's file.
"""

import copy
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict, cast, get_args

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten

#: In a rule, the name of every column that has the value.
EVERY = "*"
Role = Literal["", "ignore", "id", "number", "category", "day-first", "month-first"]
VALUE_LISTS = ("yes", "no", "missing", "valid")


class Rule(TypedDict):
    """What the user said of one column. All else about it is guessed."""

    column: str
    yes: list[str]
    no: list[str]
    missing: list[str]
    #: Values that are real, though they look like a code for missing.
    valid: list[str]
    #: A threshold from which numbers count as yes; or several, parted by semicolons, which make bands.
    cut: str
    #: The level with which the others are compared.
    reference: str
    role: Role
    label: str


class Recipe(TypedDict):
    outcome: str
    #: Empty for every column that can be one.
    exposures: list[str]
    #: The exposure that the answer is about; empty for the one that ranks first.
    headline: str
    by: list[str]
    count: str
    rules: list[Rule]
    #: Pairs of a new column's name and its condition.
    define: list[list[str]]
    where: str
    split: list[str]
    #: A second sheet or file, and the column on which it is joined.
    join: str
    key: str
    #: Strata analyse each exposure apart. Regression puts the exposures, and the columns in `by`, in one
    #: model.
    method: Literal["strata", "regression"]
    #: For a regression: the numbers whose effect is curved, the columns of the design, and the horizon.
    curved: list[str]
    matched: str
    weight: str
    cluster: str
    survey_strata: str
    time: str
    at: str


#: The parts of a recipe that name a column of a regression's design.
DESIGN_COLUMNS = ("matched", "weight", "cluster", "survey_strata", "time")


def empty_rule(column: str) -> Rule:
    return Rule(column=column, yes=[], no=[], missing=[], valid=[], cut="", reference="", role="", label="")


def new_recipe(outcome: str = "") -> Recipe:
    return Recipe(
        outcome=outcome,
        exposures=[],
        headline="",
        by=[],
        count="",
        rules=[],
        define=[],
        where="",
        split=[],
        join="",
        key="",
        method="strata",
        curved=[],
        matched="",
        weight="",
        cluster="",
        survey_strata="",
        time="",
        at="",
    )


def name_key(name: str) -> str:
    """The same for every way of typing a column's name."""
    return " ".join(name.split()).casefold()


def has(names: Iterable[str], name: str) -> bool:
    return name_key(name) in map(name_key, names)


def rule_for(recipe: Recipe, column: str) -> Rule:
    return next((rule for rule in recipe["rules"] if has([rule["column"]], column)), None) or empty_rule(
        column
    )


def with_rule(recipe: Recipe, rule: Rule) -> Recipe:
    others = [other for other in recipe["rules"] if not has([other["column"]], rule["column"])]
    return {**recipe, "rules": others if rule == empty_rule(rule["column"]) else [*others, rule]}


def pair(key: str, text: str, names: Iterable[str] = ()) -> tuple[str, str]:
    """The two sides of NAME=VALUE. A known name may itself hold an equals sign, as REDCap's do."""
    for name in sorted((name for name in names if "=" in name), key=len, reverse=True):
        if text.casefold().startswith(f"{name}=".casefold()):
            return name, text[len(name) + 1 :]
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(
            _("Write {key} as COLUMN=VALUE, not “{text}”.").format(key=key, text=shorten(text)), key
        )
    return name.strip(), value


def stating(recipe: Recipe, key: str, column: str, value: str) -> Recipe:
    """The recipe with one more thing said about a column."""
    if key == "define":
        if has((name for name, _condition in recipe["define"]), column):
            raise InputError(_("“{name}” is defined twice.").format(name=shorten(column)), key)
        return {**recipe, "define": [*recipe["define"], [column, value]]}
    rule: Any = copy.deepcopy(rule_for(recipe, column))
    if key in VALUE_LISTS:
        rule[key].append(value)
    elif key == "cut":
        rule[key] = ";".join(filter(None, (rule[key], value.strip())))
    elif key == "columns":
        if value.strip().lower() not in get_args(Role):
            message = _("A column of a line list cannot be “{role}”. Choose from: {roles}.")
            raise InputError(message.format(role=shorten(value), roles=listing(get_args(Role)[1:])), key)
        rule["role"] = value.strip().lower()
    elif rule[key] and rule[key] != value:
        raise InputError(_("“{name}” is given {key} twice.").format(name=shorten(column), key=key), key)
    else:
        rule[key] = value
    return with_rule(recipe, rule)


def answered(recipe: Recipe, arguments: Sequence[Sequence[str]], names: Sequence[str]) -> Recipe:
    """The recipe with a guess's answer, which replaces whatever was said before on that point."""
    found: Any = recipe
    for key, text in arguments:
        if key in recipe:
            found = {**found, key: [*found[key], text] if isinstance(found[key], list) else text}
            continue
        column, value = pair(key, text, names)
        rule: Any = dict(rule_for(found, column))
        rule |= {
            side: [other for other in rule[side] if other != value]
            for side in VALUE_LISTS
            if key in VALUE_LISTS
        }
        rule |= {key: ""} if key in ("cut", "reference") else {}
        found = stating(with_rule(found, rule), key, column, value)
    return cast(Recipe, found)
