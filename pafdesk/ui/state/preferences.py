"""Where this user's settings and recovery files are kept."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

MOST_RECENT = 8


def home() -> Path:
    """PAFDESK_HOME if set; else beside a portable copy; else the user's own configuration folder."""
    if chosen := os.environ.get("PAFDESK_HOME"):
        return Path(chosen)
    beside = Path(sys.executable).resolve().parent
    if getattr(sys, "frozen", False) and (beside / "portable.txt").exists() and os.access(beside, os.W_OK):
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
