"""A worksheet of practice problems, or its answer key."""

from collections.abc import Iterator, Sequence

from pafdesk.base.text import _
from pafdesk.model.teaching.interpretation import LETTERS, Choice
from pafdesk.model.teaching.practice import TOPICS, Problem, right_answer
from pafdesk.report.compose import PROGRAM
from pafdesk.report.document import Block, Document, Heading, Paragraph, Space


def _problem_blocks(problem: Problem, key: bool) -> Iterator[Block]:
    yield Paragraph(problem.text)
    if isinstance(problem, Choice):
        yield from (
            Paragraph(f"{letter}.  {text}") for letter, text in zip(LETTERS, problem.options, strict=True)
        )
    if key:
        yield Paragraph(_("Answer: {answer}").format(answer=right_answer(problem)), "lead")
        yield from [Paragraph(problem.explanation)] if isinstance(problem, Choice) else problem.steps
    elif not isinstance(problem, Choice):
        yield Space(6)


def practice_sheet(
    problems: Sequence[Problem], set_number: int, topic: str, key: bool, paper: str = "A4"
) -> Document:
    """A worksheet, or with `key` its answers and working."""
    advice = _("Name: ______________________________    Show your working, and answer in percent.")
    blocks: list[Block] = [] if key else [Paragraph(advice)]
    for number, problem in enumerate(problems, 1):
        blocks += [Heading(_("Problem {number}").format(number=number), 2), *_problem_blocks(problem, key)]
    title = _("Attributable fractions: answer key") if key else _("Attributable fractions: worksheet")
    subtitle = _("Set {number} · {topic}").format(number=set_number, topic=TOPICS[topic])
    return Document(title, subtitle, blocks, PROGRAM, paper=paper)
