"""The line list's arguments, in Python and on the command line."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.columns.names import find_name, name_key
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.common_fields import DESIGN, OVERALL_RISK
from pafdesk.model.modes.arguments import (
    FILE_ARGUMENTS,
    WHERE,
    as_text,
    as_texts,
    condition_given,
    is_guessing,
    is_named_by,
    open_table,
    option_named,
    steps_given,
)
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.options import OPTIONS, Option
from pafdesk.model.modes.line_list.recipe import Adjustment, OverallRisk, Recipe, Setting
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.modes.line_list.statements import (
    RULE_KEYWORDS,
    as_regression,
    defining,
    needs_regression,
    setting_of,
    split_statement,
    stating,
)
from pafdesk.model.modes.mode import FIELDS, Argument
from pafdesk.model.steps.step import Step
from pafdesk.tables.table import Table

_OVERALL_RISK = replace(OVERALL_RISK, when=())
#: How a line list is read and prepared, whatever is then done with it.
_PREPARING = (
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
    Argument("same", _("COLUMN=SPELLING=VALUE: a spelling that counts as another value."), repeatable=True),
    Argument("label", _("COLUMN=WORDS: a column's name in sentences and reports."), repeatable=True),
    Argument(
        "define", _("NAME=CONDITION: a new yes/no column, such as: case=fever and age < 5"), repeatable=True
    ),
    WHERE,
    Argument(
        "split",
        _("A column with several answers in a cell, each of which becomes a column."),
        repeatable=True,
    ),
    Argument("join", _("A second sheet or file, whose columns are added.")),
    Argument("key", _("A column on which to join; or FIRST=SECOND if its names differ."), repeatable=True),
    Argument("checks", _("Do not work out the answer under other readings and models."), is_switch=True),
)


def _of_option(option: Option) -> Argument:
    return Argument(option.key, option.help, repeatable=option.form != "text", bare=option.bare)


#: What the checks of an outbreak table may propose. Each turns it into a regression for its headline.
_PROPOSED_ROLES = (roles.MATCHED, roles.WEIGHT, roles.TIME, roles.IMPUTATION)
_PROPOSED_OPTIONS = (options.INTERACTIONS, options.IMPUTE)
ARGUMENTS = (
    *FILE_ARGUMENTS,
    *(
        Argument(role.key, role.help, repeatable=role.several)
        for role in ROLES.values()
        if not role.needs_regression or role in _PROPOSED_ROLES
    ),
    *map(_of_option, _PROPOSED_OPTIONS),
    Argument("headline", _("The exposure that the answer is about. By default, the one that ranks first.")),
    *_PREPARING,
)
REGRESSION_ARGUMENTS = (
    *FILE_ARGUMENTS,
    *(
        Argument(role.regression_key or role.key, role.regression_help or role.help, repeatable=role.several)
        for role in ROLES.values()
    ),
    Argument("design", _("cohort, cross-sectional or case-control. By default it follows the file.")),
    *map(_of_option, OPTIONS.values()),
    *_PREPARING,
)


def _by_column(given: Mapping[str, Any], keyword: str, names: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs of a column and a text. They come as {column: values} in Python, or as COLUMN=VALUE."""
    stated = given.get(keyword, {})
    if isinstance(stated, Mapping):
        return [(str(column), text) for column, value in stated.items() for text in as_texts(value, keyword)]
    return [split_statement(keyword, text, names) for text in as_texts(stated, keyword)]


def _texts(given: Mapping[str, Any], keyword: str, several: bool = True) -> list[str]:
    return as_texts(given.get(keyword, []), keyword) if several else [as_text(given.get(keyword), keyword)]


def _settings(given: Mapping[str, Any], option: Option, names: Sequence[str]) -> list[Setting]:
    if option.form == "by column":
        pairs = _by_column(given, option.key, names)
        if len({name_key(column) for column, _text in pairs}) < len(pairs):
            raise InputError(_("A column is given {key} twice.").format(key=option.key), option.key)
        return [Setting(option.key, column, text.strip()) for column, text in pairs]
    if isinstance(given.get(option.key), bool):
        return [Setting(option.key, text="yes" if given[option.key] else "no")]
    return [setting_of(option, text, names) for text in _texts(given, option.key, option.form != "text")]


def _with_implied_confounders(recipe: Recipe) -> Recipe:
    """A column that is curved or in an interaction is adjusted for, unless it is already in the model."""
    in_model = [
        name for role in (roles.EXPOSURE, roles.ADJUST, roles.SUBGROUPS) for name in recipe.columns(role)
    ]
    settings = (*recipe.settings_of(options.CURVED), *recipe.settings_of(options.INTERACTIONS))
    implied = [name for setting in settings for name in setting.columns if not find_name(name, in_model)]
    return recipe.with_columns(roles.ADJUST, [*recipe.columns(roles.ADJUST), *implied])


def _table_to_join(given: Mapping[str, Any], table: Table) -> str:
    """A sheet's name, or a file's whole path if the file is found."""
    stated = given.get("join", "")
    name = os.fspath(stated) if isinstance(stated, os.PathLike) else as_text(stated, "join")
    if given.get("key") and not name:
        raise InputError(_("A key needs a sheet or file to join."), "join")
    is_file = name and name not in table.sheets and Path(name).exists()
    return str(Path(name).absolute()) if is_file else name


def _without_source(step: Step, table: Table) -> Step:
    """A step for the line list itself names no source, so that it suits tomorrow's file too."""
    return replace(step, source="") if step.source and is_named_by(step.source, table) else step


def recipe_from(given: Mapping[str, Any], table: Table, method: Adjustment) -> Recipe:
    recipe = Recipe(
        headline=as_text(given.get("headline"), "headline"),
        where=condition_given(given),
        split=tuple(_texts(given, "split")),
        join=_table_to_join(given, table),
        keys=tuple(filter(None, _texts(given, "key"))),
        method=method,
        steps=tuple(_without_source(step, table) for step in steps_given(given)),
        guesses=is_guessing(given),
    )
    for role in ROLES.values():
        keyword = role.regression_key if role.regression_key in given else role.key
        recipe = recipe.with_columns(role, _texts(given, keyword, role.several))
    for option in OPTIONS.values():
        recipe = recipe.with_settings(option, _settings(given, option, table.header))
    for keyword in RULE_KEYWORDS:
        for column, text in _by_column(given, keyword, table.header):
            recipe = stating(recipe, keyword, column, text, table.header)
    for name, condition in _by_column(given, "define", table.header):
        recipe = defining(recipe, name, condition)
    return recipe


def overall_risk_of(inputs: Inputs) -> OverallRisk | None:
    if not (risk := inputs.estimates.get(OVERALL_RISK.key)):
        return None
    if not 0 < risk.value < 1 or risk.lower == 0 or risk.upper == 1:
        raise InputError(_("An overall risk and its limits must lie between 0 and 100%."), OVERALL_RISK.key)
    return OverallRisk(risk.value, risk.error if risk.has_limits else 0.0)


def _tally(given: Mapping[str, Any], table: Table, recipe: Recipe, design: str) -> dict[str, Any]:
    from pafdesk.model.modes.line_list import tallying

    if recipe.method == "regression":
        risk = overall_risk_of(Inputs(given[FIELDS], [_OVERALL_RISK]))
        recipe = replace(_with_implied_confounders(recipe), overall_risk=risk)
        design = "case-control" if risk and design == "auto" else design
    checks = option_named("checks", given.get("checks", True), ("yes", "no")) == "yes"
    return {"line_list": tallying.tally_of(table, recipe, design, checks), "design": design}


def gather(given: dict[str, Any]) -> dict[str, Any]:
    table = open_table(given)
    recipe = recipe_from(given, table, "strata")
    if needs_regression(recipe):
        recipe = as_regression(recipe)
    found = _tally(given, table, recipe, given[FIELDS].values["design"])
    return {"line_list": found["line_list"]}


def gather_regression(given: dict[str, Any]) -> dict[str, Any]:
    table = open_table(given)
    design = option_named("design", given.get("design", "auto"), ("auto", *DESIGN.choices))
    try:
        return _tally(given, table, recipe_from(given, table, "regression"), design)
    except InputError as error:
        if error.field in ROLES:
            error.field = ROLES[error.field].regression_key or error.field
        raise
