"""Fits a regression for the PAF of all its exposures together and nothing else, as a check needs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from pafdesk.model.modes.line_list import options
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.regression import choices, terms
from pafdesk.model.modes.line_list.regression.fractions import Estimator
from pafdesk.model.modes.line_list.regression.imputed_data import imputed_data_sets
from pafdesk.model.modes.line_list.regression.modelling import Modelling, Unfitted, kind_of, studies_of
from pafdesk.model.modes.line_list.regression.plan import Plan, plan_of
from pafdesk.model.modes.line_list.regression.pooling import degrees_to_pool
from pafdesk.model.modes.line_list.regression.sample import Columns, Sample
from pafdesk.model.modes.line_list.regression.summary import Fractions, Joint, has_normal_limits
from pafdesk.stats import significance
from pafdesk.stats.regression import imputing
from pafdesk.stats.regression.bases import Basis
from pafdesk.stats.regression.design import Design, Term
from pafdesk.stats.regression.fitting import Fit
from pafdesk.stats.regression.limits import Z_SCORES, Figure


def check_possible(recipe: Recipe) -> None:
    """Raises an InputError if a regression's parts do not go together."""
    if recipe.method == "regression":
        choices.check(recipe)


def _added_terms(design: Design, recipe: Recipe, simpler: Recipe) -> list[int]:
    """The terms of the products and of the bends that the simpler recipe lacks."""
    products = list(map(set, choices.products(simpler)))
    bent = set(recipe.columns_with(options.CURVED)) - set(simpler.columns_with(options.CURVED))
    return [
        number
        for number, term in enumerate(design.terms)
        if (len(term) > 1 and set(dict(term)) not in products)
        or any(name in bent and index > 0 for name, index in term)
    ]


def _pooled(figures: Sequence[Figure], degrees: int) -> Figure:
    return figures[0] if len(figures) == 1 else imputing.pooled(figures, degrees)


@dataclass
class Simpler:
    """A model to which several checks each add some terms. It holds what they would all work out."""

    columns: Columns
    #: Whether plain limits are as good as the recommended ones, which take several times as long.
    has_plain_limits: bool
    bases: dict[str, Basis] = field(default_factory=dict)
    #: Those of the first fit, from which the others start.
    coefficients: dict[Term, float] = field(default_factory=dict)

    def plan(self, sample: Sample) -> Plan:
        as_before = [item.name for item in sample.variables if item.curved == self._is_curved(item.name)]
        plan = plan_of(sample, {name: self.bases[name] for name in as_before if name in self.bases})
        self.bases |= {name: plan.bases[name] for name in as_before}
        return plan

    def _is_curved(self, name: str) -> bool:
        return name in self.columns.people.recipe.columns_with(options.CURVED)

    def fit(self, modelling: Modelling, design: Design) -> Fit:
        """Only a large model starts from an earlier fit, since there that fit is stable."""
        if not self.has_plain_limits or modelling.sample.competing is not None:
            return modelling.fit(design)
        has_intercept = kind_of(modelling.sample) in ("logistic", "poisson")
        names = list(design.terms)
        if has_intercept:
            names.append(())
        start = np.array([self.coefficients.get(term, 0) for term in names]) if self.coefficients else None
        fit = modelling.fit(design, start)
        self.coefficients = self.coefficients or dict(zip(names, fit.beta.tolist(), strict=True))
        return fit


def estimate(people: People, design: str, simpler: Simpler | None = None) -> tuple[Joint, float | None]:
    """The estimate; and the p-value of the Wald test of the terms that a `simpler` model lacks."""
    recipe = people.recipe
    choices.check(recipe)
    step = partial(people.progress, 0)
    copies = imputed_data_sets(simpler.columns.with_more_terms(people) if simpler else Columns(people), step)
    has_plain_limits = copies.count > 1 or (simpler and simpler.has_plain_limits)
    plan = None
    figures: list[list[Figure]] = []
    statistics = []
    added: list[int] = []
    for sample in copies.samples:
        plan = plan or (simpler.plan(sample) if simpler and copies.count == 1 else plan_of(sample))
        modelling = Modelling(sample, plan, step, () if has_plain_limits else Z_SCORES)
        studies = studies_of(sample, design)
        matrix = terms.design_of(sample, plan.bases, not figures)
        try:
            fit = simpler.fit(modelling, matrix) if simpler else modelling.fit(matrix)
            estimators = [
                Estimator(sample, plan, item, modelling.reading(matrix, fit, item)) for item in studies
            ]
        except Unfitted as failure:
            raise failure.as_error() from None
        figures.append([estimator.without(*sample.exposures) for estimator in estimators])
        if simpler and (added := _added_terms(matrix, recipe, simpler.columns.people.recipe)):
            statistics.append(fit.wald_statistic(added))

    degrees = modelling.sampling.degrees_of_freedom
    pooled = (
        _pooled(each, degrees_to_pool(sample.is_survey, degrees)) for each in zip(*figures, strict=True)
    )
    fractions = tuple(
        Fractions(study.design, figure, (), overall_risk=study.overall_risk)
        for study, figure in zip(studies, pooled, strict=True)
    )
    is_normal = has_normal_limits(kind_of(sample), sample.is_survey, sample.columns.outcome.is_table)
    joint = Joint(fractions, 0 if is_normal else degrees)
    if not statistics:
        return joint, 1.0 if simpler else None
    return joint, significance.wald_p(statistics, len(added), degrees if sample.is_survey else None)
