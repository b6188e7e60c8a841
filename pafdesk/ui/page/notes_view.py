"""A sentence and notes, as one text. Cautions stand out, and links lead to a field or answer a guess."""

import html
import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QTextBrowser

from pafdesk.base.messages import on_screen
from pafdesk.base.text import _
from pafdesk.charts.theme import Theme, theme_of
from pafdesk.model.inputs.fields import Field
from pafdesk.model.results.notes import Note

_FOLD = "fold"
_LINK_LETTERS = 22


class NotesView(QTextBrowser):
    """Not a label: that would lay its text out several times a keystroke, and the window with it."""

    #: A field's keyword; and the arguments of an answer to a guess.
    field_wanted = Signal(str)
    answered = Signal(object)
    #: The folded notes were shown or hidden, so another height is needed.
    unfolded = Signal()

    def __init__(
        self, name: str, field_for: Callable[[str], Field | None], plain_lines: int | None = None
    ) -> None:
        #: Plain notes past this many lines wait behind a link. With None they all show.
        self.plain_lines = plain_lines
        self._is_open = False
        self._field_for = field_for
        self.notes = list[Note]()
        self.sentence = ""
        #: The role of the sentence's colour in the theme.
        self.colour = "ink"
        self._markup = ""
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
        self.notes = list(notes)
        self.sentence = str(sentence)
        self.colour = colour
        theme = theme_of(self.palette())
        size = self.font().pointSizeF() * 1.15
        style = f"font-size:{size}pt; color:{theme.colour(colour).name()}; white-space:pre-wrap"
        parts = [f'<div style="margin-bottom:6px; {style}">{html.escape(sentence)}</div>'] if sentence else []
        folded = self._folded()
        shown = [position for position in range(len(notes)) if self._is_open or position not in folded]
        parts += [self._html(position, notes[position], theme) for position in shown]
        if folded:
            more = _("More notes ({count})") if shown else _("Notes ({count})")
            text = _("Fewer notes") if self._is_open else more.format(count=len(folded))
            link = f'<a href="{_FOLD}" style="color:{theme.blue}">{html.escape(text)}</a>'
            ends_plainly = shown and notes[shown[-1]].level == "info"
            parts.append(
                f"{parts.pop().removesuffix('</div>')} {link}</div>" if ends_plainly else f"<div>{link}</div>"
            )
        markup = "".join(parts)
        if markup != self._markup:
            self._markup = markup
            scrolled = self.verticalScrollBar().value()
            self.setHtml(markup)
            self.verticalScrollBar().setValue(scrolled)

    def _folded(self) -> list[int]:
        """The places of the plain notes that do not fit in their lines, with room left for the link."""
        if self.plain_lines is None:
            return []
        plain = [position for position, note in enumerate(self.notes) if note.level == "info"]
        metrics = self.fontMetrics()
        letters = max(self.viewport().width() // metrics.averageCharWidth(), 20)
        lines = 0
        for number, position in enumerate(plain):
            length = len(self.notes[position].screen_text)
            with_link = length + (_LINK_LETTERS if number + 1 < len(plain) else 0)
            if lines + math.ceil(with_link / letters) > self.plain_lines:
                return plain[number:]
            lines += math.ceil(length / letters)
        return []

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Which notes are folded depends on the width."""
        super().resizeEvent(event)
        if self.plain_lines and event.size().width() != event.oldSize().width():
            self.show_notes(self.notes, self.sentence, self.colour)

    def needed_height(self) -> int:
        return math.ceil(self.document().size().height())

    def keep_whole(self) -> None:
        """From now on it is as tall as its text, and never scrolls."""
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(
            lambda size: self.setFixedHeight(math.ceil(size.height()))
        )

    def _html(self, position: int, note: Note, theme: Theme) -> str:
        field = self._field_for(note.input) if note.input else None
        links = {"": f"{field.label}…"} if field else {}
        if note.guess and note.guess.certainty != "open":
            links |= {
                str(number): on_screen(item.label) for number, item in enumerate(note.guess.all_answers[:4])
            }
        parts = (
            f'<a href="{position}/{key}" style="color:{theme.blue}">{html.escape(text)}</a>'
            for key, text in links.items()
        )
        text = f"{html.escape(note.screen_text)} {' · '.join(parts)}"
        if note.level == "info":
            return f'<div style="margin-top:2px; color:{theme.muted}">{text}</div>'
        style = f"margin-top:3px; color:{theme.ink}; background-color:#29{theme.orange[1:]}"
        return f'<div style="{style}"><span style="color:{theme.orange}">▲</span> {text}</div>'

    def _follow(self, link: QUrl) -> None:
        if link.path() == _FOLD:
            self._is_open = not self._is_open
            self.show_notes(self.notes, self.sentence, self.colour)
            self.unfolded.emit()
            return
        position, _slash, number = link.path().partition("/")
        note = self.notes[int(position)]
        if number and note.guess:
            self.answered.emit(note.guess.all_answers[int(number)].arguments)
        else:
            self.field_wanted.emit(note.input)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange) and self._markup:
            self.show_notes(self.notes, self.sentence, self.colour)
