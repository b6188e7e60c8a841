"""What the rest of a study says about one of its sources."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Company:
    is_alone: bool = True
    #: Whether an RR was given for the whole file, or is in another source; and whether its step was given.
    has_ratios: bool = False
    has_step: bool = False
    #: The names in the other sources, by their role's key.
    names: Mapping[str, frozenset[str]] = field(default_factory=dict, hash=False)


ALONE = Company()
