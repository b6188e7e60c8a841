"""What a column is used for, as the user chooses it in the list of columns."""

from typing import Any, cast

from pafdesk.base.text import _
from pafdesk.model.modes.line_list.recipe import (
    DESIGN_COLUMNS,
    EVERY,
    Recipe,
    empty_rule,
    has,
    rule_for,
    with_rule,
)
from pafdesk.model.modes.line_list.tally import ColumnUse, Tally

USES = {
    "outcome": _("Outcome"),
    "exposure": _("Exposure"),
    "by": _("Adjusted for"),
    "count": _("Count of people"),
    "id": _("ID"),
    "matched": _("Matched set"),
    "weight": _("Survey weight"),
    "cluster": _("Cluster"),
    "survey_strata": _("Survey stratum"),
    "time": _("Follow-up time"),
    "other": _("Not used"),
}
#: The parts of a recipe that name one column, and those that name several.
_SINGLE = ("outcome", "count", *DESIGN_COLUMNS)
_SEVERAL = ("exposures", "by", "curved")


def with_use(recipe: Recipe, name: str, use: str) -> Recipe:
    """A column has one use at a time."""
    found: Any = dict(recipe)
    found |= {key: "" for key in (*_SINGLE, "headline") if has([found[key]], name)}
    found |= {key: [other for other in found[key] if not has([other], name)] for key in _SEVERAL}
    if use in _SINGLE:
        found[use] = name
    elif use == "by":
        found["by"] = [*found["by"], name]
    elif use == "exposure" and (recipe["exposures"] or recipe["method"] == "regression"):
        found["exposures"] = [*found["exposures"], name]
    found["at"] = found["at"] if found["time"] else ""
    rule: Any = dict(rule_for(recipe, name))
    if use in ("id", "other"):
        rule["role"] = "id" if use == "id" else "ignore"
    elif rule["role"] in ("id", "ignore"):
        rule["role"] = ""
    return with_rule(cast(Recipe, found), rule)


def with_method(recipe: Recipe, method: str, first: str) -> Recipe:
    """A regression starts from the exposure that ranked `first`, unless some were chosen."""
    found: Any = recipe | {"method": method}
    if method == "strata":
        found |= dict.fromkeys((*DESIGN_COLUMNS, "at"), "") | {"curved": []}
    elif recipe["method"] == "strata":
        found |= {"exposures": recipe["exposures"] or ([first] if first else []), "headline": ""}
    return cast(Recipe, found)


def without(recipe: Recipe, name: str) -> Recipe:
    """With no mention of a column that is gone. Conditions that use it are left for the user to mend."""
    found = with_rule(with_use(recipe, name, "other"), empty_rule(name))
    found["split"] = [other for other in found["split"] if not has([other], name)]
    found["define"] = [item for item in found["define"] if not has([item[0]], name)]
    return found


def with_definition(recipe: Recipe, old_name: str, name: str, condition: str, use: str) -> Recipe:
    """With a definition that is new, changed or, if it has no condition, removed. It keeps its use."""
    if not condition:
        return without(recipe, old_name)
    use = use or next((used for other, used in _chosen(recipe).items() if has([other], old_name)), "exposure")
    found = without(recipe, old_name) if old_name and not has([name], old_name) else recipe.copy()
    found["define"] = [*(item for item in found["define"] if not has([item[0]], name)), [name, condition]]
    return found if has([name], old_name) else with_use(found, name, use)


def _chosen(recipe: Recipe) -> dict[str, str]:
    """The columns that the recipe names, each with its use."""
    parts: Any = recipe
    found = dict.fromkeys((*recipe["split"], recipe["headline"]), "other")
    found |= {rule["column"]: "id" if rule["role"] == "id" else "other" for rule in recipe["rules"]}
    found |= dict.fromkeys(recipe["exposures"], "exposure") | dict.fromkeys(recipe["by"], "by")
    found |= {parts[key]: key for key in _SINGLE}
    return {name: use for name, use in found.items() if name not in ("", EVERY)}


def use_of(recipe: Recipe, column: ColumnUse) -> str:
    """The user's choice, even if counting stopped before it was reached; or else what became of it."""
    uses = [use for name, use in _chosen(recipe).items() if has([name], column["name"]) and use != "other"]
    return uses[0] if uses else column["role"]


def absent(counted: Tally) -> list[str]:
    """The columns that the recipe names and the data lacks."""
    present = [column["name"] for column in counted["columns"]]
    return [name for name in _chosen(counted["recipe"]) if present and not has(present, name)]
