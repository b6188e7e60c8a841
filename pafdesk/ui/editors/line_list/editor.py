"""The line list's controls, and the stage in which each stands."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.line_list import options, roles, wording
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.mode import Mode
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.editors.line_list import menus
from pafdesk.ui.editors.line_list.recipe_editor import RecipeEditor
from pafdesk.ui.editors.line_list.steps_pane import StepsPane
from pafdesk.ui.editors.stages import Parts, Stage
from pafdesk.ui.widgets.controls import Button, Choice, Label, MenuButton, TextBox, heading
from pafdesk.ui.widgets.layouts import Slot, column, holder, labelled, row, scrolling, side_by_side


def _cases_text(tally: Tally) -> str:
    counts = next((item.counts for item in tally.columns if item.role == roles.OUTCOME.key), None)
    if not counts:
        return ""
    text = _("Rows that are cases: {yes:,}. Not cases: {no:,}. Unknown: {missing:,}.")
    return text.format(yes=counts[0], no=counts[1], missing=counts[2])


class LineListEditor(RecipeEditor):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self._shown: Tally | None = None
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.source_label = Label(colour="muted", wrap=True)
        self.cases_label = Label(colour="blue", wrap=True)
        self.filter_label = Label(colour="muted", wrap=True)
        self.steps = StepsPane(self)
        self._add_buttons()
        self._add_choices()
        self.search_box = TextBox(
            _("Find a column"), _("Shows only the columns whose names have these words.")
        )
        self.search_box.setPlaceholderText(_("Find a column"))
        self.search_box.setClearButtonEnabled(True)
        self.search_box.textChanged.connect(self.column_list.search)
        self.column_list.use_wanted.connect(self._offer_uses)
        self.column_list.opened.connect(self.coding_button.click)
        self.column_list.currentItemChanged.connect(self._column_chosen)
        tools = row(self.search_box, self.use_button, self.coding_button, grow=self.search_box)
        self._columns = holder(column(tools, self.column_list, grow=self.column_list))

    def _data_stage(self, parts: Parts) -> QWidget:
        buttons = self.open_button, self.paste_button, self.reload_button, self.more_button
        tools = row(*buttons, self.source_label, parts.examples)
        for position in (len(buttons), len(buttons) + 1):
            tools.setStretch(position, 1)
        rows = side_by_side((self.steps, 66), (side_by_side((self.steps.list, 55), (parts.reading, 45)), 34))
        rows.setOrientation(Qt.Orientation.Vertical)
        body = side_by_side((Slot(self._columns), 40), (rows, 60))
        return holder(column(tools, self.changes_label, body, grow=body))

    def _cases_stage(self, parts: Parts) -> QWidget:
        side = column(
            heading(_("Who is a case?")),
            labelled(self.outcome_choice),
            row(self.define_button, None),
            self.cases_label,
            heading(_("Who is in the study?")),
            row(self.filter_button, None),
            self.filter_label,
            parts.fields,
            None,
        )
        side.insertSpacing(4, self.fontMetrics().height())
        return side_by_side((scrolling(holder(side)), 42), (Slot(self._columns), 58))

    def stages(self, parts: Parts) -> list[Stage]:
        answer = holder(column(self._headline_line, parts.answer, grow=parts.answer))
        advice = Label(
            _("To adjust for a column, click its use and choose “Adjusted for”."), "muted", wrap=True
        )
        columns = Slot(self._columns)
        method = row(labelled(self.method_choice), self.model_button)
        method.setStretch(0, 1)
        adjusting = holder(column(method, self._horizon_line, advice, columns, grow=columns))
        people = side_by_side(
            (parts.pane("tables", "people", ""), 42), (parts.pane("tables", "coding", ""), 58)
        )
        return [
            Stage("data", _("Data"), _("Open a file, and check how it was read."), self._data_stage(parts)),
            Stage(
                "cases",
                _("Cases"),
                _("Say who is a case, and who is in the study."),
                self._cases_stage(parts),
            ),
            Stage("describe", _("Describe"), _("See who was counted, and how."), people),
            Stage(
                "exposures",
                _("Exposures"),
                _("The answer, and every exposure."),
                side_by_side((answer, 31), (Slot(parts.details), 69)),
            ),
            Stage(
                "adjust",
                _("Adjust"),
                _("Allow for confounders, matching, a survey's design or follow-up."),
                side_by_side((adjusting, 40), (Slot(parts.details), 60)),
            ),
        ]

    def control_for(self, key: str) -> QWidget:
        return self.outcome_choice

    def _column_chosen(self) -> None:
        self.questions.turn_to(self.column_list.name)
        self.steps.view.turn_to(self.column_list.name)

    def _button(self, text: str, tip: str, action: Callable[[], object]) -> Button:
        return Button(text, tip, lambda: self.handler(action)())

    def _add_buttons(self) -> None:
        self.paste_button = Button(
            _("Paste"), _("Paste rows copied from a spreadsheet, with their headings."), self.paste
        )
        self.reload_button = self._button(
            _("Reload"), _("Read the file again, and apply the same choices."), self.reload
        )
        self.more_button = MenuButton(
            _("More"),
            _("Join a second table; choose the sheet, encoding or header row."),
            partial(menus.fill_more_menu, self),
        )
        self.model_button = MenuButton(
            _("Model options"),
            _("Missing values, tied times, separate hazards and competing events."),
            partial(menus.fill_model_menu, self),
        )
        self.use_button = MenuButton(
            _("&Use as"), _("What the selected column is for."), partial(menus.fill_use_menu, self)
        )
        self.coding_button = self._button(
            _("&Coding…"),
            _("The selected column's name in words, and how its values are read."),
            self.edit_column,
        )
        self.define_button = self._button(
            _("Define…"),
            _("Make a case definition or an exposure from other columns."),
            partial(self.edit_definition, ""),
        )
        self.filter_button = self._button(
            _("Keep only…"), _("Leave out the rows that do not meet a condition."), self.edit_filter
        )

    def _add_choices(self) -> None:
        self.outcome_choice = Choice(
            roles.OUTCOME.label,
            roles.OUTCOME.help,
            {},
            self.handler(self.set_use, roles.OUTCOME.key),
            letters=8,
        )
        self.method_choice = Choice(
            _("Adjust by"),
            _(
                "Strata analyse each exposure separately. Regression can handle several confounders, "
                "matching, surveys and follow-up."
            ),
            {"strata": _("Strata"), "regression": _("Regression")},
            self.handler(self.set_method),
            letters=8,
        )
        self.headline_choice = Choice(
            _("The answer is about"),
            _("The exposure on the cards and in the report's title."),
            {},
            self.handler(self.set_headline),
            letters=8,
        )
        self.horizon_box = TextBox(
            options.AT.label, _("In the unit of the follow-up times. Press Enter to apply it.")
        )
        self.horizon_box.editingFinished.connect(self._horizon_typed)
        self._headline_line = holder(labelled(self.headline_choice))
        self._horizon_line = holder(labelled(self.horizon_box))

    def _horizon_typed(self) -> None:
        if self.horizon_box.isModified():
            self.horizon_box.setModified(False)
            self.handler(self.apply, self.recipe.with_text(options.AT, self.horizon_box.text()))()

    def _offer_uses(self, position: QPoint) -> None:
        if self.rows_in_memory:
            self.use_button.menu().popup(position)

    def load(self, values: Values) -> None:
        super().load(values)
        if self.tally is not self._shown:
            self.refresh()

    def _source_text(self) -> str:
        tally = self.tally
        if not tally.file:
            return ""
        if not self.rows_in_memory:
            text = _("These counts came from {file}. Reload it to change the columns or the coding.")
        elif tally.rows_kept < tally.rows_read:
            text = _("{file}. Rows read: {rows:,}. Kept: {kept:,}.")
        else:
            text = _("{file}. Rows: {rows:,}.")
        file = " › ".join(filter(None, (shorten(str(tally.file), 60), shorten(tally.sheet))))
        return text.format(file=file, rows=tally.rows_read, kept=tally.rows_kept)

    def _refresh_choices(self) -> None:
        tally = self.tally
        recipe = tally.recipe
        labels = {item.name: shorten(item.label, 60) for item in tally.columns}
        exposures = {item.name: labels.get(item.name, item.name) for item in tally.exposures}
        outcome = recipe.column(roles.OUTCOME)
        self.outcome_choice.offer({"": _("Choose…")} | labels)
        self.outcome_choice.select(outcome, outcome)
        self.method_choice.select(recipe.method)
        self.headline_choice.offer({"": _("The exposure that ranks first")} | exposures)
        self.headline_choice.select(recipe.headline, recipe.headline)
        self.horizon_box.show_text(recipe.text(options.AT))
        self._headline_line.setVisible(recipe.method == "strata")
        self._horizon_line.setVisible(bool(recipe.column(roles.TIME)))

    def refresh(self) -> None:
        tally = self.tally
        recipe = tally.recipe
        rows = self.rows_in_memory
        if tally is not self._shown:
            self._shown = tally
            self.changes_label.say("")
            self.column_list.show_columns(tally)
            self.steps.follow()
        self.source_label.setText(self._source_text())
        self.cases_label.say(_cases_text(tally))
        self.filter_label.setText(
            _("Only the {count:,} rows where {condition}.").format(
                count=tally.rows_kept, condition=wording.condition_words(tally, recipe.where)
            )
            if recipe.where
            else _("Everyone in the file.")
        )
        self._refresh_choices()
        self.reload_button.setEnabled(bool(tally.path or (tally.file and not rows)))
        self.model_button.setEnabled(rows is not None and recipe.method == "regression")
        buttons = (
            self.more_button,
            self.use_button,
            self.coding_button,
            self.define_button,
            self.filter_button,
        )
        choices = self.outcome_choice, self.method_choice, self.headline_choice, self.horizon_box
        for control in (*buttons, *choices):
            control.setEnabled(rows is not None)

    def take_over(self, other: Editor) -> None:
        self._shown = None
        super().take_over(other)


EDITOR = LineListEditor
