"""Opens a line list, and lets the user say what each column is for."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, Literal, cast

from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMenu

from pafdesk.base.guesses import Guess
from pafdesk.base.resources import resource
from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.line_list import recipe as recipes
from pafdesk.model.modes.line_list import reloading, tally, uses
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.recipe import Recipe, has
from pafdesk.model.modes.line_list.tab import EXAMPLE_FILE
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.line_list.wording import told
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import HowToRead, Table
from pafdesk.ui.editors.base import Arguments, Edit, Editor
from pafdesk.ui.editors.file_editor import FileEditor, Source, choose_data_file, needs_the_file
from pafdesk.ui.editors.line_list.coding_dialog import CodingDialog
from pafdesk.ui.editors.line_list.column_list import ColumnList
from pafdesk.ui.editors.line_list.condition_dialog import ConditionDialog
from pafdesk.ui.editors.line_list.loaded import Loaded
from pafdesk.ui.editors.line_list.table_dialogs import JoinDialog, RowsDialog, first_rows
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, Choice, Label, MenuButton, TextBox, add_options, literal
from pafdesk.ui.widgets.flow import Flow
from pafdesk.ui.widgets.layouts import column, holder
from pafdesk.ui.widgets.prompts import explaining, run_dialog


class LineListEditor(FileEditor):
    share = 0.38

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        source = Source(partial(read_table, resource(EXAMPLE_FILE)))
        self._loaded = [Loaded(read_table(resource(EXAMPLE_FILE)), source)]
        self._shown: Tally | None = None
        #: The exposure that last ranked first.
        self._first = ""
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.paste_button = Button(
            _("Paste"), _("Paste rows copied from a spreadsheet, with their headings."), self.paste
        )
        self.reload = self._button(
            _("Reload"), _("Read the file again, and apply the same choices."), self._reload
        )
        self.rows = self._button(_("Rows…"), _("See the rows."), self._show_rows)
        self.more = MenuButton(
            _("More"), _("Join a second table; choose the sheet, encoding or header row."), self._fill_more
        )
        self.about, self.changes = Label(colour="muted", wrap=True), Label(colour="blue", wrap=True)
        self.columns = ColumnList()
        self.use = MenuButton(_("&Use as"), _("What the selected column is for."), self._fill_uses)
        self.coding = self._button(
            _("&Coding…"),
            _("The selected column's name in words, and how its values are read."),
            self._edit_column,
        )
        self.define = self._button(
            _("Define…"),
            _("Make a case definition or an exposure from other columns."),
            partial(self._define, ""),
        )
        self.keep = self._button(
            _("Keep only…"), _("Leave out the rows that do not meet a condition."), self._keep_only
        )
        self.columns.use_wanted.connect(lambda place: self.use.menu().popup(place) if self._current else None)
        self.columns.opened.connect(self.coding.click)
        self.columns.currentItemChanged.connect(lambda: self.questions.turn_to(self.columns.name))
        self.outcome = Choice(
            _("Outcome"),
            _("The column that says who is a case."),
            {},
            partial(self._use, "outcome"),
            letters=8,
        )
        self.headline = Choice(
            _("The answer is about"),
            _("The exposure on the cards and in the report's title."),
            {},
            lambda name: self._try(partial(self._change, headline=name)),
            letters=8,
        )
        self.method = Choice(
            _("Adjust by"),
            _(
                "Strata take each exposure apart. Regression takes several confounders, matching, "
                "surveys and follow-up."
            ),
            {"strata": _("Strata"), "regression": _("Regression")},
            lambda method: self._try(
                partial(self._recount, uses.with_method(self._recipe, method, self._first))
            ),
            letters=8,
        )
        self.at = TextBox(
            _("Count cases by time"), _("In the unit of the follow-up times. Press Enter to apply it.")
        )
        self.at.editingFinished.connect(self._horizon_typed)
        for widget in (self.outcome, self.method, self.headline, self.at):
            self.lines[widget] = Label(widget.accessibleName(), buddy=widget)
        top, below = (
            Flow(self.open_button, self.paste_button, self.reload, self.rows, self.more),
            Flow(self.use, self.coding, self.define, self.keep),
        )
        self.setLayout(
            column(
                holder(top),
                self.about,
                self.changes,
                self.questions,
                self.columns,
                holder(below),
                self.message,
                grow=self.columns,
            )
        )

    def _button(self, text: str, tip: str, action: Callable[[], object]) -> Button:
        return Button(text, tip, partial(self._try, action))

    def _try(self, action: Callable[[], object]) -> None:
        with explaining(self):
            action()
        self._show()

    @property
    def _counted(self) -> Tally:
        return cast(Tally, self.values["line_list"])

    @property
    def _recipe(self) -> Recipe:
        return self._counted["recipe"]

    @property
    def _current(self) -> Loaded | None:
        return next((loaded for loaded in self._loaded if loaded.gave(self._counted)), None)

    def _data(self) -> Loaded:
        if (loaded := self._current) is None:
            raise needs_the_file(self._counted["file"])
        return loaded

    def _people(self, **changes: Any) -> People:
        return wait_for(
            self, _("Counting…"), partial(self._data().people, cast(Recipe, self._recipe | changes))
        )

    def source_for(self, path: Path) -> Source:
        again = path.name == self._counted["file"] and (
            not self._current or str(path.absolute()) == self._counted["path"]
        )
        return Source(partial(read_table, path), tally.how_read(self._counted) if again else HowToRead())

    def current_source(self) -> Source:
        return self._data().source

    def take_over(self, other: Editor) -> None:
        if isinstance(other, LineListEditor):
            self._loaded = other._loaded
            self._show()

    def stored_guesses(self) -> Iterable[Guess]:
        return told(self._counted)["guesses"]

    def paste(self) -> None:
        self._try(partial(self.read, Source(partial(read_pasted, QApplication.clipboard().text()))))

    def _reload(self) -> None:
        path = Path(self._counted["path"])
        if self._counted["path"] and path.is_file():
            self.read(Source(partial(read_table, path), tally.how_read(self._counted)))
        else:
            self.open_file()

    def take(self, table: Table, source: Source) -> None:
        last, loaded = self._counted, Loaded(table, source)
        counted = wait_for(self, _("Counting…"), partial(loaded.count, reloading.recipe_for(table, last)))
        # The one before stays for undo, and the example for good.
        self._loaded = [loaded, self._loaded[0], self._loaded[-1]]
        self.edit(self.without_examples() | {"line_list": counted}, "")
        self._show()
        said = [reloading.what_changed(last, counted)] if reloading.is_same_study(last, table) else []
        if self.values["design"] != "auto" and not said:
            said.append(_("The design is still the one that you chose. Check that it suits this file."))
        self.changes.say(" ".join(said))

    def _recount(self, recipe: Recipe) -> None:
        self.edit({"line_list": wait_for(self, _("Counting…"), partial(self._data().count, recipe))}, "")

    def _change(self, **changes: Any) -> None:
        self._recount(cast(Recipe, self._recipe | changes))

    def answer_about_columns(self, arguments: Arguments) -> None:
        self._recount(
            recipes.answered(self._recipe, arguments, [item["name"] for item in self._counted["columns"]])
        )

    def _use(self, use: str, name: str) -> None:
        with explaining(self):
            if not name:
                self._change(**{use: ""})
            elif name in uses.absent(self._counted):
                self._recount(uses.without(self._recipe, name))
            else:
                recipe = (
                    uses.with_method(self._recipe, "regression", self._first)
                    if use in recipes.DESIGN_COLUMNS
                    else self._recipe
                )
                self._recount(uses.with_use(recipe, name, use))
                unusable = (
                    use == "exposure"
                    and not self._counted["question"]
                    and has((left for left, _why in self._counted["left_out"]), name)
                )
                if unusable:
                    self.columns.select(name)
                    self._edit_column()
        self._show()

    def _horizon_typed(self) -> None:
        if self.at.isModified():
            self.at.setModified(False)
            self._try(partial(self._change, at=self.at.text().strip()))

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        super().show_outcome(result, question)
        if result or self._counted["question"]:
            self._first = result.rows[0].name if result else ""

    def _add_switch(self, menu: QMenu, text: str, key: Literal["split", "curved"], name: str) -> QAction:
        """An entry that puts the column into one of the recipe's lists, or takes it out."""
        others, listed = (
            [other for other in self._recipe[key] if not has([other], name)],
            has(self._recipe[key], name),
        )
        action = menu.addAction(
            text, partial(self._try, partial(self._change, **{key: others if listed else [*others, name]}))
        )
        action.setCheckable(True)
        action.setChecked(listed)
        return action

    def _fill_uses(self, menu: QMenu) -> None:
        name, recipe = self.columns.name, self._recipe
        found = [item for item in self._counted["columns"] if item["name"] == name]
        offered = uses.USES if found else {"other": uses.USES["other"]}
        add_options(
            menu, offered, uses.use_of(recipe, found[0]) if found else "", lambda use: self._use(use, name)
        )
        if not found:
            return
        menu.addSeparator()
        alone = uses.with_use(recipe, name, "exposure") | {"exposures": [name], "headline": ""}
        menu.addAction(_("The only exposure"), partial(self._try, partial(self._change, **alone)))
        menu.addAction(
            _("List every exposure"), partial(self._try, partial(self._change, exposures=[]))
        ).setEnabled(bool(recipe["exposures"]) and recipe["method"] == "strata")
        self._add_switch(menu, _("Several answers in a cell: split them"), "split", name)
        self._add_switch(menu, _("Give it a curved effect"), "curved", name).setEnabled(
            recipe["method"] == "regression" and has(recipe["by"], name)
        )

    def _fill_more(self, menu: QMenu) -> None:
        table = self._current.table if self._current else None
        join = menu.addMenu(_("&Join"))
        join.setEnabled(table is not None)
        for sheet in (name for name in table.sheets if name != table.sheet) if table else ():
            join.addAction(literal(sheet), partial(self._try, partial(self._join, sheet)))
        join.addAction(_("Another file…"), partial(self._try, partial(self._join, "")))
        join.addAction(_("Nothing"), partial(self._try, partial(self._change, join="", key=""))).setEnabled(
            bool(self._recipe["join"])
        )
        self.add_reading_menus(menu, table)

    def _join(self, sheet: str) -> None:
        loaded, name = self._data(), sheet or str(choose_data_file(self))
        dialog = JoinDialog(
            self, loaded.table, wait_for(self, _("Reading the data…"), partial(loaded.second, name))
        )
        if run_dialog(dialog):
            self._change(join=name, key=dialog.key)

    def _show_rows(self) -> None:
        people = self._people()
        run_dialog(
            RowsDialog(self, wait_for(self, _("Reading the data…"), lambda progress: first_rows(people)))
        )

    def _edit_column(self) -> None:
        name = self.columns.name
        if has((defined for defined, _condition in self._recipe["define"]), name):
            self._define(name)
        elif run_dialog(dialog := CodingDialog(self, self._people(), name)):
            self._recount(dialog.recipe)

    def _define(self, name: str) -> None:
        """Changes the definition of this name, or makes a new one."""
        recipe = self._recipe
        text = next((condition for defined, condition in recipe["define"] if has([defined], name)), "")
        order = ("exposure", "outcome") if recipe["define"] and recipe["outcome"] else ("outcome", "exposure")
        dialog = ConditionDialog(
            self, self._people(), text, name, [] if name else [(use, uses.USES[use]) for use in order]
        )
        if run_dialog(dialog):
            new_name = " ".join(dialog.name.text().split())
            self._recount(
                uses.with_definition(recipe, name, new_name, dialog.text, dialog.use.currentData() or "")
            )
            self.columns.select(new_name)

    def _keep_only(self) -> None:
        dialog = ConditionDialog(self, self._people(where=""), self._recipe["where"], None)
        if run_dialog(dialog):
            self._change(where=dialog.text)

    def load(self, values: Values) -> None:
        super().load(values)
        if self._counted is not self._shown:
            self._show()

    def _about(self) -> str:
        counted = told(self._counted)
        kept = counted["rows_read"] - sum(step["count"] for step in counted["rows_left_out"])
        if not self._current:
            text = _("These counts came from {file}. Reload it to change the columns or the coding.")
        elif kept < counted["rows_read"]:
            text = _("{file}. Rows read: {rows:,}. Kept: {kept:,}.")
        else:
            text = _("{file}. Rows: {rows:,}.")
        place = " › ".join(filter(None, (shorten(counted["file"], 60), shorten(counted["sheet"]))))
        return text.format(file=place, rows=counted["rows_read"], kept=kept) if counted["file"] else ""

    def _show(self) -> None:
        counted, recipe = self._counted, self._recipe
        if counted is not self._shown:
            self._shown = counted
            self.changes.say("")
            self.columns.show_columns(counted)
        self.about.say(self._about())
        labels = {item["name"]: shorten(item["label"], 60) for item in counted["columns"]}
        exposures = {item["name"]: labels.get(item["name"], item["name"]) for item in counted["exposures"]}
        for choice, blank, options, chosen in (
            (self.outcome, _("Choose…"), labels, recipe["outcome"]),
            (self.headline, _("The exposure that ranks first"), exposures, recipe["headline"]),
        ):
            choice.offer({"": blank} | options)
            choice.select(chosen, chosen)
        self.method.select(recipe["method"])
        self.at.show_text(recipe["at"])
        self.show_line(self.headline, recipe["method"] == "strata")
        self.show_line(self.at, bool(recipe["time"]))
        self.keep.setText(_("Keep only… (in use)") if recipe["where"] else _("Keep only…"))
        self.reload.setEnabled(bool(counted["path"]) or bool(counted["file"] and not self._current))
        for widget in (
            self.rows,
            self.more,
            self.use,
            self.coding,
            self.define,
            self.keep,
            self.outcome,
            self.headline,
            self.method,
            self.at,
        ):
            widget.setEnabled(self._current is not None)


EDITOR = LineListEditor
