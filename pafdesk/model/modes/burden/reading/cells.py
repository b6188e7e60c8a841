"""Reads a burden table's numbers, a column at a time. Every bad cell is reported with its place."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question, answer, certain, likely, unsettled
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden.as_typed import IGNORED, ROLES
from pafdesk.model.modes.burden.reading import headings
from pafdesk.model.modes.burden.reading.roles import Roles
from pafdesk.model.modes.burden.reading.units import UNIT_FIELDS, unit_of
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array, fractions, quietly, score
from pafdesk.stats.curves import Curves
from pafdesk.stats.distributions import z_for

_BLANKS = frozenset({"", "-", "–", "—", ".", "..", "...", "…", "na", "n/a", "nan", "null", "#n/a"})
_MOST_FLAGGED = 1000
_PLAIN = r"(?![1-9]\d{0,2}\.\d{3}(?!\d))\d{1,15}(?:\.\d{1,25})?"
#: The commonest forms, which need none of the general reader's care. Without `large`, "1.234" is one of them.
_QUICK = {
    large: re.compile(rf"({number})(%?)(?: \(({number})\2(?:-|–| to )({number})\2\))?", re.ASCII)
    for large, number in ((True, _PLAIN), (False, r"\d{1,15}(?:\.\d{1,25})?"))
}
_RANGES = {Kind.PROPORTION: (1e-15, 1), Kind.RATIO: (1e-6, 1e6)}


def factorised(texts: Sequence[object]) -> tuple[list[Any], Array]:
    """The distinct items in order of first appearance, and each one's number."""
    numbers = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, texts), np.int64, len(texts))


def _is_reference(text: str) -> bool:
    return words.is_a("reference", re.sub(r"^1([.,]0+)? ?", "", text).strip("()[] "))


class Cells:
    """Collects what is wrong under the keys "grid:row:column"."""

    def __init__(self, roles: Roles, values: Values) -> None:
        self.roles, self.values, self.length = roles, values, len(roles.table["rows"])
        self.guesses: list[Guess] = [*roles.table["guesses"], *roles.guesses]
        #: For each column of shares, what a bare number is out of.
        self.units: dict[str, int] = {}
        self._problems: dict[tuple[int, int], tuple[str, str]] = {}
        self._remarks: list[str] = []

    def has(self, role: str) -> bool:
        return self.roles.place(role) is not None

    def texts(self, role: str) -> list[str]:
        place = self.roles.place(role)
        return [""] * self.length if place is None else self.roles.column(place)

    def heading(self, role: str) -> str:
        return self.roles.header[self.roles.place(role) or 0]

    def blank(self, *roles: str) -> Array:
        """The rows in which all these cells are empty."""
        found = np.ones(self.length, bool)
        for role in filter(self.has, roles):
            found &= np.fromiter(
                (text.strip().lower() in _BLANKS for text in self.texts(role)), bool, self.length
            )
        return found

    def flag(self, rows: Iterable[int], role: str, reason: str) -> None:
        place = self.roles.place(role)
        place = (self.roles.place("factor") or 0) if place is None else place
        for row in islice(rows, _MOST_FLAGGED):
            self._problems.setdefault((int(row), place), (role, reason))

    def stop_if_flagged(self) -> None:
        if not self._problems:
            return
        text, found = _("Row {row}, column “{column}”: {reason}"), sorted(self._problems.items())
        problems = {
            f"grid:{row}:{place}": text.format(
                row=row + 1, column=shorten(self.roles.header[place]), reason=reason
            )
            for (row, place), (_role, reason) in found[:_MOST_FLAGGED]
        }
        more = (
            _(" Other cells with problems: {count:,}.").format(count=len(found) - 1) if len(found) > 1 else ""
        )
        raise InputError(next(iter(problems.values())) + more, found[0][1][0], problems)

    def _reader(self, role: str) -> NumberReader:
        label = {"rr": _("The RR"), "cases": _("The number of cases")}.get(role, ROLES[role].capitalize())
        if role not in UNIT_FIELDS:
            kinds = {
                "rr": Kind.RATIO,
                **dict.fromkeys((*headings.TOTALS, "population", "sample", "exposed_count"), Kind.CASES),
            }
            return NumberReader(label, kinds.get(role, Kind.NUMBER))
        per, guesses = unit_of(role, self.roles, self.values, self.units)
        self.units[role] = per
        self.guesses += guesses
        text = {
            1: _("The {column} column was read as proportions (0.25 is 25%)."),
            100: _("The {column} column was read as percentages."),
        }.get(per, _("The {column} column was read as per {per:,}."))
        if not self.blank(role).all():
            self.guesses.append(certain(text.format(column=ROLES[role], per=per), code="column-unit"))
        return NumberReader(label, Kind.PROPORTION, per)

    def _carefully(
        self, reader: NumberReader, texts: Sequence[str], level: str, limits: bool
    ) -> tuple[tuple[float, ...], str]:
        """The value, its limits and their reach; and any remark. Raises InputError."""
        text, lower, upper, both = ("" if part.strip().lower() in _BLANKS else part.strip() for part in texts)
        if not text:
            return (np.nan,) * 4, ""
        if text.startswith("#"):
            raise InputError(
                _("It holds the error {text}. Mend the formula in the workbook.").format(text=shorten(text))
            )
        if _is_reference(text) and reader.kind is not Kind.PROPORTION:
            return (float(reader.kind is Kind.RATIO), np.nan, np.nan, 1), ""
        text, remarks = (
            f"{text} ({both.strip('()[]')})" if both and not _is_reference(both) else text,
            list[str](),
        )
        lower, upper = ("" if _is_reference(part) else part for part in (lower, upper))
        found = reader.estimate(text, lower, upper, level, remarks)
        if found.has_limits and not limits:
            raise InputError(_("It takes one number, without limits."))
        if lower and found.lower != reader.number(lower, [], limit=True):
            raise InputError(_("It has limits both in the cell and in other columns, and they differ."))
        doubtful = (
            remarks and parsing.read_quantity(parsing.split_estimate(text).value, reader.large).doubtful
        )
        ends = (np.nan if end is None else end for end in (found.lower, found.upper))
        return (found.value, *ends, z_for(found.level)), remarks[0] if doubtful else ""

    def read(self, role: str, used: Array, limits_of: str = "", reader: NumberReader | None = None) -> Curves:
        """A column's values, NaN where blank. Only the rows that are `used` can be wrong."""
        if not self.has(role):
            return Curves.exact(np.full(self.length, np.nan))
        reader, others = (
            reader or self._reader(role),
            [f"{limits_of}_{end}" for end in ("lower", "upper", "limits")],
        )
        stated = [
            self.roles.headings[place].level
            for name in (role, *others)
            if (place := self.roles.place(name)) is not None
        ]
        level = self.values["limits_level"] if self.values["limits_level"] != "95" else str(max(stated) or 95)
        apart = any(map(self.has, others))
        distinct, codes = factorised(
            list(zip(*map(self.texts, (role, *others)), strict=True)) if apart else self.texts(role)
        )
        quick, power, reach = (
            _QUICK[reader.large].fullmatch,
            f"e-{len(str(reader.per)) - 1}",
            z_for(int(level) / 100),
        )
        least, most = _RANGES.get(reader.kind, (1e-15, 1e15))
        found = []
        for number, texts in enumerate(distinct):
            text = texts if not apart else f"{texts[0]} ({texts[1]}-{texts[2]})" if not texts[3] else ""
            if (
                (parts := quick(text))
                and (reader.kind is Kind.PROPORTION or not parts[2])
                and (limits_of or not parts[3])
            ):
                scale = "e-2" if parts[2] else power
                value = float(parts[1] + scale)
                low, high = (float(parts[3] + scale), float(parts[4] + scale)) if parts[3] else (value, value)
                if least <= low <= value <= high <= most:
                    found.append((value, low, high, reach) if parts[3] else (value, np.nan, np.nan, reach))
                    continue
            try:
                figures, remark = self._carefully(
                    reader, texts if apart else (texts, "", "", ""), level, bool(limits_of)
                )
            except InputError as error:
                figures, remark = (np.nan,) * 4, ""
                if len(self._problems) < _MOST_FLAGGED:
                    self.flag(np.flatnonzero((codes == number) & used), role, str(error))
            if remark and len(self._remarks) < 50:
                self._remarks.append(
                    _("Row {row}: {remark}").format(row=int(np.argmax(codes == number)) + 1, remark=remark)
                )
            found.append(figures)  # type: ignore[arg-type]
        value, lower, upper, reaches = np.array(found).reshape(-1, 4)[codes].T
        kinds = (np.full(self.length, reader.kind is kind) for kind in (Kind.PROPORTION, Kind.NUMBER))
        return Curves(value, lower, upper, reaches, *kinds)

    def _errors(self, role: str, used: Array, reader: NumberReader | None = None) -> Array:
        errors = self.read(role, used, reader=reader).value
        self.flag(np.flatnonzero(used & (errors < 0)), role, _("A standard error cannot be negative."))
        return errors

    @staticmethod
    def _with_errors(found: Curves, errors: Array) -> Curves:
        """Limits from standard errors on the scale on which each value moves."""
        if not (errors > 0).any():
            return found
        moved = [found.value * np.exp(side * errors) for side in (-1, 1)]
        lower, upper = (
            np.where(
                found.linear,
                found.value + side * errors,
                np.where(found.logit, end / (end + 1 - found.value), end),
            )
            for side, end in zip((-1, 1), moved, strict=True)
        )
        return replace(found, lower=lower, upper=upper, reach=np.ones(len(errors))).where(
            np.isfinite(upper) & (errors > 0) & ~found.has_limits, found
        )

    @quietly
    def ratios(self, used: Array) -> Curves:
        if self.has("log_rr"):
            logs = self.read("log_rr", used, "rr")
            self.flag(
                np.flatnonzero(used & (np.abs([logs.value, logs.lower, logs.upper]) > 13.8).any(axis=0)),
                "log_rr",
                _("It is too large for the log of a ratio."),
            )
            found = replace(
                logs,
                value=np.exp(logs.value),
                lower=np.exp(logs.lower),
                upper=np.exp(logs.upper),
                linear=logs.logit,
            )
        else:
            found = self.read("rr", used, "rr")
        errors = np.fmax(self._errors("rr_error", used), self._errors("rr_plain_error", used) / found.value)
        found = self._with_errors(found, errors)
        if self.has("baseline_risk"):
            risks = self.read("baseline_risk", used).value
            self.flag(
                np.flatnonzero(used & ~(risks < 1) & (found.value != 1)),
                "baseline_risk",
                _("It needs a risk below 100%."),
            )
            value, lower, upper = (
                fractions.rr_from_odds_ratio(part, np.nan_to_num(risks))
                for part in (found.value, found.lower, found.upper)
            )
            found = replace(found, value=value, lower=lower, upper=upper)
        return found

    @quietly
    def prevalences(self, used: Array) -> Curves:
        if self.has("exposed_count"):
            whole = "sample" if self.has("sample") else "population"
            if not self.has(whole):
                message = _(
                    "“{name}” counts the exposed, so the table needs a column of the total number of people."
                )
                raise InputError(message.format(name=self.heading("exposed_count")), "grid")
            exposed, people = self.read("exposed_count", used).value, self.total(whole, used)
            self.flag(
                np.flatnonzero(used & ~np.isnan(exposed) & ~((exposed <= people) & (people > 0))),
                whole,
                _("It must be above 0, and at least the number exposed."),
            )
            lower, upper = (score.wilson(exposed, people, z) for z in (-z_for(0.95), z_for(0.95)))
            return replace(
                Curves.exact(exposed / people),
                lower=lower,
                upper=upper,
                reach=np.full(self.length, z_for(0.95)),
                logit=np.ones(self.length, bool),
            )
        role = "case_prevalence" if self.has("case_prevalence") else "prevalence"
        found = self.read(role, used, "prevalence")
        errors = self._errors(
            "prevalence_error",
            used,
            NumberReader(ROLES["prevalence_error"], Kind.PROPORTION, self.units.get(role, 1)),
        )
        return self._with_errors(found, errors / (found.value * (1 - found.value)))

    def means(self, used: Array) -> Curves:
        return self._with_errors(self.read("mean", used, "mean"), self._errors("mean_error", used))

    def total(self, role: str, used: Array) -> Array:
        """A number of cases, deaths or people, which its heading may give in thousands or as a rate."""
        found, place = self.read(role, used).value, self.roles.place(role)
        if place is None or not self.roles.is_rate(place):
            return found * (self.roles.headings[place].scale or 1) if place is not None else found
        scale, name = self.roles.headings[place].scale, self.roles.header[place]
        if scale and self.has("population") and role != "population":
            self.guesses.append(
                certain(_("“{name}” is a rate, and was multiplied by the population.").format(name=name))
            )
            return np.asarray(found * self.total("population", used) / scale)
        if self.roles.chosen[place]:
            return found
        answers = (
            answer(_("They are numbers"), columns=f"{name}={role}"),
            answer(_("Do not use it"), columns=f"{name}={IGNORED}"),
        )
        text = _(
            "“{name}” looks like a rate, and rates cannot be added up as cases. Give numbers, or a rate "
            "per so many people with a column of population."
        )
        guess = (
            unsettled if len(np.unique(found[used & ~np.isnan(found)])) > 1 or self.has("group") else likely
        )
        self.guesses.append(guess(text.format(name=name), *answers))
        return found

    def finish(self) -> None:
        """Stops at an open guess, or else at a bad cell."""
        for guess in self.guesses:
            if guess["certainty"] == "open":
                raise Question(guess, "grid")
        self.stop_if_flagged()
        if self._remarks:
            self.guesses.append(likely(listing(self._remarks, 3), code="read-as"))
            self._remarks = []
