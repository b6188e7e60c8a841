"""The boxes in which one field is typed."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QSlider, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.fields import Field, reader_for
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.ui.editors.base import Edit
from pafdesk.ui.widgets.controls import Choice, Label, TextBox, describe, message_label
from pafdesk.ui.widgets.layouts import holder, row
from pafdesk.ui.widgets.number_box import NumberBox

#: A row of the form: what stands on the left, if anything, and on the right.
Line = tuple[QWidget | None, QWidget]

_LEVELS = {level: _("{level}% CI").format(level=level) for level in ("80", "90", "95", "99")}


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class FieldBoxes:
    """The lines of the form that one field takes up."""

    def __init__(self, field: Field, edit: Edit) -> None:
        self.field, self._edit = field, edit
        self.message = message_label()
        self.boxes: dict[str, TextBox] = {}
        self.choice: Choice | None = None
        self._slider: QSlider | None = None
        self._units = [Label(), Label()]
        self._applies = True
        self._limits_label = Label(colour="muted")
        if field.kind is Kind.CHOICE:
            self.choice = Choice(
                field.label, field.help, field.choices, lambda key: edit({field.key: key}, ""), letters=12
            )
            self.lines: list[Line] = [(Label(field.label, buddy=self.choice), self.choice)]
        elif field.kind is Kind.TEXT:
            box = self.boxes[field.key] = TextBox(field.label, field.help)
            box.textEdited.connect(partial(self._typed, field.key))
            self.lines = [(Label(field.label, buddy=box), box)]
        else:
            self.lines = self._number_lines()

    def _number_box(self, key: str, name: str, tip: str) -> NumberBox:
        box = self.boxes[key] = NumberBox(NumberReader(name, self.field.kind), tip)
        box.entered.connect(partial(self._typed, key))
        box.arrived.connect(partial(self._arrived, key))
        return box

    def _number_lines(self) -> list[Line]:
        field = self.field
        box = self._number_box(field.key, field.label, field.help)
        lines: list[Line] = [(Label(field.label, buddy=box), holder(row(box, self._units[0], grow=box)))]
        if not (field.required or field.read_as or field.slider) and field.section == "main":
            box.setPlaceholderText(field.if_blank or _("optional"))
        if field.slider:
            self._slider = _Slider(Qt.Orientation.Horizontal)
            self._slider.setMaximum(200)
            describe(self._slider, _("{label} slider").format(label=field.label), field.help)
            self._slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            self._slider.valueChanged.connect(
                lambda position: self._typed(
                    field.key, parsing.plain(Decimal(position) * box.reader.per / 200)
                )
            )
            lines.append((None, self._slider))
        if field.limits:
            _value, lower_key, upper_key, level_key = field.keys
            # Hiding the box ends its editing too, in the middle of `load`, which must not cause an edit.
            box.editingFinished.connect(lambda: self._applies and self._spread(box.text()))
            self.choice = Choice(
                _("{label}: confidence level").format(label=field.label),
                _("The confidence level of the limits typed here."),
                _LEVELS,
                lambda key: self._edit({level_key: key}, ""),
            )
            lower = self._number_box(
                lower_key,
                _("{label}: lower limit").format(label=field.label),
                _("The lower confidence limit. Optional."),
            )
            upper = self._number_box(
                upper_key,
                _("{label}: upper limit").format(label=field.label),
                _("The upper confidence limit. Optional."),
            )
            limits_label = self._limits_label
            limits_label.setBuddy(lower)
            limits_label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            lower.setPlaceholderText(_("lower"))
            upper.setPlaceholderText(_("upper"))
            lines.append(
                (
                    limits_label,
                    holder(row(lower, Label(_("to"), buddy=upper), upper, self._units[1], self.choice)),
                )
            )
        return lines

    def _typed(self, key: str, text: str) -> None:
        self._edit({key: text}, key)

    def _arrived(self, key: str, text: str) -> None:
        whole = (
            key == self.field.key
            and self.field.limits
            and (text.rstrip()[-1:] in ")]" or parsing.is_several_cells(text))
        )
        if not (whole and self._spread(text)):
            self._typed(key, text.strip("\r\n\t"))

    def _spread(self, text: str) -> bool:
        """Puts a whole "2.5 (95% CI 1.8–3.5)" into the three boxes, if it is one that this field can take."""
        from pafdesk.model.numbers.pasting import estimate_boxes

        parts, box = estimate_boxes(text), self.boxes[self.field.key]
        if parts is None or not isinstance(box, NumberBox):
            return False
        try:
            box.reader.estimate(
                f"{parts.label} {parts.value}".strip(), parts.lower, parts.upper, parts.level or "95", []
            )
        except InputError:
            return False
        level = parts.level or (self.choice.currentData() if self.choice else "95")
        self._edit(
            dict(zip(self.field.keys, (parts.value, parts.lower, parts.upper, level), strict=True)), ""
        )
        return True

    def _is_in_use(self, values: Values, keys: Sequence[str]) -> bool:
        """A box that the user has just emptied stays on show."""
        blank = self.field.values(example=False)
        return any(
            values[key] != blank[key] or (key in self.boxes and self.boxes[key].isModified()) for key in keys
        )

    def _show_lines(self, values: Values, with_extras: bool) -> None:
        """Hides what does not apply; and, unless `with_extras`, what a first-time user does not need."""
        field = self.field
        self._applies = field.applies(values)
        is_shown = self._applies and (
            with_extras or not field.is_extra or self._is_in_use(values, field.keys)
        )
        shown = [is_shown] * len(self.lines)
        if self._slider:
            shown[1] &= with_extras
        if field.limits and self.choice:
            shown[-1] &= with_extras or field.kind is Kind.RATIO or self._is_in_use(values, field.keys[1:])
            self.choice.setVisible(with_extras)
        for line, is_visible in zip(self.lines, shown, strict=True):
            for widget in filter(None, line):
                widget.setVisible(is_visible)

    def load(self, values: Values, settings: Settings, with_extras: bool, is_mixed: bool) -> None:
        """`is_mixed` says that the form holds some of the user's values."""
        field = self.field
        reader = reader_for(field, values, settings)
        for key, box in self.boxes.items():
            box.show_text(values[key])
            box.mark_example(key in values[example_values.KEY], is_mixed)
            if isinstance(box, NumberBox):
                box.reader = reader
        self._show_lines(values, with_extras)
        if field.kind not in (Kind.TEXT, Kind.CHOICE):
            self._units[0].say(shorten(values[field.unit_field], 12) if field.unit_field else reader.unit)
        if field.limits:
            self._limits_label.setText(_("{level}% CI").format(level=values[field.keys[-1]][:6]))
            self._units[1].say(reader.unit if reader.per == 100 else "")
        if self.choice:
            chosen = values[field.keys[-1]]
            self.choice.select(chosen, field.choices.get(chosen) or _("{level}% CI").format(level=chosen[:6]))
        if self._slider:
            self._move_slider(self._slider, reader, values[field.key])

    @staticmethod
    def _move_slider(slider: QSlider, reader: NumberReader, text: str) -> None:
        try:
            position = round(reader.estimate(text, "", "", "95", []).value * 200)
        except InputError:
            return
        slider.blockSignals(True)
        slider.setValue(position)
        slider.blockSignals(False)

    def show_messages(self, problem: str, remark: str) -> None:
        self.message.say(f"✗ {problem}" if problem else remark, "alarm" if problem else "muted")
        for key, box in self.boxes.items():
            box.mark(problem if key == self.field.key or box.text() else "")
