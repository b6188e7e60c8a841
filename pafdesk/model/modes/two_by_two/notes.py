"""The notes on a 2×2 table or strata."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

OR_FOR_RR = NoteType(
    "rare-outcome-assumed",
    "info",
    _(
        "The OR stands in for the RR. That needs a rare outcome, or controls drawn from the whole "
        "population at risk."
    ),
)
EXISTING_CASES = NoteType(
    "cross-sectional",
    "info",
    _("These are existing cases, not new ones: the exposure may prolong the outcome, or follow it."),
)
EMPTY_CELL = NoteType(
    "empty-cell", "info", _("A cell is empty, so a ratio is 0 or infinite. Nothing was added to the counts.")
)
SPARSE_STRATA = NoteType(
    "sparse-strata",
    "info",
    _(
        "Strata that have no cases, or nobody to compare them with: {count}. They add nothing to the "
        "pooled ratio; their cases still count."
    ),
)
CONFOUNDING = NoteType(
    "confounding",
    "warning",
    _(
        "The crude ratio ({crude}) and the adjusted one ({adjusted}) differ by over 10%, which "
        "suggests confounding. Use the adjusted figures."
    ),
)
STRATA_DISAGREE = NoteType(
    "strata-disagree",
    "warning",
    _(
        "The strata disagree (homogeneity p: {p}), so one pooled ratio describes them badly. Report "
        "each stratum too."
    ),
)
