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
SPANS_USED = NoteType(
    "rows-used", "info", _("Rows analysed: {rows:,} of {people:,}. Cases in them: {cases:,}.")
)
MANY_CASES_LEFT_OUT = NoteType(
    "missing-values",
    "warning",
    _(
        "Only {cases:,} of {all:,} cases could be analysed, so the answer may be biased. The table “Missing "
        "values” says what they lack. Imputing (impute) would keep them."
    ),
)
IMPUTED = NoteType(
    "imputed",
    "info",
    _(
        "The answer pools {copies} imputed copies. That assumes that the other columns explain why a "
        "value is "
        "missing."
    ),
)
FEW_AT_MINIMUM = NoteType(
    "few-at-minimum-risk",
    "warning",
    _(
        "Only {share} of people have “{name}” at or within the minimum-risk level of {level}, so the answer "
        "rests on the model's shape beyond the data."
    ),
)
NOT_PROPORTIONAL = NoteType(
    "hazards-not-proportional",
    "warning",
    _(
        "The hazard ratio changes over time (p: {p}), but the model takes it to be constant. The PAF may "
        "be biased."
    ),
)
NOT_PROPORTIONAL_USE_SEPARATE = NoteType(
    "hazards-not-proportional",
    "warning",
    _(
        "The hazard ratio changes over time (p: {p}), but the model takes it to be constant. The PAF may be "
        "biased: choose separate hazards (hazards)."
    ),
)
SEPARATE_HAZARDS = NoteType(
    "separate-hazards",
    "info",
    _(
        "Each level of exposure has its own hazard over time, so the hazard ratio is only an average. Those "
        "who left early are taken to be like those who stayed."
    ),
)
COMPETING_ALLOWED_FOR = NoteType(
    "competing-events",
    "info",
    _(
        "Competing events ({count:,}) are allowed for. Removing the exposure changes them too, so more "
        "people "
        "may live to become cases. Each hazard ratio is taken to be the same at all times."
    ),
)
TABLE_OF_COUNTS = NoteType(
    "table-of-counts",
    "info",
    _(
        "The rows were taken as a table of counts, not as people. If each is a person, give their ID as "
        "the cluster."
    ),
)
OVERDISPERSED = NoteType(
    "interval-too-narrow",
    "warning",
    _(
        "The counts lie further from the model than Poisson counts would (p: {p}), so the intervals may "
        "be too "
        "narrow. An interaction or a confounder may be missing."
    ),
)
LONELY_STRATA = NoteType(
    "lonely-stratum",
    "info",
    _(
        "Strata with only one cluster: {count}. Each was centred on the mean of all clusters, which errs "
        "on the wide side."
    ),
)
MEAN_RATIO = NoteType(
    "mean-ratio",
    "info",
    _("The ratio of {names} differs between people, so its mean is shown. The table “Terms” has its parts."),
)
BOTH_WAYS = NoteType(
    "harmful-and-protective",
    "warning",
    _(
        "Protective: {names}. Netted against the harmful exposures, as in “All together” and the shares, "
        "they "
        "give a figure that answers no question of policy. You can count their lack as the exposure instead."
    ),
)
CONTROLS_MATCHED = NoteType(
    "matched-controls",
    "warning",
    _("The controls were matched, so their share exposed is not the population's, and no impact is given."),
    "matched_controls",
)
CONTROLS_SEEM_MATCHED = NoteType(
    "matched-controls",
    "warning",
    _(
        "The controls seem matched on “{name}”, so their share exposed is not the population's, and no "
        "impact "
        "is given. Say so if they were not matched."
    ),
    "matched_controls",
)
WEIGHTED_THOUGH_MATCHED = NoteType(
    "matched-controls",
    "warning",
    _(
        "The controls seem matched on “{name}”. If they were, weighting them to an overall risk is wrong. "
        "Say "
        "so if they were not matched."
    ),
    "matched_controls",
)
TARGET_OF_PERSON_TIME = NoteType(
    "target-of-person-time",
    "info",
    _("The target is compared with the share of person-time exposed, {share}."),
)
