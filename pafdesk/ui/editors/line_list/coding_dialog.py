"""One column's name in words, and how its values are read."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QFormLayout, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _, listing, shorten, whole
from pafdesk.model.modes.line_list.preparing.people import People
from pafdesk.model.modes.line_list.reading import levels, yes_no
from pafdesk.model.modes.line_list.reading.values import MISSING, NO, OPEN, YES, Values, canonical
from pafdesk.model.modes.line_list.recipe import VALUE_LISTS, empty_rule, rule_for, with_rule
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox, literal
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, scrolling, tab_in_layout_order

_MOST_VALUES = 40
_SIDES = {
    str(YES): _("Yes"),
    str(NO): _("No"),
    str(MISSING): _("Missing"),
    str(OPEN): _("A value of its own"),
}
_KINDS = {
    "": _("As detected"),
    "number": _("Numbers"),
    "category": _("Categories"),
    "day-first": _("Dates, day first"),
    "month-first": _("Dates, month first"),
}


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";") if part.strip()]


class CodingDialog(OkDialog):
    def __init__(self, parent: QWidget, people: People, name: str) -> None:
        super().__init__(parent, _("Column “{name}”").format(name=shorten(name)))
        self._column, self.recipe = people.column(name, "rules"), people.recipe
        self.choices: dict[str, Choice] = {}
        self.label = TextBox(_("Name in words"), _("How sentences and reports call this column."))
        self.label.setPlaceholderText(people.label(name))
        self.kind = Choice(
            _("It holds"), _("Say so if it is read wrongly."), _KINDS, lambda role: self._change(role=role)
        )
        self.cut = TextBox(
            _("Cut numbers at"), _("One number makes yes and no. Several, such as 18; 40; 65, make bands.")
        )
        self.missing = TextBox(_("Codes for missing"), _("Such as 99; 999, with semicolons between them."))
        self.reference = Choice(
            _("Compare levels with"),
            _("For a dose or categories: the reference level."),
            {},
            lambda level: self._change(reference=level),
            letters=10,
        )
        self.label.textEdited.connect(lambda text: self._change(label=text.strip()))
        self.cut.textEdited.connect(lambda text: self._change(cut=text.strip(), yes=[], no=[], reference=""))
        self.missing.textEdited.connect(lambda text: self._change(missing=_parts(text)))
        form, self._values = QFormLayout(), scrolling(QWidget())
        for widget in (self.label, self.kind, self.cut, self.reference, self.missing):
            form.addRow(Label(widget.accessibleName(), buddy=widget), widget)
        reset = Button(
            _("&Reset"),
            _("Go back to what was recognised."),
            lambda: self._change(**empty_rule(self._column.name)),
        )
        self.lay_out(column(form, self._values, grow=self._values), (30, 28), reset)
        self._show()

    def _change(self, **changes: Any) -> None:
        rule: Any = rule_for(self.recipe, self._column.name) | changes
        self.recipe = with_rule(self.recipe, rule)
        self._show()

    def _chosen(self, value: str, side: str) -> None:
        rule: Any = rule_for(self.recipe, self._column.name)
        lists = {key: [other for other in rule[key] if canonical(other) != value] for key in VALUE_LISTS}
        lists[VALUE_LISTS[int(side)]].append(value)
        self._change(**lists, **({"reference": ""} if int(side) in (YES, NO) else {}))

    def _show(self) -> None:
        rule = rule_for(self.recipe, self._column.name)
        for box, text in (
            (self.label, rule["label"]),
            (self.cut, rule["cut"]),
            (self.missing, "; ".join(rule["missing"])),
        ):
            if not box.hasFocus():
                box.show_text(text)
        self.kind.select(rule["role"] if rule["role"] in _KINDS else "")
        try:
            self._count(Values(self._column, self.recipe))
        except InputError as error:
            self.report(plain_message(error), good=False)
            self.ok.setEnabled(False)
        else:
            self.ok.setEnabled(True)

    def _count(self, values: Values) -> None:
        several = levels.has_levels(values)
        found = levels.categories(values, as_numbers=True)
        first = _("The lowest") if several and not values.rule["reference"] else _("None: it is yes/no")
        self.reference.offer({"": first} | {name: shorten(name) for name in found.names[:_MOST_VALUES]})
        self.reference.select(values.rule["reference"], values.rule["reference"])
        coding = yes_no.code(values)
        self._list_values(values)
        for value, choice in self.choices.items():
            as_level = MISSING if value in found.rule["missing"] else OPEN
            choice.select(str(as_level if several else coding.sides[value]))
        if several:
            missing, *counts = np.bincount(found.index + 1, minlength=len(found.names) + 1).tolist()
            parts = (
                f"{shorten(name)}: {whole(count)}" for name, count in zip(found.names, counts, strict=True)
            )
            self.report(
                _("Rows at each level: {levels}. Missing: {missing:,}.").format(
                    levels=listing(parts, 12), missing=missing
                )
            )
        elif coding.problem:
            self.report(
                _(
                    "Not yes/no: {problem}. Choose a meaning for each value, a cut or a reference level."
                ).format(problem=coding.problem)
            )
        else:
            self.report(rows_counted(coding.states))

    def _list_values(self, values: Values) -> None:
        listed = [] if values.rule["cut"] or len(values.counts) > _MOST_VALUES else sorted(values.counts)
        if listed and listed == list(self.choices):
            return
        form, self.choices = QFormLayout(), {}
        form.setContentsMargins(0, 8, 0, 0)
        if not listed:
            common = (shorten(values.shown[value]) for value, _count in values.counts.most_common(20))
            form.addRow(
                Label(_("Values include: {values}").format(values=listing(common, 20)), "muted", wrap=True)
            )
        for value in listed:
            choice = self.choices[value] = Choice(
                value, _("What this value counts as."), _SIDES, partial(self._chosen, value)
            )
            form.addRow(
                Label(
                    f"{literal(shorten(values.shown[value]))}  ({whole(values.counts[value])})", buddy=choice
                ),
                choice,
            )
        self._values.setWidget(holder(form))
        tab_in_layout_order(self)


def rows_counted(states: Any) -> str:
    yes, no, missing = (int(np.sum(states == side)) for side in (YES, NO, MISSING))
    return _("Rows: {yes:,} yes, {no:,} no, {missing:,} missing.").format(yes=yes, no=no, missing=missing)
