"""The same data gives the same result however it was saved."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas
import pyreadstat
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError, from_burden_table, from_line_list
from pafdesk.base.errors import Cancelled
from pafdesk.base.resources import resource
from pafdesk.self_test import SAMPLES
from pafdesk.tables import delimited, layout, table
from pafdesk.tables.files import read_pasted, read_table
from pafdesk.tables.table import Column, HowToRead

HEADER = ["id", "ill", "crème", "weight"]
CELLS = (
    [("oui", "sí")] * 430
    + [("non", "sí")] * 110
    + [("oui", "no")] * 30
    + [("non", "no")] * 780
    + [("oui", "")] * 2
)
ROWS = [[number, *cells, 60.5] for number, cells in enumerate(CELLS)]


def text(separator=",", rows=None, **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **options).writerows(rows or [HEADER, *ROWS])
    return out.getvalue()


def check(path, **options):
    (row,) = from_line_list(path, "ill", **options).rows
    assert (row.name, row.counts, row.missing) == ("crème", (430, 110, 30, 780), 2)


UNTIDY = [
    ["Outbreak, March"],
    ["Made by:", "the district"],
    [],
    ["", *HEADER, ""],
    *([" ", *(f" {cell} ".upper() for cell in row), ""] for row in ROWS),
]
TEXTS = {
    **{
        encoding: text().encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "semicolons and decimal commas": text(";").replace(".", ",").encode(),
    "tabs": text("\t", lineterminator="\n").encode(),
    "old mac lines": text(lineterminator="\r").encode(),
    "quoted": text(quoting=csv.QUOTE_ALL).encode(),
    "stated separator": ("sep=;\n" + text(";")).encode(),
    "untidy": text(
        rows=[*UNTIDY[:700], [""] * 6, [], *UNTIDY[700:], [], ["Total", "", 460], ["Source: survey"]]
    ).encode(),
    "notes over several lines": text(
        rows=[[*HEADER, "note"], *([*row, 'said "no",\nthen left'] for row in ROWS)]
    ).encode(),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_files(name, tmp_path):
    (tmp_path / "data.csv").write_bytes(TEXTS[name])
    check(tmp_path / "data.csv")


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".xls"])
def test_workbooks_with_titles_and_several_sheets(suffix, tmp_path):
    path, sheets = (
        tmp_path / f"data{suffix}",
        {"Read me": [["Notes"]], "Data": UNTIDY, "Clean": [HEADER, *ROWS]},
    )
    if suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for line, position, value in (
                (line, *cell) for line, row in enumerate(rows) for cell in enumerate(row)
            ):
                sheet.write(line, position, value)
        book.save(path)
    else:
        with pandas.ExcelWriter(path) as writer:
            for name, rows in sheets.items():
                pandas.DataFrame([dict(enumerate(row)) for row in rows]).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    check(path)
    check(path, sheet="Clean")
    with pytest.raises(InputError, match="The sheets are: Read me, Data, Clean"):
        read_table(path, HowToRead(sheet="Other"))


@pytest.mark.parametrize(
    ("write", "suffix"), [(pyreadstat.write_dta, ".dta"), (pyreadstat.write_sav, ".sav")]
)
def test_value_labels_decide_and_codes_fill_in(write, suffix, tmp_path):
    frame = pandas.DataFrame(
        {"ill": [1] * 6 + [2] * 6, "ate": [0, 0, 0, 0, 1, 9, 0, 1, 1, 1, 1, 1], "area": [1, 0] * 6}
    )
    labels = {
        "ill": {1: "Yes", 2: "No"},
        "ate": {0: "yes", 1: "no", 9: "can't recall"},
        "area": {0: "town", 1: "rural"},
    }
    write(frame, tmp_path / f"d{suffix}", variable_value_labels=labels)
    result = from_line_list(tmp_path / f"d{suffix}", "ill", missing={"ate": 9})
    assert {row.name: row.counts for row in result.rows} == {"ate": (4, 1, 1, 5), "area": (3, 3, 3, 3)}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Пил сырую воду из колодца", "cp1251"), ("喝过生水或井水的人", "gbk"), ("Côte d'Ivoire", "cp1252")],
)
def test_code_pages_are_recognised_and_said(name, encoding, tmp_path):
    (tmp_path / "d.csv").write_bytes(f"ill,{name}\n1,0\n0,1\n".encode(encoding))
    found = read_table(tmp_path / "d.csv")
    assert found.header == ["ill", name]
    assert "was read as" in str(found.guesses[0].wording)


def test_repeated_and_blank_names_become_distinct():
    assert read_pasted("ill\tate\tAte\t\t\n1\t0\t1\t1\t\n0\t1\t1\t0\t\n").header == [
        "ill",
        "ate",
        "Ate (2)",
        "Column 4",
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (b"a,b\n", "no rows"),
        (b'a,b,c\n1,2,3\n1,"2,3\n1,2,3\n4,5,6\n', "quotation mark near line 3"),
        (b"a,b\n1,2\n1,2\n1,2\n1,2,3\n1,2\n1,2\n", "row 4 has 3 cells"),
        (b"\x89PNG\r\n\x1a\n\0" + bytes(range(200)), "not a table"),
        (b"PK\x03\x04broken", "damaged"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(content, said, tmp_path):
    (tmp_path / "d.csv").write_bytes(content)
    with pytest.raises(InputError, match=said):
        read_table(tmp_path / "d.csv")


def test_files_past_the_limits_are_refused_before_they_are_parsed(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(table.MOST_BYTES + 2**20)
    (tmp_path / "long.csv").write_bytes(b"1,2\n" * (table.MOST_ROWS + 1000))
    with (
        zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big.xml", "w") as inner,
    ):
        for _ in range(table.MOST_UNPACKED_BYTES // 2**20 + 1):
            inner.write(bytes(2**20))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "sparse.xlsx")
    for name, said in {
        "huge.csv": "limit is 512 MiB",
        "long.csv": "too large",
        "packed.xlsx": "unpacks to",
        "sparse.xlsx": "too large",
    }.items():
        with pytest.raises(InputError, match=said):
            read_table(tmp_path / name, progress=pytest.fail)


def test_reading_reports_progress_and_can_be_cancelled(tmp_path):
    (tmp_path / "d.csv").write_text("a,b\n" + "1,2\n" * 100_000)
    seen = []

    def progress(done):
        seen.append(done)
        if done > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_table(tmp_path / "d.csv", progress=progress)
    assert seen == sorted(seen) and 0.5 < seen[-1] < 0.6


@given(
    st.lists(
        st.lists(
            st.text('a1 ",\r\n', max_size=4) | st.sampled_from(['"a"', '""', "é"]), min_size=2, max_size=2
        ),
        min_size=1,
        max_size=3,
    )
)
def test_the_quick_way_of_splitting_agrees_with_the_csv_module(rows):
    lines = list(io.StringIO("".join(",".join(row) + "\n" for row in rows), newline=""))
    if run := delimited._plain_run(lines, ","):
        expected = [
            [cell.strip() for cell in row] or [""] for row in csv.reader(lines, skipinitialspace=True)
        ]
        assert [[cell.strip() for cell in row] for row in layout.as_rows(run)] == expected


@st.composite
def damaged_samples(draw):
    content = bytearray(Path(resource("resources/self-test") / draw(st.sampled_from(SAMPLES))).read_bytes())
    for _ in range(draw(st.integers(1, 4))):
        content[draw(st.integers(0, len(content) - 1))] = draw(st.integers(0, 255))
    return bytes(content[: draw(st.none() | st.integers(0, len(content)))])


WORDS = [
    "ill",
    "factor",
    "rr",
    "prevalence",
    "1",
    "0",
    "2,5",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    '"',
    " ",
    "é",
    "Total",
    "sep=",
]


def test_a_workbook_that_lists_no_sheet_is_called_damaged(tmp_path):
    whole = io.BytesIO()
    openpyxl.Workbook().save(whole)
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(tmp_path / "none.xlsx", "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"<sheet ", b"<other "))
    with pytest.raises(InputError, match="damaged"):
        read_table(tmp_path / "none.xlsx")


@given(
    st.binary(max_size=200)
    | st.lists(st.sampled_from(WORDS), max_size=40).map(lambda words: "".join(words).encode())
    | damaged_samples()
)
def test_fuzz_any_file_gives_a_result_or_an_input_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(content)
    for read in (lambda: from_line_list(path, "ill"), lambda: from_burden_table(path)):
        try:
            assert "paf" in read().measures
        except InputError as error:
            assert str(error)


@given(
    st.sampled_from(["{}", "P{}", "{:05d}", "9999999999999999999{}"]),
    st.lists(st.sampled_from(["", "7", "007", "P7", "00007", "599", "1 2", "5000"]), max_size=3),
)
def test_ids_are_called_all_different_only_if_they_are(form, more):
    texts, column = [*map(form.format, range(600)), *more], Column("id")
    for start in range(0, len(texts), 100):
        column.extend(texts[start : start + 100])
    assert not column.all_different or len(set(texts)) == len(texts)
    assert column.all_different or more or len(form) > 18
