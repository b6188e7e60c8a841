"""Runs a line list's steps: the user's own, those that its keywords stand for, and those proposed."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.text import _, printable, shorten
from pafdesk.model.columns.names import find_name
from pafdesk.model.columns.rules import EVERY
from pafdesk.model.modes.line_list import detectors, messages, records, roles
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.statements import stating
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.compute import Compute
from pafdesk.model.steps.conditions import AtLeast, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.headings import Headings
from pafdesk.model.steps.join import Join
from pafdesk.model.steps.running import Run
from pafdesk.model.steps.split import Split
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.use import Use
from pafdesk.tables.table import HowToRead, Table

MOST_DEFINITIONS = 100


class OtherTables:
    """The sheets and files that a line list draws on. Each is read once."""

    def __init__(self, first: Table) -> None:
        self._first = first
        self._read: dict[str, Table] = {}

    def _table(self, name: str, progress: Progress) -> Table:
        from pafdesk.tables.files import read_table

        first = self._first
        how = HowToRead(hidden_rows=first.how.hidden_rows)
        if (sheet := name.removeprefix(f"{first.name}:")) in first.sheets:
            return read_table(Path(first.path), replace(how, sheet=sheet), progress)
        file, _colon, sheet = name.rpartition(":")
        if not Path(file).suffix:
            file, sheet = name, ""
        path = Path(file)
        if first.path and not path.exists():
            path = Path(first.path).parent / file
        try:
            return read_table(path, replace(how, sheet=sheet), progress)
        except InputError as error:
            raise InputError(
                _("The sheet or file to join: {problem}").format(problem=error), "join"
            ) from error

    def named(self, name: str, progress: Progress) -> Table:
        """A sheet of the same workbook; or else a file, which may lie beside the first."""
        if name not in self._read:
            self._read[name] = self._table(name, progress)
        return self._read[name]


def definition_step(name: str, text: str) -> Compute:
    """A column alone would be copied by a formula, but in a definition it means "counts as yes"."""
    condition = grammar.parse(text, "define")
    formula = conditions.as_text(AtLeast(1, (condition,))) if isinstance(condition, Term) else text
    return Compute(column=" ".join(printable(name).split()), formula=formula)


class Preparation:
    """A keyword writes no step that the user gave already, so that a result's steps can be passed back."""

    def __init__(self, table: Table, recipe: Recipe, others: OtherTables, progress: Progress) -> None:
        self.recipe = recipe
        self._progress = progress
        self._has_counts = bool(recipe.column(roles.COUNT))
        first = Dataset(table, recipe.rules, self._has_counts)
        first.written = recipe.written
        self.run = Run([first], lambda name: Dataset(others.named(name, progress), source=name))
        self._waiting: dict[str, Compute] = {}
        self._started: set[str] = set()

    @property
    def data(self) -> Dataset:
        return self.run.tables.get("") or self.run.history[-1].after

    def _add(self, step: Step) -> None:
        if step not in self.recipe.steps:
            self.run.add(step)

    def _propose(self, detect: Callable[[Dataset, Recipe], detectors.Proposal | None]) -> None:
        while self.recipe.guesses and (proposal := detect(self.data, self.recipe)):
            if any(replace(step, is_off=False) == proposal.step for step in self.recipe.steps):
                return
            data = self.run.add(proposal.step)
            data.left_out[-1] = replace(data.left_out[-1], reason=proposal.reason)
            data.guess(proposal.guess)

    def _run_given(self) -> None:
        """Deleted records go first, before any step can drop the column that marks them."""
        steps = self.recipe.steps
        headings = int(bool(steps) and isinstance(steps[0], Headings) and not steps[0].source)
        self.run.add_given(steps[:headings])
        if steps[headings:]:
            self._propose(detectors.deleted_records)
        self.run.add_given(steps[headings:], self._progress, headings + 1)
        self.run.check(can_ask=True)
        if list(self.run.tables) != [""]:
            message = _("The steps must join or append {name} to the line list.")
            raise InputError(message.format(name=list(self.run.tables)[-1]), "steps")
        for name, kind in self.data.uses.items():
            self.recipe = stating(self.recipe, "columns", name, kind)
        self.data.rules = self.recipe.rules

    def _say_uses(self) -> None:
        rules = (rule for rule in self.recipe.rules if rule.kind and rule.column != EVERY)
        data = self.data
        uses = {data.spelled(rule.column): rule.kind for rule in rules if data.has(rule.column)}
        if new := tuple(pair for pair in uses.items() if pair[0] not in data.uses):
            self._add(Use(columns=new))

    def _read_definitions(self) -> None:
        if len(self.recipe.define) > MOST_DEFINITIONS:
            raise InputError(
                _("There can be {most} definitions at most.").format(most=MOST_DEFINITIONS), "define"
            )
        for step in (definition_step(*pair) for pair in self.recipe.define):
            if step in self.recipe.steps:
                continue
            if not step.column:
                raise InputError(_("A definition needs a name."), "define")
            if step.column.casefold() in map(str.casefold, self.data.columns):
                message = _("A definition needs a name of its own, and “{name}” is a column already.")
                raise InputError(message.format(name=shorten(step.column)), "define")
            self._waiting[step.column] = step

    def _define(self, names: Iterable[str]) -> None:
        """Adds those of these columns that are defined and not yet there, after any that they use."""
        for written in names:
            name = find_name(written, [*self.data.columns, *self._waiting])
            if name is None or name not in self._waiting:
                continue
            if name in self._started:
                raise InputError(
                    _("The definition of “{name}” refers to itself.").format(name=shorten(name)), "define"
                )
            self._started.add(name)
            self._define(conditions.columns_in(grammar.parse(self._waiting[name].formula, "define")))
            self._add(self._waiting.pop(name))

    def finish(self) -> None:
        """Raises an InputError at the first step that cannot run."""
        self._run_given()
        recipe = self.recipe
        if recipe.join:
            self._add(Join(with_=recipe.join, on_=recipe.keys, repeats="agree"))
        self._say_uses()
        self._propose(detectors.deleted_records)
        marking = detectors.marking_columns(self.data, recipe)
        self.data.set_aside |= dict.fromkeys(marking, messages.MARKS_DELETED())
        if self._has_counts:
            self._propose(detectors.total_rows)
        for name in recipe.split:
            self._add(Split(column=name))
        self._read_definitions()
        if recipe.where:
            self._define(conditions.columns_in(grammar.parse(recipe.where, "where")))
            self._add(Filter(where=recipe.where))
        if not any(map(recipe.column, roles.REPEATING_ROLES)):
            self.run.tables[""] = self.data.copy()
            records.drop_repeated_ids(self.data)
            if not self._has_counts:
                records.warn_of_repeated_ids(self.data, recipe)
        self._define(list(self._waiting))
        self._say_uses()
