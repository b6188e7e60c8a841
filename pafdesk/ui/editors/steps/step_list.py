"""A source's steps as sentences, and the ways to add, change, move and switch them off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _, printable
from pafdesk.charts.theme import theme_of
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.running import Ran
from pafdesk.model.steps.step import Step
from pafdesk.ui.widgets.controls import Button, MenuButton, describe, heading, literal
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.prompts import explaining, run_dialog
from pafdesk.ui.widgets.table_view import Index


@dataclass(frozen=True)
class Entry:
    """A step in the list. One that a detector proposed becomes the user's own once it is changed."""

    step: Step
    is_own: bool


class Host(Protocol):
    """The tab whose steps they are."""

    def roles(self) -> Mapping[str, str]:
        """Those that a step can give a column. With none, that step is not offered."""

    def other_sources(self) -> Mapping[str, str]:
        """The label of each source that a step could use up, by its name."""

    def other_source(self, name: str) -> Dataset: ...

    def can_change(self, ran: Ran) -> bool: ...

    def change(self, entries: Sequence[Entry], history: Sequence[Ran]) -> None:
        """Makes these the source's steps, in place of those that ran."""

    def add_entries(self, menu: QMenu) -> None:
        """Adds the tab's own entries to the menu of steps."""


def _text_of(ran: Ran) -> str:
    step = ran.step
    whose = _("Proposed") if step.is_proposed else _("Yours")
    if ran.error:
        state = "✗ " + plain_message(ran.error)
    elif step.is_off or step.is_done:
        state = _("switched off") if step.is_off else _("done; reload the file to change it")
    else:
        state = _("rows: {count:,}").format(count=ran.after.length)
    number = f"{ran.number}. " if ran.number else ""
    return f"{number}{printable(step.sentence())}\n{whose}  ·  {printable(state)}"


class _Wrapping(QStyledItemDelegate):
    """Qt's own measure forgets the room that the tick takes, and so can cut off a step's last line."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics = self._view.fontMetrics()
        width = self._view.viewport().width() - 3 * metrics.height()
        area = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(width, area.height() + metrics.height() // 3)


class StepList(QWidget):
    """The first line is the source as it was read."""

    #: Another line was chosen.
    chosen = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self._first: Dataset | None = None
        self.history: Sequence[Ran] = ()
        #: The step to be chosen when the list is next filled.
        self.wanted: Step | None = None
        self.list = QListWidget()
        describe(
            self.list, _("Steps"), _("Click a step to see the table after it. Untick it to switch it off.")
        )
        self.list.setWordWrap(True)
        self.list.setItemDelegate(_Wrapping(self.list))
        self.list.setSpacing(2)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.currentRowChanged.connect(self._line_chosen)
        self.list.itemChanged.connect(self._ticked)
        self.add_button = MenuButton(
            _("Add a step"), _("It goes after the step that is chosen."), self._fill_menu
        )
        self.edit_button = Button(_("Edit…"), _("Change this step."), self.edit)
        self.up_button = Button("↑", _("Run this step earlier."), partial(self._move, -1))
        self.down_button = Button("↓", _("Run this step later."), partial(self._move, 1))
        self.remove_button = Button("×", _("Remove this step."), self._remove)
        for button in (self.up_button, self.down_button, self.remove_button):
            button.setAccessibleName(button.toolTip())
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.list, self.remove_button.click)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.itemDoubleClicked.connect(lambda _item: self.edit_button.click())
        buttons = self.add_button, self.edit_button, self.up_button, self.down_button, self.remove_button
        tools = row(heading(_("Steps")), None, *buttons)
        tools.setSpacing(3)
        self.setLayout(column(tools, self.list, grow=self.list))

    @property
    def line(self) -> int:
        return max(self.list.currentRow(), 0)

    @property
    def data(self) -> Dataset | None:
        """The table after the chosen step."""
        return self.history[self.line - 1].after if self.line else self._first

    def show_steps(self, first: Dataset | None, history: Sequence[Ran], line: int | None = None) -> None:
        """With no `line`, the chosen step stays chosen. If that was the last, the new last is."""
        chosen = self.wanted or (
            self.history[self.line - 1].step if 0 < self.line < len(self.history) else None
        )
        steps = [replace(ran.step, source="") for ran in history]
        if line is None and chosen and (step := replace(chosen, source="")) in steps:
            line = steps.index(step) + 1
        elif line is None:
            line = len(history) if self.line else 0
        self._first = first
        self.wanted = None
        self.history = history
        with QSignalBlocker(self.list):
            self.list.clear()
            count = "  ·  " + _("rows: {count:,}").format(count=first.length) if first else ""
            self.list.addItem(_("As it was read") + count)
            for ran in history:
                self._add_item(ran)
            self.list.setCurrentRow(min(line, self.list.count() - 1))
        self._line_chosen()

    def _add_item(self, ran: Ran) -> None:
        item = QListWidgetItem(_text_of(ran), self.list)
        if self._host.can_change(ran):
            item.setCheckState(Qt.CheckState.Unchecked if ran.step.is_off else Qt.CheckState.Checked)
        else:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
        if ran.error or ran.step.is_off or ran.step.is_done:
            item.setForeground(theme_of(self.palette()).colour("alarm" if ran.error else "muted"))

    def _can_change(self, line: int) -> bool:
        return 0 < line <= len(self.history) and self._host.can_change(self.history[line - 1])

    def _line_chosen(self) -> None:
        line = self.line
        self.add_button.setEnabled(self._first is not None)
        for button, neighbour in (
            (self.edit_button, line),
            (self.remove_button, line),
            (self.up_button, line - 1),
            (self.down_button, line + 1),
        ):
            button.setEnabled(self._can_change(line) and self._can_change(neighbour))
        self.chosen.emit()

    def _entries(self) -> list[Entry]:
        return [Entry(ran.step, bool(ran.number)) for ran in self.history]

    def _change(self, entries: Sequence[Entry], wanted: Step | None) -> None:
        self.wanted = wanted
        with explaining(self):
            self._host.change(entries, self.history)

    def _replace(self, line: int, step: Step) -> None:
        entries = self._entries()
        entries[line - 1] = Entry(step, True)
        self._change(entries, step)

    def _ticked(self, item: QListWidgetItem) -> None:
        line = self.list.row(item)
        step = replace(self.history[line - 1].step, is_off=item.checkState() != Qt.CheckState.Checked)
        # Later, since the list is then filled anew, this item and all.
        QTimer.singleShot(0, self, partial(self._replace, line, step))

    def _move(self, lines: int) -> None:
        entries = self._entries()
        step = entries.pop(self.line - 1).step
        entries.insert(self.line - 1 + lines, Entry(step, True))
        self._change(entries, step)

    def _remove(self) -> None:
        entries = self._entries()
        del entries[self.line - 1]
        self._change(entries, None)

    def finished(self, start: Step, data: Dataset, is_draft: bool) -> Step | None:
        from pafdesk.ui.editors.steps.step_dialog import StepDialog

        host = self._host
        with explaining(self):
            sources = {
                **host.other_sources(),
                **({start.uses_up: start.uses_up} if start.uses_up and not is_draft else {}),
            }
            dialog = StepDialog(self, start, data, sources, host.other_source, host.roles(), is_draft)
            return dialog.step if run_dialog(dialog) else None
        return None

    def edit(self) -> None:
        line = self.line
        ran = self.history[line - 1]
        if (step := self.finished(ran.step, ran.before, False)) and step != ran.step:
            self._replace(line, replace(step, is_proposed=False))

    def add(self, start: Step) -> None:
        """Lets the user finish a draft, which goes after the chosen step. The headings always come first."""
        done = sum(ran.step.is_done for ran in self.history)
        line = max(0 if start.do == "headings" else self.line, done)
        data = self.history[line - 1].after if line else self._first
        if data and (step := self.finished(start, data, True)):
            entries = self._entries()
            entries.insert(line, Entry(step, True))
            self._change(entries, step)

    def _fill_menu(self, menu: QMenu) -> None:
        from pafdesk.model.steps.catalogue import KINDS
        from pafdesk.model.steps.suggesting import draft

        for do, kind in KINDS.items():
            if do != "use" or self._host.roles():
                action = menu.addAction(f"{kind.title}…", partial(self.add, draft(do)))
                action.setEnabled(do not in ("join", "append") or bool(self._host.other_sources()))
        self._host.add_entries(menu)

    def add_suggestions(self, menu: QMenu, name: str, others: Mapping[str, Dataset]) -> None:
        """Adds the steps that suit a column of the table on show."""
        from pafdesk.model.steps.suggesting import suited_to

        if (data := self.data) and name in data.columns:
            for label, step in suited_to(data, name, others):
                menu.addAction(literal(label), partial(self.add, step))
