"""The burden table: typed in, pasted or read from a file."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QAbstractItemModel, QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from pafdesk.base.files import write_bytes
from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, importing, pasting
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.tab import EMPTY, template
from pafdesk.model.modes.mode import Mode
from pafdesk.model.numbers import parsing
from pafdesk.report.sheets import delimited
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import Table
from pafdesk.ui.editors.base import Arguments, Edit, Editor
from pafdesk.ui.editors.burden.cells import CellsModel
from pafdesk.ui.editors.file_editor import FileEditor, Source, needs_the_file
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, MenuButton, TextBox, add_options, literal
from pafdesk.ui.widgets.flow import Flow
from pafdesk.ui.widgets.layouts import column, holder
from pafdesk.ui.widgets.prompts import choose_file, explaining
from pafdesk.ui.widgets.table_view import Index, fit_columns, needed_widths, set_up_table


class _LiveDelegate(QStyledItemDelegate):
    """Hands over a cell's text at every keystroke, and so not again when the editor closes."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = TextBox(_("Cell"), "")
        box.setParent(parent)
        box.textEdited.connect(lambda: self.commitData.emit(box))
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            model.setData(index, editor.text())


class _Cells(QTableView):
    def __init__(self, editor: "BurdenEditor") -> None:
        super().__init__()
        self._editor = editor

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.Paste):
            self._editor.paste(QApplication.clipboard().text())
        elif (
            event.matches(keys.Copy)
            or event.matches(keys.Cut)
            or event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        ):
            self._editor.copy_or_clear(
                copy=event.matches(keys.Copy) or event.matches(keys.Cut), clear=not event.matches(keys.Copy)
            )
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._editor.fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._editor.fit()


class BurdenEditor(FileEditor):
    share = 0.47

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self.model, self._headings, self._typing = CellsModel(self._typed), list[str](), False
        self.view = _Cells(self)
        set_up_table(self.view, _("Burden table"))
        self.view.setToolTip(
            _(
                "One row for each level of each factor in each group. Limits may go in the cell: 2.5 "
                "(1.8-3.5)."
            )
        )
        self.view.setModel(self.model)
        self.view.setItemDelegate(_LiveDelegate(self.view))
        self.view.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self._read: tuple[Table, Source] | None = None
        self.arrange = MenuButton(
            _("&Arrange"), _("Insert and delete; say what a column holds; choose the sheet."), self._fill_menu
        )
        self.role_menu = QMenu(self)
        self.view.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda point: self.arrange.menu().popup(self.view.viewport().mapToGlobal(point))
        )
        buttons = Flow(
            self.open_button,
            Button(
                _("Paste"),
                _("Paste cells. With their headings, they replace the whole table."),
                lambda: self.paste(QApplication.clipboard().text()),
            ),
            Button(_("Template…"), _("Save a CSV file to fill in with a spreadsheet."), self.save_template),
            self.arrange,
        )
        self.setLayout(column(holder(buttons), self.questions, self.view, self.message, grow=self.view))

    @property
    def _place(self) -> tuple[int, int]:
        index = self.view.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _set(self, table: BurdenTable, box: str = "") -> None:
        self.edit({"grid": table}, box)

    def _typed(self, line: int, place: int, text: str) -> None:
        if parsing.is_several_cells(text):
            self.paste(text)
            return
        with explaining(self):
            table, self._typing = pasting.with_cells(self.model.table, line, place, [[text]]), True
            try:
                self._set(table, f"{line}:{place}")
            finally:
                self._typing = False

    def paste(self, text: str) -> None:
        with explaining(self):
            if pasting.has_headings(text):
                self.read(Source(partial(read_pasted, text)))
            else:
                self._set(pasting.after_pasting(self.model.table, *self._place, text))

    def copy_or_clear(self, copy: bool, clear: bool) -> None:
        """Copies the selected cells, clears them, or both."""
        for area in self.view.selectionModel().selection().toList()[:1]:
            lines, places = (
                range(area.top(), min(area.bottom() + 1, len(self.model.table["rows"]))),
                range(area.left(), area.right() + 1),
            )
            if copy:
                QApplication.clipboard().setText(
                    delimited(
                        ([self.model.text(line, place) for place in places] for line in lines), "excel-tab"
                    )
                )
            if clear and lines:
                self._set(
                    pasting.with_cells(
                        self.model.table, lines[0], places[0], [[""] * len(places)] * len(lines)
                    )
                )

    def take_over(self, other: Editor) -> None:
        self._read = other._read if isinstance(other, BurdenEditor) else None

    def source_for(self, path: Path) -> Source:
        return Source(partial(read_table, path, percents=True))

    def current_source(self) -> Source:
        if self._read is None:
            raise needs_the_file(_("the table's file"))
        return self._read[1]

    def take(self, table: Table, source: Source) -> None:
        grid = wait_for(self, _("Reading the table…"), partial(importing.imported, table, source.columns))
        self._read = replace(table, columns=[]), source
        # Answers about one table do not hold for the next.
        answers = {key: "auto" for key, field in self.mode.fields.items() if "auto" in field.choices}
        self.edit(self.without_examples() | answers | {"grid": grid}, "")

    def answer_about_columns(self, arguments: Arguments) -> None:
        grid = as_typed.with_roles(self.model.table, [text for key, text in arguments if key == "columns"])
        self.edit({key: text for key, text in arguments if key in self.mode.fields} | {"grid": grid}, "")

    def save_template(self) -> None:
        with explaining(self):
            path = choose_file(self, _("Save the template"), {".csv": _("CSV")}, "burden-template")
            write_bytes(
                path, delimited([template()["header"], *template()["rows"]], "excel").encode("utf-8-sig")
            )

    def _change(self, **parts: object) -> None:
        self.edit({"grid": {**self.model.table, **parts}}, "")

    def _add_roles(self, menu: QMenu, current: str, chosen: Callable[[str], None]) -> None:
        precision = {
            role: name
            for role, name in as_typed.ROLES.items()
            if role.endswith(("_lower", "_upper", "_limits", "_error"))
        }
        add_options(
            menu,
            {role: name for role, name in as_typed.ROLES.items() if role not in precision},
            current,
            chosen,
        )
        add_options(menu.addMenu(_("Limits or a standard error")), precision, current, chosen)

    def _use_as(self, place: int, role: str) -> None:
        roles = self.model.table["roles"]
        self._change(roles=[*roles[:place], role, *roles[place + 1 :]])

    def _add_column(self, role: str) -> None:
        table = self.model.table
        self._change(
            header=[*table["header"], str(as_typed.ROLES[role])],
            roles=[*table["roles"], role],
            rows=[[*cells, ""] for cells in table["rows"]],
        )

    def _offer_roles(self, place: int) -> None:
        header = self.view.horizontalHeader()
        self.role_menu.deleteLater()
        self.role_menu = QMenu(self)
        self._add_roles(self.role_menu, self.model.roles[place], partial(self._use_as, place))
        self.role_menu.popup(
            header.mapToGlobal(QPoint(header.sectionViewportPosition(place), header.height()))
        )

    def _fill_menu(self, menu: QMenu) -> None:
        table, (line, place) = self.model.table, self._place
        header, roles, rows = table["header"], table["roles"], table["rows"]
        areas = self.view.selectionModel().selection().toList()
        selected = {line, *(number for area in areas for number in range(area.top(), area.bottom() + 1))}
        menu.addAction(
            _("&Insert row"), lambda: self._change(rows=[*rows[:line], [""] * len(header), *rows[line:]])
        ).setEnabled(len(rows) < as_typed.MOST_ROWS)
        menu.addAction(
            _("&Delete selected rows"),
            lambda: self._change(rows=[cells for number, cells in enumerate(rows) if number not in selected]),
        )
        menu.addSeparator()
        use = menu.addMenu(_("&Use “{name}” as").format(name=literal(shorten(header[place]))))
        self._add_roles(use, self.model.roles[place], partial(self._use_as, place))
        self._add_roles(menu.addMenu(_("&Add column")), "", self._add_column)
        without = partial(_without, place)
        remove = menu.addAction(
            _("Delete this &column"),
            lambda: self._change(header=without(header), roles=without(roles), rows=list(map(without, rows))),
        )
        remove.setEnabled(len(header) > 1)
        menu.addSeparator()
        self.add_reading_menus(menu, self._read[0] if self._read else None)
        menu.addAction(_("Start an &empty table"), partial(self._set, EMPTY))

    def fit(self) -> None:
        fit_columns(
            self.view, needed_widths(self.view, self.model.headings(), self.model.table["rows"][:100])
        )

    def load(self, values: Values) -> None:
        before = self.model.table
        super().load(values)
        self.model.load(values)
        if not self._typing and values["grid"] is not before:
            for box in self.view.findChildren(
                QLineEdit
            ):  # After an undo, an open editor would hold stale text.
                self.view.closeEditor(box, QStyledItemDelegate.EndEditHint.NoHint)
        if self._headings != self.model.headings() or (not self._typing and values["grid"] is not before):
            self._headings = self.model.headings()
            self.model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self._headings) - 1)
            self.fit()
            self.view.viewport().update()

    def show_problems(self, problems: Mapping[str, str]) -> None:
        super().show_problems(problems)
        if problems != self.model.problems:
            self.model.problems = problems
            self.view.viewport().update()


def _without(place: int, cells: list[str]) -> list[str]:
    return cells[:place] + cells[place + 1 :]


EDITOR = BurdenEditor
