"""Tomorrow's file: whether the recipe still applies, and what has changed."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import name_key
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.people import likely_outcome
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table

#: A table is the same study if it has more than this share of the columns; or this, if its name is the same.
_SHARED_COLUMNS = 0.75
_SHARED_COLUMNS_BY_NAME = 0.5


def _names(tally: Tally) -> list[str]:
    """The columns. A tally of format 1 lists them only by what became of them."""
    return tally.names or [*(rule.column for rule in tally.coding), *dict(tally.left_out)]


def _not_among(names: Iterable[str], others: Iterable[str]) -> list[str]:
    keys = set(map(name_key, others))
    return [name for name in names if name_key(name) not in keys]


def _suits_steps(last: Tally, table: Table) -> bool:
    """Steps may have renamed every column, so it is enough that most of the headings are known to them."""
    from pafdesk.model.steps import catalogue

    written = name_key(catalogue.as_json(last.recipe.steps))
    unknown = [name for name in _not_among(table.header, _names(last)) if name_key(name) not in written]
    has_own_headings = last.recipe.steps[0].do == "headings"
    is_same_file = (table.name, table.sheet) == (last.file, last.sheet)
    return (
        is_same_file
        or 2 * len(unknown) < len(table.header)
        or (has_own_headings and len(table.header) == last.columns_read)
    )


def is_same_study(last: Tally, table: Table) -> bool:
    """Whether the table has most of the last one's columns, and the other way round."""
    if last.recipe.steps and _suits_steps(last, table):
        return True
    columns = len(table.header)
    shared = columns - len(_not_among(table.header, _names(last)))
    if not (last.recipe.join or last.recipe.split):
        columns = max(columns, len(_not_among(_names(last), dict(last.recipe.define))))
    same_name = (table.name, table.sheet) == (last.file, last.sheet)
    return shared > columns * (_SHARED_COLUMNS_BY_NAME if same_name else _SHARED_COLUMNS)


def recipe_for(table: Table, last: Tally) -> Recipe:
    """The last recipe, if the table is the same study; or else a new one."""
    recipe = last.recipe if is_same_study(last, table) else Recipe()
    recipe = recipe.with_columns(roles.OUTCOME, [recipe.column(roles.OUTCOME) or likely_outcome(table)])
    if recipe.join and table.path and Path(recipe.join).parent == Path(last.path).parent:
        beside = Path(table.path).parent / Path(recipe.join).name
        if beside.is_file():  # The two files were side by side, and still are.
            return replace(recipe, join=str(beside))
    return recipe


def _cases(tally: Tally) -> int | None:
    outcomes = (column.counts for column in tally.columns if column.role == roles.OUTCOME.key)
    return next((counts[0] for counts in outcomes if counts), None)


def what_changed(old: Tally, new: Tally) -> str:
    changes = []
    old_rows = old.rows_read or old.people
    if old_rows != new.rows_read:
        changes.append(_("Rows: {old:,} → {new:,}.").format(old=old_rows, new=new.rows_read))
    cases = _cases(old), _cases(new)
    if None not in cases and cases[0] != cases[1]:
        changes.append(_("Rows that are cases: {old:,} → {new:,}.").format(old=cases[0], new=cases[1]))
    if added := _not_among(_names(new), _names(old)):
        changes.append(_("New columns: {names}.").format(names=listing(map(shorten, added), 6)))
    if gone := _not_among(_names(old), _names(new)):
        changes.append(_("Columns gone: {names}.").format(names=listing(map(shorten, gone), 6)))
    if not changes:
        if (old.exposures, old.regression) != (new.exposures, new.regression):
            changes.append(_("Some values have changed."))
        elif old.sha256 == new.sha256:
            changes.append(_("The file has not changed."))
        else:
            changes.append(_("No count has changed."))
    return " ".join(map(str, [_("Your choices were kept."), *changes]))
