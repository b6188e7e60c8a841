"""The line list's data and recipe, and each change that can be made to them. It has no controls."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtWidgets import QApplication

from pafdesk.base.guesses import Arguments, Guess
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.modes.line_list import reloading, roles, statements, uses
from pafdesk.model.modes.line_list.checks.judging import design_question
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.modes.line_list.tab import EXAMPLE_FILE
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.model.steps.dataset import Dataset
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import HowToRead, Table
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.editors.file_editor import FileEditor, FileReading, needs_the_file
from pafdesk.ui.editors.line_list.coding_dialog import CodingDialog
from pafdesk.ui.editors.line_list.column_list import ColumnList
from pafdesk.ui.editors.line_list.condition_dialog import ConditionDialog
from pafdesk.ui.editors.line_list.loaded import Loaded
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.prompts import explaining, run_dialog


class RecipeEditor(FileEditor):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        example = resource(EXAMPLE_FILE)
        #: The present table, the one before it for undo, and the example.
        self._loaded = [Loaded(read_table(example), FileReading(partial(read_table, example)))]
        self._first_exposure = ""
        self.column_list = ColumnList()

    def refresh(self) -> None:
        """Shows the state that is in force."""
        raise NotImplementedError

    def handler(self, action: Callable[..., object], *arguments: object) -> Callable[..., None]:
        """A handler for a control. It explains any refusal, and then shows the state that is in force."""

        def handle(*more: object) -> None:
            with explaining(self):
                action(*arguments, *more)
            self.refresh()

        return handle

    @property
    def tally(self) -> Tally:
        return cast(Tally, self.values["line_list"])

    @property
    def recipe(self) -> Recipe:
        return self.tally.recipe

    @property
    def rows_in_memory(self) -> Loaded | None:
        """The rows from which the present tally came. A project that was just opened has none."""
        return next((loaded for loaded in self._loaded if loaded.is_source_of(self.tally)), None)

    def rows(self) -> Loaded:
        if (loaded := self.rows_in_memory) is None:
            raise needs_the_file(self.tally.file)
        return loaded

    def prepared(self, recipe: Recipe | None = None) -> Dataset:
        return wait_for(self, _("Counting…"), partial(self.rows().prepared, recipe or self.recipe))

    def apply(self, recipe: Recipe) -> None:
        """Counts the rows again by another recipe."""
        if not (
            self.mode.fields["overall_risk"].applies(self.values) and self.values["overall_risk"].strip()
        ):
            recipe = replace(recipe, overall_risk=None)
        self.edit({"line_list": wait_for(self, _("Counting…"), partial(self.rows().tally, recipe))}, "")

    def reading_of(self, path: Path) -> FileReading:
        tally = self.tally
        is_same_file = path.name == tally.file and (
            not self.rows_in_memory or str(path.absolute()) == tally.path
        )
        return FileReading(partial(read_table, path), tally.how if is_same_file else HowToRead())

    def current_reading(self) -> FileReading:
        return self.rows().reading

    def take_over(self, other: Editor) -> None:
        if isinstance(other, RecipeEditor):
            self._loaded = other._loaded
            self.refresh()

    def stored_guesses(self) -> Iterable[Guess]:
        return self.tally.guesses

    def paste(self) -> None:
        self.handler(self.read, FileReading(partial(read_pasted, QApplication.clipboard().text())))()

    def reload(self) -> None:
        tally = self.tally
        if tally.path and Path(tally.path).is_file():
            self.read(FileReading(partial(read_table, Path(tally.path)), tally.how))
        else:
            self.open_file()

    def use_table(self, table: Table, reading: FileReading) -> None:
        last = self.tally
        loaded = Loaded(table, reading)
        tally = wait_for(self, _("Counting…"), partial(loaded.tally, reloading.recipe_for(table, last)))
        self._loaded = [loaded, self._loaded[0], self._loaded[-1]]
        if reloading.is_same_study(last, table):
            changes = self.without_examples()
            said = reloading.what_changed(last, tally)
        else:
            changes, said = self.for_another_file()
        design = {**self.values, **changes}["design"]
        if design != "auto" and (last.file, last.sheet) != (tally.file, tally.sheet):
            text = _("The design is the one that you chose: {design}. Check that it suits this file.")
            said = f"{said} {text.format(design=self.mode.fields['design'].choices[design])}".strip()
        self.edit(changes | {"line_list": tally}, "")
        self.refresh()
        self.changes_label.say(said)

    def answer_about_columns(self, arguments: Arguments) -> None:
        self.apply(statements.answered(self.recipe, arguments, self.tally.names))

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        is_example = example_values.of_field(self.mode.fields["line_list"], self.values)
        if result and not is_example:
            question = design_question(result)
        super().show_outcome(result, question)
        if result or self.tally.question:
            self._first_exposure = result.rows[0].name if result else ""

    def set_method(self, method: str) -> None:
        self.apply(uses.with_method(self.recipe, method, self._first_exposure))

    def set_headline(self, name: str) -> None:
        self.apply(replace(self.recipe, headline=name))

    def set_use(self, use: str, name: str) -> None:
        """Puts a column to one of the uses. With no column, nothing has that use."""
        recipe = self.recipe
        if not name:
            self.apply(recipe.with_columns(ROLES[use], []))
            return
        if name in uses.absent(self.tally):
            self.apply(uses.without(recipe, name))
            return
        if use in ROLES and ROLES[use].needs_regression:
            recipe = uses.with_method(recipe, "regression", self._first_exposure)
        self.apply(uses.with_use(recipe, name, use))
        if use == roles.EXPOSURE.key and not self.tally.question and name in dict(self.tally.left_out):
            self.column_list.select(name)
            self.edit_column()

    def edit_column(self) -> None:
        name = self.column_list.name
        if self.recipe.condition_of(name):
            self.edit_definition(name)
            return
        dialog = CodingDialog(self, self.prepared(), name)
        if run_dialog(dialog):
            self.apply(self.recipe.with_rule(dialog.rule))

    def edit_definition(self, name: str) -> None:
        """Changes the definition of this name; or, with no name, makes a new one."""
        recipe = self.recipe
        offered = [roles.OUTCOME, roles.EXPOSURE]
        if recipe.define and recipe.column(roles.OUTCOME):
            offered.reverse()
        labels = {} if name else {role.key: role.label for role in offered}
        dialog = ConditionDialog(self, self.prepared(), recipe.condition_of(name), name, labels)
        if run_dialog(dialog):
            new_name = " ".join(dialog.name_box.text().split())
            self.apply(
                uses.with_definition(
                    recipe, name, new_name, dialog.text, dialog.use_choice.currentData() or ""
                )
            )
            self.column_list.select(new_name)

    def edit_filter(self) -> None:
        dialog = ConditionDialog(
            self, self.prepared(replace(self.recipe, where="")), self.recipe.where, None, {}
        )
        if run_dialog(dialog):
            self.apply(replace(self.recipe, where=dialog.text))
