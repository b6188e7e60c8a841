"""Chooses a report's analyses and sections, previews it, and exports or prints it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QDialog, QListWidget, QListWidgetItem, QWidget

from pafdesk.base.errors import Cancelled, InputError, Progress, portion
from pafdesk.base.language import LANGUAGES, bound, closest, current, speaking
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.modes import MODES, calculate_all
from pafdesk.model.projects.project import Project
from pafdesk.model.results.result import Result
from pafdesk.report import compose, formats, pdf
from pafdesk.report.document import BRIEF, DEFAULT_SECTIONS, PAPERS, SECTIONS, Document
from pafdesk.report.pages import Pages
from pafdesk.ui.state.jobs import wait_for, watched
from pafdesk.ui.state.preferences import preferences
from pafdesk.ui.widgets.controls import Button, Choice, Label, close_button, describe
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order
from pafdesk.ui.widgets.page_preview import PagePreview
from pafdesk.ui.widgets.prompts import choose_file, explaining, run_dialog

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

_MOST_PREVIEWED = 5


def paper() -> str:
    stored = str(preferences().value("paper", "A4"))
    return stored if stored in PAPERS else "A4"


def choose_printer(parent: QWidget, printer: "QPrinter") -> bool:
    from PySide6.QtPrintSupport import QPrintDialog

    return run_dialog(QPrintDialog(printer, parent))


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Report"))
        self._analyses = [project.analysis(), *project.kept]
        self._results: dict[int, Result] = {}
        #: The file that was exported, if any.
        self.written: Path | None = None
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self.refresh)
        self.analyses = QListWidget()
        describe(self.analyses, _("Analyses"), _("Tick the analyses that the report should hold."))
        for index, analysis in enumerate(self._analyses):
            name = analysis.name or str(MODES[analysis.mode].title)
            item = QListWidgetItem(name if index else _("This tab: {name}").format(name=name), self.analyses)
            item.setCheckState(Qt.CheckState.Unchecked if index else Qt.CheckState.Checked)
        self.analyses.itemChanged.connect(lambda: self._timer.start())
        self.all_kept = Button(
            _("All &kept"), _("Tick every kept analysis, in place of this tab."), self._tick_kept
        )
        self.all_kept.setEnabled(bool(project.kept))
        kinds = {BRIEF: _("Brief: one page"), "full": _("Full report")}
        self.kind = Choice(
            _("Kind of report"),
            _("A brief has the answer, one chart, the main table, the warnings and the source."),
            kinds,
            lambda key: self._timer.start(),
        )
        self.sections = {key: QCheckBox(str(title)) for key, title in SECTIONS.items()}
        for box in self.sections.values():
            box.setEnabled(False)
            box.toggled.connect(lambda: self._timer.start())
        self.paper = Choice(
            _("Paper"),
            _("The paper size, for PDF, Word and printing."),
            {name: name for name in PAPERS},
            self._paper_chosen,
        )
        self.paper.select(paper())
        self.format = Choice(
            _("Format"), _("CSV holds only the numbers and the warnings."), formats.FORMATS, lambda key: None
        )
        self.language = Choice(
            _("Language"),
            _("The report's language."),
            {code: item.name for code, item in LANGUAGES.items()},
            self._language_chosen,
        )
        self.language.select(closest(str(preferences().value("report language", ""))) or current())
        self._recall_choices()
        self.status = Label(wrap=True)
        self.preview = PagePreview()
        self.export_button = Button(_("&Export…"), _("Save the report as a file."), self.export)
        self.export_button.setDefault(True)
        self.print_button = Button(_("&Print…"), _("Send the report to a printer."), self.print_report)
        heading = row(Label(_("&Analyses"), buddy=self.analyses), None, self.all_kept)
        options = row(
            Label(_("&Format"), buddy=self.format),
            self.format,
            Label(_("Pape&r"), buddy=self.paper),
            self.paper,
        )
        left = holder(
            column(
                heading,
                self.analyses,
                self.kind,
                *self.sections.values(),
                options,
                row(Label(_("Language"), buddy=self.language), self.language, None),
                grow=self.analyses,
            )
        )
        pages = scrolling(self.preview, _("Preview"))
        pages.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        body = row(left, pages, grow=pages)
        buttons = row(
            self.status, self.export_button, self.print_button, close_button(self), grow=self.status
        )
        self.examples = Label(colour="alarm", wrap=True)
        self.setLayout(column(body, self.examples, buttons, grow=body, margin=10))
        tab_in_layout_order(self)
        self.resize(QSize(1040, 760).boundedTo(self.screen().availableSize() * 0.92))
        self._timer.start()

    def _recall_choices(self) -> None:
        stored = preferences()
        for choice, key in ((self.kind, "report kind"), (self.format, "report format")):
            choice.setCurrentIndex(max(choice.findData(str(stored.value(key, ""))), 0))
        ticked = str(stored.value("report sections", " ".join(DEFAULT_SECTIONS))).split()
        for key, box in self.sections.items():
            box.setChecked(key in ticked)

    def _remember_choices(self, suffix: str) -> None:
        stored = preferences()
        stored.setValue("report kind", self.kind.currentData())
        stored.setValue("report format", suffix)
        stored.setValue(
            "report sections", " ".join(key for key, box in self.sections.items() if box.isChecked())
        )

    def _tick_kept(self) -> None:
        for index in range(self.analyses.count()):
            self.analyses.item(index).setCheckState(
                Qt.CheckState.Checked if index else Qt.CheckState.Unchecked
            )

    def _language_chosen(self, code: str) -> None:
        preferences().setValue("report language", "" if code == current() else code)
        self._results = {}
        self._timer.start()

    def _paper_chosen(self, name: str) -> None:
        preferences().setValue("paper", name)
        self._timer.start()

    @property
    def _chosen(self) -> list[int]:
        return [
            index
            for index in range(self.analyses.count())
            if self.analyses.item(index).checkState() == Qt.CheckState.Checked
        ]

    def _document(self, indices: Sequence[int]) -> Document:
        if not indices:
            raise InputError(_("Tick at least one analysis."))
        sections = (
            [BRIEF]
            if self.kind.currentData() == BRIEF
            else [key for key, box in self.sections.items() if box.isChecked()]
        )
        size = paper()
        known = self._results
        wanted: dict[int, Analysis] = {
            index: self._analyses[index] for index in indices if index not in known
        }

        def work(progress: Progress) -> Document:
            known.update(
                zip(wanted, calculate_all(list(wanted.values()), portion(progress, 0, 0.5)), strict=True)
            )
            return compose.report(
                [known[index] for index in indices], sections, size, portion(progress, 0.5, 1)
            )

        with speaking(self.language.currentData()):
            in_its_language = bound(work)
        return wait_for(self, _("Calculating…"), in_its_language)

    def refresh(self) -> None:
        chosen = self._chosen
        pages = None
        problem = ""
        for box in self.sections.values():
            box.setEnabled(self.kind.currentData() != BRIEF)
        try:
            pages = Pages(self._document(chosen[:_MOST_PREVIEWED]))
        except InputError as error:
            problem = str(error)
        except Cancelled:
            pass
        self.preview.show_pages(pages)
        self._name_examples([self._analyses[index] for index in chosen])
        text = _("Pages: {count}").format(count=len(pages.pages)) if pages else ""
        if len(chosen) > _MOST_PREVIEWED:
            text = _("The preview shows the first {most} of {count} analyses.").format(
                most=_MOST_PREVIEWED, count=len(chosen)
            )
        self.status.say(problem or text or " ", "alarm" if problem else "muted")
        for button in (self.export_button, self.print_button):
            button.setEnabled(not problem)

    def _name_examples(self, analyses: Sequence[Analysis]) -> None:
        found = (
            example_values.remaining(MODES[item.mode].fields.values(), item.values)[0] for item in analyses
        )
        names = listing(dict.fromkeys(name for remaining in found for name in remaining), 8)
        self.examples.say(
            names and "▲ " + _("These are still the example's values: {names}.").format(names=names)
        )

    def export(self) -> None:
        with explaining(self):
            document = self._document(self._chosen)
            suffix = self.format.currentData()
            path = choose_file(
                self,
                _("Export the report"),
                {suffix: formats.FORMATS[suffix]} | formats.FORMATS,
                document.title,
            )
            with watched(self, _("Writing the report…")) as progress:
                formats.export(document, path, progress)
            self.written = path
            self._remember_choices(path.suffix.lower())
            self.accept()

    def print_report(self) -> None:
        from PySide6.QtPrintSupport import QPrinter

        with explaining(self):
            document = self._document(self._chosen)
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setPageSize(pdf.page_size(document.paper))
            printer.setFullPage(True)
            printer.setDocName(document.title)
            if not choose_printer(self, printer):
                return
            try:
                with watched(self, _("Printing…")) as progress:
                    pdf.print_on(
                        printer,
                        document,
                        progress,
                        slice(max(printer.fromPage() - 1, 0), printer.toPage() or None),
                    )
            except Cancelled:
                printer.abort()
                raise
            self._remember_choices(self.format.currentData())
            self.accept()


def show_report(parent: QWidget, project: Project, printing: bool) -> Path | None:
    """Gives the file that was exported, if any."""
    dialog = ReportDialog(parent, project)
    first = dialog.print_button if printing else dialog.export_button
    first.setDefault(True)
    first.setFocus()
    run_dialog(dialog)
    return dialog.written
