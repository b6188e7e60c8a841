"""Brings files into the tab, each as one source or, for a workbook, as several."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import certain
from pafdesk.model.columns.names import name_key
from pafdesk.model.modes.burden import as_typed, kinds, layouts, messages
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.shaping import as_dataset
from pafdesk.model.steps.headings import Headings
from pafdesk.model.steps.running import source_named
from pafdesk.model.steps.step import Step
from pafdesk.tables.table import Table

_MOST_SHEETS = 40


def _of_table(table: Table, columns: Sequence[str], is_sheet: bool = False) -> BurdenTable:
    typed = BurdenTable(
        table.header,
        [],
        guesses=tuple(table.guesses),
        percents_seen=table.percents_seen,
        name=f"{table.name} › {table.sheet}" if is_sheet else table.name,
        top=table.top,
        path=table.path,
        how=replace(table.how, sheet=table.sheet if is_sheet else table.how.sheet),
        imported=frozenset(table.header),
    ).with_columns(table.header, table.columns, table.length)
    return as_typed.with_roles(typed, columns)


def kinds_in(table: BurdenTable) -> set[kinds.SourceKind]:
    return layouts.kinds_in(as_dataset(table))


def _sheet(
    table: Table, name: str, columns: Sequence[str], has_headings: bool, progress: Progress
) -> BurdenTable:
    from pafdesk.tables.files import read_table

    how = replace(table.how, sheet=name, has_headings=has_headings)
    return _of_table(read_table(Path(table.path), how, progress, percents=True), columns, is_sheet=True)


def as_sheet(table: Table) -> BurdenTable:
    """One sheet of a workbook, as a source beside its others."""
    return _of_table(table, (), is_sheet=True)


def named_sheets(table: Table, steps: Sequence[Step], columns: Sequence[str]) -> list[BurdenTable]:
    """The sheets of a workbook that some steps name as FILE:SHEET."""
    keys = {f"{table.name}:{sheet}": sheet for sheet in table.sheets}
    names = (name for step in steps for name in (step.source, step.uses_up) if ":" in name)
    found = dict.fromkeys(filter(None, (source_named(name, keys) for name in names)))
    retitled = {
        source_named(step.source, keys) for step in steps if isinstance(step, Headings) and not step.is_off
    }
    return [_sheet(table, keys[key], columns, key not in retitled, no_progress) for key in found]


def for_workbook(steps: Sequence[Step], old: BurdenTable, new: Table) -> list[Step]:
    """The steps for the sheets of one workbook, as steps for those of the workbook that replaces it."""
    start = f"{old.key.partition(':')[0]}:"
    names = (name for step in steps for name in (step.source, step.uses_up) if name.startswith(start))
    return [Step(source=f"{new.name}:{name.removeprefix(start)}") for name in names]


def _useful_sheets(table: Table, columns: Sequence[str], progress: Progress) -> list[BurdenTable]:
    """Every sheet that is a source. Beside one that holds a whole study, only those that add another kind."""
    sheets = []
    for name in table.filled_sheets[:_MOST_SHEETS]:
        with suppress(InputError):  # A sheet of notes need not be a table.
            sheet = _sheet(table, name, columns, True, progress)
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
    table: Table, columns: Sequence[str] = (), progress: Progress = no_progress, steps: Sequence[Step] = ()
) -> list[BurdenTable]:
    """A file as sources. `columns` are roles, as texts such as "P=ignore". `steps` may name its sheets."""
    first = _of_table(table, columns)
    has_choice = len(table.filled_sheets) > 1 and table.how.has_headings
    sheets = _useful_sheets(table, columns, progress) if has_choice else []
    if named := named_sheets(table, steps, columns):
        by_key = {sheet.key: sheet for sheet in (*sheets, *named)}
        return sorted(by_key.values(), key=lambda sheet: table.sheets.index(sheet.how.sheet))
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
    return replace(new, roles=roles, later_roles=old.later_roles, is_detected=old.is_detected)


def starts_a_study(present: Sequence[BurdenTable], opened: Sequence[BurdenTable]) -> bool:
    """Whether a file that is opened begins a new study, and so is not one more source of the present one."""
    had = set().union(*map(kinds_in, present))
    brought = set().union(*map(kinds_in, opened))
    if kinds.are_enough(brought):
        return True
    return len(present) == 1 and kinds.are_enough(had) and bool(brought) and brought <= had


def rival_of(present: Sequence[BurdenTable], opened: Sequence[BurdenTable]) -> int | None:
    """The number of the source that a file may be meant to replace: one with its headings, or of its kind."""
    alike = [number for number, old in enumerate(present) if set(old.header) == set(opened[0].header)]
    brought = kinds_in(opened[0])
    return next(
        iter(alike or (n for n, old in enumerate(present) if brought and kinds_in(old) == brought)), None
    )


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
