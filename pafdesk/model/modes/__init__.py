"""The modes, in the order of their tabs, and the ways to run one."""

import copyreg
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from pafdesk.base.errors import InputError, Progress, no_progress, portion
from pafdesk.base.language import speaking
from pafdesk.base.text import shorten
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.arguments import analysis_from, language_named
from pafdesk.model.modes.burden.tab import MODE as BURDEN
from pafdesk.model.modes.continuous.tab import MODE as CONTINUOUS
from pafdesk.model.modes.incidence.tab import MODE as INCIDENCE
from pafdesk.model.modes.line_list.tab import MODE as LINE_LIST
from pafdesk.model.modes.mode import Mode
from pafdesk.model.modes.odds_ratio.tab import MODE as ODDS_RATIO
from pafdesk.model.modes.relative_risk.tab import MODE as RELATIVE_RISK
from pafdesk.model.modes.two_by_two.tab import MODE as TWO_BY_TWO
from pafdesk.model.results.result import Result

# A saved message can be read only once its type is declared, and the code that gives it may not have loaded.
for _package in (
    "tables",
    "model.columns",
    "model.steps",
    "model.modes.line_list",
    "model.modes.line_list.checks",
    "model.modes.burden",
):
    import_module(f"pafdesk.{_package}.messages")

MODES: dict[str, Mode] = {
    mode.key: mode
    for mode in (RELATIVE_RISK, INCIDENCE, TWO_BY_TWO, ODDS_RATIO, LINE_LIST, BURDEN, CONTINUOUS)
}
COMMANDS = {command.name: (mode, command) for mode in MODES.values() for command in mode.commands}


def calculate(analysis: Analysis, quick: bool = False, progress: Progress = no_progress) -> Result:
    """The result of an analysis. With `quick`, slow intervals are left out."""
    mode = MODES[analysis.mode]
    return mode.compute(Inputs(analysis, mode.fields.values(), quick, progress))


def finish(analyses: Sequence[Analysis], progress: Progress = no_progress) -> None:
    """Waits for whatever follows an answer in the window, such as a line list's checks."""
    for analysis in analyses:
        if work := MODES[analysis.mode].outstanding(analysis.values):
            work(progress)


def calculate_all(analyses: Sequence[Analysis], progress: Progress = no_progress) -> list[Result]:
    """A problem with any one of them is raised under its name."""
    finish(analyses, portion(progress, 0, 0))
    results = []
    for done, analysis in enumerate(analyses):
        progress(done / len(analyses))
        try:
            results.append(
                calculate(
                    analysis, progress=portion(progress, done / len(analyses), (done + 1) / len(analyses))
                )
            )
        except InputError as error:
            raise InputError(
                f"{shorten(analysis.name) or MODES[analysis.mode].title}: {error}", error.field
            ) from error
    return results


def run(command: str, arguments: Mapping[str, Any]) -> Result:
    """The result of a Python call or a command."""
    given = dict(arguments)
    with speaking(language_named(given.pop("language", None))):
        return calculate(analysis_from(*COMMANDS[command], given))


def in_language(analysis: Analysis, code: str) -> Result:
    with speaking(code):
        return calculate(analysis)


def _unpickled(analysis: Analysis, code: str) -> Result:
    tab_fields = MODES[analysis.mode].fields
    values = {
        key: tab_fields[key].load(item) if key in tab_fields else item
        for key, item in analysis.values.items()
    }
    return in_language(replace(analysis, values=values), code)


def _pickled(result: Result) -> tuple[Callable[[Analysis, str], Result], tuple[Analysis, str]]:
    """A result holds functions, which do not pickle.

    Its inputs, as a project would save them, give it again.
    """
    tab_fields = MODES[result.analysis.mode].fields
    values = {
        key: tab_fields[key].save(item) if key in tab_fields else item
        for key, item in MODES[result.analysis.mode].for_saving(result.analysis.values).items()
    }
    return _unpickled, (replace(result.analysis, values=values), result.language)


copyreg.pickle(Result, _pickled)
