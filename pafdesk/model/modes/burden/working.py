"""The working of a burden table."""

from functools import reduce
from operator import add

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.working.steps import Working
from pafdesk.model.working.tracing import Expr
from pafdesk.stats import Array, burden, continuous, fractions

_MOST_WORKED = 3


def _work_factor(work: Working, table: burden.Rows, rows: Array, name: str, number: int) -> Expr:
    title, symbol = _("PAF of {name}").format(name=name), f"PAF_{number}"
    if table.measured[rows[0]]:
        parts = (table.exposure.value, table.sd, table.minimum_risk, table.per, table.rr.value)
        mean_risk = np.exp(continuous.log_mean_risk_of_normal(*(part[rows] for part in parts)))[0]
        return work.step(
            _("PAF of {name}, from its mean relative risk").format(name=name),
            symbol,
            1 - 1 / work.given("RR_mean", mean_risk),
            True,
        )
    marks = [f"_{place}" if len(rows) > 1 else "" for place in range(1, len(rows) + 1)]
    pairs = [
        (work.given("p" + mark, table.exposure.value[row]), work.given("RR" + mark, table.rr.value[row]))
        for mark, row in zip(marks, rows, strict=True)
    ]
    if table.among_cases:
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
    study, table = calculation.study, calculation.study.rows
    several = study.cells > 1
    for cell in range(min(study.cells, _MOST_WORKED)):
        rows, pafs = calculation.burden.rows_of(np.array([cell]))[:, 0], []
        if several:
            work.say(_("Group: {name}").format(name=study.cell_name(cell)))
        if len(rows) > 60:
            work.say(_("There are too many rows to show each step."))
            continue
        for number, factor in enumerate(np.unique(table.factor[rows]).tolist(), 1):
            own = rows[table.factor[rows] == factor]
            paf = _work_factor(work, table, own, study.factor_names[factor], number)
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
