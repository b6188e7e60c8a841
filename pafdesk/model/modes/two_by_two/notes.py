"""The notes on a 2×2 table or strata."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

OR_FOR_RR = NoteType(
    "rare-outcome-assumed",
    "info",
    _(
        "The OR stands in for the RR. That needs a rare outcome, or controls drawn from the whole "
        "population at risk. Otherwise give the overall risk."
    ),
    "overall_risk",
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
    "info",
    _(
        "The crude ratio ({crude}) and the adjusted one ({adjusted}) differ by over 10%, which "
        "suggests confounding. Do not use the crude figures."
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

PAFS_DIFFER = NoteType(
    "pafs-differ",
    "warning",
    _(
        "The pooled PAF, {pooled}, assumes one ratio in all strata. The standardised PAF, "
        "{standardised}, assumes less: prefer it, unless you have reason to believe in one ratio."
    ),
)
NOT_STANDARDISED = NoteType(
    "one-ratio-assumed",
    "info",
    _("The strata are too sparse for a standardised PAF, so one ratio is assumed to hold in all of them."),
)
NOT_TESTED = NoteType(
    "homogeneity-not-tested",
    "info",
    _("The strata are too small for a valid test of whether their ratios differ, so none is given."),
)
OR_CONVERTED = NoteType(
    "or-converted",
    "info",
    _(
        "The overall risk converts the OR to an RR. That takes the controls to be people who stayed "
        "free of the outcome."
    ),
)
MATCHED_OR_CONVERTED = NoteType(
    "adjusted-or-converted",
    "warning",
    _(
        "With matched controls the strata's own risks are unknown, so the OR's conversion is only "
        "approximate."
    ),
    "matched_controls",
)
IMPACT_NEEDS_PREVALENCE = NoteType(
    "matched-controls",
    "warning",
    _(
        "The controls seem matched on the strata, so their share exposed ({share}) is not the "
        "population's, and no impact is given. Give the population's prevalence, or say that they are "
        "not matched."
    ),
    "matched_controls",
)
PAF_FROM_CASES = NoteType(
    "prevalence-used",
    "info",
    _(
        "The controls seem matched on the strata, so the PAF rests on the share exposed among the "
        "cases, {share}. A prevalence from outside serves only for a target."
    ),
    "matched_controls",
)
UNMATCHED_ASSUMED = NoteType(
    "unmatched-assumed",
    "info",
    _(
        "The impact takes the controls' share exposed as the population's. If they were matched on the "
        "strata, it is not: say so."
    ),
    "matched_controls",
)
CONFOUNDING_CARRIED = NoteType(
    "confounding-carried", "info", _("The population is taken to have the same confounding as the study.")
)
EQUAL_CASES = NoteType(
    "design-doubtful",
    "warning",
    _(
        "There are exactly as many cases as non-cases ({count:,.0f}), as in a case-control study. If "
        "it is one, these figures are wrong: change the design."
    ),
    "design",
)

IMPACT_POOLED = NoteType(
    "one-ratio-assumed",
    "warning",
    _(
        "Some stratum has nobody to compare its cases with, so the impact assumes one ratio in all "
        "strata. If their ratios differ, its interval is too narrow."
    ),
)
