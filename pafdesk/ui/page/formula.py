"""The formula of the answer, with the user's numbers in it."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFontInfo, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from pafdesk.charts import maths
from pafdesk.charts.theme import theme_of
from pafdesk.model.results.result import Result
from pafdesk.model.working.notation import as_text
from pafdesk.model.working.steps import WorkedStep

#: Its height, in lines of text; and the sizes of type that are tried, against the normal one.
_LINES = 3.9
_SCALES = (1.3, 1.15, 1.0, 0.85, 0.7)


def main_step(result: Result) -> WorkedStep | None:
    """That which gives the PAF."""
    return next((step for step in result.working() if step.key == "paf"), None)


class Formula(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.step: WorkedStep | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    @property
    def text(self) -> str:
        return "".join(map(as_text, self.step.parts)) if self.step else ""

    def show_step(self, step: WorkedStep | None) -> None:
        self.step = step
        self.setAccessibleName(self.text)
        self.setToolTip(step.name if step else "")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, round(self.fontMetrics().height() * _LINES))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self.palette())
        em = self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("faint"))
            painter.setBrush(theme.colour("paper"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), em * 0.35, em * 0.35)
            if not self.step:
                return
            for scale in _SCALES:
                size = round(QFontInfo(self.font()).pixelSize() * scale)
                equation = maths.equation(
                    self.step.parts, self.font().family(), size, self.width() - em * 1.2
                )
                if equation.below < self.height() - em * 0.3:
                    break
            painter.setPen(theme.colour("ink"))
            equation.draw(painter, em * 0.6, (self.height() - equation.below) / 2)
