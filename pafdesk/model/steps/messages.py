"""What a project stores about the preparing of a table."""

from pafdesk.base.messages import MessageType
from pafdesk.base.text import _

CONDITION_NOT_MET = MessageType("condition-not-met", _("Does not meet the condition: {condition}"))
CONDITION_UNKNOWN = MessageType(
    "condition-unknown", _("Missing values leave it unknown whether the condition is met")
)
NO_SUCH_VALUE = MessageType(
    "no-such-value", _("A condition compares “{name}” with “{value}”, which no row has. Check its spelling.")
)
CANNOT_COMPARE = MessageType(
    "cannot-compare", _("{names} is compared with {kind}, which cannot be done for: {values}.")
)
A_DATE = MessageType("a-date", _("a date or time"))
A_NUMBER = MessageType("a-number", _("a number"))

JOINED = MessageType("joined", _("{name} was joined on “{key}”. Rows matched: {count:,}."))
JOIN_NO_MATCH = MessageType(
    "join-no-match",
    _("Rows whose “{key}” has no match in {name}, and so have missing values in its columns: {count:,}."),
)
JOIN_LEFT_OVER = MessageType(
    "join-left-over", _("Rows of {name} whose “{key}” has no match, and so were left out: {count:,}.")
)
JOIN_REPEATED_THERE = MessageType(
    "join-repeated-there",
    _(
        "Values of “{key}” that are repeated in {name}: {count:,}. Where their rows disagree, the value "
        "is missing."
    ),
)
JOIN_REPEATED_HERE = MessageType(
    "join-repeated-here",
    _("Values of “{key}” that are repeated in the line list, whose rows share one match: {count:,}."),
)
IS_THE_KEY = MessageType("is-the-key", _("it is the key of the join"))

FREE_TEXT_ANSWERS = MessageType(
    "free-text-answers",
    _("In “{name}”, answers that only one person gave were taken as free text and not listed: {count:,}."),
)
BLANKS_IN_SPLIT = MessageType(
    "blanks-in-split",
    _("In {names}, blank cells were counted as missing. They may be people who chose none of the answers."),
)
CHOSE_NOTHING = MessageType("chose-nothing", _("They chose nothing"))
DID_NOT_ANSWER = MessageType("did-not-answer", _("They did not answer"))
WAS_SPLIT = MessageType("was-split", _("it was split into its answers"))

MARK_GUESSED = MessageType("mark-guessed", _("In “{name}”, {text} was read as {number}."))
NO_ANSWER = MessageType(
    "no-answer",
    _("Rows in which “{formula}” has no answer, as with a division by 0, and so is blank: {count:,}."),
)
PERCENT_AS_FRACTION = MessageType(
    "percent-as-fraction",
    _("“{name}” has % signs, so a formula takes 14% as 0.14. To take it as 14, use the function number."),
)
NOT_IN_BOTH = MessageType(
    "not-in-both", _("These columns are in only one of the two tables, when {name} is added: {columns}.")
)
NOT_RECODED = MessageType("not-recoded", _("Values to be recoded that no row of “{name}” has: {count:,}."))
BLANKS_NOT_SUMMARISED = MessageType(
    "blanks-not-summarised", _("Rows that have no “{name}”, and were left out of the summary: {count:,}.")
)
GROUP_UNKNOWN = MessageType(
    "group-unknown", _("Rows that have no “{name}”, and were put in the group “unknown”: {count:,}.")
)
ONE_CLUSTER = MessageType(
    "one-cluster",
    _("Groups whose people are all in one cluster, so that their figures have no limits: {count:,}."),
)
