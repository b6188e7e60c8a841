"""What a project stores about a check: its label, its reason, and what it supposes."""

from pafdesk.base.messages import MessageType
from pafdesk.base.text import _

COUNT_BLANKS_AS_NO = MessageType("count-blanks-as-no", _("Count blanks as no in {columns}"))
BLANKS_LEFT_OUT = MessageType(
    "blanks-left-out", _("People who were left out because of blanks in {columns}: {count:,}.")
)
BLANKS_IMPUTED = MessageType("blanks-imputed", _("People whose blanks in {columns} were imputed: {count:,}."))
IF_BLANK_MEANS_NO = MessageType("if-blank-means-no", _("If blank means no"))
BLANKS_ARE_UNKNOWN = MessageType("blanks-are-unknown", _("Blanks are unknown"))

LEAVE_OUT_UNFILLED = MessageType("leave-out-unfilled", _("Leave out the empty forms (“{name}”)"))
UNFILLED_COUNTED_AS_NO = MessageType(
    "unfilled-counted-as-no",
    _(
        "People whose form is not complete (“{name}”) and who ticked nothing in {columns}: {count:,}. They "
        "were counted as no."
    ),
)
IF_NEVER_FILLED_IN = MessageType("if-never-filled-in", _("If nobody filled in those forms"))
FORMS_WERE_FILLED = MessageType("forms-were-filled", _("They were filled in"))

COUNT_AS_MISSING = MessageType("count-as-missing", _("Count {values} as missing in “{name}”"))
CODES_TAKEN_AS_NUMBERS = MessageType(
    "codes-taken-as-numbers",
    _("In “{name}”, these were taken as real numbers, but look like codes for another answer: {values}."),
)
IF_THEY_ARE_MISSING = MessageType("if-they-are-missing", _("If they count as missing"))

READ_AS = MessageType("check-read-as", _("{columns}: {reading}"))
UNDER_THE_READING = MessageType("under-the-reading", _("With the other reading ({reading})"))

SWAP_YES_AND_NO = MessageType("swap-yes-and-no", _("Swap yes and no in “{name}”"))
GOOD_OUTCOME = MessageType(
    "good-outcome",
    _("People with yes in “{name}” were counted as cases, but that name suggests they are not."),
)
IF_OTHERS_ARE_CASES = MessageType("if-others-are-cases", _("If the others are the cases"))

COMPARE_WITH = MessageType("compare-with", _("Use {band} as the reference band of “{name}”"))
LOWEST_BAND_USED = MessageType(
    "lowest-band-used",
    _("No reference band was chosen for “{name}”, so the lowest was used: {band}. People in it: {count:,}."),
)
AGAINST_COMMONEST = MessageType("against-commonest", _("Compared with the commonest band ({band})"))
AGAINST_SAFEST = MessageType("against-safest", _("Compared with the band that has the lowest risk ({band})"))

LET_IT_COMPETE = MessageType("let-it-compete", _("Count {values} as a competing event"))
THIRD_VALUE_CENSORED = MessageType(
    "third-value-censored",
    _(
        "People with {values} in “{name}” were treated as if they had left the study and could still become "
        "cases."
    ),
)
IF_IT_COMPETES = MessageType("if-it-competes", _("If that is a competing event, such as death"))

MERGE_SPELLINGS = MessageType("merge-spellings", _("Merge the spellings in “{name}”"))
SPELLINGS_KEPT_APART = MessageType(
    "spellings-kept-apart", _("In “{name}”, these may be two spellings of one answer: {values}.")
)
IF_ONE_ANSWER = MessageType("if-one-answer", _("If they are merged"))
THEY_DIFFER = MessageType("they-differ", _("They are different"))

IT_IS_A_COHORT = MessageType("it-is-a-cohort", _("Analyse as a cohort"))
IT_IS_CASE_CONTROL = MessageType("it-is-case-control", _("Analyse as a case-control study"))
WHOLE_MULTIPLE = MessageType(
    "whole-multiple",
    _(
        "This was analysed as a cohort, but the non-cases ({others:,}) are an exact multiple of the cases "
        "({cases:,})."
    ),
)
SPEAKS_OF_CONTROLS = MessageType(
    "speaks-of-controls", _("This was analysed as a cohort, but “{name}” suggests that there are controls.")
)
INFERRED_CASE_CONTROL = MessageType(
    "inferred-case-control", _("The design is inferred to be case-control, since {reason}.")
)
IF_CASE_CONTROL = MessageType("if-case-control", _("If it is a case-control study"))
IF_A_COHORT = MessageType("if-a-cohort", _("If it is a cohort"))

IF_IT_IS_USED = MessageType("if-it-is-used", _("If that column is used"))
USE_AS_MATCHED_SETS = MessageType("use-as-matched-sets", _("Use “{name}” as the matched sets"))
GROUPS_CASES_WITH_CONTROLS = MessageType(
    "groups-cases-with-controls",
    _("“{name}” groups each case with a few non-cases, as matched sets do, but the analysis is unmatched."),
)
USE_AS_WEIGHT = MessageType("use-as-weight", _("Use “{name}” as the survey weight"))
LOOKS_LIKE_WEIGHT = MessageType(
    "looks-like-weight", _("“{name}” looks like survey weights, but it was not used.")
)
POOL_COPIES = MessageType("pool-copies", _("Pool the imputed copies in “{name}”"))
LOOKS_LIKE_COPIES = MessageType(
    "looks-like-copies",
    _("“{name}” seems to number imputed copies of the data, but each row was counted as a different person."),
)
USE_AS_TIME = MessageType("use-as-time", _("Use “{name}” as the follow-up time"))
FOLLOW_UP_DIFFERS = MessageType(
    "follow-up-differs",
    _(
        "“{name}” looks like a follow-up time. It differs between the exposed and the unexposed, but was "
        "not used."
    ),
)
USE_AS_ENTRY = MessageType("use-as-entry", _("Use “{name}” as the entry time"))
LOOKS_LIKE_ENTRY = MessageType(
    "looks-like-entry",
    _("“{name}” looks like an entry time, but everyone was taken to be at risk from time 0."),
)

IMPUTE = MessageType("impute", _("Impute the missing values"))
PEOPLE_LACK_VALUES = MessageType(
    "people-lack-values",
    _(
        "Left out for missing values in {columns}: {cases:,} of {all_cases:,} cases, and {others:,} of "
        "{all_others:,} non-cases."
    ),
)
IF_IMPUTED = MessageType("if-imputed", _("If those values are imputed"))

SEPARATE_HAZARDS = MessageType("use-separate-hazards", _("Let the hazard ratio change over time"))
RATIO_CHANGES_OVER_TIME = MessageType(
    "ratio-changes-over-time", _("The hazard ratio changes over time, but the model takes it to be constant.")
)
WITH_SEPARATE_HAZARDS = MessageType("with-separate-hazards", _("With separate hazards"))

USE_EFRON = MessageType("use-efron", _("Use Efron's method for tied times"))
MANY_SHARE_A_TIME = MessageType(
    "many-share-a-time",
    _("Many cases share the same time, and Breslow's method then draws the hazard ratio towards 1."),
)
WITH_EFRON = MessageType("with-efron", _("With Efron's method"))

CURVE_IT = MessageType("curve-it", _("Give {name} a curved effect"))
NOT_A_STRAIGHT_LINE = MessageType(
    "not-a-straight-line", _("The effect of {name} is curved, but the model has it as a straight line.")
)
WITH_A_CURVE = MessageType("with-a-curve", _("With a curve"))

ADD_PRODUCT = MessageType("add-product", _("Add the interaction {first} × {second}"))
EFFECT_DIFFERS = MessageType(
    "effect-differs",
    _("The effect of {first} depends on {second}, but the analysis takes it to be the same for all."),
)
WITH_THE_INTERACTION = MessageType("with-the-interaction", _("With that interaction"))
