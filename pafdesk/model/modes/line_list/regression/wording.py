"""What is said of a regression: its methods paragraph and its notes."""

from collections.abc import Iterable, Iterator

from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.regression import notes
from pafdesk.model.modes.line_list.regression.choices import quoted
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Method

#: Below these, at any level of an exposure or as degrees of freedom, only some intervals were shown to cover.
FEW_PEOPLE = 15
FEW_CLUSTERS = 20
#: An estimate is unstable with fewer cases, or non-cases, than this for each term.
_CASES_PER_TERM = 5
#: Analysing less than this share of the people brings a warning.
_MOST_ANALYSED = 0.85
#: So does a horizon at which fewer than this many, and than a tenth of all, were still followed.
_FEW_FOLLOWED = 10

_MODELS = {
    "logistic": _("We fitted a logistic regression to {rows:,} people, of whom {cases:,} were cases."),
    "matched": _(
        "We fitted a conditional logistic regression to {rows:,} people in matched sets, of whom "
        "{cases:,} were cases."
    ),
    "cox": _(
        "We fitted a Cox regression, with Breslow's handling of ties and baseline hazard, to {rows:,} "
        "people, of whom {cases:,} became cases."
    ),
}
_SURVEY_PARTS = {roles.WEIGHT: _("weights"), roles.CLUSTER: _("clusters"), roles.SURVEY_STRATA: _("strata")}


def separation(names: Iterable[str]) -> str:
    text = _(
        "There is separation in {names}: some values hold only cases, or none, so the ordinary estimate "
        "is infinite."
    )
    return text.format(names=quoted(names))


def population(tally: Tally, summary: Summary) -> str:
    """Whom the answer is for, where "In this population" would say too little."""
    if not summary.follow_up:
        return ""
    time = tally.label_of(tally.recipe.column(roles.TIME))
    return _("In this population, by {time} = {at}").format(time=time, at=trimmed(summary.follow_up.horizon))


def _fraction_sentence(summary: Summary, design: str) -> str:
    if summary.follow_up:
        text = _(
            "The PAF is 1 minus the ratio of the mean predicted risk by time {at} with exposure at its "
            "reference level to that with exposure as observed."
        )
        return text.format(at=trimmed(summary.follow_up.horizon))
    if design == "case-control":
        return _(
            "The PAF is 1 minus the mean, over cases, of the inverse of their odds ratio (Bruzzi et al. "
            "1985)."
        )
    return _(
        "The PAF is 1 minus the ratio of the cases predicted with exposure at its reference level to "
        "those observed (Greenland and Drescher 1993)."
    )


def _formula(tally: Tally, summary: Summary, design: str) -> Iterator[str]:
    yield _MODELS[summary.kind].format(rows=summary.rows, cases=summary.cases)
    yield _("People with a missing value were left out.")
    if confounders := [
        f"{item.label} ({item.about})" for item in tally.columns if item.role == roles.ADJUST.key
    ]:
        yield _("The model had main effects only, and adjusted for: {names}.").format(
            names=listing(confounders, 100)
        )
    yield _fraction_sentence(summary, design)
    if len(summary.exposures) > 1:
        yield _(
            "The joint PAF was divided into Shapley shares, by averaging over all orders of removal (Eide "
            "and Gefeller 1995)."
        )
    if summary.separated:
        yield _("As the data were separated, the likelihood was penalised (Firth 1993).")


def _limits(tally: Tally, summary: Summary, classic: bool) -> Iterator[str]:
    yield _("Standard errors of ln(1 − PAF) came from each person's influence on it.")
    if summary.survey:
        parts = listing(name for role, name in _SURVEY_PARTS.items() if tally.recipe.column(role))
        text = _("They allow for the survey's design ({parts}). Degrees of freedom: {df:,}.")
        yield text.format(parts=parts, df=summary.degrees_of_freedom)
    if classic:
        yield _("Limits are normal ones on that scale, and Wald limits for ratios.")
    elif summary.profiled:
        yield _(
            "Ratios have penalised profile-likelihood limits (Firth 1993). The PAF's limits follow it to "
            "those, and add its remaining variance, by PAF Desk's own construction."
        )
    else:
        yield _(
            "Ratios have Wald limits, with Student's t. The PAF's limits follow it to those, and add its "
            "remaining variance, by PAF Desk's own construction."
        )


def method(tally: Tally, summary: Summary, design: str, classic: bool) -> Method:
    return Method(
        " ".join(map(str, _formula(tally, summary, design))),
        " ".join(map(str, _limits(tally, summary, classic))),
    )


def _fewest(summary: Summary, counts: tuple[int, int]) -> int:
    """Of some cases and non-cases, the number that limits the precision. In follow-up that is the cases."""
    return counts[0] if summary.kind == "cox" else min(counts)


def _coverage_notes(summary: Summary, classic: bool) -> Iterator[Note]:
    counts = [exposure.reference_counts for exposure in summary.exposures]
    counts += [level.counts for exposure in summary.exposures for level in exposure.levels]
    smallest = min(_fewest(summary, pair) for pair in counts) * summary.effective_rows / summary.rows
    is_small = smallest < FEW_PEOPLE or summary.degrees_of_freedom < FEW_CLUSTERS
    has_profile_limits = summary.kind == "logistic" and not summary.survey
    if classic and is_small:
        yield notes.CLASSIC_SMALL()
    elif not has_profile_limits and is_small:
        yield notes.UNPROVEN()
    elif len(summary.exposures) > 1 and smallest < FEW_PEOPLE:
        yield notes.SHARES_UNPROVEN()


def _cautions(tally: Tally, summary: Summary) -> Iterator[Note]:
    if summary.separated:
        yield notes.SEPARATED(separation=separation(summary.separated))
    fewest = _fewest(summary, (summary.cases, summary.rows - summary.cases))
    if fewest < _CASES_PER_TERM * summary.terms:
        yield notes.FEW_PER_TERM(terms=summary.terms, count=fewest)
    if summary.rows < _MOST_ANALYSED * tally.people:
        yield notes.MANY_LEFT_OUT(rows=summary.rows, people=tally.people)
    if summary.follow_up and summary.follow_up.followed < min(_FEW_FOLLOWED, summary.rows / 10):
        yield notes.FEW_FOLLOWED(count=summary.follow_up.followed, at=trimmed(summary.follow_up.horizon))


def _remarks(tally: Tally, summary: Summary, design: str, intervals: str) -> Iterator[Note]:
    several = len(summary.exposures) > 1
    yield notes.ROWS_USED(rows=summary.rows, people=tally.people, cases=summary.cases)
    if summary.follow_up and not tally.recipe.text(options.AT):
        yield notes.DEFAULT_HORIZON(at=trimmed(summary.follow_up.horizon))
    if several:
        yield notes.OWN_DO_NOT_ADD()
    yield notes.MEDIATORS() if several or tally.recipe.columns(roles.ADJUST) else notes.NOT_ADJUSTED()
    if summary.kind == "cox":
        yield notes.HAZARDS()
    if design == "case-control":
        yield notes.RARE_OUTCOME()
    if intervals == "simulation":
        yield notes.NO_SIMULATION()


def notes_on(tally: Tally, summary: Summary, design: str, intervals: str) -> list[Note]:
    return [
        *_cautions(tally, summary),
        *_remarks(tally, summary, design, intervals),
        *_coverage_notes(summary, intervals == "classic"),
    ]
