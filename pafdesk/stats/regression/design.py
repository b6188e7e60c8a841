"""A design matrix that knows which variables its terms come from, and so can work out a counterfactual."""

import copy
import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Basis
from pafdesk.stats.regression.models import Change

#: One of a variable's basis terms: the variable's name, and the term's number among its own.
Factor = tuple[str, int]
#: A term of the model is the product of its factors.
Term = tuple[Factor, ...]


def terms_for(bases: Mapping[str, Basis], products: Iterable[Sequence[str]]) -> list[Term]:
    """Each variable's own terms, and then those of each product of variables."""
    own = {
        name: [(name, number) for number in range(len(basis.terms(np.zeros(1))))]
        for name, basis in bases.items()
    }
    groups = [*((name,) for name in bases), *products]
    return [term for names in groups for term in itertools.product(*(own[name] for name in names))]


def _product(term: Term, factors: Mapping[str, Array]) -> Array:
    return np.asarray(reduce(np.multiply, (factors[name][number] for name, number in term)))


class Design:
    """The terms of a model for some rows. `values` has one array for each variable that has a basis."""

    def __init__(
        self, bases: Mapping[str, Basis], values: Mapping[str, Array], products: Iterable[Sequence[str]] = ()
    ) -> None:
        self.bases = bases
        self.values = values
        self.terms = terms_for(bases, products)
        #: The design matrix, as (terms, rows), with a last row for the intercept.
        self.x = np.empty((len(self.terms) + 1, len(next(iter(values.values())))))
        self.x[-1] = 1
        self._factors = {}
        filled = 0
        for name, basis in bases.items():
            own = basis.terms(values[name])
            self._factors[name] = self.x[filled : filled + len(own)]
            self._factors[name][:] = own
            filled += len(own)
        for number in range(filled, len(self.terms)):
            self.x[number] = _product(self.terms[number], self._factors)

    def keeping(self, terms: Sequence[int]) -> "Design":
        """The design with only these terms."""
        kept = copy.copy(self)
        kept.terms = [self.terms[number] for number in terms]
        kept.x = self.x[[*terms, -1]]
        return kept

    def terms_of(self, *names: str) -> list[int]:
        """The numbers of the terms that hold any of these variables."""
        return [number for number, term in enumerate(self.terms) if any(name in names for name, _own in term)]

    def terms_within(self, *names: str) -> list[int]:
        """The numbers of the terms that hold no variable but these."""
        return [number for number, term in enumerate(self.terms) if all(name in names for name, _own in term)]

    def variables_of(self, terms: Iterable[int]) -> list[str]:
        """The variables that these terms hold. The intercept holds none."""
        held = (self.terms[number] for number in terms if number < len(self.terms))
        return list(dict.fromkeys(name for term in held for name, _own in term))

    def change(self, values: Mapping[str, Array]) -> Change:
        """The change that gives some variables other values. An array of one value stands for every row."""
        factors = self._factors | {name: self.bases[name].terms(new) for name, new in values.items()}
        changed = {}
        for number in self.terms_of(*values):
            after = _product(self.terms[number], factors)
            if (after != self.x[number]).any():
                changed[number] = after
        new = np.array(np.broadcast_arrays(*changed.values())) if changed else np.zeros((0, 1))
        return Change(tuple(changed), new, values)

    def step(self, name: str, low: float, high: float) -> Array:
        """What moving a variable from one value to another adds to each of its own terms."""
        return np.asarray(np.diff(self.bases[name].terms(np.array([low, high])))[:, 0])

    def contrast(self, steps: Mapping[str, Array]) -> Array:
        """The combination of the coefficients for one variable's step, or for the product of two steps."""
        return np.array(
            [
                math.prod(steps[name][own] for name, own in term)
                if dict(term).keys() == steps.keys()
                else 0.0
                for term in self.terms
            ]
        )

    def averaging(self, name: str, weights: Array) -> Array:
        """The matrix that turns a variable's step into its mean effect over the rows, products included."""
        matrix = np.zeros((len(self.terms), len(self._factors[name])))
        for number in self.terms_of(name):
            term = self.terms[number]
            others = tuple(factor for factor in term if factor[0] != name)
            mean = np.average(_product(others, self._factors), weights=weights) if others else 1
            matrix[number, dict(term)[name]] = mean
        return matrix
