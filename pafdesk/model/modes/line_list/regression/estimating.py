"""Fits a line list's regression, and keeps its summary."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list.counting import Counting
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import Exposure, Fractions, Level, Summary
from pafdesk.model.modes.line_list.regression.wording import separation
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.fitting import Fit, NoFit, shapley_mixtures
from pafdesk.stats.regression.limits import Figure
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Change, Model


def _by_design(model: Model, design: str) -> Model:
    return replace(model, case_control=design == "case-control") if isinstance(model, Logistic) else model


def _crude(fit: Fit, terms: list[int]) -> Fit | None:
    try:
        return fit if len(terms) == len(fit.beta) - isinstance(fit.model, Logistic) else fit.unadjusted(terms)
    except NoFit:
        return None


def _for_targets(fit: Fit, model: Model, design: str) -> tuple[list[Figure], list[float]]:
    """The share exposed is that among everyone, or among controls."""
    weights = model.weights * (1 - model.y if design == "case-control" else 1)
    share = weights @ model.x[0] / weights.sum()
    influences = fit.influence([{Change((0,)): 1}, {Change((0,), 1): 1}], model)[1]
    covariance = fit.sampling.covariance(
        np.vstack([weights * (model.x[0] - share) / weights.sum(), influences])
    )
    errors = np.sqrt(np.diag(covariance))
    correlations = covariance[0, 1:] / np.maximum(errors[0] * errors[1:], 1e-300)
    return [fit.remaining(Change((0,), 1), model)], [float(share), float(errors[0]), *correlations.tolist()]


def _fractions(fit: Fit, groups: list[list[int]], crude: list[Fit | None], design: Any) -> Fractions:
    model, every = _by_design(fit.model, design), [term for terms in groups for term in terms]
    own = [fit.remaining(Change(tuple(terms)), model) for terms in groups]
    everyone, prevalence = (
        _for_targets(fit, model, design) if len(every) == 1 and not isinstance(model, Matched) else ([], [])
    )
    return Fractions(
        design=design,
        joint=fit.remaining(Change(tuple(every)), model) if len(groups) > 1 else own[0],
        own=own,
        crude=[
            [alone.remaining(Change(tuple(range(len(terms)))), _by_design(alone.model, design))]
            if alone
            else []
            for terms, alone in zip(groups, crude, strict=True)
        ],
        shares=fit.fractions(shapley_mixtures(groups), model) if len(groups) > 1 else own,
        parts=[
            [fit.remaining(Change((term,)), model) for term in terms] if len(terms) > 1 else [whole]
            for terms, whole in zip(groups, own, strict=True)
        ],
        everyone=everyone,
        prevalence=prevalence,
    )


def _exposure(sample: Sample, name: str, fit: Fit, crude: Fit | None) -> Exposure:
    found = sample.exposures[name]
    counts = (
        np.bincount(
            2 * found.index[sample.rows].astype(int) + (sample.y == 0), minlength=2 * len(found.names)
        )
        .reshape(-1, 2)
        .tolist()
    )
    levels = [
        Level(
            name=found.names[level],
            counts=counts[level],
            ratio=fit.ratio(term),
            crude_ratio=[crude.ratio(place)] if crude else [],
        )
        for place, (level, term) in enumerate(zip(sample.levels[name], sample.terms[name], strict=True))
    ]
    return Exposure(name=name, reference=found.names[0], reference_counts=counts[0], levels=levels)


def _over_time(sample: Sample, fit: Fit, model: Cox, every: Change) -> dict[str, Any]:
    last = max(model.horizon, float(np.quantile(sample.times, 0.95)))
    times = sorted(
        {model.horizon, *(time for time in np.linspace(0, last, 21).tolist() if time >= model.times[0])}
    )
    return {
        "horizon": float(model.horizon),
        "followed": int(np.sum(sample.times >= model.horizon)),
        "times": times,
        "over_time": [fit.fractions([{every: 1}], replace(model, horizon=time))[0] for time in times],
    }


def estimate(counting: Counting, designs: Sequence[str]) -> Summary:
    """A logistic model is read under each of `designs`, so that the choice needs no second fit."""
    sample, steps = Sample(counting), count()
    model, groups = sample.model, list(sample.terms.values())
    every = [term for terms in groups for term in terms]

    def owners(terms: Sequence[int]) -> list[str]:
        return list(dict.fromkeys(sample.owners[term] for term in terms if term < len(sample.owners)))

    try:
        fit = Fit(
            model, sample.sampling, sample.survey, lambda: counting.progress(1 - math.exp(-next(steps) / 60))
        )
    except NoFit as failure:
        if names := owners(failure.terms):
            raise InputError(
                f"{separation(names)} {_('Merge categories, or leave the column out.')}", "by"
            ) from None
        raise InputError(
            _(
                "The fit did not converge, so there is no result. Adjust for less, or look for extreme "
                "values."
            ),
            "by",
        ) from None
    crude, cases = [_crude(fit, terms) for terms in groups], model.weights * model.y
    kind: Any = {Logistic: "logistic", Matched: "matched", Cox: "cox"}[type(model)]
    exposures = [_exposure(sample, name, fit, alone) for name, alone in zip(sample.terms, crude, strict=True)]
    summary: Any = Summary(
        kind=kind,
        survey=sample.survey,
        degrees_of_freedom=sample.sampling.degrees_of_freedom,
        rows=len(model.y),
        cases=int(model.y.sum()),
        terms=len(sample.owners),
        observed=model.observed(fit.beta) * sample.mean_weight,
        exposed_cases=float(cases @ model.x[every].max(axis=0) / cases.sum()),
        effective_rows=float(model.weights.sum() ** 2 / (model.weights @ model.weights)),
        reasons=list(sample.left_out),
        left_out=list(sample.left_out.values()),
        separated=owners(fit.separated),
        profiled=any(level["ratio"]["scores"] for item in exposures for level in item["levels"]),
        exposures=exposures,
        fractions=[
            _fractions(fit, groups, crude, design)
            for design in {"matched": ["case-control"], "cox": ["cohort"]}.get(kind, designs)
        ],
        horizon=0.0,
        followed=0,
        times=[],
        over_time=[],
    )
    summary |= _over_time(sample, fit, model, Change(tuple(every))) if isinstance(model, Cox) else {}
    return summary  # type: ignore[no-any-return]
