"""All that is stored of a regression: estimates and counts, never rows."""

from collections.abc import Iterator
from dataclasses import dataclass, is_dataclass
from itertools import chain
from typing import Literal

from pafdesk.model.modes.line_list.recipe import OverallRisk
from pafdesk.model.modes.line_list.regression.measured import Measured
from pafdesk.model.steps.dataset import LeftOut
from pafdesk.stats.distributions import chi2_p
from pafdesk.stats.regression.limits import Figure

MOST_EXPOSURES = 10

ModelKind = Literal["logistic", "matched", "cox", "poisson"]
#: The designs under which a fraction can be read from a model.
StudyDesign = Literal["cohort", "case-control"]


@dataclass(frozen=True)
class Contrast:
    """What a ratio compares: a level with the reference, a rise by one amount, or an amount with another."""

    column: str
    levels: tuple[str, ...] = ()
    amounts: tuple[float, ...] = ()


@dataclass(frozen=True)
class TermEstimate:
    #: One step, or the two of a product.
    steps: tuple[Contrast, ...]
    ratio: Figure


@dataclass(frozen=True)
class FittedCurve:
    """A measured exposure's effect, and its spread among people."""

    measured: Measured
    #: The edges of some bins, and the share of people in each.
    edges: tuple[float, ...]
    shares: tuple[float, ...]
    #: The ratio at several values, against the minimum-risk level.
    ratios: tuple[tuple[float, Figure], ...]


@dataclass(frozen=True)
class LevelEstimate:
    """One level of an exposure, against the reference. A measured one has one: those past its minimum."""

    name: str
    #: Its cases, and its other people.
    counts: tuple[int, int]
    ratio: Figure
    crude_ratio: Figure | None = None
    #: For a measured exposure, what its ratios compare.
    step: Contrast | None = None


@dataclass(frozen=True)
class ExposureEstimate:
    name: str
    reference: str
    reference_counts: tuple[int, int]
    levels: tuple[LevelEstimate, ...]
    curve: FittedCurve | None = None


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
class BothWays:
    """For exposures of which some harm and some protect: what would remain without each kind."""

    protective: tuple[str, ...]
    without_harmful: Figure
    without_protective: Figure


@dataclass(frozen=True)
class Subgroup:
    name: str
    rows: int
    cases: int
    #: The share of its own cases that would remain.
    figure: Figure


@dataclass(frozen=True)
class Subgroups:
    groups: tuple[Subgroup, ...]
    #: That of their figures.
    covariance: tuple[tuple[float, ...], ...]

    @property
    def is_sound(self) -> bool:
        count = len(self.groups)
        return count > 1 and list(map(len, self.covariance)) == [count] * count


@dataclass(frozen=True)
class Fractions:
    """The shares of cases that would remain, under one design."""

    design: StudyDesign
    joint: Figure
    exposures: tuple[ExposureFractions, ...]
    prevalence: Prevalence | None = None
    #: That to which the controls were weighted.
    overall_risk: OverallRisk | None = None
    #: After the shifts of the measured exposures.
    shifted: Figure | None = None
    both_ways: BothWays | None = None
    subgroups: Subgroups | None = None


@dataclass(frozen=True)
class Joint:
    """The share of cases that would remain without all the exposures, under each design."""

    fractions: tuple[Fractions, ...]
    #: Those of the recommended limits; 0 if they are normal.
    degrees_of_freedom: int

    def under(self, design: str, overall_risk: OverallRisk | None) -> Figure | None:
        wanted = "case-control" if design == "case-control" else "cohort", overall_risk
        return next(
            (item.joint for item in self.fractions if (item.design, item.overall_risk) == wanted), None
        )

    @property
    def is_sound(self) -> bool:
        return all(figure.is_sound for figure in figures_in(self))


def has_normal_limits(kind: ModelKind, is_survey: bool, is_table: bool) -> bool:
    """Whether the recommended limits take no allowance for few degrees of freedom."""
    return (kind == "logistic" and not is_survey) or is_table


@dataclass(frozen=True)
class FollowUp:
    #: The time by which cases are counted, and the people still followed then: in any one baseline hazard.
    horizon: float
    followed: int
    #: The joint figure at several times.
    over_time: tuple[tuple[float, Figure], ...]


@dataclass(frozen=True)
class Lacking:
    """How many of the cases, and of the others, lack a column; or any column, if it has no name."""

    column: str
    cases: int
    all_cases: int
    others: int
    all_others: int


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees_of_freedom: int

    @property
    def p(self) -> float:
        return chi2_p(max(self.statistic, 0), max(self.degrees_of_freedom, 1))


@dataclass(frozen=True)
class Extrapolation:
    """Exposed cases that have almost no unexposed people like them."""

    exposure: str
    #: The confounder that sets them apart; or "" if it takes several.
    confounder: str
    share_of_exposed_cases: float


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
    #: Those of every term.
    ratios: tuple[TermEstimate, ...] = ()
    #: The imputed copies that were pooled, or 1.
    copies: int = 1
    lacking: tuple[Lacking, ...] = ()
    competing_events: int = 0
    #: Whether the rows are the cells of a table of counts.
    is_table: bool = False
    #: A survey's strata that have one cluster.
    lonely_strata: int = 0
    #: These are as the functions of the same names in `diagnostics` give them.
    fewest_in_a_part: int | None = None
    proportionality: ChiSquare | None = None
    dispersion: ChiSquare | None = None
    seemingly_matched_on: str = ""
    tied_share: float = 0.0
    extrapolation: Extrapolation | None = None
    #: The columns outside the model that helped to impute.
    imputed_from: tuple[str, ...] = ()

    def measured(self, name: str) -> Measured | None:
        return next(
            (item.curve.measured for item in self.exposures if item.name == name and item.curve), None
        )

    @property
    def has_normal_limits(self) -> bool:
        return has_normal_limits(self.kind, self.survey, self.is_table)

    @property
    def joint(self) -> Joint:
        fractions = (
            Fractions(item.design, item.joint, (), None, item.overall_risk) for item in self.fractions
        )
        return Joint(tuple(fractions), 0 if self.has_normal_limits else self.degrees_of_freedom)

    @property
    def profiled(self) -> bool:
        """Whether some limits come from the penalised profile likelihood."""
        return any(level.ratio.scores for exposure in self.exposures for level in exposure.levels)

    @property
    def is_sound(self) -> bool:
        """Whether the parts of a saved summary fit together."""
        levels = [len(exposure.levels) for exposure in self.exposures]
        curves = [exposure.curve for exposure in self.exposures if exposure.curve]
        return (
            min(self.degrees_of_freedom, self.terms, self.rows, self.observed, len(levels), *levels) > 0
            and all([len(item.parts) for item in found.exposures] == levels for found in self.fractions)
            and (self.follow_up is None or len(self.follow_up.over_time) > 0)
            and all(found.subgroups.is_sound for found in self.fractions if found.subgroups)
            and all(len(curve.edges) - 1 == len(curve.shares) > 0 < len(curve.ratios) for curve in curves)
            and all(len(step.levels or step.amounts) in (1, 2) for term in self.ratios for step in term.steps)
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
