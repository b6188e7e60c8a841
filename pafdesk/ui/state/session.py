"""One window's project: its history, its file, and whether it has changed since it was saved."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from pafdesk.base.language import speaking
from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.projects.project import Project
from pafdesk.model.projects.undo import History


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class Session(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.start(Project())

    def start(
        self, project: Project, path: Path | None = None, title: str = "", unsaved: bool = False
    ) -> None:
        self.history, self.path, self._title = History(project), path and path.resolve(), title
        self._saved = None if unsaved else project
        self._stamp = _stamp(path) if path else None
        self.changed.emit()

    def take_over(self, other: "Session", language: str) -> None:
        """Its whole state.

        An example that nobody has touched is changed from that language to the present one.
        """
        self.history, self.path, self._title, self._saved, self._stamp = (
            other.history,
            other.path,
            other._title,
            other._saved,
            other._stamp,
        )
        with speaking(language):
            examples = Project().tabs
        unchanged, fresh = not self.modified, Project().tabs
        tabs = {
            key: fresh[key] if values == examples[key] else values
            for key, values in self.project.tabs.items()
        }
        self.history.project = replace(self.project, tabs=tabs)
        self._saved = self.project if unchanged else self._saved
        self.changed.emit()

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self._title or _("Untitled")

    @property
    def modified(self) -> bool:
        return self.project != self._saved

    @property
    def changed_on_disk(self) -> bool:
        """Whether another window or program has written the file since this one read or saved it."""
        return self.path is not None and _stamp(self.path) not in (self._stamp, None)

    def edit(self, project: Project, box: str = "") -> None:
        self.history.edit(project, box)
        self.changed.emit()

    def set_values(self, mode: str, changes: Values, box: str = "") -> None:
        self.edit(self.project.with_values(mode, changes), box and f"{mode}.{box}")

    def set_settings(self, settings: Settings) -> None:
        self.edit(self.project.with_settings(settings))

    def set_kept(self, kept: Sequence[Analysis]) -> None:
        self.edit(replace(self.project, kept=tuple(kept)))

    def show_tab(self, mode: str) -> None:
        if mode != self.project.tab:
            self.edit(replace(self.project, tab=mode))

    def undo(self) -> None:
        self.history.undo()
        self.changed.emit()

    def redo(self) -> None:
        self.history.redo()
        self.changed.emit()

    def saved(self, project: Project, path: Path) -> None:
        self.path, self._saved, self._stamp = path.resolve(), project, _stamp(path)
        self.history.end_typing()
        self.changed.emit()
