"""The rows of a burden study as arrays, and what a policy does to them."""

from dataclasses import dataclass, fields, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from pafdesk.stats import Array, Floats
from pafdesk.stats.doses import Doses, Move
from pafdesk.stats.estimate_arrays import EstimateArray

#: In place of a level as a destination: nobody said where people go; or the user chose the reference.
UNSAID_DESTINATION = -1
TO_REFERENCE = -2


class Kind(IntEnum):
    """What a row's `rr` and `share` are."""

    PLAIN = 0
    #: The share is that among the cases.
    AMONG_CASES = 1
    #: The RR is for a step of a measured exposure, or at one point of its curve.
    MEASURED = 2
    #: In place of the RR there is a ready-made PAF.
    READY = 3


@dataclass(frozen=True)
class Policy:
    """What a policy does to each row. A new share is scale × the present one + offset."""

    share_scale: Array
    share_offset: Array
    #: The level that those who leave the row go to. It is negative if they get the reference risk.
    destination: Array
    #: A new mean, which keeps the SD; or NaN. The move comes after it.
    mean: Array
    move: Move

    @classmethod
    def none(cls, rows: int) -> "Policy":
        return cls.of_targets(np.full(rows, np.nan), np.full(rows, np.nan))

    @classmethod
    def of_targets(cls, shares: Array, means: Array) -> "Policy":
        """A row whose target is NaN stays as it is."""
        rows = len(shares)
        destination = np.full(rows, UNSAID_DESTINATION)
        return cls(np.isnan(shares) * 1.0, np.nan_to_num(shares), destination, means, Move.none(rows))

    def with_shares(self, rows: Array, scale: float, offset: Floats) -> "Policy":
        """With a further change to the shares of the rows for which a mask is true."""
        scales = np.where(rows, scale, 1)
        return replace(
            self,
            share_scale=self.share_scale * scales,
            share_offset=self.share_offset * scales + rows * offset,
        )

    def with_exposures(self, rows: Array, scale: float, shift: Floats) -> "Policy":
        """With a further change to everyone's exposure."""
        scales = np.where(rows, scale, 1)
        move = self.move
        return replace(self, move=Move(move.scale * scales, move.shift * scales + rows * shift, move.limit))

    def with_mean(self, rows: Array, mean: float) -> "Policy":
        """With a new mean in place of any earlier scaling or shift."""
        move = self.move
        undone = Move(np.where(rows, 1, move.scale), np.where(rows, 0, move.shift), move.limit)
        return replace(self, mean=np.where(rows, mean, self.mean), move=undone)

    def with_limit(self, rows: Array, limit: float, sign: Array) -> "Policy":
        """Of two limits, the stricter holds. `sign` is 1 where more is worse, and −1 where less is."""
        stricter = sign * np.fmin(sign * self.move.limit, sign * limit)
        return replace(self, move=replace(self.move, limit=np.where(rows, stricter, self.move.limit)))

    def share(self, now: Array) -> Array:
        return np.asarray(self.share_scale * now + self.share_offset)

    @cached_property
    def changes_share(self) -> Array:
        return np.asarray((self.share_scale != 1) | (self.share_offset != 0))

    @cached_property
    def changes_dose(self) -> Array:
        return np.asarray(self.move.moves | ~np.isnan(self.mean))

    def take(self, rows: Array) -> "Policy":
        return Policy(*(getattr(self, part.name).take(rows) for part in fields(self)))


@dataclass(frozen=True)
class Rows:
    """Each array has one value a row. Factors and levels are numbered over the whole study."""

    cell: Array
    factor: Array
    level: Array
    kind: Array
    #: The share of people at the level. For a measured exposure that has no share it is 1.
    share: EstimateArray
    #: NaN unless the row is measured.
    mean: EstimateArray
    rr: EstimateArray
    weight: Array
    doses: Doses
    policies: tuple[Policy, ...] = ()

    @cached_property
    def measured(self) -> Array:
        return np.asarray(self.kind == Kind.MEASURED)

    @property
    def among_cases(self) -> bool:
        return bool((self.kind == Kind.AMONG_CASES).any())

    @cached_property
    def reference(self) -> Array:
        has_no_effect = (self.rr.value == 1) & ~(self.rr.lower < 1) & ~(self.rr.upper > 1)
        return np.asarray(has_no_effect & (self.kind != Kind.READY))

    def take(self, rows: Array) -> "Rows":
        parts = {
            part.name: getattr(self, part.name).take(rows) for part in fields(self) if part.name != "policies"
        }
        return Rows(**parts, policies=tuple(policy.take(rows) for policy in self.policies))
