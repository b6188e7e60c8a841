"""The kinds of source that a burden study draws on. One table may hold several kinds."""

from collections.abc import Collection
from dataclasses import dataclass

from pafdesk.base.text import _


@dataclass(frozen=True)
class SourceKind:
    key: str
    label: str
    #: Whether there is no study without it.
    required: bool = False
    #: Whether its figures add up over rows.
    adds_up: bool = False


SOURCE_KINDS: list[SourceKind] = []


def _declare(kind: SourceKind) -> SourceKind:
    SOURCE_KINDS.append(kind)
    return kind


EXPOSURE = _declare(SourceKind("exposure", _("exposure"), required=True))
RISKS = _declare(SourceKind("risks", _("RRs"), required=True))
TOTALS = _declare(SourceKind("totals", _("totals"), adds_up=True))
POPULATION = _declare(SourceKind("population", _("population"), adds_up=True))


def are_enough(kinds: Collection[SourceKind]) -> bool:
    """Whether a study can be made from these kinds."""
    return all(kind in kinds for kind in SOURCE_KINDS if kind.required)


def only_add_up(kinds: Collection[SourceKind]) -> bool:
    """Whether a source of these kinds has neither risks nor exposure."""
    return all(kind.adds_up for kind in kinds)
