"""A measured exposure: its minimum-risk level, and how removing or shifting it changes people's values."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pafdesk.stats import Array


@dataclass(frozen=True)
class Measured:
    minimum_risk: float
    #: The side of that level on which the exposure harms.
    harm: Literal["above", "below"] = "above"
    shift: float | None = None

    def is_past(self, values: Array) -> Array:
        return values > self.minimum_risk if self.harm == "above" else values < self.minimum_risk

    def removed(self, values: Array) -> Array:
        """Those who are past the level are brought back to it."""
        return np.where(self.is_past(values), self.minimum_risk, values)

    def shifted(self, values: Array) -> Array:
        """Those who are past the level are moved, but not beyond it."""
        moved = values + (self.shift or 0)
        return np.where(self.is_past(values), np.where(self.is_past(moved), moved, self.minimum_risk), values)
