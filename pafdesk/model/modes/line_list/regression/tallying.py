"""Fits a line list's regression, and gives the summary that is stored of it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.regression import choices, modelling
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.sampling import sampling_of
from pafdesk.model.modes.line_list.regression.summary import (
    ExposureEstimate,
    ExposureFractions,
    FollowUp,
    Fractions,
    LevelEstimate,
    ModelKind,
    Prevalence,
    StudyDesign,
    Summary,
)
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.model.modes.line_list.regression.wording import separation
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.stats.regression.bases import Indicators
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.fitting import Fit, NoFit
from pafdesk.stats.regression.limits import Figure
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Change, Model

#: The number of steps after which progress is shown as about two thirds. The true number is not known.
_USUAL_STEPS = 60
#: The PAF is traced at this many times, until this share of people have left.
_TIMES = 21
_LAST_QUANTILE = 0.95
#: One value for every row: an exposure's reference level, and the other level of a yes/no exposure.
_UNEXPOSED = np.zeros(1)
_EXPOSED = np.ones(1)


def _no_fit(names: Sequence[str]) -> InputError:
    if names:
        return InputError(f"{separation(names)} {_('Merge categories, or leave the column out.')}", "by")
    return InputError(
        _("The fit did not converge, so there is no result. Adjust for less, or look for extreme values."),
        "by",
    )


def _under(design: StudyDesign, model: Model) -> Model:
    return replace(model, case_control=design == "case-control") if isinstance(model, Logistic) else model


class _Estimation:
    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.design = modelling.design_of(sample)
        self.names = [variable.name for variable in sample.exposures]
        model = modelling.model_of(sample, self.design)
        steps = count()

        def progress() -> None:
            sample.people.progress(1 - math.exp(-next(steps) / _USUAL_STEPS))

        try:
            self.fit = Fit(model, sampling_of(sample), sample.is_survey, progress)
        except NoFit as failure:
            raise _no_fit(self.design.variables_of(failure.terms)) from None
        self.crude_fits = {name: self._crude_fit(name) for name in self.names}

    def _crude_fit(self, name: str) -> Fit | None:
        """The fit with one exposure alone, if there is one."""
        terms = self.design.terms_of(name)
        try:
            return self.fit if len(terms) == len(self.design.terms) else self.fit.keeping(terms)
        except NoFit:
            return None

    def _removal(self, names: Iterable[str]) -> Change:
        return self.design.change(dict.fromkeys(names, _UNEXPOSED))

    def _levels_present(self, name: str) -> tuple[int, ...]:
        basis = self.design.bases[name]
        assert isinstance(basis, Indicators)
        return basis.others

    def _exposure(self, variable: Variable) -> ExposureEstimate:
        values = self.design.values[variable.name]
        y = self.sample.y
        crude = self.crude_fits[variable.name]

        def counts(level: int) -> tuple[int, int]:
            at_level = values == level
            return int(y[at_level].sum()), int(np.sum(y[at_level] == 0))

        terms = self.design.terms_of(variable.name)
        levels = (
            LevelEstimate(
                variable.levels[level],
                counts(level),
                self.fit.ratio(terms[own]),
                crude.ratio(own) if crude else None,
            )
            for own, level in enumerate(self._levels_present(variable.name))
        )
        return ExposureEstimate(variable.name, variable.levels[0], counts(0), tuple(levels))

    def _prevalence(self, model: Model, design: StudyDesign) -> Prevalence:
        """The share exposed is that among everyone, or among the controls."""
        weights = model.weights * (1 - model.y) if design == "case-control" else model.weights
        weights = weights / weights.sum()
        exposed = self.design.values[self.names[0]]
        share = float(weights @ exposed)
        if_all = self.design.change({self.names[0]: _EXPOSED})
        influences = [self.fit.influence(change, model)[1] for change in (self._removal(self.names), if_all)]
        covariance = self.fit.sampling.covariance(np.array([weights * (exposed - share), *influences]))
        errors = np.sqrt(np.diag(covariance))
        with_none, with_all = (covariance[0, 1:] / np.maximum(errors[0] * errors[1:], 1e-300)).tolist()
        return Prevalence(share, float(errors[0]), with_none, with_all, self.fit.remaining(if_all, model))

    def _parts(self, name: str, model: Model) -> tuple[Figure, ...]:
        """What would remain without each level of an exposure."""
        values = self.design.values[name]
        changes = (
            self.design.change({name: np.where(values == level, 0, values)})
            for level in self._levels_present(name)
        )
        return tuple(self.fit.remaining(change, model) for change in changes)

    def _fractions(self, design: StudyDesign) -> Fractions:
        fit = self.fit
        model = _under(design, fit.model)
        own = [fit.remaining(self._removal([name]), model) for name in self.names]
        joint = own[0]
        shares = own
        if len(own) > 1:
            joint = fit.remaining(self._removal(self.names), model)
            shares = fit.shares(
                len(own), lambda removed: self._removal(self.names[i] for i in removed), model
            )
        exposures = []
        for name, figure, share in zip(self.names, own, shares, strict=True):
            levels = len(self._levels_present(name))
            alone = self.crude_fits[name]
            crude = (
                alone.remaining(Change.to_zero(range(levels)), _under(design, alone.model)) if alone else None
            )
            exposures.append(
                ExposureFractions(figure, share, self._parts(name, model) if levels > 1 else (figure,), crude)
            )
        takes_target = [len(item.parts) for item in exposures] == [1] and not isinstance(model, Matched)
        return Fractions(
            design, joint, tuple(exposures), self._prevalence(model, design) if takes_target else None
        )

    def _follow_up(self, model: Cox) -> FollowUp:
        followed = self.sample.of(roles.TIME)
        last = max(model.horizon, float(np.quantile(followed, _LAST_QUANTILE)))
        evenly = np.linspace(0, last, _TIMES)
        times = sorted({model.horizon, *evenly[evenly >= model.risk_sets.times[0]].tolist()})
        removal = self._removal(self.names)
        figures = (
            self.fit.figure(*self.fit.influence(removal, replace(model, horizon=time))) for time in times
        )
        return FollowUp(
            model.horizon, int(np.sum(followed >= model.horizon)), tuple(zip(times, figures, strict=True))
        )

    def summary(self, designs: Sequence[StudyDesign]) -> Summary:
        model = self.fit.model
        cases = model.weights * model.y
        exposed = np.any([self.design.values[name] > 0 for name in self.names], axis=0)
        return Summary(
            kind=modelling.kind_of(self.sample),
            survey=self.sample.is_survey,
            degrees_of_freedom=self.fit.sampling.degrees_of_freedom,
            rows=len(model.y),
            cases=int(model.y.sum()),
            terms=len(self.design.terms),
            observed=model.observed(self.fit.beta) * float(modelling.weights_of(self.sample).mean()),
            exposed_cases=float(cases @ exposed / cases.sum()),
            effective_rows=float(model.weights.sum() ** 2 / (model.weights @ model.weights)),
            left_out=tuple(self.sample.left_out),
            separated=tuple(self.design.variables_of(self.fit.separated)),
            exposures=tuple(map(self._exposure, self.sample.exposures)),
            fractions=tuple(map(self._fractions, designs)),
            follow_up=self._follow_up(model) if isinstance(model, Cox) else None,
        )


def _designs(kind: ModelKind, chosen: str) -> list[StudyDesign]:
    """A logistic model is read under both designs until one is chosen, so choosing needs no second fit."""
    if kind == "logistic" and chosen == "auto":
        return ["cohort", "case-control"]
    is_case_control = kind == "matched" or (kind == "logistic" and chosen == "case-control")
    return ["case-control" if is_case_control else "cohort"]


def tally_of(people: People, design: str) -> Tally:
    choices.check(people.recipe)
    sample = Sample(people)
    return Tally(regression=_Estimation(sample).summary(_designs(modelling.kind_of(sample), design)))
