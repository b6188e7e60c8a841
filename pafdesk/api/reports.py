"""The function that writes a report."""

from collections.abc import Callable, Sequence
from pathlib import Path

from pafdesk.api.types import FilePath, Texts
from pafdesk.base.errors import InputError, no_progress, portion
from pafdesk.base.language import speaking
from pafdesk.base.text import _
from pafdesk.model.modes import in_language
from pafdesk.model.modes.arguments import language_named, option_named
from pafdesk.model.results.result import Result


def write_report(
    result: Result | Sequence[Result],
    path: FilePath,
    *,
    sections: Texts | None = None,
    paper: str = "A4",
    language: str | None = None,
    progress: Callable[[float], None] = no_progress,
) -> None:
    """Writes a report. It needs no display, and replaces any file at `path` only once it is whole.

    It refuses to replace a data file that has been analysed.

    Args:
        result: One result, or several to compare.
        path: The file, which must end in .pdf, .docx, .html, .xlsx or .csv.
        sections: "brief", for one page; "all"; or the names of some, such as ["results", "methods"].
        paper: "A4" or "Letter".
        language: "en", "es", "fr" or "pt". By default it is that of the first result.
        progress: Called now and then with the fraction that is done.

    Example:
        >>> import tempfile
        >>> from pafdesk import from_table
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_report(from_table(43, 11, 3, 18), f"{folder}/report.csv")
        ...     "0.76708" in Path(folder, "report.csv").read_text("utf-8")
        True
    """
    from pafdesk.report import compose, document, formats

    results = list(result) if isinstance(result, Sequence) else [result]
    if not results or not all(isinstance(item, Result) for item in results):
        raise InputError(_("A report needs a result, or a list of them."), "result")
    code = language_named(language or results[0].language)
    with speaking(code):
        formats.writer_for(Path(path))
        chosen = document.sections_named(sections)
        size = option_named("paper", paper, document.PAPERS)
        results = [item if item.language == code else in_language(item.analysis, code) for item in results]
        report = compose.report(results, chosen, size, portion(progress, 0, 0.2))
        formats.export(report, Path(path), portion(progress, 0.2, 1))
