"""Multiple imputation by chained equations, and Rubin's rules."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from pafdesk.stats import Array, quietly
from pafdesk.stats.regression.bases import Basis, Indicators
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.limits import Figure
from pafdesk.stats.regression.logistic import Logistic, expit
from pafdesk.stats.regression.models import Likelihood
from pafdesk.stats.regression.solver import newton

_CYCLES = 5
#: An amount is copied from one of this many people whose predicted amounts are nearest.
_DONORS = 5
#: Predictions that differ by less than this have only been rounded.
_TIE = 1e-9
#: The precision of a weak normal prior, which keeps the coefficients finite where categories are sparse.
_LOGISTIC_RIDGE = 0.16
_LINEAR_RIDGE = 1e-6
#: Degrees of freedom beyond this are as good as infinite.
MOST_DEGREES = 100_000


def _drawn_around(centre: Array, information: Array, rng: np.random.Generator) -> Array:
    root = np.linalg.cholesky(information)
    return np.asarray(centre + np.linalg.solve(root.T, rng.standard_normal(len(centre))))


def _matched_amounts(known: Array, values: Array, wanted: Array, rng: np.random.Generator) -> Array:
    """Predictive mean matching. `known` and `wanted` are the predictors of the two sets of rows."""
    gram = known @ known.T + _LINEAR_RIDGE * len(values) * np.eye(len(known))
    centred = values - values.mean()
    beta = np.linalg.solve(gram, known @ centred)
    fitted = beta @ known
    variance = np.sum((centred - fitted) ** 2) / rng.chisquare(max(len(values) - len(known), 1))
    predicted = _drawn_around(beta, gram / max(variance, 1e-300), rng) @ wanted
    order = np.argsort(fitted)
    ranked = fitted[order]
    # The donors are those ranked around the prediction, and all who tie with the nearest of them.
    nearest = ranked[np.searchsorted((ranked[1:] + ranked[:-1]) / 2, predicted)]
    first_tied = np.searchsorted(ranked, nearest - _TIE)
    after_tied = np.searchsorted(ranked, nearest + _TIE, side="right")
    more = np.maximum(_DONORS - (after_tied - first_tied) + 1, 0) // 2
    positions = rng.integers(np.maximum(first_tied - more, 0), np.minimum(after_tied + more, len(ranked)))
    return np.asarray(values[order[positions]])


def _mean_of_the_others(values: Array, clusters: Array) -> Array:
    """For each row, how far the rest of its cluster lie from everyone's mean, in units of its own spread."""
    centred = values - values.mean()
    others = np.maximum(np.bincount(clusters)[clusters] - 1, 1)
    means = (np.bincount(clusters, centred)[clusters] - centred) / others
    return np.asarray(means / (means.std() or 1))


@dataclass
class Imputer:
    """Fills the NaNs among the values of a model's variables."""

    bases: Mapping[str, Basis]
    values: Mapping[str, Array]
    #: The pairs of variables whose products are in the model.
    products: Sequence[tuple[str, str]]
    exposures: Sequence[str]
    #: Complete predictors, as (terms, rows): the outcome first, and then any others such as a hazard.
    complete: Array
    progress: Callable[[], None] = lambda: None
    #: Each row's cluster, numbered from 0.
    clusters: Array | None = None
    #: The last coefficients for each level of each variable, from which the next fit starts.
    _starts: dict[tuple[str, int], Array] = field(default_factory=dict)

    def _predictors(self, name: str, values: Mapping[str, Array]) -> Array:
        """The other terms, the complete ones, and the outcome times each exposure and partner of `name`."""
        bases = {other: basis for other, basis in self.bases.items() if other != name}
        design = Design(bases, values, [pair for pair in self.products if name not in pair])
        partners = [other for pair in self.products if name in pair for other in pair]
        with_outcome = design.x[design.terms_within(*self.exposures, *partners)] * self.complete[0]
        if self.clusters is None:
            return np.vstack([self.complete, with_outcome, design.x])
        shared = (*self.bases[name].terms(values[name]), self.complete[0])
        means = (_mean_of_the_others(own, self.clusters) for own in shared)
        return np.vstack([self.complete, with_outcome, *means, design.x])

    def _coefficients(self, key: tuple[str, int], x: Array, y: Array, rng: np.random.Generator) -> Array:
        """A draw of the coefficients of a logistic model."""
        model = Logistic(x, y, np.ones(len(y)))
        ridge = np.append(np.full(len(x) - 1, _LOGISTIC_RIDGE), _LINEAR_RIDGE)

        def posterior(beta: Array) -> Likelihood:
            value, score, information = model.likelihood(beta)
            return Likelihood(value - ridge @ beta**2 / 2, score - ridge * beta, information + np.diag(ridge))

        found = newton(posterior, self._starts.get(key, model.start()), tolerance=1e-3)
        self._starts[key] = found.beta
        return _drawn_around(found.beta, found.information, rng)

    def _levels(
        self, name: str, known: Array, values: Array, wanted: Array, rng: np.random.Generator
    ) -> Array:
        """Each level in turn is drawn against all those after it."""
        *levels, last = np.unique(values).astype(int).tolist()
        drawn = np.full(wanted.shape[1], float(last))
        for level in levels:
            rows = values >= level
            x = known if rows.all() else known[:, rows]
            beta = self._coefficients((name, level), x, np.asarray(values[rows] == level, float), rng)
            drawn[(drawn == last) & (rng.random(len(drawn)) < expit(beta @ wanted))] = level
        return drawn

    @quietly
    def copy(self, rng: np.random.Generator) -> dict[str, Array]:
        """The values of one completed copy."""
        gaps = {name: gap for name, column in self.values.items() if (gap := np.isnan(column)).any()}
        values = {name: column.copy() if name in gaps else column for name, column in self.values.items()}
        for name, gap in gaps.items():
            values[name][gap] = rng.choice(values[name][~gap], gap.sum())
        for name, gap in list(gaps.items()) * (_CYCLES if len(gaps) > 1 or self.clusters is not None else 1):
            self.progress()
            x = self._predictors(name, values)
            given = x.compress(~gap, axis=1), values[name][~gap], x.compress(gap, axis=1)
            is_category = isinstance(self.bases[name], Indicators)
            values[name][gap] = (
                self._levels(name, *given, rng) if is_category else _matched_amounts(*given, rng)
            )
        return values


def pooled(figures: Sequence[Figure], complete_degrees: int = MOST_DEGREES) -> Figure:
    """One figure from that of each copy (Rubin 1987). `complete_degrees` are those of a survey's design."""
    copies = len(figures)
    is_log = all(figure.is_log for figure in figures)
    figures = figures if is_log else [figure.unlogged() for figure in figures]
    values = np.array([figure.value for figure in figures])
    between = (1 + 1 / copies) * values.var(ddof=1)
    total = np.mean([figure.error**2 for figure in figures]) + between
    share_between = between / total if total else 0
    degrees = 1 / (share_between**2 / (copies - 1) + 1 / complete_degrees)
    return Figure(values.mean(), math.sqrt(total), degrees_of_freedom=max(round(degrees), 1), is_log=is_log)
