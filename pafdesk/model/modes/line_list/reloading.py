"""Tomorrow's file: whether the recipe still applies, and what has changed."""

from pathlib import Path

from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.line_list.counting import likely_outcome
from pafdesk.model.modes.line_list.recipe import Recipe, has, new_recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.tables.table import Table


def _names(counted: Tally) -> list[str]:
    listed = [column["name"] for column in counted["columns"]]
    return listed or [rule["column"] for rule in counted["coding"]] + [
        name for name, _why in counted["left_out"]
    ]


def is_same_study(last: Tally, table: Table) -> bool:
    """Whether the table has most of the last one's columns, and the other way round."""
    shared = sum(has(_names(last), name) for name in table.header)
    same_place = (table.name, table.sheet) == (last["file"], last["sheet"])
    derived = last["recipe"]["join"] or last["recipe"]["split"]
    columns = (
        len(table.header) if derived else max(len(table.header), len(_names(last)) - len(last["definitions"]))
    )
    return shared > columns * (0.5 if same_place else 0.75)


def recipe_for(table: Table, last: Tally) -> Recipe:
    if not is_same_study(last, table):
        return new_recipe(likely_outcome(table))
    recipe = last["recipe"].copy()
    recipe["outcome"] = recipe["outcome"] or likely_outcome(table)
    beside = Path(table.path).parent / Path(recipe["join"]).name
    if (
        recipe["join"]
        and table.path
        and Path(recipe["join"]).parent == Path(last["path"]).parent
        and beside.is_file()
    ):
        recipe["join"] = str(beside)  # The two files were side by side, and still are.
    return recipe


def _cases(counted: Tally) -> int | None:
    outcomes = (column["counts"] for column in counted["columns"] if column["role"] == "outcome")
    return next((counts[0] for counts in outcomes if counts), None)


def what_changed(old: Tally, new: Tally) -> str:
    numbers = (
        (_("Rows: {old:,} → {new:,}."), old["rows_read"] or old["people"], new["rows_read"]),
        (_("Rows that are cases: {old:,} → {new:,}."), _cases(old), _cases(new)),
    )
    said = [
        text.format(old=was, new=now) for text, was, now in numbers if None not in (was, now) and was != now
    ]
    for text, names, others in (
        (_("New columns: {names}."), _names(new), _names(old)),
        (_("Columns gone: {names}."), _names(old), _names(new)),
    ):
        if differing := [shorten(name) for name in names if not has(others, name)]:
            said.append(text.format(names=listing(differing, 6)))
    if not said and (old["exposures"], old["fitted"]) != (new["exposures"], new["fitted"]):
        said.append(_("Some values have changed."))
    if not said:
        said.append(
            _("The file has not changed.") if old["sha256"] == new["sha256"] else _("No count has changed.")
        )
    return " ".join([_("Your choices were kept."), *said])
