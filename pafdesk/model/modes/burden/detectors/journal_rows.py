"""A table as a journal lays it out: with rows that head sections, footnotes, and names given once."""

import re

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import Guess, answer, certain, likely
from pafdesk.base.text import _, listing
from pafdesk.model.columns.meanings import YES
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.detectors.proposal import (
    Proposal,
    column,
    computing,
    either,
    free_name,
    keeping,
    text,
)
from pafdesk.model.modes.burden.sources.assigning import assign
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.modes.burden.sources.outline import Names, Outline, numbered, outline_of
from pafdesk.model.steps import conditions
from pafdesk.model.steps.conditions import Call, Condition, Not, Operation, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.model.steps.fill_down import FillDown, latest
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.use import Use
from pafdesk.stats import Array

#: A closing row that has no figures, and at least this many words, is a footnote.
_WORDS_IN_A_FOOTNOTE = 6
_KINDS_OF_SECTION = {
    "factors": (
        _("They name factors"),
        _("These rows have no figures, and were taken to name the factors whose levels follow: {names}."),
    ),
    "groups": (
        _("They name groups"),
        _("These rows have no figures, and were taken to name the groups that follow: {names}."),
    ),
    "headings": (
        _("They are headings"),
        _("These rows have no figures, and were ignored as headings: {names}."),
    ),
}


def _is_footnote(text: str) -> bool:
    first = words.folded(text).split(" ")[0].rstrip(":")
    return (
        len(text.split()) >= _WORDS_IN_A_FOOTNOTE
        or "=" in text
        or text[:1] in (*"*†‡§¶",)
        or words.is_a("footnote", first)
    )


def _row_is(sign: str, row: int) -> Operation:
    return Operation((sign,), (Call("row", ()), Term("number", str(row + 1))))


def _condition_for(assignment: Assignment, wanted: Array) -> Condition:
    """One that just these rows meet: that they have no figures, if that tells them apart."""
    figures = assignment.positions(*roles.RATIOS, *roles.EXPOSURES, roles.PAF) or assignment.positions(
        *roles.TOTALS
    )
    blanks: list[Condition] = [conditions.blank(assignment.header[position]) for position in figures]
    rows = np.flatnonzero(wanted).tolist()
    for parts in (
        (blanks, [*blanks, _row_is("<=", rows[-1])], [*blanks, _row_is(">=", rows[0])]) if blanks else ()
    ):
        condition = conditions.all_of(parts)
        if np.array_equal(Evaluation(assignment.data.copy(), "").states(condition) == YES, wanted):
            return condition
    return conditions.any_of(_row_is("=", row) for row in rows)


def _kind_of_section(assignment: Assignment, outline: Outline, section: Array, under: Array) -> str:
    """`section` has the code of each row's heading, and `under` the rows with figures that have one."""
    if not under.any():
        return "headings"
    scale = frozenset().union(*(words.known(kind) for kind in ("scale", "yes", "no")))
    names = set(map(outline.factor.name, np.flatnonzero(under).tolist()))
    are_levels = [
        not name
        or name[0] in "<>≤≥0123456789"
        or any(word in scale for word in (words.folded(name), words.folded(name).split()[0]))
        for name in names
    ]
    ratios = np.array(assignment.texts(roles.RR))[under].tolist()
    has_reference = any(re.fullmatch(r"1([.,]0+)?|.*ref.*", ratio.strip().lower()) for ratio in ratios)
    if (has_reference and not assignment.has(roles.LEVEL)) or 2 * sum(are_levels) >= len(are_levels):
        return "factors"
    naming = [
        own.codes[under]
        for own in (outline.factor, outline.level, *outline.groups, *filter(None, [outline.outcome]))
    ]
    tells_rows_apart = len(numbered(*naming, section[under])[0]) > len(numbered(*naming)[0])
    return "groups" if tells_rows_apart else "headings"


def _steps_for_sections(assignment: Assignment, kind: str, heads: Condition, dropping: Step) -> list[Step]:
    factor = assignment.header[assignment.positions(roles.FACTOR)[0]]
    section = free_name(str(_("Section")), assignment.header)
    steps = [
        computing(section, either(heads, column(factor), text(""))),
        FillDown(columns=(section,)),
        dropping,
    ]
    if kind == "groups":
        return [*steps, Use(columns=((section, roles.GROUP.key),))]
    uses = {section: roles.IGNORED.key}
    if assignment.has(roles.LEVEL):  # A row that names a factor keeps it.
        steps.append(
            computing(factor, either(conditions.one_of(factor, [""]), column(section), column(factor)))
        )
    else:
        level = free_name("level", assignment.header)
        is_above = conditions.one_of(section, [""])
        steps.append(computing(level, either(is_above, text(""), column(factor))))
        steps.append(computing(factor, either(is_above, column(factor), column(section))))
        uses[level] = roles.LEVEL.key
    return [*steps, Use(columns=tuple(uses.items()))]


def sections(data: Dataset, company: Company, choice: str = "auto") -> Proposal:
    """A row with a name and no figures heads the rows below, as their factor or group, or as a mere title."""
    assignment = assign(data, company)
    outline = outline_of(assignment)
    has_figures = outline.used & ~outline.unfilled
    is_last = ~np.maximum.accumulate(has_figures[::-1])[::-1]
    heads = outline.unfilled & ~is_last
    closing = outline.unfilled & is_last
    footnotes = (
        closing & np.maximum.accumulate(closing & outline.factor.where(_is_footnote))
        if closing.any()
        else closing
    )
    if not (heads | footnotes).any():
        return Proposal()
    dropping = keeping(Not(_condition_for(assignment, heads | footnotes)))
    if not heads.any():
        return Proposal([dropping])
    head = latest(heads)
    kind = choice
    guesses: list[Guess] = []
    if choice == "auto":
        kind = _kind_of_section(assignment, outline, outline.factor.codes[head], has_figures & (head >= 0))
        names = listing(dict.fromkeys(map(outline.factor.name, np.flatnonzero(heads)[:50].tolist())), 5)
        guess = certain if kind == "headings" and not assignment.has(*roles.TOTALS) else likely
        answers = (answer(label, section_rows=key) for key, (label, _said) in _KINDS_OF_SECTION.items())
        guesses.append(guess(_KINDS_OF_SECTION[kind][1].format(names=names), *answers))
    if kind == "headings":
        return Proposal([dropping], guesses)
    return Proposal(
        _steps_for_sections(assignment, kind, _condition_for(assignment, heads), dropping), guesses
    )


def _is_merged(names: Names, outline: Outline, blank: Array) -> bool:
    """A factor is named once over its levels. A group is merged if no name follows itself."""
    if names is outline.factor:
        return bool((outline.level.codes[blank] >= 0).all())
    return len(names.names) > 1 and bool((np.diff(names.codes[names.codes >= 0]) != 0).all())


def merged_cells(data: Dataset, company: Company) -> Proposal:
    """A name that is given once, over blanks, is what a merged cell leaves in a text file."""
    assignment = assign(data, company)
    outline = outline_of(assignment)
    filled = []
    guesses = []
    touched = np.zeros(data.length, bool)
    for role, names in outline.naming_columns():
        name = assignment.header[assignment.positions(role)[0]] if role is roles.FACTOR else names.heading
        below_a_name = (names.codes < 0) & (latest(names.codes >= 0) >= 0)
        blank = below_a_name & outline.needing(names)
        if blank.any() and name not in data.made and _is_merged(names, outline, blank):
            filled.append(name)
            touched |= below_a_name
            said = _("Blank cells under “{name}” were given the name above them: {count:,}.")
            guesses.append(
                (certain if role is roles.FACTOR else likely)(said.format(name=name, count=blank.sum()))
            )
    if not filled:
        return Proposal()
    empty = touched & outline.empty
    dropping = [keeping(Not(_condition_for(assignment, empty)))] if empty.any() else []
    return Proposal([*dropping, FillDown(columns=tuple(filled))], guesses)
