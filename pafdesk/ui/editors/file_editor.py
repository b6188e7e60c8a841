"""What the editors of data files share: opening, saying how to read, and answering guesses."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from pafdesk.base.errors import Cancelled, InputError, Progress
from pafdesk.base.guesses import Answer, Arguments, Guess, Question
from pafdesk.base.messages import Wording, on_screen
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import example_values
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.tables.table import HowToRead, Table
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.editors.stages import Parts, Stage
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, Label, add_options, literal, primary
from pafdesk.ui.widgets.prompts import ask, choose_file, explaining
from pafdesk.ui.widgets.questions import MOST_BUTTONS, Questions

_HOW_TO_READ = asdict(HowToRead()).keys()
_MOST_HEADER_ROW = 20


@dataclass(frozen=True)
class FileReading:
    """A file or pasted text, and all that the user has said about reading it."""

    read: Callable[[HowToRead, Progress], Table]
    how: HowToRead = field(default_factory=HowToRead)
    #: The roles of columns, as HEADING=ROLE, where the file could not be opened without them.
    columns: tuple[str, ...] = ()

    def answered(self, arguments: Arguments) -> "FileReading":
        stated = {key: text for key, text in arguments if key in _HOW_TO_READ}
        how = HowToRead(
            stated.get("sheet", self.how.sheet),
            stated.get("encoding", self.how.encoding),
            int(stated.get("header_row", self.how.header_row)),
            stated.get("row_names", self.how.row_names),
            stated.get("hidden_rows", self.how.hidden_rows),
            self.how.has_headings,
        )
        columns = (text for key, text in arguments if key == "columns")
        return FileReading(self.read, how, (*self.columns, *columns))


def choose_data_file(editor: Editor) -> Path:
    from pafdesk.tables.files import EXTENSIONS

    return choose_file(
        editor, _("Open a data file"), {" ".join(f".{end}" for end in EXTENSIONS): _("Data files")}
    )


class FileEditor(Editor):
    """Its workspace lays it out, from its `stages`."""

    data_opened = Signal()

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self.questions = Questions(self.answer)
        self.result: Result | None = None
        #: Says what opening a file has changed.
        self.changes_label = Label(colour="blue", wrap=True)
        self.changes_label.hide()
        self.open_button = Button(
            _("Open &data file…"),
            _("A CSV, Excel, ODS, Stata, SPSS, SAS, R or Access file. You can also drop it here."),
            self.open_file,
        )
        primary(self.open_button)

    def stages(self, parts: Parts) -> list[Stage]:
        """All but the last, which is the report."""
        raise NotImplementedError

    def reading_of(self, path: Path) -> FileReading:
        raise NotImplementedError

    def current_reading(self) -> FileReading:
        """Where the present data came from. Raises an InputError if it cannot be read again."""
        raise NotImplementedError

    def use_table(self, table: Table, reading: FileReading) -> None:
        """Makes the table the tab's data."""
        raise NotImplementedError

    def answer_about_columns(self, arguments: Arguments) -> None:
        raise NotImplementedError

    def stored_guesses(self) -> Iterable[Guess]:
        """Those that are known even when there is no result."""
        return ()

    def open_file(self, path: Path | None = None) -> None:
        with explaining(self):
            self.read(self.reading_of(path or choose_data_file(self)))
            self.data_opened.emit()

    def read(self, reading: FileReading) -> None:
        """A question that stops the file from opening is asked at once."""
        while True:
            try:
                table = wait_for(self, _("Reading the data…"), partial(reading.read, reading.how))
                self.use_table(table, reading)
                return
            except Question as question:
                reading = reading.answered(self._ask(question.guess).arguments)

    def _ask(self, guess: Guess) -> Answer:
        answers = guess.all_answers[:MOST_BUTTONS]
        labels = [literal(on_screen(item.label)) for item in answers]
        chosen = ask(self, on_screen(guess.wording), [*labels, _("Cancel")])
        if chosen == len(answers):
            raise Cancelled
        return answers[chosen]

    def answer(self, arguments: Arguments) -> None:
        with explaining(self):
            if any(key in _HOW_TO_READ for key, _text in arguments):
                self.read(self.current_reading().answered(arguments))
            elif all(key in self.mode.fields for key, _text in arguments):
                super().answer(arguments)
            else:
                self.answer_about_columns(arguments)

    def add_reading_menus(self, menu: QMenu, table: Table | None) -> None:
        from pafdesk.tables.encodings import NAMES

        def add(title: str, key: str, offered: Mapping[str, str], current: str) -> None:
            submenu = menu.addMenu(title)
            submenu.setEnabled(bool(offered))
            add_options(submenu, offered, current, lambda text: self.answer(((key, text),)))

        how = table.how if table else HowToRead()
        sheets = {name: name for name in table.sheets} if table else {}
        encodings = {"": _("Detect")} | {key: str(name) for key, name in NAMES.items()}
        rows = {str(number): str(number or _("Detect")) for number in range(_MOST_HEADER_ROW + 1)}
        add(_("&Sheet"), "sheet", sheets, table.sheet if table else "")
        add(_("&Encoding"), "encoding", encodings if table and not table.sheet else {}, how.encoding)
        add(_("&Header row"), "header_row", rows if table else {}, str(how.header_row))

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        noted = [note.guess for note in result.notes if note.guess] if result else self.stored_guesses()
        guesses = filter(None, [question, *noted])
        by_text = {on_screen(guess.wording): guess for guess in guesses if guess.certainty == "open"}
        self.questions.ask(list(by_text.values()))
        self.result = result

    def for_another_file(self) -> tuple[dict[str, Any], str]:
        """The changes that go with data of another study, and a sentence that says what they clear.

        What was chosen before any data of the user's was there is meant for the new data.
        """
        own = {**self.values, **example_values.cleared(self.mode.fields.values(), self.values)}
        data = next(item for item in self.mode.fields.values() if item.editor)
        if not any(data.pieces(own[data.key])):
            return self.without_examples(), ""
        changes, labels = self.mode.for_another_file(own)
        text = _("These were for the last file, and have been cleared: {names}. Undo brings them back.")
        return self.without_examples() | changes, text.format(names=listing(labels, 6)) if labels else ""

    def without_examples(self) -> dict[str, Any]:
        """The changes that go with new data: nothing of an example belongs with it."""
        return example_values.cleared(self.mode.fields.values(), self.values) | {example_values.KEY: []}


def needs_the_file(name: Wording) -> InputError:
    return InputError(_("This change needs the data again. Reload or open {name}.").format(name=name))
