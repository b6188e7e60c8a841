"""Actions with keyboard shortcuts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.ui.state import appearance


def add_action(
    menu: QWidget, text: str, run: Callable[[], object], *keys: str | QKeySequence.StandardKey
) -> QAction:
    action = menu.addAction(str(text))
    sequences = [
        each
        for key in keys
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    # A key that an action has twice would be ambiguous, and do nothing.
    action.setShortcuts(list({each.toString(): each for each in sequences}.values()))
    action.triggered.connect(lambda: run())
    return action


def add_zoom_keys(owner: QWidget) -> None:
    add_action(owner, _("Zoom &in"), partial(appearance.step_zoom, 1), "Ctrl++", "Ctrl+=")
    add_action(owner, _("Zoom &out"), partial(appearance.step_zoom, -1), "Ctrl+-")
    add_action(owner, _("&Normal size"), partial(appearance.set_zoom, 100), "Ctrl+0")
