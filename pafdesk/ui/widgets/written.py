"""Says that a file was written, and offers to open it or its folder."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _, shorten
from pafdesk.ui.widgets.controls import Button, Label, wrapped_tip
from pafdesk.ui.widgets.layouts import row


def open_outside(path: Path) -> bool:
    """In the program that the system has for it."""
    return QDesktopServices.openUrl(QUrl.fromLocalFile(str(path.absolute())))


class Written(QWidget):
    """It is hidden until there is something to say."""

    def __init__(self) -> None:
        super().__init__()
        self.path = Path()
        self.text = Label(colour="blue")
        self.text.setMinimumWidth(1)
        self.open_button = Button(_("Open"), _("Open it in its own program."), lambda: self._open(self.path))
        self.folder_button = Button(
            _("Show folder"), _("Open the folder that it is in."), lambda: self._open(self.path.parent)
        )
        self.setLayout(row(self.text, self.open_button, self.folder_button))
        self.hide()

    def tell(self, path: Path, can_open: bool = True) -> None:
        self.path = path
        self.open_button.setVisible(can_open)
        self.text.say("✓ " + _("Saved: {name}").format(name=shorten(path.name, 40)), "blue")
        self.text.setToolTip(wrapped_tip(str(path)))
        self.folder_button.setVisible(not path.is_dir())
        self.show()

    def _open(self, path: Path) -> None:
        if not open_outside(path):
            self.text.say(_("No program could open {name}.").format(name=shorten(path.name, 40)), "alarm")
