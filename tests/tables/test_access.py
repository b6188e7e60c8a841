"""No library writes Access files, so a stand-in gives what the parser gives for an Epi Info project."""

from types import SimpleNamespace

import pytest

from pafdesk import InputError, from_line_list

TABLES = {
    "metaViews": {"Name": ["Survey"]},
    "metaFields": {"Name": ["Ate"], "PromptText": ["Ate the salad"]},
    "Survey": {"GlobalRecordId": list("abcdefghi"), "RECSTATUS": [1] * 8 + [0]},
    "Survey1": {"GlobalRecordId": list("abcdefghi"), "Ill": [1, 1, 1, 0, 1, 0, 0, 0, 1]},
    "Survey2": {"GlobalRecordId": list("ihgfedcba"), "Ate": [0, 0, 0, 0, 0, 1, 1, 1, 1]},
    "Lab": {"Result": ["x", "y"], "Sample": [1, 2]},
}


class Parser:
    def __init__(self, path):
        self.catalog, self.parse_table = TABLES, TABLES.get

    def get_table(self, name):
        data = TABLES[name]
        return SimpleNamespace(
            parse=lambda: data,
            columns={key: SimpleNamespace(col_name_str=key) for key in data},
            table_header=SimpleNamespace(number_of_rows=self.rows(data), column_count=len(data)),
        )

    def rows(self, data):
        return len(next(iter(data.values())))


@pytest.fixture
def path(tmp_path):
    (tmp_path / "p.mdb").write_bytes(b"\0\x01\0\0Standard Jet DB" + bytes(5000))
    return tmp_path / "p.mdb"


def test_pages_are_joined_and_deleted_records_left_out(path, monkeypatch):
    monkeypatch.setattr("access_parser.AccessParser", Parser)
    (row,) = from_line_list(path, "Ill").rows
    assert (row.title, row.counts) == ("Ate the salad", (3, 1, 1, 3))
    with pytest.raises(InputError, match="Survey, Lab"):
        from_line_list(path, "Ill", sheet="Other")
    monkeypatch.setattr(Parser, "rows", lambda self, data: 10**8)
    with pytest.raises(InputError, match="too large"):
        from_line_list(path, "Ill")


def test_the_real_parser_refuses_a_damaged_file(path):
    with pytest.raises(InputError, match=r"p\.mdb could not be read"):
        from_line_list(path, "Ill")
