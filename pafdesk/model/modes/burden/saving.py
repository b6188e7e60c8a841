"""A burden study as a project holds it: with no row of a person, and no cells that are not analysed."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace

from pafdesk.base.guesses import certain
from pafdesk.base.messages import Message, listed
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, filtered_out, kinds, layouts, messages, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.detectors.people import has_rows_of_people
from pafdesk.model.modes.burden.shaping import Shaping, feeding, guesses_about
from pafdesk.model.modes.burden.sources.assigning import assign
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.steps import catalogue
from pafdesk.model.steps.running import Ran, source_named
from pafdesk.model.steps.summarise import Summarise
from pafdesk.tables.table import Top

#: A source's key, and the position of one of its columns.
_Column = tuple[str, int]


def _emptied(table: BurdenTable) -> BurdenTable:
    """Its first row may have been a person's, so even its headings go."""
    notice = certain(messages.PEOPLE_NOT_SAVED())
    blank = replace(table, header=["?"], roles=[""], guesses=(notice,), top=Top(), edited=(), is_summary=True)
    return blank.with_rows([])


def _summary(shaping: Shaping, last: Ran, history: Sequence[Ran]) -> BurdenTable:
    """A source as it stood after the last of these steps."""
    data = last.after
    table = shaping.tables[data.source]
    final = assign(data, shaping.companies.get(data.source) or next(iter(shaping.companies.values())))
    stored = (guess for guess in guesses_about(data, history) if isinstance(guess.wording, Message))
    return replace(
        table,
        roles=[data.uses.get(name, "") for name in data.header],
        guesses=tuple(stored),
        top=Top(),
        edited=(),
        is_summary=True,
        filtered_out=filtered_out.amounts(history, final),
    ).with_columns(data.header, data.columns.values(), data.length)


def _without_people(values: Values) -> Values:
    """Each source that is summarised becomes its summary, and the steps that led to that are done."""
    steps = list(values["steps"])
    summaries = [step for step in steps if isinstance(step, Summarise) and not step.is_done]
    if not summaries:
        return values
    shaping = Shaping(values)
    keys = list(shaping.tables)
    tables = shaping.tables | {key: _emptied(shaping.tables[key]) for key in feeding(steps, keys, summaries)}
    for last in (ran for ran in shaping.run.history if any(ran.step is step for step in summaries)):
        fed = feeding(steps, keys, [last.step])
        earlier = shaping.run.history[: shaping.run.history.index(last) + 1]
        history = [ran for ran in earlier if source_named(ran.step.source, keys) in fed]
        if last.step.is_off or any(ran.error for ran in history):
            continue
        tables |= {key: _emptied(shaping.tables[key]) for key in fed}
        tables[last.after.source] = _summary(shaping, last, history)
        for ran in (ran for ran in history if ran.number):
            steps[ran.number - 1] = replace(ran.step, is_done=True)
    return {**values, **as_typed.as_values(list(tables.values())), "steps": tuple(steps)}


def _is_a_source(assignment: Assignment) -> bool:
    """A line list that was opened here by mistake is none, though it has a column called "cases"."""
    found = assignment.roles
    headings = zip(found, assignment.headings, strict=True)
    named = [role for role, heading in headings if heading.role and not heading.loose]
    if has_rows_of_people(assignment) or assignment.length > as_typed.MOST_ROWS:
        return False
    if not assignment.company.is_alone:
        return bool(assignment.source_kinds) or assignment.has_only_settings or assignment.has(roles.PAF)
    if assignment.has(*roles.RATIOS) or assignment.company.has_ratios:
        return True
    return (assignment.has(*roles.EXPOSURES) and roles.FACTOR in named) or (
        roles.OUTCOME in named and not set(named).isdisjoint((roles.DEATHS, roles.PAF))
    )


def _needed_by(assignment: Assignment, is_complete: bool) -> set[_Column]:
    """The columns as read behind one source. The user may yet be asked if an unused one is the one meant."""
    data = assignment.data
    needed = set(data.row_origin.columns)
    for position, (name, heading) in enumerate(zip(data.header, assignment.headings, strict=True)):
        is_understood = bool(heading.role) and heading.role != "remark" and not heading.loose
        could_be_meant = (is_understood or not is_complete) and assignment.is_numeric(position)
        if assignment.roles[position] is not roles.IGNORED or (
            could_be_meant and not assignment.chosen[position]
        ):
            needed |= data.origins[name].columns
    return needed


def _needed(shaping: Shaping, assignments: dict[str, Assignment]) -> set[_Column]:
    held = {kind for assignment in assignments.values() for kind in assignment.source_kinds}
    has_ratios = any(company.has_ratios for company in shaping.companies.values())
    is_complete = kinds.are_enough(held | ({kinds.RISKS} if has_ratios else set()))
    needed: set[_Column] = set()
    for key, assignment in assignments.items():
        header = shaping.tables[key].header
        read = layouts.columns_read(header)
        if not (read or _is_a_source(assignment)):
            continue
        needed |= _needed_by(assignment, is_complete)
        # A column that a step names is needed to run that step, or to switch it on.
        history = shaping.history_of(key)
        naming = (ran.step for ran in history if ran.step.do not in ("keep", "use", "rename", "headings"))
        named = json.dumps(catalogue.to_plain(naming), ensure_ascii=False).casefold()
        for source in {key, *(ran.other.source for ran in history if ran.other)}:
            headings = enumerate(shaping.tables[source].header)
            needed |= {(source, n) for n, name in headings if name in read or _is_named(name, named)}
    return needed


def _is_named(name: str, text: str) -> bool:
    return re.search(rf"(?<!\w){re.escape(name.casefold())}(?!\w)(?!\":)", text) is not None


def _without(table: BurdenTable, needed: set[_Column]) -> BurdenTable:
    unneeded = [
        position
        for position, name in enumerate(table.header)
        if (table.key, position) not in needed and name in table.imported
    ]
    if table.length > as_typed.MOST_ROWS:
        unneeded = list(range(len(table.header)))
    elif not (unused := [position for position in unneeded if any(table.columns[position].texts())]):
        return table
    names = (
        table.header[position] for position in (unneeded if table.length > as_typed.MOST_ROWS else unused)
    )
    table = replace(
        table, guesses=(*table.guesses, certain(messages.COLUMNS_NOT_SAVED(names=listed(names, 8))))
    )
    if len(unneeded) == len(table.header):
        return replace(table, top=Top(), edited=()).with_rows([])
    columns = ([""] * table.length if n in unneeded else column for n, column in enumerate(table.columns))
    return table.with_columns(table.header, columns, table.length)


def _assignments(shaping: Shaping) -> dict[str, Assignment]:
    return {key: assign(data, shaping.companies[key]) for key, data in shaping.run.tables.items()}


def for_saving(values: Values) -> Values:
    values = _without_people(values)
    if not any(table.imported for table in as_typed.tables_in(values)):
        return values
    shaping = Shaping(values)
    before = _assignments(shaping)
    needed = _needed(shaping, before)
    cleaned = {
        key: table if table.is_summary else _without(table, needed) for key, table in shaping.tables.items()
    }
    if all(table is shaping.tables[key] for key, table in cleaned.items()):
        return values
    after = _assignments(Shaping({**values, **as_typed.as_values(list(cleaned.values()))}))
    for key, assignment in before.items():
        if cleaned[key].length and key in after and after[key].roles != assignment.roles:
            # Some role was guessed from the cells that have gone.
            chosen = (
                f"{name}={role.key}" for name, role in zip(assignment.header, assignment.roles, strict=True)
            )
            cleaned[key] = as_typed.with_roles(cleaned[key], chosen)
    return {**values, **as_typed.as_values(list(cleaned.values()))}
