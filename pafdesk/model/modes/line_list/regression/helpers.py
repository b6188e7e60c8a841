"""Finds the unused columns that predict a missing value, and so should help to impute it.

These are known as auxiliary variables.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.variables import Variable, read_confounder
from pafdesk.stats import Array
from pafdesk.stats.distributions import chi2_p

_MOST_TRIED = 200
_MOST_HELPERS = 5
_MOST_LEVELS = 12
#: A column helps if it explains this share of what the model's own columns leave, with a p-value below this.
_LEAST_EXPLAINED = 0.02
_CLEAR_P = 0.001
#: It must be known for this share of the people whose value it would help to impute.
_MOSTLY_KNOWN = 0.5


def _unused(sample: Sample) -> Iterator[Variable]:
    """Each with a value for every row of the sample. Reading them leaves no mark on the analysis."""
    people = sample.people.copy(sample.people.progress)
    data = people.data
    taken = {*(name for _role, name in sample.recipe.assigned), *data.set_aside}
    for name in [name for name in data.columns if name not in taken][:_MOST_TRIED]:
        with suppress(InputError):  # Free text predicts nothing.
            found = read_confounder(people, name)
            values = found.values.take(sample.rows)
            if len(found.levels) <= _MOST_LEVELS and len(np.unique(values[~np.isnan(values)])) > 1:
                yield Variable(name, values, found.levels)


def _terms(variable: Variable, values: Array) -> Array:
    """As (terms, rows), centred, and 0 where the value is missing."""
    is_known = ~np.isnan(values)
    known = variable.basis(values[is_known]).terms(values[is_known])
    found = np.zeros((len(known), len(values)))
    found[:, is_known] = known - known.mean(axis=1, keepdims=True)
    return found


def _unexplained(targets: Array, x: Array) -> Array:
    """The sum of squares that each target leaves, after a regression on `x`."""
    beta = np.linalg.lstsq(x @ x.T, x @ targets.T, rcond=None)[0]
    return np.asarray(((targets - beta.T @ x) ** 2).sum(axis=1))


def _explained(targets: Array, others: Array, candidate: Array) -> float:
    """The most that a candidate explains of a target's unexplained variance; 0 if that may be chance."""
    before = _unexplained(targets, others)
    after = _unexplained(targets, np.vstack([others, candidate]))
    share = float(((before - after) / np.maximum(before, 1e-9)).max(initial=0))
    spare = targets.shape[1] - len(others) - len(candidate)
    is_clear = spare > 0 and chi2_p(max(share, 0) * spare, len(candidate)) < _CLEAR_P
    return share if is_clear and share >= _LEAST_EXPLAINED else 0.0


def helpers_of(sample: Sample, complete: Array) -> list[Variable]:
    """The best first. `complete` has the predictors that are never missing, such as the outcome."""
    terms = {item.name: _terms(item, sample.values[item.name]) for item in sample.variables}
    gaps = {name: gap for name, values in sample.values.items() if (gap := np.isnan(values)).any()}
    found = []
    for candidate in _unused(sample):
        is_known = ~np.isnan(candidate.values)
        own = _terms(candidate, candidate.values)
        shares = {}
        for name, gap in gaps.items():
            rest = (other_terms for other, other_terms in terms.items() if other != name)
            others = np.vstack([np.ones(len(gap)), complete, *rest])
            rows = ~gap & is_known
            shares[name] = _explained(terms[name][:, rows], others[:, rows], own[:, rows])
        # One that is missing wherever its target is, such as cigarettes a day, would only slow the chain.
        helped = [name for name, share in shares.items() if share]
        if helped and all(is_known[gaps[name]].mean() >= _MOSTLY_KNOWN for name in helped):
            found.append((max(shares.values()), candidate))
    found.sort(key=lambda pair: (-round(pair[0], 9), pair[1].name))
    return [candidate for _share, candidate in found[:_MOST_HELPERS]]
