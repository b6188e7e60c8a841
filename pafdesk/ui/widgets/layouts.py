"""Arranges widgets in rows and columns."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from pafdesk.ui.widgets.controls import Label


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


def side_by_side(*parts: tuple[QWidget, int]) -> QSplitter:
    """Each with its share of the width, which the user can change."""
    splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
    for position, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(position, share)
    splitter.setSizes([share * 100 for _widget, share in parts])
    return splitter


def labelled(*controls: QWidget) -> QGridLayout:
    """One control a line, each after its name."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setColumnStretch(1, 1)
    for line, control in enumerate(controls):
        grid.addWidget(Label(control.accessibleName(), buddy=control), line, 0)
        grid.addWidget(control, line, 1)
    return grid


class Slot(QWidget):
    """A place for a widget that has several. Whichever place is on show has it."""

    def __init__(self, shared: QWidget) -> None:
        super().__init__()
        self._shared = shared
        self._layout = column()
        self.setLayout(self._layout)
        if shared.parentWidget() is None:
            self._layout.addWidget(shared)

    def showEvent(self, event: QShowEvent) -> None:
        if self._shared.parentWidget() is not self:
            self._layout.addWidget(self._shared)
            self._shared.show()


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
                *of_widget(widget.tabBar()),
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
