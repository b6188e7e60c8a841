"""Finds the columns that name things, such as factors and groups, by the values that they hold."""

import re

from pafdesk.base import words
from pafdesk.base.guesses import certain, likely, unsettled
from pafdesk.base.text import _
from pafdesk.model.columns.ranges import code_spans, without_codes
from pafdesk.model.columns.spellings import name_spelling
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.tables.layout import UNNAMED


def _is_period(assignment: Assignment, position: int) -> bool:
    if assignment.header[position].startswith(f"{UNNAMED} ") and (cells := assignment.filled(position)):
        return all(re.fullmatch(r"(19|20)\d\d", text) for text in cells)
    return assignment.headings[position].role == "period"


def _role_by_values(assignment: Assignment, position: int) -> Role:
    """That of a column whose values are choices, codes, or names that another source has."""
    texts = set(assignment.filled(position))
    meant = {words.meanings("choices").get(words.folded(text)) for text in texts}
    for role in (roles.SHAPE, roles.DISTRIBUTION):
        if meant <= role.choices.keys() and meant != {"normal"}:
            return role
    if (
        not assignment.company.is_alone
        and all(code_spans(text) and not without_codes(text) for text in texts)
        and len(texts) > 1
    ):
        return (
            roles.CODE
            if "code" in assignment.company.names or "outcome" in assignment.company.names
            else roles.IGNORED
        )
    own = set(map(name_spelling, texts))
    for key, names in assignment.company.names.items():
        theirs = set(map(name_spelling, names))
        if 2 * len(own & theirs) > min(len(own), len(theirs)) and (
            not assignment.is_numeric(position) or key == "group"
        ):
            return ROLES[key]
    return roles.IGNORED


def find_by_values(assignment: Assignment) -> None:
    for position in assignment.guessed(roles.IGNORED):
        if _is_period(assignment, position) and not assignment.company.is_alone:
            assignment.roles[position] = roles.GROUP
        elif assignment.filled(position) and assignment.headings[position].role in (
            "",
            "level",
            "outcome",
            "factor",
            "group",
            "shape",
            "distribution",
        ):
            role = _role_by_values(assignment, position)
            assignment.roles[position] = (
                role if role is roles.GROUP or not assignment.has(role) else roles.IGNORED
            )


def spare_columns(assignment: Assignment) -> list[int]:
    """The columns without a role that could name things."""
    return [
        position
        for position in assignment.guessed(roles.IGNORED)
        if _is_period(assignment, position)
        or (
            assignment.headings[position].role != "remark"
            and assignment.filled(position)
            and not assignment.is_numeric(position)
        )
    ]


def _totals(assignment: Assignment) -> list[int]:
    return [position for position in assignment.positions(*roles.TOTALS) if assignment.filled(position)]


def _factors_are_elsewhere(assignment: Assignment) -> bool:
    """Whether this is exposure for a study of several factors, which some column must then tell apart."""
    return assignment.has(*roles.EXPOSURES) and len(assignment.company.names.get(roles.FACTOR.key, ())) > 1


def find_factor(assignment: Assignment, spare: list[int]) -> list[int]:
    """With no column of factors, a spare one may be that. Gives those that are still spare."""
    totals = _totals(assignment)
    texts = [position for position in spare if not _is_period(assignment, position)]
    names_factors = (
        assignment.has(*roles.RATIOS, roles.PAF)
        or assignment.company.is_alone
        or assignment.has_only_settings
    )
    if assignment.has(roles.FACTOR) or not texts or not (names_factors or _factors_are_elsewhere(assignment)):
        return spare
    if assignment.company.has_ratios and assignment.company.is_alone and not assignment.has(*roles.RATIOS):
        return spare  # One RR for the whole table is that of one factor.
    totals_differ = any(len(set(assignment.column(position)) - {""}) > 1 for position in totals)
    if len(spare) == 1 and totals_differ and not assignment.has(roles.GROUP, roles.OUTCOME):
        return spare  # The totals must then be for its values, so it names groups.

    def unlikeliness(position: int) -> tuple[bool, bool]:
        decides_totals = totals_differ and assignment.distinct([position, *totals]) == assignment.distinct(
            [position]
        )
        return not assignment.header[position].startswith(f"{UNNAMED} "), decides_totals

    factor = min(texts, key=unlikeliness)
    assignment.roles[factor] = roles.FACTOR
    guess = likely if len(texts) > 1 or totals else certain
    text = _("“{name}” was taken to name the risk factors.").format(name=assignment.header[factor])
    assignment.guesses.append(
        guess(
            text, *(assignment.answer_as(factor, role) for role in (roles.GROUP, roles.LEVEL, roles.FACTOR))
        )
    )
    return [position for position in spare if position != factor]


def _totals_vary_within_groups(assignment: Assignment, rows: list[bool]) -> bool:
    totals = _totals(assignment)
    if not totals:
        return False
    groups = assignment.positions(roles.GROUP, roles.OUTCOME)
    with_totals = [
        is_used and bool(text.strip())
        for is_used, text in zip(rows, assignment.column(totals[0]), strict=True)
    ]
    return assignment.distinct(groups + totals, with_totals) > assignment.distinct(groups, rows)


def find_groups(assignment: Assignment, spare: list[int]) -> None:
    """A column that tells apart rows that would otherwise be the same is a group."""
    figures = assignment.positions(*roles.RATIOS, roles.PAF) or assignment.positions(*roles.EXPOSURES)
    only_adds_up = not figures
    figures = figures or assignment.positions(*roles.TOTALS, *roles.OF_GROUPS, roles.LIFE_EXPECTANCY)
    if not (figures and spare):
        return
    # The other rows are headings.
    rows = [bool("".join(cells).strip()) for cells in zip(*map(assignment.column, figures), strict=True)]
    for position in sorted(spare, key=lambda position: assignment.distinct([position])):
        naming = [other for other, role in enumerate(assignment.roles) if role.names_rows]
        naming += (
            assignment.positions(roles.MEAN)
            if assignment.could_be_curves and not assignment.company.is_alone
            else []
        )
        if assignment.distinct([*naming, position], rows) == assignment.distinct(naming, rows):
            continue
        is_surely_group = (
            _is_period(assignment, position) or only_adds_up or _totals_vary_within_groups(assignment, rows)
        )
        is_surely_group |= assignment.has(roles.MEAN) and not assignment.has(roles.PREVALENCE, *roles.RATIOS)
        assignment.roles[position] = roles.GROUP
        name = assignment.header[position]
        others = assignment.answer_as(position, roles.LEVEL), assignment.answer_as(position, roles.OUTCOME)
        if is_surely_group:
            text = _("Some rows differ only in “{name}”, so that column was taken to name groups.")
            assignment.guesses.append(certain(text.format(name=name), *others))
        else:
            text = _(
                "Some rows differ only in “{name}”. Does that column name groups, levels of "
                "exposure or outcomes?"
            )
            assignment.guesses.append(
                unsettled(text.format(name=name), assignment.answer_as(position, roles.GROUP), *others)
            )
