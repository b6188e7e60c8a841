import os
import pickle
import subprocess
import sys
from pathlib import Path

import pandas
import pypdf
import pytest

import pafdesk
from pafdesk.cli import main
from pafdesk.model.modes import MODES, calculate
from pafdesk.model.projects.project import Project
from pafdesk.model.results.chart import Label
from pafdesk.report import compose, pages
from tests.readers import Page, text_of

WEDDING = Path(__file__).parents[1] / "resources" / "made-up-wedding-outbreak.csv"


def test_frames_and_dictionaries_give_what_the_file_gives():
    frame, expected = (
        pandas.read_csv(WEDDING, skiprows=1),
        pafdesk.from_line_list(WEDDING, "gastroenteritis").measures["paf"],
    )
    for data in (frame, frame.convert_dtypes(), frame.astype("category"), frame.to_dict("records")):
        assert pafdesk.from_line_list(data, "gastroenteritis").measures["paf"] == expected


def test_print_records_and_html(capsys):
    result = pafdesk.from_table(43, 11, 3, 18, exposure_name="<b>ice</b>")
    main(["table", "43", "11", "3", "18", "--exposure-name", "<b>ice</b>"])
    assert capsys.readouterr().out == f"{result}\n"
    assert pandas.DataFrame(result.to_records()).set_index("measure").value["rr"] == pytest.approx(
        43 / 54 / (3 / 21)
    )
    page = Page(result._repr_html_())
    assert "76.7%" in page.texts and "table" in page.tags and "<b>ice</b>" in page.texts[0]


@pytest.mark.parametrize("mode", MODES)
def test_a_result_pickles_and_its_brief_is_one_page(mode, tmp_path, qapp):
    result = calculate(Project().analysis(mode))
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert pickle.loads(pickle.dumps(result.rows)) == result.rows
    pafdesk.write_report(result, tmp_path / "b.pdf", sections="brief")
    assert len(pypdf.PdfReader(tmp_path / "b.pdf").pages) == 1
    assert all(
        text in text_of(tmp_path / "b.pdf") for text in (result.measures["paf"].text, "Figure 1.", "Table 1.")
    )
    laid_out = pages.Pages(compose.report([result]))
    assert all(sum(part.height for part in page) > 0.55 * laid_out.height for page in laid_out.pages[:-1])


def test_the_coding_and_checksum_are_in_an_appendix(tmp_path, qapp):
    pafdesk.write_report(pafdesk.from_line_list(WEDDING, "gastroenteritis"), tmp_path / "r.html")
    body, appendix = text_of(tmp_path / "r.html").split("Appendix")
    assert "SHA-256" in appendix and ". Coding" in appendix and "SHA-256" not in body


def test_write_report_needs_no_display(tmp_path):
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    code = "import pafdesk, sys; pafdesk.write_report(pafdesk.from_table(43, 11, 3, 18), sys.argv[1])"
    subprocess.run([sys.executable, "-c", code, tmp_path / "r.docx"], env=bare, check=True)
    assert "76.7%" in text_of(tmp_path / "r.docx")


def test_a_column_has_one_precision():
    result = pafdesk.from_line_list(WEDDING, "gastroenteritis")
    cells = [row[6].text for row in result.tables[0].build(result).rows]
    assert "−0.5% (−27.1% to 24.8%)" in cells and cells[0].startswith("75.5% (")


def test_a_charts_labels_have_one_precision():
    result = pafdesk.from_line_list(WEDDING, "gastroenteritis")
    chart = next(chart for item in result.charts if (chart := item.build(result)).x.style == "percent")
    labels = [mark.text for mark in chart.marks if isinstance(mark, Label)]
    assert labels == ["75.5%", "20.4%", "18.1%", "5.6%", "−0.5%", "−1.3%", "−17.5%"]


def test_names_in_a_frames_index_are_kept():
    frame = pandas.DataFrame(
        {"factor": ["a", "b"], "level": ["x", "y"], "prevalence": [0.5, 0.25], "rr": [3, 5]}
    )
    unnamed = frame.set_index("factor").rename_axis(None)
    for data in (frame.set_index("factor"), frame.groupby(["factor", "level"]).mean(), unnamed, frame[::-1]):
        assert pafdesk.from_burden_table(data).measures["paf"].value == pytest.approx(1 - 0.5 * 0.5)
