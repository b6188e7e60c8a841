"""For a whole class: a worksheet for each student with the grid of their answers, and the sheet of marks."""

from collections.abc import Sequence
from pathlib import Path

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.files import write_into
from pafdesk.base.text import _, fixed
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.teaching import practice
from pafdesk.model.teaching.interpretation import Choice
from pafdesk.model.teaching.marking import Marks
from pafdesk.model.teaching.mistakes import MISTAKES
from pafdesk.report import formats
from pafdesk.report.compose import PROGRAM
from pafdesk.report.document import Block, Document, Paragraph
from pafdesk.report.practice_sheet import practice_sheet

MOST_STUDENTS = 500
GRID_NAME = "answers.xlsx"
_NUMBERS = range(1, practice.PROBLEMS_IN_A_SET + 1)


def _document(title: str, subtitle: str, blocks: Sequence[Block], main: ResultTable, paper: str) -> Document:
    """A spreadsheet of it opens on the `main` table."""
    records = [
        main.header,
        *([cell.text if cell.value is None else cell.value for cell in row] for row in main.rows),
    ]
    return Document(title, subtitle, blocks, PROGRAM, lambda: records, paper=paper)


def _answer_cell(problem: practice.Problem) -> Cell:
    if isinstance(problem, Choice):
        return Cell(problem.letter)
    percentage = round(100 * problem.answer, 1)
    return Cell(fixed(percentage, 1), percentage)


def write_worksheets(
    folder: Path, students: int, topic: str, first_set: int, paper: str, progress: Progress = no_progress
) -> str:
    """Each student gets the next set. It says what it wrote, and replaces no file."""
    if not 0 < students <= MOST_STUDENTS:
        raise InputError(_("Give from 1 to {most} students.").format(most=MOST_STUDENTS), "variants")
    if not 0 < first_set <= practice.LAST_SET - students + 1:
        raise InputError(
            _("The sets must be numbered from 1 to {most:,}.").format(most=practice.LAST_SET), "set"
        )
    numbers = range(first_set, first_set + students)
    names = [f"worksheet-{number:0{len(str(numbers[-1]))}}.pdf" for number in numbers]
    rows = []
    contents = {}
    for done, (number, name) in enumerate(zip(numbers, names, strict=True)):
        progress(done / students)
        problems = practice.problems(number, topic)
        contents[name] = formats.content_of(practice_sheet(problems, number, topic, False, paper), Path(name))
        rows.append([Cell(name), Cell(str(number), number), *map(_answer_cell, problems)])
    header = [_("Worksheet"), _("Set"), *(_("Problem {number}").format(number=number) for number in _NUMBERS)]
    grid = ResultTable("", header, rows, _("Numbers are in percent. An answer within 0.75 of them is right."))
    key = _document(_("Attributable fractions: answer key"), practice.TOPICS[topic], [grid], grid, paper)
    write_into(folder, contents | {GRID_NAME: formats.content_of(key, Path(GRID_NAME))})
    text = _("Worksheets: {count}. They are in {folder}, with the answers in {name}.")
    return text.format(count=students, folder=folder, name=GRID_NAME)


def _mark_cell(tries: Sequence[practice.Verdict]) -> Cell:
    if not tries:
        return Cell("–")
    return Cell("✓" if tries[0].right else "(✓)" if tries[-1].right else "✗")


def marks_table(marks: Marks) -> ResultTable:
    rows = [
        [
            Cell(student.name),
            Cell(str(student.answers.set_number)),
            Cell(practice.TOPICS[student.answers.topic]),
            *map(_mark_cell, student.verdicts),
            *(
                Cell(str(count), count, strong=True)
                for count in (student.right_at_once, student.right_in_the_end)
            ),
        ]
        for student in marks.students
    ]
    header = [_("File"), _("Set"), _("Topic"), *map(str, _NUMBERS), _("Right at once"), _("Right in the end")]
    caption = _(
        "✓ right at once; (✓) right at a later try; ✗ wrong; – not tried, or the answer was shown first."
    )
    return ResultTable(_("Marks"), header, rows, caption, sortable=True)


def mistakes_table(marks: Marks) -> ResultTable:
    rows = [[Cell(MISTAKES[code].name), Cell(str(count), count)] for code, count in marks.commonest_mistakes]
    return ResultTable(_("The commonest mistakes"), [_("Mistake"), _("Students")], rows)


def marks_sheet(marks: Marks, paper: str) -> Document:
    table = marks_table(marks)
    blocks: list[Block] = [*(Paragraph(text, "caution") for text in marks.unread), table]
    blocks += [mistakes_table(marks)] if marks.commonest_mistakes else []
    subtitle = _("Students: {count}").format(count=len(marks.students))
    return _document(_("Attributable fractions: marks"), subtitle, blocks, table, paper)
