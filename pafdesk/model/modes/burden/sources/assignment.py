"""The role of each column of a source, and what can be asked about those columns."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress, repeat

import numpy as np

from pafdesk.base.guesses import Answer, Guess, answer
from pafdesk.base.messages import Wording
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.kinds import SourceKind
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources import headings
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array

#: A column's kind is judged on this many rows, and on this many of their commonest values.
_ROWS_SAMPLED = 2000
_VALUES_SAMPLED = 100
_PLAIN = re.compile(r"[0-9]+(\.[0-9]+)?")
#: A band or a label such as 15-24, 65+ or 5 cups, which starts with a number but is none.
_BAND = re.compile(r"[<>≤≥]? ?\d+ ?(\+|[-–] ?\d|(?![eE][-+]?\d)[^\W\d])")


def _is_number(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text)) or (not _BAND.match(text) and leading_number(text) is not None)


class Assignment:
    """Each column's role, and the guesses behind them. `assigning.assign` fills them in.

    An open guess leaves its best reading, for the window.
    """

    def __init__(self, data: Dataset, company: Company) -> None:
        self.data = data
        self.company = company
        self.header = data.header
        self.length = data.length
        #: The key of the role that a step gave each column, or "".
        self.chosen = [data.uses.get(name, "") for name in self.header]
        self.headings = [headings.read(name) for name in self.header]
        self.roles: list[Role] = []
        self.guesses: list[Guess] = []
        self._columns: dict[int, list[str]] = {}
        self._numeric: dict[int, bool] = {}

    def column(self, position: int) -> list[str]:
        if position not in self._columns:
            self._columns[position] = self.data.columns[self.header[position]].texts()
        return self._columns[position]

    def texts(self, role: Role | None) -> list[str]:
        position = self.position(role) if role else None
        return [""] * self.length if position is None else self.column(position)

    def blank(self, *wanted: Role) -> Array:
        """The rows in which all these cells are missing."""
        found = np.ones(self.length, bool)
        for role in filter(self.has, wanted):
            texts = self.texts(role)
            missing = {text for text in set(texts) if not text[:1].isdigit() and is_missing(text)}
            found &= np.fromiter(map(missing.__contains__, texts), bool, self.length) if missing else False
        return found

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
        if position not in self._numeric:
            counts = Counter(self.filled(position)).most_common(_VALUES_SAMPLED)
            cells = [(text, count) for text, count in counts if not is_missing(text)]
            numbers = sum(count for text, count in cells if _is_number(text))
            self._numeric[position] = 2 * numbers >= sum(count for _text, count in cells) > 0
        return self._numeric[position]

    def filled(self, position: int) -> list[str]:
        return list(filter(None, map(str.strip, self.column(position)[:_ROWS_SAMPLED])))

    def numbers(self, position: int) -> list[float]:
        return [abs(number) for number in map(leading_number, self.filled(position)) if number is not None]

    def guessed(self, *wanted: Role) -> list[int]:
        """The columns that have one of these roles without the user's having chosen it."""
        return [position for position in self.positions(*wanted) if not self.chosen[position]]

    def distinct(self, positions: Sequence[int], rows: Sequence[bool] | None = None) -> int:
        """How many combinations of values these columns have, in all rows or in those that are chosen."""
        combinations = (
            zip(*map(self.column, positions), strict=True) if positions else repeat((), self.length or 1)
        )
        return len(set(combinations if rows is None else compress(combinations, rows)))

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
        # An overlap weight belongs to a factor. Any other weight may be that of a person in a survey.
        has_weights = self.has(roles.WEIGHT, roles.COMMUNALITY) and self.has(roles.FACTOR)
        has_settings = has_weights or self.has(*roles.OF_DOSES, roles.TARGET, roles.TARGET_MEAN)
        return not self.source_kinds and has_settings
