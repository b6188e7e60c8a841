"""Where this user's settings and recovery files are kept."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from pafdesk.base.files import is_writable

MOST_RECENT = 8


@cache
def portable_folder() -> Path | None:
    """That of a portable copy, if it can be written to."""
    beside = Path(sys.executable).resolve().parent
    return (
        beside
        if getattr(sys, "frozen", False) and (beside / "portable.txt").exists() and is_writable(beside)
        else None
    )


def home() -> Path:
    """PAFDESK_HOME if set; else beside a portable copy; else the user's own configuration folder."""
    if chosen := os.environ.get("PAFDESK_HOME"):
        return Path(chosen)
    if beside := portable_folder():
        return beside / "settings"
    return (
        Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation))
        / "pafdesk"
    )


def preferences() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    return [Path(line) for line in str(preferences().value("recent", "")).split("\n") if line]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    preferences().setValue("recent", "\n".join(map(str, list(paths)[:MOST_RECENT])))


@contextmanager
def leaving_no_trace() -> Iterator[None]:
    """For a portable copy: puts back what a file dialog of Qt's changes in the user's registry."""
    if not portable_folder():
        yield
        return
    stored = QSettings(QSettings.Scope.UserScope, "QtProject")
    stored.setFallbacksEnabled(False)
    before = {key: stored.value(key) for key in stored.allKeys() if key.startswith("FileDialog/")}
    try:
        yield
    finally:
        stored.remove("FileDialog")
        for key, value in before.items():
            stored.setValue(key, value)
        stored.sync()
