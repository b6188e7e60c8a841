"""Intervals for figures computed from typed estimates, by the method that the user chose."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base.text import _, listing
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.numbers.formatting import NUMBER, PERCENT, RATIO
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import defined, measure
from pafdesk.model.results.notes import (
    ALL_EXACT,
    CLASSIC_NEEDS_RATIO,
    LIMITS_BORROWED,
    PARTNER_EXACT,
    SOME_EXACT,
    Note,
)
from pafdesk.model.results.result import PafSurface, WhatIf
from pafdesk.stats import Array, Floats, quietly, uncertainty
from pafdesk.stats.uncertainty import DRAWS, SEED, Estimate

#: Inputs by key to figures by key, on arrays.
Formula = Callable[[Mapping[str, Array]], dict[str, Array]]

METHOD_NAMES = {
    "recommended": _("propagation of imprecision"),
    "classic": _("the ratio's limits put into the formula"),
    "simulation": _("Monte Carlo, {draws:,} draws, seed {seed}").format(draws=DRAWS, seed=SEED),
}
METHOD_SENTENCES = {
    "recommended": _(
        "Confidence limits were found by propagation of imprecision (Newcombe 2011), with ratios on "
        "the log scale "
        "and proportions on the logit scale."
    ),
    "classic": _("Confidence limits were found by putting the ratio's limits into the formula."),
    "simulation": _(
        "Confidence limits are percentiles of {draws:,} Monte Carlo draws (seed {seed}), with ratios "
        "drawn on the "
        "log scale and proportions on the logit scale."
    ).format(draws=DRAWS, seed=SEED),
}
NO_INTERVAL = _("There is no confidence interval, because the inputs have no confidence limits.")


def method_for(chosen: str, dimensions: int) -> str:
    """Propagation covers three independent inputs at most. More are simulated."""
    return "simulation" if chosen == "recommended" and dimensions > 3 else chosen


def scores(method: str, dimensions: int, z: float) -> Array:
    """The normal scores at which a method evaluates a formula: one row for each uncertain input."""
    if method == "simulation":
        return np.array([*map(uncertainty.NormalStreams().draw, range(dimensions))], float)
    return uncertainty.sphere(dimensions) * z


def limits(method: str, values: Array, level: float) -> tuple[Floats, Floats]:
    """The limits that a method reads off a formula's values, along the last axis."""
    return uncertainty.percentiles(values, level) if method == "simulation" else uncertainty.extremes(values)


def as_measure(estimate: Estimate, label: str, kind: Kind, z: float) -> Measure:
    """A typed estimate with its limits at the chosen confidence level."""
    ends = tuple(estimate.at(np.array([-z, z]))) if estimate.has_limits else None
    unit = {Kind.RATIO: RATIO, Kind.PROPORTION: PERCENT}.get(kind, NUMBER)
    return replace(measure("rr", estimate.value, ends), label=label, unit=unit)


@dataclass
class Propagation:
    """Runs a formula on typed estimates, and gives each figure its interval.

    `ratios` are the inputs whose limits the classic method uses. Being from one study, they move together,
    and one without limits moves with the other. `partner` is a share from the same people, which moves with
    them.
    """

    inputs: Inputs
    formula: Formula
    keys: Sequence[str]
    ratios: Sequence[str]
    partner: str = ""

    def __post_init__(self) -> None:
        self.estimates = {
            key: self.inputs.estimates[key] for key in self.keys if key in self.inputs.estimates
        }
        self.method = self.inputs.settings.intervals
        ratios = {key: self.estimates[key] for key in self.ratios if key in self.estimates}
        self._ratio = next((estimate for estimate in ratios.values() if estimate.has_limits), None)
        self._borrowing = {
            key: estimate.moving_like(self._ratio)
            for key, estimate in ratios.items()
            if self._ratio and not estimate.has_limits
        }
        self.moving = [
            key
            for key, estimate in self.estimates.items()
            if (estimate.has_limits or key in self._borrowing)
            and (self.method != "classic" or key in self.ratios)
        ]
        self.draws: Array | None = None
        self.measures = self._measures()

    @quietly
    def at(self, changes: Mapping[str, Array]) -> dict[str, Array]:
        """The figures with some inputs changed. One that depends on none of those has length 1."""
        return self.formula(
            {key: np.array([estimate.value]) for key, estimate in self.estimates.items()} | dict(changes)
        )

    def _scores(self) -> dict[str, Array]:
        axes = {key: self.ratios[0] if key in self.ratios else key for key in self.moving}
        order = list(dict.fromkeys(axes.values()))
        z = dict(zip(order, scores(self.method, len(order), self.inputs.z), strict=True))
        if self.partner in z and self._ratio:
            with_ratio = z[self.ratios[0]]
            correlation = uncertainty.nested_correlation(self._ratio, self.estimates[self.partner])
            z[self.partner] = correlation * with_ratio + np.sqrt(1 - correlation**2) * z[self.partner]
            if self.method != "simulation":  # The limits also take in the two moving wholly together.
                z = {
                    key: np.concatenate([row, with_ratio if key == self.partner else row])
                    for key, row in z.items()
                }
        return {key: z[axis] for key, axis in axes.items()}

    def _measures(self) -> dict[str, Measure]:
        points = self.at({})
        spread = {}
        if self.moving and not self.inputs.quick:
            curves = self.estimates | self._borrowing
            spread = self.at({key: curves[key].at(z) for key, z in self._scores().items()})
        measures = {}
        for key, point in points.items():
            measures[key] = measure(key, point[0])
            if len(spread.get(key, ())) > 1:
                ends = limits(self.method, spread[key], self.inputs.settings.level)
                measures[key] = measure(key, point[0], ends, METHOD_NAMES[self.method])
                if key == "paf" and self.method == "simulation":
                    self.draws = spread[key]
            if (
                key in self.estimates
                and self.estimates[key].has_limits
                and self.estimates[key].value == point[0]
            ):
                typed = self.typed(key)
                measures[key] = measure(key, point[0], (typed.lower, typed.upper), _("as given"))
            if key in self.estimates and key in self._borrowing:
                measures[key] = measure(key, point[0])
        return defined(measures)

    def typed(self, key: str) -> Measure:
        reader = self.inputs.readers[key]
        return as_measure(self.estimates[key], reader.label, reader.kind, self.inputs.z)

    @property
    def sentence(self) -> str:
        if not self.moving:
            return NO_INTERVAL
        parts = [METHOD_SENTENCES[self.method]]
        if self.partner in self.moving and self._ratio:
            parts.append(
                _(
                    "The ratio and the share exposed among cases come from one study, so they were "
                    "treated as correlated."
                )
            )
        if self._borrowing:
            parts.append(
                _("The crude and the adjusted ratio were treated as equally uncertain and fully correlated.")
            )
        return " ".join(map(str, parts))

    @property
    def notes(self) -> list[Note]:
        """Which inputs the interval takes as exact."""
        if not self.moving:
            unused_limits = any(estimate.has_limits for estimate in self.estimates.values())
            return [CLASSIC_NEEDS_RATIO() if unused_limits else ALL_EXACT()]
        exact = [self.inputs.readers[key].label for key in self.estimates if key not in self.moving]
        found = [LIMITS_BORROWED(label=self.inputs.readers[key].label) for key in self._borrowing]
        if self.partner in self.estimates and self.partner not in self.moving and self.method != "classic":
            found.append(PARTNER_EXACT())
        return found + ([SOME_EXACT(inputs=listing(exact))] if exact else [])

    def what_if(self, surface: PafSurface | None) -> WhatIf:
        def swing(pairs: Sequence[tuple[float, float]]) -> Array:
            moved = (self.at({key: np.array(pair)}) for key, pair in zip(self.estimates, pairs, strict=True))
            return np.array([np.broadcast_to(figures.get("paf", np.nan), 2) for figures in moved])

        return WhatIf(surface, [self.typed(key) for key in self.estimates], swing)
