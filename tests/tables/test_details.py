"""What a file says beyond its values: formats, formulas, hidden rows, order and several data sets."""

import zipfile

import openpyxl
import pandas
import pyreadstat
import pytest
import xlsxwriter
import xlwt

from pafdesk import InputError, from_burden_table, from_line_list, from_regression
from pafdesk.tables.files import read_table
from pafdesk.tables.table import UNCALCULATED

#: The table 6, 2, 2, 6, whose PAF is one half. Without its first two people it is 4, 2, 2, 6, and 5/12.
PEOPLE = [["ill", "ate"], *[[1, 1]] * 6, *[[0, 1]] * 2, *[[1, 0]] * 2, *[[0, 0]] * 6]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def rewrite(path, part, old, new, count=-1):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[part]
    parts[part] = parts[part].replace(old, new, count)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def paf(result):
    return result.measures["paf"].value


@pytest.mark.parametrize("shown", ["0.0_%", "0.0*%", '0.0"%"', r"0.0\%", "0.0_%;(0.0)_%", "[$%-409]0.0"])
def test_a_percent_sign_that_is_only_printed_or_padding_does_not_multiply(shown, tmp_path):
    book = workbook(a=[["factor", "prevalence", "rr"], ["dust", 0.25, 2.5]])
    book["a"]["B2"].number_format = "0.0%_)"
    book["a"]["C2"].number_format = shown
    book.save(tmp_path / "t.xlsx")
    assert paf(from_burden_table(tmp_path / "t.xlsx")) == pytest.approx(0.375 / 1.375)


def test_formulas_are_told_from_blanks_and_from_their_results(tmp_path):
    rows = [["a", "b"], [1, "=A2"], [2, None], [3, "=A4"]]
    workbook(a=rows).save(tmp_path / "empty.xlsx")
    for name, results in (("zeros", (0, 0)), ("given", (0, 3))):
        with xlsxwriter.Workbook(tmp_path / f"{name}.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            sheet.write_formula("B2", "=A2", None, results[0])
            sheet.write_formula("B4", "=A4", None, results[1])
    for name in ("empty", "zeros"):
        assert read_table(tmp_path / f"{name}.xlsx").columns[1].texts() == [UNCALCULATED, "", UNCALCULATED]
    assert read_table(tmp_path / "given.xlsx").columns[1].texts() == ["0", "", "3"]

    # As Excel saves them: a result of 0 is real, and so is a result of no text.
    rewrite(tmp_path / "zeros.xlsx", "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    sheet = "xl/worksheets/sheet1.xml"
    rewrite(tmp_path / "zeros.xlsx", sheet, b'"B4"><f>A4</f><v>0</v>', b'"B4" t="str"><f>A4</f><v></v>')
    assert read_table(tmp_path / "zeros.xlsx").columns[1].texts() == ["0", "", ""]


def test_a_far_cell_blocks_only_its_own_sheet(tmp_path):
    book = workbook(notes=[["a", "b"]], data=PEOPLE)
    book["notes"]["XFD1048576"] = "x"
    book.save(path := tmp_path / "t.xlsx")
    assert paf(from_line_list(path, "ill")) == paf(from_line_list(path, "ill", sheet="data")) == 0.5
    with pytest.raises(InputError, match=r"“notes”.*too large.*--sheet data"):
        from_line_list(path, "ill", sheet="notes")


def test_a_far_cell_in_an_ods_file_blocks_only_its_own_sheet(tmp_path):
    with pandas.ExcelWriter(path := tmp_path / "t.ods", engine="odf") as book:
        for name in ("notes", "data & more"):
            pandas.DataFrame(PEOPLE).to_excel(book, sheet_name=name, index=False, header=False)
    far = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
        b'<table:table-row><table:table-cell table:number-columns-repeated="1000"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    rewrite(path, "content.xml", b"</table:table>", far + b"</table:table>", 1)
    assert paf(from_line_list(path, "ill")) == paf(from_line_list(path, "ill", sheet="data & more")) == 0.5


def write_with_hidden_rows(path):
    """A hidden title, then the header, then two hidden people."""
    rows, hidden = [["Title"], [], *PEOPLE], (0, 3, 4)
    if path.suffix == ".xlsx":
        book = workbook(a=rows)
        for row in hidden:
            book["a"].row_dimensions[row + 1].hidden = True
        book.save(path)
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("a")
        for number, row in enumerate(rows):
            sheet.row(number).hidden = number in hidden
            for column, value in enumerate(row):
                sheet.write(number, column, value)
        book.save(path)
    else:
        pandas.DataFrame(PEOPLE).to_excel(path, index=False, header=False, engine="odf")
        rewrite(path, "content.xml", b"<table:table-row>", b'<table:table-row table:visibility="filter">', 3)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_hidden_rows_are_counted_with_a_caution_or_left_out(suffix, tmp_path):
    write_with_hidden_rows(path := tmp_path / f"t{suffix}")
    for choice, level, expected in ((None, "warning", 0.5), ("count", "info", 0.5), ("skip", "info", 5 / 12)):
        result = from_line_list(path, "ill", hidden_rows=choice)
        (note,) = (note for note in result.notes if note.code == "hidden-rows")
        assert (note.level, paf(result)) == (level, pytest.approx(expected))
        assert ": 2." in note.text


def test_an_ordered_category_has_the_trend_of_its_ranks():
    names = ["sip", "cup", "bottle"]
    rows = [(ill, dose) for dose in range(3) for ill in [1] * (3 + 5 * dose) + [0] * 12]
    frame = pandas.DataFrame(rows, columns=["ill", "dose"])
    by_number = from_line_list(frame, "ill", "dose", reference={"dose": 0})
    for ordered in (True, False):
        named = frame.assign(dose=pandas.Categorical.from_codes(frame["dose"], names, ordered=ordered))
        result = from_line_list(named, "ill", "dose", reference={"dose": "sip"})
        assert result.measures.get("p_trend") == (by_number.measures["p_trend"] if ordered else None)
        assert [row.name for row in result.rows[0].rows] == (names[1:] if ordered else ["bottle", "cup"])


@pytest.mark.parametrize("version", [5, 8])
def test_the_data_sets_of_a_transport_file_are_offered_like_sheets(version, tmp_path):
    content = b""
    for name, rows in (("ALL", PEOPLE[1:]), ("SOME", PEOPLE[3:])):
        frame = pandas.DataFrame(rows, columns=PEOPLE[0])
        pyreadstat.write_xport(
            frame, path := tmp_path / "t.xpt", table_name=name, file_format_version=version
        )
        content += path.read_bytes()[240 if content else 0 :]
    path.write_bytes(content)
    result = from_line_list(path, "ill")
    assert result.rows[0].counts == (6, 2, 2, 6) and "--sheet SOME" in result.notes[0].text
    assert from_line_list(path, "ill", sheet="SOME").rows[0].counts == (4, 2, 2, 6)


def test_a_huge_matched_set_is_refused_with_advice_to_adjust():
    rows = [["ill", "ate", "sex"], *([*row, sex] for row in PEOPLE[1:] * 32 for sex in "MF")]
    with pytest.raises(InputError, match=r"512 people.*limit is 500\. Adjust for this column") as refusal:
        from_regression(rows, "ill", "ate", matched="sex")
    assert refusal.value.field == "matched"
