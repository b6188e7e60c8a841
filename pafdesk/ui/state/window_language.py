"""The window's language: the user's choice, or else the system's."""

import os
import sys
from functools import cache

from PySide6 import QtCore
from PySide6.QtCore import QCoreApplication, QTranslator

from pafdesk.base import language
from pafdesk.ui.state.preferences import preferences

_translator = cache(QTranslator)


def chosen() -> str:
    """Empty if it follows the system."""
    return language.closest(str(preferences().value("language", "")))


def of_system() -> str:
    if sys.platform == "linux":  # Qt reads the same variables, but its QLocale is slow to load.
        names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
        tags = next(filter(None, map(os.environ.get, names)), "").split(":")
    else:
        tags = QtCore.QLocale.system().uiLanguages()
    return next(filter(None, map(language.closest, tags)), language.ENGLISH)


def apply() -> None:
    """For windows that are made from now on, with Qt's own buttons and dialogs."""
    language.set_usual(code := chosen() or of_system())
    QCoreApplication.removeTranslator(_translator())
    name, folder = (
        language.LANGUAGES[code].qt,
        QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.TranslationsPath),
    )
    if name and _translator().load(f"qtbase_{name}", folder):
        QCoreApplication.installTranslator(_translator())


def choose(code: str) -> None:
    preferences().setValue("language", code)
    apply()
