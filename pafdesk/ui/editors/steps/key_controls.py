"""The control for each kind of key that a step has."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QMenu, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, natural_key, number_text, shorten
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.names import BLANK, find_name
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.headings import numbered_rows
from pafdesk.model.steps.step import Holds, Key
from pafdesk.ui.editors.steps.condition_builder import ConditionBuilder
from pafdesk.ui.widgets.controls import Button, Choice, Label, MenuButton, TextBox, describe, literal
from pafdesk.ui.widgets.layouts import column, holder, row

_MOST_VALUES = 200
_HEADING_ROWS = 20
_KEY_PARTS = 4
_MOST_LINES = 8


@dataclass(frozen=True)
class Setting:
    """What a step's controls draw on."""

    data: Dataset
    #: The label of each source that it could use up, and the way to that source.
    sources: Mapping[str, str]
    source: Callable[[str], Dataset]
    roles: Mapping[str, str]
    changed: Callable[[], None]
    #: The step's values so far, by attribute.
    values: Mapping[str, Any]
    is_draft: bool


@dataclass(frozen=True)
class Control:
    widget: QWidget
    #: Raises an InputError if what it holds makes no sense.
    value: Callable[[], Any]
    #: Its boxes or choices, by what each is for, if it has several.
    parts: Mapping[str, Any] | None = None


def _choice(key: Key, setting: Setting, options: Mapping[str, str], start: str) -> Control:
    first = _("Choose…") if key.is_required or key.choice or key.needs else _("None")
    choice = Choice(
        key.label, key.help or key.label, {"": first, **options}, lambda _key: setting.changed(), 12
    )
    choice.select(find_name(start, options) or start, start)
    return Control(choice, choice.currentData)


def _column(key: Key, setting: Setting, start: str) -> Control:
    return _choice(key, setting, {name: shorten(name, 60) for name in setting.data.header}, start)


def _values_of(setting: Setting, attribute: str) -> list[str]:
    """Those of the column that another key names."""
    name = setting.data.spelled(setting.values.get(attribute, ""))
    if name not in setting.data.columns:
        return []
    values = setting.data.values_of(setting.data.columns[name])
    return sorted(
        (values.shown[value] for value, _count in values.counts.most_common(_MOST_VALUES)), key=natural_key
    )


def _value(key: Key, setting: Setting, start: str) -> Control:
    return _choice(key, setting, {text: shorten(text) for text in _values_of(setting, key.needs)}, start)


def _source(key: Key, setting: Setting, start: str) -> Control:
    return _choice(key, setting, setting.sources, start)


def _box(key: Key, setting: Setting, start: str, label: str = "") -> TextBox:
    box = TextBox(label or key.label, key.help or key.label)
    box.setText(start)
    box.textEdited.connect(lambda _text: setting.changed())
    return box


def _text(key: Key, setting: Setting, start: str) -> Control:
    box = _box(key, setting, start)
    return Control(box, box.text)


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";" if ";" in text else ",") if part.strip()]


def _names(key: Key, setting: Setting, start: Sequence[str]) -> Control:
    box = _box(key, setting, "; ".join(start) + ";" * (len(start) == 1 and "," in start[0]))
    box.setPlaceholderText(_("Put ; between several"))
    return Control(box, lambda: tuple(_parts(box.text())))


def _numbers(key: Key, setting: Setting, start: Sequence[float]) -> Control:
    box = _box(key, setting, "; ".join(map(number_text, start)))

    def numbers() -> tuple[float, ...]:
        text = box.text()
        parts = (
            re.split(r"[;\s]+|,\s+", text.strip())
            if re.search(r"[;\s]|^\d+,\d$", text.strip())
            else _parts(text)
        )
        found = [number_of(part.rstrip(",")) for part in parts if part]
        if None in found:
            raise InputError(_("“{text}” is not a number.").format(text=shorten(text)))
        return tuple(number for number in found if number is not None)

    return Control(box, numbers)


class TickList(QListWidget):
    """A click anywhere on a line ticks it."""

    def __init__(
        self, key: Key, options: Mapping[Any, str], ticked: Sequence[Any], changed: Callable[[], None]
    ) -> None:
        super().__init__()
        describe(self, key.label, key.help or key.label)
        self.keys = list(options)
        self._first = list(ticked)
        for own, label in options.items():
            item = QListWidgetItem(label, self)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
            item.setCheckState(Qt.CheckState.Checked if own in ticked else Qt.CheckState.Unchecked)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(
            self.sizeHintForRow(0) * min(max(len(options), 2), _MOST_LINES) + 4 * self.frameWidth()
        )
        self.itemClicked.connect(self._switch)
        self._changed = changed

    def _switch(self, item: QListWidgetItem) -> None:
        is_ticked = item.checkState() == Qt.CheckState.Checked
        item.setCheckState(Qt.CheckState.Unchecked if is_ticked else Qt.CheckState.Checked)
        self._changed()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentItem():
            self._switch(self.currentItem())
        else:
            super().keyPressEvent(event)

    def tick_all(self) -> None:
        """Or none, if all are ticked."""
        state = Qt.CheckState.Unchecked if len(self.ticked()) == self.count() else Qt.CheckState.Checked
        for line in range(self.count()):
            self.item(line).setCheckState(state)
        self._changed()

    def ticked(self) -> tuple[Any, ...]:
        """In their first order, for as long as they are the same ones."""
        found = [
            own for line, own in enumerate(self.keys) if self.item(line).checkState() == Qt.CheckState.Checked
        ]
        return tuple(self._first if set(found) == set(self._first) else found)


def _columns(key: Key, setting: Setting, start: Sequence[str]) -> Control:
    ticked = list(map(setting.data.spelled, start))
    ticks = TickList(
        key, {name: shorten(name, 60) for name in (*setting.data.header, *ticked)}, ticked, setting.changed
    )
    if ticks.count() <= _MOST_LINES:
        return Control(ticks, ticks.ticked, {"list": ticks})
    every = Button(_("All or none"), _("Tick every column, or none."), ticks.tick_all)
    return Control(holder(column(ticks, row(every, None))), ticks.ticked, {"list": ticks})


def _rows(key: Key, setting: Setting, start: Sequence[int]) -> Control:
    rows = {
        number: cells
        for number, cells in numbered_rows(setting.data).items()
        if number <= _HEADING_ROWS or number in start
    }
    ticks = TickList(
        key,
        {number: f"{number}:  {shorten(' | '.join(cells), 80)}" for number, cells in rows.items()},
        start,
        setting.changed,
    )
    return Control(ticks, ticks.ticked, {"list": ticks})


def _condition(key: Key, setting: Setting, start: str) -> Control:
    try:
        builder = ConditionBuilder(setting.data, start, setting.changed, is_draft=setting.is_draft)
    except InputError:
        return _text(key, setting, start)
    return Control(
        builder.group, lambda: conditions.as_text(found) if (found := builder.group.condition()) else ""
    )


def _formula(key: Key, setting: Setting, start: str) -> Control:
    box = _box(key, setting, start)

    def insert(text: str, back: int = 0) -> None:
        box.insert(text)
        box.setCursorPosition(box.cursorPosition() - back)
        box.setFocus()
        setting.changed()

    def add_columns(menu: QMenu) -> None:
        for name in setting.data.header:
            menu.addAction(
                literal(shorten(name, 60)),
                partial(insert, conditions.as_text(conditions.Term("column", name))),
            )

    def add_functions(menu: QMenu) -> None:
        for name, example in grammar.FUNCTIONS.items():
            menu.addAction(example, partial(insert, f"{name}()", 1))

    columns = MenuButton(_("Column"), _("Put a column in the formula."), add_columns)
    functions = MenuButton(_("Function"), _("Put a function in the formula."), add_functions)
    signs = [Button(sign, sign, partial(insert, f" {sign} ")) for sign in "+-*/^"]
    tools = row(columns, functions, *signs, None)
    return Control(
        holder(column(box, tools)), box.text, {"box": box, "columns": columns, "functions": functions}
    )


def _grid(lines: Sequence[tuple[QWidget, QWidget]]) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(2)
    grid.setColumnStretch(1, 1)
    for number, line in enumerate(lines):
        for side, widget in enumerate(line):
            grid.addWidget(widget, number, side)
    return holder(grid)


def _new_texts(key: Key, setting: Setting, start: Sequence[tuple[str, str]]) -> Control:
    known = setting.data.header if key.holds is Holds.NEW_NAMES else _values_of(setting, "column")
    given = {find_name(old or BLANK, known) or old: new or BLANK for old, new in start}
    boxes = {old: _box(key, setting, given.get(old, ""), old) for old in dict.fromkeys([*known, *given])}
    grid = _grid([(Label(f"{shorten(old, 30)}  →"), box) for old, box in boxes.items()])

    def pairs() -> tuple[tuple[str, str], ...]:
        typed = ((old, box.text().strip()) for old, box in boxes.items())
        return tuple((old, new) for old, new in typed if new and new != old)

    return Control(grid, pairs, boxes)


def _roles(key: Key, setting: Setting, start: Sequence[tuple[str, str]]) -> Control:
    given = {setting.data.spelled(name): role for name, role in start}
    choices = {}
    for name in dict.fromkeys([*setting.data.header, *given]):
        choices[name] = Choice(
            name, key.label, {"": _("As detected"), **setting.roles}, lambda _key: setting.changed(), 12
        )
        choices[name].select(given.get(name, ""))
    grid = _grid([(Label(shorten(name, 30)), choice) for name, choice in choices.items()])
    return Control(
        grid,
        lambda: tuple((name, own.currentData()) for name, own in choices.items() if own.currentData()),
        choices,
    )


def _keys(key: Key, setting: Setting, start: Sequence[str]) -> Control:
    """A line for each column of the key. It starts with the columns that both tables have."""
    name = setting.values.get("with_", "")
    ours = setting.data.header
    theirs = setting.source(name).header if name in setting.sources else []
    wanted = start or [own for own in ours if find_name(own, theirs)]
    pairs = [(text, text) if find_name(text, ours) else text.partition("=")[::2] for text in wanted]
    lines = []
    for pair in [*pairs, *[("", "")] * max(_KEY_PARTS - len(pairs), 1)]:
        line = []
        for header, chosen, label in zip(
            (ours, theirs), pair, (_("In this table"), _("In the other")), strict=True
        ):
            line.append(
                Choice(
                    label, label, {"": "", **{own: own for own in header}}, lambda _key: setting.changed(), 10
                )
            )
            line[-1].select(find_name(chosen, header) or "")
        lines.append((line[0], line[1]))
    grid = _grid([(Label(_("In this table"), "muted"), Label(_("In the other"), "muted")), *lines])
    layout = grid.layout()
    assert isinstance(layout, QGridLayout)
    layout.setColumnStretch(0, 1)

    def keys() -> tuple[str, ...]:
        names = ([choice.currentData() for choice in line] for line in lines)
        return tuple("=".join(dict.fromkeys(pair)) for pair in names if all(pair))

    return Control(grid, keys, {"lines": lines})


CONTROLS: dict[Holds, Callable[[Key, Setting, Any], Control]] = {
    Holds.COLUMN: _column,
    Holds.COLUMNS: _columns,
    Holds.NAME: _text,
    Holds.NAMES: _names,
    Holds.TEXT: _text,
    Holds.VALUE: _value,
    Holds.NUMBERS: _numbers,
    Holds.ROWS: _rows,
    Holds.CONDITION: _condition,
    Holds.FORMULA: _formula,
    Holds.SOURCE: _source,
    Holds.KEYS: _keys,
    Holds.NEW_NAMES: _new_texts,
    Holds.ROLES: _roles,
    Holds.NEW_VALUES: _new_texts,
}
#: For the controls that offer what another key has chosen: that key, if the control's own does not name it.
FOLLOWS = {Holds.KEYS: "with_", Holds.NEW_VALUES: "column"}
