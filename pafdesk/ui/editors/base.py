"""What the form asks of an editor."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.mode import Mode
from pafdesk.ui.widgets.controls import message_label
from pafdesk.ui.widgets.prompts import choose_file

#: Takes changed values, and the name of the box being typed in ("" for any other edit).
Edit = Callable[[Values, str], None]


class Editor(QWidget):
    #: Whether it takes up the form's spare height, and the share of the window's width that the form needs.
    grows = False
    share = 0.31

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__()
        self.mode, self.edit = mode, edit
        self.values: Values = {}
        self.message = message_label()

    def load(self, values: Values) -> None:
        self.values = values

    def show_problems(self, problems: Mapping[str, str]) -> None:
        self.message.say(next((f"✗ {text}" for text in problems.values()), ""))


class FileEditor(Editor):
    """An editor that can take a data file."""

    grows = True

    def open_file(self, path: Path | None = None) -> None:
        raise NotImplementedError

    def without_examples(self) -> dict[str, Any]:
        """The changes that go with new data: nothing of an example belongs with it."""
        return example_values.cleared(self.mode.fields.values(), self.values) | {example_values.KEY: []}

    def choose_data_file(self) -> Path:
        from pafdesk.tables.files import EXTENSIONS

        return choose_file(
            self, _("Open a data file"), {" ".join(f".{end}" for end in EXTENSIONS): _("Data files")}
        )
