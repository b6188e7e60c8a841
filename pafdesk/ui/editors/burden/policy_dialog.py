"""Edits the rules of a study's policies, one to a line."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import plain_message
from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Analysis, Values
from pafdesk.model.modes import calculate
from pafdesk.model.modes.burden.rules import ACTIONS, PolicyRule
from pafdesk.model.results.result import Result
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.widgets.controls import Button, Choice, Label, TextBox
from pafdesk.ui.widgets.dialog import OkDialog
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order


def factors_in(result: Result) -> list[str]:
    """The names by which a rule can call each factor, and each level of one."""
    found = []
    for factor in result.rows or next((part.rows for part in (*result.groups[:1], *result.outcomes[:1])), ()):
        found += [factor.name, *(f"{factor.name}, {level.name}" for level in factor.rows if level.name)]
    return found


def _in_columns(*parts: QWidget) -> QHBoxLayout:
    layout = row()
    for part, stretch in zip(parts, (4, 5, 4, 3, 3, 3), strict=True):
        part.setMinimumWidth(1)
        part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout.addWidget(part, stretch)
    return layout


class RuleLine(QWidget):
    def __init__(self, rule: PolicyRule, factors: Sequence[str], changed: Callable[[], None]) -> None:
        super().__init__()
        self.name_box = TextBox(_("Policy"), _("Rules with the same name make one policy."))
        self.factor_choice = Choice(
            _("Factor"),
            _("The factor or level that changes."),
            {name: name for name in factors},
            lambda key: changed(),
        )
        actions: dict[str, str] = {key: label for key, (label, _words) in ACTIONS.items()}
        self.action_choice = Choice(
            _("Change"), _("How the exposure changes."), actions, lambda key: changed()
        )
        self.amount_box = TextBox(
            _("Amount"),
            _("Such as 30%, or 5 points. For a measured exposure, also a number in its unit, or 1 SD."),
        )
        self.destination_choice = Choice(
            _("To"), _("The level that these people move to."), {}, lambda key: changed()
        )
        self._factors = factors
        self.remove_button = Button(_("Remove"), _("Remove this rule."))
        self.name_box.setText(rule.policy)
        self.factor_choice.select(rule.factor, rule.factor or _("The only one"))
        self.action_choice.select(rule.action)
        self._offer_destinations()
        if rule.destination:
            self.destination_choice.select(rule.destination, rule.destination)
        self.factor_choice.currentIndexChanged.connect(self._offer_destinations)
        self.action_choice.currentIndexChanged.connect(self._offer_destinations)
        self.amount_box.setText(rule.amount)
        self.amount_box.setPlaceholderText("30%")
        self.name_box.textEdited.connect(changed)
        self.amount_box.textEdited.connect(changed)
        self.setLayout(
            _in_columns(
                self.name_box,
                self.factor_choice,
                self.action_choice,
                self.amount_box,
                self.destination_choice,
                self.remove_button,
            )
        )

    def _offer_destinations(self) -> None:
        """The other levels of the chosen factor, if the rule is a move."""
        is_move = self.action_choice.currentData() == "move"
        self.destination_choice.clear()
        self.destination_choice.setEnabled(is_move)
        if not is_move:
            return
        chosen = self.factor_choice.currentData()
        prefix = chosen.rpartition(", ")[0] + ", "
        for name in self._factors:
            if name.startswith(prefix) and name != chosen:
                self.destination_choice.addItem(name.removeprefix(prefix), name.removeprefix(prefix))
        self.destination_choice.addItem(_("Reference level"), "reference")

    @property
    def rule(self) -> PolicyRule:
        return PolicyRule(
            self.name_box.text().strip(),
            self.factor_choice.currentData(),
            self.action_choice.currentData(),
            self.amount_box.text().strip(),
            self.destination_choice.currentData() or "",
        )


class PolicyDialog(OkDialog):
    """Shows what the rules would avert as they are typed."""

    def __init__(self, parent: QWidget, values: Values, factors: Sequence[str]) -> None:
        super().__init__(parent, _("Policies"))
        self._values = values
        self._factors = factors
        self._job: Job[Result] | None = None
        self.lines: list[RuleLine] = []
        self._list = column()
        self.add_button = Button(
            _("&Add a rule"), _("One more change, in this policy or in another."), self._add_blank
        )
        advice = Label(
            _(
                "Give each policy a name. To change several factors in one policy, give their rules the "
                "same name."
            ),
            wrap=True,
        )
        headings = _in_columns(
            *(
                Label(text, "muted")
                for text in (_("Policy"), _("Factor"), _("Change"), _("Amount"), _("To"), "")
            )
        )
        self.effects = Label("", "muted", wrap=True)
        area = scrolling(holder(column(headings, self._list, self.effects, None)))
        self.lay_out(column(advice, area, grow=area), (54, 28), self.add_button)
        self.finished.connect(self._stop)
        for rule in values["policies"]:
            self._add(rule)
        if not self.lines:
            self._add_blank()
        self._preview()

    @property
    def rules(self) -> tuple[PolicyRule, ...]:
        return tuple(line.rule for line in self.lines if line.rule.amount)

    def _add(self, rule: PolicyRule) -> None:
        line = RuleLine(rule, self._factors, self._preview)
        line.remove_button.clicked.connect(partial(self._remove, line))
        self.lines.append(line)
        self._list.addWidget(line)
        tab_in_layout_order(self)

    def _add_blank(self) -> None:
        name = _("Policy {number}").format(number=len({line.rule.policy for line in self.lines}) + 1)
        self._add(PolicyRule(str(name), next(iter(self._factors), ""), "cut", ""))
        self.lines[-1].name_box.setFocus()
        self.lines[-1].name_box.selectAll()

    def _remove(self, line: RuleLine) -> None:
        self.lines.remove(line)
        line.hide()
        line.deleteLater()
        self._preview()

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()

    def _preview(self) -> None:
        self._stop()
        analysis = Analysis("burden", {**self._values, "policies": self.rules})
        self._job = Job(partial(calculate, analysis, True), self._show_preview)

    def _show_preview(self, job: Job[Result]) -> None:
        try:
            result = job.result()
        except InputError as error:
            self.effects.clear()
            self.report(plain_message(error), good=False)
            return
        about_rules = (
            note for note in result.notes if note.input == "policies" or note.code == "out-of-scale"
        )
        self.effects.setText("\n\n".join(note.screen_text for note in about_rules))
        text = _("{name} averts {share}.")
        shares = ((policy.name, policy.measures.get("impact_fraction")) for policy in result.policies)
        self.report(" ".join(text.format(name=name, share=share.text) for name, share in shares if share))
