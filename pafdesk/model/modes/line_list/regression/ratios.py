"""Estimates a regression's ratios: of each exposure, along a measured one, and of every term."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pafdesk.model.modes.line_list.regression.choices import products
from pafdesk.model.modes.line_list.regression.plan import Comparison, Plan
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import (
    ExposureEstimate,
    FittedCurve,
    LevelEstimate,
    TermEstimate,
)
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.stats import Array
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.fitting import Fit
from pafdesk.stats.regression.limits import Figure


@dataclass
class Ratios:
    sample: Sample
    plan: Plan
    design: Design
    fit: Fit

    def _counts(self, rows: Array) -> tuple[int, int]:
        y = self.sample.y
        return int(y @ rows), int(np.count_nonzero(rows & (y == 0)))

    def _step(self, comparison: Comparison) -> Array:
        return self.design.step(comparison.step.column, comparison.low, comparison.high)

    def _curve(self, variable: Variable, averaging: Array) -> FittedCurve | None:
        if not (measured := variable.measured):
            return None
        edges = self.plan.edges[variable.name]
        weights = self.sample.weights
        shares = np.histogram(self.sample.values[variable.name], edges, weights=weights)[0] / weights.sum()
        points = sorted({measured.minimum_risk, *edges.tolist()})
        steps = (self.design.step(variable.name, measured.minimum_risk, point) for point in points)
        ratios = (self.fit.wald(averaging @ step) for step in steps)
        return FittedCurve(
            measured, tuple(edges.tolist()), tuple(shares.tolist()), tuple(zip(points, ratios, strict=True))
        )

    def exposure(self, variable: Variable, crude: Fit | None) -> ExposureEstimate:
        """`crude` is the fit with this exposure alone. In an interaction, a ratio is the mean over people."""
        values = self.sample.values[variable.name]
        exposed = variable.exposed(values)
        averaging = self.design.averaging(variable.name, self.fit.model.weights)
        comparisons = self.plan.comparisons[variable.name]
        levels = tuple(
            LevelEstimate(
                "" if variable.measured else variable.levels[int(item.high)],
                self._counts(exposed if variable.measured else values == item.high),
                self.fit.ratio(averaging @ self._step(item)),
                crude.ratio(self._step(item)) if crude else None,
                item.step if variable.measured else None,
            )
            for item in comparisons
        )
        reference = variable.levels[0] if variable.levels else ""
        return ExposureEstimate(
            variable.name, reference, self._counts(~exposed), levels, self._curve(variable, averaging)
        )

    def _term(self, comparisons: tuple[Comparison, ...]) -> Figure | None:
        """None for what the sets were matched on. Only an exposure's own term is worth a profile."""
        contrast = self.design.contrast({item.step.column: self._step(item) for item in comparisons})
        if not contrast.any():
            return None
        names = [item.step.column for item in comparisons]
        is_exposure = any(names == [variable.name] for variable in self.sample.exposures)
        return self.fit.ratio(contrast) if is_exposure else self.fit.wald(contrast)

    def terms(self) -> Iterator[TermEstimate]:
        for names in (*((name,) for name in self.plan.comparisons), *products(self.sample.recipe)):
            for comparisons in itertools.product(*(self.plan.comparisons[name] for name in names)):
                if figure := self._term(comparisons):
                    yield TermEstimate(tuple(item.step for item in comparisons), figure)
