"""The steps of the source on show, and the table after the one that is chosen."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, editing
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.shaping import Shaping, as_dataset
from pafdesk.model.modes.burden.sources.cells import key_of_cell
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.origins import Address
from pafdesk.model.steps.running import Ran
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.summarise import Summarise
from pafdesk.ui.editors.base import Edit
from pafdesk.ui.editors.burden.cells import role_note
from pafdesk.ui.editors.steps.data_view import DataView
from pafdesk.ui.editors.steps.step_list import Entry, StepList
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.widgets.controls import add_options

#: With more rows than this, the steps run off the window's thread.
_FEW_ROWS = 5000
#: The inputs on which the steps depend.
_SHAPING = ("grid", "sources", "steps", "where", "lag", "rr", "per", "section_rows")


def add_roles(menu: QMenu, current: str, chosen: Callable[[str], None]) -> None:
    main = {role.key: role.label for role in ROLES.values() if not role.precision_of}
    precision = {role.key: role.label for role in ROLES.values() if role.precision_of}
    add_options(menu, main, current, chosen)
    add_options(menu.addMenu(_("Limits or a standard error")), precision, current, chosen)


class StepsPane(QObject):
    """It is the host of its list of steps."""

    #: The steps have run again.
    ran = Signal()

    def __init__(self, edit: Edit) -> None:
        super().__init__()
        self._edit = edit
        self._values: Values = {}
        self._number = 0
        self._job: Job[Shaping] | None = None
        self._problems: Mapping[str, str] = {}
        #: It may be of earlier values, until `ran` is emitted.
        self.shaping: Shaping | None = None
        self.list = StepList(self)
        self.view = DataView(self._fill_heading_menu)
        self.view.name_cell = self._name_cell
        self.list.chosen.connect(self._show_chosen)

    @property
    def key(self) -> str:
        return as_typed.tables_in(self._values)[self._number].key

    def follow(self, values: Values, number: int) -> None:
        is_same = bool(self._values) and all(values[key] is self._values[key] for key in _SHAPING)
        was_shown = self._values and self.shaping and self.key
        self._values = values
        self._number = number
        is_another = was_shown != self.key
        if is_same and self.shaping and not self._job:
            if is_another:
                self._show(self.shaping, True)
            return
        if self._job:
            self._job.cancel()
        if sum(table.length for table in as_typed.tables_in(values)) <= _FEW_ROWS:
            self._show(Shaping(values), is_another)
        else:
            self.list.setEnabled(False)
            self._job = Job(partial(Shaping, values), lambda job: self._show(job.result(), is_another))

    def _show(self, shaping: Shaping, is_another: bool) -> None:
        """A source opens at its last step if the user has given it any, and else as it was read."""
        self._job = None
        self.shaping = shaping
        self.list.setEnabled(True)
        history = shaping.history_of(self.key, with_used_up=False)
        has_own = any(ran.number and not ran.step.is_done for ran in history)
        first = history[0].before if history else shaping.run.tables.get(self.key)
        self.list.show_steps(
            first or as_dataset(shaping.tables[self.key]),
            history,
            len(history) * has_own if is_another else None,
        )
        self.ran.emit()

    def _is_final(self) -> bool:
        return self.shaping is not None and self.list.data is self.shaping.run.tables.get(self.key)

    def _show_chosen(self) -> None:
        shaping = self.shaping
        if not (shaping and self.list.line):
            self.view.show_data(None)
            return
        roles = editing.final_roles(shaping, self.key) if self._is_final() else {}
        self.view.show_data(self.list.data, {name: role_note(name, role) for name, role in roles.items()})
        self.mark(self._problems)

    def mark(self, problems: Mapping[str, str]) -> None:
        """Marks the bad cells of a source after all its steps."""
        self._problems = problems
        shaped = self.shaping.shaped(self.key) if problems and self.shaping and self._is_final() else None

        def problem(row: int, position: int, text: str) -> str:
            is_current = shaped and shaped.data is self.view.data
            return problems.get(key_of_cell(shaped, row, position, text), "") if shaped and is_current else ""

        self.view.model.problem = problem
        self.view.view.viewport().update()

    def _name_cell(self, cell: Address) -> tuple[str, str]:
        assert self.shaping
        table = self.shaping.tables[cell.source]
        return str(table.name or _("Typed table")), table.header[cell.column]

    def _use_as(self, name: str, role: str) -> None:
        tables = as_typed.tables_in(self._values)
        tables[self._number] = as_typed.with_later_role(tables[self._number], name, role)
        self._edit(as_typed.as_values(tables), "")

    def add_suggestions(self, menu: QMenu, name: str) -> None:
        self.list.add_suggestions(menu, name, {key: self.other_source(key) for key in self.other_sources()})

    def _fill_heading_menu(self, menu: QMenu, name: str) -> None:
        if self.shaping and self._is_final():
            current = editing.final_roles(self.shaping, self.key)[name]
            add_roles(menu.addMenu(_("&Use as")), current.key, partial(self._use_as, name))
            menu.addSeparator()
        self.add_suggestions(menu, name)

    def roles(self) -> Mapping[str, str]:
        return {role.key: role.label for role in ROLES.values()}

    def other_sources(self) -> Mapping[str, str]:
        tables = self.shaping.run.tables if self.shaping else {}
        return {key: str(data.name) for key, data in tables.items() if key and key != self.key}

    def other_source(self, name: str) -> Dataset:
        """As the user's own steps leave it."""
        assert self.shaping
        given = [ran.after for ran in self.shaping.history_of(name, with_used_up=False) if ran.number]
        return (
            given[-1] if given else as_dataset(self.shaping.tables.get(name) or self.shaping.tables[self.key])
        )

    def can_change(self, ran: Ran) -> bool:
        return bool(ran.number or ran.step.is_proposed) and not ran.step.is_done

    def _set_steps(self, steps: Sequence[Step], is_detected: bool) -> None:
        self._edit(editing.with_steps(self._values, self._number, steps, is_detected), "")

    def _own_steps(self) -> list[Step]:
        return [step for step in editing.exact_steps(self._values) if step.source == self.key]

    def change(self, entries: Sequence[Entry], history: Sequence[Ran]) -> None:
        """To change a proposed step, or to add one after it, the user takes over all that were proposed."""
        table = as_typed.tables_in(self._values)[self._number]
        if any(table.roles) and history and not history[0].number:  # The table itself holds those roles.
            entries = [entry for entry in entries if entry.step is not history[0].step]
        own = [line for line, entry in enumerate(entries) if entry.is_own]
        proposed = [line for line, entry in enumerate(entries) if entry.step.is_proposed and not entry.is_own]
        was_changed = len(proposed) < sum(ran.step.is_proposed and not ran.number for ran in history)
        takes_over = was_changed or bool(own and proposed and proposed[0] < own[-1])
        end = max([*own, *(proposed if takes_over else ())], default=-1) + 1
        self._set_steps([entry.step for entry in entries[:end]], table.is_detected and not takes_over)

    def add_answer(self, steps: Sequence[Step]) -> None:
        """Adds the steps that answer a question. A survey's design is first for the user to check."""
        assert self.shaping
        *earlier, last = steps
        if isinstance(last, Summarise) and not last.count:
            data = reduce(lambda table, step: step.on(table), earlier, self.shaping.run.tables[last.source])
            if not (finished := self.list.finished(last, data, False)):
                return
            last = finished
        history = self.shaping.history_of(last.source, with_used_up=False)
        self.list.wanted = last
        self.change(
            [
                *(Entry(ran.step, bool(ran.number)) for ran in history),
                *(Entry(step, True) for step in (*earlier, last)),
            ],
            history,
        )

    def add_entries(self, menu: QMenu) -> None:
        is_detected = as_typed.tables_in(self._values)[self._number].is_detected
        menu.addSeparator()
        action = menu.addAction(
            _("Propose steps for this source"), lambda: self._set_steps(self._own_steps(), not is_detected)
        )
        action.setCheckable(True)
        action.setChecked(is_detected)
