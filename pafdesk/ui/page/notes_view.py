"""A sentence and notes, as one text. Cautions stand out, and links lead to a field or answer a guess."""

import html
import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QTextBrowser

from pafdesk.base.messages import on_screen
from pafdesk.charts.theme import Theme, theme_of
from pafdesk.model.inputs.fields import Field
from pafdesk.model.results.notes import Note


class NotesView(QTextBrowser):
    """Not a label: that would lay its text out several times a keystroke, and the window with it."""

    #: A field's keyword; and the arguments of an answer to a guess.
    field_wanted = Signal(str)
    answered = Signal(object)

    def __init__(self, name: str, field_for: Callable[[str], Field | None]) -> None:
        self._field_for, self.notes = field_for, list[Note]()
        self.sentence, self._colour, self._markup = "", "ink", ""
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAcceptDrops(False)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.document().setDocumentMargin(0)
        self.anchorClicked.connect(self._follow)

    def show_notes(self, notes: Sequence[Note], sentence: str = "", colour: str = "ink") -> None:
        """The sentence, in one of the theme's colours, stands above the notes."""
        self.notes, self.sentence, self._colour = list(notes), str(sentence), colour
        theme, size = theme_of(self.palette()), self.font().pointSizeF() * 1.15
        style = f"font-size:{size}pt; color:{theme.colour(colour).name()}; white-space:pre-wrap"
        parts = [f'<div style="margin-bottom:6px; {style}">{html.escape(sentence)}</div>'] if sentence else []
        markup = "".join(parts + [self._html(place, note, theme) for place, note in enumerate(notes)])
        if markup != self._markup:
            self._markup, scrolled = markup, self.verticalScrollBar().value()
            self.setHtml(markup)
            self.verticalScrollBar().setValue(scrolled)

    def needed_height(self) -> int:
        return math.ceil(self.document().size().height())

    def keep_whole(self) -> None:
        """From now on it is as tall as its text, and never scrolls."""
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(
            lambda size: self.setFixedHeight(math.ceil(size.height()))
        )

    def _html(self, place: int, note: Note, theme: Theme) -> str:
        field = self._field_for(note.input) if note.input else None
        links = {"": f"{field.label}…"} if field else {}
        if note.guess and note.guess.certainty != "open":
            links |= {
                str(number): on_screen(item.label) for number, item in enumerate(note.guess.all_answers[:4])
            }
        parts = (
            f'<a href="{place}/{key}" style="color:{theme.blue}">{html.escape(text)}</a>'
            for key, text in links.items()
        )
        text = f"{html.escape(note.screen_text)} {' · '.join(parts)}"
        if note.level == "info":
            return f'<div style="margin-top:2px; color:{theme.muted}">{text}</div>'
        style = f"margin-top:3px; color:{theme.ink}; background-color:#29{theme.orange[1:]}"
        return f'<div style="{style}"><span style="color:{theme.orange}">▲</span> {text}</div>'

    def _follow(self, link: QUrl) -> None:
        place, _slash, number = link.path().partition("/")
        note = self.notes[int(place)]
        if number and note.guess:
            self.answered.emit(note.guess.all_answers[int(number)].arguments)
        else:
            self.field_wanted.emit(note.input)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange) and self._markup:
            self.show_notes(self.notes, self.sentence, self._colour)
