"""The notes of the Continuous tab."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

EXTREME_TAIL = NoteType(
    "extreme-tail",
    "warning",
    _(
        "{share} of the excess risk comes from the most extreme 0.1% of people, where the curve is "
        "least certain. Consider levelling the risk off."
    ),
)
NO_FINITE_LIMIT = NoteType(
    "no-finite-limit",
    "warning",
    _(
        "For an RR above 1 the mean risk has no finite value, so the upper limit is 100%. Enter where "
        "the risk levels off."
    ),
)
NEGATIVE_EXPOSURE = NoteType(
    "negative-exposure",
    "warning",
    _(
        "Over 1% of this normal distribution lies below 0, and counts as harmed. Level the risk off at "
        "0, or choose log-normal."
    ),
)
NOBODY_EXPOSED = NoteType(
    "nobody-exposed", "info", _("Nobody is on the harmful side of the minimum-risk level.")
)
SINGLE_MEAN = NoteType(
    "single-mean",
    "info",
    _("Everyone is given the mean exposure. If it varies widely, enter its distribution."),
)
SINGLE_MEAN_CAPPED = NoteType(
    "single-mean",
    "info",
    _(
        "Everyone is given the mean exposure. If it varies widely, enter its distribution. A cap on "
        "exposure especially needs it."
    ),
)
