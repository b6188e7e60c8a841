"""Reads the exposures and confounders of a regression, as categories or as amounts."""

import re
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import answer, certain, likely
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import levels, numbers, yes_no
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.levels import Levels
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.arguments import option_named
from pafdesk.model.modes.line_list import messages, options, roles
from pafdesk.model.modes.line_list.options import Option
from pafdesk.model.modes.line_list.outbreak.counts import MOST_LEVELS
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression.measured import Measured
from pafdesk.model.modes.line_list.roles import Role
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Basis, Indicators, Line, Spline

MOST_CATEGORIES = 100
#: Up to this many whole numbers are taken for categories. Up to the second many may be, if they count from 1.
_FEW_NUMBERS = 12
_MOST_NUMBERED = 60


@dataclass(frozen=True)
class Variable:
    name: str
    #: Each row's amount, or the number of its level. NaN where it is missing.
    values: Array
    #: The names of its levels; empty for an amount. An exposure's reference comes first.
    levels: tuple[str, ...] = ()
    curved: bool = False
    is_exposure: bool = False
    measured: Measured | None = None

    def exposed(self, values: Array) -> Array:
        """Whether each of an exposure's values is one that removing it would change."""
        return self.measured.is_past(values) if self.measured else values > 0

    def removed(self, values: Array) -> Array:
        """An exposure's values once it is removed. One value stands for every row."""
        return self.measured.removed(values) if self.measured else np.zeros(1)

    def basis(self, values: Array) -> Basis:
        """How it becomes terms, given its values in the rows that are analysed."""
        if self.levels:
            return Indicators.of(values, 0 if self.is_exposure else None)
        return Spline.of(values) if self.curved else Line.of(values)


def _of_levels(name: str, found: Levels) -> Variable:
    return Variable(
        name, np.where(found.index < 0, np.nan, found.index), tuple(found.names_for_saving) or ("",)
    )


def _has_measured_name(name: str) -> bool:
    return any(words.is_a("measured_column", word) for word in re.split(r"[\W_]+", name))


def _numbers_are_codes(people: People, values: ColumnValues, numeric: set[str], distinct: int) -> bool:
    """Whether a column's numbers stand for categories. Where that is only a guess, the user is told."""
    real = numeric - numbers.read(values).missing
    codes = [int(value) for value in real if value.isdecimal() and len(value) < 7]
    if len(codes) <= 2 or _has_measured_name(values.name):
        return False
    few = distinct <= _FEW_NUMBERS and all(value.lstrip("-").isdecimal() for value in numeric)
    count_up = len(codes) == len(numeric) and min(codes) <= 1 and max(codes) <= len(codes) + 1
    if few or (count_up and distinct <= _MOST_NUMBERED):
        message = messages.TAKEN_AS_CATEGORIES if few else messages.TAKEN_AS_AMOUNT
        answers = (
            answer(messages.AS_CATEGORIES(), columns=f"{values.name}=category"),
            answer(messages.AS_AMOUNT(), columns=f"{values.name}=number"),
        )
        # Categories fit any shape, so taking a few numbers as categories cannot bias the answer.
        guess = certain if few else likely
        people.data.guess(
            guess(message(name=values.name), *answers, columns=[values.name], code="number-or-category")
        )
    return few


def _is_category(people: People, name: str) -> bool:
    rule = people.data.rule_for(name)
    if rule.kind == "number" or name in people.recipe.columns_with(options.CURVED):
        return False
    if rule.kind == "category" or rule.cut or rule.reference or rule.yes or rule.no:
        return True
    if people.data.columns[name].varied:
        return False
    values = people.data.values(name, "by")
    if not yes_no.code(values).problem:
        return True
    present = values.counts.keys() - levels.missing_categories(values)[0]
    numeric = {value for value in present if number_of(value) is not None}
    return 2 * len(numeric) <= len(present) or _numbers_are_codes(people, values, numeric, len(present))


def _of_amounts(people: People, name: str, role: Role) -> Variable:
    curved = name in people.recipe.columns_with(options.CURVED)
    amounts = people.data.amounts(name, role.key)
    people.use(name, role, messages.SPLINE() if curved else messages.STRAIGHT_LINE())
    return Variable(name, amounts, curved=curved)


def _typed_number(recipe: Recipe, option: Option, name: str) -> float:
    text = recipe.text(option, name)
    sign = -1 if text.startswith(("-", "−")) else 1
    try:
        return sign * NumberReader(option.label, Kind.AMOUNT).number(re.sub("^[-−+]", "", text), [])
    except InputError as error:
        message = _("{key} of “{name}” must be a number, not “{text}”.")
        raise InputError(message.format(key=option.key, name=name, text=shorten(text)), option.key) from error


def measured_of(recipe: Recipe, name: str) -> Measured:
    if recipe.rule_for(name).cut:
        message = _("“{name}” cannot have both a minimum-risk level (minimum_risk) and a threshold (cut).")
        raise InputError(message.format(name=name), "minimum_risk")
    side = option_named("harm", recipe.text(options.HARM, name) or "above", options.HARM.choices)
    return Measured(
        _typed_number(recipe, options.MINIMUM_RISK, name),
        "above" if side == "above" else "below",
        _typed_number(recipe, options.SHIFT, name) if recipe.text(options.SHIFT, name) else None,
    )


def _read_measured(people: People, name: str) -> Variable:
    measured = measured_of(people.recipe, name)
    variable = _of_amounts(people, name, roles.EXPOSURE)
    if not measured.is_past(variable.values).any():
        message = _(
            "Nobody is on the harmful side of the minimum-risk level of “{name}”. Check its unit, and "
            "which side is harmful."
        )
        raise InputError(message.format(name=name), "minimum_risk")
    return replace(variable, is_exposure=True, measured=measured)


def _read_exposure(people: People, name: str) -> Variable:
    if name in people.recipe.columns_with(options.MINIMUM_RISK):
        return _read_measured(people, name)
    return replace(_of_levels(name, people.exposure(name)), is_exposure=True)


def _read_subgroups(people: People, name: str) -> Variable:
    data = people.data
    found = levels.categories(
        data.values(name, "subgroups"), as_numbers=data.rule_for(name).kind != "category"
    )
    if len(found.names) > MOST_LEVELS:
        message = _(
            "“{name}” has {count:,} values, and there can be {most} subgroups. Cut numbers into bands."
        )
        raise InputError(message.format(name=name, count=len(found.names), most=MOST_LEVELS), "subgroups")
    people.use_levels(roles.SUBGROUPS, found, messages.SO_MANY_CATEGORIES(count=len(found.names)))
    return _of_levels(name, found)


def read_confounder(people: People, name: str) -> Variable:
    data = people.data
    if not _is_category(people, name):
        return _of_amounts(people, name, roles.ADJUST)
    found = levels.categories(data.values(name, "by"), as_numbers=data.rule_for(name).kind != "category")
    if len(found.names) > MOST_CATEGORIES:
        message = _(
            "“{name}” has {count:,} categories, and a confounder can have {most}. Merge some, or use it "
            "as the cluster."
        )
        raise InputError(message.format(name=name, count=len(found.names), most=MOST_CATEGORIES), "by")
    people.use_levels(roles.ADJUST, found, messages.SO_MANY_CATEGORIES(count=len(found.names)))
    return _of_levels(name, found)


def read_variables(people: People) -> list[Variable]:
    """The exposures, the confounders, and any subgroups."""
    recipe = people.recipe
    readers = dict.fromkeys(recipe.columns(roles.EXPOSURE), _read_exposure)
    readers |= dict.fromkeys(recipe.columns(roles.ADJUST), read_confounder)
    readers |= dict.fromkeys(recipe.columns(roles.SUBGROUPS), _read_subgroups)
    variables = []
    for name, read in readers.items():
        people.progress(0)
        variables.append(read(people, name))
    return variables
