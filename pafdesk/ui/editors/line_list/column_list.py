"""The list of a line list's columns: each one's use, coding and counts, and whether it has a question."""

from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from pafdesk.base import words
from pafdesk.base.messages import on_screen
from pafdesk.base.text import _, printable, whole
from pafdesk.model.modes.line_list import roles, uses
from pafdesk.model.modes.line_list.tally import UNUSED, ColumnUse, Tally
from pafdesk.ui.widgets.controls import bold, describe, wrapped_tip
from pafdesk.ui.widgets.table_view import Index

_NAME = Qt.ItemDataRole.UserRole
_LABEL, _USE, _CODING, *_COUNTS = range(6)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _item(column: ColumnUse, use: str, mark: str) -> QTreeWidgetItem:
    about = printable(on_screen(column.about))
    details = [about, *map(whole, column.counts)] if column.counts else [""] * 4
    item = QTreeWidgetItem([mark + printable(column.label), f"{uses.USES[use]} ▾", *details])
    item.setData(_CODING, Qt.ItemDataRole.AccessibleTextRole, about)
    item.setData(_LABEL, _NAME, column.name)
    item.setToolTip(_LABEL, wrapped_tip(" · ".join(dict.fromkeys([column.name, column.label]))))
    for section in (_CODING, *_COUNTS):
        item.setToolTip(section, wrapped_tip(about))
    for section in _COUNTS:
        item.setTextAlignment(section, _RIGHT)
    if mark or use not in (roles.EXPOSURE.key, UNUSED):
        item.setFont(_LABEL, bold())
        item.setFont(_USE, bold())
    return item


def _marks(tally: Tally) -> dict[str, str]:
    """The sign before each column that has a guess to check or a question, or is not in the file."""
    marks = {name: "▲ " for guess in tally.guesses if guess.certainty == "likely" for name in guess.columns}
    marks |= {name: "? " for guess in tally.guesses if guess.certainty == "open" for name in guess.columns}
    return marks | dict.fromkeys(uses.absent(tally), "✗ ")


class ColumnList(QTreeWidget):
    #: Where on the screen to offer the current column's uses.
    use_wanted = Signal(QPoint)
    opened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        describe(
            self, _("Columns"), _("Click a column's use to change it. Double-click for its name and coding.")
        )
        self.setHeaderLabels([_("Column"), _("Use"), _("Coding"), _("Yes"), _("No"), _("Missing")])
        for section in _COUNTS:
            self.headerItem().setTextAlignment(section, _RIGHT)
        self.setAlternatingRowColors(True)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_uses)
        self.clicked.connect(self._clicked)
        self.doubleClicked.connect(lambda index: None if index.column() == _USE else self.opened.emit())
        self._digits = 3
        self._sought = ""

    @property
    def name(self) -> str:
        """That of the current column."""
        item = self.currentItem()
        return str(item.data(_LABEL, _NAME)) if item else ""

    def show_columns(self, tally: Tally) -> None:
        current = self.name
        scrolled = self.verticalScrollBar().value()
        marks = _marks(tally)
        gone = [ColumnUse(name, name, about=_("not in this file")) for name in uses.absent(tally)]
        items = {
            column.name: _item(column, uses.use_of(tally.recipe, column), marks.get(column.name, ""))
            for column in (*gone, *tally.columns)
        }
        self.clear()
        self.addTopLevelItems(list(items.values()))
        if items:
            self.setCurrentItem(items.get(current) or next(iter(items.values())))
        self._hide_others()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self._digits = len(f"{tally.rows_read:,}")
        self._fit()

    def search(self, text: str) -> None:
        """Shows only the columns whose name or label has each word of a text."""
        self._sought = text
        self._hide_others()

    def _hide_others(self) -> None:
        wanted = words.folded(self._sought).split()
        found = []
        for item in filter(None, map(self.topLevelItem, range(self.topLevelItemCount()))):
            names = words.folded(f"{item.data(_LABEL, _NAME)} {item.text(_LABEL)}")
            item.setHidden(not all(word in names for word in wanted))
            found += [] if item.isHidden() else [item]
        if found and self.currentItem() not in found:
            self.setCurrentItem(found[0])

    def select(self, name: str) -> None:
        for item in filter(None, map(self.topLevelItem, range(self.topLevelItemCount()))):
            if item.data(_LABEL, _NAME) == name:
                self.setCurrentItem(item)

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        texts = ([self.headerItem().text(section), "0" * self._digits] for section in _COUNTS)
        counts = [max(map(metrics.horizontalAdvance, pair)) + metrics.height() for pair in texts]
        use = self.sizeHintForColumn(_USE) + 4
        rest = max(self.viewport().width() - sum(counts) - use, metrics.height() * 9)
        for section, width in enumerate([rest * 0.55, use, rest * 0.45, *counts]):
            self.setColumnWidth(section, int(width))

    def drawRow(self, painter: QPainter, options: QStyleOptionViewItem, index: Index) -> None:
        """A column without counts has their room for its coding, which is often the reason why."""
        super().drawRow(painter, options, index)
        cell = self.model().index(index.row(), _CODING)
        if not cell.data():
            area = self.visualRect(cell)
            chosen = self.selectionModel().isSelected(cell)
            area.setCoords(area.left() + 3, area.top(), self.viewport().width() - 3, area.bottom())
            text = cell.data(Qt.ItemDataRole.AccessibleTextRole)
            painter.setPen((self.palette().highlightedText() if chosen else self.palette().text()).color())
            painter.drawText(
                area,
                Qt.AlignmentFlag.AlignVCenter,
                self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width()),
            )

    def _clicked(self, index: QModelIndex) -> None:
        if index.column() == _USE:
            self._offer_uses()

    def _offer_uses(self) -> None:
        cell = self.visualRect(self.currentIndex().siblingAtColumn(_USE))
        self.use_wanted.emit(self.viewport().mapToGlobal(cell.bottomLeft()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit()
        elif event.key() == Qt.Key.Key_Space:
            self._offer_uses()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
