"""Brings files into the tab, each as one source or, for a workbook, as several."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import certain
from pafdesk.base.loading import without_collecting
from pafdesk.model.columns.names import name_key
from pafdesk.model.modes.burden import as_typed, kinds, messages
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.sources.viewing import kinds_in
from pafdesk.tables.table import Table

_MOST_SHEETS = 40


def _of_table(table: Table, columns: Sequence[str], is_sheet: bool = False) -> BurdenTable:
    as_typed.check_length(table.length)
    with without_collecting():
        typed = as_typed.table_of(table.header, table.rows())
    typed = replace(
        typed,
        name=f"{table.name} › {table.sheet}" if is_sheet else table.name,
        guesses=tuple(table.guesses),
        percents_seen=table.percents_seen,
        imported=frozenset(table.header),
    )
    return as_typed.with_roles(typed, columns)


def _useful_sheets(table: Table, columns: Sequence[str], progress: Progress) -> list[BurdenTable]:
    """Every sheet that is a source. Beside one that holds a whole study, only those that add another kind."""
    from pafdesk.tables.files import read_table

    sheets = []
    for name in table.filled_sheets[:_MOST_SHEETS]:
        with suppress(InputError):  # A sheet of notes need not be a table.
            read = read_table(Path(table.path), replace(table.how, sheet=name), progress, percents=True)
            sheet = _of_table(read, columns, is_sheet=True)
            sheets.append((sheet, kinds_in(sheet)))
    whole = next(((sheet, held) for sheet, held in sheets if kinds.are_enough(held)), None)
    if not whole:
        return [sheet for sheet, held in sheets if held]
    return [
        sheet
        for sheet, held in sheets
        if sheet is whole[0] or (held and held.isdisjoint(whole[1] - {kinds.POPULATION}))
    ]


def imported(
    table: Table, columns: Sequence[str] = (), progress: Progress = no_progress
) -> list[BurdenTable]:
    """A file as sources. `columns` are roles, as texts such as "P=ignore"."""
    first = _of_table(table, columns)
    sheets = _useful_sheets(table, columns, progress) if len(table.filled_sheets) > 1 else []
    # Where one sheet is enough, another may be a rival to it, as its guesses say.
    if not sheets or (len(sheets) == 1 and sheets[0].header == first.header):
        return [first]
    summary = messages.SHEETS_JOINED if len(sheets) > 1 else messages.ONE_SHEET_READ
    said = certain(summary(names=[sheet.title for sheet in sheets]))
    return [replace(sheets[0], guesses=(said, *sheets[0].guesses)), *sheets[1:]]


def in_place_of(old: BurdenTable, new: BurdenTable) -> BurdenTable:
    """The new source with the roles that the user chose for the old one's columns."""
    chosen = {name_key(heading): role for heading, role in zip(old.header, old.roles, strict=True)}
    roles = [
        own or chosen.get(name_key(heading), "") for heading, own in zip(new.header, new.roles, strict=True)
    ]
    return replace(new, roles=roles, later_roles=old.later_roles)


def starts_a_study(present: Sequence[BurdenTable], opened: Sequence[BurdenTable]) -> bool:
    """Whether a file that is opened begins a new study, and so is not one more source of the present one."""
    had = set().union(*map(kinds_in, present))
    brought = set().union(*map(kinds_in, opened))
    if kinds.are_enough(brought) or not had:
        return True
    return len(present) == 1 and kinds.are_enough(had) and brought <= had


def rival_of(present: Sequence[BurdenTable], opened: Sequence[BurdenTable]) -> int | None:
    """The number of the source that a file may be meant to replace: one with its headings, or of its kind."""
    alike = [number for number, old in enumerate(present) if set(old.header) == set(opened[0].header)]
    brought = kinds_in(opened[0])
    return next(iter(alike or (n for n, old in enumerate(present) if kinds_in(old) == brought)), None)


def replaced(present: Sequence[BurdenTable], number: int, opened: Sequence[BurdenTable]) -> list[BurdenTable]:
    """The sources with a file in place of one. A workbook's sheets replace those of the same names."""
    found = list(present)
    titles = [table.title for table in present]
    added = []
    for new in opened:
        if len(opened) > 1 and new.title in titles:
            found[titles.index(new.title)] = in_place_of(present[titles.index(new.title)], new)
        else:
            added.append(in_place_of(present[number], new))
    if added and found[number] is present[number]:
        found[number] = added.pop(0)
    return found + added
