"""From a burden table's inputs to its result."""

from functools import cache, partial

import numpy as np

from pafdesk.base.errors import Progress, portion
from pafdesk.base.text import _, listing
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import (
    audit,
    charts,
    comparing,
    notes,
    policy_notes,
    protective,
    tables,
    what_if,
    wording,
    working,
)
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.study import read_study
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.result import Brief, Result
from pafdesk.model.results.sentence import MOST_NAMED, both_ways, with_and


def _overall(calculation: Calculation, progress: Progress) -> dict[str, Measure]:
    if not calculation.addable:
        return {}
    overall = calculation.overall
    study = calculation.study
    overall.prepare(1, progress)
    if len(study.factor_names) == 1:
        return overall.measures(0)
    return reworded(
        overall.measures(0),
        {"paf": _("Joint PAF, weighted") if calculation.burden.weighted else _("Joint PAF of all factors")},
    )


def _prepare(calculation: Calculation, progress: Progress) -> None:
    for division in tables.divisions(calculation).values():
        division.prepare(tables.MOST_SHOWN, progress)


def _brief(calculation: Calculation) -> Brief | None:
    """For a policy maker: the attributable total, the factors ranked, and the policies compared."""
    if not ((calculation.study.totals and calculation.study.policy_names) or calculation.study.life):
        return None
    ranked = charts.charts(calculation, mixed=False)[0]
    compared = [*comparing.policy_tables(calculation), *tables.tables(calculation)][0]
    return Brief("attributable_cases", (ranked, compared))


def compute(inputs: Inputs) -> Result:
    study = read_study(inputs)
    headline = None
    calculation = Calculation(study, inputs)
    own_notes = list(policy_notes.notes_on(calculation))
    protecting = np.flatnonzero(calculation.overall.points(0, "paf") < -1e-14).tolist()
    good = [study.factor_names[factor] for factor in protecting]
    bad = [name for factor, name in enumerate(study.factor_names) if factor not in protecting]
    if good and inputs.values["protective"] == "lack":
        study = protective.as_their_lack(study, protecting)
        calculation = Calculation(study, inputs)
        own_notes.append(notes.COUNTED_AS_LACK(names=listing(good, 5)))
    elif good and bad:
        calculation = Calculation(study, inputs, protecting)
        headline = partial(both_ways, bad, good)
        own_notes.append(notes.MIXED_DIRECTIONS(names=listing(good, 5)))
    first, *other_totals = study.totals or ["cases"]
    measures = _overall(calculation, portion(inputs.progress, 0.3, 1))
    outcomes = study.outcome.names if study.outcome else []
    findings = Findings(
        measures,
        wording.method(calculation),
        lambda work: working.write_working(work, calculation),
        cache(partial(what_if.what_if, calculation)),
        [*comparing.policy_charts(calculation), *charts.charts(calculation, mixed=bool(headline))],
        own_notes + wording.notes_on(calculation),
        data=audit.entered_tables(study),
        lines=audit.source_line(study),
        tables=[
            *comparing.policy_tables(calculation),
            *tables.tables(calculation),
            *audit.audit_tables(calculation),
        ],
        policies=comparing.policy_rows(calculation),
        policy_differences=comparing.difference_rows(calculation),
        sheets=partial(audit.sheets, calculation),
        brief=_brief(calculation),
        qualification=wording.coverage(study, inputs.text("where")),
        rows=calculation.overall.factor_rows(0) if calculation.addable else (),
        groups=calculation.groups.rows if calculation.groups else (),
        outcomes=calculation.outcomes.rows if calculation.outcomes else (),
        totals={division.heading: division.rows for division in calculation.by_column},
        prepare=partial(_prepare, calculation),
        counted=ROLES[first].label if first != "cases" else "",
        featured=("paf_unweighted",),
        after=(*(f"attributable_{role}" for role in other_totals[:2]), "life_expectancy_gain"),
        draws=calculation.draws,
        steps=study.steps,
        sensitivity=what_if.offered(calculation),
        exposure=inputs.text("exposure_name") or wording.factors_named(study),
        outcome=with_and(outcomes)
        if len(outcomes) <= MOST_NAMED
        else _("{count} diseases").format(count=len(outcomes)),
        cases=calculation.overall.cases(0),
        headline=headline if calculation.addable else partial(wording.by_outcome, calculation),
    )
    return conclude(inputs, findings)
