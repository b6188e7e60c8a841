"""The list of a line list's columns: each one's use, coding and counts, and whether it has a question."""

from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from pafdesk.base.text import _, printable, whole
from pafdesk.model.modes.line_list import uses
from pafdesk.model.modes.line_list.tally import ColumnUse, Tally
from pafdesk.model.modes.line_list.wording import told
from pafdesk.ui.widgets.controls import bold, describe, wrapped_tip
from pafdesk.ui.widgets.table_view import Index

_NAME = Qt.ItemDataRole.UserRole
_USE, _CODING = 1, 2


def _item(column: ColumnUse, use: str, mark: str) -> QTreeWidgetItem:
    counts = [whole(count) for count in column["counts"]] or ["", "", ""]
    about = printable(column["about"])
    item = QTreeWidgetItem(
        [mark + printable(column["label"]), f"{uses.USES[use]} ▾", about if column["counts"] else "", *counts]
    )
    item.setData(_CODING, Qt.ItemDataRole.AccessibleTextRole, about)
    item.setData(0, _NAME, column["name"])
    item.setToolTip(0, wrapped_tip(" · ".join(dict.fromkeys([column["name"], column["label"]]))))
    for place in range(6):
        if place >= _CODING:
            item.setToolTip(place, wrapped_tip(column["about"]))
        if place > 2:
            item.setTextAlignment(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if place < 2 and (mark or use not in ("exposure", "other")):
            item.setFont(place, bold())
    return item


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
        for place in (3, 4, 5):
            self.headerItem().setTextAlignment(
                place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            )
        self.setAlternatingRowColors(True)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_uses)
        self.clicked.connect(self._clicked)
        self.doubleClicked.connect(lambda index: None if index.column() == _USE else self.opened.emit())
        self._digits = 3

    @property
    def name(self) -> str:
        """That of the current column."""
        item = self.currentItem()
        return str(item.data(0, _NAME)) if item else ""

    def show_columns(self, counted: Tally) -> None:
        counted = told(counted)
        current, scrolled, recipe = self.name, self.verticalScrollBar().value(), counted["recipe"]
        marks: dict[str, str] = {}
        for certainty, mark in (("likely", "▲ "), ("open", "? ")):
            marks |= {
                name: mark
                for guess in counted["guesses"]
                if guess["certainty"] == certainty
                for name in guess["columns"]
            }
        gone = [
            ColumnUse(name=name, label=name, role="other", about=_("not in this file"), counts=[])
            for name in uses.absent(counted)
        ]
        marks |= {column["name"]: "✗ " for column in gone}
        items = {
            column["name"]: _item(column, uses.use_of(recipe, column), marks.get(column["name"], ""))
            for column in (*gone, *counted["columns"])
        }
        self.clear()
        self.addTopLevelItems(list(items.values()))
        if items:
            self.setCurrentItem(items.get(current) or next(iter(items.values())))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self._digits = len(f"{counted['rows_read']:,}")
        self._fit()

    def select(self, name: str) -> None:
        for item in filter(None, map(self.topLevelItem, range(self.topLevelItemCount()))):
            if item.data(0, _NAME) == name:
                self.setCurrentItem(item)

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        texts = ([self.headerItem().text(place), "0" * self._digits] for place in (3, 4, 5))
        counts = [max(map(metrics.horizontalAdvance, pair)) + metrics.height() for pair in texts]
        use = self.sizeHintForColumn(_USE) + 4
        rest = max(self.viewport().width() - sum(counts) - use, metrics.height() * 9)
        for place, width in enumerate([rest * 0.55, use, rest * 0.45, *counts]):
            self.setColumnWidth(place, int(width))

    def drawRow(self, painter: QPainter, options: QStyleOptionViewItem, index: Index) -> None:
        """A column without counts has their room for its coding, which is often the reason why."""
        super().drawRow(painter, options, index)
        cell = self.model().index(index.row(), _CODING)
        if not cell.data():
            area, chosen = self.visualRect(cell), self.selectionModel().isSelected(cell)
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
