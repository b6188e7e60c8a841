"""All that is stored of a regression: estimates and counts, never rows."""

from collections.abc import Iterator
from dataclasses import dataclass, is_dataclass
from itertools import chain
from typing import Literal

from pafdesk.model.preparing.dataset import LeftOut
from pafdesk.stats.regression.limits import Figure

MOST_EXPOSURES = 10

ModelKind = Literal["logistic", "matched", "cox"]
#: The designs under which a fraction can be read from a model.
StudyDesign = Literal["cohort", "case-control"]


@dataclass(frozen=True)
class LevelEstimate:
    """One level of an exposure, against the reference."""

    name: str
    #: Its cases, and its other people.
    counts: tuple[int, int]
    ratio: Figure
    crude_ratio: Figure | None = None


@dataclass(frozen=True)
class ExposureEstimate:
    name: str
    reference: str
    reference_counts: tuple[int, int]
    levels: tuple[LevelEstimate, ...]


@dataclass(frozen=True)
class ExposureFractions:
    """The shares of cases that would remain without one exposure."""

    own: Figure
    #: Without its Shapley share of the joint PAF.
    share: Figure
    #: Without each of its levels.
    parts: tuple[Figure, ...]
    crude: Figure | None = None


@dataclass(frozen=True)
class Prevalence:
    """What the impact of a target needs, for one yes/no exposure."""

    share: float
    error: float
    #: The correlations of that share with the cases that would remain if nobody, or everybody, were exposed.
    correlation_if_none: float
    correlation_if_all: float
    if_all: Figure


@dataclass(frozen=True)
class Fractions:
    """The shares of cases that would remain, under one design."""

    design: StudyDesign
    joint: Figure
    exposures: tuple[ExposureFractions, ...]
    prevalence: Prevalence | None = None


@dataclass(frozen=True)
class FollowUp:
    #: The time by which cases are counted, and the people still followed then.
    horizon: float
    followed: int
    #: The joint figure at several times.
    over_time: tuple[tuple[float, Figure], ...]


@dataclass(frozen=True)
class Summary:
    kind: ModelKind
    survey: bool
    degrees_of_freedom: int
    rows: int
    cases: int
    terms: int
    #: The weighted cases that the fractions are of, and the share of them with any exposure.
    observed: float
    exposed_cases: float
    #: As many unweighted rows would be as precise.
    effective_rows: float
    left_out: tuple[LeftOut, ...]
    #: The columns that separate cases from the others, so that Firth's estimates stand in.
    separated: tuple[str, ...]
    exposures: tuple[ExposureEstimate, ...]
    fractions: tuple[Fractions, ...]
    follow_up: FollowUp | None = None

    @property
    def profiled(self) -> bool:
        """Whether some limits come from the penalised profile likelihood."""
        return any(level.ratio.scores for exposure in self.exposures for level in exposure.levels)

    @property
    def is_sound(self) -> bool:
        """Whether the parts of a saved summary fit together."""
        levels = [len(exposure.levels) for exposure in self.exposures]
        return (
            min(self.degrees_of_freedom, self.terms, self.rows, self.observed, len(levels), *levels) > 0
            and all([len(item.parts) for item in found.exposures] == levels for found in self.fractions)
            and (self.follow_up is None or len(self.follow_up.over_time) > 0)
            and all(figure.is_sound for figure in figures_in(self))
        )


def figures_in(record: object) -> Iterator[Figure]:
    """Every figure in a summary, or in a part of one."""
    if isinstance(record, Figure):
        yield record
    elif isinstance(record, tuple):
        yield from chain.from_iterable(map(figures_in, record))
    elif is_dataclass(record):
        yield from figures_in(tuple(vars(record).values()))
