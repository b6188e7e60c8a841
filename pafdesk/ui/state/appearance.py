"""Zoom, and the light or dark palette. Both apply to every window and are remembered."""

from functools import cache

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from pafdesk.base.text import _
from pafdesk.charts.theme import DARK, LIGHT
from pafdesk.ui.state.preferences import preferences

ZOOMS = (75, 90, 100, 115, 130, 150, 175, 200, 250)
THEMES = {"system": _("As the &system"), "light": _("&Light"), "dark": _("&Dark")}


@cache
def _normal_font() -> QFont:
    return QApplication.font()


def zoom() -> int:
    stored = str(preferences().value("zoom", "100"))
    return next((percent for percent in ZOOMS if str(percent) == stored), 100)


def set_zoom(percent: int) -> None:
    preferences().setValue("zoom", percent)
    font = QFont(_normal_font())
    font.setPointSizeF(font.pointSizeF() * percent / 100)
    QApplication.setFont(font)
    QToolTip.setFont(font)


def step_zoom(steps: int) -> None:
    set_zoom(ZOOMS[min(max(ZOOMS.index(zoom()) + steps, 0), len(ZOOMS) - 1)])


def theme() -> str:
    stored = str(preferences().value("theme", "system"))
    return stored if stored in THEMES else "system"


def set_theme(name: str) -> None:
    preferences().setValue("theme", name)
    palette = QPalette()
    palette.setResolveMask(0)
    if name != "system":
        colours, window, button = (
            (DARK, "#2a2e33", "#2a2e33") if name == "dark" else (LIGHT, "#f3f4f6", "#f3f4f6")
        )
        palette = QPalette(QColor(button), QColor(window))
        role = QPalette.ColorRole
        roles = {
            role.Base: colours.paper,
            role.AlternateBase: window,
            role.Highlight: colours.blue,
            role.HighlightedText: colours.paper,
        }
        roles |= {role.Link: colours.blue, role.PlaceholderText: colours.grey, role.Accent: colours.blue}
        for text in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(text, QColor(colours.ink))
            palette.setColor(QPalette.ColorGroup.Disabled, text, QColor(colours.grey))
        for key, colour in roles.items():
            palette.setColor(key, QColor(colour))
    QApplication.setPalette(palette)


def restore() -> None:
    if zoom() != 100:
        set_zoom(zoom())
    if theme() != "system":
        set_theme(theme())
