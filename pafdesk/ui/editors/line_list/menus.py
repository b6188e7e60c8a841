"""The line list's menus, "Use as", "More" and "Model options", and what their entries do."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from pafdesk.base.text import _
from pafdesk.model.modes.line_list import options, roles, uses
from pafdesk.model.modes.line_list.tally import UNUSED
from pafdesk.ui.editors.file_editor import choose_data_file
from pafdesk.ui.editors.line_list import option_menus
from pafdesk.ui.editors.line_list.join_dialog import JoinDialog
from pafdesk.ui.editors.line_list.recipe_editor import RecipeEditor
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import add_options, literal
from pafdesk.ui.widgets.prompts import run_dialog

#: An outcome with more values than this is no list of events.
_MOST_EVENTS = 30


def _add_entry(
    editor: RecipeEditor, menu: QMenu, text: str, action: Callable[..., object], *arguments: object
) -> QAction:
    return menu.addAction(text, lambda: editor.handler(action, *arguments)())


def fill_use_menu(editor: RecipeEditor, menu: QMenu) -> None:
    name = editor.column_list.name
    recipe = editor.recipe
    set_use = editor.handler(lambda use: editor.set_use(use, name))
    present = next((item for item in editor.tally.columns if item.name == name), None)
    if present is None:
        add_options(menu, {UNUSED: uses.USES[UNUSED]}, "", set_use)
        return
    add_options(menu, uses.USES, uses.use_of(recipe, present), set_use)
    menu.addSeparator()
    _add_entry(editor, menu, _("The only exposure"), editor.apply, uses.with_only_exposure(recipe, name))
    list_all = _add_entry(
        editor, menu, _("List every exposure"), editor.apply, recipe.with_columns(roles.EXPOSURE, [])
    )
    list_all.setEnabled(recipe.method == "strata" and bool(recipe.columns(roles.EXPOSURE)))
    splitting = _("Several answers in a cell: split them")
    switched = uses.with_split_switched(recipe, name)
    option_menus.add_switch(
        menu, splitting, name in recipe.split, lambda: editor.handler(editor.apply, switched)()
    )
    menu.addSeparator()
    is_measured = name in recipe.columns_with(options.MINIMUM_RISK)
    option_menus.add_switch(
        menu, _("A measured exposure…"), is_measured, lambda: editor.handler(_edit_measured, editor, name)()
    )
    option_menus.add_column_options(menu, editor.tally, name, editor.handler(editor.apply))


def _edit_measured(editor: RecipeEditor, name: str) -> None:
    from pafdesk.ui.editors.line_list.measured_dialog import MeasuredDialog

    dialog = MeasuredDialog(editor, uses.with_method(editor.recipe, "regression", name), name)
    if run_dialog(dialog):
        editor.apply(dialog.recipe)


def _outcome_values(editor: RecipeEditor) -> dict[str, str]:
    """Those that could be competing events."""
    name = editor.recipe.column(roles.OUTCOME)
    if not (editor.rows_in_memory and editor.recipe.column(roles.TIME) and name in editor.tally.names):
        return {}
    data = editor.prepared()
    values = data.values_of(data.columns[name])
    present = [value for value in values.counts if not values.is_missing(value)]
    return {value: values.shown[value] for value in present} if len(present) <= _MOST_EVENTS else {}


def fill_more_menu(editor: RecipeEditor, menu: QMenu) -> None:
    table = editor.rows_in_memory.table if editor.rows_in_memory else None
    join_menu = menu.addMenu(_("&Join"))
    join_menu.setEnabled(table is not None)
    for sheet in table.sheets if table else ():
        if sheet != editor.tally.sheet:
            _add_entry(editor, join_menu, literal(sheet), _join, editor, sheet)
    _add_entry(editor, join_menu, _("Another file…"), _join, editor, "")
    unjoin = _add_entry(
        editor, join_menu, _("Nothing"), editor.apply, replace(editor.recipe, join="", keys=())
    )
    unjoin.setEnabled(bool(editor.recipe.join))
    editor.add_reading_menus(menu, table)


def fill_model_menu(editor: RecipeEditor, menu: QMenu) -> None:
    option_menus.add_model_options(menu, editor.recipe, _outcome_values(editor), editor.handler(editor.apply))


def _join(editor: RecipeEditor, sheet: str) -> None:
    """Joins a sheet; or, with none named, a file that the user chooses."""
    loaded = editor.rows()
    name = sheet or str(choose_data_file(editor))
    second = wait_for(editor, _("Reading the data…"), partial(loaded.others.named, name))
    dialog = JoinDialog(editor, loaded.table, second)
    if run_dialog(dialog):
        editor.apply(replace(editor.recipe, join=name, keys=dialog.keys))
