"""Runs the self-test from the Help menu, and shows what it found."""

from importlib import import_module

from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.ui.dialogs.about import text_dialog
from pafdesk.ui.state.jobs import watched
from pafdesk.ui.widgets.prompts import explaining, run_dialog


def show(parent: QWidget) -> None:
    # The self-test stands above the window, whose tabs it opens, so it is reached by name.
    self_test = import_module("pafdesk.self_test")
    with explaining(parent):
        with watched(parent, _("Checking this installation…")) as progress:
            lines, failures = self_test.run(progress)
        lead = (
            _("This installation has a fault. Do not rely on it.")
            if failures
            else _("This installation works.")
        )
        run_dialog(text_dialog(parent, _("Self-test"), lead, "\n".join(lines)))
