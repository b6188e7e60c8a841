"""Arranges a burden table's rows into groups, factors and levels, and checks that they fit together."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.burden.rows import Line, RowReader
from pafdesk.model.numbers.formatting import level_text, trimmed
from pafdesk.stats.burden import Factor, Group, Level

#: Each pair of a factor and a level keeps its total's draws in memory.
MOST_LEVELS = 1000


@dataclass(frozen=True)
class Structure:
    groups: Sequence[Group]
    group_names: Sequence[str]
    #: Each group's cases; None for a lone group without them.
    cases: Sequence[float | None]
    factor_names: Sequence[str]
    #: By a level's index: its factor's index and its own name.
    level_names: Sequence[tuple[int, str]]

    @property
    def total_cases(self) -> float | None:
        return None if None in self.cases else sum(filter(None, self.cases))

    @property
    def levels(self) -> Iterable[Level]:
        return (level for group in self.groups for factor in group.factors for level in factor.levels)

    def name(self, level: Level) -> str:
        factor, name = self.level_names[level.index]
        return ", ".join(filter(None, (self.factor_names[factor], name)))


@lru_cache(maxsize=1024)
def _key(name: str) -> str:
    """The same for every way of writing one name, so that a slip does not split a factor in two."""
    letters = unicodedata.normalize("NFKD", name).casefold().rstrip(".,;:")
    return "".join(char for char in letters if unicodedata.category(char) != "Cf")


def _by(lines: Iterable[Line], name: Callable[[Line], str]) -> list[list[Line]]:
    """Rows by name, in order of first appearance."""
    found: dict[str, list[Line]] = {}
    for line in lines:
        found.setdefault(_key(name(line)), []).append(line)
    return list(found.values())


def _agreed(reading: RowReader, lines: Sequence[Line], role: str, message: str) -> float | None:
    """The one value that these rows give for `role`, where any gives it."""
    stated = [(line.number, value) for line in lines if (value := getattr(line, role)) is not None]
    for number, value in stated:
        if value != stated[0][1]:
            column = role if role in reading.places else "communality"
            reading.flag(
                number,
                column,
                message.format(value=trimmed(value), first=trimmed(stated[0][1]), row=stated[0][0] + 1),
            )
    return stated[0][1] if stated else None


def _check_levels(reading: RowReader, lines: Sequence[Line], levels: Sequence[Level]) -> None:
    for first, *repeats in _by(lines, lambda line: line.level):
        for line in repeats:
            reading.flag(
                line.number,
                "level",
                _("It repeats row {row}. Give each level of a factor its own name.").format(
                    row=first.number + 1
                ),
            )
    # A reference level without a target takes up whatever the others give up.
    targets = (
        level.prevalence.value * (not level.is_reference) if level.target is None else level.target
        for level in levels
    )
    for role, total in (
        ("prevalence", sum(level.prevalence.value for level in levels)),
        ("target_prevalence", sum(targets)),
    ):
        if total > 1 + 1e-9 and role in reading.places:
            reason = _("The levels of {factor} add up to {total}, which is over 100%.").format(
                factor=lines[0].factor, total=level_text(total)
            )
            for line in lines:
                reading.flag(line.number, role, reason)


def arrange(reading: RowReader, overall_cases: float | None) -> Structure:
    factor_names: dict[str, tuple[int, str]] = {}
    level_names: dict[tuple[int, str], tuple[int, str]] = {}
    by_group, members, cases = _by(reading.lines(), lambda line: line.group), [], []
    for group_lines in by_group:
        factors = []
        for lines in _by(group_lines, lambda line: line.factor):
            index = factor_names.setdefault(_key(lines[0].factor), (len(factor_names), lines[0].factor))[0]
            levels = tuple(
                Level(
                    level_names.setdefault((index, _key(line.level)), (len(level_names), line.level))[0],
                    line.prevalence,
                    line.rr,
                    line.target,
                )
                for line in lines
            )
            if len(lines) > 1:
                _check_levels(reading, lines, levels)
            weight = _agreed(
                reading, lines, "weight", _("It differs from row {row}. A factor has one weight.")
            )
            factors.append(Factor(index, levels, 1.0 if weight is None else weight))
        members.append(tuple(factors))
        cases.append(
            _agreed(
                reading,
                group_lines,
                "cases",
                _("It is {value}, but row {row} has {first}. A group has one case total."),
            )
        )
        if cases[-1] is None and len(by_group) > 1:
            reading.flag(
                group_lines[0].number,
                "cases" if "cases" in reading.places else "group",
                _("This group has no case total. Groups add up through a column of cases."),
            )
    reading.stop_if_flagged()
    if len(level_names) > MOST_LEVELS:
        raise InputError(
            _("The table has over {most:,} different factors and levels.").format(most=MOST_LEVELS), "grid"
        )
    total = sum(filter(None, cases))
    if cases == [None]:
        cases = [overall_cases]
    elif overall_cases not in (None, total):
        raise InputError(
            _("The table's cases add up to {total}. Clear this total, or make them agree.").format(
                total=trimmed(total)
            ),
            "cases",
        )
    if len(cases) > 1 and not total:
        raise InputError(_("There are no cases, so there is nothing to attribute."), "grid")
    shares = [1.0] if len(cases) == 1 else [(count or 0) / total for count in cases]
    return Structure(
        [Group(*pair) for pair in zip(members, shares, strict=True)],
        [lines[0].group for lines in by_group],
        cases,
        [name for _index, name in factor_names.values()],
        [(factor, name) for (factor, _spelling), (_index, name) in level_names.items()],
    )
