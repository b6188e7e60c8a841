"""Finds exposed cases whose risk without the exposure the data cannot show, so that the model extrapolates.

The rule is our own. People are ranked by their predicted exposure, and the top of that ranking is searched
for a large group in which almost nobody is unexposed.
"""

import numpy as np

from pafdesk.model.modes.line_list.regression.plan import Plan
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import Extrapolation
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Spline

#: The group must hold this share of the exposed cases.
_MANY_CASES = 0.2
#: Under this share of it are unexposed, and under this share of as many as everyone's rate would give.
_ALMOST_NOBODY = 0.04
_FAR_FEWER = 0.15
#: That rate must give this many, or chance could explain the lack.
_FEWEST_EXPECTED = 15
#: In a longer file, about this many rows are looked at.
_MOST_ROWS = 20_000


def _share_unsupported(terms: Array, is_exposed: Array, is_case: Array) -> float:
    """The share of the exposed cases that are in the largest such group."""
    x = np.vstack([terms, np.ones(len(is_exposed))])
    predicted = np.linalg.lstsq(x @ x.T, x @ is_exposed, rcond=None)[0] @ x
    rank = np.unique(-predicted.round(9), return_inverse=True)[1]
    people, unexposed, cases = (
        np.cumsum(np.bincount(rank, chosen)) for chosen in (None, ~is_exposed, is_exposed & is_case)
    )
    expected = people * unexposed[-1] / people[-1]
    is_bare = unexposed < np.minimum(_ALMOST_NOBODY * people, _FAR_FEWER * expected)
    return float(cases[is_bare & (expected >= _FEWEST_EXPECTED)].max(initial=0) / max(cases[-1], 1))


def extrapolation(sample: Sample, plan: Plan) -> Extrapolation | None:
    """For the first exposure that has levels and is so affected."""
    rows = slice(None, None, 1 + len(sample.y) // _MOST_ROWS)

    def terms_of(variable: Variable) -> Array:
        values = sample.values[variable.name][rows]
        return (plan.bases[variable.name] if variable.levels else Spline.of(values)).terms(values)

    terms = {item.name: terms_of(item) for item in sample.variables if not item.is_exposure}
    if len(terms) > 1:
        terms[""] = np.vstack(list(terms.values()))
    for exposure in (item for item in sample.exposures if not item.measured):
        is_exposed = exposure.exposed(sample.values[exposure.name][rows])
        for name, own in terms.items():
            if (share := _share_unsupported(own, is_exposed, sample.y[rows] > 0)) >= _MANY_CASES:
                return Extrapolation(exposure.name, name, share)
    return None
