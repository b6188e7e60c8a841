"""What is said of a burden table's results: the headline, the notes and the methods."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _, listing, shorten, whole
from pafdesk.model.modes.burden import notes, periods, total_notes
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.modes.burden.roles import IGNORED, ROLES, TOTALS
from pafdesk.model.modes.burden.sources.outline import like_levels, numbered
from pafdesk.model.modes.burden.study import Study
from pafdesk.model.modes.shared import measured
from pafdesk.model.results import intervals
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.notes import Note, note_of
from pafdesk.model.results.result import Method
from pafdesk.model.results.sentence import Headline, Words, joined
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.dataset import readable
from pafdesk.stats.burden_rows import Kind, Rows
from pafdesk.stats.dose_response import NEAR


def by_outcome(calculation: Calculation, measures: Mapping[str, Measure], words: Words) -> Headline:
    division = calculation.outcomes or calculation.groups
    rows = division.rows if division else ()
    pafs = [f"{row.name} {row.measures['paf'].describe(words.level)}" for row in rows[:4]] + [""] * (
        len(rows) - 4
    )
    text = _(
        "There is no overall PAF without totals. The share attributable to {exposure} in each part "
        "is: {pafs}."
    )
    return Headline(words.fill(text, pafs=listing(pafs, 4)), ())


def factors_named(study: Study) -> str:
    """Empty if the study has one factor, and no name for it."""
    has_names = len(study.factor_names) > 1 or (study.stack.factor.codes >= 0).any()
    return joined(study.factor_names) if has_names else ""


def _filters_of_totals(study: Study) -> list[str]:
    """The conditions of the user's steps that left out any totals."""
    every = study.stack.sources
    sources = [source for source in every if source.cells.has(*TOTALS)] or every[:1]
    return list(dict.fromkeys(step.where for source in sources for step in source.shaped.filters))


def coverage(study: Study, where: str) -> str:
    """What follows the answer if it is for only a part of the totals that were read."""
    accounts = study.accounts
    sentences = []
    if texts := [where] if where else _filters_of_totals(study):
        said = conditions.in_words(
            conditions.all_of(grammar.parse(text, "where") for text in texts), readable
        )
        sentences.append(_("It is for the rows where {condition}.").format(condition=shorten(said, 200)))
    key = next(iter(accounts.analysed.amounts), "")
    if (left := accounts.not_covered(key)) >= 0.5:
        text = _("It leaves out the {counted} that have no RR or no exposure ({count}): {names}.")
        names = "; ".join(filter(None, (accounts.no_risk.which, accounts.no_exposure.which)))
        sentences.append(text.format(count=whole(left), counted=ROLES[key].label, names=names))
    return " ".join(map(str, sentences))


def _unused_columns(study: Study) -> Iterator[Note]:
    """A column of remarks or of results is plainly not needed."""
    unused = [
        (source.assignment.header[position], source.assignment.headings[position])
        for source in study.stack.sources
        for position in source.assignment.positions(IGNORED)
        if not (source.assignment.chosen[position] or periods.period_in_column(source.assignment, position))
    ]
    if unused:
        note = notes.COLUMNS_NOT_USED(names=listing(dict.fromkeys(name for name, _heading in unused)))
        are_plain = all(heading.role in ("remark", "paf") for _name, heading in unused)
        yield replace(note, level="info") if are_plain else note


def _reading_notes(study: Study) -> Iterator[Note]:
    yield from map(note_of, dict.fromkeys(study.guesses))
    yield from _unused_columns(study)
    if study.stands_in:
        yield notes.ODDS_RATIOS() if study.stands_in == "odds" else notes.HAZARD_RATIOS()
    if study.converted:
        yield notes.ODDS_CONVERTED()
    if study.rows.among_cases:
        yield notes.AMONG_CASES()
    if len(study.totals) > 1:
        yield notes.WEIGHTED_BY(first=ROLES[next(iter(study.totals))].label)


def _lacking(study: Study) -> list[str]:
    """The cells without a level that others of their outcome have."""
    rows = study.rows
    outcome = study.outcome.codes if study.outcome else np.zeros(study.cells, np.int64)
    levels = np.bincount(outcome[rows.cell[numbered(outcome[rows.cell], rows.level)[0]]])
    cells = np.flatnonzero(np.bincount(rows.cell) < levels[outcome])
    return [study.cell_name(cell) if position < 5 else "" for position, cell in enumerate(cells.tolist())]


def _lies_beyond_a_curve(rows: Rows) -> bool:
    """Whether the people of some row are mostly past the last point of its curve."""
    last = np.array([*(curve.exposures[-1] for curve in rows.doses.curves), np.inf])[rows.doses.curve]
    return bool((rows.mean.value + rows.doses.sd > np.fmax(last, 0)).any())


def notes_on(calculation: Calculation) -> list[Note]:
    study = calculation.study
    varying = calculation.uncertainty
    inputs = calculation.inputs
    rows = study.rows
    exposed = ~study.rows.reference
    lacking = _lacking(study)
    levels = like_levels(study.factor_names)
    has_share = (rows.share.value < 1) | (rows.kind <= Kind.AMONG_CASES)
    exact = np.count_nonzero((~varying.moving & [exposed, has_share, rows.measured])[:, exposed])
    past_minimum = (rows.mean.value - rows.doses.minimum_risk) * np.where(rows.doses.harm_below, -1, 1)
    near = np.count_nonzero(
        rows.measured
        & (rows.doses.sd == 0)
        & (rows.share.value == 1)
        & (past_minimum <= NEAR * np.abs(rows.mean.value))
    )
    only_some_changed = any(
        not (policy.changes_share | policy.changes_dose)[exposed].all() for policy in rows.policies
    )
    shared = any(
        len(np.unique(numbers[moving])) < moving.sum()
        for numbers, moving in zip(varying.estimates, varying.moving, strict=True)
    )
    found = [
        note
        for applies, note in (
            (not calculation.addable, notes.NO_OVERALL_PAF() if study.outcome else notes.ONLY_BY_GROUP()),
            (
                len(study.factor_names) > 1,
                notes.INDEPENDENT_BUT_WEIGHTED() if calculation.burden.weighted else notes.INDEPENDENT(),
            ),
            (levels, notes.LEVELS_AS_FACTORS(names=listing(levels, 6))),
            (lacking, notes.FACTOR_MISSING(names=listing(lacking, 5))),
            (near, notes.MEAN_NEAR_MINIMUM(count=near)),
            (exact, notes.TAKEN_AS_EXACT(count=exact)),
            (shared, notes.SHARED_ESTIMATES()),
            (
                varying.several_ratios,
                notes.RATIOS_INDEPENDENT()
                if inputs.values["ratios"] == "independent"
                else notes.RATIOS_TOGETHER(),
            ),
            (only_some_changed and not inputs.values["policies"], notes.TARGET_BLANK()),
            (any(study.policy_names), total_notes.full_effect(calculation)),
            (calculation.needs_wider and not calculation.apart, notes.CLASSIC_TOO_NARROW()),
            (calculation.exceeds_all_deaths, notes.EXCEEDS_ALL_DEATHS()),
            (_lies_beyond_a_curve(rows), notes.BEYOND_CURVE()),
            (inputs.adjusted and not rows.among_cases, notes.ADJUSTED_IN_LEVIN()),
        )
        if applies
    ]
    return [*found, *total_notes.notes_on(calculation), *_reading_notes(study)]


def method(calculation: Calculation) -> Method:
    study = calculation.study
    varying = calculation.uncertainty
    values = calculation.inputs.values
    rows = study.rows
    lag = calculation.inputs.number("lag")
    joint = (
        _("1 − Π(1 − w·PAF), with overlap weights w") if calculation.burden.weighted else _("1 − Π(1 − PAF)")
    )
    combined = _(
        "Factors were combined as {joint}, which assumes independence. The joint PAF was divided "
        "among them by averaging over all orders of removal (Eide and Gefeller 1995)."
    )
    parts = (
        (
            (rows.kind == Kind.PLAIN).any(),
            _(
                "Each factor's PAF was calculated as 1 − 1 / Σp·RR over its levels, the reference level "
                "included (Levin 1953)."
            ),
        ),
        (
            rows.among_cases,
            _(
                "Each factor's PAF was calculated as ΣPc(RR − 1) / RR over its levels, where Pc is the share "
                "among cases (Miettinen 1974)."
            ),
        ),
        (
            rows.measured.any(),
            _(
                "For a measured exposure, the PAF was calculated as 1 − 1 / (1 + Σp(R − 1)), where p is a "
                "level's share of people and R is the mean of the risk curve over their exposure."
            ),
        ),
        ((rows.kind == Kind.READY).any(), _("Ready-made PAFs were taken as they were given.")),
        (
            len(study.stack.sources) > 1,
            _(
                "Each row of the totals took the RR and the exposure that cover it, with ages and ICD-10 "
                "codes matched as ranges. Subtotals were left out."
            ),
        ),
        (
            lag,
            _("Cases were paired with the exposure of the same people {years:g} years earlier.").format(
                years=lag or 0
            ),
        ),
        (
            any(study.policy_names),
            _(
                "A policy averts 1 − R(policy) / R(now) of the cases, where R is the mean relative risk. "
                "People who leave a level get the reference risk, unless a rule moves them to another level."
            ),
        ),
        *(
            (True, notes.RULES_READ_AS(name=name, effects=" ".join(map(str, said))).text)
            for name, said in study.policies_said.items()
        ),
        (
            study.life is not None,
            _(
                "Life tables took the death rate as constant within each age band. The gain in life "
                "expectancy compares a table without the attributable or averted deaths with the table as "
                "it is."
            ),
        ),
        (len(study.factor_names) > 1, combined.format(joint=joint)),
        (study.outcome and len(study.outcome.names) > 1, _("Factors were combined only within an outcome.")),
        (study.cells > 1 and study.totals, _("Groups and outcomes were combined through their totals.")),
        (study.converted, _("Odds ratios were converted to relative risks (Zhang and Yu 1998).")),
        (
            study.stands_in == "odds",
            _("Odds ratios were taken as relative risks, which assumes a rare outcome."),
        ),
        (
            study.stands_in == "hazard",
            _("Hazard ratios were taken as relative risks, which assumes a rare outcome."),
        ),
        (
            values["protective"] == "lack",
            _("Any protective factor was counted as its lack, against its lowest-risk level."),
        ),
    )
    limits = intervals.METHOD_SENTENCES[varying.method] if varying.moving.any() else intervals.NO_INTERVAL
    if varying.several_ratios:
        limits += " " + (
            _("The ratios of one factor were treated as fully correlated across its levels and groups.")
            if values["ratios"] != "independent"
            else _("Different ratios were treated as independent.")
        )
    if calculation.apart:
        limits += " " + measured.WIDER_OF_TWO
    return Method(" ".join(str(text) for applies, text in parts if applies), limits)
