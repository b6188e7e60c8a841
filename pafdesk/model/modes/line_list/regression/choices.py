"""Reads a regression's options, and refuses parts that it cannot combine, before any row is read."""

from collections.abc import Iterable

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.arguments import option_named
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression.summary import MOST_EXPOSURES

USUAL_COPIES = 20
_COPIES = range(2, 501)

#: Each part of an analysis, by its keyword, with those that it cannot be combined with.
_CONFLICTS = {
    "matched": ("weight", "time", "person_time", "entry", "impute", "overall_risk"),
    "count": ("weight", "cluster", "survey_strata", "person_time"),
    "person_time": ("time", "entry", "at", "competing", "hazards", "ties", "overall_risk"),
    "entry": ("at", "competing", "hazards"),
    "hazards": ("competing", "minimum_risk"),
    "impute": ("imputation",),
    "overall_risk": ("weight", "cluster", "survey_strata", "time"),
}
_PART_NAMES = {
    **{key: role.label for key, role in roles.ROLES.items()},
    **{key: option.label for key, option in options.OPTIONS.items()},
    "hazards": _("Separate hazards"),
    "impute": _("Imputing missing values"),
    "minimum_risk": _("A measured exposure"),
    "overall_risk": _("Overall risk"),
}


def quoted(names: Iterable[str]) -> str:
    return listing(f"“{name}”" for name in dict.fromkeys(names))


def has_separate_hazards(recipe: Recipe) -> bool:
    text = recipe.text(options.HAZARDS) or "proportional"
    return option_named(options.HAZARDS.key, text, options.HAZARDS.choices) == "separate"


def has_efron_ties(recipe: Recipe) -> bool:
    text = recipe.text(options.TIES) or "breslow"
    return option_named(options.TIES.key, text, options.TIES.choices) == "efron"


def copies_to_impute(recipe: Recipe) -> int:
    """0 if missing values are not imputed."""
    text = recipe.text(options.IMPUTE).lower()
    if text in ("", "no", "false", "0"):
        return 0
    if text in ("yes", "true"):
        return USUAL_COPIES
    if not (text.isdecimal() and int(text[:9]) in _COPIES):
        message = _("impute is “{value}”. Give yes, no, or a number of copies from {least} to {most}.")
        raise InputError(message.format(value=shorten(text), least=_COPIES[0], most=_COPIES[-1]), "impute")
    return int(text)


def products(recipe: Recipe) -> list[tuple[str, str]]:
    """The pairs of columns whose products are in the model."""
    pairs = [(setting.column, setting.text) for setting in recipe.settings_of(options.INTERACTIONS)]
    if groups := recipe.column(roles.SUBGROUPS):
        pairs += [(name, groups) for name in recipe.columns(roles.EXPOSURE)]
    return list({frozenset(pair): pair for pair in pairs}.values())


def _conflict(first: str, second: str) -> InputError:
    """The refusal of two parts, each given by its keyword."""

    def named(key: str) -> str:
        return f"“{_PART_NAMES[key]}” ({key})"

    message = _("{first} cannot be combined with {second}. Leave one of them out.")
    return InputError(message.format(first=named(first), second=named(second)), first)


def _parts(recipe: Recipe) -> set[str]:
    found = {key for key, _name in recipe.assigned} | {setting.option for setting in recipe.settings}
    switches = {
        "hazards": has_separate_hazards(recipe),
        "ties": has_efron_ties(recipe),
        "impute": copies_to_impute(recipe) > 0,
        "overall_risk": recipe.overall_risk is not None,
    }
    return (found - switches.keys()) | {key for key, is_on in switches.items() if is_on}


def _check_parts(recipe: Recipe) -> None:
    parts = _parts(recipe)
    for first, others in _CONFLICTS.items():
        for second in others:
            if {first, second} <= parts:
                raise _conflict(first, second)
    for key in ("at", "entry", "competing", "hazards", "ties"):
        if key in parts and roles.TIME.key not in parts:
            message = _("“{part}” ({key}) needs the column of follow-up times.")
            raise InputError(message.format(part=_PART_NAMES[key], key=key), "time")


def _check_columns(recipe: Recipe) -> None:
    exposures = recipe.columns(roles.EXPOSURE)
    in_model = [*exposures, *recipe.columns(roles.ADJUST), *recipe.columns(roles.SUBGROUPS)]
    measured = recipe.columns_with(options.MINIMUM_RISK)
    paired = [name for pair in products(recipe) for name in pair]
    needs_level = _("{names} is a measured exposure only with a minimum-risk level. Give minimum_risk.")
    curved_exposures = [name for name in recipe.columns_with(options.CURVED) if name in exposures]
    groups = recipe.columns(roles.SUBGROUPS)
    checks = (
        (
            options.MINIMUM_RISK,
            measured,
            exposures,
            _("{names} has a minimum-risk level, but is not an exposure."),
        ),
        (options.CURVED, curved_exposures, measured, needs_level),
        (options.HARM, recipe.columns_with(options.HARM), measured, needs_level),
        (options.SHIFT, recipe.columns_with(options.SHIFT), measured, needs_level),
        (
            options.CURVED,
            recipe.columns_with(options.CURVED),
            [name for name in in_model if name not in groups],
            _("Only an exposure or a confounder can be curved, not {names}."),
        ),
        (options.INTERACTIONS, paired, in_model, _("{names} is in an interaction, but not in the model.")),
    )
    for option, names, allowed, message in checks:
        if stray := [name for name in names if name not in allowed]:
            raise InputError(message.format(names=quoted(stray)), option.key)
    for name in groups:
        if name in (*exposures, recipe.column(roles.OUTCOME)):
            message = _("“{name}” has two roles. A column can have only one.")
            raise InputError(message.format(name=name), roles.SUBGROUPS.key)
    for first, second in products(recipe):
        if first == second:
            message = _("“{name}” cannot interact with itself. Give it a curved effect instead.")
            raise InputError(message.format(name=first), options.INTERACTIONS.key)


def check(recipe: Recipe) -> None:
    """Raises an InputError that names the parts which do not go together."""
    if not 0 < len(recipe.columns(roles.EXPOSURE)) <= MOST_EXPOSURES:
        message = _("A regression needs 1 to {most} exposures. Choose them.")
        raise InputError(message.format(most=MOST_EXPOSURES), "exposure")
    _check_parts(recipe)
    _check_columns(recipe)
