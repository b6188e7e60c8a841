"""What a line list shows before its outcome is chosen: each column's values, and the likely outcomes."""

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question, answer, unsettled
from pafdesk.base.messages import listed
from pafdesk.base.text import shorten
from pafdesk.model.columns import yes_no
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import messages
from pafdesk.model.modes.line_list.people import People, coding_in_words

_MOST_SUGGESTED = 4
_MOST_VALUES_SHOWN = 4


def _likelihood(name: str) -> int:
    """How much a name sounds like an outcome's."""
    return 2 * words.in_name("outcome_column", name) + words.in_name("symptom", name)


def _describe_values(people: People, values: ColumnValues) -> None:
    present = [value for value, _count in values.counts.most_common() if not values.is_missing(value)]
    missing = values.length - sum(values.counts[value] for value in present)
    shown = listed((shorten(values.shown[value], 20) for value in present), _MOST_VALUES_SHOWN)
    counted = messages.SO_MANY_VALUES(count=len(present), missing=missing)
    people.describe(values.name, counted.with_private(messages.THESE_VALUES(values=shown, missing=missing)))


def ask_for_outcome(people: People) -> Question:
    """Describes every column, and gives the question, with the likeliest yes/no columns as its answers."""
    data = people.data
    candidates = []
    for done, (name, column) in enumerate(data.columns.items()):
        people.progress(done / len(data.columns))
        if name in data.set_aside:
            continue
        if column.varied:
            people.describe(name, messages.HUNDREDS_OF_VALUES())
            continue
        try:
            coding = yes_no.code(data.values_of(column))
        except InputError:  # A rule that cannot be applied is reported once the column is used.
            continue
        if coding.problem:
            _describe_values(people, coding.values)
        else:
            people.describe(name, messages.YES_OR_NO().with_private(coding_in_words(coding.applied)), coding)
        if not coding.problem or coding.looks_yes_no:
            candidates.append(name)
    likeliest = sorted(candidates, key=_likelihood, reverse=True)[:_MOST_SUGGESTED]
    answers = (answer(shorten(name), outcome=name) for name in likeliest)
    return Question(unsettled(messages.CHOOSE_OUTCOME(), *answers, code="choose-outcome"), "outcome")
