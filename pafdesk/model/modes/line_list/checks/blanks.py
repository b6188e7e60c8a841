"""Doubts about answers that were never given: blanks that mean no, and forms that nobody filled in."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import answer
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.meanings import MISSING, NO, meaning
from pafdesk.model.columns.names import BLANK
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list.checks import messages
from pafdesk.model.modes.line_list.checks.stored import Proposal
from pafdesk.model.modes.line_list.checks.subject import Subject
from pafdesk.model.modes.line_list.regression.choices import copies_to_impute
from pafdesk.model.steps import conditions
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Term
from pafdesk.stats import Array
from pafdesk.stats.significance import equal_shares_p

#: Blanks are many if they are in this share of everyone; or of one group, which clearly has more of them.
_MANY = 0.1
_VERY_MANY = 0.25
_CLEAR_P = 0.01
#: Forms seem unfilled if at least this many people, and this share of the incomplete, ticked nothing.
_FEWEST_UNFILLED = 3
_MOSTLY = 0.5
#: A column with more values than this is no form's status.
_MOST_STATUSES = 6
#: What follows the name of a block in the name of one of its tick boxes.
_BOX = re.compile(r"___\w+$|\s*\(choice=.*\)$|/[^/]+$|[_.]?\d+$|[_.][^_.]+$")


def _blank_values(values: ColumnValues) -> list[str]:
    """Those of which the user has said nothing."""
    return [
        value
        for value in values.counts
        if (value == BLANK or words.is_a("blank", value)) and value not in values.stated
    ]


def _blanks_by_outcome(subject: Subject, rows: Array) -> tuple[Array, float]:
    """The shares of the cases and of the non-cases in these rows, and the p-value of their difference."""
    blank = np.array([subject.count(rows & subject.is_case), subject.count(rows & subject.is_non_case)])
    everyone = np.array([subject.cases, subject.non_cases])
    return blank / np.maximum(everyone, 1), equal_shares_p(blank, everyone - blank)


def _are_many(subject: Subject, rows: Array) -> bool:
    shares, p = _blanks_by_outcome(subject, rows)
    return subject.count(rows) >= _MANY * subject.people.count or (shares.max() >= _MANY and p < _CLEAR_P)


def _could_be_skips(subject: Subject, rows: Array) -> bool:
    """Answers that were lost at random are seldom very many, and fall alike on cases and non-cases."""
    shares, p = _blanks_by_outcome(subject, rows)
    lack_the_outcome = not shares.any()
    return lack_the_outcome or shares.max() >= _VERY_MANY or p < _CLEAR_P


def _could_mean_no(subject: Subject, source: str, name: str) -> bool:
    """`source` is the column `name` itself, or one that went into its definition."""
    if subject.data.columns[source].varied and source == name and not subject.data.rule_for(source).cut:
        return False
    if words.is_a("measured_column", source):
        return False
    values = subject.values(source)
    return bool(_blank_values(values)) and (source != name or not yes_no.code(values).problem)


def _left_blank(subject: Subject, name: str) -> tuple[list[str], Array]:
    """The columns whose blanks leave this one without a value, and the rows in which they do."""
    sources = [source for source in subject.sources(name) if _could_mean_no(subject, source, name)]
    rows = np.zeros(subject.data.length, bool)
    for values in map(subject.values, sources):
        blanks = _blank_values(values)
        # Too few blanks to be many in any group are not worth a pass over a long file.
        enough = _MANY * min(subject.cases, subject.non_cases) / len(sources)
        if subject.people.in_rows is not None or sum(values.counts[value] for value in blanks) >= enough:
            rows |= values.by_row(dict.fromkeys(blanks, True), False, bool)
    if sources and sources != [name]:
        rows &= yes_no.code(subject.values(name)).states == MISSING
    return sources, rows


def _counted_as_no(values: ColumnValues) -> list[str]:
    """The blanks; and the value that was no only because the user named the other as yes."""
    coding = yes_no.code(values)
    implied = [value for value in coding.of(NO) if meaning(value) != NO and value not in values.stated]
    return [*_blank_values(values), *(implied if values.rule.yes and not values.rule.cut else [])]


def _as_no(subject: Subject, sources: Sequence[str], blanks: Sequence[Array]) -> Proposal:
    """`blanks` has the rows that were left out of each column in use."""
    names = subject.names(sources)
    columns = list(map(subject.values, sources))
    as_no = [f"{values.name}={value}" for values in columns for value in _counted_as_no(values)]
    as_missing = [f"{values.name}={value}" for values in columns for value in _blank_values(values)]
    count = subject.count(np.any(blanks, axis=0))
    were_imputed = copies_to_impute(subject.recipe) and set(sources).isdisjoint(
        subject.sources(subject.outcome)
    )
    return Proposal(
        "blanks-mean-no",
        answer(messages.COUNT_BLANKS_AS_NO(columns=names), no=as_no),
        (messages.BLANKS_IMPUTED if were_imputed else messages.BLANKS_LEFT_OUT)(columns=names, count=count),
        messages.IF_BLANK_MEANS_NO(),
        answer(messages.BLANKS_ARE_UNKNOWN(), missing=as_missing),
        replaces="missing-values",
        keeps_warning=True,
        # To ask for imputing is to say that the blanks are unknown.
        is_plausible=not were_imputed and any(_could_be_skips(subject, rows) for rows in blanks),
    )


def blanks_mean_no(subject: Subject) -> Iterator[Proposal]:
    """Each column of the answer is tried alone, and the other exposures of an outbreak table together."""
    alone = ([name] for name in (subject.outcome, *subject.exposures, *subject.confounders))
    for names in (*alone, subject.rivals):
        found = (_left_blank(subject, name) for name in names)
        many = [(sources, rows) for sources, rows in found if rows.any() and _are_many(subject, rows)]
        if many:
            columns = dict.fromkeys(source for sources, _rows in many for source in sources)
            yield _as_no(subject, list(columns), [rows for _sources, rows in many])


def _incomplete_values(values: ColumnValues) -> list[str]:
    is_status = words.in_name("completion_column", values.name)
    return [
        value
        for value in values.counts
        if words.is_a("incomplete", value) or (is_status and meaning(value) == NO)
    ]


def _block_of(subject: Subject, name: str) -> list[str]:
    """The tick boxes of the question to which a column belongs. It is empty if the column is not yes/no."""
    stem = _BOX.sub("", name)
    columns = subject.data.columns
    alike = [other for other in columns if _BOX.sub("", other) == stem and not columns[other].varied]
    boxes = [other for other in alike if not yes_no.code(subject.values(other)).problem]
    return boxes if name in boxes else []


def _unfilled(subject: Subject, status: ColumnValues, block: list[str]) -> Proposal | None:
    marks = _incomplete_values(status)
    incomplete = status.by_row(dict.fromkeys(marks, True), False, bool)
    unticked = np.all([yes_no.code(subject.values(box)).states == NO for box in block], axis=0)
    count = subject.count(incomplete & unticked)
    if count < max(_FEWEST_UNFILLED, _MOSTLY * subject.count(incomplete)) or incomplete.all():
        return None
    # A blank status is not known to differ from the marks, so it is named as one that is kept.
    column = Term("column", status.name)
    differs = tuple(Comparison(column, "!=", conditions.value_term(mark)) for mark in marks)
    kept: list[Condition] = [differs[0] if len(differs) == 1 else AtLeast(len(differs), differs)]
    if BLANK in status.counts:
        kept.append(Comparison(column, "=", Term("text", BLANK)))
    if count < subject.count(incomplete):
        kept += [Term("column", box) for box in block]
    condition = conditions.as_text(kept[0] if len(kept) == 1 else AtLeast(1, tuple(kept)))
    if subject.recipe.where:
        condition = f"({subject.recipe.where}) and ({condition})"
    return Proposal(
        "unfilled-forms",
        answer(messages.LEAVE_OUT_UNFILLED(name=status.name), where=condition),
        messages.UNFILLED_COUNTED_AS_NO(name=status.name, columns=subject.names(block), count=count),
        messages.IF_NEVER_FILLED_IN(),
        answer(messages.FORMS_WERE_FILLED(), columns=f"{status.name}=ignore"),
    )


def unfilled_forms(subject: Subject) -> Iterator[Proposal]:
    """REDCap and others write an unticked box even where nobody saw the form."""
    data = subject.data
    spare = (
        column
        for name, column in data.columns.items()
        if not (column.varied or name in subject.in_use or data.rule_for(name).kind)
    )
    statuses = [
        values
        for values in map(data.values_of, spare)
        if len(values.counts) <= _MOST_STATUSES and _incomplete_values(values)
    ]
    if not statuses:
        return
    blocks = {tuple(block): block for name in subject.in_use if (block := _block_of(subject, name))}
    for status in statuses:
        proposals = (
            _unfilled(subject, status, block) for block in blocks.values() if status.name not in block
        )
        if found := next(filter(None, proposals), None):
            yield found
