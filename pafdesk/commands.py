"""The commands: arguments in, text or JSON out."""

import argparse
import json
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from pafdesk.api.reports import write_report
from pafdesk.base.errors import InputError
from pafdesk.base.language import LANGUAGES, speaking
from pafdesk.base.text import _, listing
from pafdesk.base.version import __version__
from pafdesk.model.inputs.analysis import INTERVAL_METHODS
from pafdesk.model.modes import COMMANDS, calculate_all, run
from pafdesk.model.modes.arguments import language_named, offered
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.projects import project_file
from pafdesk.model.results.result import Result
from pafdesk.model.teaching.practice import TOPICS
from pafdesk.model.teaching.walkthroughs import write_files
from pafdesk.report.document import DEFAULT_SECTIONS, PAPERS, SECTIONS
from pafdesk.report.formats import FORMATS, export, writer_for

_SEEN = "flags seen"
#: An export that takes longer than this many seconds shows its progress in a terminal.
_PATIENCE = 2
#: JSON with more groups than this is written by orjson and not indented, which is many times quicker.
_MOST_INDENTED = 1000


class _Once(argparse.Action):
    """Stores a value, and refuses a second, which would silently replace the first."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        seen = vars(namespace).setdefault(_SEEN, set())
        if self.dest in seen:
            parser.error(_("{flag} takes one value, but was given twice").format(flag=option_string))
        seen.add(self.dest)
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # Abbreviated flags would stop working whenever a flag is added.
        super().__init__(allow_abbrev=False, **options)
        for name in (None, "store"):
            self.register("action", name, _Once)
        self._negative_number_matcher = re.compile(r"-[\d.]")
        self.add_argument("--version", action="version", version=f"PAF Desk {__version__}")

    def error(self, message: str) -> NoReturn:
        raise InputError(_("{message}. See: {program} --help").format(message=message, program=self.prog))


def _flag(parser: argparse.ArgumentParser, key: str, help: str, **options: Any) -> None:
    parser.add_argument("--" + key.replace("_", "-"), help=help.replace("%", "%%"), **options)


def _layout_flags(parser: argparse.ArgumentParser) -> None:
    _flag(
        parser,
        "sections",
        _("The report's sections, separated by commas: {keys}; or all; or brief, for one page.").format(
            keys=listing(SECTIONS)
        ),
        default=",".join(DEFAULT_SECTIONS),
    )
    _page_flags(parser)


def _page_flags(parser: argparse.ArgumentParser) -> None:
    _flag(parser, "language", _("The language of the results and the report."), metavar="|".join(LANGUAGES))
    _flag(parser, "paper", _("The report's paper size."), choices=PAPERS, default="A4", type=str.capitalize)


def _describe(parser: argparse.ArgumentParser, mode: Mode, command: Command) -> None:
    for argument in command.arguments:
        if argument.positional:
            parser.add_argument(argument.key, nargs=argument.positional, help=argument.help)
        elif argument.is_switch:
            _flag(
                parser,
                argument.flag or f"no_{argument.key}",
                argument.help,
                dest=argument.key,
                action="store_false",
                default=None,
            )
        elif argument.bare:
            _flag(parser, argument.key, argument.help, nargs="?", const=argument.bare)
        else:
            _flag(parser, argument.key, argument.help, action="append" if argument.repeatable else "store")
    for item in offered(mode, command):
        switch = {"nargs": "?", "const": "yes"} if set(item.choices) == {"yes", "no"} else {}
        _flag(parser, item.keyword, item.help, metavar="|".join(item.choices) or item.kind.name, **switch)
    _flag(parser, "level", _("The confidence level. By default 0.95."))
    _flag(parser, "intervals", _("How intervals are found."), metavar="|".join(INTERVAL_METHODS))
    _flag(parser, "json", _("Print strict JSON, with fractions unrounded."), action="store_true")
    _flag(
        parser,
        "report",
        _("Write a report: {formats}.").format(formats=listing(FORMATS)),
        metavar="OUT",
        type=Path,
    )
    _flag(parser, "save", _("Save the analysis as a project."), metavar="FILE.paf", type=Path)
    _layout_flags(parser)


def _add_class_commands(add: Callable[..., argparse.ArgumentParser]) -> None:
    sheets = add("worksheets", help=_("write a worksheet for each student, and a grid of the answers"))
    sheets.add_argument("folder", type=Path, metavar="FOLDER")
    _flag(sheets, "variants", _("The number of students."), type=int, default=30, metavar="N")
    _flag(sheets, "topic", _("What the problems are about."), choices=TOPICS, default="all")
    _flag(
        sheets, "set", _("The first student's set. The others follow it."), type=int, default=1, metavar="N"
    )
    marks = add("marks", help=_("mark a folder of students' answers"))
    marks.add_argument("folder", type=Path, metavar="FOLDER")
    marks.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=listing(FORMATS))
    for parser in (sheets, marks):
        _page_flags(parser)


def _run_for_a_class(command: str, given: dict[str, Any]) -> None:
    from pafdesk.model.teaching import marking
    from pafdesk.report import class_sheets

    folder = given["folder"]
    paper = given["paper"]
    if command == "worksheets":
        print(class_sheets.write_worksheets(folder, given["variants"], given["topic"], given["set"], paper))
        return
    marks = marking.marks_of(folder)
    export(class_sheets.marks_sheet(marks, paper), given["output"])
    print(_("Students: {count}").format(count=len(marks.students)), *marks.unread, sep="\n")


def _parser() -> argparse.ArgumentParser:
    about = _(
        "How much of this disease is due to this exposure? With no command, or with FILE.paf, the "
        "window opens."
    )
    numbers = _(
        'A number with no % sign is a proportion: write 0.25 or 25%. Give limits with the value: "2.5 '
        '(1.8-3.5)".'
    )
    parser = _Parser(prog="pafdesk", description=about)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (mode, command) in COMMANDS.items():
        _describe(
            commands.add_parser(name, help=command.summary, description=f"{command.summary}. {numbers}"),
            mode,
            command,
        )
    report = commands.add_parser("report", help=_("export a project without a window"))
    report.add_argument("project", type=Path, metavar="FILE.paf")
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=listing(FORMATS))
    _flag(
        report,
        "current",
        _("Report the tab that was on show. By default: the kept analyses, if there are any."),
        action="store_true",
    )
    _layout_flags(report)
    examples = commands.add_parser("examples", help=_("write the made-up files that the manual uses"))
    examples.add_argument("folder", type=Path, metavar="FOLDER")
    _add_class_commands(commands.add_parser)
    commands.add_parser("self-test", help=_("check that this installation works"))
    return parser


def _export(results: Sequence[Result], path: Path, sections: str, paper: str) -> None:
    start = time.monotonic()
    shown = ""

    def progress(done: float) -> None:
        nonlocal shown
        if sys.stderr.isatty() and time.monotonic() - start > _PATIENCE:
            shown = f"{_('Writing the report…')} {done:4.0%}"
            print(shown, end="\r", file=sys.stderr, flush=True)

    try:
        write_report(results, path, sections=sections, paper=paper, progress=progress)
    finally:
        if shown:
            print(" " * len(shown), end="\r", file=sys.stderr)


def _print_json(result: Result) -> None:
    if len(result.groups) <= _MOST_INDENTED or not hasattr(sys.stdout, "buffer"):
        print(json.dumps(result.to_dict(), indent=1, allow_nan=False))
        return
    import orjson

    sys.stdout.flush()
    sys.stdout.buffer.write(orjson.dumps(result.to_dict(), option=orjson.OPT_APPEND_NEWLINE))


def _calculate(
    command: str,
    json_out: bool,
    report: Path | None,
    save: Path | None,
    layout: tuple[str, str],
    given: dict[str, Any],
) -> None:
    if report:
        writer_for(report)
    result = run(command, given)
    if save:
        project_file.save(project_file.project_of(result.analysis), save)
    if report:
        _export([result], report, *layout)
    if json_out:
        _print_json(result)
    else:
        print(result)


def run_command(arguments: list[str]) -> int:
    given = vars(_parser().parse_args(arguments))
    given.pop(_SEEN, None)
    command = given.pop("command")
    if command == "self-test":
        from pafdesk.self_test import run_in_terminal

        return run_in_terminal()
    if command == "examples":
        print(write_files(given["folder"]))
        return 0
    if command in ("worksheets", "marks"):
        with speaking(language_named(given["language"])):
            _run_for_a_class(command, given)
        return 0
    layout = given.pop("sections"), given.pop("paper")
    with speaking(language_named(given.pop("language"))):
        if command == "report":
            project = project_file.load(given["project"])
            analyses = project.kept if project.kept and not given["current"] else [project.analysis()]
            _export(calculate_all(analyses), given["output"], *layout)
        else:
            _calculate(command, given.pop("json"), given.pop("report"), given.pop("save"), layout, given)
    return 0
