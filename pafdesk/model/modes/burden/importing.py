"""Brings a file into the one shape that the tab reads: sheets are joined, and columns by sex or year become
rows.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from pafdesk.base import words
from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.stored_text import as_stored, in_english
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.burden import as_typed
from pafdesk.model.modes.burden.as_typed import IGNORED, BurdenTable
from pafdesk.model.modes.burden.reading import headings
from pafdesk.model.modes.burden.reading.headings import TOTALS
from pafdesk.model.modes.burden.reading.naming import name_key
from pafdesk.model.modes.burden.reading.roles import EXPOSURES, Roles
from pafdesk.tables.table import Table

_RATIOS = ("rr", "log_rr")
_FIGURES = (*headings.ESTIMATES, *TOTALS, "population", "target_prevalence", "sd")


def _chosen(table: BurdenTable, columns: Sequence[str]) -> BurdenTable:
    """With the roles that the user gave to the headings that this table has."""
    own = {" ".join(name.split()).casefold() for name in table["header"]}
    return as_typed.with_roles(table, [text for text in columns if as_typed.role_in(text)[0] in own])


def _without(heading: str, unknown: Sequence[str]) -> str:
    pattern = r"[\W_]*".join(map(re.escape, unknown))
    rest = re.sub(
        rf"(?<![^\W\d_]){pattern}(?![^\W\d_])", "", words.folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    )
    return " ".join(re.sub(r"\(\s*\)|\[\s*\]|[,:-]\s*(?=\(|$)|^[,:-]", "", rest).split())


def _wide_columns(table: BurdenTable, sheet: str) -> dict[int, tuple[str, str]]:
    """For each column that is for one group: its heading without the group, and the group."""
    roles, found = Roles(table), {}
    lacking = "" if roles.place(*EXPOSURES) is not None or roles.place(*_RATIOS) is None else "prevalence"
    implied = sheet if headings.read(sheet).role in _FIGURES and not headings.read(sheet).unknown else lacking
    for place, (name, heading) in enumerate(zip(roles.header, roles.headings, strict=True)):
        if roles.chosen[place] or not roles.is_numeric(place):
            continue
        if heading.role in _FIGURES and heading.unknown:
            found[place] = _without(name, heading.unknown), " ".join(heading.unknown)
        elif implied and not heading.role and heading.unknown and not heading.end:
            found[place] = implied, name
    groups = {
        heading: {group for other, group in found.values() if other == heading}
        for heading, _group in found.values()
    }
    return {place: pair for place, pair in found.items() if len(groups[pair[0]]) > 1}


def _same_word(name: str) -> str:
    """Men on one sheet are males on another."""
    return next((kind for kind in ("male", "female") if words.is_a(kind, name)), name_key(name))


def lengthened(table: BurdenTable, sheet: str = "") -> BurdenTable:
    """With a row for each group, if it has a column for each."""
    wide = _wide_columns(table, sheet)
    groups = {_same_word(group): group for _heading, group in reversed(wide.values())}
    names = list(dict.fromkeys(heading for heading, _group in wide.values()))
    places = {(heading, _same_word(group)): place for place, (heading, group) in wide.items()}
    sexes, years = (
        groups.keys() & {"male", "female"},
        all(re.fullmatch(r"(19|20)\d\d", group) for group in groups),
    )
    split_totals = any(headings.read(name).role in TOTALS for name in names)
    if (
        not wide
        or len(places) != len(names) * len(groups)
        or not (sexes or years or split_totals or sheet or len(groups) > 2)
    ):
        return table
    as_typed.check_length(len(table["rows"]) * len(groups))
    # A total for everyone would be counted once for each group.
    kept = [
        place
        for place, name in enumerate(table["header"])
        if place not in wide and not (headings.read(name).role in TOTALS and split_totals)
    ]
    if not split_totals and (
        whole := [
            table["header"][place] for place in kept if headings.read(table["header"][place]).role in TOTALS
        ]
    ):
        message = _(
            "There is a column for each of {groups}, but one of “{name}” for them all. Give each its own."
        )
        raise InputError(message.format(groups=listing(groups.values(), 4), name=whole[0]), "file")
    order = list(dict.fromkeys(_same_word(group) for _heading, group in wide.values()))
    rows = [
        [groups[key], *(row[place] for place in kept), *(row[places[name, key]] for name in names)]
        for key in order
        for row in table["rows"]
    ]
    text = _("The columns for each of these became rows of that group: {groups}.").format(
        groups=listing((groups[key] for key in order), 8)
    )
    guess = (
        certain
        if (sexes or years) and all(headings.read(table["header"][place]).role or sheet for place in wide)
        else likely
    )
    return {
        **table,
        "header": [
            "sex" if sexes else "year" if years else "group",
            *(table["header"][place] for place in kept),
            *names,
        ],
        "roles": ["" if sexes else "group", *(table["roles"][place] for place in kept), *[""] * len(names)],
        "rows": rows,
        "guesses": [
            *table["guesses"],
            guess(
                text
                + (" " + _("They were taken as: {role}.").format(role=names[0]) if guess is likely else "")
            ),
        ],
    }


def _keys(table: BurdenTable) -> dict[str, int]:
    """The columns that can name a row, under a name that other sheets' would have too."""
    found = {}
    for place, (name, choice) in enumerate(zip(table["header"], table["roles"], strict=True)):
        role = choice or (headings.read(name).role if not headings.read(name).loose else "")
        if role in ("factor", "level", "outcome"):
            found[role] = place
        elif role in ("group", "period") or (not role and not headings.read(name).end):
            found[{"gender": "sex"}.get(name_key(name), name_key(name))] = place
    return found


def _joined(
    first: BurdenTable, second: BurdenTable, names: tuple[str, str], guesses: list[Guess]
) -> BurdenTable:
    """Every pair of rows that agree in the columns that both tables have.

    Rows without a partner are reported.
    """
    own, other = _keys(first), _keys(second)
    shared = [key for key in own if key in other]
    spelled = cache(_same_word)
    partners: dict[tuple[str, ...], list[list[str]]] = {}
    for row in second["rows"]:
        partners.setdefault(tuple(spelled(row[other[key]]) for key in shared), []).append(row)
    keys = [tuple(spelled(row[own[key]]) for key in shared) for row in first["rows"]]
    as_typed.check_length(sum(len(partners.get(key, ())) for key in keys))
    added = [place for place in range(len(second["header"])) if place not in (other[key] for key in shared)]
    rows = [
        row + [partner[place] for place in added]
        for row, key in zip(first["rows"], keys, strict=True)
        for partner in partners.get(key, ())
    ]
    if not rows:
        message = _("No row of {first} has a partner in {second}, going by: {columns}.")
        raise InputError(message.format(first=names[0], second=names[1], columns=listing(shared)), "file")
    used = set(keys)
    for (name, lacking), alone, places in (
        (names, [row for row, key in zip(first["rows"], keys, strict=True) if key not in partners], own),
        (names[::-1], [row for key, group in partners.items() if key not in used for row in group], other),
    ):
        if alone:
            which = dict.fromkeys(" / ".join(shorten(row[places[key]]) for key in shared) for row in alone)
            text = _(
                "Rows of {name} that have no partner in {other}, and were left out: {count:,}. They are "
                "for: {rows}."
            )
            guesses.append(
                likely(
                    text.format(name=name, other=lacking, count=len(alone), rows=listing(which, 200)),
                    code="rows-unmatched",
                )
            )
    return {
        **first,
        "header": first["header"] + [second["header"][place] for place in added],
        "roles": first["roles"] + [second["roles"][place] for place in added],
        "rows": rows,
    }


def _gives(table: BurdenTable) -> set[str]:
    roles = set(Roles({**table, "rows": table["rows"][:200]}).roles)
    kinds = {"rr": _RATIOS, "exposure": EXPOSURES, "totals": TOTALS, "population": ("population",)}
    return {kind for kind, members in kinds.items() if not roles.isdisjoint(members)}


def _of_table(table: Table, columns: Sequence[str], sheet: str = "") -> BurdenTable:
    as_typed.check_length(table.length)
    typed: BurdenTable = {
        **as_typed.table_of(table.header, table.rows()),
        "guesses": table.guesses,
        "percents_seen": table.percents_seen,
    }
    return _chosen(lengthened(_chosen(typed, columns), sheet), columns)


def _of_sheets(table: Table, columns: Sequence[str], progress: Progress) -> BurdenTable | None:
    """The sheets that between them give the ratios, the exposure and any totals, joined."""
    from pafdesk.tables.files import read_table

    chosen, given, guesses = dict[str, BurdenTable](), set[str](), list[Guess]()
    for name in table.filled_sheets[:12]:
        sheet = _of_table(
            read_table(Path(table.path), replace(table.how, sheet=name), progress, percents=True),
            columns,
            name,
        )
        if (gives := _gives(sheet)) and not (gives - {"population"}) & given and not gives <= given:
            chosen[name], given = sheet, given | gives
            guesses += [{**guess, "text": f"{name}: {guess['text']}"} for guess in sheet["guesses"]]
    if not {"rr", "exposure"} <= given:
        return None
    (name, found), *others = sorted(chosen.items(), key=lambda item: not _gives(item[1]) & {"rr", "exposure"})
    for other, sheet in others:
        finer = [
            key
            for key, place in _keys(found).items()
            if key not in (*_keys(sheet), "factor", "level")
            and len({row[place] for row in found["rows"]}) > 1
            and (Roles(found).roles[place] != IGNORED)
        ]
        if not _gives(sheet) & {"rr", "exposure"} and (
            unsplit := [key for key in finer if key != "outcome" or "totals" in _gives(sheet)]
        ):
            message = _(
                "The sheet {name} is not split by {columns} as the others are, so its totals would be "
                "counted more than once."
            )
            raise InputError(message.format(name=other, columns=listing(unsplit)), "file")
        found, name = _joined(found, sheet, (name, other), guesses), f"{name} + {other}"
    text = (
        _("These sheets were joined on the columns that they share: {names}.")
        if others
        else _("The sheet “{names}” was read.")
    )
    return {**found, "guesses": [certain(text.format(names=listing(chosen))), *guesses]}


@in_english()
def imported(table: Table, columns: Sequence[str] = (), progress: Progress = no_progress) -> BurdenTable:
    """`columns` are roles, as texts such as "P=ignore"."""
    several = not table.how.sheet and len(table.filled_sheets) > 1
    found = (_of_sheets(table, columns, progress) if several else None) or _of_table(table, columns)
    if (
        several
        and len(found["guesses"])
        and _gives(first := _of_table(table, columns)) >= {"rr", "exposure"}
        and found["header"] == first["header"]
    ):
        found = first  # One sheet is enough, so another may be a rival to it.
    return as_typed.with_roles({**found, "guesses": as_stored(found["guesses"])}, columns)


@in_english()
def of_rows(header: Sequence[str], rows: list[list[str]], columns: Sequence[str]) -> BurdenTable:
    return as_typed.with_roles(lengthened(_chosen(as_typed.table_of(header, rows), columns)), columns)
