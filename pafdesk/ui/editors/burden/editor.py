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
from pafdesk.base.guesses import Arguments
from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, importing, pasting
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.tab import EMPTY, template
from pafdesk.model.modes.mode import Mode
from pafdesk.model.numbers import parsing
from pafdesk.report.sheets import delimited
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import Table
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.editors.burden.cells import CellsModel
from pafdesk.ui.editors.file_editor import FileEditor, Reading, needs_the_file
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
        if event.matches(QKeySequence.StandardKey.Paste):
            self._editor.paste(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._editor.copy_selection()
        elif event.matches(QKeySequence.StandardKey.Cut):
            self._editor.copy_selection()
            self._editor.clear_selection()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._editor.clear_selection()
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
        self.model = CellsModel(self._typed)
        self._headings: list[str] = []
        self._typing = False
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
        #: The file that was last opened, without its rows, and how to read it again.
        self._opened: tuple[Table, Reading] | None = None
        self.arrange_button = MenuButton(
            _("&Arrange"), _("Insert and delete; say what a column holds; choose the sheet."), self._fill_menu
        )
        self.role_menu = QMenu(self)
        self.view.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda point: self.arrange_button.menu().popup(self.view.viewport().mapToGlobal(point))
        )
        buttons = Flow(
            self.open_button,
            Button(
                _("Paste"),
                _("Paste cells. With their headings, they replace the whole table."),
                lambda: self.paste(QApplication.clipboard().text()),
            ),
            Button(_("Template…"), _("Save a CSV file to fill in with a spreadsheet."), self.save_template),
            self.arrange_button,
        )
        self.setLayout(column(holder(buttons), self.questions, self.view, self.message, grow=self.view))

    @property
    def _current_cell(self) -> tuple[int, int]:
        index = self.view.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _set_table(self, table: BurdenTable, box: str = "") -> None:
        self.edit({"grid": table}, box)

    def _typed(self, line: int, place: int, text: str) -> None:
        if parsing.is_several_cells(text):
            self.paste(text)
            return
        with explaining(self):
            table = pasting.with_cells(self.model.table, line, place, [[text]])
            self._typing = True
            try:
                self._set_table(table, f"{line}:{place}")
            finally:
                self._typing = False

    def paste(self, text: str) -> None:
        with explaining(self):
            if pasting.has_headings(text):
                self.read(Reading(partial(read_pasted, text)))
            else:
                self._set_table(pasting.after_pasting(self.model.table, *self._current_cell, text))

    def _selection(self) -> tuple[range, range]:
        """The selected rows, without the spare one, and the selected columns."""
        for area in self.view.selectionModel().selection().toList():
            end = min(area.bottom() + 1, len(self.model.table.rows))
            return range(area.top(), end), range(area.left(), area.right() + 1)
        return range(0), range(0)

    def copy_selection(self) -> None:
        lines, places = self._selection()
        if places:
            cells = ([self.model.text(line, place) for place in places] for line in lines)
            QApplication.clipboard().setText(delimited(cells, "excel-tab"))

    def clear_selection(self) -> None:
        lines, places = self._selection()
        if lines:
            blanks = [[""] * len(places)] * len(lines)
            self._set_table(pasting.with_cells(self.model.table, lines[0], places[0], blanks))

    def take_over(self, other: Editor) -> None:
        self._opened = other._opened if isinstance(other, BurdenEditor) else None

    def reading_of(self, path: Path) -> Reading:
        return Reading(partial(read_table, path, percents=True))

    def current_reading(self) -> Reading:
        if self._opened is None:
            raise needs_the_file(_("the table's file"))
        return self._opened[1]

    def use_table(self, table: Table, reading: Reading) -> None:
        grid = wait_for(self, _("Reading the table…"), partial(importing.imported, table, reading.columns))
        self._opened = replace(table, columns=[]), reading
        # Answers about one table do not hold for the next.
        answers = {key: "auto" for key, field in self.mode.fields.items() if "auto" in field.choices}
        self.edit(self.without_examples() | answers | {"grid": grid}, "")

    def answer_about_columns(self, arguments: Arguments) -> None:
        grid = as_typed.with_roles(self.model.table, [text for key, text in arguments if key == "columns"])
        self.edit({key: text for key, text in arguments if key in self.mode.fields} | {"grid": grid}, "")

    def save_template(self) -> None:
        with explaining(self):
            path = choose_file(self, _("Save the template"), {".csv": _("CSV")}, "burden-template")
            write_bytes(path, delimited([template().header, *template().rows], "excel").encode("utf-8-sig"))

    def _add_roles(self, menu: QMenu, current: str, chosen: Callable[[str], None]) -> None:
        main = {role.key: role.label for role in ROLES.values() if not role.precision_of}
        precision = {role.key: role.label for role in ROLES.values() if role.precision_of}
        add_options(menu, main, current, chosen)
        add_options(menu.addMenu(_("Limits or a standard error")), precision, current, chosen)

    def _use_as(self, place: int, key: str) -> None:
        self._set_table(self.model.table.with_role(place, key))

    def _add_column(self, key: str) -> None:
        self._set_table(self.model.table.with_column(str(ROLES[key].label), key))

    def _insert_row(self) -> None:
        table = self.model.table
        line, _place = self._current_cell
        self._set_table(
            replace(table, rows=[*table.rows[:line], [""] * len(table.header), *table.rows[line:]])
        )

    def _delete_rows(self) -> None:
        table = self.model.table
        selected = {self._current_cell[0], *self._selection()[0]}
        self._set_table(
            replace(table, rows=[cells for line, cells in enumerate(table.rows) if line not in selected])
        )

    def _offer_roles(self, place: int) -> None:
        header = self.view.horizontalHeader()
        self.role_menu.deleteLater()
        self.role_menu = QMenu(self)
        self._add_roles(self.role_menu, self.model.roles[place].key, partial(self._use_as, place))
        self.role_menu.popup(
            header.mapToGlobal(QPoint(header.sectionViewportPosition(place), header.height()))
        )

    def _fill_menu(self, menu: QMenu) -> None:
        table = self.model.table
        _line, place = self._current_cell
        menu.addAction(_("&Insert row"), self._insert_row).setEnabled(len(table.rows) < as_typed.MOST_ROWS)
        menu.addAction(_("&Delete selected rows"), self._delete_rows)
        menu.addSeparator()
        use_menu = menu.addMenu(_("&Use “{name}” as").format(name=literal(shorten(table.header[place]))))
        self._add_roles(use_menu, self.model.roles[place].key, partial(self._use_as, place))
        self._add_roles(menu.addMenu(_("&Add column")), "", self._add_column)
        delete = menu.addAction(
            _("Delete this &column"), lambda: self._set_table(table.without_column(place))
        )
        delete.setEnabled(len(table.header) > 1)
        menu.addSeparator()
        self.add_reading_menus(menu, self._opened[0] if self._opened else None)
        menu.addAction(_("Start an &empty table"), partial(self._set_table, EMPTY))

    def fit(self) -> None:
        fit_columns(self.view, needed_widths(self.view, self.model.headings(), self.model.table.rows[:100]))

    def load(self, values: Values) -> None:
        before = self.model.table
        super().load(values)
        self.model.load(values)
        if not self._typing and values["grid"] is not before:
            # After an undo, an open editor would hold stale text.
            for box in self.view.findChildren(QLineEdit):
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


EDITOR = BurdenEditor
