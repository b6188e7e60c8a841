"""Notes: what the reader of a result should know."""

from dataclasses import dataclass
from typing import Literal

from pafdesk.base.text import printable


@dataclass(frozen=True)
class Note:
    code: str
    level: Literal["info", "warning"]
    text: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", printable(self.text))
