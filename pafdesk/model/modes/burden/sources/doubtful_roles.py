"""Headings that may mean something else, such as P or weight: what each is taken for, and what is asked."""

import re
from collections.abc import Sequence
from functools import partial

from pafdesk.base import words
from pafdesk.base.guesses import certain, likely, unsettled
from pafdesk.base.messages import THAT_IS_RIGHT
from pafdesk.base.text import _, listing
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.columns.row_names import names_a_total
from pafdesk.model.columns.spellings import name_spelling
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources import headings
from pafdesk.model.modes.burden.sources.assignment import Assignment

#: A lone P after the ratio may be a p-value if its least value is as small as the first, or its greatest as
#: the second.
_TINY_P = 0.001
_SIGNIFICANT_P = 0.05
#: Weights are shares of a population if they add up to within this of the whole.
_NEARLY_WHOLE = 0.02
#: A weight from 1 up to this is likelier a survey's than a percentage.
_SURVEY_WEIGHT = 10


def check_lone_p(assignment: Assignment) -> None:
    """A column headed P is the prevalence only if nothing else is, and its values could be."""
    ratio = assignment.position(*roles.RATIOS)
    for position in assignment.guessed(roles.IGNORED):
        name = assignment.header[position]
        if (
            re.sub(r"\W", "", name.lower()) != "p"
            or assignment.headings[position].role != "p_value"
            or assignment.has(*roles.EXPOSURES)
        ):
            continue
        assignment.roles[position] = roles.PREVALENCE
        numbers = assignment.numbers(position)
        follows_ratio = ratio is not None and position > ratio and bool(numbers)
        are_small = (
            follows_ratio and min(numbers) > 0 and (min(numbers) <= _TINY_P or max(numbers) <= _SIGNIFICANT_P)
        )
        answers = (
            assignment.answer_as(position, roles.PREVALENCE),
            assignment.answer_as(position, roles.IGNORED, _("It is a p-value")),
        )
        if are_small or any(text[0] in "<>" for text in assignment.filled(position)):
            text = _("Is “{name}” the prevalence of exposure, or a p-value?")
            assignment.guesses.append(unsettled(text.format(name=name), *answers))
        elif follows_ratio and max(numbers) <= 1:
            text = _("“{name}” was taken as the prevalence of exposure, not as a p-value.")
            assignment.guesses.append(likely(text.format(name=name), *answers))


def _could_count_people(assignment: Assignment, position: int) -> bool:
    """Whether a column of exposure has whole numbers, and a heading that does not call them shares."""
    heading = assignment.headings[position]
    if heading.scale or not heading.marks.isdisjoint({"percent", "proportion"}):
        return False
    if "count" not in heading.marks and re.search("pr(e|a|ae)v", words.folded(assignment.header[position])):
        return False
    cells = assignment.filled(position)
    return bool(cells) and all(
        re.fullmatch(r"[\d ,']+", text) and not re.search(r",\d\d?$", text) for text in cells
    )


def find_counts_of_exposed(assignment: Assignment) -> None:
    """Whole numbers under "Exposed", beside a total, count people."""
    whole = assignment.position(roles.SAMPLE, roles.POPULATION)
    for position in filter(partial(_could_count_people, assignment), assignment.guessed(roles.PREVALENCE)):
        name = assignment.header[position]
        says_count = "count" in assignment.headings[position].marks
        over_100 = any(
            len(re.sub(r"\D", "", text)) > 2 and text != "100" for text in assignment.filled(position)
        )
        answers = (
            assignment.answer_as(position, roles.EXPOSED_COUNT),
            assignment.answer_as(position, roles.PREVALENCE),
        )
        if says_count or (whole is not None and (over_100 or assignment.roles[whole] is roles.SAMPLE)):
            assignment.roles[position] = roles.EXPOSED_COUNT
            guess = certain if over_100 or says_count else likely
            text = _("“{name}” was taken as a number of people, not as a percentage.")
            assignment.guesses.append(guess(text.format(name=name), *answers))
        elif whole is not None:
            text = _("“{name}” was taken as a percentage, not as a number of people.")
            assignment.guesses.append(likely(text.format(name=name), *answers))


def _are_shares_of_groups(assignment: Assignment, position: int) -> bool:
    """Whether a column has one value for each group, which could be its share of the population."""
    groups = [other for other in assignment.positions(roles.GROUP) if len(set(assignment.column(other))) > 1]
    if not groups or assignment.distinct([*groups, position]) != assignment.distinct(groups):
        return False
    if assignment.distinct(assignment.positions(roles.FACTOR)) == 1:
        return True
    by_group = dict(
        zip(zip(*map(assignment.column, groups), strict=True), assignment.column(position), strict=True)
    )
    total = sum(leading_number(text) or 0 for text in by_group.values())
    return any(abs(total / whole - 1) < _NEARLY_WHOLE for whole in (1, 100))


def check_weights(assignment: Assignment) -> None:
    """A bare "weight" may be a group's share of the population, or a survey's."""
    for position in assignment.guessed(roles.WEIGHT):
        name = assignment.header[position]
        numbers = assignment.numbers(position)
        if "overlap" in name.lower() or set(numbers) <= {1}:
            continue
        says_percent = "%" in name + "".join(assignment.filled(position))
        like_survey = max(numbers) > 100 or (1 < max(numbers) < _SURVEY_WEIGHT and not says_percent)
        answers = assignment.answer_as(position, roles.WEIGHT), assignment.answer_as(position, roles.IGNORED)
        if like_survey or _are_shares_of_groups(assignment, position):
            text = _(
                "Is “{name}” a weight for the overlap between factors? It looks like a population "
                "or survey weight. Those are not needed, because groups are weighted by their "
                "cases."
            )
            assignment.guesses.append(unsettled(text.format(name=name), *answers))
        else:
            text = _(
                "“{name}” was taken as a weight for the overlap between factors, which lowers the joint PAF."
            )
            assignment.guesses.append(likely(text.format(name=name), *answers))


def _ignore(assignment: Assignment, *unneeded: Role) -> None:
    for position in assignment.guessed(*unneeded):
        assignment.roles[position] = roles.IGNORED


def _has_rows_without_ratio(assignment: Assignment) -> bool:
    """Whether some row has a ready-made PAF and no RR. A closing total does not count."""
    paf = assignment.position(roles.PAF)
    if paf is None:
        return False
    ratio = assignment.positions(*roles.RATIOS)[0]
    names = assignment.positions(roles.FACTOR, roles.OUTCOME) or [0]
    rows = zip(*map(assignment.column, (ratio, paf, *names)), strict=True)
    lacking = (labels for rr, fraction, *labels in rows if is_missing(rr) and not is_missing(fraction))
    return any(not any(map(names_a_total, labels)) for labels in lacking)


def drop_unneeded(assignment: Assignment) -> None:
    """Some columns mean something only beside another."""
    if not any(
        headings.kind_of_ratio(assignment.header[position]) == "odds"
        for position in assignment.positions(*roles.RATIOS)
    ):
        _ignore(assignment, roles.BASELINE_RISK)
    if not assignment.has(roles.EXPOSED_COUNT):
        _ignore(assignment, roles.SAMPLE)
    has_shares = any(role.family is roles.PREVALENCE for role in assignment.roles)
    has_step = (
        assignment.has(roles.PER)
        or assignment.company.has_step
        or any(item.step for item in assignment.headings)
    )
    if assignment.company.is_alone and has_shares and not has_step:
        _ignore(assignment, roles.MEAN, *roles.OF_DOSES)
    has_own_ratios = assignment.has(*roles.RATIOS) and not _has_rows_without_ratio(assignment)
    if has_own_ratios or (
        assignment.company.has_ratios
        and assignment.has(*roles.EXPOSURES)
        and not assignment.has(*roles.RATIOS)
    ):
        _ignore(assignment, *(role for role in ROLES.values() if roles.PAF in (role, role.precision_of)))
    for position in assignment.guessed(roles.RR_ERROR):
        if not assignment.has(roles.LOG_RR) and "log" not in assignment.headings[position].marks:
            text = _("“{name}” was taken as the standard error of ln RR, not of the RR itself.")
            answers = (
                assignment.answer_as(position, roles.RR_PLAIN_ERROR),
                assignment.answer_as(position, roles.RR_ERROR),
            )
            assignment.guesses.append(likely(text.format(name=assignment.header[position]), *answers))


def _names_the_factor(assignment: Assignment, unknown: Sequence[str]) -> bool:
    """Whether some words of a heading are the name that another source gives a factor."""
    factors = assignment.company.names.get(roles.FACTOR.key, ())
    return name_spelling(" ".join(unknown)) in map(name_spelling, factors)


def say_what_was_not_understood(assignment: Assignment) -> None:
    for position, role in enumerate(assignment.roles):
        unknown = assignment.headings[position].unknown
        if unknown and _names_the_factor(assignment, unknown):
            continue
        if unknown and not assignment.chosen[position] and role is not roles.IGNORED and not role.names_rows:
            text = _("“{name}” was used as: {role}. These words in its heading were not understood: {words}.")
            text = text.format(name=assignment.header[position], role=role.label, words=listing(unknown))
            answers = (
                assignment.answer_as(position, role, THAT_IS_RIGHT()),
                assignment.answer_as(position, roles.IGNORED),
            )
            assignment.guesses.append(likely(text, *answers, code="heading-not-understood"))
