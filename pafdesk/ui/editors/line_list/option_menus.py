"""The menu entries for a regression's options. Each entry applies a changed recipe."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from pafdesk.base.text import printable, shorten
from pafdesk.model.columns.names import canonical
from pafdesk.model.modes.line_list import options, roles, uses
from pafdesk.model.modes.line_list.options import OPTIONS, Option
from pafdesk.model.modes.line_list.recipe import Recipe, Setting
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.ui.widgets.controls import add_options, literal

Apply = Callable[[Recipe], None]


def add_switch(menu: QMenu, text: str, is_on: bool, switch: Callable[[], None]) -> QAction:
    action = menu.addAction(text, switch)
    action.setCheckable(True)
    action.setChecked(is_on)
    return action


def _add_setting(menu: QMenu, text: str, recipe: Recipe, setting: Setting, apply: Apply) -> QAction:
    switched = uses.with_setting_switched(recipe, setting)
    return add_switch(menu, text, setting in recipe.settings, partial(apply, switched))


def _add_list(
    menu: QMenu, option: Option, recipe: Recipe, offered: Mapping[Setting, str], apply: Apply
) -> None:
    submenu = menu.addMenu(option.label)
    submenu.setEnabled(bool(offered))
    for setting, text in offered.items():
        _add_setting(submenu, literal(shorten(printable(text), 60)), recipe, setting, apply)


def add_column_options(menu: QMenu, tally: Tally, name: str, apply: Apply) -> None:
    recipe = tally.recipe
    is_regression = recipe.method == "regression"
    curved = _add_setting(menu, options.CURVED.label, recipe, Setting(options.CURVED.key, name), apply)
    curved.setEnabled(
        is_regression and name in (*recipe.columns(roles.ADJUST), *recipe.columns_with(options.MINIMUM_RISK))
    )
    in_model = [*recipe.columns(roles.EXPOSURE), *recipe.columns(roles.ADJUST)]
    chosen = {frozenset(setting.columns): setting for setting in recipe.settings_of(options.INTERACTIONS)}
    partners = {
        chosen.get(frozenset((name, other)), Setting(options.INTERACTIONS.key, name, other)): tally.label_of(
            other
        )
        for other in in_model
        if is_regression and name in in_model and other != name
    }
    _add_list(menu, options.INTERACTIONS, recipe, partners, apply)


def add_model_options(menu: QMenu, recipe: Recipe, outcome_values: Mapping[str, str], apply: Apply) -> None:
    """`outcome_values` are those that could be competing events, each with its spelling in the file."""
    for option in OPTIONS.values():
        if option.form == "text" and option.choices and (option.needs is None or recipe.column(option.needs)):
            default, *_others, last = option.choices
            current = recipe.text(option) or default

            def choose(text: str, option: Option = option) -> None:
                apply(recipe.with_text(option, text))

            # A number of copies, from a command, counts as the last choice.
            add_options(
                menu.addMenu(option.label),
                option.choices,
                current if current in option.choices else last,
                choose,
            )
    if recipe.column(roles.TIME):
        offered = {setting: setting.text for setting in recipe.settings_of(options.COMPETING)}
        named = {canonical(text) for text in offered.values()}
        offered |= {
            Setting(options.COMPETING.key, text=value): shown
            for value, shown in outcome_values.items()
            if value not in named
        }
        _add_list(menu, options.COMPETING, recipe, offered, apply)
