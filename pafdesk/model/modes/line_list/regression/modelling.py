"""Chooses and fits the models for a sample: one for its ratios, and one for each reading of its fractions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.recipe import OverallRisk
from pafdesk.model.modes.line_list.regression.choices import has_efron_ties
from pafdesk.model.modes.line_list.regression.plan import Plan, strata_of
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.sampling import renumbered, sampling_of
from pafdesk.model.modes.line_list.regression.summary import ModelKind, StudyDesign
from pafdesk.model.modes.line_list.regression.wording import separation
from pafdesk.stats import Array
from pafdesk.stats.regression.competing import Competing
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.fitting import Fit, NoFit
from pafdesk.stats.regression.hazards import EfronSets, Hazards, RiskSets
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Model
from pafdesk.stats.regression.poisson import Poisson
from pafdesk.stats.regression.variance import Sampling


class Recruitment(NamedTuple):
    """How people came to be in the data, which decides how a fraction follows from the model."""

    design: StudyDesign
    overall_risk: OverallRisk | None = None


class FittedModel(NamedTuple):
    """What the fractions come from. `model` is the fit's own, or the same under another design."""

    design: Design
    fit: Fit
    model: Model


class Unfitted(Exception):
    """A model has no estimate. `names` are the columns that separate the data, if that is the reason."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self.names = names

    def as_error(self) -> InputError:
        if self.names:
            return InputError(
                f"{separation(self.names)} {_('Merge categories, or leave the column out.')}", "by"
            )
        message = _(
            "The model could not be fitted, because it did not converge. Use fewer confounders, or "
            "look for extreme values."
        )
        return InputError(message, "by")


def kind_of(sample: Sample) -> ModelKind:
    if sample.has(roles.MATCHED):
        return "matched"
    if sample.has(roles.PERSON_TIME):
        return "poisson"
    return "cox" if sample.has(roles.TIME) else "logistic"


def studies_of(sample: Sample, chosen: str) -> list[Recruitment]:
    """A logistic model is read under both designs until one is chosen, so choosing needs no second fit."""
    kind = kind_of(sample)
    if kind != "logistic":
        return [Recruitment("case-control" if kind == "matched" else "cohort")]
    found = [] if chosen == "case-control" else [Recruitment("cohort")]
    if chosen in ("auto", "case-control"):
        found += dict.fromkeys(
            [Recruitment("case-control"), Recruitment("case-control", sample.recipe.overall_risk)]
        )
    return found


@dataclass
class Modelling:
    sample: Sample
    plan: Plan
    progress: Callable[[], None]
    #: Where the recommended limits are worked out.
    z_scores: Sequence[float]

    @cached_property
    def sampling(self) -> Sampling:
        return sampling_of(self.sample)

    @cached_property
    def _weights(self) -> Array:
        weights = self.sample.weights
        return np.asarray(weights / weights.mean())

    @cached_property
    def _risk_sets(self) -> RiskSets:
        sample = self.sample
        events = sample.y if sample.competing is None else sample.y + sample.competing
        entry = sample.of(roles.ENTRY) if sample.has(roles.ENTRY) else None
        return RiskSets.of(events, sample.of(roles.TIME), entry)

    def _with_ties(self, sets: RiskSets) -> RiskSets | EfronSets:
        return EfronSets(sets, self.sample.y) if has_efron_ties(self.sample.recipe) else sets

    def _model(self, design: Design) -> Model:
        sample = self.sample
        horizon = self.plan.horizon
        data = sample.y, self._weights
        match kind_of(sample):
            case "logistic":
                return Logistic(design.x, *data)
            case "poisson":
                return Poisson(design.x, *data, sample.time_at_risk, sample.columns.outcome.is_table)
            case "matched":
                return Matched(design.x[:-1], *data, renumbered(sample.of(roles.MATCHED)))
        if horizon is None:
            return Hazards(design.x[:-1], *data, self._with_ties(self._risk_sets))
        if sample.competing is not None:
            is_efron = has_efron_ties(sample.recipe)
            return Competing(design.x[:-1], *data, sample.competing, self._risk_sets, horizon, is_efron)
        return Cox(design.x[:-1], *data, self._with_ties(self._risk_sets), horizon)
        return Cox(design.x[:-1], *data, self._risk_sets, horizon)

    def _fitted(
        self, design: Design, model: Model, sampling: Sampling, robust: bool, start: Array | None = None
    ) -> Fit:
        try:
            return Fit(model, sampling, robust, self.progress, self.z_scores, start)
        except NoFit as failure:
            # Competing causes each have the same terms.
            raise Unfitted(design.variables_of(term % len(model.x) for term in failure.terms)) from None

    def fit(self, design: Design, start: Array | None = None) -> Fit:
        """The fit from which the ratios come. People's counts may vary more than Poisson counts do."""
        outcome = self.sample.columns.outcome
        robust = self.sample.is_survey or (outcome.is_count and not outcome.is_table)
        return self._fitted(design, self._model(design), self.sampling, robust, start)

    def _weighted_to(self, overall_risk: OverallRisk, design: Design) -> Fit:
        """Controls are weighted so that the cases are that share of everyone. Each is a sample of its own."""
        y = self.sample.y
        odds_of_control = (1 - overall_risk.value) / overall_risk.value
        weights = np.where(y == 1, 1, odds_of_control * y.mean() / (1 - y.mean()))
        sampling = Sampling(np.arange(len(y)), y.astype(np.intp), y * overall_risk.logit_error)
        return self._fitted(design, Logistic(design.x, y, weights / weights.mean()), sampling, True)

    def reading(self, design: Design, fit: Fit, study: Recruitment) -> FittedModel:
        """`fit` is that of `design` for the ratios."""
        sample = self.sample
        if study.overall_risk:
            fit = self._weighted_to(study.overall_risk, design)
        elif isinstance(fit.model, Logistic):
            return FittedModel(design, fit, replace(fit.model, case_control=study.design == "case-control"))
        elif isinstance(fit.model, Cox) and (strata := strata_of(sample)):
            strata = replace(
                strata, values={name: sample.values[name] for name in strata.values if design.terms_of(name)}
            )
            absorbed = design.terms_within(*strata.values)
            design = design.keeping([term for term in range(len(design.terms)) if term not in absorbed])
            risk_sets = RiskSets.of(sample.y, sample.of(roles.TIME), stratum=strata.observed)
            model = replace(fit.model, x=design.x[:-1], risk_sets=self._with_ties(risk_sets), strata=strata)
            fit = self._fitted(design, model, self.sampling, fit.robust)
        return FittedModel(design, fit, fit.model)
