"""A document's pages, as they will be printed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from pafdesk.report.pages import Pages

_GAP = 12
#: A page is at most this many lines of text wide.
_WIDEST = 52


class PagePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: Pages | None = None

    def show_pages(self, pages: "Pages | None") -> None:
        self.pages = pages
        self.setMinimumHeight(max((area.bottom() + _GAP for area in self._areas()), default=0))
        self.update()

    def _areas(self) -> Iterator[QRect]:
        if self.pages:
            width = min(self.width() - 2 * _GAP, _WIDEST * self.fontMetrics().height())
            height = round(width * self.pages.height / self.pages.width)
            for number in range(len(self.pages.pages)):
                yield QRect((self.width() - width) // 2, _GAP + number * (height + _GAP), width, height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self.pages)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), "#6e757d")
            for number, area in enumerate(self._areas()):
                if self.pages and area.intersects(event.rect()):
                    painter.fillRect(area, "white")
                    painter.translate(area.topLeft())
                    self.pages.paint(painter, number, area.width())
                    painter.translate(-area.topLeft())
