"""The choice among a file's tables: a workbook's sheets, or a database's tables."""

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question, answer, certain, likely, unsettled
from pafdesk.base.messages import THAT_IS_RIGHT, listed
from pafdesk.base.text import _, listing, shorten
from pafdesk.tables import messages

#: At most this many tables are offered as answers. The window's menu has them all.
MOST_OFFERED = 20


def no_such_sheet(sheet: str, names: list[str]) -> Question:
    text = _("There is no sheet “{sheet}”. The sheets are: {names}.").format(
        sheet=shorten(sheet), names=listing(names)
    )
    return Question(unsettled(text, *(answer(name, sheet=name) for name in names[:MOST_OFFERED])), "sheet")


def offering_others(error: InputError, chosen: str, others: list[str]) -> Question:
    """Why one sheet cannot be read, with the others as the way on."""
    text = _("The table “{name}” could not be used. {problem}").format(name=chosen, problem=error)
    answers = (answer(messages.READ_SHEET(sheet=name), sheet=name) for name in others[:MOST_OFFERED])
    return Question(unsettled(text, *answers))


def sheet_guesses(chosen: str, names: list[str], rivals: list[str]) -> list[Guess]:
    """What to say of a sheet that was chosen for the user. `rivals` could as well have been meant."""
    text = messages.SHEET_READ(names=listed(names), sheet=chosen)
    others = [answer(messages.READ_SHEET(sheet=name), sheet=name) for name in rivals[:MOST_OFFERED]]
    if rivals:
        return [likely(text, *others, answer(THAT_IS_RIGHT(), sheet=chosen), code="file-read-as")]
    return [certain(text)] if len(names) > 1 else []
