"""What in a sample or its fit may make the answer, or its interval, misleading."""

import numpy as np

from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression import choices
from pafdesk.model.modes.line_list.regression.plan import Plan
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import ChiSquare
from pafdesk.stats.regression.competing import Competing
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.fitting import Fit
from pafdesk.stats.regression.hazards import Hazards, RiskSets
from pafdesk.stats.regression.poisson import Poisson
from pafdesk.stats.significance import equal_shares_p
from pafdesk.stats.standardised import look_matched

_QUARTILES = (0.25, 0.5, 0.75)
#: The share exposed is taken to differ between strata if the p-value is below this.
_DIFFERS = 0.05


def proportionality(sample: Sample, design: Design, fit: Fit) -> ChiSquare | None:
    """The test that the exposures' hazard ratios stay the same over time."""
    model = fit.model.causes[0] if isinstance(fit.model, Competing) else fit.model
    if not isinstance(model, Hazards):
        return None
    terms = design.terms_of(*(variable.name for variable in sample.exposures))
    statistic = model.trend_statistic(fit.beta[: len(model.x)], terms)
    return None if statistic is None else ChiSquare(statistic / fit.design_effect(terms), len(terms))


def tied_share(sample: Sample) -> float:
    """For the average case, the share of the others at risk who became cases at the very same time."""
    if not sample.has(roles.TIME):
        return 0.0
    entry = sample.of(roles.ENTRY) if sample.has(roles.ENTRY) else None
    sets = RiskSets.of(sample.y, sample.of(roles.TIME), entry)
    cases = sets.leaving(sample.y)
    return float(np.average((cases - 1) / sets.total(np.ones(len(sample.y))), weights=cases))


def dispersion(fit: Fit) -> ChiSquare | None:
    """The test that a table's counts vary as Poisson counts do."""
    model = fit.model
    spare = len(model.y) - len(model.x)
    if isinstance(model, Poisson) and model.is_table and spare > 0:
        return ChiSquare(model.pearson(fit.beta), spare)
    return None


def seemingly_matched_on(sample: Sample) -> str:
    """A confounder over which cases and controls are spread alike, though exposure differs; or ""."""
    first = sample.exposures[0]
    cell = (2 * ~first.exposed(sample.values[first.name]) + (sample.y == 0)).astype(np.intp)
    for variable in (item for item in sample.variables if not item.is_exposure):
        values = sample.values[variable.name]
        if variable.levels:
            strata = values.astype(np.intp)
        else:
            strata = np.searchsorted(np.quantile(values[:: 1 + len(values) // 10_000], _QUARTILES), values)
        tables = np.bincount(4 * strata + cell, minlength=4 * strata.max() + 4).reshape(-1, 4)
        if look_matched(tables) and equal_shares_p(tables[:, 1], tables[:, 3]) < _DIFFERS:
            return variable.name
    return ""


def fewest_in_a_part(sample: Sample, plan: Plan) -> int | None:
    """The fewest cases or non-cases on which a part of the model rests; None if it has no such parts.

    A part is a cell of an interaction, a term of a measured exposure, or a level's cases by the horizon.
    """
    recipe = sample.recipe
    variables = {variable.name: variable for variable in sample.variables}
    parts: list[tuple[str, ...]] = list(choices.products(recipe))
    parts += [(item.name,) for item in sample.exposures if item.measured]
    counted = (
        [sample.y] if sample.has(roles.TIME) or sample.has(roles.PERSON_TIME) else [sample.y, 1 - sample.y]
    )
    if plan.horizon is not None and (sample.competing is not None or choices.has_separate_hazards(recipe)):
        counted = [sample.y * (sample.of(roles.TIME) <= plan.horizon)]
        parts.append(tuple(recipe.columns(roles.EXPOSURE)))
    fewest = []
    for names in parts:
        cell = np.zeros(len(sample.y), np.intp)
        terms = 1
        for name in names:
            if variables[name].levels:
                cell = cell * len(variables[name].levels) + sample.values[name].astype(np.intp)
            else:
                terms *= 1 + len(plan.bases[name].terms(np.zeros(1)))
        occupied = np.bincount(cell) > 0
        fewest += [int(np.bincount(cell, rows)[occupied].min() / terms) for rows in counted]
    return min(fewest, default=None)
