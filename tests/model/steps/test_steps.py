"""Each step, on a table whose result can be seen by eye."""

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError
from pafdesk.model.steps import catalogue
from pafdesk.model.steps.origins import Address
from pafdesk.tables import table
from tests.model.steps.shaping import after, as_text, ran, warnings_of

DEATHS = "cause|sex|n\nStroke|Men|1\n|Women|2\nCancer|Men|3"
WIDE = "cause|2021|2022\nStroke|1|2\nCancer|3|"
CODES = "sex|code\nMale|m\nFemale|f"
EXAMPLES = [
    (DEATHS, {"do": "keep", "columns": ["N", "sex"]}, "n|sex\n1|Men\n2|Women\n3|Men"),
    ("a|b\n1|2", {"do": "rename", "columns": {"a": "b", "b": "a"}}, "b|a\n1|2"),
    (DEATHS, {"do": "filter", "where": "sex = 'male' and n > 1"}, "cause|sex|n\nCancer|Men|3"),
    (DEATHS, {"do": "fill-down", "columns": ["cause"]}, DEATHS.replace("\n|", "\nStroke|")),
    ("a|b\n1|2\n|3", {"do": "compute", "column": "b", "formula": "a + b"}, "a|b\n1|3\n|"),
    (
        "s|n\n1|5\n2|6\n9|7",
        {"do": "recode", "column": "s", "values": {"1": "2", "2": "1"}},
        "s|n\n2|5\n1|6\n9|7",
    ),
    (
        "age|n\n29.9|1\n30|2\n50|3\n|4",
        {"do": "band", "column": "age", "at": [30, 50]},
        "age|n\nunder 30|1\n30 to under 50|2\n50+|3\n|4",
    ),
    (
        "age|n\n25-29|1\n45-49 years|2\n85+|3\nAll ages|6",
        {"do": "band", "column": "age", "at": [30, 50]},
        "age|n\nunder 30|1\n30 to under 50|2\n50+|3\nAll ages|6",
    ),
    (
        "key|n\nMen_15_24|1\nAll|2",
        {"do": "split", "column": "key", "at": "_", "into": ["sex", "age"]},
        "sex|age|n\nMen|15_24|1\nAll||2",
    ),
    (
        WIDE,
        {"do": "unpivot", "columns": ["2021", "2022"], "names": "year", "values": "n"},
        "cause|year|n\nStroke|2021|1\nCancer|2021|3\nStroke|2022|2\nCancer|2022|",
    ),
    (
        "cause|year|n\nStroke|2021|1\nStroke|2022|2\nCancer|2021|3",
        {"do": "pivot", "names": "year", "values": "n"},
        WIDE,
    ),
    (
        DEATHS,
        {"do": "join", "with": "b", "on": ["sex"]},
        "cause|sex|n|code\nStroke|Men|1|m\n|Women|2|f\nCancer|Men|3|m",
    ),
    ("code|sex\nx|Other", {"do": "append", "with": "b"}, "code|sex\nx|Other\nm|Male\nf|Female"),
    (DEATHS, {"do": "summarise", "by": ["sex"], "sum": ["n"]}, "sex|n\nMen|4\nWomen|2"),
    (DEATHS, {"do": "summarise", "by": ["sex"], "count": "rows"}, "sex|rows\nMen|2\nWomen|1"),
    (DEATHS, {"do": "summarise", "by": [], "count": "people", "weight": "n"}, "people\n6"),
    ("Stroke|1\nCancer|2", {"do": "headings", "names": ["cause", "n"]}, "cause|n\nStroke|1\nCancer|2"),
    (
        "Table 1|||\n|2021||2022\nCause|Men|Women|Men\nStroke|1|2|3",
        {"do": "headings", "rows": [2, 3]},
        "Cause|2021 Men|2021 Women|2022 Men\nStroke|1|2|3",
    ),
    (DEATHS, {"do": "use", "columns": {"n": "deaths"}}, DEATHS),
]


@pytest.mark.parametrize(("before", "step", "expected"), EXAMPLES)
def test_a_step_gives_its_table_and_leaves_the_one_before_alone(before, step, expected):
    run = ran(before, step, b=CODES)
    run.check()
    (record,) = run.history
    assert as_text(record.after) == expected
    assert as_text(record.before) == as_text(ran(before).tables["a"])


def test_every_kind_of_step_has_an_example_and_survives_as_plain_data():
    steps = [step for _before, step, _expected in EXAMPLES]
    assert {step["do"] for step in steps} == set(catalogue.KINDS)
    assert catalogue.to_plain(catalogue.from_plain(steps)) == steps


@pytest.mark.parametrize(
    ("before", "step", "cause"),
    [
        (DEATHS, {"do": "keep", "columns": ["causes"]}, "no column “causes”. Did you mean: cause"),
        (DEATHS, {"do": "rename", "columns": {"n": "SEX"}}, "a column “SEX” already"),
        (DEATHS, {"do": "filter", "where": "n > 3"}, "No row meets"),
        (DEATHS, {"do": "compute", "column": "x", "formula": "sex * 2"}, "row 1, “sex” holds “Men”"),
        (DEATHS, {"do": "compute", "column": "x", "formula": "smoking"}, "put it in quotes"),
        (DEATHS, {"do": "recode", "column": "sex", "values": {"1": "Men"}}, "“sex” has none of these"),
        ("age|n\n25-34|1", {"do": "band", "column": "age", "at": [30]}, "“age”, “25-34” lies across"),
        (DEATHS, {"do": "split", "column": "sex", "at": "_", "into": ["a", "b"]}, "No cell of “sex”"),
        ("k|n\nx|1\nx|2", {"do": "pivot", "names": "k", "values": "n"}, "Rows 1 and 2 both give “x”"),
        (DEATHS, {"do": "join", "with": "b", "on": ["n=code"]}, "No value of “n”"),
        (DEATHS, {"do": "join", "with": "twice", "on": ["sex"]}, "“sex” is “Men” in rows 1 and 2"),
        (DEATHS, {"do": "join", "with": "c", "on": ["sex"]}, "no source “c”"),
        (WIDE, {"do": "append", "with": "b"}, "none of this table's headings"),
        (DEATHS, {"do": "headings", "names": ["a"]}, "3 columns, but there are 1 names"),
        (DEATHS, {"do": "headings", "rows": [9]}, "Row 9 cannot be a heading"),
        (DEATHS, {"do": "summarise", "shares": "sex", "reference": "no"}, "unexposed value “no”"),
        ("name|n\nAnn|1\nBo|2", {"do": "summarise", "by": ["name"], "count": "c"}, "single people"),
    ],
)
def test_a_step_that_cannot_run_gives_its_number_and_cause_and_the_others_run(before, step, cause):
    nothing = {"do": "keep", "columns": ["no such column"], "off": True}
    last = {"do": "compute", "column": "last", "formula": "1"}
    run = ran(before, nothing, step, last, b=CODES, twice="sex|x\nMen|1\nMen|2")
    with pytest.raises(InputError, match=f"^Step 2 .*{cause}"):
        run.check()
    assert run.tables["a"].header[-1] == "last"


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([{"do": "melt"}], "Step 1: “do” must be one of"),
        ([{"do": "keep"}], "“columns” is needed"),
        ([{"do": "keep", "columns": ["a"], "colums": []}], "no key “colums”"),
        ([{"do": "band", "column": "a", "at": ["old"]}], "“at” must be a list of numbers"),
        ([{"do": "headings", "rows": [0]}], "row numbers, from 1"),
        ([{"do": "summarise", "count": "n", "mean": "x"}], "just one of"),
        ([{"do": "summarise", "shares": "x"}], "“reference” is needed"),
        ("[{]", "not valid JSON"),
        (5, "as a list"),
    ],
)
def test_a_step_that_is_written_wrongly_is_refused(steps, cause):
    with pytest.raises(InputError, match=cause):
        catalogue.given_as(steps)


@pytest.mark.parametrize(
    "step",
    [
        {"do": "pivot", "names": "k", "values": "n"},
        {"do": "join", "with": "b", "on": ["k"]},
        {"do": "unpivot", "columns": ["k", "n"], "names": "x", "values": "y"},
    ],
)
def test_a_step_that_would_pass_the_limits_is_refused(step, monkeypatch):
    run = ran("id|k|n\n" + "\n".join(f"{n}|k{n}|1" for n in range(6)), b="k|p|q|r\nk1|1|2|3")
    monkeypatch.setattr(table, "MOST_COLUMNS", 5)
    monkeypatch.setattr(table, "MOST_ROWS", 10)
    run.add_given(catalogue.from_plain([{"source": "a", **step}]))
    with pytest.raises(InputError, match="too large"):
        run.check()


def test_whatever_a_step_cannot_place_is_counted():
    joined = after("sex|n\nMen|1\nOther|2", {"do": "join", "with": "b", "on": ["sex"]}, b=CODES)
    assert [text[-30:] for text in warnings_of(joined)] == ["sing values in its columns: 1."]
    counted = after(DEATHS, {"do": "summarise", "by": ["cause"], "count": "n"})
    assert as_text(counted) == "cause|n\nCancer|1\nStroke|1\nunknown|1"
    assert "no “cause”" in warnings_of(counted)[0]


def test_a_cell_is_traced_through_every_step_to_its_file_and_row():
    data = after(
        "cause|Men|Women\nStroke|1|2\nCancer|3|4",
        {"do": "unpivot", "columns": ["Men", "Women"], "names": "sex", "values": "n"},
        {"do": "join", "with": "b", "on": ["sex"]},
        {"do": "filter", "where": "n > 1"},
        {"do": "summarise", "by": ["code"], "sum": ["n"]},
        b=CODES,
    )
    assert as_text(data) == "code|n\nf|6\nm|3"
    assert list(data.origins["n"].cells(0)) == [Address("a", 0, 2), Address("a", 1, 2)]
    assert list(data.origins["code"].cells(1)) == [Address("b", 0, 1)]


ROWS = st.lists(st.tuples(st.sampled_from("pqr"), st.sampled_from("xyz"), st.integers(0, 99)), min_size=1)


@given(ROWS)
def test_summing_and_pivoting_agree_with_pandas(rows):
    text = "\n".join(["g|k|n", *("|".join(map(str, row)) for row in rows)])
    data = after(
        text,
        {"do": "summarise", "by": ["g", "k"], "sum": ["n"]},
        {"do": "pivot", "names": "k", "values": "n", "fill": "0"},
    )
    frame = pandas.DataFrame(rows, columns=["g", "k", "n"])
    expected = frame.pivot_table("n", "g", "k", "sum", fill_value=0)
    assert data.columns["g"].texts() == list(expected.index)
    found = {name: list(map(int, data.columns[name].texts())) for name in data.header[1:]}
    assert found == expected.to_dict("list")


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1))
def test_pivot_undoes_unpivot(pairs):
    text = "\n".join(["id|x|y", *(f"r{number}|{x}|{y}" for number, (x, y) in enumerate(pairs))])
    unpivot = {"do": "unpivot", "columns": ["x", "y"], "names": "k", "values": "n"}
    assert as_text(after(text, unpivot, {"do": "pivot", "names": "k", "values": "n"})) == text
