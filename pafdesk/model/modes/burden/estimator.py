"""A study's arrays with their uncertainty: all that is needed to estimate any figure, and its limits."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden.study import Study
from pafdesk.model.modes.burden.uncertainty import Uncertainty, gains_rest_on_differences
from pafdesk.model.results import intervals
from pafdesk.stats import Array
from pafdesk.stats.burden import Burden


class Estimator:
    def __init__(self, study: Study, inputs: Inputs, protective: Sequence[int] = ()) -> None:
        self.study = study
        self.inputs = inputs
        self.burden = Burden(study.rows, protective)
        self.uncertainty = Uncertainty(study.rows, inputs)
        self.has_limits = bool(self.uncertainty.moving.any()) and not inputs.quick
        self.needs_wider = gains_rest_on_differences(study.rows, inputs.values["ratios"])
        #: A second way for the inputs to vary. Each limit of a policy's gain is the wider of the two.
        self.apart: Uncertainty | None = None
        if self.needs_wider and self.uncertainty.method != "classic":
            self.apart = Uncertainty(study.rows, inputs, all_apart=True)
        #: Without totals, cells cannot be added up.
        self.addable = bool(study.totals) or study.cells == 1
        #: Whether the first policy is the study's own target, whose impact goes beside each PAF.
        self.has_target = len(study.policy_names) == 1 or study.policy_names[:1] == [""]

    def limits(self, draws: Array, varying: Uncertainty) -> Array:
        """Along the last axis, in place of the draws."""
        if not draws.size:
            return np.zeros((*draws.shape[:-1], 2))
        flat = draws.reshape(-1, draws.shape[-1])
        ends = intervals.limits(varying.method, flat, self.inputs.settings.level)
        return np.stack(ends, axis=-1).reshape(*draws.shape[:-1], 2)

    @property
    def length(self) -> int:
        """The most values that a figure is computed for."""
        lengths = (varying.length for varying in (self.uncertainty, self.apart) if varying)
        return max(lengths) if self.has_limits else 1

    @cached_property
    def years(self) -> float:
        """The number of years that the study's totals are for."""
        return float(self.study.years.of_parts(np.zeros(self.study.cells, np.int64))[0])
