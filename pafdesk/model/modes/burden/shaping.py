"""Runs all of a study's steps: the user's own, those that its keywords stand for, and those proposed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Guess, Question, certain, likely, plain_message
from pafdesk.base.text import _
from pafdesk.model.columns.cells import number_of
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, kinds, layouts, messages
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.detectors import journal_rows, people, source_name
from pafdesk.model.modes.burden.layouts import Detector
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.modes.burden.sources.shaped import Shaped
from pafdesk.model.modes.burden.where import Where
from pafdesk.model.steps.conditions import Condition
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.messages import CONDITION_UNKNOWN
from pafdesk.model.steps.running import Ran, Run, source_named
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.summarise import Summarise
from pafdesk.model.steps.use import Use
from pafdesk.tables.table import Table, Top

#: A table that was typed has its headings in row 1, and this many of the later rows can be headings.
_ROWS_NUMBERED = 60


def as_dataset(table: BurdenTable, has_people: bool = False) -> Dataset:
    """A source before its steps."""
    if (key := ("dataset", has_people)) not in table.remembered:
        top = (
            table.top
            if table.top.numbers
            else Top((tuple(table.header),), tuple(range(2, 2 + _ROWS_NUMBERED)))
        )
        # A download says what its numbers are out of.
        percents_seen = table.percents_seen or bool(layouts.columns_read(table.header))
        read = Table(
            list(table.columns), table.length, list(table.guesses), 0, top, table.name or _("Typed table")
        )
        table.remembered[key] = Dataset(
            replace(read, percents_seen=percents_seen), (), not has_people, table.key
        )
    found: Dataset = table.remembered[key]
    return found


def feeding(steps: Sequence[Step], keys: Sequence[str], wanted: Sequence[Step]) -> set[str]:
    """The sources whose rows reach some of the steps: those steps' own, and any that they used up before."""
    found: set[str | None] = set()
    for step in reversed(steps):
        source = source_named(step.source, keys)
        if any(step is other for other in wanted):
            found.add(source)
        if step.uses_up and source in found:
            found.add(source_named(step.uses_up, keys))
    return {key for key in keys if key in found}


def _main_kind(data: Dataset, company: Company) -> kinds.SourceKind:
    is_download = layouts.download_detector(data.header)
    held = (layouts.first_look(data) if is_download else assign(sampled(data), company)).source_kinds
    return next((kind for kind in (kinds.TOTALS, kinds.EXPOSURE) if kind in held), kinds.RISKS)


def _filter_guesses(ran: Ran) -> Iterator[Guess]:
    """A blank among people is worth a warning. Among groups, it is a row such as "All ages"."""
    if isinstance(ran.step, Filter) and not ran.step.is_proposed and ran.after.length < ran.before.length:
        condition = ran.step.where
        yield certain(messages.ROWS_FILTERED(condition=condition, count=ran.before.length - ran.after.length))
        last = ran.after.left_out[-1]
        if last.reason == CONDITION_UNKNOWN() and not ran.before.grouped:
            yield likely(messages.PEOPLE_UNKNOWN(condition=condition, count=last.count))


def guesses_about(data: Dataset, history: Sequence[Ran]) -> list[Guess]:
    """The answers to a doubt are rules for a line list's columns, which this tab does not take."""
    doubts = (replace(guess, answers=(), private_answers=()) for guess in data.doubts)
    return [*data.read_as, *doubts, *(guess for ran in history for guess in _filter_guesses(ran))]


class Shaping:
    """Making one raises nothing, so that the window can show the steps as far as they ran."""

    def __init__(self, values: Values, progress: Progress = no_progress) -> None:
        self._values = values
        self._given: Sequence[Step] = values["steps"]
        self.tables = {table.key: table for table in as_typed.tables_in(values)}
        of_people = [
            step for step in self._given if isinstance(step, Summarise) and not (step.sum or step.is_done)
        ]
        has_people = feeding(self._given, list(self.tables), of_people)
        self.run = Run(as_dataset(table, key in has_people) for key, table in self.tables.items())
        for key, table in self.tables.items():
            chosen = zip(self.run.tables[key].header, table.roles, strict=True)
            if table.is_summary:  # The steps that are done gave these roles.
                self.run.tables[key].use({name: role for name, role in chosen if role}, is_proposed=False)
            else:
                self._say_roles(key, chosen)
        self.run.add_given(self._given, progress)
        left = list(self.run.tables.values())
        others = layouts.companies(left, bool(values["rr"].strip()), bool(values["per"].strip()))
        self.companies = dict(zip(self.run.tables, others, strict=True))
        self._guesses: dict[str, list[Guess]] = {key: [] for key in self.tables}
        self._settled: dict[str, list[Condition]] = {key: [] for key in self.tables}
        self._error: InputError | None = None
        try:
            self._finish(progress)
        except InputError as error:
            self._error = error

    def _say_roles(self, key: str, chosen: Iterable[tuple[str, str]]) -> None:
        data = self.run.tables[key]
        new = {name: role for name, role in chosen if role}
        said = tuple(
            pair for pair in new.items() if data.uses.get(pair[0]) != pair[1] or pair[0] in data.proposed_uses
        )
        if said and (step := Use(source=key, columns=said)) not in self._given:
            self.run.add(step)

    def _say_later_roles(self, key: str) -> None:
        table = self.tables[key]
        pairs = map(as_typed.role_in, table.later_roles)
        found = (
            (as_typed.column_meant(heading, table, self.run.tables[key].header), role)
            for heading, role in pairs
        )
        self._say_roles(key, ((name, role) for name, role in found if name))

    def _propose(self, key: str, detect: Detector, *settings: str) -> None:
        proposal = layouts.proposal_of(detect, self.run.tables[key], self.companies[key], *settings)
        for step in proposal.steps:
            self.run.add(step)
        self._guesses[key] += proposal.guesses
        self._say_later_roles(key)

    def _filter(self, key: str, where: Where) -> None:
        if len(self._settled[key]) == len(where.parts):
            return
        data = self.run.tables[key]
        step, settled = where.step_for(data, _main_kind(data, self.companies[key]), self._settled[key])
        self._settled[key] += settled
        if step and step not in self._given and data.length:
            try:
                self.run.add(step)
            except Question as question:
                raise InputError(plain_message(question), "where") from question

    def _detect(self, key: str, where: Where) -> None:
        """`where` follows the filling of merged cells. In a long table without any, it comes first."""
        data = self.run.tables[key]
        company = self.companies[key]
        sections = self._values["section_rows"]
        if download := layouts.download_detector(data.header):
            self._filter(key, where)
            self._propose(key, download)
        else:
            sample = sampled(data)
            tidying = (journal_rows.sections, journal_rows.merged_cells)
            if (
                where.parts
                and sample is not data
                and not any(detect(sample, company).steps for detect in tidying)
            ):
                self._filter(key, where)
            for detect in layouts.OF_COLUMNS:
                self._propose(key, detect)
            if self.tables[key].imported:
                people.check_for_people(self.run.tables[key], company, self._given)
            as_typed.check_length(self.run.tables[key].length)
            self._propose(key, journal_rows.sections, sections)
            self._propose(key, journal_rows.merged_cells)
        self._propose(key, source_name.detect)

    def _shape(self, key: str, where: Where) -> None:
        self._say_later_roles(key)
        if self.tables[key].is_detected and self.run.tables[key].length:
            self._detect(key, where)
        elif (sections := self._values["section_rows"]) != "auto":
            self._propose(key, journal_rows.sections, sections)
        self._filter(key, where)
        as_typed.check_length(self.run.tables[key].length)

    def _finish(self, progress: Progress) -> None:
        """Each source is shaped, whatever is wrong with another. Then the first fault is raised."""
        headings = (name for data in self.run.tables.values() for name in data.header)
        where = Where(self._values["where"], number_of(self._values["lag"].strip()) or 0, headings)
        errors = []
        for key in list(self.run.tables):
            progress(1)
            try:
                self._shape(key, where)
            except InputError as error:
                name = self.tables[key].name
                is_named = isinstance(error, Question) or not name
                errors.append(
                    error
                    if is_named
                    else error.reworded(_("{label}: {value}").format(label=name, value=error), error.field)
                )
        if errors:
            raise errors[0]
        every = [*(ran.before for ran in self.run.history), *self.run.tables.values()]
        where.check_all_settled([part for parts in self._settled.values() for part in parts], every)

    def history_of(self, key: str, with_used_up: bool = True) -> list[Ran]:
        keys = {key}
        for ran in reversed(self.run.history) if with_used_up else ():
            if ran.other and ran.before.source in keys:
                keys.add(ran.other.source)
        return [ran for ran in self.run.history if ran.before.source in keys]

    def shaped(self, key: str) -> Shaped:
        """A source that is not used up, as far as its steps ran."""
        data = self.run.tables[key]
        history = self.history_of(key)
        guesses = [*guesses_about(data, history), *self._guesses[key]]
        is_download = bool(layouts.columns_read(self.tables[key].header))
        return Shaped(data, self.companies[key], self.tables, history, guesses, is_download)

    def sources(self) -> list[Shaped]:
        """Raises an InputError if any step could not run."""
        self.run.check()
        if self._error:
            raise self._error
        return list(map(self.shaped, self.run.tables))
