"""The burden table: typed in, pasted or read from a file."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QAbstractItemModel, QEvent, Qt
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
from pafdesk.model.modes.burden import as_typed, headings, pasting
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.tab import EMPTY, TEMPLATE
from pafdesk.model.modes.mode import Mode
from pafdesk.model.numbers import parsing
from pafdesk.report.sheets import delimited
from pafdesk.tables.files import read_table
from pafdesk.ui.editors.base import Edit, FileEditor
from pafdesk.ui.editors.burden.cells import CellsModel
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, TextBox
from pafdesk.ui.widgets.layouts import column, row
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
            self._editor.take(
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
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._fill_menu)
        more = Button(_("&Arrange"), _("Insert and delete, or say what the current column holds."))
        more.setMenu(self.menu)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda point: self.menu.popup(self.view.viewport().mapToGlobal(point))
        )
        buttons = (
            Button(
                _("Open &data file…"),
                _("Read the table from a CSV, Excel, ODS, Stata or SPSS file."),
                self.open_file,
            ),
            Button(
                _("Paste"),
                _("Paste cells. With their headings, they replace the whole table."),
                lambda: self.paste(QApplication.clipboard().text()),
            ),
            Button(_("Template…"), _("Save a CSV file to fill in with a spreadsheet."), self.save_template),
        )
        self.setLayout(column(row(*buttons, more, None), self.view, self.message, grow=self.view))

    @property
    def _place(self) -> tuple[int, int]:
        index = self.view.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _set(self, table: BurdenTable, box: str = "") -> None:
        self.edit({"grid": table}, box)

    def _replace(self, table: BurdenTable) -> None:
        self.edit(self.without_examples() | {"grid": table}, "")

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
            table = pasting.after_pasting(self.model.table, *self._place, text)
            (self._replace if pasting.has_headings(text) else self._set)(table)

    def take(self, copy: bool, clear: bool) -> None:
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

    def open_file(self, path: Path | None = None) -> None:
        with explaining(self):
            chosen = path or self.choose_data_file()
            self._replace(
                wait_for(
                    self,
                    _("Reading the table…"),
                    lambda progress: as_typed.table_from_file(read_table(chosen, progress=progress)),
                )
            )

    def save_template(self) -> None:
        with explaining(self):
            path = choose_file(self, _("Save the template"), {".csv": _("CSV")}, "burden-template")
            write_bytes(path, delimited([TEMPLATE["header"], *TEMPLATE["rows"]], "excel").encode("utf-8-sig"))

    def _change(self, **parts: object) -> None:
        self.edit({"grid": {**self.model.table, **parts}}, "")

    def _fill_menu(self) -> None:
        table, (line, place) = self.model.table, self._place
        header, roles, rows = table["header"], table["roles"], table["rows"]
        selected = {
            line,
            *(
                number
                for area in self.view.selectionModel().selection().toList()
                for number in range(area.top(), area.bottom() + 1)
            ),
        }
        for submenu in self.menu.findChildren(QMenu):
            submenu.deleteLater()
        self.menu.clear()
        self.menu.addAction(
            _("&Insert row"), lambda: self._change(rows=[*rows[:line], [""] * len(header), *rows[line:]])
        ).setEnabled(len(rows) < as_typed.MOST_ROWS)
        self.menu.addAction(
            _("&Delete selected rows"),
            lambda: self._change(rows=[cells for number, cells in enumerate(rows) if number not in selected]),
        )
        self.menu.addSeparator()
        use, add = (
            self.menu.addMenu(_("&Use “{name}” as").format(name=shorten(header[place]).replace("&", "&&"))),
            self.menu.addMenu(_("&Add column")),
        )
        for role, name in headings.ROLES.items():
            action = use.addAction(
                name, partial(self._change, roles=[*roles[:place], role, *roles[place + 1 :]])
            )
            action.setCheckable(True)
            action.setChecked(headings.match(header, roles)[place] == role)
            if role != headings.IGNORED:
                add.addAction(
                    name,
                    partial(
                        self._change,
                        header=[*header, role],
                        roles=[*roles, role],
                        rows=[[*cells, ""] for cells in rows],
                    ),
                )
        without = partial(_without, place)
        remove = self.menu.addAction(
            _("Delete this &column"),
            lambda: self._change(header=without(header), roles=without(roles), rows=list(map(without, rows))),
        )
        remove.setEnabled(len(header) > 1)
        self.menu.addSeparator()
        self.menu.addAction(_("Start an &empty table"), partial(self._set, EMPTY))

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
