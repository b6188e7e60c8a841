"""The role of each column of a source, and what can be asked about those columns."""

import re
from collections.abc import Sequence

from pafdesk.base.guesses import Answer, Guess, answer
from pafdesk.base.messages import Wording
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.kinds import SourceKind
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources import headings
from pafdesk.model.modes.burden.sources.view import Company

#: A column's kind is judged on this many rows.
_ROWS_SAMPLED = 2000
#: A band or a label such as 15-24, 65+ or 5 cups, which starts with a number but is none.
_BAND = re.compile(r"[<>≤≥]? ?\d+ ?(\+|[-–] ?\d|(?![eE][-+]?\d)[^\W\d])")


class Assignment:
    """Each column's role, and the guesses behind them. `assigning.assign` fills them in.

    An open guess leaves its best reading, for the window.
    """

    def __init__(self, table: BurdenTable, company: Company) -> None:
        self.table = table
        self.company = company
        self.header = table.header
        self.chosen = table.roles
        self.headings = [headings.read(name) for name in self.header]
        self.roles: list[Role] = []
        self.guesses: list[Guess] = []
        self._columns: dict[int, list[str]] = {}

    def column(self, position: int) -> list[str]:
        if position not in self._columns:
            self._columns[position] = self.table.column(position)
        return self._columns[position]

    def positions(self, *wanted: Role) -> list[int]:
        """The columns that have any of these roles."""
        return [position for position, role in enumerate(self.roles) if role in wanted]

    def position(self, *wanted: Role) -> int | None:
        return next(iter(self.positions(*wanted)), None)

    def has(self, *wanted: Role) -> bool:
        return not set(wanted).isdisjoint(self.roles)

    @property
    def source_kinds(self) -> set[SourceKind]:
        """The kinds of source that the table holds."""
        found = {role.source for role in self.roles if role.source}
        return found | {kinds.EXPOSURE} if self.counts_people_in_bands else found

    def is_rate(self, position: int) -> bool:
        return not self.headings[position].marks.isdisjoint({"rate", "per", "percent"})

    def is_numeric(self, position: int) -> bool:
        """Whether at least half of a column's values are numbers."""
        cells = [text for text in self.filled(position) if not is_missing(text)]
        numbers = [text for text in cells if not _BAND.match(text) and leading_number(text) is not None]
        return 2 * len(numbers) >= len(cells) > 0

    def filled(self, position: int) -> list[str]:
        return [text for row in self.table.rows[:_ROWS_SAMPLED] if (text := row[position].strip())]

    def numbers(self, position: int) -> list[float]:
        return [abs(number) for number in map(leading_number, self.filled(position)) if number is not None]

    def guessed(self, *wanted: Role) -> list[int]:
        """The columns that have one of these roles without the user's having chosen it."""
        return [position for position in self.positions(*wanted) if not self.chosen[position]]

    def distinct(self, positions: Sequence[int], rows: Sequence[list[str]] | None = None) -> int:
        """How many combinations of values these columns have, in all rows or in some."""
        if rows is not None:
            return len({tuple(row[position] for position in positions) for row in rows})
        return len(set(zip(*map(self.column, positions), strict=True))) if positions else 1

    def answer_as(self, position: int, role: Role, label: Wording = "") -> Answer:
        """The answer that gives a column a role."""
        text = _("“{name}”: {role}").format(name=shorten(self.header[position], 24), role=role.label)
        return answer(label or text, columns=f"{self.header[position]}={role.key}")

    @property
    def counts_people_in_bands(self) -> bool:
        has_shares = any(role.family is roles.PREVALENCE for role in self.roles)
        people = self.position(roles.POPULATION)
        if people is None or has_shares or not self.has(roles.LEVEL):
            return False
        groups = self.positions(roles.GROUP)
        return self.distinct([*groups, people]) > self.distinct(groups)

    @property
    def could_be_curves(self) -> bool:
        has_more = any(
            role.family is roles.PREVALENCE or role in (*roles.TOTALS, roles.SD) for role in self.roles
        )
        return self.has(*roles.RATIOS) and self.has(roles.MEAN) and not has_more

    @property
    def has_only_settings(self) -> bool:
        """Whether it gives such things as targets or minimum-risk levels, for figures in other sources."""
        settings = (*roles.OF_DOSES, roles.TARGET, roles.TARGET_MEAN, roles.WEIGHT, roles.COMMUNALITY)
        return not self.source_kinds and self.has(*settings)
