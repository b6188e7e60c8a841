"""The working of a burden table."""

from functools import reduce
from operator import add

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, burden, fractions
from pafdesk.stats.burden_rows import Kind

_MOST_WORKED = 3


def _work_factor(work: Working, engine: burden.Burden, rows: Array, name: str, number: int) -> Expr:
    table = engine.rows
    title = _("PAF of {name}").format(name=name)
    symbol = f"PAF_{number}"
    if table.kind[rows[0]] == Kind.READY:
        return work.given(symbol, table.rr.value[rows[0]])
    risks = 1 + engine.excess_risks(rows)
    if table.measured[rows[0]] and table.share.value[rows[0]] == 1:
        title = _("PAF of {name}, from its mean relative risk").format(name=name)
        return work.step(title, symbol, 1 - 1 / work.given("RR_mean", risks[0]), True)
    marks = [f"_{position}" if len(rows) > 1 else "" for position in range(1, len(rows) + 1)]
    pairs = [
        (work.given("p" + mark, table.share.value[row]), work.given("RR" + mark, risk))
        for mark, row, risk in zip(marks, rows, risks, strict=True)
    ]
    if table.kind[rows[0]] == Kind.AMONG_CASES:
        return work.step(title, symbol, reduce(add, (fractions.miettinen(*pair) for pair in pairs)), True)
    if len(pairs) == 1:
        return work.step(title, symbol, fractions.levin(*pairs[0]), True)
    excess = work.step(
        _("Excess risk from the levels of {name}").format(name=name),
        "E",
        reduce(add, (p * (rr - 1) for p, rr in pairs)),
    )
    return work.step(title, symbol, excess / (1 + excess), True)


def write_working(work: Working, calculation: Calculation) -> None:
    study = calculation.study
    table = calculation.study.rows
    several = study.cells > 1
    for cell in range(min(study.cells, _MOST_WORKED)):
        rows = calculation.burden.rows_of(np.array([cell]))[:, 0]
        pafs = []
        if several:
            work.say(_("Group: {name}").format(name=study.cell_name(cell)))
        if len(rows) > 60:
            work.say(_("There are too many rows to show each step."))
            continue
        for number, factor in enumerate(np.unique(table.factor[rows]).tolist(), 1):
            own = rows[table.factor[rows] == factor]
            paf = _work_factor(work, calculation.burden, own, study.factor_names[factor], number)
            pafs.append(
                work.given(f"w_{number}", table.weight[own[0]]) * paf if calculation.burden.weighted else paf
            )
        work.step(_("Joint PAF"), "PAF", burden.joint(pafs), True, "" if several else "paf")
    if several and (cases := calculation.overall.cases(0)):
        work.say(
            _(
                "Each group's attributable cases are its cases times its joint PAF. Summed over all "
                "groups they are A."
            )
        )
        attributable = work.given("A", calculation.overall.points(0, "joint")[0] * cases)
        work.step(_("PAF over all groups"), "PAF", attributable / work.given("cases", cases), True, "paf")
