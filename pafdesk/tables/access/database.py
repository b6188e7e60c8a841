"""What is asked of an Access database, whichever library reads it."""

from dataclasses import dataclass, field
from typing import Any, Protocol

from pafdesk.base.errors import Progress

#: Each column's values, by its name.
Data = dict[str, list[Any]]


@dataclass(frozen=True)
class Definition:
    """What a table says of itself, without its rows being read."""

    columns: list[str]
    rows: int


@dataclass(frozen=True)
class Contents:
    data: Data
    #: Calculated fields, which no library decodes. They are not in `data`.
    calculated: list[str] = field(default_factory=list)


class Database(Protocol):
    """Each table is opened only when it is asked for, so that a damaged one does not block the rest."""

    def table_names(self) -> list[str]: ...

    def definition(self, name: str) -> Definition: ...

    def contents(self, name: str, progress: Progress) -> Contents: ...
