"""Refuses a recipe whose parts a regression cannot combine, before any row is read."""

from collections.abc import Iterable

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression.summary import MOST_EXPOSURES


def quoted(names: Iterable[str]) -> str:
    return listing(f"“{name}”" for name in dict.fromkeys(names))


def check(recipe: Recipe) -> None:
    """Raises an InputError that names the parts which do not go together."""
    if not 0 < len(recipe.columns(roles.EXPOSURE)) <= MOST_EXPOSURES:
        message = _("A regression needs 1 to {most} exposures. Choose them.")
        raise InputError(message.format(most=MOST_EXPOSURES), "exposure")
    if recipe.column(roles.MATCHED) and (recipe.column(roles.WEIGHT) or recipe.column(roles.TIME)):
        raise InputError(_("Matched sets cannot be combined with weights or a follow-up time."), "matched")
    if recipe.column(roles.COUNT) and any(map(recipe.column, roles.SURVEY_ROLES)):
        raise InputError(
            _("A count column cannot be combined with a survey's weights, clusters or strata."), "count"
        )
    if recipe.text(options.AT) and not recipe.column(roles.TIME):
        raise InputError(_("A time for the answer needs the column of follow-up times."), "time")
    if stray := [
        name for name in recipe.columns_with(options.CURVED) if name not in recipe.columns(roles.ADJUST)
    ]:
        message = _("Only a column that is adjusted for can be curved, not {names}.")
        raise InputError(message.format(names=quoted(stray)), "curved")
