"""Runs steps on a set of sources, and keeps the table after each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Question, plain_message
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import name_key
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Step

#: A table remembers what this many different steps made of it.
_MOST_REMEMBERED = 8


class StepError(InputError):
    """A step cannot run. `number` is its place among the user's steps, from 1."""

    def __init__(self, number: int, step: Step, cause: InputError) -> None:
        name = f"{step.do}, {step.source}" if step.source else step.do
        text = _("Step {number} ({name}): {cause}").format(
            number=number, name=name, cause=plain_message(cause)
        )
        super().__init__(text, "steps")
        self.number = number
        self.cause = cause


@dataclass(frozen=True)
class Ran:
    """A step with the table before and after it. If it was off or could not run, those are the same."""

    step: Step
    before: Dataset
    after: Dataset
    #: The source that it used up.
    other: Dataset | None = None
    #: Its place among the user's steps, from 1; or 0 if a keyword or a detector wrote it.
    number: int = 0
    error: InputError | None = None


def run_step(step: Step, data: Dataset, other: Dataset | None = None) -> Ran:
    """The table after a step, which is worked out only once for the same tables."""
    if (known := data.remembered.get((step, other))) is None:
        known = step.on(data, other)
        if len(data.remembered) >= _MOST_REMEMBERED:
            data.remembered.clear()
        data.remembered[step, other] = known
    return Ran(step, data, known, other)


def _spellings(name: str) -> list[str]:
    """The ways to name a source, the most exact first: as it is, by its file, or by its sheet or stem."""
    file, _colon, sheet = name.partition(":")
    return [name_key(text) for text in (name, file, sheet or file.rpartition(".")[0])]


def source_named(name: str, sources: Iterable[str]) -> str | None:
    """The one of `sources` that a step means. A folder before a file's name does not matter.

    >>> [source_named(name, ["a.csv", "b.xlsx:Men"]) for name in ("data/A.csv", "b.xlsx", "Men", "c")]
    ['a.csv', 'b.xlsx:Men', 'b.xlsx:Men', None]
    """
    known = list(sources)
    if name in known or (not name and len(known) == 1):
        return name if name in known else known[0]
    for wanted in map(name_key, (name, PureWindowsPath(name).name)):
        for rank in range(3):
            if found := [source for source in known if _spellings(source)[rank] == wanted and name]:
                return found[0] if len(found) == 1 else None
    return None


class Run:
    """A step that cannot run is passed over, so that every fault shows at once. `check` raises the first."""

    def __init__(
        self, sources: Iterable[Dataset], open_source: Callable[[str], Dataset] | None = None
    ) -> None:
        """`open_source` reads a source that a step names, if it is not yet among them."""
        #: Each source as it now is, without those that are used up.
        self.tables = {data.source: data for data in sources}
        self.history: list[Ran] = []
        self._names = list(self.tables)
        self._open = open_source

    def _table(self, name: str) -> Dataset:
        if (found := source_named(name, self._names)) in self.tables:
            return self.tables[found or ""]
        if found is not None:
            raise InputError(_("{name} was used up by an earlier step.").format(name=name))
        if self._open and name:
            self._names.append(name)
            self.tables[name] = self._open(name)
            return self.tables[name]
        message = (
            _("There is no source “{name}”. The sources are: {names}.")
            if name
            else _("Give its “source”, which is one of: {names}.")
        )
        raise InputError(message.format(name=shorten(name, 80), names=listing(self._names)))

    def _ran(self, step: Step, data: Dataset) -> Ran:
        other = self._table(step.uses_up) if step.uses_up else None
        if other is data:
            raise InputError(_("It needs a source other than its own."))
        ran = Ran(step, data, data, other) if step.is_done else run_step(step, data, other)
        self.tables[data.source] = ran.after
        if other:
            del self.tables[other.source]
        return ran

    def add(self, step: Step) -> Dataset:
        """Runs a step that a keyword or a detector wrote. Its error is raised at once, as it is."""
        self.history.append(self._ran(step, self._table(step.source)))
        return self.history[-1].after

    def add_given(self, steps: Sequence[Step], progress: Progress = no_progress, first: int = 1) -> None:
        """`first` is the number of the first of them."""
        for number, step in enumerate(steps, first):
            progress((number - first) / len(steps))
            data = next(iter(self.tables.values()))
            try:
                data = self._table(step.source)
                ran = Ran(step, data, data) if step.is_off else self._ran(step, data)
            except InputError as error:
                ran = Ran(step, data, data, error=None if step.is_off else error)
            self.history.append(replace(ran, number=number))

    def check(self, can_ask: bool = False) -> None:
        """If it `can_ask`, a question about a column's values stays a question."""
        for ran in self.history:
            if ran.error:
                is_asked = can_ask and isinstance(ran.error, Question)
                raise ran.error if is_asked else StepError(ran.number, ran.step, ran.error)


def steps_that_ran(history: Iterable[Ran]) -> list[Step]:
    return [ran.step for ran in history if not (ran.step.is_off or ran.error)]
