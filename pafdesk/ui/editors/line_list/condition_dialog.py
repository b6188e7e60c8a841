"""Builds a condition by choosing, and counts who meets it as it grows."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.line_list.preparing import conditions
from pafdesk.model.modes.line_list.preparing.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.modes.line_list.preparing.evaluating import Evaluation
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import yes_no
from pafdesk.model.modes.line_list.recipe import has
from pafdesk.ui.editors.line_list.coding_dialog import rows_counted
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox, describe
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order

_TESTS = {"yes": _("is yes"), "no": _("is no"), **conditions.OPERATORS}
_MOST_OFFERED = 60


class Test(QWidget):
    """One line: a column, a test and perhaps a value."""

    def __init__(
        self, dialog: "ConditionDialog", start: Condition | None, remove: Callable[[QWidget], None]
    ) -> None:
        super().__init__()
        self._dialog = dialog
        self.column = Choice(
            _("Column"),
            _("The column to test."),
            {"": _("Choose a column…")} | dialog.columns,
            self._column_chosen,
            letters=12,
        )
        self.test = Choice(_("Test"), _("What must hold."), _TESTS, lambda _key: dialog.changed())
        self.value = QComboBox(
            editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, minimumContentsLength=10
        )
        self.value.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.value.setCompleter(None)  # type: ignore[arg-type]
        describe(self.value, _("Value"), _("A number, a word, another column, or a date such as 2026-06-14."))
        self.remove = Button("×", _("Remove this line."), lambda: remove(self))
        self.remove.setAccessibleName(_("Remove"))
        self.setLayout(row(self.column, self.test, self.value, self.remove, grow=self.column))
        if start is not None:
            self._start_from(start)
        self.value.currentTextChanged.connect(lambda _text: dialog.changed())

    def _start_from(self, start: Condition) -> None:
        written = next(conditions.columns_in(start))
        name = next((name for name in self._dialog.columns if has([name], written)), written)
        self.column.select(name, name)
        self._offer_values(name)
        self.test.select(
            start.operator if isinstance(start, Comparison) else "no" if isinstance(start, Not) else "yes"
        )
        if isinstance(start, Comparison):
            self.value.setCurrentText(
                _as_column(start.right.text) if start.right.kind == "column" else start.right.text
            )

    def _offer_values(self, name: str) -> None:
        self.value.clear()
        if name in self._dialog.columns:
            values = self._dialog.people.values(name, "define")
            common = sorted(
                (value for value, _count in values.counts.most_common(_MOST_OFFERED)),
                key=lambda text: (len(text) * text.isdigit(), text),
            )
            self.value.addItems([values.shown[value] for value in common])
        self.value.insertSeparator(self.value.count())
        for other in (other for other in self._dialog.columns if other != name):
            self.value.addItem(_as_column(other))
        self.value.setCurrentIndex(-1)

    def _column_chosen(self, name: str) -> None:
        self._offer_values(name)
        if name in self._dialog.columns:
            coding = yes_no.code(self._dialog.people.values(name, "define"))
            self.test.select("=" if coding.problem and not coding.looks_yes_no else "yes")
        self._dialog.changed()

    def condition(self) -> Condition | None:
        """None for a line with no column. Raises an InputError for one that is half filled."""
        left, test, text = (
            Term("column", self.column.currentData()),
            self.test.currentData(),
            self.value.currentText().strip(),
        )
        self.value.setEnabled(test in conditions.OPERATORS)
        if not left.text or test not in conditions.OPERATORS:
            return (left if test == "yes" else Not(left)) if left.text else None
        if not text:
            raise InputError(_("Give a value for “{name}”.").format(name=shorten(left.text)))
        others = [name for name in self._dialog.columns if has([_as_column(name)], text)]
        return Comparison(left, test, Term("column", others[0]) if others else conditions.value_term(text))


def _as_column(name: str) -> str:
    return _("column: {name}").format(name=name)


class Group(QFrame):
    """Lines and groups, of which all, any or at least so many must hold."""

    def __init__(
        self, dialog: "ConditionDialog", start: AtLeast | None, remove: Callable[[QWidget], None] | None
    ) -> None:
        super().__init__()
        self._dialog, self._lines = dialog, column()
        self.parts: list[Test | Group] = []
        self.how = Choice(
            _("How many"), _("How many of the lines must hold."), {}, lambda _key: dialog.changed()
        )
        self.add_line = Button(_("Add a line"), _("One more thing to test."), lambda: self._add(None))
        self.add_group = Button(
            _("Add a group"),
            _("Lines with a rule of their own, such as any of three symptoms."),
            lambda: self._add(AtLeast(1, ())),
        )
        top = row(self.how, None, self.add_line, self.add_group)
        if remove:
            self.setFrameShape(QFrame.Shape.StyledPanel)
            top.addWidget(Button("×", _("Remove this group."), lambda: remove(self)))
        self.setLayout(column(top, self._lines, margin=8 if remove else 0))
        for part in start.parts if start and start.parts else (None, None):
            self._add(part)
        if start and start.count != len(start.parts):
            self.how.select(str(start.count))

    def _add(self, start: Condition | None) -> None:
        self.parts.append(
            Group(self._dialog, start, self._remove)
            if isinstance(start, AtLeast)
            else Test(self._dialog, start, self._remove)
        )
        self._lines.addWidget(self.parts[-1])
        self._offer_counts()

    def _remove(self, part: QWidget) -> None:
        self.parts = [other for other in self.parts if other is not part]
        part.hide()
        part.deleteLater()
        self._offer_counts()

    def _offer_counts(self) -> None:
        chosen, counts = self.how.currentData() or "all", range(2, max(len(self.parts), 3))
        some = {str(count): _("At least {count} of these").format(count=count) for count in counts}
        self.how.offer({"all": _("All of these"), "1": _("Any of these"), **some})
        self.how.select(chosen if chosen in ("1", *some) else "all")
        tab_in_layout_order(self._dialog)
        self._dialog.changed()

    def condition(self) -> Condition | None:
        parts = tuple(found for part in self.parts if (found := part.condition()) is not None)
        count = len(parts) if self.how.currentData() == "all" else int(self.how.currentData())
        if count > len(parts) > 0:
            raise InputError(_("At least {count} must hold, so add more lines.").format(count=count))
        return AtLeast(count, parts) if len(parts) > 1 else next(iter(parts), None)


class ConditionDialog(OkDialog):
    """`name` is that of a definition, or None for the rows to keep.

    `text` is the result, or blank if removed.
    """

    def __init__(
        self,
        parent: QWidget,
        people: People,
        text: str,
        name: str | None,
        uses: Sequence[tuple[str, str]] = (),
    ) -> None:
        super().__init__(
            parent, _("Keep only these rows") if name is None else _("Define a case or an exposure")
        )
        self.people, self.text, self._old_name, self._ready = people, text, name, False
        self.columns = {
            item.name: shorten(people.label(item.name), 60)
            for item in people.columns.values()
            if item.name != name
        }
        self.name = TextBox(_("Name"), _("The new column's name, such as: confirmed case."))
        self.name.setText(name or "")
        self.name.textEdited.connect(lambda _text: self.changed())
        self.use = Choice(_("Use it as"), _("What the new column is for."), dict(uses), lambda _key: None)
        form = QFormLayout()
        for widget in () if name is None else (self.name, *([self.use] if uses else [])):
            form.addRow(Label(widget.accessibleName(), buddy=widget), widget)
        start = conditions.without_negated_groups(conditions.parse(text, "define")) if text else None
        self.group = Group(
            self, start if start is None or isinstance(start, AtLeast) else AtLeast(1, (start,)), None
        )
        self.words, area = Label(colour="muted", wrap=True), scrolling(holder(column(self.group, None)))
        removing = [Button(_("Remove"), _("Do without this condition."), self._remove)] if text else []
        self.lay_out(column(form, area, self.words, grow=area), (40, 28), *removing)
        self._ready = True
        self.changed()

    def _remove(self) -> None:
        self.text = ""
        self.accept()

    def _name_problem(self) -> str:
        if self._old_name is not None and not self.name.text().strip():
            return _("Give it a name.")
        return _("There is a column of that name already.") if has(self.columns, self.name.text()) else ""

    def changed(self) -> None:
        if not self._ready:
            return
        self.ok.setEnabled(False)
        self.words.setText("")
        try:
            if (condition := self.group.condition()) is None:
                self.report(_("Choose a column to begin."))
                return
            self.text = conditions.as_text(condition)
            conditions.parse(self.text, "define")
            self.words.setText(conditions.in_words(condition, self.people.label))
            self.ok.setEnabled(
                not self._name_problem()
            )  # A question about a column's coding can be answered afterwards.
            counted = rows_counted(Evaluation(self.people, "define").states(condition))
            self.report(f"{counted} {self._name_problem()}".strip())
        except InputError as error:
            self.report(plain_message(error), good=False)
