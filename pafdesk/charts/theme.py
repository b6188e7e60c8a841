"""Colours and type. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QGuiApplication, QPalette

from pafdesk.base.resources import resource


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str
    faint: str
    blue: str
    grey: str
    orange: str
    alarm: str
    green: str = "#009e73"
    purple: str = "#cc79a7"
    red: str = "#d55e00"

    def colour(self, role: str, opacity: float = 1.0) -> QColor:
        return _colour(getattr(self, role), opacity)

    def shade(self, strength: float) -> QColor:
        """The paper tinted blue for a positive strength, or orange for a negative one.

        Text stays readable on it.
        """
        return _blend(self.paper, self.blue if strength > 0 else self.orange, round(0.42 * abs(strength), 2))

    def shade_name(self, strength: float) -> str:
        return self.shade(strength).name()


@cache
def _colour(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour


@cache
def _blend(base: str, tint: str, share: float) -> QColor:
    pairs = zip(bytes.fromhex(base[1:]), bytes.fromhex(tint[1:]), strict=True)
    red, green, blue = (round(x + (y - x) * share) for x, y in pairs)
    return QColor(red, green, blue)


LIGHT = Theme("#ffffff", "#1c2128", "#57606a", "#e2e5e9", "#0072b2", "#aab0b8", "#e69f00", "#b3261e")
DARK = Theme("#1e2125", "#e8eaed", "#a9b0b8", "#363b42", "#56b4e9", "#757c85", "#e69f00", "#ff9a90")


def theme_of(palette: QPalette) -> Theme:
    return DARK if palette.window().color().lightness() < 128 else LIGHT


def ensure_font() -> None:
    """On a system with no fonts at all, use the one that the Linux build carries."""
    spares = sorted(resource("resources/fonts").glob("*.ttf"))
    if spares and QFontInfo(QGuiApplication.font()).pixelSize() <= 0:
        for path in spares:
            QFontDatabase.addApplicationFont(str(path))
        QGuiApplication.setFont(QFont("DejaVu Sans", 9))
