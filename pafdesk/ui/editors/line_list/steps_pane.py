"""A line list's steps, and its rows after the one that is chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.origins import Address
from pafdesk.model.steps.running import Ran
from pafdesk.ui.editors.file_editor import choose_data_file
from pafdesk.ui.editors.line_list.recipe_editor import RecipeEditor
from pafdesk.ui.editors.steps.data_view import DataView
from pafdesk.ui.editors.steps.step_list import Entry, StepList
from pafdesk.ui.state.jobs import Job, wait_for
from pafdesk.ui.widgets.layouts import column
from pafdesk.ui.widgets.prompts import explaining


class StepsPane(QWidget):
    """It is the host of its list of steps. The rows are fetched off the window's thread, when on show."""

    def __init__(self, editor: RecipeEditor) -> None:
        super().__init__()
        self._editor = editor
        self._job: Job[People] | None = None
        self._is_due = False
        self._people: People | None = None
        #: The files that the user has chosen for a step to draw on.
        self._files: list[str] = []
        self.list = StepList(self)
        self.view = DataView(lambda menu, name: self.list.add_suggestions(menu, name, {}))
        self.view.name_cell = self._name_cell
        self.list.chosen.connect(self._show_chosen)
        self.setLayout(column(self.view))

    def follow(self) -> None:
        if self._job:
            self._job.cancel()
        self._is_due = True
        self.view.show_data(None)
        self.list.setEnabled(False)
        if self.isVisible():
            self._fetch()

    def _fetch(self) -> None:
        self._is_due = False
        if rows := self._editor.rows_in_memory:
            self._job = Job(partial(rows.people, self._editor.recipe), self._fetched)
            return
        self._people = None
        nothing = Dataset.empty()
        done = (Ran(replace(step, is_done=True), nothing, nothing) for step in self._editor.tally.steps)
        self.list.show_steps(None, list(done), 0)

    def _fetched(self, job: Job[People]) -> None:
        try:
            people = job.result()
        except InputError as error:
            self.view.caption.setText(str(error))
            return
        is_another = self._people is None or people.table is not self._people.table
        self._people = people
        history = people.preparation.run.history
        own = [ran for ran in history if not ran.before.source]
        was_last = self.list.line == len(self.list.history) and not self.list.wanted
        self.list.setEnabled(True)
        self.list.show_steps(
            own[0].before if own else people.data, history, len(history) if is_another or was_last else None
        )

    def _show_chosen(self) -> None:
        is_last = self.list.line == len(self.list.history)
        self.view.show_data(self._people.data if self._people and is_last else self.list.data)

    def _name_cell(self, cell: Address) -> tuple[str, str]:
        rows = self._editor.rows()
        table = rows.others.named(cell.source, lambda done: None) if cell.source else rows.table
        return str(table.sheet or table.name), table.header[cell.column]

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_due:
            self._fetch()

    def roles(self) -> Mapping[str, str]:
        return {}

    def other_sources(self) -> Mapping[str, str]:
        table = self._editor.rows().table
        return {name: name for name in (*table.sheets, *self._files) if name != table.sheet}

    def other_source(self, name: str) -> Dataset:
        table = wait_for(self, _("Reading the data…"), partial(self._editor.rows().others.named, name))
        return Dataset(table, source=name)

    def can_change(self, ran: Ran) -> bool:
        """A definition, a filter or a join that was made elsewhere in the tab is changed there."""
        return bool(ran.number or ran.step.is_proposed) and not ran.step.is_done

    def change(self, entries: Sequence[Entry], history: Sequence[Ran]) -> None:
        """A proposed step that the user removes stays, switched off, so that it is not proposed again."""
        present = [replace(entry.step, is_off=False) for entry in entries]
        proposed = (ran.step for ran in history if ran.step.is_proposed and not ran.number)
        refused = (replace(step, is_off=True) for step in proposed if step not in present)
        steps = (*refused, *(entry.step for entry in entries if entry.is_own))
        self._editor.apply(
            replace(self._editor.recipe, steps=tuple(sorted(steps, key=lambda step: step.do != "headings")))
        )

    def _with_file(self, do: str) -> None:
        from pafdesk.model.steps.suggesting import draft

        with explaining(self):
            name = str(choose_data_file(self._editor))
            self.other_source(name)
            self._files = list(dict.fromkeys([*self._files, name]))
            self.list.add(draft(do, with_=name))

    def add_entries(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addAction(_("Look up in another file…"), partial(self._with_file, "join"))
        menu.addAction(_("Add another file's rows…"), partial(self._with_file, "append"))
