"""Proposes every check of an analysis, and runs those that there is time for."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pafdesk.base.errors import InputError, Progress, portion
from pafdesk.model.modes.line_list import roles, wording
from pafdesk.model.modes.line_list.checks import blanks, codes, design, models, readings
from pafdesk.model.modes.line_list.checks.stored import Proposal, TriedCheck
from pafdesk.model.modes.line_list.checks.subject import Subject
from pafdesk.model.modes.line_list.outbreak import tallying as outbreak
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression import joint
from pafdesk.model.modes.line_list.regression.choices import copies_to_impute
from pafdesk.model.modes.line_list.statements import answered
from pafdesk.model.modes.line_list.tally import Tally

#: Every kind of check. Those that come first are the last to go without a figure.
CHECKS: tuple[Callable[[Subject], Iterator[Proposal]], ...] = (
    readings.swapped_outcome,
    blanks.blanks_mean_no,
    blanks.unfilled_forms,
    codes.unknown_codes,
    readings.two_spellings,
    readings.reference_band,
    readings.competing_event,
    design.other_design,
    design.matching,
    design.survey_weight,
    design.follow_up_time,
    design.entry_time,
    design.imputed_copies,
    models.imputing,
    models.efron_ties,
    models.separate_hazards,
    readings.other_readings,
    models.bent_effects,
    models.interactions,
)

# Work is counted in cells of data, so that the same checks run on any computer. A million take about 50 ms.
#: What all the checks may take; and what one may take beyond that, if its test already supports it.
_MOST_WORK = 120e6
_MOST_IF_SUPPORTED = 400e6
#: What one may take if its test already speaks against it.
_MOST_IF_UNSUPPORTED = 10e6
_SUPPORTED_P = 0.05
#: A fit costs as much as this many more rows would. Imputing a copy costs as much as this many fits.
_OVERHEAD_ROWS = 3000
_FITS_FOR_A_COPY = 20
#: Counting this many cells costs as much as fitting one.
_COUNTED_FOR_ONE = 10


def _work(subject: Subject, recipe: Recipe) -> float:
    tally = subject.tally
    if recipe.method == "strata":
        return subject.data.length * len(tally.columns) / _COUNTED_FOR_ONE
    terms = tally.regression.terms if tally.regression else len(tally.strata)
    rows = max(subject.data.length, subject.people.count)
    return (rows + _OVERHEAD_ROWS) * (terms + 2) * max(copies_to_impute(recipe) * _FITS_FOR_A_COPY, 1)


def _allowance(proposal: Proposal, spent: float) -> float:
    if proposal.p is None:
        return _MOST_WORK - spent
    return _MOST_IF_SUPPORTED if proposal.p < _SUPPORTED_P else _MOST_IF_UNSUPPORTED


def _tried(subject: Subject, proposal: Proposal, recipe: Recipe, progress: Progress) -> TriedCheck | None:
    """None if the change leaves an exposure unreadable."""
    tally = subject.tally
    people = subject.people.under(recipe, progress)
    if recipe.method == "strata":
        counted = outbreak.tally_of(people).exposures
        if not {item.name for item in tally.exposures} <= {item.name for item in counted}:
            return None
        check = TriedCheck(proposal, exposures=tuple(item for item in counted if item not in tally.exposures))
    else:
        is_tested = proposal.needs_test and proposal.p is None
        estimate, p = joint.estimate(people, subject.design, subject.simpler if is_tested else None)
        check = TriedCheck(replace(proposal, p=p) if is_tested else proposal, joint=estimate)
    return replace(check, inferred_design=wording.design_given("auto", people.completed(Tally())))


def _unchanged(tally: Tally, proposal: Proposal) -> TriedCheck:
    """The check of a change that leaves the counts and the model as they are."""
    if tally.regression:
        return TriedCheck(proposal, wording.design_given("auto", tally), joint=tally.regression.joint)
    return TriedCheck(proposal, wording.design_given("auto", tally), exposures=())


def _proposals(subject: Subject) -> Iterator[Proposal]:
    for propose in CHECKS:
        try:
            yield from propose(subject)
        except InputError:  # A column that the answer does not need may be past reading.
            continue


def run(people: People, tally: Tally, chosen_design: str, progress: Progress) -> tuple[TriedCheck, ...]:
    """The checks of a finished analysis. A change that could not be analysed is no check."""
    subject = Subject(people.copy(progress), tally, chosen_design)
    if not (subject.exposures and subject.recipe.column(roles.OUTCOME)):
        return ()
    proposals = list(_proposals(subject))
    checks: list[TriedCheck] = []
    spent = 0.0
    for done, proposal in enumerate(proposals):
        part = portion(progress, done / len(proposals), (done + 1) / len(proposals))
        part(0)
        try:
            recipe = answered(subject.recipe, proposal.change.arguments, tally.names)
            if recipe == subject.recipe:
                checks.append(_unchanged(tally, proposal))
            elif (work := _work(subject, recipe)) <= _allowance(proposal, spent):
                spent += work
                checks += filter(None, [_tried(subject, proposal, recipe, part)])
            else:
                joint.check_possible(recipe)
                checks.append(
                    TriedCheck(proposal, wording.design_given("auto", replace(tally, recipe=recipe)))
                )
        except InputError:
            continue
    return tuple(checks)
