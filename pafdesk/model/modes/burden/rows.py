"""Reads the rows of a burden table. Every bad cell is reported with its place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import headings
from pafdesk.model.modes.burden.as_typed import (
    BurdenTable,
)
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats.uncertainty import Estimate

#: The columns whose unit is decided as a whole, and the field by which the user may set it.
UNIT_FIELDS = {
    "prevalence": "prevalence_unit",
    "target_prevalence": "target_unit",
    "weight": "weight_unit",
    "communality": "weight_unit",
}
_KINDS = {"rr": Kind.RATIO, "cases": Kind.CASES}
_BLANKS = {"", "-", "–", "—", ".", "na", "n/a", "nan", "null", "#n/a"}
_REFERENCE = {
    "ref",
    "ref.",
    "reference",
    "1 (ref)",
    "1.0 (ref)",
    "1.00 (ref)",
    "1 (reference)",
    "1.0 (reference)",
    "1.00 (reference)",
}


def _is_percent(heading: str, cells: Sequence[str]) -> bool | None:
    """Whether bare numbers in a column are percentages; None if they are all from 0 to 1 and nothing says."""
    words = heading.lower().replace("95%", "").replace("95 %", "")
    if "%" in words or "percent" in words or "pct" in words:
        return True
    if "proportion" in words:
        return False
    for cell in set(cells):
        try:
            quantity = parsing.read_quantity(parsing.split_estimate(cell).value)
        except InputError:
            continue
        if quantity.out_of == 100 or (quantity.out_of is None and quantity.number > 1):
            return True
    return None


def units(values: Values) -> dict[str, tuple[bool, bool]]:
    """For each column of shares: whether it is in percent, and whether that was a guess."""
    table: BurdenTable = values["grid"]
    roles, found = headings.match(table["header"], table["roles"]), dict[str, tuple[bool, bool]]()
    for role in (role for role in UNIT_FIELDS if role in roles):
        place, choice = roles.index(role), values[UNIT_FIELDS[role]]
        cells = [row[place] for row in table["rows"]]
        percent = _is_percent(table["header"][place], cells) if choice == "auto" else choice == "percent"
        bare = [cell for cell in cells if cell.strip() and "%" not in cell]
        guessed = percent is None and role == "target_prevalence" and found.get("prevalence", (False,))[0]
        mixed = (
            choice == "auto"
            and any("%" in cell.replace("95%", "") for cell in cells)
            and not _is_percent(table["header"][place], bare)
        )
        found[role] = (
            bool(percent or guessed),
            (guessed or mixed) and any(set(cell) & set("123456789") for cell in bare),
        )
    return found


@dataclass(slots=True)
class Line:
    """One row, read. `number` is its index in the table."""

    number: int
    group: str
    factor: str
    level: str
    prevalence: Estimate
    rr: Estimate
    cases: float | None
    target: float | None
    weight: float | None


@dataclass
class RowReader:
    """Reads the cells, and collects what is wrong under the keys "grid:row:column"."""

    values: Values
    #: The confidence level of the limits, in percent.
    level: str
    problems: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.table: BurdenTable = self.values["grid"]
        self.roles = headings.match(self.table["header"], self.table["roles"])
        self.places = {role: place for place, role in enumerate(self.roles)}
        self.units = units(self.values)
        self._field = ""
        self._check_columns()

    def _check_columns(self) -> None:
        header = self.table["header"]
        for role in ("factor", "prevalence", "rr"):
            if role not in self.places:
                message = _("No column was matched to “{role}”. The headings are: {names}.")
                raise InputError(message.format(role=role, names=shorten(", ".join(header), 200)), "grid")
        kinds = [{"communality": "weight"}.get(role, role) for role in self.roles]
        for place, role in enumerate(kinds):
            if role not in ("group", headings.IGNORED) and kinds.index(role) != place:
                message = _(
                    "“{first}” and “{second}” both look like the column for {role}. Rename one, or "
                    "mark it as not used."
                )
                raise InputError(
                    message.format(
                        first=header[kinds.index(role)], second=header[place], role=headings.ROLES[role]
                    ),
                    "grid",
                )

    def flag(self, number: int, role: str, reason: str) -> None:
        place = self.places.get(role, self.places["factor"])
        message = _("Row {row}, column “{column}”: {reason}").format(
            row=number + 1, column=shorten(self.table["header"][place]), reason=reason
        )
        self.problems.setdefault(f"grid:{number}:{place}", message)
        self._field = self._field or role

    def stop_if_flagged(self) -> None:
        for message in self.problems.values():
            more = (
                _(" Other cells with problems: {count:,}.").format(count=len(self.problems) - 1)
                if len(self.problems) > 1
                else ""
            )
            raise InputError(message + more, self._field, self.problems)

    def _column(self, role: str, required: bool = False) -> Callable[[int, list[str]], Estimate | None]:
        """The function that reads this role's estimate from a row."""
        label = {"rr": _("The RR"), "cases": _("The number of cases")}.get(
            role, headings.ROLES[role].capitalize()
        )
        reader = NumberReader(
            label, _KINDS.get(role, Kind.PROPORTION), 100 if self.units.get(role, (False,))[0] else 1
        )
        places = [self.places.get(role + suffix) for suffix in ("", "_lower", "_upper", "_limits")]
        seen: dict[tuple[str, ...], Estimate] = {}

        def read(number: int, row: list[str]) -> Estimate | None:
            texts = tuple(
                "" if place is None or row[place].strip().lower() in _BLANKS else row[place].strip()
                for place in places
            )
            if texts in seen:
                return seen[texts]
            text, lower, upper, both = texts
            if not text:
                if required:
                    self.flag(number, role, _("It has no number."))
                return None
            text = "1" if role == "rr" and text.lower() in _REFERENCE else text
            remarks: list[str] = []
            try:
                if both and both.lower() not in _REFERENCE:
                    text = f"{text} ({both.strip('()[]')})"
                estimate = reader.estimate(text, lower, upper, self.level, remarks)
                if estimate.has_limits and not required:
                    raise InputError(_("It takes one number, without limits."))
                if lower and estimate.lower != reader.number(lower, [], limit=True):
                    raise InputError(
                        _("It has limits both in the cell and in other columns, and they differ.")
                    )
            except InputError as error:
                self.flag(number, role, str(error))
                return None
            if remarks and parsing.read_quantity(parsing.split_estimate(text).value, reader.large).doubtful:
                self.remarks.append(_("Row {row}: {remark}").format(row=number + 1, remark=remarks[0]))
            seen[texts] = estimate
            return estimate

        return read

    def lines(self) -> list[Line]:
        readers = [self._column("prevalence", True), self._column("rr", True)]
        weight_role = "communality" if "communality" in self.places else "weight"
        readers += [self._column(role) for role in ("cases", "target_prevalence", weight_role)]
        group_places = [place for place, role in enumerate(self.roles) if role == "group"]
        rows = self.table["rows"]
        group_places = [place for place in group_places if any(row[place].strip() for row in rows)]
        lines = []
        for number, row in enumerate(rows):
            if not "".join(row).strip():
                continue
            factor, level = (
                _name(row[self.places[role]]) if role in self.places else "" for role in ("factor", "level")
            )
            parts = [_name(row[place]) for place in group_places]
            if not factor:
                self.flag(number, "factor", _("It is empty. Name the factor on every row."))
            if not all(parts):
                self.flag(number, "group", _("It is empty. Name the group on every row."))
            prevalence, rr, *others = (read(number, row) for read in readers)
            cases, target, weight = (item.value if item else None for item in others)
            if weight is not None and weight_role == "communality":
                weight = 1 - weight
            if prevalence and rr:
                lines.append(
                    Line(number, " / ".join(parts), factor, level, prevalence, rr, cases, target, weight)
                )
        if not lines and not self.problems:
            raise InputError(_("The table is empty. Type or paste rows, or open a file."), "grid")
        return lines


def _name(text: str) -> str:
    return " ".join(printable(text).split())
