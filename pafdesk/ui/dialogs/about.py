"""The version, and the licences of PAF Desk and what it is built on."""

from PySide6.QtWidgets import QDialog, QWidget

from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.base.version import __version__
from pafdesk.ui.widgets.controls import Label, close_button, text_pane
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.prompts import run_dialog


def text_dialog(parent: QWidget, title: str, lead: str, text: str) -> QDialog:
    dialog, box = (
        QDialog(parent),
        text_pane(title, text),
    )
    dialog.setWindowTitle(title)
    dialog.setLayout(
        column(Label(lead, wrap=True), box, row(None, close_button(dialog)), grow=box, margin=12)
    )
    dialog.resize(dialog.fontMetrics().height() * 48, dialog.fontMetrics().height() * 32)
    return dialog


def show(parent: QWidget) -> None:
    lead = _("PAF Desk {version}. Free software under the MIT licence. It never uses the network.").format(
        version=__version__
    )
    lead += " " + _(
        "Its Spanish, French and Portuguese are model-translated, and no native speaker has reviewed "
        "them. To correct one or add a language, see “Translating” in the help."
    )
    # An installer adds the full text of every licence to this folder.
    texts = [path.read_text("utf-8") for path in sorted(resource("resources/licences").glob("*.txt"))]
    run_dialog(text_dialog(parent, _("About PAF Desk"), lead, "\n\n".join(texts)))
