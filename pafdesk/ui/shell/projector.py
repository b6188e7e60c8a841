"""A calculator for a lecture room: large inputs, the answer and the chart, on the whole screen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QFont
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.model.modes import MODES
from pafdesk.ui.page.calculator import Calculator
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Button, Label
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.shortcuts import add_action

#: The screen is this many lines of text high, and at least this many wide.
_LINES = 29
_WIDTH_IN_LINES = 46


class Projector(QWidget):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setWindowTitle(_("Projector view"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._enlarge(window)
        page = self.page = Calculator(MODES[session.project.tab], session)
        page.show_details(False)
        for part in (*page.headers, page.formula, page.form.examples):
            part.hide()
        self.cover = Label("?", "blue")
        self.cover.setAlignment(Qt.AlignmentFlag.AlignCenter)
        large = QFont()
        large.setPointSizeF(self.font().pointSizeF() * 9)
        self.cover.setFont(large)
        self.cover.hide()
        page.stand_in_for_answer(self.cover)
        self.hide_button = Button("", _("Let the class guess first."), self.switch)
        self._name_button()
        foot = row(
            self.hide_button, None, Button(_("Close (Esc)"), _("Close this window (Esc)."), self.close)
        )
        self.setLayout(column(page, foot, grow=page, margin=8))
        add_action(self, "", self.switch, "F6")
        add_action(self, "", self.close, "Esc", "F5")
        session.changed.connect(page.refresh)
        page.refresh()

    def _enlarge(self, window: QWidget) -> None:
        screen = window.screen().size()
        line = min(screen.height() / _LINES, screen.width() / _WIDTH_IN_LINES)
        font = QFont(window.font())
        font.setPointSizeF(font.pointSizeF() * max(line / window.fontMetrics().height(), 1))
        self.setFont(font)

    def _name_button(self) -> None:
        self.hide_button.setText(
            _("Hide the answer (F6)") if self.cover.isHidden() else _("Show the answer (F6)")
        )

    def switch(self) -> None:
        """Hides the answer, or shows it again."""
        is_hiding = self.cover.isHidden()
        self.cover.setVisible(is_hiding)
        self.page.results.setVisible(not is_hiding)
        self._name_button()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.page.stop()


def show(window: QWidget, session: Session) -> None:
    projector = Projector(window, session)
    projector.setGeometry(window.screen().geometry())
    projector.showFullScreen()
    projector.page.focus_first()
