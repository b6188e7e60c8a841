"""Asks a new user what they have, and leads to the tab for it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.model.modes import MODES
from pafdesk.ui.state.preferences import preferences
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Button, Label, bold
from pafdesk.ui.widgets.flow import Flow
from pafdesk.ui.widgets.layouts import column, holder, row


class Welcome(QWidget):
    """It goes for good at the first thing that the user does."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, title = session, Label(_("What do you have?"), "blue")
        title.setFont(bold())
        choices = holder(
            Flow(*(Button(mode.suits, mode.title, partial(self._chosen, key)) for key, mode in MODES.items()))
        )
        hide = Button(_("Hide"), _("The Help menu brings this back."), self.dismiss)
        body = column(title, choices)
        self.setLayout(row(body, column(hide, None), grow=body, margin=10))
        session.changed.connect(self.dismiss)

    def _chosen(self, key: str) -> None:
        self._session.show_tab(key)
        self.dismiss()

    def dismiss(self) -> None:
        if not self.isHidden():
            preferences().setValue("welcomed", "yes")
            self.hide()
