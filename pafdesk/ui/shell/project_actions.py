"""New, Open, Save and recovery. Work in a window is never replaced: another project gets another window."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.files import checked_file
from pafdesk.base.text import _
from pafdesk.model.modes import finish
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project
from pafdesk.ui.shell import recovery
from pafdesk.ui.state.jobs import Job, wait_for
from pafdesk.ui.state.preferences import remember_file
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.prompts import ask, choose_file, explaining

_KINDS = {".paf": _("PAF Desk projects")}


def _kinds_to_open() -> dict[str, str]:
    from pafdesk.tables.files import EXTENSIONS

    data = " ".join(f".{end}" for end in EXTENSIONS)
    return {f".paf {data}": _("Projects and data files"), **_KINDS, data: _("Data files")}


def _is_a_project(path: Path) -> bool:
    """By its name; or, if it has been renamed, by how it starts."""
    if path.suffix.lower() in (".paf", ".json"):
        return True
    try:
        with checked_file(path, project_file.MOST_BYTES) as file:
            return f'"format": "{project_file.FORMAT}"'.encode() in file.read(64)
    except InputError:
        return False


@dataclass
class ProjectActions:
    window: QWidget
    session: Session
    #: Opens another window, and gives its actions.
    another: Callable[[], "ProjectActions"]
    recovery: recovery.Recovery
    #: Opens a file that is no project.
    open_data: Callable[[Path], None]
    #: It is called once another project is on show.
    project_shown: Callable[[], None]

    def show_project(
        self, project: Project, path: Path | None = None, title: str = "", unsaved: bool = False
    ) -> "ProjectActions":
        """Here if this window holds nothing of the user's, and otherwise in a new one."""
        in_use = self.session.modified or self.session.path or self.session.history.future
        target = self.another() if in_use else self
        target.session.start(project, path, title, unsaved)
        target.project_shown()
        return target

    def open(self, path: Path | None = None) -> None:
        with explaining(self.window):
            chosen = path or choose_file(self.window, _("Open a project or a data file"), _kinds_to_open())
            if not _is_a_project(chosen):
                self.open_data(chosen)
                return
            project = wait_for(
                self.window, _("Opening the project…"), lambda progress: project_file.load(chosen)
            )
            remember_file(chosen)
            self.show_project(project, chosen)

    def save(self, rename: bool = False) -> bool:
        """Whether it was saved."""
        with explaining(self.window):
            path = None if rename else self.session.path
            if path and self.session.changed_on_disk:
                text = _("{name} was changed by another window or program since you opened it.").format(
                    name=path.name
                )
                answer = ask(self.window, text, [_("Save under another name"), _("Replace it"), _("Cancel")])
                if answer == 2:
                    return False
                path = path if answer == 1 else None
            path = path or choose_file(self.window, _("Save the project"), _KINDS, self.session.title)
            project = self.session.project
            analyses = [*map(project.analysis, project.tabs), *project.kept]
            wait_for(self.window, _("Finishing the checks…"), partial(finish, analyses))
            # Saving cannot be cancelled half way, and takes long only for a very large table.
            job = Job(lambda progress: project_file.save(project, path))
            while job.thread.is_alive():
                job.thread.join(0.05)
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            job.result()
            self.session.saved(project, path)
            remember_file(path)
            return True
        return False

    def may_close(self) -> bool:
        if not self.session.modified:
            return True
        text = _("Save the changes to “{name}” before closing?").format(name=self.session.title)
        answer = ask(self.window, text, [_("&Save"), _("&Don't save"), _("Cancel")])
        return answer == 1 or (answer == 0 and self.save())

    def offer_recovery(self) -> None:
        for copy in recovery.abandoned():
            try:
                project = project_file.load(copy.path)
                when = datetime.datetime.fromtimestamp(copy.path.stat().st_mtime).strftime("%Y-%m-%d %H:%M")
            except (InputError, OSError):  # Perhaps from a newer version, which will offer it.
                copy.lock.unlock()
                continue
            text = _(
                "PAF Desk did not close normally. Unsaved work on “{name}” from {when} can be brought back."
            )
            answer = ask(
                self.window,
                text.format(name=copy.title, when=when),
                [_("&Recover"), _("&Discard"), _("Ask me next time")],
            )
            if answer == 0:
                job = self.show_project(project, title=copy.title, unsaved=True).recovery.write()
                job.thread.join()
                with explaining(self.window):  # The old copy goes only once the new one is safe.
                    job.result()
                    copy.discard()
            elif answer == 1:
                copy.discard()
            copy.lock.unlock()
