"""Keeps a copy of unsaved work, and finds the copies of windows that never closed.

Each window has its own file and holds a lock on it. A file whose lock can be taken has lost its window.
"""

import contextlib
import os
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QSysInfo, QTimer, Signal

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.files import write_bytes
from pafdesk.base.text import _
from pafdesk.model.projects import project_file
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.state.preferences import home
from pafdesk.ui.state.session import Session

#: How long after an edit its copy is written, in milliseconds.
DELAY = 1000


@dataclass
class Copy:
    path: Path

    def __post_init__(self) -> None:
        self.lock = QLockFile(str(self.path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)  # Only the death of its process frees a lock, never its age.

    @property
    def title(self) -> str:
        return self.path.stem.partition("-")[2]

    def claim(self) -> bool:
        """Qt never frees a lock that another computer took, as on a portable drive. One still held stays."""
        if self.lock.tryLock(0):
            return True
        try:
            computer = Path(self.lock.fileName()).read_text("utf-8", "replace").splitlines()[2:4]
        except OSError:
            return False
        here = [QSysInfo.machineHostName(), bytes(QSysInfo.machineUniqueId().data()).decode()]
        return (
            len(computer) == 2
            and computer != here
            and self.lock.removeStaleLockFile()
            and self.lock.tryLock(0)
        )

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink()
        self.lock.unlock()


def abandoned() -> list[Copy]:
    """Locked for the caller, so that no other window offers them too."""
    return [copy for copy in map(Copy, sorted((home() / "recovery").glob("*.paf"))) if copy.claim()]


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._copy: Copy | None = None
        self._job: Job[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self.write)
        session.changed.connect(self._changed)

    def _changed(self) -> None:
        if not self._session.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def write(self) -> Job[None]:
        """On another thread, so that a slow disk never holds up typing."""
        self._settle()
        if self._copy is None:
            name = "".join(char for char in self._session.title[:40] if char.isalnum() or char in " _")
            self._copy = Copy(home() / "recovery" / f"{os.urandom(6).hex()}-{name}.paf")
            with contextlib.suppress(OSError):  # Writing will fail too, and say why.
                self._copy.path.parent.mkdir(parents=True, exist_ok=True)
            self._copy.lock.tryLock(0)
        path, project = self._copy.path, self._session.project

        def work(_progress: Progress) -> None:
            write_bytes(path, project_file.dumps(project))

        self._job = Job(work, self._written)
        return self._job

    def _written(self, job: Job[None]) -> None:
        try:
            job.result()
        except InputError as error:
            self.failed.emit(
                _("No recovery copy is being kept, so save often. {problem}").format(problem=error)
            )

    def _settle(self) -> None:
        if self._job:
            self._job.thread.join()
            self._job.cancel()
            self._job = None

    def discard(self) -> None:
        self._timer.stop()
        self._settle()
        if self._copy:
            self._copy.discard()
            self._copy = None
