"""Runs slow work off the window's thread, and shows progress with Cancel."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Generic, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from pafdesk.base.errors import Cancelled, Progress
from pafdesk.base.language import bound
from pafdesk.base.text import _

T = TypeVar("T")

#: Work that ends within this many seconds shows no progress dialog.
_PATIENCE = 0.25


class _Relay(QObject):
    """Calls a function on the window's thread. It outlives every job."""

    called = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.called.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def _call(self, function: Callable[[], None]) -> None:
        function()


relay = cache(_Relay)


class Job(Generic[T]):
    """Starts at once. `finished` is called on the window's thread, unless the job was cancelled by then."""

    def __init__(
        self, work: Callable[[Progress], T], finished: Callable[["Job[T]"], None] | None = None
    ) -> None:
        self.done, self._cancelled, self._finished = 0.0, False, finished
        self._outcome: list[T] = []
        self._error: BaseException = Cancelled()
        self.thread = threading.Thread(target=self._run, args=(bound(work), relay()), daemon=True)
        self.thread.start()

    def cancel(self) -> None:
        self._cancelled, self._finished = True, None

    def result(self) -> T:
        """What the work returned, or else raises what it raised."""
        if self._outcome:
            return self._outcome[0]
        raise self._error

    def _progress(self, done: float) -> None:
        self.done = done
        if self._cancelled:
            raise Cancelled

    def _run(self, work: Callable[[Progress], T], sender: _Relay) -> None:
        try:
            self._outcome.append(work(self._progress))
        except Exception as error:
            self._error = error
        if self._finished:
            sender.called.emit(self._deliver)

    def _deliver(self) -> None:
        if self._finished:
            self._finished(self)


@contextmanager
def watched(parent: QWidget, text: str) -> Iterator[Progress]:
    """A progress callback that keeps the window alive, and raises Cancelled once the user cancels."""
    dialog: QProgressDialog | None = None
    due = time.monotonic() + _PATIENCE

    def progress(done: float) -> None:
        nonlocal dialog, due
        if time.monotonic() < due:
            return
        if dialog is None:
            dialog = QProgressDialog(text, _("Cancel"), 0, 1000, parent)
            dialog.setWindowTitle("PAF Desk")
            dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
            dialog.show()
        dialog.setValue(min(999, int(done * 1000)))
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        due = time.monotonic() + 0.04
        if dialog.wasCanceled():
            raise Cancelled

    try:
        yield progress
    finally:
        if dialog is not None:
            dialog.hide()
            dialog.deleteLater()


def wait_for(parent: QWidget, text: str, work: Callable[[Progress], T]) -> T:
    """Runs `work` on another thread and returns its result. Raises Cancelled."""
    job = Job(work)
    try:
        with watched(parent, text) as progress:
            while job.thread.is_alive():
                job.thread.join(0.02)
                progress(job.done)
    finally:
        job.cancel()
    return job.result()
