"""A dialog that ends in OK and Cancel."""

from PySide6.QtWidgets import QDialog, QLayout, QWidget

from pafdesk.base.text import _
from pafdesk.ui.widgets.controls import Button, Label
from pafdesk.ui.widgets.layouts import column, row, tab_in_layout_order


class OkDialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        #: Says what OK would give, or why it cannot be pressed.
        self.status = Label(wrap=True)
        self.ok = Button(_("OK"), _("Apply this."), self.accept)
        self.ok.setDefault(True)

    def lay_out(self, body: QLayout, size: tuple[int, int], *buttons: Button) -> None:
        """`size` is in lines of text."""
        cancel = Button(_("Cancel"), _("Leave things as they were."), self.reject)
        self.setLayout(column(body, self.status, row(*buttons, None, self.ok, cancel), grow=body, margin=12))
        self.resize(*(self.fontMetrics().height() * lines for lines in size))
        tab_in_layout_order(self)

    def report(self, text: str, good: bool = True) -> None:
        self.status.say(text if good else f"✗ {text}", "ink" if good else "alarm")
