"""Undo and redo, over whole projects. They share all that an edit left alone, so each step is small."""

import time
from collections import deque
from dataclasses import replace

from pafdesk.model.projects.project import Project

MOST_STEPS = 300
#: Edits to one box within this many seconds of each other undo as one.
PAUSE = 1.5


class History:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.past: deque[Project] = deque(maxlen=MOST_STEPS)
        self.future: deque[Project] = deque()
        self._box, self._time = "", 0.0

    def edit(self, project: Project, box: str = "") -> None:
        """Record an edit. `box` names the box being typed in, if any."""
        if project != self.project:
            if not (box and box == self._box and time.monotonic() - self._time < PAUSE):
                self.past.append(replace(self.project, tab=project.tab))
            self.future.clear()
            self._box, self._time = box, time.monotonic()
        self.project = project

    def end_typing(self) -> None:
        self._box = ""

    def undo(self) -> None:
        self._move(self.past, self.future)

    def redo(self) -> None:
        self._move(self.future, self.past)

    def _move(self, source: deque[Project], other: deque[Project]) -> None:
        """Either way, the tab on which the edit was made comes to the front."""
        if source:
            project = source.pop()
            other.append(replace(self.project, tab=project.tab))
            self.project = project
            self.end_typing()
