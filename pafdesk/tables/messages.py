"""What a project stores about the reading of a file."""

from pafdesk.base.messages import MessageType
from pafdesk.base.text import _

PASTED_DATA = MessageType("pasted-data", _("pasted data"))
DATA_FROM_PYTHON = MessageType("data-from-python", _("data from Python"))

TITLE_ROWS = MessageType("title-rows", _("Rows above the header taken as titles: {count}."))
DESCRIBING_ROWS = MessageType(
    "describing-rows", _("Rows under the header taken as tags, units or questions, not data: {count}.")
)
FOOTER_ROWS = MessageType("footer-rows", _("Rows at the foot taken as totals or notes, not data: {count}."))
ROW_NAMES_TAKEN = MessageType(
    "row-names-taken",
    _("The header is one cell short, so the first cell of each row was taken as the row's name."),
)
IT_IS_THE_FIRST_COLUMN = MessageType("it-is-the-first-column", _("It is the first column"))
SPARE_SEPARATOR = MessageType(
    "spare-separator",
    _(
        "Each row has one more cell than the header. That was taken to be an extra separator at the "
        "end of the row. If “{name}” now holds row numbers by mistake, every heading is over the "
        "wrong column."
    ),
)
ROWS_HAVE_NAMES = MessageType("rows-have-names", _("The rows have names"))
DATES_AS_NUMBERS = MessageType(
    "dates-as-numbers", _("A date in the file is impossible, so all its dates were read as plain numbers.")
)

SHEET_READ = MessageType("sheet-read", _("Of the sheets {names}, “{sheet}” was read."))
READ_SHEET = MessageType("read-sheet", _("Read “{sheet}”"))
HIDDEN_ROWS_COUNTED = MessageType(
    "hidden-rows-counted",
    _("Rows that the sheet hides or filters, and that were counted with the others: {count:,}."),
)
HIDDEN_ROWS_LEFT_OUT = MessageType(
    "hidden-rows-left-out", _("Rows that the sheet hides or filters, and that were left out: {count:,}.")
)
LEAVE_THEM_OUT = MessageType("leave-them-out", _("Leave them out"))
COUNT_THEM = MessageType("count-them", _("Count them"))

ROW_COUNT_DIFFERS = MessageType(
    "row-count-differs",
    _(
        "The table “{name}” should have {stated:,} rows, but {found:,} were found. Compare it with an "
        "export from Access."
    ),
)
CALCULATED_FIELDS = MessageType(
    "calculated-fields",
    _(
        "Calculated fields cannot be read, and were left out: {names}. To use them, export the table as "
        "Excel."
    ),
)
PAGES_JOINED = MessageType("pages-joined", _("The pages of the form “{name}” were joined: {count}."))
ACCESS_97 = MessageType(
    "access-97",
    _("Files of Access 97 are sometimes misread. Export the table as CSV or Excel, and compare the answers."),
)
OLD_ACCESS_READER = MessageType(
    "old-access-reader",
    _(
        "These counts were read from an Access file by an earlier version of PAF Desk, which misread some "
        "files. Reload the file to check them."
    ),
)

ENCODING_GUESSED = MessageType(
    "encoding-guessed", _("The text was read as {encoding}. If names look wrong, choose another encoding.")
)
WESTERN = MessageType("western", _("Western"))
CENTRAL_EUROPEAN = MessageType("central-european", _("Central European"))
CYRILLIC = MessageType("cyrillic", _("Cyrillic"))
TURKISH = MessageType("turkish", _("Turkish"))
ARABIC = MessageType("arabic", _("Arabic"))
VIETNAMESE = MessageType("vietnamese", _("Vietnamese"))
CHINESE = MessageType("chinese", _("Chinese"))
JAPANESE = MessageType("japanese", _("Japanese"))
MAC_ROMAN = MessageType("mac-roman", _("Mac Roman"))

TIMES_IN_UTC = MessageType(
    "times-in-utc", _("The time zone of “{name}” is not known, so its times are in UTC.")
)
LISTS_NOT_READ = MessageType(
    "lists-not-read", _("These columns hold lists, not plain values, and were left out: {names}.")
)
