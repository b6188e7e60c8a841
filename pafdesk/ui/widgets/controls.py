"""Labels, text boxes, lists and buttons."""

import html
from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QComboBox,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from pafdesk.base.text import _, printable
from pafdesk.charts.theme import LIGHT, theme_of

#: Export and Keep. On Linux a text box would take these for "end of line" and "delete to the end".
_WINDOW_KEYS = (QKeySequence("Ctrl+E"), QKeySequence("Ctrl+K"))


def describe(widget: QWidget, name: str, tip: str) -> None:
    """For screen readers, and for the pointer."""
    widget.setAccessibleName(str(name))
    widget.setAccessibleDescription(str(tip))
    widget.setToolTip(str(tip))


def text_pane(name: str, text: str = "") -> QPlainTextEdit:
    pane = QPlainTextEdit(text, readOnly=True, tabChangesFocus=True)
    pane.setAccessibleName(name)
    return pane


def wrapped_tip(text: str) -> str:
    """A tooltip that shows users' text as text."""
    return f"<p>{html.escape(str(text))}</p>" if text else ""


def literal(text: str) -> str:
    """Users' text for a button or a menu, where & would underline a letter."""
    return printable(text).replace("&", "&&")


def bold() -> QFont:
    """A font that sets only the weight, and so follows the zoom."""
    font = QFont()
    font.setBold(True)
    return font


def example_tint(is_left_over: bool = False) -> QColor:
    """Behind an example's values, and stronger beside the user's own. It suits light and dark."""
    return LIGHT.colour("orange", 0.3 if is_left_over else 0.1)


class Label(QLabel):
    """Plain text, never markup, in one of the theme's colours."""

    def __init__(
        self, text: str = "", colour: str = "", wrap: bool = False, buddy: QWidget | None = None
    ) -> None:
        self._colour = colour
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if wrap:
            policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            policy.setHeightForWidth(True)
            self.setSizePolicy(policy)
        if buddy:
            self.setBuddy(buddy)
            self.setToolTip(buddy.toolTip())
        self._tint()

    def setText(self, text: str) -> None:
        super().setText(str(text))

    def say(self, text: str, colour: str = "") -> None:
        """Show this text, or hide if there is none."""
        if colour and colour != self._colour:
            self._colour = colour
            self._tint()
        self.setText(text)
        self.setVisible(bool(text))

    def _tint(self) -> None:
        if self._colour and self.palette().windowText().color() != (
            colour := theme_of(self.palette()).colour(self._colour)
        ):
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()
        super().changeEvent(event)


def message_label() -> Label:
    label = Label(colour="alarm", wrap=True)
    label.hide()
    return label


class TextBox(QLineEdit):
    """Leaves undo and redo to the window, which keeps one history for all edits."""

    def __init__(self, name: str, tip: str, letters: int = 10) -> None:
        super().__init__()
        self._letters = letters
        self.invalid = False
        #: Whether it holds an example's value, and whether a tag in the box says so.
        self.example = False
        self.is_tagged = False
        describe(self, name, tip)
        self.setAcceptDrops(False)

    def show_text(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(len(text) if self.hasFocus() else 0)

    def mark(self, problem: str) -> None:
        self.setAccessibleDescription(
            problem or (_("An example's value.") if self.example else self.toolTip())
        )
        if bool(problem) != self.invalid:
            self.invalid = bool(problem)
            self._tint()

    def mark_example(self, example: bool, is_tagged: bool = False) -> None:
        """What the user has typed is their own, even if the example has the same text."""
        example = example and not self.isModified()
        if (example, example and is_tagged) != (self.example, self.is_tagged):
            self.example = example
            self.is_tagged = example and is_tagged
            self._tint()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        tag = str(_("example"))
        metrics = self.fontMetrics()
        if self.is_tagged and metrics.horizontalAdvance(self.text() + tag) + metrics.height() < self.width():
            is_right = self.alignment() & Qt.AlignmentFlag.AlignRight
            side = Qt.AlignmentFlag.AlignLeft if is_right else Qt.AlignmentFlag.AlignRight
            with QPainter(self) as painter:
                painter.setPen(theme_of(self.palette()).colour("muted"))
                painter.drawText(self.rect().adjusted(6, 0, -6, 0), side | Qt.AlignmentFlag.AlignVCenter, tag)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.example:
            self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Typing replaces an example's value, wherever the cursor is."""
        erases = event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
        types = bool(event.text()) and event.text().isprintable()
        if self.example and (erases or types or event.matches(QKeySequence.StandardKey.Paste)):
            self.selectAll()
        super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if self.example and (event.commitString() or event.preeditString()):
            self.selectAll()
        super().inputMethodEvent(event)

    def _tint(self) -> None:
        palette = QPalette()
        if self.invalid:
            palette.setColor(QPalette.ColorRole.Base, theme_of(self.palette()).colour("alarm", 0.16))
        elif self.example:
            palette.setColor(QPalette.ColorRole.Base, example_tint(self.is_tagged))
        self.setPalette(palette)

    def sizeHint(self) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance("0") * self._letters + 8, super().sizeHint().height()
        )

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0") * 5 + 8, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        keys = QKeySequence.StandardKey
        if isinstance(event, QKeyEvent) and (
            event.matches(keys.Undo)
            or event.matches(keys.Redo)
            or QKeySequence(event.keyCombination()) in _WINDOW_KEYS
        ):
            event.ignore()
            return False
        return super().event(event)


class Choice(QComboBox):
    """A list of options by key. The wheel scrolls the form, not the answer."""

    def __init__(
        self,
        name: str,
        tip: str,
        options: Mapping[str, str],
        chosen: Callable[[str], object],
        letters: int = 0,
    ) -> None:
        super().__init__()
        describe(self, name, tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(
            self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            if letters
            else self.SizeAdjustPolicy.AdjustToContents
        )
        self.setMinimumContentsLength(letters)
        self._options: Mapping[str, str] = {}
        self.offer(options)
        self.activated.connect(lambda index: chosen(self.itemData(index)))

    def offer(self, options: Mapping[str, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            self._options = options
            self.clear()
            for key, label in options.items():
                self.addItem(str(label), key)

    def select(self, key: str, label: str = "") -> None:
        """With a `label`, a key that is not on offer is added."""
        if label and key not in self._options:
            self.offer({**self._options, key: label})
        self.setCurrentIndex(list(self._options).index(key) if key in self._options else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Button(QPushButton):
    """As wide as its text, with no minimum."""

    def __init__(self, text: str, tip: str, action: Callable[[], object] | None = None) -> None:
        super().__init__(str(text))
        self.setToolTip(str(tip))
        self.setAutoDefault(False)
        if action:
            self.clicked.connect(lambda: action())

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self.text().replace("&", "")) + metrics.height() * (
            2 if self.menu() else 1
        )
        return QSize(width, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


def primary(button: Button) -> Button:
    """Marks the button for the main next step."""
    palette = QPalette()
    for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
        palette.setColor(group, QPalette.ColorRole.Button, QColor("#005c91"))
        palette.setColor(group, QPalette.ColorRole.ButtonText, LIGHT.colour("paper"))
    button.setPalette(palette)
    return button


def heading(text: str) -> Label:
    label = Label(text)
    label.setFont(bold())
    return label


class Toggle(QToolButton):
    """Opens and closes a part of the window."""

    def __init__(self, text: str, tip: str = "") -> None:
        super().__init__(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
        self.setText(str(text))
        self.setToolTip(str(tip))
        self.setCheckable(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(
            lambda shown: self.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        )


def close_button(dialog: QWidget) -> Button:
    return Button(_("Close"), _("Close this window (Esc)."), dialog.close)


class MenuButton(Button):
    """Its menu is filled each time that it opens."""

    def __init__(self, text: str, tip: str, fill: Callable[[QMenu], object]) -> None:
        super().__init__(text, tip)
        self._fill = fill
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._refill)

    def _refill(self) -> None:
        for submenu in self.menu().findChildren(QMenu):
            submenu.deleteLater()
        self.menu().clear()
        self._fill(self.menu())


def add_options(
    menu: QMenu, options: Mapping[str, str], current: str, chosen: Callable[[str], object]
) -> None:
    for key, text in options.items():
        action = menu.addAction(literal(text), partial(chosen, key))
        action.setCheckable(True)
        action.setChecked(key == current)


class LiveTotal(Label):
    """A number that follows typing. Its size moves in steps, as each move lays the whole form out again."""

    def __init__(self) -> None:
        super().__init__(colour="muted")
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def setText(self, text: str) -> None:
        super().setText(text)
        metrics = self.fontMetrics()
        em = metrics.height()
        self.setFixedSize(em * max(3, 1 + (metrics.horizontalAdvance(text) + 4) // em), em)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.setText(self.text())
        super().changeEvent(event)
