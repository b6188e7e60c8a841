"""The roles that a source's headings give its columns, and which column wins when two claim one role."""

import re
from functools import partial

from pafdesk.base import words
from pafdesk.base.guesses import answer, unsettled
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.names import canonical
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources.assignment import Assignment


def _by_heading(assignment: Assignment, position: int, last_estimate: Role) -> Role:
    """Limits with no name of their own, such as "Lower CI", belong to the estimate before them."""
    heading = assignment.headings[position]
    role = ROLES.get(heading.role, roles.IGNORED)
    has_value_column = any(other.role == heading.role and not other.end for other in assignment.headings)
    # "RR (95% CI)" holds the value too, unless another column does.
    end = "" if heading.role and heading.end == "limits" and not has_value_column else heading.end
    if end:
        estimate = role if heading.role or heading.unknown else last_estimate
        return role if role.names_rows else estimate.precision(end) or roles.IGNORED
    if role is roles.RR and "log" in heading.marks:
        role = roles.LOG_RR
    may_be_loose = (
        *roles.ESTIMATES,
        *roles.TOTALS,
        roles.SD,
        roles.MINIMUM_RISK,
        roles.PER,
        roles.POPULATION,
    )
    if heading.loose and (
        role is roles.PAF or not (role in may_be_loose and assignment.is_numeric(position))
    ):
        return roles.IGNORED
    return role


def by_headings(assignment: Assignment) -> list[Role]:
    found = []
    last_estimate = roles.RR
    for position, choice in enumerate(assignment.chosen):
        role = ROLES[choice] if choice else _by_heading(assignment, position, last_estimate)
        found.append(role)
        if role in roles.ESTIMATES:
            last_estimate = role
        elif role in roles.TOTALS:
            last_estimate = roles.IGNORED
    return found


def _holds_doses(assignment: Assignment, position: int) -> bool:
    cells = assignment.filled(position)
    is_named_so = words.is_a("dose_heading", re.sub(r"\(.*\)", "", assignment.header[position]))
    return is_named_so and 2 * sum(bool(bounds_of(canonical(text))) for text in cells) > len(cells)


def _has_only_people(assignment: Assignment) -> bool:
    """Whether it has a population, and nothing that names the groups that have it."""
    texts = [
        position
        for position in assignment.positions(roles.IGNORED)
        if assignment.filled(position) and not assignment.is_numeric(position)
    ]
    return assignment.has(roles.POPULATION) and not (texts or assignment.has(roles.GROUP))


def find_doses(assignment: Assignment) -> None:
    """Numbers under "exposure" or "dose" are the bands of a share, or else the exposure itself."""
    for position in filter(partial(_holds_doses, assignment), assignment.guessed(roles.FACTOR, roles.LEVEL)):
        has_shares = any(role.family is roles.PREVALENCE for role in assignment.roles)
        has_other_level = any(other != position for other in assignment.positions(roles.LEVEL))
        means = assignment.guessed(roles.MEAN)
        if means and not (has_shares or assignment.has(*roles.RATIOS, *roles.TOTALS)):
            # In the GBD's curves, "mean" is the estimate of the RR.
            assignment.roles = [
                ROLES[role.key.replace("mean", "rr")] if roles.MEAN in (role, role.precision_of) else role
                for role in assignment.roles
            ]
            assignment.roles[position] = roles.MEAN
        elif has_other_level or (
            assignment.is_numeric(position) and not (has_shares or means or _has_only_people(assignment))
        ):
            assignment.roles[position] = roles.IGNORED if means else roles.MEAN
        else:
            assignment.roles[position] = roles.LEVEL


def _ask_which(assignment: Assignment, role: Role, names: list[str]) -> None:
    text = _("“{first}” and “{second}” both look like the column for {role}. Which is it?")
    answers = (
        answer(
            shorten(name),
            columns=[f"{other}={roles.IGNORED.key}" for other in names[:position] + names[position + 1 :]],
        )
        for position, name in enumerate(names)
    )
    assignment.guesses.append(
        unsettled(text.format(first=names[0], second=names[1], role=role.label), *answers)
    )


def settle_rivals(assignment: Assignment) -> None:
    """Of several columns for one role, the user's choice wins, then a heading that is understood."""
    rivals: dict[tuple[Role, str], list[int]] = {}
    for position, role in enumerate(assignment.roles):
        if role not in (roles.GROUP, roles.IGNORED):
            rivals.setdefault((role.family, assignment.headings[position].policy), []).append(position)
    for (role, _policy), positions in rivals.items():
        ranks = {
            position: (
                not assignment.chosen[position],
                assignment.headings[position].loose,
                role in roles.TOTALS and assignment.is_rate(position),
            )
            for position in positions
        }
        best = [position for position in positions if ranks[position] == min(ranks.values())]
        for position in positions:
            if position != best[0]:
                assignment.roles[position] = roles.IGNORED
        if len(best) > 1:
            _ask_which(assignment, role, [assignment.header[position] for position in best])
