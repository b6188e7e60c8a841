"""Makes or changes one step, beside the table that it would give."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import plain_message
from pafdesk.base.messages import on_screen
from pafdesk.base.text import _
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Holds, Key, Step, keys_of
from pafdesk.ui.editors.steps.data_view import DataView
from pafdesk.ui.editors.steps.key_controls import CONTROLS, FOLLOWS, Control, Setting
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.widgets.controls import Choice, Label, heading
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, scrolling, side_by_side, tab_in_layout_order

#: On a longer table, the step is tried off the window's thread.
_FEW_ROWS = 5000
_MOST_WARNINGS = 2


class StepDialog(OkDialog):
    """`step` is the result. Its controls follow from the step's keys."""

    def __init__(
        self,
        parent: QWidget,
        start: Step,
        data: Dataset,
        sources: Mapping[str, str],
        source: Callable[[str], Dataset],
        roles: Mapping[str, str],
        is_draft: bool,
    ) -> None:
        super().__init__(parent, str(start.title))
        self.step = start
        self._keys = [key for key in keys_of(type(start)) if key.label]
        self._values: dict[str, Any] = {key.attribute: getattr(start, key.attribute) for key in self._keys}
        self._setting = Setting(data, sources, source, roles, self._changed, self._values, is_draft)
        self._job: Job[Dataset] | None = None
        self.controls: dict[str, Control] = {}
        self._blocks: dict[str, QWidget] = {}
        alternatives = {key.attribute: key.label for key in self._keys if key.choice}
        self.kind_choice = Choice(
            _("What to do"), _("What to do"), alternatives, lambda _key: self._changed()
        )
        self.kind_choice.select(
            next((name for name in alternatives if self._values[name]), next(iter(alternatives), ""))
        )
        form = column()
        for key in self._keys:
            if key.attribute == next(iter(alternatives), None):
                form.addWidget(self.kind_choice)
            self._blocks[key.attribute] = holder(column())
            form.addWidget(self._blocks[key.attribute])
            self._fill(key)
        form.addStretch(1)
        form.setSpacing(8)
        self.preview = DataView()
        after = holder(column(heading(_("The table after this step")), self.preview, grow=self.preview))
        form_share = 58 if any(key.holds is Holds.CONDITION for key in self._keys) else 42
        body = side_by_side((scrolling(holder(form)), form_share), (after, 100 - form_share))
        self.lay_out(column(body), (76, 38))
        self._changed()

    def _fill(self, key: Key) -> None:
        layout = self._blocks[key.attribute].layout()
        assert layout
        while item := layout.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        control = self.controls[key.name] = CONTROLS[key.holds](
            key, self._setting, self._values[key.attribute]
        )
        layout.setSpacing(2)
        if not key.choice:
            layout.addWidget(heading(key.label))
        layout.addWidget(control.widget)
        if key.help:
            layout.addWidget(Label(key.help, "muted", wrap=True))

    def _applies(self, key: Key) -> bool:
        chosen = self.kind_choice.currentData()
        return (not key.choice or key.attribute == chosen) and (not key.needs or key.needs == chosen)

    def _read(self) -> None:
        """Controls that offer what another key has chosen are made again when that changes."""
        before = dict(self._values)
        for key in self._keys:
            self._blocks[key.attribute].setVisible(self._applies(key))
        for key in self._keys:
            leader = key.needs or FOLLOWS.get(key.holds)
            if leader and self._values[leader] != before[leader]:
                self._values[key.attribute] = type(self._values[key.attribute])()
                self._fill(key)
                tab_in_layout_order(self)
            self._values[key.attribute] = self.controls[key.name].value()

    def _changed(self) -> None:
        if self._job:
            self._job.cancel()
        self.ok.setEnabled(False)
        try:
            self._read()
        except InputError as error:
            self._refuse(plain_message(error), is_mistake=True)
            return
        values = {key.attribute: self._values[key.attribute] for key in self._keys}
        values |= {
            key.attribute: type(values[key.attribute])() for key in self._keys if not self._applies(key)
        }
        needed = (
            key for key in self._keys if self._applies(key) and (key.is_required or key.choice or key.needs)
        )
        if lacking := next((key for key in needed if not values[key.attribute]), None):
            self._refuse(_("Fill in “{name}”.").format(name=lacking.label), is_mistake=False)
            return
        step = self.step = replace(self.step, **values)
        other = self._setting.source(step.uses_up) if step.uses_up in self._setting.sources else None
        if step.uses_up and not other:
            self._refuse(_("Fill in “{name}”.").format(name=self._keys[0].label), is_mistake=False)
            return

        def run(progress: Progress) -> Dataset:
            return step.on(self._setting.data, other)

        if self._setting.data.length <= _FEW_ROWS:
            self._show(lambda: run(lambda done: None))
        else:
            self.report(_("Calculating…"))
            self._job = Job(run, lambda job: self._show(job.result))

    def _refuse(self, text: str, is_mistake: bool) -> None:
        self.preview.show_data(self._setting.data)
        self.report(text, good=not is_mistake)

    def _show(self, table: Callable[[], Dataset]) -> None:
        try:
            after = table()
        except InputError as error:
            self._refuse(plain_message(error), is_mistake=True)
            return
        new = (guess for guess in after.guesses if guess not in self._setting.data.guesses)
        warnings = [f"▲ {on_screen(guess.wording)}" for guess in new if guess.certainty != "certain"]
        self.preview.show_data(after)
        self.report("\n".join([self.step.sentence(), *warnings[:_MOST_WARNINGS]]))
        self.ok.setEnabled(True)

    def done(self, result: int) -> None:
        if self._job:
            self._job.cancel()
        self.preview.show_data(None)
        super().done(result)
