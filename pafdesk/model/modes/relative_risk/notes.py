"""The notes of the Relative risk tab."""

from pafdesk.base.text import _
from pafdesk.model.results.notes import NoteType

HAZARD_RATIO_AS_RR = NoteType(
    "hazard-ratio-as-rr",
    "info",
    _(
        "The hazard ratio is taken as the RR. That overstates the PAF when the outcome is common over "
        "the follow-up."
    ),
)
