"""The files are written by R itself: see make.R beside them."""

import gzip
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pafdesk import InputError
from pafdesk.tables.files import read_table
from pafdesk.tables.r import reading
from pafdesk.tables.table import HowToRead

FOLDER = Path(__file__).parents[1] / "data" / "r"
PEOPLE = [
    ["1", "São Tomé", "never", "TRUE", "70.25", "2024-02-29", "2026-06-14 19:00:00"],
    ["2", "Zürich", "current", "FALSE", "", "", ""],
    ["3", "", "", "", "1e-05", "1969-12-31", "2026-01-01 00:30:00"],
    ["4", "NA", "never", "TRUE", "1000000", "2026-06-14", "2026-06-14 23:59:59"],
]
PACKED = [f"{packing}.{suffix}" for packing in ("gzip", "bzip2", "xz") for suffix in ("rds", "rda")]
SEVERAL = gzip.decompress((FOLDER / "several.rda").read_bytes())


def rows_of(table):
    return list(map(list, table.rows()))


@pytest.mark.parametrize("name", [*PACKED, "plain.rds", "ascii.rds", "version-2.rds", "latin-1.rds"])
def test_a_data_frame_is_the_same_however_it_was_saved(name):
    table = read_table(FOLDER / name)
    assert table.header == ["id", "town", "smoking", "ill", "weight", "onset", "meal"]
    assert rows_of(table) == PEOPLE


def test_several_frames_are_offered_as_sheets_and_code_is_never_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_table(FOLDER / "several.rda").sheets == ["people", "deaths"]
    table = read_table(FOLDER / "several.rda", HowToRead(sheet="deaths"))
    assert rows_of(table) == [["Stroke", "3"], ["Cancer", "4"]]
    assert not list(tmp_path.iterdir())


def test_a_code_with_a_blank_label_stays_and_a_column_of_lists_is_named():
    table = read_table(FOLDER / "labelled.rds")
    assert rows_of(table) == [["1", "Men"], ["2", "Women"], ["3", "9"]]
    (guess,) = table.guesses
    assert "parts" in str(guess.wording)


@pytest.mark.parametrize(
    ("name", "cause"), [("no-frame.rds", "holds no data frame"), ("two-billion-rows.rds", "unpacks to more")]
)
def test_a_file_that_cannot_be_a_table_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        read_table(FOLDER / name)


def test_no_more_is_unpacked_than_the_cap(monkeypatch):
    monkeypatch.setattr(reading, "MOST_UNPACKED_BYTES", 500)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(FOLDER / "xz.rds")


@pytest.mark.parametrize("name", [*PACKED, "plain.rds"])
def test_a_file_that_was_cut_short_is_refused(name, tmp_path):
    (tmp_path / name).write_bytes((FOLDER / name).read_bytes()[:-60])
    with pytest.raises(InputError, match="damaged"):
        read_table(tmp_path / name)


@settings(max_examples=5 * settings().max_examples)
@given(
    st.sampled_from([SEVERAL, *((FOLDER / name).read_bytes() for name in ("plain.rds", "ascii.rds"))]),
    st.lists(st.tuples(st.integers(16, 10_000), st.integers(0, 255)), min_size=1, max_size=4),
)
def test_changed_bytes_give_a_whole_table_or_a_refusal(tmp_path_factory, content, changes):
    changed = bytearray(content)
    for position, byte in changes:
        changed[position % len(changed)] = byte
    path = tmp_path_factory.getbasetemp() / "changed.rds"
    path.write_bytes(changed)
    try:
        table = read_table(path)
    except InputError as error:
        assert error.field == "file"
    else:
        assert {len(column.texts()) for column in table.columns} == {table.length}
