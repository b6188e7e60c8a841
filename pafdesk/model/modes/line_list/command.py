"""The line list's arguments, in Python and on the command line."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, cast

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.common_fields import DESIGN
from pafdesk.model.modes.arguments import FILE_ARGUMENTS, as_text, open_table, option_named
from pafdesk.model.modes.line_list.recipe import (
    DESIGN_COLUMNS,
    VALUE_LISTS,
    Recipe,
    has,
    new_recipe,
    pair,
    stating,
)
from pafdesk.model.modes.mode import Argument
from pafdesk.tables.table import Table


def texts(value: Any, key: str) -> list[str]:
    many = isinstance(value, Iterable) and not isinstance(value, str)
    return [
        str(item) if isinstance(item, bool) else as_text(item, key) for item in (value if many else [value])
    ]


def recipe_from(given: Mapping[str, Any], table: Table) -> Recipe:
    """What is said by column comes as {column: values} in Python, or as COLUMN=VALUE on the command line."""
    recipe: Any = new_recipe()
    recipe |= {key: as_text(given.get(key), key) for key in ("outcome", "count", "headline", "key")}
    recipe |= {key: texts(given.get(key, []), key) for key in ("by", "split")}
    conditions, join = texts(given.get("where", []), "where"), given.get("join", "")
    recipe["where"] = (
        conditions[0] if len(conditions) == 1 else " and ".join(f"({text})" for text in conditions)
    )
    recipe["exposures"], recipe["join"] = (
        texts(given.get("exposure", []), "exposure"),
        os.fspath(join) if isinstance(join, os.PathLike) else as_text(join, "join"),
    )
    if recipe["key"] and not recipe["join"]:
        raise InputError(_("A key needs a sheet or file to join."), "join")
    if recipe["join"] and recipe["join"] not in table.sheets and Path(recipe["join"]).exists():
        recipe["join"] = str(Path(recipe["join"]).absolute())
    for key in (*VALUE_LISTS, "cut", "reference", "label", "columns", "define"):
        stated = given.get(key, {})
        if isinstance(stated, Mapping):
            pairs = [(str(column), text) for column, value in stated.items() for text in texts(value, key)]
        else:
            pairs = [pair(key, text, table.header) for text in texts(stated, key)]
        for column, text in pairs:
            recipe = stating(recipe, key, column, text)
    return cast(Recipe, recipe)


def gather(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.model.modes.line_list import running

    table = open_table(given)
    return {"line_list": running.count(table, recipe_from(given, table))}


def gather_regression(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.model.modes.line_list import running

    table, design = (
        open_table(given),
        option_named("design", given.get("design", "auto"), ("auto", *DESIGN.choices)),
    )
    recipe: Any = recipe_from(given | {"by": given.get("adjust", [])}, table)
    recipe |= {key: as_text(given.get(key), key) for key in (*DESIGN_COLUMNS, "at")}
    recipe |= {"method": "regression", "curved": texts(given.get("curved", []), "curved")}
    recipe["by"] += [name for name in recipe["curved"] if not has(recipe["by"], name)]
    try:
        return {"line_list": running.count(table, recipe, design), "design": design}
    except InputError as error:
        error.field = "adjust" if error.field == "by" else error.field
        raise


#: How a line list is read and prepared, whatever is then done with it.
PREPARING = (
    *FILE_ARGUMENTS,
    Argument("outcome", _("The column that says who is a case.")),
    Argument("count", _("The column that says how many people each row stands for.")),
    Argument(
        "yes",
        _("COLUMN=VALUE,VALUE: values that count as yes. The column * is every one that has them."),
        repeatable=True,
    ),
    Argument("no", _("COLUMN=VALUE,VALUE: values that count as no. A blank is (blank)."), repeatable=True),
    Argument("missing", _("COLUMN=VALUE,VALUE: values that count as missing."), repeatable=True),
    Argument(
        "valid",
        _("COLUMN=VALUE,VALUE: values that are real, though they look like codes for missing."),
        repeatable=True,
    ),
    Argument(
        "cut",
        _("COLUMN=NUMBER: numbers from this one up count as yes. Several, as in 18,40,65, make bands."),
        repeatable=True,
    ),
    Argument(
        "reference",
        _("COLUMN=VALUE: the level with which an exposure's others are compared."),
        repeatable=True,
    ),
    Argument(
        "columns", _("COLUMN=ROLE: ignore, id, number, category, day-first or month-first."), repeatable=True
    ),
    Argument("label", _("COLUMN=WORDS: a column's name in sentences and reports."), repeatable=True),
    Argument(
        "define", _("NAME=CONDITION: a new yes/no column, such as: case=fever and age < 5"), repeatable=True
    ),
    Argument("where", _("Keep only the rows that meet this condition.")),
    Argument(
        "split",
        _("A column with several answers in a cell, each of which becomes a column."),
        repeatable=True,
    ),
    Argument("join", _("A second sheet or file, whose columns are added.")),
    Argument("key", _("The column on which to join; or FIRST=SECOND if its names differ.")),
)
ARGUMENTS = (
    *PREPARING,
    Argument("exposure", _("A column to analyse. By default, every yes/no column."), repeatable=True),
    Argument("headline", _("The exposure that the answer is about. By default, the one that ranks first.")),
    Argument("by", _("A column to adjust by."), repeatable=True),
)

REGRESSION_ARGUMENTS = (
    *PREPARING,
    Argument(
        "exposure", _("An exposure's column. Several get a joint PAF, and shares of it."), repeatable=True
    ),
    Argument("adjust", _("A confounder's column: numbers or categories."), repeatable=True),
    Argument(
        "curved", _("A numeric confounder whose effect is a curve, not a straight line."), repeatable=True
    ),
    Argument("design", _("cohort, cross-sectional or case-control. By default it follows the file.")),
    Argument("matched", _("The column that names each person's matched set.")),
    Argument("weight", _("The column of survey weights.")),
    Argument("cluster", _("The column that names each person's cluster.")),
    Argument("survey_strata", _("The column that names each person's stratum in a survey.")),
    Argument("time", _("The column that says how long each person was followed.")),
    Argument("at", _("The time by which cases are counted.")),
)
