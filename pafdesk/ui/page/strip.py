"""The strip along the top of a workspace: its stages, the headline, and what needs attention."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from pafdesk.base.text import _
from pafdesk.charts.theme import theme_of
from pafdesk.ui.editors.stages import Stage
from pafdesk.ui.widgets.controls import Button, describe, wrapped_tip
from pafdesk.ui.widgets.layouts import row


def _bold(font: QFont) -> QFont:
    font = QFont(font)
    font.setBold(True)
    return font


class StageButton(QAbstractButton):
    def __init__(self, number: int, stage: Stage) -> None:
        super().__init__()
        self.setText(str(stage.title))
        self.setCheckable(True)
        self.setAutoExclusive(True)
        self.setShortcut(QKeySequence(f"Alt+{number}"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        describe(self, stage.title, f"{stage.tip} (Alt+{number})")

    def sizeHint(self) -> QSize:
        metrics = QFontMetrics(_bold(self.font()))
        return QSize(metrics.horizontalAdvance(self.text()) + metrics.height(), round(metrics.height() * 1.9))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self.palette())
        area = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("ink") if self.hasFocus() else Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour("blue", 1 if self.isChecked() else 0.15 * self.underMouse()))
            painter.drawRoundedRect(area, area.height() / 5, area.height() / 5)
            painter.setPen(theme.colour("paper" if self.isChecked() else "ink"))
            painter.setFont(_bold(self.font()) if self.isChecked() else self.font())
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.text())


class Headline(QWidget):
    """One line: a figure in bold, and then words, which are cut short if need be."""

    def __init__(self) -> None:
        super().__init__()
        self.figure = ""
        self.words = ""
        self._colour = "ink"
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def say(self, figure: str, words: str, colour: str = "ink") -> None:
        self.figure = str(figure)
        self.words = " ".join(words.split())
        self._colour = colour
        self.setAccessibleName(f"{figure} {words}".strip())
        self.setToolTip(wrapped_tip(self.accessibleName()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self.palette())
        large = _bold(self.font())
        large.setPointSizeF(large.pointSizeF() * 1.3)
        start = QFontMetrics(large).horizontalAdvance(f"{self.figure} ") if self.figure else 0
        words = self.fontMetrics().elidedText(self.words, Qt.TextElideMode.ElideRight, self.width() - start)
        baseline = (self.height() + QFontMetrics(large).capHeight()) // 2
        with QPainter(self) as painter:
            painter.setPen(theme.colour(self._colour))
            painter.drawText(start, baseline, words)
            painter.setPen(theme.colour("blue"))
            painter.setFont(large)
            painter.drawText(0, baseline, self.figure)


class Strip(QWidget):
    #: The key of a stage that the user has chosen.
    chosen = Signal(str)

    def __init__(self, stages: Sequence[Stage]) -> None:
        super().__init__()
        self.buttons = {stage.key: StageButton(number, stage) for number, stage in enumerate(stages, 1)}
        for key, button in self.buttons.items():
            button.toggled.connect(partial(self._toggled, key))
        self.headline = Headline()
        self.attention = Button("", _("See the answer's warnings and questions."))
        self.attention.setFlat(True)
        layout = row(*self.buttons.values(), self.headline, self.attention, grow=self.headline)
        layout.setSpacing(2)
        layout.insertSpacing(len(stages), 28)
        layout.setContentsMargins(10, 5, 10, 5)
        self.setLayout(layout)

    def _toggled(self, key: str, is_on: bool) -> None:
        if is_on:
            self.chosen.emit(key)

    def show_counts(self, questions: int, warnings: int) -> None:
        parts = (
            questions and "? " + _("Open questions: {count}").format(count=questions),
            warnings and "▲ " + _("Warnings: {count}").format(count=warnings),
        )
        self.attention.setText("   ".join(part for part in parts if part))
        self.attention.setVisible(bool(questions or warnings))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self.palette())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.colour("faint"))
            if self.attention.isVisible():
                painter.fillRect(self.attention.geometry(), theme.colour("orange", 0.3))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # The tint follows the button.
            self.update()
        return super().event(event)
