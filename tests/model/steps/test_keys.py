import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import from_burden_table, from_line_list
from pafdesk.model.steps.keys import Matches, key_numbers
from pafdesk.tables.table import Column

KEYS = st.lists(st.tuples(st.integers(1, 3), st.sampled_from([1, 2, 11, None])), min_size=1, max_size=12)


@given(KEYS, KEYS)
def test_rows_match_where_every_part_of_their_key_does(first, second):
    def column(rows, part, form):
        return Column.of("key", ["" if row[part] is None else form.format(row[part]) for row in rows])

    parts = [(column(first, part, "{}"), column(second, part, "{:03}")) for part in (0, 1)]
    matches = Matches(*key_numbers(parts, (len(first), len(second))))
    expected = [
        (i, j) for i, own in enumerate(first) for j, other in enumerate(second) if own == other and own[1]
    ]
    assert list(zip(*matches.pairs(), strict=True)) == expected
    assert matches.first().tolist() == [
        min((j for i, j in expected if i == row), default=-1) for row in range(len(first))
    ]


@pytest.mark.parametrize("key", [["cluster", "house=hh"], "cluster,house=hh"])
def test_a_line_list_joins_on_several_columns(key, tmp_path):
    homes = [(cluster, house) for cluster in (1, 11) for house in (1, 11, 2, 3)]
    (tmp_path / "lab.csv").write_text(
        "hh,cluster,ill\n" + "".join(f"{h},{c},{int(c + h == 12 or h == 2)}\n" for c, h in homes)
    )
    rows = [["cluster", "house", "ate"], *([cluster, house, int(house < 3)] for cluster, house in homes)]
    assert from_line_list(rows, "ill", "ate", join=tmp_path / "lab.csv", key=key).rows[0].counts == (
        3,
        1,
        1,
        3,
    )


def test_a_burden_table_takes_the_same_conditions():
    rows = [["factor", "year", "prevalence", "rr"], ["salt", 2020, 0.5, 3], ["salt", 2021, 0.25, 2]]
    assert from_burden_table(rows, where="year > 2020").measures["paf"].value == pytest.approx(0.2)
