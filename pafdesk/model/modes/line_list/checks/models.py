"""Doubts about the model. Each needs the support of a test."""

from collections.abc import Iterator

import numpy as np

from pafdesk.base.guesses import answer
from pafdesk.model.columns.meanings import MISSING
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.checks import messages
from pafdesk.model.modes.line_list.checks.stored import Proposal
from pafdesk.model.modes.line_list.checks.subject import Subject
from pafdesk.model.modes.line_list.regression.choices import products
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.stats import Array
from pafdesk.stats.significance import equal_shares_p

#: Imputing is tried if at least this share of the cases, or of the non-cases, were left out.
_SOME_LEFT_OUT = 0.05
#: Leaving out more than this share of people is worth a warning, whatever imputing shows.
_MANY_LEFT_OUT = 0.2
#: Efron's method is tried if the average case shares its time with this share of those at risk.
_MANY_TIED = 0.02


def _may_lack_values(subject: Subject) -> bool:
    """By the counts alone, which spares a long file from being read again."""
    tally = subject.tally
    if tally.regression:
        return bool(tally.regression.lacking)
    missing = next(item.missing for item in tally.exposures if item.name == subject.exposures[0])
    return missing - tally.no_outcome >= max(_SOME_LEFT_OUT * min(subject.cases, subject.non_cases), 1)


def _selective_gaps_p(subject: Subject, variables: list[Variable], lacks: Array) -> float:
    """The test that lacking a value has nothing to do with being a case, or with being exposed."""
    partitions = [[subject.is_case, subject.is_non_case]]
    for item in (item for item in variables if item.is_exposure):
        exposed = item.exposed(item.values)
        unexposed = ~exposed & ~np.isnan(item.values)
        partitions.append([group & side for group in partitions[0] for side in (exposed, unexposed)])
    tests = [
        equal_shares_p(
            np.array([subject.count(group & lacks) for group in groups]),
            np.array([subject.count(group & ~lacks) for group in groups]),
        )
        for groups in partitions
    ]
    return min(min(tests) * len(tests), 1.0)


def imputing(subject: Subject) -> Iterator[Proposal]:
    recipe = subject.recipe
    is_settled = recipe.text(options.IMPUTE) or recipe.column(roles.IMPUTATION)
    if is_settled or not _may_lack_values(subject) or not subject.columns:
        return
    variables = subject.columns.variables
    gaps = {item.name: gap for item in variables if (gap := np.isnan(item.values)).any()}
    lacks = np.any([np.zeros(subject.data.length, bool), *gaps.values()], axis=0)
    cases = subject.count(lacks & subject.is_case)
    others = subject.count(lacks & subject.is_non_case)
    if cases >= _SOME_LEFT_OUT * subject.cases or others >= max(_SOME_LEFT_OUT * subject.non_cases, 1):
        yield Proposal(
            "missing-values",
            subject.by_regression(messages.IMPUTE(), impute="yes"),
            messages.PEOPLE_LACK_VALUES(
                columns=subject.names(gaps),
                cases=cases,
                all_cases=subject.cases,
                others=others,
                all_others=subject.non_cases,
            ),
            messages.IF_IMPUTED(),
            replaces="missing-values",
            keeps_warning=subject.count(lacks | (subject.outcome_states == MISSING))
            > _MANY_LEFT_OUT * subject.people.count,
            needs_test=True,
            p=_selective_gaps_p(subject, variables, lacks),
        )


def separate_hazards(subject: Subject) -> Iterator[Proposal]:
    test = subject.tally.regression and subject.tally.regression.proportionality
    if test and not subject.recipe.text(options.HAZARDS):
        yield Proposal(
            "hazards-not-proportional",
            answer(messages.SEPARATE_HAZARDS(), hazards="separate"),
            messages.RATIO_CHANGES_OVER_TIME(),
            messages.WITH_SEPARATE_HAZARDS(),
            replaces="hazards-not-proportional",
            needs_test=True,
            p=test.p,
        )


def efron_ties(subject: Subject) -> Iterator[Proposal]:
    summary = subject.tally.regression
    if summary and summary.tied_share >= _MANY_TIED and not subject.recipe.text(options.TIES):
        yield Proposal(
            "tied-times",
            answer(messages.USE_EFRON(), ties="efron"),
            messages.MANY_SHARE_A_TIME(),
            messages.WITH_EFRON(),
        )


def bent_effects(subject: Subject) -> Iterator[Proposal]:
    if not (subject.tally.regression and subject.columns):
        return
    for name in (item.name for item in subject.columns.variables if not (item.levels or item.curved)):
        label = subject.data.label(name)
        yield Proposal(
            "bent-effect",
            answer(messages.CURVE_IT(name=label), curved=name),
            messages.NOT_A_STRAIGHT_LINE(name=label),
            messages.WITH_A_CURVE(),
            needs_test=True,
        )


def interactions(subject: Subject) -> Iterator[Proposal]:
    in_model = list(map(set, products(subject.recipe)))
    for done, exposure in enumerate(subject.exposures, 1):
        for other in dict.fromkeys([*subject.exposures[done:], *subject.confounders]):
            if {exposure, other} not in in_model:
                labels = {"first": subject.data.label(exposure), "second": subject.data.label(other)}
                yield Proposal(
                    "interaction",
                    subject.by_regression(messages.ADD_PRODUCT(**labels), interactions=f"{exposure}*{other}"),
                    messages.EFFECT_DIFFERS(**labels),
                    messages.WITH_THE_INTERACTION(),
                    needs_test=True,
                )
