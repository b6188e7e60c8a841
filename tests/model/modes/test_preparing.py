"""Definitions, filters, levels, split answers and joins."""

import operator
from functools import reduce
from itertools import combinations

import numpy as np
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.contingency_tables import Table

from pafdesk import InputError, from_line_list
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.tables.frames import read_frame
from tests.checks import check_sound

RNG = np.random.default_rng(3)
FRAME = pandas.DataFrame(
    {
        "a": RNG.choice(["yes", "no", None], 200),
        "b c": RNG.choice(["yes", "no", None], 200),
        "age": pandas.array(RNG.choice([*range(2, 9), None], 200), "Int64"),
        "ward": RNG.choice(["east", "west", "top", None], 200),
        "day": RNG.choice(["2026-06-09", "2026-06-10", "2026-07-01", None], 200),
    }
).convert_dtypes()
SIGNS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
#: Each is a condition's text, and its value in pandas' own three-valued logic.
LEAVES = [
    ("a", FRAME.a == "yes"),
    ("`b c`", FRAME["b c"] == "yes"),
    ('ward = "East"', FRAME.ward == "east"),
    ("ward != 'top'", FRAME.ward != "top"),
    *((f"age {sign} 5", test(FRAME.age, 5)) for sign, test in SIGNS.items()),
    *((f'day {sign} "2026-06-10"', test(FRAME.day, "2026-06-10")) for sign, test in SIGNS.items()),
]


def at_least(count, parts):
    ways = (reduce(operator.and_, chosen) for chosen in combinations([part[1] for part in parts], count))
    return f"at_least({count}, {', '.join(part[0] for part in parts)})", reduce(operator.or_, ways)


CONDITIONS = st.recursive(
    st.sampled_from(range(len(LEAVES))).map(LEAVES.__getitem__),
    lambda inner: st.one_of(
        inner.map(lambda x: (f"not {x[0]}", ~x[1])),
        st.builds(
            lambda x, y, z: (f"({x[0]} or {y[0]} and {z[0]})", x[1] | y[1] & z[1]), inner, inner, inner
        ),
        st.builds(at_least, st.integers(1, 3), st.lists(inner, min_size=3, max_size=4)),
    ),
    max_leaves=10,
)


@given(CONDITIONS)
def test_conditions_agree_with_pandas(case):
    parsed, people = grammar.parse(case[0], "where"), Dataset(read_frame(FRAME))
    expected = case[1].astype("Int64").map({1: 0, 0: 1}).fillna(2).tolist()
    for condition in (
        parsed,
        grammar.parse(conditions.as_text(conditions.without_negated_groups(parsed)), ""),
    ):
        assert Evaluation(people, "where").states(condition).tolist() == expected


@given(
    st.text(max_size=30)
    | st.lists(st.sampled_from([*"a()`'\",<=5-", "not", "and", "at_least", "age"]), max_size=12).map(" ".join)
)
def test_any_text_is_parsed_or_refused(text):
    """What is parsed can be written out, and then means the same."""
    try:
        parsed = grammar.parse(text, "where")
    except InputError as error:
        assert error.field == "where"
        return
    assert grammar.parse(conditions.as_text(parsed), "where") == parsed


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("(" * 21 + "a" + ")" * 21, "20 deep"),
        ("a or " * 900 + "a", "4,000"),
        ("__import__('os')", "cannot be read"),
        ("agee > 3", "Did you mean: age"),
    ],
)
def test_a_bad_condition_is_explained(text, said):
    with pytest.raises(InputError, match=said):
        from_line_list(FRAME, "a", where=text)


def test_everyone_is_accounted_for_and_the_definition_is_no_cause():
    result = from_line_list(FRAME, "case", define={"case": "a and age > 3"}, where="ward != 'top'")
    table = next(item for item in result.tables if item.name == "People").build(result)
    read, *steps, analysed = table.rows
    case, kept = (FRAME.a == "yes") & (FRAME.age > 3), (FRAME.ward != "top").fillna(False)
    assert analysed[1].value == (kept & case.notna() & FRAME["b c"].notna()).sum()
    assert read[1].value - sum(step[1].value for step in steps if not step[0].strong) == analysed[1].value
    assert [row.name for row in result.rows] == ["b c"]


def test_levels_their_parts_and_the_trend():
    counts = {0: (5, 45), 1: (10, 15), 2: (20, 5)}
    rows = [
        {"ill": ill, "dose": dose, "n": cells[1 - ill]} for dose, cells in counts.items() for ill in (1, 0)
    ]
    result = from_line_list(rows, "ill", "dose", count="n", reference={"dose": 0})
    levels = result.rows[0].rows
    assert [row.measures["rr"].value for row in levels] == pytest.approx([4, 8])
    assert [row.measures["paf_share"].value for row in levels] == pytest.approx([7.5 / 35, 17.5 / 35])
    assert result.measures["p_trend"].value == pytest.approx(
        Table(list(counts.values()), shift_zeros=False).test_ordinal_association().pvalue, rel=1e-3
    )
    check_sound(result)


def test_bands_with_strata_are_not_confounded():
    """Within each area the bands' risks are 1 : 2 : 4."""
    sizes = {("a", 10): 800, ("a", 30): 100, ("a", 70): 100, ("b", 10): 100, ("b", 30): 200, ("b", 70): 500}
    cases = {
        key: size * {"a": 2, "b": 10}[key[0]] * {10: 1, 30: 2, 70: 4}[key[1]] // 100
        for key, size in sizes.items()
    }
    rows = [
        {"area": area, "age": age, "ill": ill, "n": cases[area, age] if ill else size - cases[area, age]}
        for (area, age), size in sizes.items()
        for ill in (1, 0)
    ]
    result = from_line_list(rows, "ill", "age", "area", count="n", cut={"age": [18, 65]})
    assert [row.measures["rr"].value for row in result.rows[0].rows] == pytest.approx([2, 4])
    assert result.measures["paf"].value == pytest.approx(1 - (20 + 80) / sum(cases.values()))


@pytest.mark.parametrize("separator", [", ", ";", " "])
def test_several_answers_in_a_cell(separator):
    cells = [(1, "rice fish")] * 6 + [(0, "rice")] * 2 + [(1, "rice_cake fish")] * 2 + [(0, "fish")] * 6
    rows = [["ill", "ate"], *([ill, text.replace(" ", separator)] for ill, text in cells)]
    found = {row.name.split()[-1]: row.counts for row in from_line_list(rows, "ill", split="ate").rows}
    assert found["rice"] == (6, 2, 2, 6) and found["fish"] == (8, 6, 0, 2)


def test_a_join_neither_multiplies_nor_drops(tmp_path):
    (tmp_path / "people.csv").write_text("id,ill\n" + "".join(f"{n},{n % 2}\n" for n in range(12)))
    (tmp_path / "food.csv").write_text(
        "id,ate\n" + "".join(f"{n:03},{int(n % 4 < 2)}\n" for n in range(10)) + "001,1\n002,1\n099,1\n"
    )
    result = from_line_list(tmp_path / "people.csv", "ill", join=tmp_path / "food.csv", key="id")
    assert (result.rows[0].counts, result.rows[0].missing) == ((3, 3, 2, 1), 3)
    assert {"join-unmatched", "join-repeated"} <= {
        note.code for note in result.notes if note.level == "warning"
    }
