"""Makes steps in the real window, by keys and clicks. A step is described as it is in JSON."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

from pafdesk.model.steps import grammar
from pafdesk.model.steps.catalogue import KINDS
from pafdesk.model.steps.conditions import Comparison
from pafdesk.ui.editors.steps.condition_builder import Group
from tests.driving import answering, choose, click, flush, pick, type_in, wait_until


def click_line(view, line, on_tick=False):
    view.scrollToItem(view.item(line))
    area = view.visualItemRect(view.item(line))
    point = area.center()
    point.setX(area.left() + 9 if on_tick else area.left() + 40)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    flush()


def lines_of(steps):
    wait_until(steps.list.isEnabled)
    return [steps.list.item(line).text() for line in range(steps.list.count())]


def show_source(editor, name):
    sources = editor.source_list
    names = [
        sources.item(line).text().removeprefix("✗ ").split("  ·  ")[0] for line in range(sources.count())
    ]
    if names:
        click_line(sources, names.index(name))


def _build_condition(group, text):
    """One comparison is chosen. Anything else is typed."""
    condition = grammar.parse(text, "")
    if isinstance(condition, Comparison):
        line = group.parts[0]
        choose(line.column_choice, condition.left.text)
        choose(line.test_choice, condition.operator)
        type_in(line.value_box.lineEdit(), condition.right.text)
    else:
        click(group.type_button)
        type_in(group.parts[-1].box, text)


def _set(widget, value):
    (choose if isinstance(widget, QComboBox) else type_in)(widget, value)


def _fill(control, value):
    parts = control.parts or {}
    if isinstance(control.widget, Group):
        _build_condition(control.widget, value)
    elif isinstance(value, dict):
        for old, new in value.items():
            _set(parts[old], new)
    elif "list" in parts:
        for own in set(value) ^ set(parts["list"].ticked()):
            click_line(parts["list"], parts["list"].keys.index(own))
    elif "lines" in parts:
        for line, text in zip(parts["lines"], [*value, *[""] * len(parts["lines"])], strict=False):
            for choice, name in zip(line, (text.split("=") * 2)[:2], strict=True):
                choose(choice, name)
    elif isinstance(value, list):
        assert isinstance(control.widget, QLineEdit)
        type_in(control.widget, "; ".join(map(str, value)))
    else:
        _set(parts.get("box", control.widget), value)


def filling(step):
    """An answer to a step's dialog."""

    def fill(dialog):
        for key, value in step.items():
            if dialog.kind_choice.findData(key) >= 0:
                choose(dialog.kind_choice, key)
            if key not in ("do", "source"):
                _fill(dialog.controls[key], value)
        wait_until(lambda: dialog.status.text() != "Calculating…")
        assert dialog.ok.isEnabled(), dialog.status.text()
        click(dialog.ok)

    return fill


def add_step(steps, step):
    """After the last of the user's own steps."""
    own = [line for line, text in enumerate(lines_of(steps)) if "\nYours" in text]
    click_line(steps.list, max(own, default=0))
    with answering(filling(step)):
        pick(steps.add_button.menu(), f"{KINDS[step['do']].title}…")
