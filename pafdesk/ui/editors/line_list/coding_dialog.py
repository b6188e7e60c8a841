"""Shows which values of each column count as yes, no and missing, and lets the user change that."""

from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list import coding
from pafdesk.model.modes.line_list.coding import MISSING, NO, OPEN, SIDES, YES, Rule
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox, describe
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order
from pafdesk.ui.widgets.prompts import explaining

_MOST_VALUES = 40
_OPTIONS = {str(YES): _("Yes"), str(NO): _("No"), str(MISSING): _("Missing"), str(OPEN): _("Not decided")}


class CodingDialog(QDialog):
    def __init__(self, parent: QWidget, table: Table, counted: Tally) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Coding"))
        self._table = table
        self.rules: dict[str, Rule] = {rule["column"].casefold(): rule for rule in counted["recipe"]["rules"]}
        self.choices: dict[str, Choice] = {}
        self.columns = QListWidget()
        describe(self.columns, _("Columns"), _("The column whose values are shown."))
        self.columns.addItems(table.header)
        self.cut = TextBox(_("Threshold"), _("For a column of numbers: those from this one up count as yes."))
        self.missing = TextBox(
            _("Numbers that mean missing"), _("Such as 99; 999, with semicolons between them.")
        )
        self.status = Label(wrap=True)
        self._values = scrolling(QWidget())
        numbers = QFormLayout()
        numbers.addRow(Label(_("Or cut: &yes from"), buddy=self.cut), self.cut)
        numbers.addRow(Label(_("&Missing codes"), buddy=self.missing), self.missing)
        reset = Button(_("&Reset column"), _("Go back to what was recognised."), self._reset)
        self.ok = Button(_("OK"), _("Count again with this coding."), self.accept)
        self.ok.setDefault(True)
        right = column(self.status, self._values, numbers, grow=self._values)
        body = row(self.columns, right, grow=right)
        self.setLayout(
            column(
                body,
                row(reset, None, self.ok, Button(_("Cancel"), _("Leave the coding as it was."), self.reject)),
                grow=body,
                margin=12,
            )
        )
        self.resize(self.fontMetrics().height() * 44, self.fontMetrics().height() * 26)
        for box in (self.cut, self.missing):
            box.editingFinished.connect(self._numbers_changed)
        self.columns.currentRowChanged.connect(self._show)
        first = next(iter(counted["unclear"]), counted["recipe"]["outcome"])
        self.columns.setCurrentRow(table.header.index(first) if first in table.header else 0)

    @property
    def _rule(self) -> Rule:
        name = self._table.header[self.columns.currentRow()]
        return self.rules.get(name.casefold()) or coding.empty_rule(name)

    def _store(self, rule: Rule) -> None:
        self.rules.pop(rule["column"].casefold(), None)
        if rule != coding.empty_rule(rule["column"]):
            self.rules[rule["column"].casefold()] = rule

    def _reset(self) -> None:
        self._store(coding.empty_rule(self._rule["column"]))
        self._show()

    def _numbers_changed(self) -> None:
        if self.cut.isModified() or self.missing.isModified():
            rule = self._rule.copy()
            rule["cut"], rule["missing"] = (
                self.cut.text().strip(),
                [text.strip() for text in self.missing.text().split(";") if text.strip()],
            )
            if rule["cut"]:
                rule["yes"], rule["no"] = [], []
            self._store(rule)
            self._show()

    def _chosen(self, value: str, side: str) -> None:
        rule: Any = self._rule.copy()
        for index, key in enumerate(SIDES):
            rule[key] = [other for other in rule[key] if coding.canonical(other) != value]
            if str(index) == side:
                rule[key].append(value)
        self._store(rule)
        self._show(rebuild=False)

    def _show(self, _row: int = 0, rebuild: bool = True) -> None:
        rule, source = self._rule, self._table.columns[self.columns.currentRow()]
        self.cut.setText(rule["cut"])
        self.missing.setText("; ".join(rule["missing"]))
        with explaining(self):
            try:
                found = wait_for(self, _("Reading the column…"), lambda progress: coding.code(source, rule))
            except InputError as error:
                self.status.say(f"✗ {error}", "alarm")
                return
            if rebuild:
                self._list_values(found)
            for value, choice in self.choices.items():
                choice.select(str(found.sides[value]))
            yes, no, missing, _open = np.bincount(found.states, minlength=4).tolist()
            summary = _("Rows: {yes:,} yes, {no:,} no, {missing:,} missing.").format(
                yes=yes, no=no, missing=missing
            )
            self.status.say(
                _("Not usable as yes/no: {problem}.").format(problem=found.problem)
                if found.problem
                else summary,
                "alarm" if found.problem else "ink",
            )

    def _list_values(self, found: coding.Coding) -> None:
        rows, form = Counter[str](), QFormLayout()
        for value, count in zip(
            found.values, np.bincount(found.codes, minlength=len(found.values)).tolist(), strict=True
        ):
            rows[value] += count
        self.choices = {}
        if found.cut or len(rows) > _MOST_VALUES:
            form.addRow(
                Label(
                    _("Values include: {values}").format(values=listing(map(shorten, rows), 12)),
                    "muted",
                    wrap=True,
                )
            )
        else:
            for value in sorted(rows):
                choice = self.choices[value] = Choice(
                    value, _("What this value counts as."), _OPTIONS, partial(self._chosen, value)
                )
                form.addRow(
                    Label(f"{shorten(value).replace('&', '&&')}  ({rows[value]:,})", buddy=choice), choice
                )
        self._values.setWidget(holder(form))
        tab_in_layout_order(self)
