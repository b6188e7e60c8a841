"""A worksheet of practice problems, or its answer key."""

from collections.abc import Sequence

from pafdesk.base.text import _
from pafdesk.model.teaching.practice import TOPICS, Problem
from pafdesk.report.compose import PROGRAM
from pafdesk.report.document import Block, Document, Heading, Paragraph, Space


def practice_sheet(
    problems: Sequence[Problem], set_number: int, topic: str, key: bool, paper: str = "A4"
) -> Document:
    """A worksheet, or with `key` its answers and working."""
    blocks: list[Block] = (
        []
        if key
        else [
            Paragraph(_("Name: ______________________________    Show your working, and answer in percent."))
        ]
    )
    for number, problem in enumerate(problems, 1):
        blocks += [Heading(_("Problem {number}").format(number=number), 2), Paragraph(problem.text)]
        answer = Paragraph(
            _("Answer: {answer}").format(answer=problem.result.measures[problem.key].text), "lead"
        )
        blocks += [answer, *problem.steps] if key else [Space(7)]
    title = _("Attributable fractions: answer key") if key else _("Attributable fractions: worksheet")
    return Document(
        title,
        _("Set {number} · {topic}").format(number=set_number, topic=TOPICS[topic]),
        blocks,
        PROGRAM,
        paper=paper,
    )
