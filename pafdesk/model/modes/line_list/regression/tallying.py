"""Fits a line list's regression, and gives the summary that is stored of it."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import Progress
from pafdesk.model.modes.line_list import records, roles
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.regression import choices, diagnostics, pooling, positivity, terms
from pafdesk.model.modes.line_list.regression.fractions import Estimator
from pafdesk.model.modes.line_list.regression.imputed_data import imputed_data_sets
from pafdesk.model.modes.line_list.regression.modelling import (
    Modelling,
    Recruitment,
    Unfitted,
    kind_of,
    studies_of,
)
from pafdesk.model.modes.line_list.regression.plan import plan_of
from pafdesk.model.modes.line_list.regression.ratios import Ratios
from pafdesk.model.modes.line_list.regression.sample import Columns
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.fitting import Fit
from pafdesk.stats.regression.limits import Z_SCORES, Figure

#: The number of steps after which a copy is shown as about two thirds done. The true number is not known.
_USUAL_STEPS = 60


class _Steps:
    """Reports progress through the copies, and through the steps of each."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._steps = 0
        self._copies_done = 0
        self.copies = 1

    def __call__(self) -> None:
        self._steps += 1
        self._progress((self._copies_done + 1 - math.exp(-self._steps / _USUAL_STEPS)) / self.copies)

    def next_copy(self) -> None:
        self._copies_done += 1
        self._steps = 0


class _Estimation:
    """Of one copy of the data."""

    def __init__(self, modelling: Modelling, design: Design) -> None:
        self.modelling = modelling
        self.sample = modelling.sample
        self.design = design
        self.fit = modelling.fit(design)
        self._alone: dict[str, tuple[Design, Fit]] = {}
        for variable in self.sample.exposures:
            own = design.terms_within(variable.name)
            if len(own) == len(design.terms):
                self._alone[variable.name] = design, self.fit
                continue
            with suppress(Unfitted):  # Then there is no crude figure.
                alone = design.keeping(own)
                self._alone[variable.name] = alone, modelling.fit(alone)

    def _estimator(self, study: Recruitment, design: Design, fit: Fit) -> Estimator:
        return Estimator(self.sample, self.modelling.plan, study, self.modelling.reading(design, fit, study))

    def _crude(self, study: Recruitment, variable: Variable) -> Figure | None:
        if variable.name in self._alone:
            with suppress(Unfitted):
                return self._estimator(study, *self._alone[variable.name]).without(variable)
        return None

    def summary(self, studies: list[Recruitment]) -> Summary:
        sample = self.sample
        plan = self.modelling.plan
        sampling = self.modelling.sampling
        weights = self.fit.model.weights
        ratios = Ratios(sample, plan, self.design, self.fit)
        crude_fits = {name: fit for name, (_design, fit) in self._alone.items()}
        estimators = [self._estimator(study, self.design, self.fit) for study in studies]
        _design, fit, model = estimators[0].reading
        exposed = np.any([item.exposed(sample.values[item.name]) for item in sample.exposures], axis=0)
        may_be_matched = Recruitment("case-control") in studies and not sample.has(roles.MATCHED)
        return Summary(
            kind=kind_of(sample),
            survey=sample.is_survey,
            degrees_of_freedom=sampling.degrees_of_freedom,
            rows=len(sample.y),
            cases=int(sample.y.sum()),
            terms=len(self.design.terms),
            observed=model.observed(fit.beta) * float(sample.weights.mean()),
            exposed_cases=float(np.average(exposed, weights=weights * sample.y)),
            effective_rows=float(weights.sum() ** 2 / (weights @ weights)),
            left_out=tuple(sample.left_out),
            separated=tuple(self.design.variables_of(self.fit.separated)),
            exposures=tuple(ratios.exposure(item, crude_fits.get(item.name)) for item in sample.exposures),
            fractions=tuple(
                estimator.fractions(
                    {item.name: self._crude(estimator.study, item) for item in sample.exposures}
                )
                for estimator in estimators
            ),
            follow_up=estimators[0].follow_up(),
            ratios=tuple(ratios.terms()),
            competing_events=0 if sample.competing is None else int(sample.competing.sum()),
            is_table=sample.columns.outcome.is_table,
            lonely_strata=int(np.sum(sampling.stratum_sizes == 1)),
            fewest_in_a_part=diagnostics.fewest_in_a_part(sample, plan),
            proportionality=diagnostics.proportionality(sample, self.design, self.fit),
            dispersion=diagnostics.dispersion(self.fit),
            seemingly_matched_on=diagnostics.seemingly_matched_on(sample) if may_be_matched else "",
            tied_share=diagnostics.tied_share(sample),
            extrapolation=None if sample.has(roles.MATCHED) else positivity.extrapolation(sample, plan),
        )


def tally_of(people: People, design: str) -> Tally:
    choices.check(people.recipe)
    steps = _Steps(people.progress)
    recipe = people.recipe
    columns = Columns(people)
    has_spans = recipe.column(roles.ENTRY) or recipe.column(roles.PERSON_TIME)
    if has_spans and not (recipe.column(roles.CLUSTER) or recipe.column(roles.IMPUTATION)):
        records.warn_of_repeated_cases(people.data, recipe, columns.outcome.cases > 0)
    copies = imputed_data_sets(columns, steps)
    steps.copies = copies.count
    plan = None
    summaries: list[Summary] = []
    for sample in copies.samples:
        plan = plan or plan_of(sample)
        modelling = Modelling(sample, plan, steps, Z_SCORES if copies.count == 1 else ())
        try:
            estimation = _Estimation(modelling, terms.design_of(sample, plan.bases, not summaries))
            summaries.append(estimation.summary(studies_of(sample, design)))
        except Unfitted as failure:
            raise failure.as_error() from None
        steps.next_copy()
    return Tally(
        regression=replace(pooling.pooled(summaries), lacking=copies.lacking, imputed_from=copies.helpers)
    )
