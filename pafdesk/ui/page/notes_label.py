"""Notes as text. Cautions stand out, and links lead to a field or answer a guess."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel, QSizePolicy

from pafdesk.charts.theme import theme_of
from pafdesk.model.inputs.fields import Field
from pafdesk.model.results.notes import Note


class NotesLabel(QLabel):
    #: A field's keyword; and the arguments of an answer to a guess.
    field_wanted = Signal(str)
    answered = Signal(object)

    def __init__(self, field_for: Callable[[str], Field | None]) -> None:
        self._field_for, self.notes = field_for, list[Note]()
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.linkActivated.connect(self._follow)
        self.hide()

    def show_notes(self, notes: Sequence[Note]) -> None:
        self.notes = list(notes)
        self.setText("".join(self._html(place, note) for place, note in enumerate(notes)))
        self.setVisible(bool(notes))

    def _html(self, place: int, note: Note) -> str:
        theme, field = theme_of(self.palette()), self._field_for(note.input) if note.input else None
        links = {"": f"{field.label}…"} if field else {}
        if note.guess and note.guess["certainty"] != "open":
            links |= {str(number): item["label"] for number, item in enumerate(note.guess["answers"][:4])}
        blue = theme.colour("blue").name()
        parts = (
            f'<a href="{place}:{key}" style="color:{blue}">{html.escape(text)}</a>'
            for key, text in links.items()
        )
        text = f"{html.escape(note.plain_text)} {' · '.join(parts)}"
        if note.level == "info":
            return f'<div style="margin-top:2px; color:{theme.colour("muted").name()}">{text}</div>'
        tint, mark = theme.colour("orange", 0.16), theme.colour("orange").name()
        style = f"margin-top:3px; background-color:{tint.name(tint.NameFormat.HexArgb)}"
        return f'<div style="{style}"><span style="color:{mark}">▲</span> {text}</div>'

    def _follow(self, link: str) -> None:
        place, _colon, number = link.partition(":")
        note = self.notes[int(place)]
        if number and note.guess:
            self.answered.emit(note.guess["answers"][int(number)]["arguments"])
        else:
            self.field_wanted.emit(note.input)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.notes:
            self.show_notes(self.notes)
