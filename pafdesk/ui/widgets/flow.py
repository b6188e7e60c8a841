"""A row of widgets that wraps like words."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget


class Flow(QLayout):
    def __init__(self, *widgets: QWidget) -> None:
        super().__init__()
        self._items: list[QLayoutItem] = []
        self.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            self.addWidget(widget)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def hasHeightForWidth(self) -> bool:
        return True

    def _positions(self, width: int) -> list[tuple[QLayoutItem, QRect]]:
        positions, left, top, bottom, gap = [], 0, 0, 0, 4
        for item in (item for item in self._items if not item.isEmpty()):
            size = item.sizeHint()
            if left and left + size.width() > width:
                left, top = 0, bottom + gap
            positions.append((item, QRect(QPoint(left, top), QSize(min(size.width(), width), size.height()))))
            left, bottom = left + size.width() + gap, max(bottom, top + size.height())
        return positions

    def heightForWidth(self, width: int) -> int:
        return max((position.bottom() + 1 for _item, position in self._positions(width)), default=0)

    def setGeometry(self, area: QRect) -> None:
        super().setGeometry(area)
        for item, position in self._positions(area.width()):
            item.setGeometry(position.translated(area.topLeft()))

    def sizeHint(self) -> QSize:
        return QSize(0, self.heightForWidth(10_000))

    def minimumSize(self) -> QSize:
        return self.sizeHint()
