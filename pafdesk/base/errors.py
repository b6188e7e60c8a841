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

    @property
    def mistakes(self) -> dict[str, str]:
        """The problems that are something wrong, as opposed to something still to do."""
        return self.problems

    def reworded(self, message: str, field: str = "") -> "InputError":
        """The same kind of problem in other words."""
        return (InputError if self.mistakes else NotGivenYet)(message, field)


class NotGivenYet(InputError):
    """An input that is needed is still empty. In the window that is the next step, and no mistake."""

    @property
    def mistakes(self) -> dict[str, str]:
        return {}


class Problems(InputError):
    """Several inputs' errors as one. It leads with the first that is a mistake."""

    def __init__(self, errors: Mapping[str, InputError]) -> None:
        self._errors = dict(sorted(errors.items(), key=lambda pair: not pair[1].mistakes))
        key, first = next(iter(self._errors.items()))
        super().__init__(
            str(first), first.field or key, {key: str(error) for key, error in self._errors.items()}
        )

    @property
    def mistakes(self) -> dict[str, str]:
        return {key: str(error) for key, error in self._errors.items() if error.mistakes}


class Cancelled(Exception):
    """A progress callback raises this to stop the work that called it."""


#: Long work calls this with the fraction done.
Progress = Callable[[float], None]


def no_progress(done: float) -> None:
    """The progress callback for when nobody is watching."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a stage that runs from `start` to `end` of the whole."""
    return lambda done: progress(start + done * (end - start))
