"""Adds or replaces a column by a formula."""

from dataclasses import dataclass

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.model.steps.step import Holds, Step, key, new_names
from pafdesk.tables.table import Column, check_size

_LONGEST_SHOWN = 200


@dataclass(frozen=True, kw_only=True)
class Compute(Step):
    do = "compute"
    title = _("Calculate a column")

    column: str = key(Holds.NAME, _("Column"), _("A new name adds a column. A present name replaces it."))
    formula: str = key(
        Holds.FORMULA, _("Formula"), _('Such as rate * people / 1000, or a constant: "smoking".')
    )

    def sentence(self) -> str:
        text = _("Set “{name}” to {formula}.")
        return text.format(name=shorten(self.column), formula=shorten(self.formula, _LONGEST_SHOWN))

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        (name,) = new_names([self.column], ())
        name = next((present for present in data.columns if present.casefold() == name.casefold()), name)
        check_size(data.length, len({*data.columns, name}))
        formula = grammar.parse_formula(self.formula, "define")
        if isinstance(formula, conditions.Term) and formula.kind == "column" and not data.has(formula.text):
            message = _("There is no column “{name}”. If it is a value, put it in quotes.")
            raise InputError(message.format(name=shorten(formula.text)), "define")
        evaluation = Evaluation(data, "define")
        cells = evaluation.texts(formula)
        evaluation.say_what_was_assumed(self.formula)
        data.add(Column.derived(name, lambda: cells), map(data.spelled, conditions.columns_in(formula)))
