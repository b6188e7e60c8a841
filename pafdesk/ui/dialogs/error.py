"""Tells the user of an unexpected error, with details to copy."""

import platform
import traceback

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog

from pafdesk.base.text import _
from pafdesk.base.version import __version__
from pafdesk.ui.widgets.controls import Button, Label, close_button, text_pane
from pafdesk.ui.widgets.layouts import column, row


class ErrorDialog(QDialog):
    def __init__(self) -> None:
        super().__init__(QApplication.activeWindow())
        self.setWindowTitle(_("Unexpected error"))
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.details = text_pane(_("Details"))
        self.copy_button = Button(
            _("&Copy details"), _("Copy them, to send with a report of the fault."), self._copy
        )
        text = Label(
            _("Something went wrong in PAF Desk. Your inputs are still there, and you can save them."),
            wrap=True,
        )
        self.setLayout(
            column(
                text,
                self.details,
                row(None, self.copy_button, close_button(self)),
                grow=self.details,
                margin=12,
            )
        )
        self.resize(640, 380)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.details.toPlainText())


def _trace(error: BaseException) -> str:
    """Where an error and its causes arose, and their types.

    Their messages are left out, as they may quote data.
    """
    chain: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in chain:
        chain.append(link)
        link = link.__cause__ or link.__context__
    traces = ("".join(traceback.format_tb(item.__traceback__)) + type(item).__name__ for item in chain)
    return "\n\n".join(traces)


_shown: list[ErrorDialog] = []


def show(error: BaseException) -> ErrorDialog:
    """Not modal, and one at a time, so that an error on every keystroke cannot lock the user out."""
    if not _shown:
        _shown.append(dialog := ErrorDialog())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.destroyed.connect(lambda: _shown.clear())
    _shown[0].details.setPlainText(f"PAF Desk {__version__} on {platform.platform()}\n\n{_trace(error)}")
    _shown[0].show()
    return _shown[0]
