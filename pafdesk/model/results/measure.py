"""The figures of a result: one measure, a mapping of them, and a row of a table."""

import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, overload

from pafdesk.base.language import bound, current, speaking
from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import Unit, level_text

T = TypeVar("T")


def _json_number(value: float | None) -> float | str | None:
    return str(value) if value is not None and math.isinf(value) else value


@dataclass(frozen=True, slots=True)
class Measure:
    """A figure with its interval.

    Attributes:
        value: The estimate, unrounded. A fraction is not in percent.
        lower: Its lower limit, or None if it has no interval.
        upper: Its upper limit, or None.
        method: How the interval was found.
    """

    value: float
    lower: float | None
    upper: float | None
    method: str
    label: str = field(repr=False)
    unit: Unit = field(repr=False)
    #: Words that stand in for the limits where "lower to upper" would mislead.
    interval_words: str = field(default="", repr=False)
    language: str = field(default_factory=current, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", str(self.label))
        object.__setattr__(self, "method", str(self.method))

    @property
    def text(self) -> str:
        with speaking(self.language):
            return self.unit.show(self.value)

    @property
    def interval_text(self) -> str:
        if self.lower is None or self.upper is None:
            return ""
        with speaking(self.language):
            return str(self.interval_words or self.unit.span(self.lower, self.upper))

    def describe(self, level: float) -> str:
        """Such as "27.3% (95% CI 16.7% to 38.5%)"."""
        if self.lower is None:
            return self.text
        with speaking(self.language):
            return str(
                _("{value} ({level} CI {interval})").format(
                    value=self.text, level=level_text(level), interval=self.interval_text
                )
            )

    def to_dict(self) -> dict[str, Any]:
        numbers = {"value": self.value, "lower": self.lower, "upper": self.upper}
        return {key: _json_number(number) for key, number in numbers.items()} | {"method": self.method}


class Measures(Mapping[str, Measure]):
    """Measures by key: those at hand, and those that `more` computes when one of them is first wanted.

    `more_keys` names the latter, so that asking after any other key costs nothing.
    """

    def __init__(
        self, ready: dict[str, Measure], more: Callable[[], dict[str, Measure]], more_keys: Container[str]
    ) -> None:
        self._ready = ready
        self._more = bound(more)
        self._more_keys = more_keys

    @cached_property
    def _all(self) -> dict[str, Measure]:
        return self._ready | self._more()

    def __getitem__(self, key: str) -> Measure:
        return (self._all if key in self._more_keys else self._ready)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return repr(self._all)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._all,)


@dataclass(frozen=True, slots=True)
class Row:
    """A stratum, an exposure, a risk factor, a level or a group.

    Attributes:
        name: Its name, as the data has it.
        measures: Its own figures, by key.
        counts: Its 2×2 table as (a, b, c, d), if it has one.
        missing: For a line list, how many people were left out of it.
        rows: Its own parts, such as a factor's levels.
    """

    name: str
    measures: Mapping[str, Measure]
    counts: tuple[int, ...] | None = None
    missing: int | None = None
    rows: tuple["Row", ...] = ()
    #: Its name in words, where `name` is that of a column.
    label: str = ""

    @property
    def title(self) -> str:
        return self.label or self.name

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": self.name,
            "counts": self.counts and list(self.counts),
            "measures": {key: measure.to_dict() for key, measure in self.measures.items()},
        }
        if self.title != self.name:
            data["label"] = self.label
        if self.missing is not None:
            data["missing"] = self.missing
        return data | ({"rows": [row.to_dict() for row in self.rows]} if self.rows else {})


class Lazy(Sequence[T]):
    """Items that are very many, or seldom all wanted. Each is made when it is read."""

    def __init__(
        self,
        length: int,
        make: Callable[[int], T],
        as_dicts: Callable[[bool], list[dict[str, Any]]] | None = None,
    ) -> None:
        """For rows, `as_dicts` gives all their JSON at once: with their own rows, or without."""
        self._positions = range(length)
        self._make = bound(make)
        self.as_dicts = as_dicts and bound(as_dicts)

    def __len__(self) -> int:
        return len(self._positions)

    @overload
    def __getitem__(self, position: int) -> T: ...
    @overload
    def __getitem__(self, position: slice) -> tuple[T, ...]: ...
    def __getitem__(self, position: int | slice) -> T | tuple[T, ...]:
        chosen = self._positions[position]
        return self._make(chosen) if isinstance(chosen, int) else tuple(map(self._make, chosen))


def as_dicts(rows: Sequence[Row], with_rows: bool = True) -> list[dict[str, Any]]:
    if isinstance(rows, Lazy) and rows.as_dicts:
        return rows.as_dicts(with_rows)
    return [(row if with_rows else replace(row, rows=())).to_dict() for row in rows]
