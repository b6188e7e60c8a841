"""The errors that PAF Desk raises on purpose."""

from collections.abc import Callable, Mapping

from pafdesk.base.messages import Wording, on_screen


class InputError(ValueError):
    """Something the user gave cannot be used. The message says what is wrong and what to do.

    `field` names the input. `problems` maps every input found wrong, this one first, to its message.
    """

    def __init__(self, message: Wording, field: str = "", problems: Mapping[str, str] | None = None) -> None:
        super().__init__(on_screen(message))
        self.wording = message
        self.field = field
        self.problems = {key: str(text) for key, text in (problems or {field: str(self)}).items()}


def raise_problems(problems: Mapping[str, str]) -> None:
    """Raise one InputError for all the problems, if there are any."""
    for field, message in problems.items():
        raise InputError(message, field, problems)


class Cancelled(Exception):
    """A progress callback raises this to stop the work that called it."""


#: Long work calls this with the fraction done.
Progress = Callable[[float], None]


def no_progress(done: float) -> None:
    """The progress callback for when nobody is watching."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a stage that runs from `start` to `end` of the whole."""
    return lambda done: progress(start + done * (end - start))
