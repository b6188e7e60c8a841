"""How risk grows with a measured exposure, and how a policy moves that exposure. Each array is by row."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from pafdesk.stats import Array, quietly, spread
from pafdesk.stats.point_curve import PointCurve


def _along_rows(values: Array, like: Array) -> Array:
    """One value a row, shaped to go with an array that has more axes."""
    return values.reshape(-1, *[1] * (like.ndim - 1)).astype(like.dtype)


@dataclass(frozen=True)
class Move:
    """Everyone's exposure is multiplied by `scale`, then shifted, and then held at a limit, unless NaN."""

    scale: Array
    shift: Array
    limit: Array

    @classmethod
    def none(cls, rows: int) -> "Move":
        return cls(np.ones(rows), np.zeros(rows), np.full(rows, np.nan))

    @property
    def moves(self) -> Array:
        return np.asarray((self.scale != 1) | (self.shift != 0) | ~np.isnan(self.limit))

    def take(self, rows: Array) -> "Move":
        return Move(self.scale[rows], self.shift[rows], self.limit[rows])


@dataclass(frozen=True)
class Doses:
    """How each row's exposure is spread, and how risk grows with it. NaN stands for what is not given.

    The methods that take exposures are for rows that share one curve, or have none.
    """

    sd: Array
    distribution: Array
    minimum_risk: Array
    per: Array
    cap: Array
    harm_below: Array
    is_linear: Array
    #: The number of the row's curve among `curves`; or −1 if its RR is for a step.
    curve: Array
    curves: Sequence[PointCurve] = ()

    def take(self, rows: Array) -> "Doses":
        arrays = (part.name for part in fields(self) if part.name != "curves")
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    @property
    def sign(self) -> Array:
        """1 where more is worse, and −1 where less is."""
        return np.asarray(1.0 - 2 * self.harm_below)

    @property
    def point_curve(self) -> PointCurve | None:
        return self.curves[self.curve[0]] if self.curve[0] >= 0 else None

    def stops_at_zero(self, move: Move) -> Array:
        """Whether a fall takes nobody below 0. An exposure such as a z-score has no such floor."""
        starts = np.array([*(curve.exposures[0] for curve in self.curves), 0])[self.curve]
        has_negative_values = (self.minimum_risk < 0) | (self.cap < 0) | (starts < 0)
        return np.asarray((move.shift < 0) & ~has_negative_values)

    def moved(self, move: Move, exposure: Array) -> Array:
        """The exposures under a policy."""
        sign, scale, shift, limit = (
            _along_rows(part, exposure) for part in (self.sign, move.scale, move.shift, move.limit)
        )
        scaled = scale * exposure
        floor = np.where(_along_rows(self.stops_at_zero(move), exposure), np.minimum(scaled, 0), -np.inf)
        return np.asarray(sign * np.fmin(sign * np.maximum(scaled + shift, floor), sign * limit))

    def held(self, exposure: Array) -> Array:
        """The exposures, kept between the minimum-risk level and the cap."""
        sign, minimum, cap = (
            _along_rows(part, exposure) for part in (self.sign, self.minimum_risk, self.cap)
        )
        return np.asarray(sign * np.fmax(np.fmin(sign * exposure, sign * cap), sign * minimum))

    def steps(self, exposure: Array) -> Array:
        """How many steps each exposure lies past the minimum-risk level."""
        minimum, per = (_along_rows(part, exposure) for part in (self.minimum_risk, self.per))
        return np.asarray(np.abs(self.held(exposure) - minimum) / per)

    @quietly
    def log_risk(self, rr: Array, exposure: Array) -> Array:
        """ln RR(x). A falling straight line stops just short of no risk."""
        rr = np.maximum(rr, 1e-30)
        if curve := self.point_curve:
            at_minimum = curve.log_risk(rr, _along_rows(self.minimum_risk, exposure))
            return np.asarray(curve.log_risk(rr, self.held(exposure)) - np.nan_to_num(at_minimum))
        steps = self.steps(exposure)
        log_linear = steps * np.log(rr)
        if not self.is_linear.any():
            return np.asarray(log_linear)
        linear = np.log(np.maximum(1 + (rr - 1) * steps, 1e-12))
        return np.asarray(np.where(_along_rows(self.is_linear, exposure), linear, log_linear))

    @quietly
    def people(self, mean: Array, move: Move) -> tuple[Array, Array]:
        """Exposures under a policy, and the share of people at each, as (rows, points).

        The rows must have one kind of distribution, and must all have an SD or none.
        """
        curve = self.point_curve
        bends = np.tile(curve.bends if curve else [], (len(mean), 1))
        kinks = np.column_stack([self.minimum_risk, self.cap, move.limit, bends])
        if (stops := self.stops_at_zero(move)).any():
            kinks = np.column_stack([kinks, np.where(stops, 0, np.nan), move.shift])
        before = (kinks - move.shift[:, None]) / move.scale[:, None]
        exposures, shares = spread.people(self.distribution[0], mean[:, None], self.sd[:, None], before)
        return self.moved(move, exposures) if move.moves.any() else exposures, shares
