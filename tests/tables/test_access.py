"""Real Access files, which each test writes."""

import datetime
import struct
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyopenvba.access import AccessDatabase, ColumnSpec

from pafdesk import InputError, from_line_list
from pafdesk.tables import table
from pafdesk.tables.access import jet3
from pafdesk.tables.files import read_table

sys.path.insert(0, str(Path(__file__).parents[2] / "packaging"))
from make_resources import write_access

#: The table 6, 2, 2, 6, whose PAF is one half.
PEOPLE = [["ill", "ate"], *[[1, 1]] * 6, *[[0, 1]] * 2, *[[1, 0]] * 2, *[[0, 0]] * 6]


def columns(**data):
    return [list(data), *map(list, zip(*data.values(), strict=True))]


def write_epi_info_project(path):
    """The page "Survey12" is page 12 of the form "Survey", not page 2 of the form "Survey1"."""
    write_access(
        path,
        {
            "metaViews": columns(ViewId=[1, 2], Name=["Survey", "Survey1"]),
            "metaPages": columns(ViewId=[1, 1, 2], PageId=[3, 12, 4]),
            "metaFields": columns(ViewId=[1, 2], Name=["Ate", "Ate"], PromptText=["Ate the salad", "Other"]),
            "Lab": columns(Result=["x", "y"], Sample=[1, 2]),
            "Survey": columns(GlobalRecordId="abcdefghi", RECSTATUS=[1] * 8 + [0]),
            "Survey3": columns(GlobalRecordId="abcdefghi", Ill=[1, 1, 1, 0, 1, 0, 0, 0, 1]),
            "Survey12": columns(GlobalRecordId="ihgfedcba", Ate=[0, 0, 0, 0, 0, 1, 1, 1, 1]),
            "Survey1": columns(GlobalRecordId="z", RECSTATUS=[1]),
            "Survey14": columns(GlobalRecordId="z", Ate=[1]),
        },
    )


def test_an_epi_info_form_is_joined_from_its_pages_without_its_deleted_records(tmp_path):
    write_epi_info_project(tmp_path / "p.mdb")
    (tmp_path / "p.prj").write_text('<Project id="1" name="p"></Project>')
    for name in ("p.mdb", "p.prj"):
        (row,) = from_line_list(tmp_path / name, "Ill").rows
        assert (row.title, row.counts) == ("Ate the salad", (3, 1, 1, 3))
    with pytest.raises(InputError, match="Lab, Survey, Survey1"):
        from_line_list(tmp_path / "p.mdb", "Ill", sheet="Other")


def test_each_type_of_field_reads_as_access_shows_it(tmp_path):
    fields = {
        "Byte": (150, "150"),
        "Integer": (-7, "-7"),
        "Single": (37.8, "37.8"),
        "Currency": (Decimal("12.5"), "12.5"),
        "Boolean": (False, "False"),
        "Text": ("Пётр é", "Пётр é"),
        "Memo": ("long " * 2000 + "text", "long " * 2000 + "text"),
        "DateTime": (datetime.datetime(2024, 3, 5, 8, 20), "2024-03-05 08:20:00"),
        "OLE": (b"\x89PNG", ""),
    }
    database = AccessDatabase.create_new(tmp_path / "t.accdb")
    created = database.create_table("t", [ColumnSpec(f"a {kind}", kind) for kind in fields])
    created.insert_row({f"a {kind}": value for kind, (value, _text) in fields.items()})
    database.save()
    assert read_table(tmp_path / "t.accdb").rows() == [[text for _value, text in fields.values()]]


@settings(max_examples=12)
@given(st.lists(st.sampled_from(["Long", "Text", "Byte", "drop", "row"]), min_size=4, max_size=16))
def test_columns_that_are_added_and_deleted_leave_every_value_in_its_position(tmp_path_factory, steps):
    path = tmp_path_factory.mktemp("access") / "t.accdb"
    database = AccessDatabase.create_new(path)
    database.create_table("t", [ColumnSpec("id", "Long"), ColumnSpec("note", "Text")])
    kinds, rows = {"id": "Long", "note": "Text"}, []
    for number, step in enumerate(["row", *steps, "row"]):
        if step == "row":
            numbers = {name: 130 + 3 * number + position for position, name in enumerate(kinds)}
            rows.append({name: f"t{n}" if kinds[name] == "Text" else n for name, n in numbers.items()})
            database.table("t").insert_row(rows[-1])
        elif step != "drop":
            kinds[f"c{number}"] = step
            database.table("t").add_column(ColumnSpec(f"c{number}", step))
        elif len(kinds) > 2:
            database.table("t").drop_column(name := list(kinds)[1])
            del kinds[name]
    database.save()
    found = read_table(path)
    assert found.header == list(kinds)
    assert found.rows() == [[str(row.get(name, "")) for name in kinds] for row in rows]


def with_a_loop(path, name):
    """Makes a table's definition continue on its own page."""
    page = AccessDatabase(path).table(name).definition.page
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, page * 4096 + 4, page)
    path.write_bytes(content)


def test_a_damaged_table_does_not_block_the_others(tmp_path):
    write_access(path := tmp_path / "t.accdb", {"bad": PEOPLE, "good": PEOPLE})
    with_a_loop(path, "bad")
    for sheet in (None, "good"):
        assert from_line_list(path, "ill", sheet=sheet).measures["paf"].value == pytest.approx(0.5)
    with pytest.raises(InputError, match=r"“bad” could not be used.*damaged.*--sheet good"):
        from_line_list(path, "ill", sheet="bad")


def test_a_damaged_page_of_a_form_is_not_passed_over(tmp_path):
    write_epi_info_project(path := tmp_path / "p.mdb")
    with_a_loop(path, "Survey12")
    with pytest.raises(InputError, match="damaged"):
        from_line_list(path, "Ill")


def test_a_calculated_field_is_left_out_with_a_caution(tmp_path):
    write_access(
        path := tmp_path / "t.accdb", {"t": [[*PEOPLE[0], "sum"], *([*row, "x"] for row in PEOPLE[1:])]}
    )
    header = AccessDatabase(path).table("t").columns[2].raw
    path.write_bytes(path.read_bytes().replace(header, header[:16] + b"\xc0" + header[17:]))
    result = from_line_list(path, "ill")
    assert result.measures["paf"].value == pytest.approx(0.5)
    assert "left out: sum." in result.notes[0].text and result.notes[0].level == "warning"


def test_a_table_past_the_limit_is_refused(tmp_path, monkeypatch):
    write_access(tmp_path / "t.accdb", {"t": PEOPLE})
    monkeypatch.setattr(table, "MOST_ROWS", 15)
    with pytest.raises(InputError, match="too large: 16 rows"):
        read_table(tmp_path / "t.accdb")


@pytest.mark.parametrize("version", [0, 1])
def test_a_file_with_only_a_header_is_refused(tmp_path, version):
    (tmp_path / "p.mdb").write_bytes(b"\0\x01\0\0Standard Jet DB\0" + bytes([version]) + bytes(8171))
    with pytest.raises(InputError, match=r"p\.mdb could not be read"):
        from_line_list(tmp_path / "p.mdb", "Ill")


@pytest.mark.parametrize(
    "page",
    [b"\x02\x01\0\0\x01\0\0\0", b"\x01\x01\0\0LVAL\x01\0\x0c\0\0\x01\0\0"],
    ids=["a definition", "a long text"],
)
def test_an_access_97_file_whose_pages_loop_is_refused(tmp_path, page):
    content = b"\0\x01\0\0Standard Jet DB".ljust(2048, b"\0") + page.ljust(2048, b"\0")
    (tmp_path / "p.mdb").write_bytes(content)
    with pytest.raises(InputError, match=r"damaged.*its pages loop"):
        read_table(tmp_path / "p.mdb")
    assert not jet3._has_loop({1: 2, 2: 3, 4: 2, 3: 0})
