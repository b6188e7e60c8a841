"""Estimates the shares of cases that would remain, for one reading of a fitted model."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression.modelling import FittedModel, Recruitment
from pafdesk.model.modes.line_list.regression.plan import Plan
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import (
    BothWays,
    ExposureFractions,
    FollowUp,
    Fractions,
    Prevalence,
    Subgroup,
    Subgroups,
)
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.stats import Array
from pafdesk.stats.regression.competing import Competing
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.limits import Figure
from pafdesk.stats.regression.models import Change


class _Estimate(NamedTuple):
    figure: Figure
    #: Each row's, on the share that would remain.
    influence: Array


@dataclass
class Estimator:
    sample: Sample
    plan: Plan
    study: Recruitment
    reading: FittedModel

    def _removal(self, variables: Iterable[Variable]) -> Change:
        values = self.sample.values
        return self.reading.design.change({item.name: item.removed(values[item.name]) for item in variables})

    def _estimate(self, change: Change) -> _Estimate:
        _design, fit, model = self.reading
        remaining, influence = fit.influence(change, model)
        return _Estimate(fit.recommended(fit.figure(remaining, influence), change, model), influence)

    def _remaining(self, change: Change) -> Figure:
        return self._estimate(change).figure

    @cached_property
    def _joint(self) -> _Estimate:
        return self._estimate(self._removal(self.sample.exposures))

    def without(self, *variables: Variable) -> Figure:
        if len(variables) == len(self.sample.exposures):
            return self._joint.figure
        return self._remaining(self._removal(variables))

    def _population_weights(self) -> Array:
        """Those of the rows among whom the share exposed is taken: everyone, the controls, or person-time."""
        model = self.reading.model
        if self.study == Recruitment("case-control"):
            return np.asarray(model.weights * (1 - model.y))
        if self.sample.columns.outcome.is_table or self.sample.has(roles.ENTRY):
            return np.asarray(model.weights * self.sample.time_at_risk)
        return model.weights

    def _prevalence(self) -> Prevalence | None:
        variable, *others = self.sample.exposures
        if others or variable.measured or len(self.plan.comparisons[variable.name]) > 1:
            return None
        if self.sample.has(roles.MATCHED):
            return None
        weights = self._population_weights()
        weights = weights / weights.sum()
        exposed = variable.exposed(self.sample.values[variable.name])
        share = float(weights @ exposed)
        level = np.array([self.plan.comparisons[variable.name][0].high])
        if_all = self._estimate(self.reading.design.change({variable.name: level}))
        on_share = weights * (exposed - share) * (not self.sample.columns.outcome.is_table)
        covariance = self.reading.fit.sampling.covariance([on_share, self._joint.influence, if_all.influence])
        errors = np.sqrt(np.diag(covariance))
        with_none, with_all = (covariance[0, 1:] / np.maximum(errors[0] * errors[1:], 1e-300)).tolist()
        return Prevalence(share, float(errors[0]), with_none, with_all, if_all.figure)

    def _parts(self, variable: Variable, own: Figure) -> tuple[Figure, ...]:
        """What would remain without each level of an exposure."""
        values = self.sample.values[variable.name]
        levels = [item.high for item in self.plan.comparisons[variable.name]]
        if len(levels) == 1:
            return (own,)
        changes = ({variable.name: np.where(values == level, 0, values)} for level in levels)
        return tuple(self._remaining(self.reading.design.change(change)) for change in changes)

    def _after_shift(self) -> Figure | None:
        values = self.sample.values
        shifted = {
            item.name: item.measured.shifted(values[item.name])
            for item in self.sample.exposures
            if item.measured and item.measured.shift is not None
        }
        return self._remaining(self.reading.design.change(shifted)) if shifted else None

    def _both_ways(self, own: list[Figure]) -> BothWays | None:
        exposures = self.sample.exposures
        found = [item.name for item, figure in zip(exposures, own, strict=True) if figure.value > 0]
        names = self.plan.protective.setdefault(self.study, found)
        if not 0 < len(names) < len(exposures):
            return None
        harmful = (item for item in exposures if item.name not in names)
        protective = (item for item in exposures if item.name in names)
        return BothWays(tuple(names), self.without(*harmful), self.without(*protective))

    def _subgroups(self) -> Subgroups | None:
        sample = self.sample
        if not (name := sample.recipe.column(roles.SUBGROUPS)):
            return None
        levels = next(item.levels for item in sample.variables if item.name == name)
        removal = self._removal(sample.exposures)
        groups = []
        influences = []
        for level in np.unique(sample.values[name]).astype(int).tolist():
            rows = sample.values[name] == level
            if not (cases := int(sample.y @ rows)):
                message = _(
                    "The subgroup “{level}” of “{name}” has no cases, so it has no PAF. Merge it with "
                    "another."
                )
                raise InputError(message.format(level=levels[level], name=name), "subgroups")
            figure, influence = self._estimate(replace(removal, among=rows))
            groups.append(Subgroup(levels[level], int(rows.sum()), cases, figure))
            influences.append(influence / math.exp(figure.value))
        covariance = self.reading.fit.sampling.covariance(influences)
        return Subgroups(tuple(groups), tuple(map(tuple, covariance.tolist())))

    def fractions(self, crude: Mapping[str, Figure | None]) -> Fractions:
        exposures = self.sample.exposures
        own = [self.without(variable) for variable in exposures]
        joint = own[0]
        shares = own
        if len(own) > 1:
            joint = self.without(*exposures)
            shares = self.reading.fit.shares(
                len(own), lambda removed: self._removal(exposures[i] for i in removed), self.reading.model
            )
        each = tuple(
            ExposureFractions(figure, share, self._parts(variable, figure), crude[variable.name])
            for variable, figure, share in zip(exposures, own, shares, strict=True)
        )
        return Fractions(
            self.study.design,
            joint,
            each,
            self._prevalence(),
            self.study.overall_risk,
            self._after_shift(),
            self._both_ways(own),
            self._subgroups(),
        )

    def follow_up(self) -> FollowUp | None:
        _design, fit, model = self.reading
        if not isinstance(model, Cox | Competing):
            return None
        removal = self._removal(self.sample.exposures)

        def by(time: float) -> Figure:
            if time == model.horizon:
                return replace(self._joint.figure, scores=(), limits=())
            return fit.figure(*fit.influence(removal, replace(model, horizon=time)))

        still_followed = self.sample.of(roles.TIME) >= model.horizon
        followed = still_followed.sum()
        if isinstance(model, Cox) and model.strata:
            followed = np.bincount(model.strata.observed, still_followed).min()
        return FollowUp(model.horizon, int(followed), tuple((time, by(time)) for time in self.plan.times))
