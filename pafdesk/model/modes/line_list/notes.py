"""The notes of the Line list tab."""

from dataclasses import replace

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

PAFS_DO_NOT_ADD = NoteType(
    "pafs-do-not-add",
    "warning",
    _("These PAFs overlap and do not add up to 100%. The headline is for {name}, which ranks first."),
)
CODING_UNCLEAR = NoteType(
    "coding-unclear",
    "warning",
    _("“{name}” was left out: {reason}. Say which values count as yes and no to include it."),
)
COLUMNS_LEFT_OUT = NoteType(
    "columns-left-out", "info", _("Columns left out: {names}. The coding table says why.")
)
SOME_MISSING = NoteType(
    "missing-values",
    "info",
    _(
        "People with a missing value are left out of that exposure's table, never counted as “no”. The "
        "most missing: {count:,} of {people:,}, for {name}."
    ),
)
DESIGN_DOUBTFUL = NoteType(
    "design-doubtful",
    "warning",
    _(
        "The outcome is coded case / control, but the design is not case-control. If it should be, "
        "these figures are wrong."
    ),
)

MANY_MISSING = replace(SOME_MISSING, level="warning")
