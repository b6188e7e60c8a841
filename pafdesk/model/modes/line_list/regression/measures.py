"""Turns a regression's stored figures into measures, at the chosen level and by the chosen method."""

import math
from dataclasses import dataclass

import numpy as np

from pafdesk.base.text import _, printable
from pafdesk.model.inputs.analysis import Settings
from pafdesk.model.modes.line_list.regression.summary import (
    ExposureEstimate,
    ExposureFractions,
    LevelEstimate,
    Prevalence,
    Summary,
)
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.results.conclusion import derive
from pafdesk.model.results.measure import Measure, Row
from pafdesk.model.results.measures import measure
from pafdesk.stats.distributions import t_for, z_for
from pafdesk.stats.regression.limits import Figure

_RATIO_KEYS = {"logistic": "odds_ratio", "matched": "odds_ratio", "cox": "hazard_ratio"}
#: A log past this is shown as infinite.
_ENDLESS_LOG = 200


def exp(value: float) -> float:
    return math.exp(value) if value < _ENDLESS_LOG else math.inf


@dataclass(frozen=True)
class Move:
    """How a population reaches a target prevalence."""

    #: The fraction averted if everyone who could moved towards the target.
    if_all_moved: Measure
    #: The share of them who must, its standard error, and its correlation with that fraction.
    share: float
    error: float
    correlation: float


class Measuring:
    def __init__(self, summary: Summary, settings: Settings) -> None:
        self.summary = summary
        self.classic = settings.intervals == "classic"
        self.ratio_key = _RATIO_KEYS[summary.kind]
        is_normal = self.classic or (summary.kind == "logistic" and not summary.survey)
        self._z = z_for(settings.level) if is_normal else t_for(settings.level, summary.degrees_of_freedom)

    def ratio(self, key: str, figure: Figure) -> Measure:
        low, high = figure.interval(self._z, self.classic)
        method = _("penalised profile likelihood") if figure.scores and not self.classic else _("Wald")
        return measure(key, exp(figure.value), (exp(low), exp(high)), method)

    def fraction(self, key: str, figure: Figure) -> Measure:
        """The fraction of cases that would not remain."""
        low, high = figure.interval(self._z, self.classic)
        follows_path = figure.scores and not self.classic
        method = _("along the ratio's limits") if follows_path else _("influence values, on ln(1 − PAF)")
        return measure(key, 1 - exp(figure.value), (1 - exp(high), 1 - exp(low)), method)

    def _ratios(self, level: LevelEstimate) -> dict[str, Measure]:
        figures = {self.ratio_key: level.ratio, f"{self.ratio_key}_crude": level.crude_ratio}
        return {key: self.ratio(key, figure) for key, figure in figures.items() if figure}

    def exposure_row(
        self, tally: Tally, exposure: ExposureEstimate, found: ExposureFractions, cases: float | None
    ) -> Row:
        levels = tuple(
            Row(
                printable(level.name),
                {
                    self.ratio_key: self.ratio(self.ratio_key, level.ratio),
                    "paf_share": self.fraction("paf_share", part),
                }
                | self._ratios(level),
                (*level.counts, *exposure.reference_counts),
            )
            for level, part in zip(exposure.levels, found.parts, strict=True)
        )
        figures = {"paf": found.own, "shapley_share": found.share, "paf_crude": found.crude}
        measures = {key: self.fraction(key, figure) for key, figure in figures.items() if figure}
        if len(levels) == 1:
            measures |= self._ratios(exposure.levels[0])
        exposed = np.sum([level.counts for level in exposure.levels], axis=0).tolist()
        return Row(
            printable(exposure.name),
            derive(measures, cases),
            (*exposed, *exposure.reference_counts),
            tally.people - self.summary.rows,
            levels,
            tally.label_of(exposure.name),
        )

    def move(self, joint: Figure, prevalence: Prevalence, target: float) -> Move:
        now = prevalence.share
        if target <= now and now > 0:
            error = prevalence.error * target / now**2
            return Move(self.fraction("paf", joint), 1 - target / now, error, -prevalence.correlation_if_none)
        error = prevalence.error * (1 - target) / (1 - now) ** 2
        return Move(
            self.fraction("paf", prevalence.if_all),
            (target - now) / (1 - now),
            error,
            prevalence.correlation_if_all,
        )

    def impact(self, move: Move) -> Measure:
        """The impact fraction, whose limits combine those of the fraction and of the share who move."""
        fraction = move.if_all_moved
        value = fraction.value * move.share
        from_share = fraction.value * move.error * self._z

        def margin(limit: float | None) -> float:
            from_fraction = move.share * abs((limit or 0) - fraction.value)
            variance = from_fraction**2 + from_share**2 + 2 * move.correlation * from_fraction * from_share
            return math.sqrt(max(variance, 0))

        limits = value - margin(fraction.lower), min(value + margin(fraction.upper), 1)
        return measure(
            "impact_fraction", value, limits, _("from the fraction's limits and the share exposed")
        )
