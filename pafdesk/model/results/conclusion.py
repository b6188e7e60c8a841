"""What every mode does last: derived measures, the headline, the sentence and the common notes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import mul

from pafdesk.base.errors import Progress
from pafdesk.base.language import bound
from pafdesk.base.text import _, listing
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.numbers import formatting
from pafdesk.model.results import notes
from pafdesk.model.results.check import Check, ChecksState
from pafdesk.model.results.measure import Measure, Measures, Row
from pafdesk.model.results.measures import CATALOGUE, EXACT_KEYS, defined, transformed
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import (
    ALL_SENSITIVITY,
    Brief,
    ChartOrTable,
    Method,
    Result,
    Sensitivity,
    WhatIf,
)
from pafdesk.model.results.sentence import (
    Frequency,
    Headline,
    Naming,
    Words,
    cases_phrase,
    spans_no_effect,
    usual_headline,
)
from pafdesk.model.results.tables.table import ResultTable
from pafdesk.model.steps.step import Step
from pafdesk.model.working.steps import WorkedStep, Working
from pafdesk.stats import Array, fractions


@dataclass
class Findings:
    """What a mode has worked out."""

    measures: dict[str, Measure]
    method: Method
    #: Writes the mode's own steps, up to the PAF.
    work: Callable[[Working], None]
    what_if: Callable[[], WhatIf]
    charts: Sequence[ChartOrTable]
    notes: list[Note] = field(default_factory=list)
    data: Sequence[ChartOrTable] = ()
    tables: Sequence[ChartOrTable] = ()
    rows: Sequence[Row] = ()
    groups: Sequence[Row] = ()
    outcomes: Sequence[Row] = ()
    totals: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    prepare: Callable[[Progress], None] = lambda progress: None
    #: What is counted, if not cases.
    counted: str = ""
    #: Computes the exact tests, which take time and so wait until they are read.
    exact: Callable[[], dict[str, Measure]] = dict
    #: Further measures for the cards.
    featured: tuple[str, ...] = ()
    #: And those that come after the usual ones.
    after: tuple[str, ...] = ()
    #: Label and value of inputs that are not fields.
    lines: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    draws: Array | None = None
    exposure: str = ""
    outcome: str = ""
    cases: float | None = None
    frequency: Frequency = "risk"
    #: Whom the answer is for, if "In this population" would say too little.
    among: str = ""
    #: Sentences that follow the answer, such as what it is adjusted for.
    qualification: str = ""
    #: Writes the headline, where the one PAF would mislead.
    headline: Callable[[Mapping[str, Measure], Words], Headline] | None = None
    #: The exposure and the outcome as a sentence has them, where that differs from a title.
    exposure_phrase: str = ""
    outcome_phrase: str = ""
    naming: Naming = "name"
    policies: Sequence[Row] = ()
    policy_differences: Sequence[Row] = ()
    brief: Brief | None = None
    sheets: Callable[[], Sequence[ResultTable]] = tuple
    checks: Sequence[Check] = ()
    checks_state: ChecksState = "none"
    #: Those that shaped the data.
    steps: Sequence[Step] = ()
    #: False where the inputs have no limits of their own between which to move them.
    sensitivity: tuple[Sensitivity, ...] = ALL_SENSITIVITY


def derive(measures: dict[str, Measure], cases: float | None) -> dict[str, Measure]:
    """With the prevented fractions and the numbers of cases that follow."""
    found = defined(measures)
    protective = any(found[key].value < 0 for key in ("paf", "af_exposed") if key in found)
    for key, source in (("pf_population", "paf"), ("pf_exposed", "af_exposed")):
        if protective and source in found:
            found[key] = transformed(key, found[source], fractions.prevented)
    if cases is not None:
        for key, source, sign in (
            ("attributable_cases", "paf", 1),
            ("prevented_cases", "paf", -1),
            ("cases_averted", "impact_fraction", 1),
            ("standardised_cases", "paf_standardised", 1),
            ("harmful_cases", "paf_harmful", 1),
        ):
            if source in found and key not in found and (sign > 0 or protective):
                found[key] = transformed(key, found[source], partial(mul, sign * cases))
    return defined(found)


def _number_needed(difference: Measure) -> tuple[Measure, list[Note]]:
    """1 / |risk difference|. Where the difference's interval holds 0, its own runs through infinity."""
    needed = transformed("number_needed", difference, lambda value: 1 / abs(value))
    if difference.value < 0:
        needed = replace(needed, label=_("Number needed to treat"))
    if difference.lower is None or difference.upper is None or not difference.lower < 0 < difference.upper:
        return needed, []
    harm = 1 / difference.upper
    benefit = -1 / difference.lower
    words = _("{harm} to harm, through ∞, to {benefit} to treat").format(
        harm=formatting.COUNT.show(harm), benefit=formatting.COUNT.show(benefit)
    )
    needed = replace(
        needed, lower=benefit if difference.value < 0 else harm, upper=float("inf"), interval_words=words
    )
    return needed, [notes.NUMBER_NEEDED_UNBOUNDED(words=words)]


def _common_notes(measures: Mapping[str, Measure], lead: str, inputs: Inputs) -> list[Note]:
    found = [
        notes.READ_AS(place=inputs.readers[key].label, remark=text) for key, text in inputs.remarks.items()
    ]
    if inputs.examples:
        names = listing(inputs.examples)
        found.insert(0, notes.ALL_EXAMPLES() if inputs.all_examples else notes.EXAMPLES_REMAIN(names=names))
    if lead and spans_no_effect(measures[lead]):
        found.append(notes.SPANS_NO_EFFECT())
    if lead == "pf_population":
        found.append(notes.PROTECTIVE(paf=measures["paf"].text))
    if "impact_fraction" in measures and measures["impact_fraction"].value < 0:
        found.append(notes.TARGET_ADDS_CASES())
    found += [notes.LOPSIDED(label=inputs.readers[key].label) for key in inputs.lopsided]
    return found


def _steps(findings: Findings, measures: Mapping[str, Measure], cases: float | None) -> list[WorkedStep]:
    work = Working()
    findings.work(work)
    symbols = {"paf": "PAF", "af_exposed": "AF_e", "impact_fraction": "IF"}
    given = {key: work.given(name, measures[key].value) for key, name in symbols.items() if key in measures}
    for key, name, source in (("pf_population", "PF", "paf"), ("pf_exposed", "PF_e", "af_exposed")):
        if key in measures:
            work.step(measures[key].label, name, fractions.prevented(given[source]), percent=True, key=key)
    for key, name, source in (
        ("attributable_cases", "AC", "paf"),
        ("cases_averted", "CA", "impact_fraction"),
    ):
        if key in measures:
            work.step(measures[key].label, name, given[source] * work.given("cases", cases), key=key)
    work.afterwards()
    return work.steps


def conclude(inputs: Inputs, findings: Findings) -> Result:
    cases = inputs.number("cases") if findings.cases is None else findings.cases
    found = dict(findings.measures)
    own_notes = list(findings.notes)
    if inputs.number("target_prevalence") == 0 and "paf" in found:
        main = found.get("paf_standardised", found["paf"]) if findings.headline else found["paf"]
        found["impact_fraction"] = transformed("impact_fraction", main, lambda paf: paf)
    found = derive(found, cases)
    if "risk_difference" in found and findings.frequency != "rate":
        found["number_needed"], more = _number_needed(found["risk_difference"])
        own_notes += more
    impact = "cases_averted" if "cases_averted" in found else "impact_fraction"
    exposure = findings.exposure or inputs.text("exposure_name") or _("the exposure")
    outcome = inputs.text("outcome_name") or findings.outcome or _("the outcome")
    naming = "name" if inputs.text("outcome_name") else findings.naming if findings.outcome else "none"
    outcome_phrase = inputs.text("outcome_name") or findings.outcome_phrase or outcome
    words = Words(
        findings.exposure_phrase or exposure,
        cases_phrase(outcome_phrase, naming, findings.counted, findings.frequency),
        inputs.settings.level,
        cases,
        findings.among,
        findings.qualification,
    )
    headline = (
        findings.headline(found, words)
        if findings.headline
        else usual_headline(found, words, findings.featured)
    )
    lead = next((key for key in headline.cards if key in found), "")
    return Result(
        Measures({key: found[key] for key in CATALOGUE if key in found}, findings.exact, EXACT_KEYS),
        tuple(
            sorted(
                [*_common_notes(found, lead, inputs), *own_notes], key=lambda note: note.level != "warning"
            )
        ),
        str(headline.sentence),
        tuple(findings.rows),
        findings.groups,
        findings.outcomes,
        findings.totals,
        policies=tuple(findings.policies),
        policy_differences=tuple(findings.policy_differences),
        brief=findings.brief,
        sheets=bound(findings.sheets),
        checks=tuple(findings.checks),
        checks_state=findings.checks_state,
        shaping=tuple(findings.steps),
        sensitivity=findings.sensitivity,
        analysis=inputs.analysis,
        exposure=str(exposure),
        outcome=str(outcome),
        exposure_phrase=str(words.exposure),
        cases_phrase=words.cases,
        cases=cases,
        headline=tuple(key for key in (*headline.cards, *findings.after, impact) if key in found)[:6],
        input_lines={**findings.lines, **inputs.lines},
        remarks=inputs.remarks,
        method=findings.method,
        data=tuple(findings.data),
        tables=tuple(findings.tables),
        charts=tuple(findings.charts),
        working=bound(lambda: _steps(findings, found, cases)),
        what_if=findings.what_if,
        prepare=findings.prepare,
        draws=findings.draws,
        frequency=findings.frequency,
    )


def reworded(measures: dict[str, Measure], labels: Mapping[str, str]) -> dict[str, Measure]:
    return {
        key: replace(item, label=labels[key]) if key in labels else item for key, item in measures.items()
    }
