"""Arranges widgets in rows and columns."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)


def _filled(
    layout: QBoxLayout,
    parts: tuple[QWidget | QLayout | None, ...],
    grow: QWidget | QLayout | None,
    margin: int,
) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, part is grow)
        else:
            layout.addWidget(part, part is grow)


def row(
    *parts: QWidget | QLayout | None, grow: QWidget | QLayout | None = None, margin: int = 0
) -> QHBoxLayout:
    """Parts side by side. None is empty space that stretches."""
    _filled(layout := QHBoxLayout(), parts, grow, margin)
    return layout


def column(
    *parts: QWidget | QLayout | None, grow: QWidget | QLayout | None = None, margin: int = 0
) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), parts, grow, margin)
    return layout


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget, name: str = "") -> QScrollArea:
    """With a `name`, the keyboard can reach it in order to scroll."""
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.TabFocus if name else Qt.FocusPolicy.NoFocus)
    area.setAccessibleName(name)
    area.setWidget(widget)
    return area


def tab_in_layout_order(root: QWidget) -> None:
    """Makes Tab follow the order in which widgets are laid out, not that in which they were made."""

    def of_layout(layout: QLayout) -> list[QWidget]:
        found = []
        for item in filter(None, map(layout.itemAt, range(layout.count()))):
            widget, inner = item.widget(), item.layout()
            found += of_widget(widget) if widget else of_layout(inner) if inner else []
        return found

    def of_widget(widget: QWidget) -> list[QWidget]:
        own = [widget] if widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value else []
        if isinstance(widget, QScrollArea) and (inner := widget.widget()):
            return own + of_widget(inner)
        if isinstance(widget, QTabWidget):
            return [
                widget.tabBar(),
                *(
                    found
                    for index in range(widget.count())
                    if (page := widget.widget(index))
                    for found in of_widget(page)
                ),
            ]
        if isinstance(widget, QSplitter):
            return [
                found
                for index in range(widget.count())
                if (pane := widget.widget(index))
                for found in of_widget(pane)
            ]
        return own or (of_layout(layout) if (layout := widget.layout()) else [])

    for first, second in pairwise(of_widget(root)):
        QWidget.setTabOrder(first, second)
