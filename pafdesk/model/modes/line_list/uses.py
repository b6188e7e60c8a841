"""Changes to a recipe, as the user makes them in the list of columns."""

from collections.abc import Mapping
from dataclasses import replace

from pafdesk.base.text import _
from pafdesk.model.columns.rules import EVERY, Rule
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.options import OPTIONS, Option
from pafdesk.model.modes.line_list.recipe import Recipe, Setting
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.modes.line_list.tally import UNUSED, ColumnUse, Tally

ID = "id"
#: What the menu offers for a column: every role, and two uses that only set it aside.
USES = {**{key: role.label for key, role in ROLES.items()}, ID: _("ID"), UNUSED: _("Not used")}


def _without_needless_settings(recipe: Recipe) -> Recipe:
    in_use = {"", *(name for _key, name in recipe.assigned)}

    def is_needed(setting: Setting) -> bool:
        role = OPTIONS[setting.option].needs
        return in_use.issuperset(setting.columns) and (role is None or bool(recipe.column(role)))

    return replace(recipe, settings=tuple(filter(is_needed, recipe.settings)))


def with_use(recipe: Recipe, name: str, use: str) -> Recipe:
    """The recipe with a column put to one of USES. A column has one use at a time."""
    lists_every_exposure = recipe.method == "strata" and not recipe.columns(roles.EXPOSURE)
    recipe = replace(
        recipe,
        assigned=tuple(pair for pair in recipe.assigned if pair[1] != name),
        settings=tuple(setting for setting in recipe.settings if name not in setting.columns),
        headline="" if recipe.headline == name else recipe.headline,
    )
    role = ROLES.get(use)
    if role and not (role is roles.EXPOSURE and lists_every_exposure):
        recipe = recipe.with_columns(role, [*(recipe.columns(role) if role.several else ()), name])
    rule = recipe.rule_for(name)
    if role is None:
        rule = replace(rule, kind="id" if use == ID else "ignore")
    elif rule.kind in ("id", "ignore"):
        rule = replace(rule, kind="")
    return _without_needless_settings(recipe.with_rule(rule))


def with_method(recipe: Recipe, method: str, first: str) -> Recipe:
    """The recipe adjusted by strata or regression.

    That starts from the exposure `first`, unless some were chosen.
    """
    if method == "strata":
        assigned = tuple(pair for pair in recipe.assigned if not ROLES[pair[0]].needs_regression)
        return replace(recipe, method="strata", assigned=assigned, settings=(), overall_risk=None)
    if recipe.method == "strata":
        recipe = recipe.with_columns(roles.EXPOSURE, recipe.columns(roles.EXPOSURE) or [first])
    return replace(recipe, method="regression", headline="")


def without(recipe: Recipe, name: str) -> Recipe:
    """The recipe with no mention of a column that is gone.

    Conditions that use it are left for the user to mend.
    """
    return replace(
        with_use(recipe, name, UNUSED).with_rule(Rule(name)),
        split=tuple(other for other in recipe.split if other != name),
        define=tuple(pair for pair in recipe.define if pair[0] != name),
    )


def with_definition(recipe: Recipe, old_name: str, name: str, condition: str, use: str) -> Recipe:
    """The recipe with a definition that is new, changed or, if it has no condition, removed.

    It keeps its use.
    """
    if not condition:
        return without(recipe, old_name)
    use = use or _chosen_uses(recipe).get(old_name, roles.EXPOSURE.key)
    if old_name and name != old_name:
        recipe = without(recipe, old_name)
    others = (pair for pair in recipe.define if pair[0] != name)
    recipe = replace(recipe, define=(*others, (name, condition)))
    return recipe if name == old_name else with_use(recipe, name, use)


def _chosen_uses(recipe: Recipe) -> dict[str, str]:
    """The columns that the recipe names, each with its use."""
    found = dict.fromkeys((*recipe.split, recipe.headline), UNUSED)
    found |= {rule.column: ID if rule.kind == "id" else UNUSED for rule in recipe.rules}
    found |= {name: key for key, name in recipe.assigned}
    return {name: use for name, use in found.items() if name not in ("", EVERY)}


def use_of(recipe: Recipe, column: ColumnUse) -> str:
    """The user's choice for a column, even if counting stopped before it; or else what became of it."""
    chosen = _chosen_uses(recipe).get(column.name, UNUSED)
    return column.role if chosen == UNUSED else chosen


def absent(tally: Tally) -> list[str]:
    """The columns that the recipe names and the data lacks."""
    present = set(tally.names)
    return [name for name in _chosen_uses(tally.recipe) if present and name not in present]


def with_only_exposure(recipe: Recipe, name: str) -> Recipe:
    alone = with_use(recipe, name, roles.EXPOSURE.key).with_columns(roles.EXPOSURE, [name])
    return _without_needless_settings(replace(alone, headline=""))


def with_split_switched(recipe: Recipe, name: str) -> Recipe:
    """The recipe with a column split into its answers; or no longer split, if it was."""
    others = tuple(other for other in recipe.split if other != name)
    return replace(recipe, split=others if name in recipe.split else (*others, name))


def with_measurement(recipe: Recipe, name: str, texts: Mapping[Option, str], curved: bool) -> Recipe:
    """The recipe with a column as a measured exposure. `texts` are the values of its options."""
    if name not in recipe.columns(roles.EXPOSURE):
        recipe = with_use(recipe, name, roles.EXPOSURE.key)
    stated = {option: [Setting(option.key, name, text)] if text else [] for option, text in texts.items()}
    stated[options.CURVED] = [Setting(options.CURVED.key, name)] if curved else []
    for option, settings in stated.items():
        others = [setting for setting in recipe.settings_of(option) if setting.column != name]
        recipe = recipe.with_settings(option, [*others, *settings])
    return recipe


def with_setting_switched(recipe: Recipe, setting: Setting) -> Recipe:
    """The recipe with a value added to an option's list; or taken out, if it was there."""
    option = OPTIONS[setting.option]
    others = [other for other in recipe.settings_of(option) if other != setting]
    return recipe.with_settings(option, others if setting in recipe.settings else [*others, setting])
