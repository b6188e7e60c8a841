"""Chooses the notes that go with a regression's answer."""

from collections.abc import Iterator

from pafdesk.base.guesses import answer, likely
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import options
from pafdesk.model.modes.line_list.regression import notes, wording
from pafdesk.model.modes.line_list.regression.choices import has_separate_hazards, quoted
from pafdesk.model.modes.line_list.regression.summary import ExposureEstimate, Fractions, Summary
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import P_VALUE, percent, trimmed
from pafdesk.model.results.notes import Note, note_of

#: Below these, at any level of an exposure or as degrees of freedom, only some intervals were shown to cover.
FEW_PEOPLE = 15
FEW_CLUSTERS = 15
#: An estimate is unstable with fewer cases, or non-cases, than this for each term.
_CASES_PER_TERM = 5
#: Analysing less than this share of the people, or of the cases, brings a warning.
_MOST_ANALYSED = 0.85
#: So does a horizon at which fewer than this many, and than a tenth of all, were still followed.
_FEW_FOLLOWED = 10
#: And a minimum-risk level that less than this share of people are at or within.
_FEW_WITHIN = 0.05
#: And imputing more than this share of a column.
_MOST_IMPUTED = 0.6
#: And a test of the model whose p-value is below this.
_CLEAR_MISFIT = 0.01


def _fewest(summary: Summary, counts: tuple[int, int]) -> int:
    """Of some cases and non-cases, the number that limits the precision. In follow-up that is the cases."""
    return counts[0] if summary.kind in ("cox", "poisson") else min(counts)


def _smallest_part(summary: Summary) -> float:
    exposures = [exposure for exposure in summary.exposures if not exposure.curve]
    counts = [exposure.reference_counts for exposure in exposures]
    counts += [level.counts for exposure in exposures for level in exposure.levels]
    fewest = [_fewest(summary, pair) for pair in counts]
    if summary.fewest_in_a_part is not None:
        fewest.append(summary.fewest_in_a_part)
    return min(fewest, default=0) * summary.effective_rows / summary.rows


def _coverage(summary: Summary, found: Fractions, classic: bool) -> Iterator[Note]:
    few_people = _smallest_part(summary) < FEW_PEOPLE
    is_small = few_people or (summary.degrees_of_freedom < FEW_CLUSTERS and not summary.is_table)
    is_plain = summary.copies == 1 and summary.fewest_in_a_part is None and not found.overall_risk
    is_proven = summary.kind == "logistic" and not summary.survey and is_plain
    if classic and is_small:
        yield notes.CLASSIC_SMALL()
    elif is_small and not is_proven:
        yield notes.UNPROVEN()
    elif len(summary.exposures) > 1 and few_people:
        yield notes.SHARES_UNPROVEN()


def _imputed(tally: Tally, summary: Summary) -> Iterator[Note]:
    yield notes.IMPUTED(copies=summary.copies)
    if summary.imputed_from:
        yield notes.IMPUTED_FROM(names=quoted(map(tally.label_of, summary.imputed_from)))
    for item in summary.lacking:
        count = item.cases + item.others
        people = item.all_cases + item.all_others
        if item.column and count > _MOST_IMPUTED * people:
            yield notes.MOSTLY_IMPUTED(name=tally.label_of(item.column), count=count, people=people)


def _extrapolation(tally: Tally, summary: Summary) -> Iterator[Note]:
    if found := summary.extrapolation:
        names = [tally.label_of(found.confounder)] if found.confounder else wording.confounders(tally)
        yield notes.EXTRAPOLATED(
            share=percent(found.share_of_exposed_cases),
            exposure=tally.label_of(found.exposure),
            confounders=quoted(names),
        )


def _missing_values(tally: Tally, summary: Summary) -> Iterator[Note]:
    lacking = summary.lacking[-1] if summary.lacking else None
    if summary.rows < _MOST_ANALYSED * tally.people:
        yield notes.MANY_LEFT_OUT(rows=summary.rows, people=tally.people)
    elif lacking and summary.cases < _MOST_ANALYSED * lacking.all_cases:
        yield notes.MANY_CASES_LEFT_OUT(cases=summary.cases, all=lacking.all_cases)
    if summary.copies > 1:
        yield from _imputed(tally, summary)


def _measured(tally: Tally, exposure: ExposureEstimate) -> Iterator[Note]:
    if not (curve := exposure.curve):
        return
    label = tally.label_of(exposure.name)
    within = sum(exposure.reference_counts)
    share = within / max(within + sum(exposure.levels[0].counts), 1)
    if share < _FEW_WITHIN:
        yield notes.FEW_AT_MINIMUM(
            name=label, share=percent(share), level=trimmed(curve.measured.minimum_risk)
        )
    ratio = exposure.levels[0].ratio
    if not tally.recipe.text(options.HARM, exposure.name) and ratio.value + 2 * ratio.error < 0:
        text = _("Risk falls as “{name}” rises, but it was taken to harm above its minimum-risk level.")
        answers = (
            answer(words, harm=f"{exposure.name}={side}") for side, words in options.HARM.choices.items()
        )
        yield note_of(likely(text.format(name=label), *answers, code="side-of-harm"))


def _hazards(tally: Tally, summary: Summary) -> Iterator[Note]:
    test = summary.proportionality
    if has_separate_hazards(tally.recipe):
        yield notes.SEPARATE_HAZARDS()
    elif test and test.p < _CLEAR_MISFIT:
        can_separate = (
            summary.follow_up
            and not summary.competing_events
            and not tally.recipe.settings_of(options.MINIMUM_RISK)
        )
        note = notes.NOT_PROPORTIONAL_USE_SEPARATE if can_separate else notes.NOT_PROPORTIONAL
        yield note(p=P_VALUE.show(test.p))
    if summary.competing_events:
        yield notes.COMPETING_ALLOWED_FOR(count=summary.competing_events)
    elif not has_separate_hazards(tally.recipe):
        yield notes.HAZARDS()
    if follow_up := summary.follow_up:
        if follow_up.followed < min(_FEW_FOLLOWED, summary.rows / 10):
            yield notes.FEW_FOLLOWED(count=follow_up.followed, at=trimmed(follow_up.horizon))
        if not tally.recipe.text(options.AT):
            yield notes.DEFAULT_HORIZON(at=trimmed(follow_up.horizon))


def _fit(summary: Summary) -> Iterator[Note]:
    if summary.separated:
        yield notes.SEPARATED(separation=wording.separation(summary.separated))
    fewest = _fewest(summary, (summary.cases, summary.rows - summary.cases))
    if fewest < _CASES_PER_TERM * summary.terms:
        yield notes.FEW_PER_TERM(terms=summary.terms, count=fewest)
    if summary.dispersion and summary.dispersion.p < _CLEAR_MISFIT:
        yield notes.OVERDISPERSED(p=P_VALUE.show(summary.dispersion.p))


def _remarks(tally: Tally, summary: Summary, found: Fractions) -> Iterator[Note]:
    several = len(summary.exposures) > 1
    used = notes.ROWS_USED if wording.rows_are_people(tally, summary) else notes.SPANS_USED
    yield used(rows=summary.rows, people=tally.people, cases=summary.cases)
    if summary.is_table:
        yield notes.TABLE_OF_COUNTS()
    if summary.lonely_strata:
        yield notes.LONELY_STRATA(count=summary.lonely_strata)
    if several:
        yield notes.OWN_DO_NOT_ADD()
    if interacting := [item.name for item in summary.exposures if wording.interacts(tally, item.name)]:
        yield notes.MEAN_RATIO(names=quoted(map(tally.label_of, interacting)))
    yield notes.MEDIATORS() if several or wording.confounders(tally) else notes.NOT_ADJUSTED()
    if found.design == "case-control" and not found.overall_risk:
        yield notes.RARE_OUTCOME()


def notes_on(tally: Tally, summary: Summary, found: Fractions, intervals: str) -> list[Note]:
    return [
        *_fit(summary),
        *_extrapolation(tally, summary),
        *_missing_values(tally, summary),
        *(note for exposure in summary.exposures for note in _measured(tally, exposure)),
        *_remarks(tally, summary, found),
        *(_hazards(tally, summary) if summary.kind == "cox" else ()),
        *([notes.NO_SIMULATION()] if intervals == "simulation" else ()),
        *_coverage(summary, found, intervals == "classic"),
    ]
