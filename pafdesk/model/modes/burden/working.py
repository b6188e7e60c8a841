"""The working of a burden table."""

from functools import reduce
from operator import add

from pafdesk.base.text import _
from pafdesk.model.modes.burden.calculation import Calculation
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import burden, fractions

_MOST_WORKED = 3


def _work_factor(work: Working, factor: burden.Factor, name: str, number: int) -> Expr:
    marks = [f"_{place}" if len(factor.levels) > 1 else "" for place in range(1, len(factor.levels) + 1)]
    pairs = [
        (work.given("p" + mark, level.prevalence.value), work.given("RR" + mark, level.rr.value))
        for mark, level in zip(marks, factor.levels, strict=True)
    ]
    title = _("PAF of {name}").format(name=name)
    if len(pairs) == 1:
        return work.step(title, f"PAF_{number}", fractions.levin(*pairs[0]), True)
    excess = work.step(
        _("Excess risk from the levels of {name}").format(name=name),
        "E",
        reduce(add, (p * (rr - 1) for p, rr in pairs)),
    )
    return work.step(title, f"PAF_{number}", excess / (1 + excess), True)


def write_working(work: Working, calculation: Calculation) -> None:
    structure = calculation.structure
    grouped = len(structure.groups) > 1
    for name, group in zip(structure.group_names[:_MOST_WORKED], structure.groups, strict=False):
        if grouped:
            work.say(_("Group: {name}").format(name=name))
        if sum(len(factor.levels) for factor in group.factors) > 60:
            work.say(_("There are too many rows to show each step."))
            continue
        pafs = [
            _work_factor(work, factor, structure.factor_names[factor.index], i)
            for i, factor in enumerate(group.factors, 1)
        ]
        if calculation.weighted:
            pafs = [
                work.given(f"w_{i}", factor.weight) * paf
                for i, (factor, paf) in enumerate(zip(group.factors, pafs, strict=True), 1)
            ]
        work.step(_("Joint PAF"), "PAF", burden.joint(pafs), True, "" if grouped else "paf")
    if grouped:
        attributable = sum(
            figures["joint"][0, 0] * (cases or 0)
            for figures, cases in zip(calculation.points, structure.cases, strict=False)
        )
        work.say(
            _(
                "Each group's attributable cases are its cases times its joint PAF. Summed over all "
                "groups they are A."
            )
        )
        work.step(
            _("PAF over all groups"),
            "PAF",
            work.given("A", attributable) / work.given("cases", structure.total_cases),
            True,
            "paf",
        )
