"""A burden study as a project holds it: without the cells of a file's columns that are not analysed."""

from contextlib import suppress
from dataclasses import replace

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain
from pafdesk.base.messages import listed
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, kinds, messages, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources import exports, headings, viewing
from pafdesk.model.modes.burden.sources.assigning import assign
from pafdesk.model.modes.burden.sources.filtering import Filter


def _is_a_source(table: BurdenTable, found: list[Role], is_alone: bool) -> bool:
    """A line list that was opened here by mistake is none, though it has a column called "cases"."""
    names = [
        role
        for role, heading in zip(found, map(headings.read, table.header), strict=True)
        if heading.role and not heading.loose
    ]
    if any(role in roles.RATIOS for role in found) or (not is_alone and any(role.source for role in found)):
        return True
    has_exposure = any(role in roles.EXPOSURES for role in found)
    return (has_exposure and roles.FACTOR in names) or (roles.DEATHS in names and roles.OUTCOME in names)


def _unused_columns(values: Values, number: int, found: list[Role], is_complete: bool) -> list[int]:
    """Those whose cells the study does not need."""
    tables = as_typed.tables_in(values)
    table = tables[number]
    needed: set[int | None] = set()
    with suppress(InputError):
        needed |= Filter(values["where"]).positions_needed(table.header)
    needed |= exports.positions_read(table)
    if not (
        exports.positions_read(table) or values["rr"].strip() or _is_a_source(table, found, len(tables) == 1)
    ):
        return list(range(len(table.header)))
    assignment = assign(viewing.sampled(table), guessing=False)

    def could_be_needed(position: int) -> bool:
        """Whether the user may yet be asked if this is the column that is meant."""
        heading = assignment.headings[position]
        is_understood = bool(heading.role) and heading.role != "remark" and not heading.loose
        return not table.roles[position] and (
            is_understood or (not is_complete and assignment.is_numeric(position))
        )

    return [
        position
        for position, role in enumerate(found)
        if role is roles.IGNORED and position not in needed and not could_be_needed(position)
    ]


def _without(table: BurdenTable, unused: list[int]) -> BurdenTable:
    unused = [
        position
        for position in unused
        if table.header[position] in table.imported and any(table.column(position))
    ]
    if not unused:
        return table
    rows = [["" if position in unused else cell for position, cell in enumerate(row)] for row in table.rows]
    notice = certain(
        messages.COLUMNS_NOT_SAVED(names=listed((table.header[position] for position in unused), 8))
    )
    return replace(
        table, rows=rows if len(unused) < len(table.header) else [], guesses=(*table.guesses, notice)
    )


def for_saving(values: Values) -> Values:
    tables = as_typed.tables_in(values)
    if not any(table.imported for table in tables):
        return values
    found = [viewing.roles_of(values, number, every_row=True) for number in range(len(tables))]
    held = {role.source for own in found for role in own if role.source}
    is_complete = kinds.are_enough(held | ({kinds.RISKS} if values["rr"].strip() else set()))
    cleaned = [
        _without(table, _unused_columns(values, number, found[number], is_complete))
        for number, table in enumerate(tables)
    ]
    after = {**values, **as_typed.as_values(cleaned)}
    for number, table in enumerate(cleaned):
        was_changed = table is not tables[number] and table.rows
        if was_changed and viewing.roles_of(after, number, every_row=True) != found[number]:
            # Some role was guessed from those cells.
            cleaned[number] = replace(table, roles=[role.key for role in found[number]])
    return {**values, **as_typed.as_values(cleaned)}
