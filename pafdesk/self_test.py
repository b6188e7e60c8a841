"""Checks an installation: known answers, every tab, every file format and every report format."""

import math
import pkgutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLibraryInfo, Qt, QTranslator
from PySide6.QtWidgets import QWidget

from pafdesk.base import language
from pafdesk.base.errors import Progress, no_progress
from pafdesk.base.resources import resource
from pafdesk.charts import export
from pafdesk.model import modes
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project
from pafdesk.model.results.chart import Chart
from pafdesk.model.teaching import practice
from pafdesk.model.teaching.examples import examples
from pafdesk.model.teaching.help_pages import PAGES, file_of
from pafdesk.model.teaching.walkthroughs import WALKTHROUGHS, write_files
from pafdesk.report import compose, formats
from pafdesk.report.document import SECTIONS
from pafdesk.ui import dialogs
from pafdesk.ui.page.calculator import Calculator
from pafdesk.ui.page.workspace import Workspace
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.manual_view import ManualView

#: A command, its arguments, and the PAF. From worked examples, epiR 2.0.57, Stata and AirQ+.
_ANSWERS: tuple[tuple[str, dict[str, Any], float], ...] = (
    ("rr", {"rr": "2.5 (1.8-3.5)", "prevalence": "25%"}, 0.27273),
    ("or", {"odds_ratio": 2.5, "prevalence": 0.6, "baseline_risk": 0.2}, 0.35644),
    ("incidence", {"risk_total": 0.055, "risk_unexposed": 0.03}, 0.45455),
    (
        "person-time",
        {"exposed_cases": 85, "exposed_time": 11144.75, "unexposed_cases": 330, "unexposed_time": 77530.79},
        0.09052,
    ),
    ("table", {"a": 43, "b": 11, "c": 3, "d": 18, "intervals": "simulation"}, 0.76708),
    ("strata", {"tables": [[27, 174, 55, 97], [3, 163, 123, 2714]]}, -0.23595),
    ("burden", {"file": [{"factor": name, "prevalence": 0.5, "rr": "3 (2-4)"} for name in "abcd"]}, 0.9375),
    ("continuous", {"rr": 1.369, "per": 10, "mean": 8.85, "minimum_risk": 5}, 3502 / 30747),
)
#: Each of these holds the table 6, 2, 2, 6, whose PAF is one half.
SAMPLES = (
    "utf8.csv",
    "utf16.tsv",
    "cyrillic.csv",
    "book.xlsx",
    "book.xls",
    "book.ods",
    "stata.dta",
    "spss.sav",
    "sas.xpt",
    "r.rds",
    "access.accdb",
)


def _expect(sound: bool, problem: str) -> None:
    if not sound:
        raise ValueError(problem)


def _answer(command: str, arguments: dict[str, Any], expected: float) -> None:
    found = modes.run(command, arguments).measures["paf"].value
    _expect(math.isclose(found, expected, abs_tol=1e-4), f"the PAF is {found}, not {expected}")


def _study() -> None:
    """Three sources, a policy and a life table. Every death has a PAF of one half."""
    sources = [
        [["disease", "rr"], ["Ischaemic heart disease", "3 (2-4)"]],
        [["factor", "age", "prevalence"], ["smoking", "40 and over", "0.5"]],
        [
            ["cause", "age", "deaths", "population"],
            *(["Ischemic heart disease", age, "100", "4000"] for age in ("40-59", "60+")),
            *(["All causes", age, "200", "4000"] for age in ("40-59", "60+")),
        ],
    ]
    result = modes.run("burden", {"file": sources, "policies": {"tax": "cut smoking by 50%"}})
    averted = result.policies[0].measures["deaths_averted"].value
    gain = result.measures["life_expectancy_gain"].value
    _expect(math.isclose(averted, 50), f"the policy averts {averted}, not 50")
    _expect(math.isclose(gain, 4000 / 150 - 20), f"the gain in life expectancy is {gain}")


def _walkthrough_files(folder: Path) -> None:
    """The outbreak's blanks must make a check matter."""
    write_files(folder)
    given = {"define": {"case": "diarrhoea or vomiting"}, "outcome": "case", "where": "came"}
    result = modes.run("linelist", {"file": folder / "questionnaire.csv", **given})
    _expect(any(check.matters for check in result.checks), "no check matters")
    view = ManualView()
    for walkthrough in WALKTHROUGHS:
        view.show_page(file_of(walkthrough.page))
        _expect(view.toPlainText().startswith(walkthrough.title), "a walk-through is missing")


def _tab(key: str) -> None:
    owner = QWidget()
    mode = modes.MODES[key]
    page = (Workspace if mode.has_stages else Calculator)(mode, Session(owner))
    try:
        page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        page.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        page.show()
        page.show_answer()
        page.resize(1200, 640)
        page.refresh()
        for index in range(page.details.count()):
            page.details.setCurrentIndex(index)
            page.grab()
        _expect(
            page.result is not None and page.answer.cards[0].value == page.result.measures["paf"].text,
            "no result is shown",
        )
    finally:
        page.stop()
        page.deleteLater()
        owner.deleteLater()


def _language(code: str) -> None:
    with language.speaking(code):
        _tab("rr")
        sentence = modes.calculate(Project().analysis()).sentence
    _expect((code == language.ENGLISH) == ("attributable" in sentence), "its catalogue is missing")
    name = language.LANGUAGES[code].qt
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    _expect(not name or QTranslator().load(f"qtbase_{name}", folder), "Qt's own catalogue is missing")


def _report(path: Path) -> None:
    formats.export(compose.report([modes.run("table", {"a": 43, "b": 11, "c": 3, "d": 18})], SECTIONS), path)
    content = path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    # In a PDF the text is compressed, but it must at least have found a font.
    _expect(
        {".pdf": b"/FontFile", ".csv": b"0.76708"}.get(path.suffix, b"76.7%") in content,
        "the report lacks its content",
    )


def _pictures() -> None:
    result = modes.calculate(Project().analysis())
    chart = result.charts[0].build(result)
    _expect(
        isinstance(chart, Chart)
        and export.chart_png(chart).startswith(b"\x89PNG")
        and b"Exposed" in export.chart_svg(chart),
        "a chart did not draw",
    )


def _project(path: Path) -> None:
    project_file.save(Project(), path)
    _expect(project_file.load(path) == Project(), "the project came back changed")


def _teaching() -> None:
    modes.calculate_all([example.project.analysis() for example in examples().values()])
    _expect(
        all(practice.check(item, practice.right_answer(item)).right for item in practice.problems(1, "all")),
        "a right answer was refused",
    )
    _expect(all((resource("docs") / page).is_file() for page in PAGES), "a help page is missing")


def _dialogs() -> None:
    names = [module.name for module in pkgutil.iter_modules(dialogs.__path__)]
    _expect("about" in names, "the dialogs are missing")
    for name in (
        *(f"{dialogs.__name__}.{name}" for name in names),
        "PySide6.QtPrintSupport",
        "pafdesk.ui.editors.burden.pair_dialog",
        "pafdesk.ui.shell.walkthrough_pane",
        "access_parser",
        "orjson",
    ):
        import_module(name)


def _checks(folder: Path) -> Iterator[tuple[str, Callable[[], None]]]:
    for command, arguments, expected in _ANSWERS:
        yield f"known answer: {command}", partial(_answer, command, arguments, expected)
    for name in SAMPLES:
        yield (
            f"reads {name}",
            partial(
                _answer, "linelist", {"file": resource("resources/self-test") / name, "outcome": "ill"}, 0.5
            ),
        )
    people = {"file": resource("resources/self-test/utf8.csv"), "outcome": "ill", "exposure": "ate"}
    yield "known answer: regression", partial(_answer, "regression", people, 0.5)
    yield "known answer: sources, a policy and a life table", _study
    percent_cells = {"file": resource("resources/self-test/percent.xlsx")}
    yield "reads Excel's cell formats", partial(_answer, "burden", percent_cells, 0.5)
    for key, mode in modes.MODES.items():
        yield f"opens the tab {mode.title}", partial(_tab, key)
    for code, item in language.LANGUAGES.items():
        yield f"opens in {item.name}", partial(_language, code)
    for suffix in formats.FORMATS:
        yield f"writes a {suffix} report", partial(_report, folder / f"report{suffix}")
    yield "draws PNG and SVG", _pictures
    yield "saves and opens a project", partial(_project, folder / "project.paf")
    yield "examples, practice and help", _teaching
    yield "walk-throughs, and a line list's checks", partial(_walkthrough_files, folder / "examples")
    yield "loads every dialog", _dialogs


def run(progress: Progress = no_progress) -> tuple[list[str], int]:
    """One line for each check and one for the total; and how many failed."""
    lines = []
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        checks = list(_checks(Path(folder)))
        for done, (name, check) in enumerate(checks):
            progress(done / len(checks))
            try:
                check()
                lines.append(f"ok      {name}")
            except Exception as error:
                failures += 1
                lines.append(f"FAILED  {name}: {type(error).__name__}: {error}")
    return [*lines, f"{len(lines) - failures} passed, {failures} failed"], failures


def run_in_terminal() -> int:
    export.application()
    lines, failures = run()
    print("\n".join(lines))
    return 1 if failures else 0
