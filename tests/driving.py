"""Drives the real window as a user does: by keys, clicks and the clipboard."""

import time
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
)

from pafdesk.model.modes import MODES


def application():
    app = QApplication.instance() or QApplication(["pafdesk"])
    app.setStyle("Fusion")
    return app


def flush():
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QApplication.processEvents()
        time.sleep(0.002)


def settle(window):
    wait_until(lambda: not window.page.busy)
    return window.page


def close(window):
    window.files.may_close = lambda: True
    window.close()
    flush()


def reveal(widget):
    """Opens the stage, the options or the details that a control is in, as a user would first have to."""
    window = widget.window()
    page = getattr(window, "page", None)
    if widget.isVisible() or page is None or not page.isAncestorOf(widget):
        return widget
    if page.mode.has_stages:
        for key, stage in page.stages.items():
            if stage.body.isAncestorOf(widget):
                open_stage(page, key)
        return widget
    is_detail = page.results.isAncestorOf(widget)
    toggle = page.details_toggle if is_detail else page.form.toggles["more"]
    if not toggle.isChecked():
        click(toggle)
    flush()
    return widget


def open_stage(page, key):
    click(page.strip.buttons[key])
    flush()
    return page


def every_stage(page):
    """Opens each stage of a workspace in turn. A calculator has just one."""
    for key in page.stages if page.mode.has_stages else [""]:
        if key:
            open_stage(page, key)
        for _pass in range(3):  # A layout settles from the inside out.
            flush()
        yield key


def set_setting(window, *texts):
    pick(window.settings_button.menu(), *texts)


def click(widget):
    reveal(widget)
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def click_tab(bar, index):
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())


def go(window, mode):
    click_tab(window.tabs.tabBar(), list(MODES).index(mode))
    QApplication.processEvents()
    return settle(window)


def lower_tab(page, name, output=None):
    """Opens a lower tab, and within it a chart or table; gives the pane."""
    details = page.details
    reveal(details.tabBar())
    click_tab(details.tabBar(), ["tables", "charts", "measures", "sensitivity", "working"].index(name))
    QApplication.processEvents()
    pane = details.panes.get(name, details.working)
    if output:
        choose(pane.picker, output)
    return pane


def topic_pane(page, stage, output):
    """Opens a stage, and within it a table; gives the pane."""
    from pafdesk.ui.page.followers import TopicPane

    panes = open_stage(page, stage).stages[stage].body.findChildren(TopicPane)
    pane = next(item.pane for item in panes if item.pane.picker.findData(output) >= 0)
    choose(pane.picker, output)
    return pane


def box(page, key):
    """A field's box, opening its section if need be."""
    field = next(field for field in page.mode.fields.values() if key in field.keys)
    if field.section != "main" and not page.form.toggles[field.section].isChecked():
        click(page.form.toggles[field.section])
    boxes = page.form.fields[field.key]
    found = boxes.boxes.get(key) or boxes.choice
    return reveal(found) if field.applies(page.session.project.tabs[page.mode.key]) else found


def type_in(widget, text):
    reveal(widget).setFocus()
    widget.selectAll()
    QTest.keyClick(widget, Qt.Key.Key_Delete)
    for char in text:
        for kind in (QKeyEvent.Type.KeyPress, QKeyEvent.Type.KeyRelease):  # QTest's own keys are bytes.
            QApplication.sendEvent(
                widget, QKeyEvent(kind, Qt.Key.Key_unknown, Qt.KeyboardModifier.NoModifier, char)
            )


def paste(widget, text):
    reveal(widget).setFocus()
    if isinstance(widget, QLineEdit):
        widget.selectAll()
    QApplication.clipboard().setText(text)
    QTest.keySequence(widget, QKeySequence(QKeySequence.StandardKey.Paste))


def choose(combo, key):
    """Walks to an option with the arrow keys."""
    target = reveal(combo).findData(key)
    assert target >= 0, key
    for _ in range(abs(target - combo.currentIndex())):
        QTest.keyClick(combo, Qt.Key.Key_Down if target > combo.currentIndex() else Qt.Key.Key_Up)


def fill(page, **texts):
    for key, text in texts.items():
        widget = box(page, key)
        (type_in if isinstance(widget, QLineEdit) else choose)(widget, text)


def press(window, keys):
    window.activateWindow()
    wait_until(window.isActiveWindow)
    QTest.keySequence(window.focusWidget() or window, QKeySequence(keys))


def cards(page):
    """Every card, those that come with the details too."""
    if not page.mode.has_stages and not page.details_toggle.isChecked():
        click(page.details_toggle)
    return {card.key: card.value for card in page.answer.cards if card.isVisibleTo(page.answer)}


def button(parent, text):
    return next(item for item in parent.findChildren(QAbstractButton) if item.text().replace("&", "") == text)


def pick(menu, *texts):
    """Opens a menu, and walks it with the keyboard to the entry that these texts lead to."""
    menu.popup(QPoint())
    held = []  # Older PySide takes a submenu for deleted once its action's wrapper goes.
    for text in texts:
        action = next(item for item in menu.actions() if item.text().replace("&", "") == text)
        held.append(action)
        assert action.isEnabled(), text
        menu.setActiveAction(action)
        inner = action.menu()  # Choosing may rebuild the menu.
        if not inner:
            QTest.keyClick(menu, Qt.Key.Key_Return)
        menu = inner


def links(view):
    """The text of each link in the notes, and a place within it."""
    found, block = [], view.document().firstBlock()
    while block.isValid():
        found += [
            (block.text()[part.start : part.start + part.length], block.position() + part.start + 1)
            for part in block.textFormats()
            if part.format.isAnchor()
        ]
        block = block.next()
    return found


def follow(view, text):
    """Clicks the link whose text starts so."""
    cursor = reveal(view).textCursor()
    cursor.setPosition(next(position for words, position in links(view) if words.startswith(text)))
    view.setTextCursor(cursor)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect().center())


@contextmanager
def answering(*answers):
    """Answers modal dialogs in turn, and gives a list of what the message boxes said.

    An answer is a button's text, a path for a file dialog, or a function of the dialog.
    """
    waiting, said, seen, errors = list(answers), [], [], []

    def answer(dialog):
        reply = waiting.pop(0) if waiting else None
        try:
            if isinstance(dialog, QMessageBox):
                said.append(dialog.text())
            assert reply is not None, f"unexpected dialog: {dialog} {said}"
            if callable(reply):
                reply(dialog)
            elif isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
                dialog.accept()
            else:
                click(button(dialog, reply))
        except Exception as error:
            errors.append(error)
            dialog.done(0)

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog and not isinstance(dialog, QProgressDialog) and not any(dialog is other for other in seen):
            seen.append(dialog)
            QTimer.singleShot(0, lambda: answer(dialog))

    timer = QTimer(interval=5)
    timer.timeout.connect(look)
    timer.start()
    try:
        yield said
    finally:
        timer.stop()
        timer.timeout.disconnect()
    if errors:
        raise errors[0]
    assert not waiting, f"no dialog came for {waiting}"


def keep(window):
    """Keeps the analysis, example's values and all. Gives what was said of those."""
    expected = any(note.code == "example-values" for note in window.page.result.notes)
    with answering(*(["Keep anyway"] if expected else [])) as said:
        press(window, "Ctrl+K")
    return said
