"""Reads one table of an Access file. The pages of an Epi Info form are joined into one table."""

from pathlib import Path

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.messages import listed
from pafdesk.base.text import _
from pafdesk.tables import layout, messages
from pafdesk.tables.access import epi_info
from pafdesk.tables.access.database import Data, Database, Definition
from pafdesk.tables.libraries import guarded
from pafdesk.tables.sheets import no_such_sheet, offering_others, sheet_guesses
from pafdesk.tables.table import MOST_WHOLE_CELLS, HowToRead, Table, check_size

#: Where the file states its version, which is 0 for Access 97.
_VERSION_BYTE = 20


def _open(path: Path, is_access_97: bool) -> Database:
    if is_access_97:
        from pafdesk.tables.access.jet3 import Jet3Database

        return Jet3Database(path)
    from pafdesk.tables.access.jet4 import Jet4Database

    return Jet4Database(path)


def _definition_if_sound(database: Database, name: str) -> Definition | None:
    try:
        return database.definition(name)
    except Exception:
        return None


def _rows_of(database: Database, name: str, guesses: list[Guess], progress: Progress) -> Data:
    """One table's data, checked against the number of rows that the table states."""
    stated = database.definition(name).rows
    contents = database.contents(name, progress)
    lengths = set(map(len, contents.data.values()))
    if len(lengths) > 1:
        message = _("The table “{name}” could not be read whole. Export it as CSV or Excel.")
        raise InputError(message.format(name=name), "file")
    found = max(lengths, default=0)
    if found != stated:
        guesses.append(likely(messages.ROW_COUNT_DIFFERS(name=name, stated=stated, found=found)))
    if contents.calculated:
        guesses.append(likely(messages.CALCULATED_FIELDS(names=listed(contents.calculated, 8))))
    return contents.data


def _joined_rows(database: Database, parts: list[str], guesses: list[Guess], progress: Progress) -> Data:
    """A table's data, with that of any pages that follow it in `parts`."""
    definitions = list(map(database.definition, parts))
    rows = max(definition.rows for definition in definitions)
    columns = sum(len(definition.columns) for definition in definitions)
    check_size(rows, columns, MOST_WHOLE_CELLS)
    records, *pages = (_rows_of(database, name, guesses, progress) for name in parts)
    if pages:
        guesses.append(certain(messages.PAGES_JOINED(name=parts[0], count=len(pages))))
    return epi_info.joined(records, pages)


def read_access(path: Path, head: bytes, how: HowToRead, progress: Progress) -> Table:
    """The table that `how` names. By default it is the first form, or else the first table, that has rows."""
    is_access_97 = head[_VERSION_BYTE : _VERSION_BYTE + 1] == b"\0"
    database = guarded(path, lambda: _open(path, is_access_97))
    tables = epi_info.data_tables(guarded(path, database.table_names))
    definitions = {name: _definition_if_sound(database, name) for name in tables}
    forms = epi_info.forms(database, definitions)
    pages = {page for form in forms.values() for page in form.pages}
    names = [name for name in tables if name not in pages]
    if how.sheet and how.sheet not in tables:
        raise no_such_sheet(how.sheet, names)

    filled = [name for name in names if (definition := definitions[name]) and definition.rows]
    damaged = [name for name in names if definitions[name] is None]
    candidates = sorted(filled, key=lambda name: name not in forms) + damaged
    if not (how.sheet or candidates):
        raise InputError(_("There is no table here: it is empty."), "file")
    chosen = how.sheet or candidates[0]
    others = [name for name in candidates if name != chosen]
    form = forms.get(chosen, epi_info.Form())

    guesses: list[Guess] = []
    try:
        data = guarded(path, lambda: _joined_rows(database, [chosen, *form.pages], guesses, progress))
    except InputError as error:
        if others:
            raise offering_others(error, chosen, others) from error
        raise
    if not how.sheet:
        guesses += sheet_guesses(chosen, names, others)
    if is_access_97:
        guesses.append(likely(messages.ACCESS_97(), code="access-97"))

    table = layout.from_columns(data, progress)
    table.sheet = chosen
    table.sheets = names
    table.guesses += guesses
    for column in table.columns:
        column.label = form.prompts.get(column.name, "")
    return table
