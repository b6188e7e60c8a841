import datetime
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from PySide6.QtGui import QImage

import pafdesk
from pafdesk.base.errors import Cancelled
from pafdesk.charts import export
from pafdesk.model.modes import calculate
from pafdesk.model.projects.project import Project
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.teaching import practice
from pafdesk.report import compose, formats, practice_sheet
from pafdesk.report.document import SECTIONS, Document, Heading, Paragraph
from tests.readers import WORD, Page, records, text_of, word_body

pytestmark = pytest.mark.usefixtures("qapp")
PAGED = [".pdf", ".html", ".docx", ".xlsx"]


def oswego(**options):
    return pafdesk.from_table(
        43, 11, 3, 18, exposure_name="vanilla ice cream", outcome_name="gastroenteritis", cases=46, **options
    )


def written(tmp_path, suffix, document):
    formats.export(document, tmp_path / f"report{suffix}")
    return tmp_path / f"report{suffix}"


@pytest.mark.parametrize("suffix", PAGED)
def test_a_report_has_the_checklist_in_order(suffix, tmp_path):
    result = oswego(
        effect_source="The supper interviews", population="Oswego, 1940", author="District office"
    )
    text = text_of(written(tmp_path, suffix, compose.report([result], SECTIONS)))
    position = 0
    for expected in (
        "76.7% (95% CI 47.5% to 91.6%)",
        "Few cases",
        "Inputs and sources",
        "The supper interviews",
        "Results",
        "2.27 to 16.10",
        "Sensitivity",
        "E-value",
        "Working",
        "Methods",
        "Newcombe RG",
        "Time lag",
    ):
        position = text.index(expected, position)
    assert all(
        part in text for part in (pafdesk.__version__, datetime.date.today().isoformat(), "District office")
    )


@pytest.mark.parametrize("suffix", PAGED)
def test_only_the_chosen_sections_appear(suffix, tmp_path):
    text = text_of(written(tmp_path, suffix, compose.report([oswego()], ["methods"])))
    assert "76.7%" in text and "Koopman PAR" in text
    assert "Sensitivity" not in text and "Time lag" not in text


@pytest.mark.parametrize("suffix", formats.FORMATS)
@pytest.mark.parametrize("name", ["<b>x</b>", "=1+1", "Côte d'Ivoire", "吸烟", "<r>{0} & %s</r>"])
def test_names_stay_text(name, suffix, tmp_path):
    result = pafdesk.from_strata({name: (43, 11, 3, 18), "other\x0b": (5, 5, 5, 5)}, exposure_name=name)
    path = written(tmp_path, suffix, compose.report([result], ["inputs", "results"]))
    assert text_of(path).count(name) >= 3
    if suffix == ".xlsx":
        assert all(
            cell.data_type != "f" for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row
        )
        assert name in {row["row"] for row in records(path)}
    if suffix == ".csv":
        assert not any(value.startswith("=") for row in records(path) for value in row.values())


def test_spreadsheets_carry_unrounded_numbers(tmp_path):
    results = [oswego(), pafdesk.from_table(12, 8, 0, 20)]
    excel, plain = (
        records(written(tmp_path, suffix, compose.report(results))) for suffix in (".xlsx", ".csv")
    )
    assert excel[0]["value"] == pytest.approx(1 - (3 / 21) / (46 / 75), abs=1e-15)
    assert float(plain[0]["lower"]) == pytest.approx(0.47486, abs=1e-5)
    assert [row["value"] for row in plain if row["measure"] == "rr"][1] == "inf"


def test_a_csv_report_has_the_warnings(tmp_path):
    result = pafdesk.from_burden_table([["prevalence", "odds ratio"], [0.5, 3]])
    rows = records(written(tmp_path, ".csv", compose.report([result])))
    assert [row["label"] for row in rows if row["measure"] == "warning"] == [
        "The odds ratios are taken as RRs, which holds only if the outcome is rare."
    ]


def test_a_workbook_has_no_heading_for_the_charts_that_it_lacks(tmp_path):
    sheet = openpyxl.load_workbook(written(tmp_path, ".xlsx", compose.report([oswego()])))["Report"]
    headings = {row[0].value for row in sheet}
    assert "Charts" not in headings and {"Results", "Methods"} <= headings


def test_html_is_self_contained_and_word_has_real_structure(tmp_path):
    document = compose.report([oswego()], SECTIONS)
    page = Page(written(tmp_path, ".html", document).read_text("utf-8"))
    assert len(page.links) == 4 and all(link.startswith("data:image/svg+xml") for link in page.links)
    assert "mfrac" in page.tags and "script" not in page.tags
    body = word_body(written(tmp_path, ".docx", document))
    assert [node.get(f"{WORD}val") for node in body.iter(f"{WORD}pStyle")].count("Heading1") == len(SECTIONS)
    assert len(list(body.iter(f"{WORD}tblHeader"))) == 6
    assert len(list(body.iter(f"{WORD}drawing"))) == 4


@pytest.mark.parametrize(("paper", "points"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_pdf_pages_have_their_size_their_number_and_vector_charts(paper, points, tmp_path):
    pages = pypdf.PdfReader(written(tmp_path, ".pdf", compose.report([oswego()], paper=paper))).pages
    assert (round(pages[0].mediabox.width), round(pages[0].mediabox.height)) == points
    assert all(
        f"Page {number} of {len(pages)}" in " ".join(page.extract_text().split()) and not page.images
        for number, page in enumerate(pages, 1)
    )


@pytest.mark.parametrize("filler", range(28, 40, 2))
def test_a_long_table_repeats_its_header_and_a_heading_is_never_left_behind(filler, tmp_path):
    grid = ResultTable("", ["Header"], [[Cell(f"row{number}x")] for number in range(70)])
    document = Document("Title", "", [*[Paragraph("text", "bullet")] * filler, Heading("Heading"), grid], "")
    pages = [page.extract_text() for page in pypdf.PdfReader(written(tmp_path, ".pdf", document)).pages]
    assert all(("Header" in page) == (page.count("row") >= 3) == ("row" in page) for page in pages)
    assert "row0x" in next(page for page in pages if "Heading" in page)
    assert sum(page.count("row") for page in pages) == 70


def test_charts_save_as_png_and_svg_on_white():
    result = oswego()
    chart = result.charts[0].build(result)
    image = QImage.fromData(export.chart_png(chart))
    assert image.width() >= 2000 and image.pixelColor(0, 0).name() == "#ffffff"
    assert "#0072b2" in {image.pixelColor(image.width() // 4, y).name() for y in range(image.height())}
    assert "Unexposed" in "".join(ElementTree.fromstring(export.chart_svg(chart)).itertext())


@pytest.mark.parametrize("suffix", PAGED)
def test_cancelling_leaves_the_old_file(suffix, tmp_path):
    def progress(done):
        if done > 0.5:
            raise Cancelled

    (tmp_path / f"r{suffix}").write_text("old")
    with pytest.raises(Cancelled):
        formats.export(compose.report([oswego()]), tmp_path / f"r{suffix}", progress)
    assert (tmp_path / f"r{suffix}").read_text() == "old"


def test_a_report_of_every_tab_compares_them_first(tmp_path):
    results = [calculate(replace(Project().analysis(mode), name=f"Tab {mode}")) for mode in Project().tabs]
    text = text_of(written(tmp_path, ".pdf", compose.report(results, SECTIONS)))
    assert all(
        result.measures["paf"].describe(0.95).replace("95% CI ", "")
        in text[: text.index("In this population")]
        for result in results
    )


def test_only_the_answer_key_has_the_answers(tmp_path):
    problems = practice.problems(5, "mixed")
    sheet, key = (
        text_of(written(tmp_path, ".pdf", practice_sheet.practice_sheet(problems, 5, "mixed", key)))
        for key in (False, True)
    )
    for problem in problems:
        assert problem.text in sheet and f"Answer: {problem.answer:.1%}" in key
    assert "Answer:" not in sheet
