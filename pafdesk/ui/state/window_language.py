"""The window's language: the user's choice, or else the system's."""

from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from pafdesk.base import language
from pafdesk.ui.state.preferences import preferences

_translator = cache(QTranslator)


def chosen() -> str:
    """Empty if it follows the system."""
    return language.closest(str(preferences().value("language", "")))


def of_system() -> str:
    return next(filter(None, map(language.closest, QLocale.system().uiLanguages())), language.ENGLISH)


def apply() -> None:
    """For windows that are made from now on, with Qt's own buttons and dialogs."""
    language.set_usual(code := chosen() or of_system())
    QCoreApplication.removeTranslator(_translator())
    name, folder = language.LANGUAGES[code].qt, QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if name and _translator().load(f"qtbase_{name}", folder):
        QCoreApplication.installTranslator(_translator())


def choose(code: str) -> None:
    preferences().setValue("language", code)
    apply()
