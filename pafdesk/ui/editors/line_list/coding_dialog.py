"""One column's name in words, and how its values are read."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QFormLayout, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.messages import on_screen
from pafdesk.base.text import _, listing, shorten, whole
from pafdesk.model.columns import levels, yes_no
from pafdesk.model.columns.levels import Levels
from pafdesk.model.columns.meanings import MISSING, NO, OTHER, YES
from pafdesk.model.columns.rules import EVERY, VALUE_LISTS, Rule
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox, literal
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, scrolling, tab_in_layout_order

#: A column with more values than this gets no choice for each.
_MOST_VALUES = 40
_MEANINGS = {"yes": _("Yes"), "no": _("No"), "missing": _("Missing"), "valid": _("A value of its own")}
_KEYWORDS = {side: keyword for keyword, side in VALUE_LISTS.items()}
_KINDS = {
    "": _("As detected"),
    "number": _("Numbers"),
    "category": _("Categories"),
    "day-first": _("Dates, day first"),
    "month-first": _("Dates, month first"),
}


def rows_counted(states: Array) -> str:
    yes, no, missing = (int(np.sum(states == side)) for side in (YES, NO, MISSING))
    return _("Rows: {yes:,} yes, {no:,} no, {missing:,} missing.").format(yes=yes, no=no, missing=missing)


def _rows_at_levels(found: Levels) -> str:
    missing, *counts = np.bincount(found.index + 1, minlength=len(found.names) + 1).tolist()
    parts = (f"{shorten(name)}: {whole(count)}" for name, count in zip(found.names, counts, strict=True))
    return _("Rows at each level: {levels}. Missing: {missing:,}.").format(
        levels=listing(parts, 12), missing=missing
    )


class CodingDialog(OkDialog):
    """Edits `rule`, and shows what it would make of the rows."""

    def __init__(self, parent: QWidget, data: Dataset, name: str) -> None:
        super().__init__(parent, _("Column “{name}”").format(name=shorten(name)))
        self._column = data.column(name, "rules")
        self._common_rule = data.rule_for(EVERY)
        self.rule = replace(data.rule_for(name), column=name)
        #: What each value counts as.
        self.value_choices: dict[str, Choice] = {}
        self.label_box = TextBox(_("Name in words"), _("How sentences and reports call this column."))
        self.label_box.setPlaceholderText(data.label(name))
        self.kind_choice = Choice(
            _("It holds"),
            _("Change this if the column is read wrongly."),
            _KINDS,
            lambda kind: self._use(self.rule.changed({"kind": kind})),
        )
        self.cut_box = TextBox(
            _("Cut numbers at"), _("One number makes yes and no. Several, such as 18; 40; 65, make bands.")
        )
        self.reference_choice = Choice(
            _("Compare levels with"),
            _("For a dose or categories: the reference level."),
            {},
            lambda level: self._use(replace(self.rule, reference=level)),
            letters=10,
        )
        self.missing_box = TextBox(
            _("Codes for missing"), _("Such as 99; 999, with semicolons between them.")
        )
        self.label_box.textEdited.connect(lambda text: self._use(replace(self.rule, label=text.strip())))
        self.cut_box.textEdited.connect(self._cut_typed)
        self.missing_box.textEdited.connect(self._missing_typed)

        form = QFormLayout()
        for control in (
            self.label_box,
            self.kind_choice,
            self.cut_box,
            self.reference_choice,
            self.missing_box,
        ):
            form.addRow(Label(control.accessibleName(), buddy=control), control)
        self._values_area = scrolling(QWidget())
        reset_button = Button(
            _("&Reset"), _("Go back to what was recognised."), lambda: self._use(Rule(name))
        )
        self.lay_out(column(form, self._values_area, grow=self._values_area), (30, 28), reset_button)
        self._use(self.rule)

    def _cut_typed(self, text: str) -> None:
        self._use(replace(self.rule, cut=text.strip(), yes=(), no=(), reference=""))

    def _missing_typed(self, text: str) -> None:
        self._use(replace(self.rule, missing=tuple(filter(None, map(str.strip, text.split(";"))))))

    def _meaning_chosen(self, value: str, keyword: str) -> None:
        rule = self.rule.without_value(value)
        if keyword in ("yes", "no"):
            rule = replace(rule, reference="")
        self._use(rule.changed({keyword: (*rule.listed(keyword), value)}))

    def _use(self, rule: Rule) -> None:
        self.rule = rule
        texts = {
            self.label_box: rule.label,
            self.cut_box: rule.cut,
            self.missing_box: "; ".join(rule.missing),
        }
        for box, text in texts.items():
            if not box.hasFocus():
                box.show_text(text)
        self.kind_choice.select(rule.kind if rule.kind in _KINDS else "")
        try:
            self._show_effect(ColumnValues(self._column, rule, self._common_rule))
        except InputError as error:
            self.report(plain_message(error), good=False)
            self.ok.setEnabled(False)
        else:
            self.ok.setEnabled(True)

    def _show_effect(self, values: ColumnValues) -> None:
        has_levels = levels.has_levels(values)
        found = levels.categories(values, as_numbers=True)
        coding = yes_no.code(values)
        default = _("The lowest") if has_levels and not self.rule.reference else _("None: it is yes/no")
        self.reference_choice.offer(
            {"": default} | {name: shorten(name) for name in found.names[:_MOST_VALUES]}
        )
        self.reference_choice.select(self.rule.reference, self.rule.reference)
        self._list_values(values)
        for value, choice in self.value_choices.items():
            as_level = MISSING if values.is_missing(value) or value in found.applied.missing else OTHER
            choice.select(_KEYWORDS[as_level if has_levels else coding.sides[value]])
        if has_levels:
            self.report(_rows_at_levels(found))
        elif coding.problem:
            text = _("Not yes/no: {problem}. Choose a meaning for each value, a cut or a reference level.")
            self.report(text.format(problem=on_screen(coding.problem)))
        else:
            self.report(rows_counted(coding.states))

    def _list_values(self, values: ColumnValues) -> None:
        offered = [] if self.rule.cut or len(values.counts) > _MOST_VALUES else sorted(values.counts)
        if offered and offered == list(self.value_choices):
            return
        form = QFormLayout()
        form.setContentsMargins(0, 8, 0, 0)
        self.value_choices = {}
        for value in offered:
            choice = Choice(
                value, _("What this value counts as."), _MEANINGS, partial(self._meaning_chosen, value)
            )
            self.value_choices[value] = choice
            text = f"{literal(shorten(values.shown[value]))}  ({whole(values.counts[value])})"
            form.addRow(Label(text, buddy=choice), choice)
        if not offered:
            common = listing(shorten(values.shown[value]) for value, _count in values.counts.most_common(20))
            form.addRow(Label(_("Values include: {values}").format(values=common), "muted", wrap=True))
        self._values_area.setWidget(holder(form))
        tab_in_layout_order(self)
