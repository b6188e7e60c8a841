"""What a project stores about the opening of a burden table. Some come only from projects of format 2."""

from pafdesk.base.messages import MessageType
from pafdesk.base.text import _

COLUMNS_BECAME_ROWS = MessageType(
    "columns-became-rows", _("The columns for each of these became rows of that group: {groups}.")
)
COLUMNS_BECAME_ROWS_OF = MessageType(
    "columns-became-rows-of",
    _("The columns for each of these became rows of that group: {groups}. They were taken as: {role}."),
)
NO_PARTNER = MessageType(
    "no-partner",
    _("Rows of {name} that have no partner in {other}, and were left out: {count:,}. They are for: {rows}."),
)
SHEETS_JOINED = MessageType(
    "sheets-joined", _("These sheets were joined on the columns that they share: {names}.")
)
ONE_SHEET_READ = MessageType("one-sheet-read", _("The sheet “{names}” was read."))
ROWS_FILTERED = MessageType(
    "rows-filtered", _("Rows that do not meet the condition “{condition}”, and were left out: {count:,}.")
)
PEOPLE_UNKNOWN = MessageType(
    "people-unknown", _("Rows that were left out because a blank leaves “{condition}” unknown: {count:,}.")
)
PEOPLE_NOT_SAVED = MessageType(
    "people-not-saved", _("A project holds no row of a person. Reload the file to change its earlier steps.")
)
COLUMNS_NOT_SAVED = MessageType(
    "columns-not-saved",
    _(
        "These columns of the file were not analysed, so the project does not hold their cells: {names}. "
        "Open the file again to use them."
    ),
)
TABLE_NUMBER = MessageType("table-number", _("Table {number}"))
