"""Builds a condition by choosing."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFrame, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.names import same_name
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Not, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.ui.widgets.controls import Button, Choice, TextBox, describe
from pafdesk.ui.widgets.layouts import column, row, tab_in_layout_order

_TESTS = {"yes": _("is yes"), "no": _("is no"), **conditions.OPERATORS}
_MOST_OFFERED = 60


class Line(QWidget):
    """One line: a column, a test and perhaps a value."""

    def __init__(
        self, builder: "ConditionBuilder", start: Condition | None, remove: Callable[[QWidget], None]
    ) -> None:
        super().__init__()
        self._builder = builder
        self.column_choice = Choice(
            _("Column"),
            _("The column to test."),
            {"": _("Choose a column…")} | builder.columns,
            self._column_chosen,
            letters=20,
        )
        self.test_choice = Choice(
            _("Test"), _("The test that the value must pass."), _TESTS, lambda _key: builder.changed()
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
        self.value_box.currentTextChanged.connect(lambda _text: builder.changed())

    def _start_from(self, start: Condition) -> None:
        written = next(conditions.columns_in(start))
        name = self._builder.data.spelled(written)
        self.column_choice.select(name, name)
        self._offer_values(name)
        self.test_choice.select(
            start.operator if isinstance(start, Comparison) else "no" if isinstance(start, Not) else "yes"
        )
        if isinstance(start, Comparison):
            is_column = start.right.kind == "column" and self._builder.data.has(start.right.text)
            self.value_box.setCurrentText(_as_column(start.right.text) if is_column else start.right.text)
        elif isinstance(start, Term) and self._builder.is_draft:
            self._column_chosen(name)

    def _offer_values(self, name: str) -> None:
        self.value_box.clear()
        if name in self._builder.columns:
            values = self._builder.values_of(name)
            common = sorted(
                (value for value, _count in values.counts.most_common(_MOST_OFFERED)),
                key=lambda text: (len(text) * text.isdigit(), text),
            )
            self.value_box.addItems([values.shown[value] for value in common])
        self.value_box.insertSeparator(self.value_box.count())
        for other in (other for other in self._builder.columns if other != name):
            self.value_box.addItem(_as_column(other))
        self.value_box.setCurrentIndex(-1)
        self.value_box.view().setMinimumWidth(self.value_box.view().sizeHintForColumn(0) + 24)

    def _column_chosen(self, name: str) -> None:
        self._offer_values(name)
        if name in self._builder.columns:
            coding = yes_no.code(self._builder.values_of(name))
            self.test_choice.select("=" if coding.problem and not coding.looks_yes_no else "yes")
        self._builder.changed()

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
        others = [name for name in self._builder.columns if same_name(_as_column(name), text)]
        return Comparison(left, test, Term("column", others[0]) if others else conditions.value_term(text))


def _as_column(name: str) -> str:
    return _("column: {name}").format(name=name)


class TypedLine(QWidget):
    """A line that is typed, such as a comparison of two calculations."""

    def __init__(
        self, builder: "ConditionBuilder", start: Condition | None, remove: Callable[[QWidget], None]
    ) -> None:
        super().__init__()
        self.box = TextBox(_("Condition"), _("Such as: weight / height ^ 2 >= 30"))
        self.box.setPlaceholderText(self.box.toolTip())
        self.box.setText(conditions.as_text(start) if start else "")
        self.box.textEdited.connect(lambda _text: builder.changed())
        remove_button = Button("×", _("Remove this line."), lambda: remove(self))
        remove_button.setAccessibleName(_("Remove"))
        self.setLayout(row(self.box, remove_button, grow=self.box))

    def condition(self) -> Condition | None:
        return grammar.parse(self.box.text(), "where") if self.box.text().strip() else None


def _can_be_chosen(condition: Condition | None) -> bool:
    inner = condition.part if isinstance(condition, Not) else condition
    return inner is None or isinstance(inner, Term | Comparison)


class Group(QFrame):
    """Lines and groups, of which all, any or at least so many must hold."""

    def __init__(
        self, builder: "ConditionBuilder", start: AtLeast | None, remove: Callable[[QWidget], None] | None
    ) -> None:
        super().__init__()
        self._builder = builder
        self._lines = column()
        self.parts: list[Line | TypedLine | Group] = []
        self.count_choice = Choice(
            _("How many"), _("How many of the lines must be true."), {}, lambda _key: builder.changed()
        )
        self.add_line_button = Button(_("Add a line"), _("One more thing to test."), lambda: self._add(None))
        self.add_group_button = Button(
            _("Add a group"),
            _("Lines with a rule of their own, such as any of three symptoms."),
            lambda: self._add(AtLeast(1, ())),
        )
        self.type_button = Button(
            _("Type a line"), _("For a condition with arithmetic."), lambda: self._add(None, True)
        )
        top = row(self.count_choice, None, self.add_line_button, self.type_button, self.add_group_button)
        if remove:
            self.setFrameShape(QFrame.Shape.StyledPanel)
            top.addWidget(Button("×", _("Remove this group."), lambda: remove(self)))
        self.setLayout(column(top, self._lines, margin=8 if remove else 0))
        for part in start.parts if start and start.parts else (None, None):
            self._add(part)
        if start and start.count != len(start.parts):
            self.count_choice.select(str(start.count))

    def _add(self, start: Condition | None, is_typed: bool = False) -> None:
        if isinstance(start, AtLeast):
            self.parts.append(Group(self._builder, start, self._remove))
        else:
            kind = Line if _can_be_chosen(start) and not is_typed else TypedLine
            self.parts.append(kind(self._builder, start, self._remove))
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
        tab_in_layout_order(self.window())
        self._builder.changed()

    def condition(self) -> Condition | None:
        parts = tuple(found for part in self.parts if (found := part.condition()) is not None)
        count = (
            len(parts) if self.count_choice.currentData() == "all" else int(self.count_choice.currentData())
        )
        if count > len(parts) > 0:
            raise InputError(_("At least {count} lines must be true, so add more lines.").format(count=count))
        return AtLeast(count, parts) if len(parts) > 1 else next(iter(parts), None)


class ConditionBuilder:
    """Its `group` is the widget. `changed` is called after every change."""

    def __init__(
        self, data: Dataset, text: str, changed: Callable[[], None], without: str = "", is_draft: bool = False
    ) -> None:
        """The column `without` is not offered. In a draft, a column alone is only where to begin."""
        self.data = data
        self.is_draft = is_draft
        self.columns = {name: shorten(data.label(name), 60) for name in data.columns if name != without}
        self.changed: Callable[[], None] = lambda: None
        start = conditions.without_negated_groups(grammar.parse(text, "define")) if text else None
        self.group = Group(
            self, start if start is None or isinstance(start, AtLeast) else AtLeast(1, (start,)), None
        )
        self.changed = changed

    def values_of(self, name: str) -> ColumnValues:
        return self.data.values_of(self.data.columns[name])
