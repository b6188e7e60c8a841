"""Builds a condition by choosing, and counts who meets it as it grows."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.names import find_name, same_name
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps import conditions
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.ui.editors.line_list.coding_dialog import rows_counted
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox, describe
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order

_TESTS = {"yes": _("is yes"), "no": _("is no"), **conditions.OPERATORS}
_MOST_OFFERED = 60


class Line(QWidget):
    """One line: a column, a test and perhaps a value."""

    def __init__(
        self, dialog: "ConditionDialog", start: Condition | None, remove: Callable[[QWidget], None]
    ) -> None:
        super().__init__()
        self._dialog = dialog
        self.column_choice = Choice(
            _("Column"),
            _("The column to test."),
            {"": _("Choose a column…")} | dialog.columns,
            self._column_chosen,
            letters=20,
        )
        self.test_choice = Choice(
            _("Test"), _("The test that the value must pass."), _TESTS, lambda _key: dialog.changed()
        )
        self.value_box = QComboBox(
            editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, minimumContentsLength=18
        )
        self.value_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.value_box.setCompleter(None)  # type: ignore[arg-type]
        describe(
            self.value_box, _("Value"), _("A number, a word, another column, or a date such as 2026-06-14.")
        )
        self.remove_button = Button("×", _("Remove this line."), lambda: remove(self))
        self.remove_button.setAccessibleName(_("Remove"))
        self.setLayout(
            row(
                self.column_choice,
                self.test_choice,
                self.value_box,
                self.remove_button,
                grow=self.value_box,
            )
        )
        if start is not None:
            self._start_from(start)
        self.value_box.currentTextChanged.connect(lambda _text: dialog.changed())

    def _start_from(self, start: Condition) -> None:
        written = next(conditions.columns_in(start))
        name = self._dialog.data.spelled(written)
        self.column_choice.select(name, name)
        self._offer_values(name)
        self.test_choice.select(
            start.operator if isinstance(start, Comparison) else "no" if isinstance(start, Not) else "yes"
        )
        if isinstance(start, Comparison):
            self.value_box.setCurrentText(
                _as_column(start.right.text) if start.right.kind == "column" else start.right.text
            )

    def _offer_values(self, name: str) -> None:
        self.value_box.clear()
        if name in self._dialog.columns:
            values = self._dialog.values_of(name)
            common = sorted(
                (value for value, _count in values.counts.most_common(_MOST_OFFERED)),
                key=lambda text: (len(text) * text.isdigit(), text),
            )
            self.value_box.addItems([values.shown[value] for value in common])
        self.value_box.insertSeparator(self.value_box.count())
        for other in (other for other in self._dialog.columns if other != name):
            self.value_box.addItem(_as_column(other))
        self.value_box.setCurrentIndex(-1)
        self.value_box.view().setMinimumWidth(self.value_box.view().sizeHintForColumn(0) + 24)

    def _column_chosen(self, name: str) -> None:
        self._offer_values(name)
        if name in self._dialog.columns:
            coding = yes_no.code(self._dialog.values_of(name))
            self.test_choice.select("=" if coding.problem and not coding.looks_yes_no else "yes")
        self._dialog.changed()

    def condition(self) -> Condition | None:
        """None for a line with no column. Raises an InputError for one that is half filled."""
        left = Term("column", self.column_choice.currentData())
        test = self.test_choice.currentData()
        text = self.value_box.currentText().strip()
        self.value_box.setEnabled(test in conditions.OPERATORS)
        if not left.text:
            return None
        if test not in conditions.OPERATORS:
            return left if test == "yes" else Not(left)
        if not text:
            raise InputError(_("Give a value for “{name}”.").format(name=shorten(left.text)))
        others = [name for name in self._dialog.columns if same_name(_as_column(name), text)]
        return Comparison(left, test, Term("column", others[0]) if others else conditions.value_term(text))


def _as_column(name: str) -> str:
    return _("column: {name}").format(name=name)


class Group(QFrame):
    """Lines and groups, of which all, any or at least so many must hold."""

    def __init__(
        self, dialog: "ConditionDialog", start: AtLeast | None, remove: Callable[[QWidget], None] | None
    ) -> None:
        super().__init__()
        self._dialog = dialog
        self._lines = column()
        self.parts: list[Line | Group] = []
        self.count_choice = Choice(
            _("How many"), _("How many of the lines must be true."), {}, lambda _key: dialog.changed()
        )
        self.add_line_button = Button(_("Add a line"), _("One more thing to test."), lambda: self._add(None))
        self.add_group_button = Button(
            _("Add a group"),
            _("Lines with a rule of their own, such as any of three symptoms."),
            lambda: self._add(AtLeast(1, ())),
        )
        top = row(self.count_choice, None, self.add_line_button, self.add_group_button)
        if remove:
            self.setFrameShape(QFrame.Shape.StyledPanel)
            top.addWidget(Button("×", _("Remove this group."), lambda: remove(self)))
        self.setLayout(column(top, self._lines, margin=8 if remove else 0))
        for part in start.parts if start and start.parts else (None, None):
            self._add(part)
        if start and start.count != len(start.parts):
            self.count_choice.select(str(start.count))

    def _add(self, start: Condition | None) -> None:
        self.parts.append(
            Group(self._dialog, start, self._remove)
            if isinstance(start, AtLeast)
            else Line(self._dialog, start, self._remove)
        )
        self._lines.addWidget(self.parts[-1])
        self._offer_counts()

    def _remove(self, part: QWidget) -> None:
        self.parts = [other for other in self.parts if other is not part]
        part.hide()
        part.deleteLater()
        self._offer_counts()

    def _offer_counts(self) -> None:
        chosen = self.count_choice.currentData() or "all"
        counts = range(2, max(len(self.parts), 3))
        some = {str(count): _("At least {count} of these").format(count=count) for count in counts}
        self.count_choice.offer({"all": _("All of these"), "1": _("Any of these"), **some})
        self.count_choice.select(chosen if chosen in ("1", *some) else "all")
        tab_in_layout_order(self._dialog)
        self._dialog.changed()

    def condition(self) -> Condition | None:
        parts = tuple(found for part in self.parts if (found := part.condition()) is not None)
        count = (
            len(parts) if self.count_choice.currentData() == "all" else int(self.count_choice.currentData())
        )
        if count > len(parts) > 0:
            raise InputError(_("At least {count} lines must be true, so add more lines.").format(count=count))
        return AtLeast(count, parts) if len(parts) > 1 else next(iter(parts), None)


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
        self._ready = False
        self.columns = {
            item.name: shorten(data.label(item.name), 60)
            for item in data.columns.values()
            if item.name != name
        }
        self.name_box = TextBox(_("Name"), _("The new column's name, such as: confirmed case."))
        self.name_box.setText(name or "")
        self.name_box.textEdited.connect(lambda _text: self.changed())
        self.use_choice = Choice(_("Use it as"), _("What the new column is for."), uses, lambda _key: None)
        form = QFormLayout()
        for widget in () if name is None else (self.name_box, *([self.use_choice] if uses else [])):
            form.addRow(Label(widget.accessibleName(), buddy=widget), widget)
        start = conditions.without_negated_groups(conditions.parse(text, "define")) if text else None
        self.group = Group(
            self, start if start is None or isinstance(start, AtLeast) else AtLeast(1, (start,)), None
        )
        self.words_label = Label(colour="muted", wrap=True)
        area = scrolling(holder(column(self.group, None)))
        removing = [Button(_("Remove"), _("Remove this condition."), self._remove)] if text else []
        self.lay_out(column(form, area, self.words_label, grow=area), (54, 28), *removing)
        self._ready = True
        self.changed()

    def values_of(self, name: str) -> ColumnValues:
        return self.data.values_of(self.data.columns[name])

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
        if not self._ready:
            return
        self.ok.setEnabled(False)
        self.words_label.setText("")
        try:
            if (condition := self.group.condition()) is None:
                self.report(_("Choose a column to begin."))
                return
            self.text = conditions.as_text(condition)
            conditions.parse(self.text, "define")
            self.words_label.setText(conditions.in_words(condition, self.data.label))
            # A question about a column's coding can be answered afterwards.
            self.ok.setEnabled(not self._name_problem())
            counted = rows_counted(Evaluation(self.data, "define").states(condition))
            self.report(f"{counted} {self._name_problem()}".strip())
        except InputError as error:
            self.report(plain_message(error), good=False)
