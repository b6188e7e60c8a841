"""The people and the risk curve that the inputs describe, as one row for the dose-response engine."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.continuous import points
from pafdesk.model.modes.shared import measured
from pafdesk.model.numbers import formatting
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array, dose_response, quietly
from pafdesk.stats.doses import Doses, Move
from pafdesk.stats.point_curve import PointCurve
from pafdesk.stats.spread import Distribution

_DISTRIBUTIONS = {"log-normal": Distribution.LOG_NORMAL, "gamma": Distribution.GAMMA}
#: The share exposed is interpolated between this many means.
_MEANS = 65
#: A mean risk whose log is over this cannot be shown.
_LARGEST_LOG = 200


def _one(value: float | None) -> Array:
    return np.array([np.nan if value is None else value])


@dataclass(frozen=True)
class Population:
    """People under a risk curve, after any policy. `rr` is the estimate of the ratio."""

    doses: Doses
    rr: float
    mean: float
    move: Move = field(default_factory=lambda: Move.none(1))

    @property
    def sd(self) -> float:
        return float(self.doses.sd[0])

    @property
    def harm_below(self) -> bool:
        return bool(self.doses.harm_below[0])

    @property
    def curve(self) -> PointCurve | None:
        return self.doses.point_curve

    @property
    def minimum_risk(self) -> float:
        """For a curve that has none, its point nearest to an RR of 1."""
        stated = float(self.doses.minimum_risk[0])
        return self.curve.safest if self.curve and np.isnan(stated) else stated

    @property
    def row(self) -> tuple[Doses, Array, Array]:
        """Its doses, ratio and mean, as the engine's checks take them."""
        return self.doses, _one(self.rr), _one(self.mean)

    def under(self, shift: float | None, limit: float | None) -> "Population":
        return replace(self, move=Move(_one(1.0), _one(shift or 0.0), _one(limit)))

    def moved(self, exposure: Array) -> Array:
        return np.asarray(self.doses.moved(self.move, exposure[None])[0])

    def risk(self, rr: float, exposure: Array) -> Array:
        logs = self.doses.log_risk(_one(rr), exposure[None])[0]
        return np.asarray(np.exp(np.minimum(logs, _LARGEST_LOG)))

    def harms(self, exposure: Array) -> Array:
        """Whether each exposure, as (rows, points), may have another risk than the least."""
        if not self.curve:
            return np.asarray(self.doses.steps(exposure) > 0)
        ratios = np.exp(self.curve.logs[self.curve.anchor])
        return np.asarray(np.any([self.doses.log_risk(_one(rr), exposure) != 0 for rr in ratios], axis=0))

    @cached_property
    def nodes(self) -> tuple[Array, Array]:
        """Exposures in rising order, and the share of people at each."""
        exposures, shares = self.doses.people(_one(self.mean), self.move)
        return exposures[0], shares[0]

    def share_where(self, chosen: Array) -> float:
        """The share of people at the chosen nodes."""
        return min(float(self.nodes[1] @ chosen), 1.0)

    @cached_property
    def exposed(self) -> float:
        """The share of people on the harmful side of the minimum-risk level."""
        return self.share_where(self.harms(self.nodes[0][None])[0])

    def exposed_at(self, means: Array) -> Array:
        """The share that would be exposed at other means."""
        if not self.sd:
            return np.array(self.harms(means[None])[0], float)
        grid = np.unique(np.linspace(means.min(), means.max(), _MEANS))
        rows = np.zeros(len(grid), int)
        exposures, shares = self.doses.take(rows).people(grid, self.move.take(rows))
        return np.asarray(np.interp(means, grid, (shares * self.harms(exposures)).sum(axis=1)))

    def log_mean_risk(self, rr: Array, mean: Array) -> Array:
        """ln E[RR(x)] for many draws of the ratio and the mean."""
        return np.asarray(dose_response.log_mean_risk(self.doses, rr[None], mean[None], self.move)[0])

    def log_mean_risk_of_each(self, rr: Array, mean: Array) -> Array:
        """The same for a few pairs of values that lie far apart, with no interpolation between them."""
        rows = np.zeros(len(rr), int)
        doses = self.doses.take(rows)
        logs = dose_response.log_mean_risk(doses, rr[:, None], mean[:, None], self.move.take(rows))
        return np.array(logs[:, 0], float)

    @cached_property
    def log_mean(self) -> float:
        return float(self.log_mean_risk(_one(self.rr), _one(self.mean))[0])

    @quietly
    def tail_share(self, tail: float) -> float:
        """The share of the excess risk that arises in the people of two tails of this size."""
        exposures, shares = self.nodes
        risks = self.risk(self.rr, exposures)
        excess = shares * np.abs(risks - 1)
        below = np.cumsum(shares) - shares / 2
        in_tails = (below < tail) | (below > 1 - tail)
        # An excess too small to show in any PAF is no cause for concern, wherever it arises.
        return float(excess @ in_tails / (excess.sum() + 1e-12 * shares @ risks))


def _own_curve(inputs: Inputs) -> PointCurve:
    """Its anchor point then stands in for the typed ratio."""
    remarks: list[str] = []
    given = points.read_points(inputs.values["curve"], remarks)
    curve = points.point_curve(given)
    inputs.estimates["rr"] = given[curve.exposures[curve.anchor]]
    inputs.readers["rr"] = reader = NumberReader(_("Relative risk"), Kind.RATIO)
    listed = (
        f"{formatting.trimmed(position)}: {reader.describe(ratio)}" for position, ratio in given.items()
    )
    inputs.lines["curve"] = _("Risk curve"), "; ".join(listed)
    if remarks:
        inputs.remarks["rr"] = " ".join(dict.fromkeys(remarks))
    return curve


def turn_protective_step(inputs: Inputs) -> bool:
    """Where too little is the harm, an RR below 1 is for a step up. Inverts it, and says if it did."""
    ratio = inputs.estimates.get("rr")
    if not (ratio and ratio.value < 1 and inputs.values["harm"] == "below"):
        return False
    inverse = replace(ratio, value=1 / ratio.value)
    if ratio.lower is not None and ratio.upper is not None:
        inverse = replace(inverse, lower=1 / ratio.upper, upper=1 / max(ratio.lower, 1e-6))
    inputs.estimates["rr"] = inverse
    return True


def population(inputs: Inputs) -> Population:
    own = _own_curve(inputs) if inputs.values["risk_as"] == "curve" else None
    per, mean, sd, minimum = (inputs.number(key) or 0.0 for key in ("per", "mean", "sd", "minimum_risk"))
    below = inputs.values["harm"] == "below"
    cap = inputs.number("cap")
    distribution = _DISTRIBUTIONS.get(inputs.values["distribution"], Distribution.NORMAL)
    checks = {
        "per": (per <= 0 and not own, _("The step must be above 0.")),
        "sd": (sd < 0, _("The standard deviation cannot be negative.")),
        "mean": (
            distribution != Distribution.NORMAL and mean <= 0,
            _("A log-normal or gamma exposure needs a mean above 0."),
        ),
        "minimum_risk": (
            below and "minimum_risk" not in inputs.estimates and not own,
            _("Enter the level below which there is harm."),
        ),
        "cap": (
            cap is not None and (cap >= minimum if below else cap <= minimum),
            _("The exposure at which risk levels off must be on the harmful side of the minimum-risk level."),
        ),
    }
    for key, (wrong, message) in checks.items():
        if wrong:
            raise InputError(message, key)
    doses = Doses(
        _one(sd if sd > 1e-9 * abs(mean) else 0.0),
        np.array([distribution]),
        _one(inputs.number("minimum_risk") if own else minimum),
        _one(None if own else per),
        _one(cap),
        np.array([below]),
        np.array([inputs.values["shape"] == "linear" and not own]),
        np.array([0 if own else -1]),
        [own] if own else [],
    )
    return Population(doses, inputs.estimates["rr"].value, mean)


def check(people: Population) -> None:
    if dose_response.is_unbounded(*people.row, people.move)[0]:
        message = _(
            "There is no finite answer. With this distribution and a log-linear risk, the mean risk is "
            "infinite. Enter where the risk levels off, or choose a linear curve."
        )
        raise InputError(message, "cap")
    if not people.log_mean < _LARGEST_LOG:
        message = _(
            "The risk grows too large to compute. Check the step, or enter where the risk levels off."
        )
        raise InputError(message, "cap")
    if dose_response.has_negative_risk(*people.row, people.move)[0]:
        raise InputError(measured.NEGATIVE_RISK, "cap")


def impact(log_now: Array, log_after: Array) -> Array:
    return np.asarray(-np.expm1(np.nan_to_num(log_after - log_now, nan=-np.inf, posinf=np.inf)))


def figures(rr: Array, mean: Array, now: Population, scenario: Population | None) -> dict[str, Array]:
    log_mean = now.log_mean_risk(rr, mean)
    found = {"rr": rr, "mean_rr": np.exp(log_mean), "paf": -np.expm1(-log_mean)}
    if now.exposed > 1e-12:
        exposed = now.exposed_at(mean) if len(mean) > 1 else now.exposed
        excess = np.nan_to_num(np.expm1(log_mean) / exposed, posinf=np.inf)
        found["af_exposed"] = 1 - 1 / (1 + excess)
    if scenario:
        found["impact_fraction"] = impact(log_mean, scenario.log_mean_risk(rr, mean))
    return found
