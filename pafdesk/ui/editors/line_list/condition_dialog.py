"""Builds a condition by choosing, and counts who meets it as it grows."""

from collections.abc import Mapping

from PySide6.QtWidgets import QFormLayout, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _
from pafdesk.model.columns.names import find_name
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.ui.editors.line_list.coding_dialog import rows_counted
from pafdesk.ui.editors.steps.condition_builder import ConditionBuilder
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, scrolling


class ConditionDialog(OkDialog):
    """Edits the condition of a definition; or, if `name` is None, that for the rows to keep.

    `text` is the result, or blank if the condition was removed. `uses` are offered for a new column.
    """

    def __init__(
        self,
        parent: QWidget,
        data: Dataset,
        text: str,
        name: str | None,
        uses: Mapping[str, str],
    ) -> None:
        super().__init__(
            parent, _("Keep only these rows") if name is None else _("Define a case or an exposure")
        )
        self.data = data
        self.text = text
        self._old_name = name
        builder = ConditionBuilder(data, text, self.changed, name or "")
        self.group = builder.group
        self.columns = builder.columns
        self.name_box = TextBox(_("Name"), _("The new column's name, such as: confirmed case."))
        self.name_box.setText(name or "")
        self.name_box.textEdited.connect(lambda _text: self.changed())
        self.use_choice = Choice(_("Use it as"), _("What the new column is for."), uses, lambda _key: None)
        form = QFormLayout()
        for widget in () if name is None else (self.name_box, *([self.use_choice] if uses else [])):
            form.addRow(Label(widget.accessibleName(), buddy=widget), widget)
        self.words_label = Label(colour="muted", wrap=True)
        area = scrolling(holder(column(self.group, None)))
        removing = [Button(_("Remove"), _("Remove this condition."), self._remove)] if text else []
        self.lay_out(column(form, area, self.words_label, grow=area), (54, 28), *removing)
        self.changed()

    def _remove(self) -> None:
        self.text = ""
        self.accept()

    def _name_problem(self) -> str:
        if self._old_name is not None and not self.name_box.text().strip():
            return _("Give it a name.")
        return (
            _("There is a column of that name already.")
            if find_name(self.name_box.text(), self.columns)
            else ""
        )

    def changed(self) -> None:
        self.ok.setEnabled(False)
        self.words_label.setText("")
        try:
            if (condition := self.group.condition()) is None:
                self.report(_("Choose a column to begin."))
                return
            self.text = conditions.as_text(condition)
            grammar.parse(self.text, "define")
            self.words_label.setText(conditions.in_words(condition, self.data.label))
            # A question about a column's coding can be answered afterwards.
            self.ok.setEnabled(not self._name_problem())
            counted = rows_counted(Evaluation(self.data, "define").states(condition))
            self.report(f"{counted} {self._name_problem()}".strip())
        except InputError as error:
            self.report(plain_message(error), good=False)
