"""The notes of a regression."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

MEDIATORS = NoteType(
    "no-mediators",
    "info",
    _(
        "Do not adjust for a step on the path from exposure to outcome, such as blood pressure "
        "between salt and stroke. That would hide part of the effect."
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
        "Only {rows:,} of {people:,} people could be analysed. If the others differ from them, the "
        "answer is biased. The table “People” says why they were left out."
    ),
)
SEPARATED = NoteType(
    "separation",
    "warning",
    _(
        "{separation} Firth's penalised estimates are shown instead. Rely on the interval more than "
        "on the estimate."
    ),
)
FEW_PER_TERM = NoteType(
    "few-cases",
    "warning",
    _(
        "There are too few cases or non-cases ({count}) for the number of terms in the model "
        "({terms}), so the estimate is unstable. Rely on the interval."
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
        "Odds ratios are used as risk ratios. That is valid if the outcome is rare, or if each "
        "control was at risk when its case occurred."
    ),
)
DEFAULT_HORIZON = NoteType(
    "horizon",
    "info",
    _(
        "You chose no time, so the answer is for time {at}, when about a fifth of the people were "
        "still being followed. The chart shows other times."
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
        "The model assumes that the hazard ratio is constant over time, and that people who left the "
        "study early are like those who stayed. It does not allow for deaths from other causes."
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
        "Only {share} of people have “{name}” at the minimum-risk level of {level} or on its safe "
        "side. So the answer depends on the model where there are few data."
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
        "Each level of exposure has its own hazard over time, so the hazard ratio is only an average. "
        "People who left the study early are assumed to be like those who stayed."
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
        "The counts vary more than a Poisson model expects (p: {p}), so the intervals may be too "
        "narrow. An interaction or a confounder may be missing."
    ),
)
LONELY_STRATA = NoteType(
    "lonely-stratum",
    "info",
    _(
        "Strata with only one cluster: {count}. Each was compared with the mean of all clusters, "
        "which tends to widen the interval."
    ),
)
MEAN_RATIO = NoteType(
    "mean-ratio",
    "info",
    _(
        "The ratio for {names} differs between people, so its mean is shown. The table “Terms” has "
        "the details."
    ),
)
BOTH_WAYS = NoteType(
    "harmful-and-protective",
    "warning",
    _(
        "These exposures are protective: {names}. In “All together” and in the shares, they cancel "
        "part of the harmful ones, so do not use those figures for policy. You can count the lack of "
        "each as the exposure instead."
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
        "The controls seem to be matched on “{name}”, so they do not show how common the exposure is, "
        "and no impact is given. If they were not matched, say so under More options."
    ),
    "matched_controls",
)
WEIGHTED_THOUGH_MATCHED = NoteType(
    "matched-controls",
    "warning",
    _(
        "The controls seem to be matched on “{name}”. If they were, an overall risk must not be used. "
        "If they were not, say so under More options."
    ),
    "matched_controls",
)
TARGET_OF_PERSON_TIME = NoteType(
    "target-of-person-time",
    "info",
    _("The target is compared with the share of person-time exposed, {share}."),
)
EXTRAPOLATED = NoteType(
    "positivity",
    "warning",
    _(
        "{share} of the cases exposed to “{exposure}” have values of {confounders} that almost no unexposed "
        "person has. Their risk without the exposure comes from the model's shape, not from data, so the PAF "
        "may be far out. Keep only the people among whom some are unexposed (where)."
    ),
)
IMPUTED_FROM = NoteType(
    "imputed-from", "info", _("These columns are not in the model, but helped to impute: {names}.")
)
MOSTLY_IMPUTED = NoteType(
    "mostly-imputed",
    "warning",
    _(
        "“{name}” was imputed for {count:,} of {people:,} people, so what the model makes of it rests on the "
        "few who have a value. The answer may be biased."
    ),
)
