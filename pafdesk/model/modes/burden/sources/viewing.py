"""From a study's tables as typed to the views that are read: selected, filtered and in long form."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question
from pafdesk.base.loading import without_collecting
from pafdesk.base.text import _
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.row_names import dimension_called
from pafdesk.model.columns.spellings import has_all_words
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, kinds, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources import exports
from pafdesk.model.modes.burden.sources.age_limits import with_age_bands
from pafdesk.model.modes.burden.sources.assigning import assign
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.filtering import Filter
from pafdesk.model.modes.burden.sources.lengthening import lengthened
from pafdesk.model.modes.burden.sources.view import Company, View
from pafdesk.stats import Array

#: What one source says about another is judged on this many of its rows.
_ROWS_SAMPLED = 3000


@contextmanager
def naming(table: BurdenTable) -> Iterator[None]:
    """Makes a refusal name its source."""
    try:
        yield
    except InputError as error:
        if isinstance(error, Question) or not table.name:
            raise
        raise InputError(_("{label}: {value}").format(label=table.name, value=error), error.field) from error


def sampled(table: BurdenTable) -> BurdenTable:
    """With rows from all over a long table."""
    return replace(table, rows=table.rows[:: 1 + len(table.rows) // _ROWS_SAMPLED])


def _first_look(table: BurdenTable) -> list[Assignment]:
    """A sample of a source, with only the roles that it shows by itself."""
    view = View.of(sampled(table))
    try:
        views = [item.view(view, np.flatnonzero(item.rows)) for item in exports.selections(view.table)]
    except InputError:  # It is raised again, with the source's name, when all the rows are read.
        return []
    return [assign(item.table, Company(is_alone=False), guessing=False) for item in views or [view]]


def kinds_in(table: BurdenTable) -> set[kinds.SourceKind]:
    """The kinds of source that a table is, as far as it shows by itself."""
    company = Company(is_alone=False, has_ratios=True)
    found = {kind for look in _first_look(table) for kind in look.source_kinds}
    with suppress(InputError):
        found |= assign(lengthened(View.of(sampled(table)), company).table, company).source_kinds
    return found


def companies(values: Values) -> list[Company]:
    tables = as_typed.tables_in(values)
    has_ratio = bool(values["rr"].strip())
    has_step = bool(values["per"].strip())
    if len(tables) == 1:
        return [Company(True, has_ratio, has_step)]
    looks = list(map(_first_look, tables))
    found = []
    for number in range(len(tables)):
        others = [look for other, own in enumerate(looks) if other != number for look in own]
        names: dict[str, set[str]] = {}
        for look in others:
            for position, role in enumerate(look.roles):
                if role.names_rows:
                    names.setdefault(role.key, set()).update(filter(None, look.column(position)))
        has_ratios = has_ratio or any(look.has(*roles.RATIOS) for look in others)
        found.append(
            Company(False, has_ratios, has_step, {key: frozenset(texts) for key, texts in names.items()})
        )
    return found


def _number_in(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return leading_number(text) or 0


def _amounts(
    table: BurdenTable, rows: Array, totals: Mapping[Role, Iterable[int]], keys: Sequence[int]
) -> dict[str, float]:
    """The sum of each total in some rows. Rows with the same `keys` repeat one total."""
    lines = list(map(table.rows.__getitem__, rows.tolist()))
    if keys:
        lines = list({tuple(line[position] for position in keys): line for line in lines}.values())
    return {
        role.key: float(np.nansum([_number_in(line[position]) for position in positions for line in lines]))
        for role, positions in totals.items()
    }


def _left_out(
    table: BurdenTable, rows: Array, view: View, company: Company, positions: Sequence[tuple[int, ...]]
) -> dict[str, float]:
    """The totals in some rows of `table`, where `places` has the columns behind each of the view's."""
    if not len(rows):
        return {}
    assignment = assign(sampled(view.table), company)
    totals = {
        assignment.roles[position]: positions[position]
        for position in assignment.positions(*roles.TOTALS)
        if not assignment.is_rate(position)
    }
    keys: list[int] = []
    if not kinds.only_add_up(assignment.source_kinds):
        repeating = assignment.positions(roles.FACTOR, roles.LEVEL)
        used = (
            position
            for position, role in enumerate(assignment.roles)
            if role is roles.IGNORED or role.names_rows
        )
        keys = [typed for position in used if position not in repeating for typed in positions[position]]
        keys += [typed for own in totals.values() for typed in own]
    found = _amounts(table, rows, totals, keys)
    return {
        key: amount * (assignment.headings[assignment.positions(ROLES[key])[0]].scale or 1)
        for key, amount in found.items()
    }


def _main_kind(found: Iterable[Role]) -> str:
    held = {role.source for role in found}
    return next((kind.key for kind in (kinds.TOTALS, kinds.EXPOSURE) if kind in held), kinds.RISKS.key)


def _with_name_of_source(view: View, company: Company) -> View:
    """A sheet that is called "Men", or after a disease, says that of all its rows.

    So does a heading such as "Smoking prevalence".
    """
    title = view.table.title
    if company.is_alone:
        return view
    assignment = assign(sampled(view.table), company)
    figures = assignment.positions(*roles.EXPOSURES, *roles.RATIOS, *roles.TOTALS)
    titles = [*(assignment.header[position] for position in figures), title]
    dimensions = set(map(dimension_called, view.table.header))
    sexes = [
        word
        for word in re.split(r"[\W_]+", title)
        if len(word) > 1 and (words.is_a("male", word) or words.is_a("female", word))
    ]
    if len(sexes) == 1 and "sex" not in dimensions:
        view = view.with_constant("sex", roles.GROUP.key, sexes[0])
    for role in (roles.FACTOR, roles.OUTCOME):
        known = company.names.get(role.key, ())
        named = [name for name in known if any(has_all_words(text, name) for text in titles)]
        if len(named) == 1 and not assignment.has(role):
            view = view.with_constant(role.key, role.key, named[0])
    return view


def _views(whole: View, company: Company, where: Filter) -> Iterator[View]:
    table = whole.table
    selections: Sequence[exports.Selection | None] = exports.selections(table)
    for selection in selections or [None]:
        if selection:
            aliases = {heading: position for position, (heading, _role) in selection.columns.items()}
            kind = _main_kind(role for _heading, role in selection.columns.values())
        else:
            aliases = {}
            kind = _main_kind(assign(sampled(table), company).roles) if where.parts else ""
        kept, guesses, applied = where.kept(table, aliases, kind)
        chosen = selection.rows if selection else True
        rows = np.flatnonzero(kept & chosen)
        view = (
            selection.view(whole, rows)
            if selection
            else lengthened(with_age_bands(whole.take(rows)), company)
        )
        view = replace(view, table=as_typed.with_later_roles(view.table))
        view = _with_name_of_source(view, company).saying(*guesses)
        left_out = _left_out(table, np.flatnonzero(~kept & chosen), view, company, view.positions)

        # The rest of the condition may be about a column that was made from headings.
        kept, guesses, _applied = where.kept(view.table, {}, kind, applied)
        own_positions = [(position,) for position in range(len(view.positions))]
        later = _left_out(view.table, np.flatnonzero(~kept), view, company, own_positions)
        left_out = {key: left_out.get(key, 0) + later.get(key, 0) for key in left_out | later}
        yield replace(view.take(np.flatnonzero(kept)), filtered_out=left_out).saying(*guesses)


def views_of(values: Values, where: Filter) -> list[tuple[View, Company]]:
    """Those of every source, each with what the others say about it. A download may give several."""
    where.take_words_as_values(heading for table in as_typed.tables_in(values) for heading in table.header)
    found = []
    for number, (table, company) in enumerate(
        zip(as_typed.tables_in(values), companies(values), strict=True)
    ):
        with naming(table), without_collecting():
            found += [(view, company) for view in _views(View.of(table, number), company, where)]
    where.check_all_applied()
    return found


def roles_of(values: Values, number: int, every_row: bool = False) -> list[Role]:
    """What each column of one source is used as. By default that is judged on a sample of its rows."""
    table = as_typed.tables_in(values)[number]
    table = table if every_row and not exports.positions_read(table) else sampled(table)
    company = companies(values)[number]
    found = [roles.IGNORED] * len(table.header)
    try:
        views = list(_views(View.of(table), company, Filter("")))
    except InputError:
        views = [View.of(table)]
    for view in reversed(views):
        for positions, role in zip(view.positions, assign(view.table, company).roles, strict=True):
            for position in positions:
                found[position] = role
    return found


def check_headings(tables: Values, chosen: Sequence[str]) -> None:
    """Refuses a role for a heading that no source has, as it was typed or as it is read."""
    typed = as_typed.tables_in(tables)
    try:
        as_typed.check_headings(chosen, typed)
    except InputError:
        values = {"rr": "", "per": "", **as_typed.as_values(list(map(sampled, typed)))}
        read = (view.table for view, _company in views_of(values, Filter("")))
        as_typed.check_headings(chosen, [*typed, *read])
