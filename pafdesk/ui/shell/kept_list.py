"""The side list of kept analyses."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QDropEvent, QKeyEvent
from PySide6.QtWidgets import QDockWidget, QGridLayout, QListWidget, QListWidgetItem, QWidget

from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.modes import MODES
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Button, describe, wrapped_tip
from pafdesk.ui.widgets.layouts import column, holder


class _List(QListWidget):
    def __init__(self, panel: "KeptList") -> None:
        super().__init__()
        self._panel = panel

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().height() * 11, 100)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.state() == self.State.EditingState:
            event.accept()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._panel.reopen()
        elif event.key() == Qt.Key.Key_Delete:
            self._panel.delete()
        else:
            super().keyPressEvent(event)

    def dropEvent(self, event: QDropEvent) -> None:
        """The project does the moving, so that it can be undone."""
        target = self.indexAt(event.position().toPoint()).row()
        event.setDropAction(Qt.DropAction.IgnoreAction)
        self._panel.move_by((self.count() - 1 if target < 0 else target) - self.currentRow())


class KeptList(QDockWidget):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(_("Kept analyses"), parent)
        self.setObjectName("kept")
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self._session = session
        self._shown: tuple[Analysis, ...] = ()
        self.list = _List(self)
        describe(self.list, _("Kept analyses"), _("Double-click to reopen, F2 to rename, drag to reorder."))
        self.list.setEditTriggers(QListWidget.EditTrigger.EditKeyPressed)
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemDoubleClicked.connect(self.reopen)
        self.list.itemChanged.connect(self._renamed)
        self.buttons = {
            "reopen": Button(
                _("Reopen"), _("Put it back in its tab. Undo brings back what was there."), self.reopen
            ),
            "rename": Button(
                _("Rename"), _("Give it another name."), lambda: self.list.editItem(self.list.currentItem())
            ),
            "up": Button(_("Up"), _("Move it up the list."), partial(self.move_by, -1)),
            "down": Button(_("Down"), _("Move it down the list."), partial(self.move_by, 1)),
            "duplicate": Button(_("Duplicate"), _("Add a copy of it."), self.duplicate),
            "delete": Button(_("Delete"), _("Remove it. Undo brings it back."), self.delete),
            "compare": Button(_("Compare…"), _("Chart the kept PAFs with their intervals."), self.compare),
        }
        grid = QGridLayout()
        for index, (key, button) in enumerate(self.buttons.items()):
            grid.addWidget(button, index // 2, index % 2, 1, 2 if key == "compare" else 1)
            button.setEnabled(False)
        self.setWidget(holder(column(self.list, grid, grow=self.list, margin=6)))
        self.hide()
        session.changed.connect(self._refresh)

    def _refresh(self) -> None:
        kept = self._session.project.kept
        if kept is self._shown:
            return
        if len(kept) > len(self._shown) or not kept:
            self.setVisible(bool(kept))
        self._shown = kept
        self.list.blockSignals(True)
        while self.list.count() > len(kept):
            self.list.takeItem(len(kept))
        for index, analysis in enumerate(kept):
            item = self.list.item(index) or QListWidgetItem(self.list)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setText(analysis.name or MODES[analysis.mode].title)
            item.setToolTip(wrapped_tip(f"{analysis.name} ({MODES[analysis.mode].title})"))
        self.list.blockSignals(False)
        self.list.setCurrentRow(max(self.list.currentRow(), 0))
        for button in self.buttons.values():
            button.setEnabled(bool(kept))

    def _splice(self, start: int, stop: int, analyses: list[Analysis], current: int) -> None:
        self._session.set_kept([*self._shown[:start], *analyses, *self._shown[stop:]])
        self.list.setCurrentRow(min(current, len(self._shown) - 1))

    def _unused(self, name: str) -> str:
        taken = {analysis.name for analysis in self._shown}
        return next(
            new
            for copy in range(1, len(taken) + 2)
            if (new := name if copy == 1 else f"{name} ({copy})") not in taken
        )

    def keep(self, analysis: Analysis, name: str) -> None:
        end = len(self._shown)
        self._splice(end, end, [replace(analysis, name=self._unused(name))], end)

    def _renamed(self, item: QListWidgetItem) -> None:
        index = self.list.row(item)
        self._splice(
            index,
            index + 1,
            [replace(self._shown[index], name=item.text().strip() or self._shown[index].name)],
            index,
        )

    def reopen(self) -> None:
        if self._shown:
            self._session.edit(self._session.project.showing(self._shown[self.list.currentRow()]))

    def duplicate(self) -> None:
        index = self.list.currentRow()
        self._splice(
            index + 1,
            index + 1,
            [replace(self._shown[index], name=self._unused(self._shown[index].name))],
            index + 1,
        )

    def delete(self) -> None:
        if self._shown:
            self._splice(self.list.currentRow(), self.list.currentRow() + 1, [], self.list.currentRow())

    def move_by(self, places: int) -> None:
        kept, index = list(self._shown), self.list.currentRow()
        if 0 <= index + places < len(kept):
            kept.insert(index + places, kept.pop(index))
            self._splice(0, len(kept), kept, index + places)

    def compare(self) -> None:
        from pafdesk.ui.dialogs.compare import compare

        compare(self, self._shown)
