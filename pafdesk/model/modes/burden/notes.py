"""The notes of the Burden table tab."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

CELLS_READ_AS = NoteType("read-as", "warning", _("{remarks}"))
IN_PERCENT = NoteType("column-unit", "info", _("The {column} column was read as percentages."))
IN_PROPORTIONS = NoteType(
    "column-unit", "info", _("The {column} column was read as proportions (0.25 is 25%).")
)
COLUMNS_NOT_USED = NoteType("columns-left-out", "warning", _("Columns that are not used: {names}."))
ODDS_RATIOS = NoteType(
    "rare-outcome-assumed",
    "warning",
    _("The odds ratios are taken as RRs, which holds only if the outcome is rare."),
)
INDEPENDENT = NoteType(
    "independence-assumed",
    "info",
    _("The joint PAF assumes that the factors occur independently and that their risks multiply."),
)
INDEPENDENT_BUT_WEIGHTED = NoteType(
    "independence-assumed",
    "info",
    _(
        "The joint PAF assumes that the factors occur independently and that their risks multiply. The "
        "weights allow only roughly for overlap."
    ),
)
FACTOR_MISSING = NoteType(
    "factor-missing-in-group",
    "warning",
    _("These groups lack a factor or level that others have, which counts as no exposure there: {names}."),
)
TAKEN_AS_EXACT = NoteType(
    "taken-as-exact",
    "info",
    _("Prevalences and RRs taken as exact, whose uncertainty is in no interval: {count:,}."),
)
SHARED_ESTIMATES = NoteType(
    "shared-estimates",
    "info",
    _("An estimate that several groups share, limits and all, is varied once for all of them."),
)
TARGET_BLANK = NoteType("target-blank", "info", _("A row without a target keeps its present prevalence."))
ADJUSTED_IN_LEVIN = NoteType(
    "adjusted-rr-in-levin",
    "warning",
    _("Levin's formula is biased with adjusted ratios, more so the stronger the confounding."),
)

HAZARD_RATIOS = NoteType(
    "hazard-ratio-as-rr",
    "info",
    _("The hazard ratios are taken as RRs. That overstates the PAFs when the outcome is common."),
)
MIXED_DIRECTIONS = NoteType(
    "harmful-and-protective",
    "warning",
    _(
        "Protective: {names}. Netted against the harmful factors, as in “All together” and the shares, "
        "they give a figure that answers no question of policy. You can count their lack as a risk "
        "factor instead."
    ),
    "protective",
)
COUNTED_AS_LACK = NoteType(
    "counted-as-lack", "info", _("Counted as their lack, against the level with the lowest risk: {names}.")
)
RATIOS_TOGETHER = NoteType(
    "ratios-together",
    "info",
    _(
        "The RRs of one factor are varied together, since its levels share a reference group and its "
        "groups a source."
    ),
    "ratios",
)
RATIOS_INDEPENDENT = NoteType(
    "ratios-independent",
    "warning",
    _(
        "The RRs of one factor are varied independently. The intervals are too narrow unless each "
        "comes from a separate study."
    ),
    "ratios",
)
