"""Reads downloads in a known layout: the GBD results tool's, and the WHO's Global Health Observatory's.

In these, one column holds numbers of several kinds, and others say which kind each row has.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question, answer, certain, unsettled
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.names import name_key
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources.cells import factorised
from pafdesk.model.modes.burden.sources.view import View
from pafdesk.model.numbers.kinds import Kind
from pafdesk.stats import Array

#: For each of our headings, those that the downloads use, the likeliest first.
_GBD = {
    "value": "val",
    "measure": "measure name|measure",
    "metric": "metric name|metric",
    "risk": "rei name|rei",
    "lower": "lower",
    "upper": "upper",
    "outcome": "cause name|cause",
    "location": "location name|location",
    "sex": "sex name|sex",
    "age": "age name|age|age group name",
    "year": "year|year id",
}
_GHO = {
    "value": "factvaluenumeric|numericvalue|numeric|rate per 100 n|percent pop n|"
    "count n|amount n|first tooltip",
    "measure": "indicator|ind name|gho (display)|indicatorcode",
    "lower": "factvaluenumericlow|low|rate per 100 nl|percent pop nl|amount nl",
    "upper": "factvaluenumerichigh|high|rate per 100 nu|percent pop nu|amount nu",
    "location": "location|geo name short|country (display)|spatialdim",
    "sex": "dim sex|sex (display)",
    "age": "dim age|agegroup (display)",
    "year": "period|dim time|year (display)|timedim",
}
#: The total that a measure is, by a word of its name.
_MEASURES = {
    "death": roles.DEATHS,
    "daly": roles.DALYS,
    "yll": roles.YLLS,
    "yld": roles.YLDS,
    "inciden": roles.CASES,
    "prevalence": roles.CASES,
    "population": roles.POPULATION,
}
_KEYS = {"outcome": roles.OUTCOME, "factor": roles.FACTOR}


@dataclass(frozen=True)
class Selection:
    """The rows of a download that hold one kind of number, and the columns that are read."""

    rows: Array
    #: Our heading and the role for each column, by its place.
    columns: Mapping[int, tuple[str, Role]]
    guesses: tuple[Guess, ...] = ()

    def view(self, whole: View, rows: Array) -> View:
        typed = whole.table
        table = replace(
            typed,
            header=[heading for heading, _role in self.columns.values()],
            roles=[role.key for _heading, role in self.columns.values()],
            rows=[[typed.rows[row][position] for position in self.columns] for row in rows.tolist()],
            guesses=(*typed.guesses, *self.guesses),
            percents_seen=True,
        )
        return View(
            table, whole.number, typed, rows, rows * 0, [(position,) for position in self.columns], True
        )


def _positions(table: BurdenTable, layout: Mapping[str, str]) -> dict[str, int]:
    header = list(map(words.folded, table.header))
    found = {ours: [name for name in theirs.split("|") if name in header] for ours, theirs in layout.items()}
    return {ours: header.index(names[0]) for ours, names in found.items() if names}


def _keys(table: BurdenTable, positions: Mapping[str, int]) -> dict[int, tuple[str, Role]]:
    """The columns that name the rows. The user may give any column a role, or none."""
    names = ("outcome", "factor", "location", "sex", "age", "year")
    found = {positions[name]: (name, _KEYS.get(name, roles.GROUP)) for name in names if name in positions}
    for position, key in enumerate(table.roles):
        if key and ROLES[key].names_rows:
            found[position] = found.get(position, (table.header[position], roles.GROUP))[0], ROLES[key]
        elif key == roles.IGNORED.key:
            found.pop(position, None)
    return found


def _figures(positions: Mapping[str, int], heading: str, role: Role) -> dict[int, tuple[str, Role]]:
    found = {positions["value"]: (heading, role)}
    for end in ("lower", "upper"):
        if end in positions and (limit := role.precision(end)):
            found[positions[end]] = f"{heading}, {end}", limit
    return found


def _rows_by(table: BurdenTable, position: int | None) -> dict[str, Array]:
    """Whether each row has each text of a column, whatever its case or spacing."""
    if position is None:
        return {"": np.ones(len(table.rows), bool)}
    texts, codes = factorised(table.column(position))
    first_spellings = {name_key(text): text for text in reversed(texts)}
    spellings = np.array([texts.index(first_spellings[name_key(text)]) for text in texts])[codes]
    return {texts[code]: spellings == code for code in np.unique(spellings).tolist()}


def _total_named(measure: str) -> Role | None:
    return next((role for word, role in _MEASURES.items() if word in words.folded(measure)), None)


def _what_is_it(table: BurdenTable, position: int, measure: str) -> Question:
    name = table.header[position]
    text = _("It is not clear what “{name}” holds for “{measure}”. Rates cannot be used.")
    offered = (roles.PREVALENCE, roles.MEAN, roles.DEATHS, roles.CASES)
    answers = (answer(role.label, columns=f"{name}={role.key}") for role in offered)
    return Question(unsettled(text.format(name=name, measure=shorten(measure, 80)), *answers), "grid")


def _rows_of_metric(
    table: BurdenTable, positions: Mapping[str, int], wanted: str
) -> tuple[Array, list[Guess]]:
    by_metric = _rows_by(table, positions.get("metric"))
    chosen = [name for name in by_metric if name_key(name) in (wanted, "") or not name.strip()]
    if not chosen:
        message = _("This download has only {metrics}. Download it again with the metric “{wanted}”.")
        raise InputError(message.format(metrics=listing(by_metric), wanted=wanted.title()), "file")
    others = [name for name in by_metric if name not in chosen]
    text = _("Only the rows of “{metric}” were used, and not those of: {others}.")
    guesses = [certain(text.format(metric=chosen[0], others=listing(others)))] if others else []
    return np.any([by_metric[name] for name in chosen], axis=0), guesses


def _of_gbd(table: BurdenTable, positions: dict[str, int]) -> Iterator[Selection]:
    """Each measure is a total of its own. Incidence comes before prevalence as the cases."""
    chosen = ROLES.get(table.roles[positions["value"]])
    is_share = chosen is not None and chosen.holds is Kind.PROPORTION
    if "risk" in positions and not chosen and any(table.column(positions["risk"])):
        message = _(
            "This download is by risk factor (“{name}”), so its numbers are attributable already. Download "
            "the totals by cause."
        )
        raise InputError(message.format(name=table.header[positions["risk"]]), "file")
    if is_share:
        positions["factor"] = (
            positions["risk"] if "risk" in positions else positions.pop("outcome", positions["value"])
        )
    rows, guesses = _rows_of_metric(table, positions, "percent" if is_share else "number")
    by_measure = _rows_by(table, positions.get("measure"))
    found: dict[Role, str] = {}
    for measure in sorted(by_measure, key=lambda name: "prevalence" in name.lower()):
        role = chosen if chosen and len(by_measure) == 1 else _total_named(measure)
        if role and role is not roles.IGNORED:
            found.setdefault(role, measure)
    if not found or (is_share and len(by_measure) > 1):
        raise _what_is_it(table, positions["value"], listing(by_measure))
    if unused := [measure for measure in by_measure if measure not in found.values()]:
        guesses.append(certain(_("These measures were not used: {names}.").format(names=listing(unused))))
    for role, measure in found.items():
        columns = _keys(table, positions) | _figures(positions, "proportion" if is_share else role.key, role)
        yield Selection(rows & by_measure[measure], columns, tuple(guesses))
        guesses = []


def _role_of_indicator(indicator: str, heading: str) -> Role | None:
    text = words.folded(f"{indicator} {heading}")
    if re.search(r"per 1[ ,]?0{3}|per 100[ ,]?000|mortality rate|death rate", text):
        return None
    if re.search(r"%|prevalence|percent|per 100\b", text):
        return roles.PREVALENCE
    if re.search(r"\bmean\b|concentration|per capita", text):
        return roles.MEAN
    return _total_named(text)


def _dimensions(table: BurdenTable) -> dict[int, tuple[str, Role]]:
    """The Observatory's columns Dim1 to Dim3, each named by the column that gives its type."""
    header = [words.folded(name).replace(" ", "") for name in table.header]
    found = {}
    for name in (name for name in ("dim1", "dim2", "dim3") if name in header):
        position = header.index(name)
        if table.roles[position] or not any(table.column(position)):
            continue
        kinds = (
            filter(None, table.column(header.index(f"{name}type"))) if f"{name}type" in header else iter(())
        )
        kind = next(kinds, table.header[position])
        found[position] = kind, roles.OUTCOME if "cause" in kind.lower() else roles.GROUP
    return found


def _of_gho(table: BurdenTable, positions: dict[str, int]) -> Iterator[Selection]:
    """An indicator of exposure is a factor."""
    value = positions["value"]
    rows_by_role: dict[Role, Array] = {}
    for indicator, rows in _rows_by(table, positions["measure"]).items():
        role = ROLES.get(table.roles[value]) or _role_of_indicator(indicator, table.header[value])
        if role is None or (role in roles.TOTALS and role in rows_by_role):
            raise _what_is_it(table, value, indicator)
        rows_by_role[role] = rows_by_role.get(role, False) | rows
    for role, rows in rows_by_role.items():
        factor = {"factor": positions["measure"]} if role in roles.EXPOSURES else {}
        heading = f"{role.key} (%)" if role is roles.PREVALENCE else role.key
        columns = _dimensions(table) | _keys(table, positions | factor) | _figures(positions, heading, role)
        yield Selection(rows, columns)


def selections(table: BurdenTable) -> list[Selection]:
    """Empty if the table is no such download."""
    if not (table.rows and positions_read(table)):
        return []
    positions = _positions(table, _GBD)
    return list(
        _of_gbd(table, positions) if "value" in positions else _of_gho(table, _positions(table, _GHO))
    )


def positions_read(table: BurdenTable) -> set[int]:
    """The columns that reading such a download needs; none if the table is no such download."""
    for layout in (_GBD, _GHO):
        positions = _positions(table, layout)
        if "value" in positions and not positions.keys().isdisjoint({"measure", "metric"}):
            dimensions = (
                position
                for position, name in enumerate(table.header)
                if re.fullmatch(r"dim\d ?(type)?", words.folded(name))
            )
            return {*positions.values(), *dimensions}
    return set()
