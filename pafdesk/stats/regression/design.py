"""A design matrix that knows which variables its terms come from, and so can work out a counterfactual."""

from collections.abc import Iterable, Mapping
from functools import reduce

import numpy as np

from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Basis
from pafdesk.stats.regression.models import Change

#: One of a variable's basis terms: the variable's name, and the term's number among its own.
Factor = tuple[str, int]
#: A term of the model is the product of its factors.
Term = tuple[Factor, ...]


class Design:
    """The terms of a model for some rows. `values` has one array for each variable that has a basis."""

    def __init__(self, bases: Mapping[str, Basis], values: Mapping[str, Array]) -> None:
        self.bases = bases
        self.values = values
        self._factors = {name: basis.terms(values[name]) for name, basis in bases.items()}
        self.terms: list[Term] = [
            ((name, number),) for name, rows in self._factors.items() for number in range(len(rows))
        ]

    def terms_of(self, *names: str) -> list[int]:
        """The numbers of the terms that hold any of these variables."""
        return [number for number, term in enumerate(self.terms) if any(name in names for name, _own in term)]

    def variables_of(self, terms: Iterable[int]) -> list[str]:
        """The variables that these terms hold. The intercept holds none."""
        held = (self.terms[number] for number in terms if number < len(self.terms))
        return list(dict.fromkeys(name for term in held for name, _own in term))

    @staticmethod
    def _product(term: Term, factors: Mapping[str, Array]) -> Array:
        return np.asarray(reduce(np.multiply, (factors[name][number] for name, number in term)))

    def matrix(self, rows: int, intercept: bool) -> Array:
        """The design matrix, as (terms, rows)."""
        x = np.ones((len(self.terms) + intercept, rows))
        for number, term in enumerate(self.terms):
            x[number] = self._product(term, self._factors)
        return x

    def change(self, values: Mapping[str, Array]) -> Change:
        """The change that gives some variables other values. An array of one value stands for every row."""
        factors = self._factors | {name: self.bases[name].terms(new) for name, new in values.items()}
        changed = {}
        for number in self.terms_of(*values):
            after = self._product(self.terms[number], factors)
            if (after != self._product(self.terms[number], self._factors)).any():
                changed[number] = after
        if not changed:
            return Change.to_zero(())
        return Change(tuple(changed), np.array(np.broadcast_arrays(*changed.values())))
