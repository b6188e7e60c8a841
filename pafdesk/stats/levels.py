"""An exposure with several levels.

`counts` is (..., strata, 2 × levels): cases and others, the reference first.
"""

from collections.abc import Sequence

import numpy as np

from pafdesk.stats import Array, quietly, strata
from pafdesk.stats.nudged import Fraction


def against_reference(counts: Array, level: int) -> Array:
    """One level's 2×2 tables."""
    return counts[..., [2 * level, 2 * level + 1, 0, 1]]


def part_of_paf(levels: Sequence[int], case_control: bool) -> Fraction:
    """Σ Pc(1 − 1 / R) over these levels, each with its own share of all cases and its own pooled ratio.

    >>> counts = np.array([[2.0, 18, 4, 6, 8, 2]])
    >>> [round(float(part_of_paf(levels, False).value(counts)), 3) for levels in ([1], [2], [1, 2])]
    [0.214, 0.5, 0.714]
    """

    def terms(counts: Array) -> Array:
        found = [counts[..., ::2].sum(axis=-1)]
        for level in levels:
            a, b, c, d = np.moveaxis(against_reference(counts, level), -1, 0)
            expected = c * b / d if case_control else c * (a + b) / (c + d)
            found += [a, *(strata.or_terms if case_control else strata.rr_terms)(a, b, c, d), expected]
        return np.asarray(np.nan_to_num(np.array(found), posinf=0))

    def of_sums(sums: Array) -> Array:
        cases, top, bottom, expected = (sums[first::4] for first in range(1, 5))
        # With no case at a level its ratio is 0, and the cases expected there are the formula's limit.
        return np.asarray(
            (cases - np.where(cases == 0, expected, cases * bottom / top)).sum(axis=0) / sums[0]
        )

    return Fraction(terms, of_sums, case_control)


@quietly
def trend_chi2(counts: Array, scores: Array) -> float:
    """Mantel's extension of the Cochran–Armitage test to strata, with one degree of freedom."""
    cases, people = counts[:, ::2], counts[:, ::2] + counts[:, 1::2]
    n, ill = people.sum(axis=1), cases.sum(axis=1)
    centred = scores - np.nan_to_num(people @ scores / n)[:, None]
    variance = ill * (n - ill) / (n * (n - 1)) * (people * centred**2).sum(axis=1)
    return float((cases * centred).sum() ** 2 / np.nansum(np.where(n > 1, variance, 0)))
