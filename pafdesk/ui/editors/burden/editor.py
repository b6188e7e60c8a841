"""The burden table: typed in, pasted or read from a file."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMenu,
    QStackedWidget,
    QStyledItemDelegate,
    QWidget,
)

from pafdesk.base.files import write_bytes
from pafdesk.base.guesses import Arguments, Guess
from pafdesk.base.text import _, printable, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, editing, pasting
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.rules import PolicyRule
from pafdesk.model.modes.burden.sources.cells import sources_with
from pafdesk.model.modes.burden.tab import EMPTY, template
from pafdesk.model.modes.mode import Mode
from pafdesk.model.numbers import parsing
from pafdesk.model.results.result import Result
from pafdesk.model.steps.origins import Address
from pafdesk.report.sheets import delimited
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import Table
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.editors.burden.cells import CellsModel
from pafdesk.ui.editors.burden.cells_view import CellsView
from pafdesk.ui.editors.burden.policy_dialog import PolicyDialog, factors_in
from pafdesk.ui.editors.burden.source_actions import SourceActions
from pafdesk.ui.editors.burden.source_list import SourceList
from pafdesk.ui.editors.burden.steps_pane import StepsPane, add_roles
from pafdesk.ui.editors.file_editor import FileEditor, FileReading
from pafdesk.ui.editors.stages import Parts, Stage
from pafdesk.ui.widgets.controls import Button, Label, MenuButton, literal, primary
from pafdesk.ui.widgets.flow import Flow
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, side_by_side
from pafdesk.ui.widgets.prompts import choose_file, explaining, run_dialog
from pafdesk.ui.widgets.table_view import fit_columns, needed_widths, set_up_table

#: The headings follow this many milliseconds after the last key, so that typing does not wait for them.
_PAUSE = 200
_ROWS_MEASURED = 100


def _rules_text(rules: Sequence[PolicyRule]) -> str:
    lines: dict[str, list[str]] = {}
    for rule in rules:
        lines.setdefault(printable(rule.policy), []).append(f"  • {printable(rule.in_words)}")
    advice = _("A policy is one or more rules, such as “lower salt by 2” or “move 30% of smokers to former”.")
    return "\n\n".join("\n".join([name, *own]) for name, own in lines.items()) or advice


class BurdenEditor(FileEditor):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self.model = CellsModel(self._typed)
        self._headings: list[str] = []
        self._typing = False
        self._roles_timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self._roles_timer.timeout.connect(lambda: self.show_source(self.model.number))
        self.view = CellsView(self.paste, self.copy_selection, self.clear_selection)
        set_up_table(self.view, _("Burden table"))
        self.view.setToolTip(
            _(
                "One row for each level of each factor in each group. Limits may go in the cell: 2.5 "
                "(1.8-3.5)."
            )
        )
        self.view.setModel(self.model)
        self.view.setSelectionMode(self.view.SelectionMode.ContiguousSelection)
        self.view.refit.connect(self.fit)
        self.steps = StepsPane(lambda changes, box: self.edit(changes, box))
        self.steps.ran.connect(self._steps_ran)
        self.steps.view.traced.connect(self._go_to_cell)
        #: The source as it was read, which can be typed in; or the table after a step.
        self._tables = QStackedWidget()
        for widget in (self.view, self.steps.view):
            self._tables.addWidget(widget)
        self.steps.list.chosen.connect(lambda: self._tables.setCurrentIndex(bool(self.steps.list.line)))
        self.source_list = SourceList(self.show_source)
        self.sources = SourceActions(self, self.model, self.show_source)
        #: The factors and levels of the last result, for which a policy can have rules.
        self._factors: list[str] = []
        self.sources_button = MenuButton(
            _("S&ources"),
            _("Add, replace or remove a source."),
            self.sources.fill_menu,
        )
        self.policies_button = Button(
            _("Edit the ru&les…"), _("Compare options such as: lower smoking by 30%."), self.edit_policies
        )
        self.rules_label = Label(wrap=True)
        self.pair_button = Button(
            _("&Pair names…"),
            _("Say which names in different sources mean the same."),
            self.sources.pair_names,
        )
        self.joined_button = Button(
            _("Export the &joined study…"), _("Every joined row, for Excel."), self.sources.export_joined
        )
        self.paste_button = Button(
            _("Paste"),
            _("Paste cells. With their headings, they replace the whole table."),
            lambda: self.paste(QApplication.clipboard().text()),
        )
        self.arrange_button = MenuButton(
            _("&Arrange"), _("Insert and delete; say what a column holds; choose the sheet."), self._fill_menu
        )
        self.role_menu = QMenu(self)
        self.view.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda point: self.arrange_button.menu().popup(self.view.viewport().mapToGlobal(point))
        )

    def _sources_stage(self, parts: Parts) -> QWidget:
        buttons = self.open_button, self.paste_button, self.sources_button, self.arrange_button
        tools = row(*buttons, None, parts.examples)
        tools.setStretch(len(buttons) + 1, 1)
        table = holder(column(self.source_list, self._tables, grow=self._tables))
        side = side_by_side((self.steps.list, 58), (scrolling(holder(column(parts.fields, None))), 42))
        side.setOrientation(Qt.Orientation.Vertical)
        body = side_by_side((table, 66), (side, 34))
        return holder(column(tools, self.changes_label, body, grow=body))

    def _matching_stage(self, parts: Parts) -> QWidget:
        side = holder(
            column(holder(Flow(self.pair_button, self.joined_button)), parts.reading, grow=parts.reading)
        )
        return side_by_side((side, 31), (parts.pane("tables", "matching", ""), 69))

    def _policies_stage(self, parts: Parts) -> QWidget:
        side = holder(column(row(primary(self.policies_button), None), self.rules_label, None))
        tables = parts.pane("tables", "policies", _("What each policy averts will show here."))
        both = side_by_side((tables, 50), (parts.pane("charts", "policies", ""), 50))
        both.setOrientation(Qt.Orientation.Vertical)
        return side_by_side((scrolling(side), 31), (both, 69))

    def stages(self, parts: Parts) -> list[Stage]:
        results = side_by_side((parts.answer, 31), (parts.details, 69))
        return [
            Stage(
                "sources",
                _("Sources"),
                _("Open or type the RRs, exposures and totals."),
                self._sources_stage(parts),
            ),
            Stage(
                "matching",
                _("Matching"),
                _("Check how the sources were joined."),
                self._matching_stage(parts),
            ),
            Stage("results", _("Results"), _("The answer, by factor, outcome and group."), results),
            Stage(
                "policies",
                _("Policies"),
                _("Compare what policies would avert."),
                self._policies_stage(parts),
            ),
        ]

    def control_for(self, key: str) -> QWidget:
        return {
            "policies": self.policies_button,
            "same": self.pair_button,
            "steps": self.steps.list.list,
        }.get(key, self.view)

    @property
    def _current_cell(self) -> tuple[int, int]:
        index = self.view.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _set_table(self, table: BurdenTable, box: str = "") -> None:
        tables = as_typed.tables_in(self.values)
        tables[self.model.number] = table
        self.edit(as_typed.as_values(tables), box)

    def show_source(self, number: int) -> None:
        self._show(self.values, number)

    def edit_policies(self) -> None:
        dialog = PolicyDialog(self, self.values, self._factors)
        if run_dialog(dialog):
            self.edit({"policies": dialog.rules}, "")

    def _typed(self, line: int, position: int, text: str) -> None:
        if parsing.is_several_cells(text):
            self.paste(text)
            return
        with explaining(self):
            table = pasting.with_cells(self.model.table, line, position, [[text]])
            self._typing = True
            try:
                self._set_table(table, f"{self.model.number}:{line}:{position}")
            finally:
                self._typing = False

    def paste(self, text: str) -> None:
        with explaining(self):
            if pasting.has_headings(text):
                with self.sources.placing("replace" if self.values["sources"] else "open"):
                    self.read(FileReading(partial(read_pasted, text)))
            else:
                self._set_table(pasting.after_pasting(self.model.table, *self._current_cell, text))

    def _selection(self) -> tuple[range, range]:
        """The selected rows, without the spare one, and the selected columns."""
        for area in self.view.selectionModel().selection().toList():
            end = min(area.bottom() + 1, self.model.table.length)
            return range(area.top(), end), range(area.left(), area.right() + 1)
        return range(0), range(0)

    def copy_selection(self) -> None:
        lines, positions = self._selection()
        if positions:
            cells = ([self.model.text(line, position) for position in positions] for line in lines)
            QApplication.clipboard().setText(delimited(cells, "excel-tab"))

    def clear_selection(self) -> None:
        lines, positions = self._selection()
        if lines:
            blanks = [[""] * len(positions)] * len(lines)
            self._set_table(pasting.with_cells(self.model.table, lines[0], positions[0], blanks))

    def take_over(self, other: Editor) -> None:
        if isinstance(other, BurdenEditor):
            self.sources.opened = other.sources.opened

    def reading_of(self, path: Path) -> FileReading:
        return FileReading(partial(read_table, path, percents=True))

    def current_reading(self) -> FileReading:
        return self.sources.reading_of(self.model.table)

    def use_table(self, table: Table, reading: FileReading) -> None:
        self.sources.use_table(table, reading)

    def answer(self, arguments: Arguments) -> None:
        """An answer about how to read a file is for the source that asked."""
        for number, table in enumerate(as_typed.tables_in(self.values)):
            if any(item.arguments == arguments for guess in table.guesses for item in guess.all_answers):
                self.show_source(number)
                break
        pairs = [text.rpartition("=") for key, text in arguments if key == "same"]
        if "steps" in dict(arguments):
            self._add_steps(dict(arguments)["steps"])
        elif pairs:
            self.edit(
                {"same": (*self.values["same"], *((first, second) for first, _equals, second in pairs))}, ""
            )
        else:
            with self.sources.placing("replace"):
                super().answer(arguments)

    def _add_steps(self, text: str) -> None:
        """Those that follow the user's own in an answer. A survey's design is then for the user to check."""
        from pafdesk.model.steps import catalogue

        new = catalogue.given_as(text)[len(self.values["steps"]) :]
        keys = [table.key for table in as_typed.tables_in(self.values)]
        self.show_source(keys.index(new[0].source))
        self.steps.add_answer(new)

    def answer_about_columns(self, arguments: Arguments) -> None:
        chosen = [text for key, text in arguments if key == "columns"]
        tables = [as_typed.with_roles(table, chosen) for table in as_typed.tables_in(self.values)]
        fields = {key: text for key, text in arguments if key in self.mode.fields}
        self.edit(fields | as_typed.as_values(tables), "")

    def save_template(self) -> None:
        with explaining(self):
            path = choose_file(self, _("Save the template"), {".csv": _("CSV")}, "burden-template")
            write_bytes(path, delimited([template().header, *template().rows], "excel").encode("utf-8-sig"))

    def _use_as(self, position: int, key: str) -> None:
        self._set_table(self.model.table.with_role(position, key))

    def _add_column(self, key: str) -> None:
        self._set_table(self.model.table.with_column(str(ROLES[key].label), key))

    def _insert_row(self) -> None:
        table = self.model.table
        line, _position = self._current_cell
        line = min(line, table.length)
        self._set_table(table.rearranged([*range(line), None, *range(line, table.length)]))

    def _delete_rows(self) -> None:
        table = self.model.table
        selected = {self._current_cell[0], *self._selection()[0]}
        self._set_table(table.rearranged([line for line in range(table.length) if line not in selected]))

    def _add_roles_of(self, menu: QMenu, position: int) -> None:
        role = self.model.roles[position]
        add_roles(menu, role.key if role else "", partial(self._use_as, position))

    def _offer_roles(self, position: int) -> None:
        header = self.view.horizontalHeader()
        self.role_menu.deleteLater()
        self.role_menu = QMenu(self)
        self._add_roles_of(self.role_menu.addMenu(_("&Use as")), position)
        self.role_menu.addSeparator()
        self.steps.add_suggestions(self.role_menu, self.model.table.columns[position].name)
        self.role_menu.popup(
            header.mapToGlobal(QPoint(header.sectionViewportPosition(position), header.height()))
        )

    def _fill_menu(self, menu: QMenu) -> None:
        table = self.model.table
        _line, position = self._current_cell
        self.steps.list.list.setCurrentRow(0)  # These changes are to the source as it was read.
        menu.addAction(_("&Insert row"), self._insert_row).setEnabled(table.length < as_typed.MOST_ROWS)
        menu.addAction(_("&Delete selected rows"), self._delete_rows)
        menu.addSeparator()
        use_menu = menu.addMenu(_("&Use “{name}” as").format(name=literal(shorten(table.header[position]))))
        self._add_roles_of(use_menu, position)
        add_roles(menu.addMenu(_("&Add column")), "", self._add_column)
        delete = menu.addAction(
            _("Delete this &column"), lambda: self._set_table(table.without_column(position))
        )
        delete.setEnabled(len(table.header) > 1)
        menu.addSeparator()
        self.add_reading_menus(menu, self.sources.file_of(table))
        menu.addAction(_("Start an &empty table"), partial(self._set_table, EMPTY))
        menu.addAction(_("Save a &template…"), self.save_template)

    def fit(self) -> None:
        table = self.model.table
        first = np.arange(min(table.length, _ROWS_MEASURED))
        rows = list(zip(*(own.take(first).texts() for own in table.columns), strict=True))
        fit_columns(self.view, needed_widths(self.view, self.model.headings(), rows))

    def load(self, values: Values) -> None:
        super().load(values)
        self.rules_label.setText(_rules_text(values["policies"]))
        self.pair_button.setEnabled(bool(values["sources"]))
        self.changes_label.say("")
        self._show(values, min(self.model.number, len(values["sources"])))

    def _show(self, values: Values, number: int) -> None:
        before = self.model.table
        self.model.load(values, number)
        if self._typing:
            self._roles_timer.start()
            return
        if self.model.table is not before:
            # After an undo, an open editor would hold stale text.
            for box in self.view.findChildren(QLineEdit):
                self.view.closeEditor(box, QStyledItemDelegate.EndEditHint.NoHint)
            self._headings = []
        self.steps.follow(values, number)
        self._show_headings()

    def _show_headings(self) -> None:
        if self._headings != self.model.headings():
            self._headings = self.model.headings()
            self.model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self._headings) - 1)
            self.fit()
            self.view.viewport().update()

    def _steps_ran(self) -> None:
        shaping = self.steps.shaping
        assert shaping
        roles = editing.typed_roles(shaping, self.steps.key)
        if len(roles) == len(self.model.roles):
            self.model.roles = roles
        self.source_list.load(shaping, self.model.number)
        self._show_headings()

    def _go_to_cell(self, cell: Address) -> None:
        self.show_source([table.key for table in as_typed.tables_in(self.values)].index(cell.source))
        self.steps.list.list.setCurrentRow(0)
        self.view.setCurrentIndex(self.model.index(max(cell.row, 0), cell.column))
        self.view.setFocus()

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        super().show_outcome(result, question)
        self.joined_button.setEnabled(result is not None)
        if result:
            self._factors = factors_in(result)

    def show_problems(self, problems: Mapping[str, str]) -> None:
        super().show_problems(problems)
        if problems != self.model.problems:
            self.model.problems = problems
            self.steps.mark(problems)
            self.source_list.mark(sources_with(problems))
            self.view.viewport().update()


EDITOR = BurdenEditor
