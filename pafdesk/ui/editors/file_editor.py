"""What the editors of data files share: opening, saying how to read, and answering guesses."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QMenu

from pafdesk.base.errors import Cancelled, InputError, Progress
from pafdesk.base.guesses import Guess, Question
from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.tables.table import HowToRead, Table
from pafdesk.ui.editors.base import Arguments, Edit, Editor
from pafdesk.ui.state.jobs import wait_for
from pafdesk.ui.widgets.controls import Button, add_options, literal
from pafdesk.ui.widgets.prompts import ask, choose_file, explaining
from pafdesk.ui.widgets.questions import Questions

_HOW_TO_READ = asdict(HowToRead()).keys()


@dataclass(frozen=True)
class Source:
    """A file or pasted text, and all that the user has said about reading it."""

    read: Callable[[HowToRead, Progress], Table]
    how: HowToRead = field(default_factory=HowToRead)
    #: The roles of columns, as HEADING=ROLE, where the file could not be opened without them.
    columns: tuple[str, ...] = ()

    def answered(self, arguments: Arguments) -> "Source":
        said: Any = {
            key: int(text) if key == "header_row" else text for key, text in arguments if key in _HOW_TO_READ
        }
        columns = (text for key, text in arguments if key == "columns")
        return Source(self.read, replace(self.how, **said), (*self.columns, *columns))


def choose_data_file(editor: Editor) -> Path:
    from pafdesk.tables.files import EXTENSIONS

    return choose_file(
        editor, _("Open a data file"), {" ".join(f".{end}" for end in EXTENSIONS): _("Data files")}
    )


class FileEditor(Editor):
    grows = True

    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self.questions = Questions(self.answer)
        self._asked: list[str] = []
        self._problems: Mapping[str, str] = {}
        self.open_button = Button(
            _("Open &data file…"),
            _("A CSV, Excel, ODS, Stata, SPSS, SAS or Access file. You can also drop it here."),
            self.open_file,
        )

    def source_for(self, path: Path) -> Source:
        raise NotImplementedError

    def current_source(self) -> Source:
        """Where the present data came from. Raises an InputError if it cannot be read again."""
        raise NotImplementedError

    def take(self, table: Table, source: Source) -> None:
        """Makes the table the tab's data."""
        raise NotImplementedError

    def answer_about_columns(self, arguments: Arguments) -> None:
        raise NotImplementedError

    def stored_guesses(self) -> Iterable[Guess]:
        """Those that are known even when there is no result."""
        return ()

    def open_file(self, path: Path | None = None) -> None:
        with explaining(self):
            self.read(self.source_for(path or choose_data_file(self)))

    def read(self, source: Source) -> None:
        """A question that stops the file from opening is asked at once."""
        while True:
            try:
                return self.take(
                    wait_for(self, _("Reading the data…"), partial(source.read, source.how)), source
                )
            except Question as question:
                answers = question.guess["answers"][:12]
                chosen = ask(
                    self, question.guess["text"], [*(literal(item["label"]) for item in answers), _("Cancel")]
                )
                if chosen == len(answers):
                    raise Cancelled from None
                source = source.answered(answers[chosen]["arguments"])

    def answer(self, arguments: Arguments) -> None:
        with explaining(self):
            if any(key in _HOW_TO_READ for key, _text in arguments):
                self.read(self.current_source().answered(arguments))
            elif all(key in self.mode.fields for key, _text in arguments):
                super().answer(arguments)
            else:
                self.answer_about_columns(arguments)

    def add_reading_menus(self, menu: QMenu, table: Table | None) -> None:
        from pafdesk.tables.encodings import NAMES

        how, detect = table.how if table else HowToRead(), _("Detect")
        for title, key, options, current in (
            (
                _("&Sheet"),
                "sheet",
                {name: name for name in table.sheets} if table else {},
                table.sheet if table else "",
            ),
            (
                _("&Encoding"),
                "encoding",
                {"": detect, **NAMES} if table and not table.sheet else {},
                how.encoding,
            ),
            (
                _("&Header row"),
                "header_row",
                {str(number): str(number or detect) for number in range(21 if table else 0)},
                str(how.header_row),
            ),
        ):
            submenu = menu.addMenu(title)
            submenu.setEnabled(bool(options))
            add_options(submenu, options, current, partial(self._answer_one, key))

    def _answer_one(self, key: str, text: str) -> None:
        self.answer([[key, text]])

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        noted = [note.guess for note in result.notes if note.guess] if result else self.stored_guesses()
        unsettled = {
            guess["text"]: guess for guess in filter(None, [question, *noted]) if guess["certainty"] == "open"
        }
        self.questions.ask(list(unsettled.values()))
        self._asked = list(unsettled)
        self.show_problems(self._problems)

    def show_problems(self, problems: Mapping[str, str]) -> None:
        self._problems = problems
        super().show_problems({key: text for key, text in problems.items() if text not in self._asked})

    def without_examples(self) -> dict[str, Any]:
        """The changes that go with new data: nothing of an example belongs with it."""
        return example_values.cleared(self.mode.fields.values(), self.values) | {example_values.KEY: []}


def needs_the_file(name: str) -> InputError:
    return InputError(_("This change needs the data again. Reload or open {name}.").format(name=name))
