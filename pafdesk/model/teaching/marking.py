"""A student's answers as a file, and the marks of a folder of those.

The file holds no name. A student is known to the teacher by what they called it.
"""

import json
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.files import checked_file, write_bytes
from pafdesk.base.text import _, natural_key
from pafdesk.model.inputs.saved_data import from_json, to_json
from pafdesk.model.teaching import practice

SUFFIX = ".pafanswers"
_FORMAT = "pafdesk-answers-1"
_MOST_BYTES = 2**18
_MOST_TRIES = 50


@dataclass(frozen=True)
class Attempt:
    """What a student gave for one problem before they got it right, or asked for the answer."""

    tries: tuple[str, ...] = ()
    is_closed: bool = False

    def with_try(self, text: str, is_right: bool) -> "Attempt":
        if self.is_closed:
            return self
        return Attempt((*self.tries[: _MOST_TRIES - 1], text.strip()[:40]), is_right)


@dataclass(frozen=True)
class Answers:
    set_number: int
    topic: str
    attempts: tuple[Attempt, ...] = (Attempt(),) * practice.PROBLEMS_IN_A_SET
    format: str = _FORMAT

    def with_attempt(self, index: int, attempt: Attempt) -> "Answers":
        return replace(self, attempts=(*self.attempts[:index], attempt, *self.attempts[index + 1 :]))


def save(answers: Answers, path: Path) -> None:
    write_bytes(path, json.dumps(to_json(answers), indent=1).encode())


def load(path: Path) -> Answers:
    with checked_file(path, _MOST_BYTES) as file:
        content = file.read()
    try:
        found = from_json(json.loads(content), Answers)
    except (ValueError, RecursionError):
        found = None
    is_known = found and found.format == _FORMAT and found.topic in practice.TOPICS
    if not (found and is_known and len(found.attempts) == practice.PROBLEMS_IN_A_SET):
        raise InputError(
            _("{name} is damaged, or is not a file of answers.").format(name=path.name), "folder"
        )
    return found


@dataclass(frozen=True)
class Marked:
    """One student's file."""

    name: str
    answers: Answers
    #: For each problem, the verdict on each try.
    verdicts: list[list[practice.Verdict]]

    @property
    def right_at_once(self) -> int:
        return sum(tries[0].right for tries in self.verdicts if tries)

    @property
    def right_in_the_end(self) -> int:
        return sum(tries[-1].right for tries in self.verdicts if tries)

    @property
    def mistakes(self) -> set[str]:
        return {verdict.mistake for tries in self.verdicts for verdict in tries if verdict.mistake}


@dataclass(frozen=True)
class Marks:
    students: list[Marked]
    #: Why each of the other files of answers could not be read.
    unread: list[str]

    @property
    def commonest_mistakes(self) -> list[tuple[str, int]]:
        """Each one's code, and the number of students who made it."""
        return Counter(code for student in self.students for code in sorted(student.mistakes)).most_common()


def _marked(name: str, answers: Answers) -> Marked:
    problems = practice.problems(answers.set_number, answers.topic)
    pairs = zip(problems, answers.attempts, strict=True)
    return Marked(
        name, answers, [[practice.check(asked, text) for text in own.tries] for asked, own in pairs]
    )


def marks_of(folder: Path, progress: Progress = no_progress) -> Marks:
    """A folder that a learning platform gave may have a folder for each student."""
    found = (path for path in folder.rglob("*") if path.suffix.lower() == SUFFIX and path.name[0] != ".")
    paths = sorted(found, key=lambda path: natural_key(path.as_posix()))
    if not paths:
        message = _("There are no files of answers ({suffix}) in {folder}.")
        raise InputError(message.format(suffix=SUFFIX, folder=folder), "folder")
    marks = Marks([], [])
    for done, path in enumerate(paths):
        progress(done / len(paths))
        try:
            marks.students.append(_marked(path.relative_to(folder).with_suffix("").as_posix(), load(path)))
        except InputError as error:
            marks.unread.append(str(error))
    return marks
