"""The notes of a regression."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

MEDIATORS = NoteType(
    "no-mediators",
    "info",
    _(
        "Do not adjust for what lies on the path between exposure and outcome, such as blood pressure "
        "between salt and stroke: that would hide part of the effect."
    ),
)
NOT_ADJUSTED = NoteType("not-adjusted", "info", _("No confounder is in the model."))
ROWS_USED = NoteType(
    "rows-used", "info", _("People analysed: {rows:,} of {people:,}. Cases among them: {cases:,}.")
)
MANY_LEFT_OUT = NoteType(
    "missing-values",
    "warning",
    _(
        "Only {rows:,} of {people:,} people could be analysed. If the others differ, the answer is "
        "biased. The table “People” says why they were left out."
    ),
)
SEPARATED = NoteType(
    "separation",
    "warning",
    _("{separation} Firth's penalised estimates are shown instead: go by the interval."),
)
FEW_PER_TERM = NoteType(
    "few-cases",
    "warning",
    _(
        "There are too few cases or non-cases ({count}) for the number of terms in the model "
        "({terms}), so the estimate is unstable. Go by its interval."
    ),
)
CLASSIC_SMALL = NoteType(
    "interval-too-narrow",
    "warning",
    _(
        "With so few people at some level, the classic interval is too narrow. Choose the recommended "
        "intervals."
    ),
)
UNPROVEN = NoteType(
    "interval-too-narrow",
    "warning",
    _(
        "With so few cases, non-cases or clusters in some part of this study, the intervals may be too "
        "narrow."
    ),
)
SHARES_UNPROVEN = NoteType(
    "interval-too-narrow",
    "warning",
    _("With so few people at some level, the intervals of the shares may be too narrow."),
)
OWN_DO_NOT_ADD = NoteType(
    "pafs-do-not-add", "info", _("The exposures' own PAFs overlap. Their shares add up to the joint PAF.")
)
NO_SIMULATION = NoteType(
    "no-simulation", "info", _("A regression is not simulated, so the recommended intervals are shown.")
)
RARE_OUTCOME = NoteType(
    "rare-outcome",
    "info",
    _(
        "Odds ratios stand in for risk ratios, which needs a rare outcome, or controls drawn from "
        "those at risk at the time."
    ),
)
DEFAULT_HORIZON = NoteType(
    "horizon",
    "info",
    _(
        "No time was chosen, so the answer is for {at}, when about a fifth were still followed. The "
        "chart shows other times."
    ),
)
FEW_FOLLOWED = NoteType(
    "few-followed",
    "warning",
    _("Few people were still followed at {at} ({count}), so the risk by then is poorly known."),
)
HAZARDS = NoteType(
    "proportional-hazards",
    "info",
    _(
        "The hazard ratio is taken to be the same at all times, and those who left early to be like "
        "those who stayed. Deaths from other causes are not allowed for."
    ),
)
TARGET_FROM_CONTROLS = NoteType(
    "target-from-controls",
    "info",
    _(
        "The target is compared with the share exposed among controls, {share}. That is wrong if they "
        "were matched."
    ),
)
