"""The worked steps, typeset."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QFontInfo, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractScrollArea

from pafdesk.base.text import _
from pafdesk.charts import maths
from pafdesk.charts.theme import theme_of
from pafdesk.model.working.notation import as_text
from pafdesk.model.working.steps import WorkedStep

_WRAPPED = Qt.TextFlag.TextWordWrap.value


class WorkingView(QAbstractScrollArea):
    """Scrolls by whole steps, so that only those on show need to be typeset."""

    def __init__(self) -> None:
        self.steps: Sequence[WorkedStep] = ()
        super().__init__()
        self.setAccessibleName(_("Working"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setPageStep(2)

    def show_steps(self, steps: Sequence[WorkedStep]) -> None:
        self.steps = steps
        if steps:  # A moment of invalid input keeps the place.
            self.verticalScrollBar().setRange(0, max(len(steps) - 2, 0))
        self.viewport().update()

    @property
    def text(self) -> str:
        return "\n".join(
            ": ".join(filter(None, (step.name, "".join(map(as_text, step.parts))))) for step in self.steps
        )

    def _measure(self, step: WorkedStep) -> tuple[int, maths.Type | None, int]:
        """The height of the name, the equation, and the height of both."""
        em = self.fontMetrics().height()
        width = self.viewport().width() - 2 * em
        name = self.fontMetrics().boundingRect(QRect(0, 0, width, 0), _WRAPPED, step.name).height()
        size = round(QFontInfo(self.font()).pixelSize() * 1.15)
        equation = maths.equation(step.parts, self.font().family(), size, width - em) if step.parts else None
        return name, equation, round(name + em * 0.8 + (equation.below + em * 0.2 if equation else 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, em = theme_of(self.palette()), self.fontMetrics().height()
        top = em // 2
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for step in self.steps[self.verticalScrollBar().value() :]:
                if top > self.viewport().height():
                    break
                name, equation, height = self._measure(step)
                painter.setFont(self.font())
                painter.setPen(theme.colour("blue" if equation else "ink"))
                painter.drawText(QRect(em, top, self.viewport().width() - 2 * em, name), _WRAPPED, step.name)
                if equation:
                    painter.setPen(theme.colour("ink"))
                    equation.draw(painter, 2 * em, top + name + em * 0.25)
                top += height

    def focusInEvent(self, event: QEvent) -> None:
        self.setAccessibleDescription(self.text)
