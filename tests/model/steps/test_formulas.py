import math

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from pafdesk import InputError
from pafdesk.model.steps import conditions, grammar
from tests.model.steps.shaping import after, warnings_of

ROW = "a|b|none|text|code|share|seen|ill\n6|4||1,250 (900-1,600)|I63.4|14%|2026-06-14|2026-06-16"


def computed(formula, table=ROW):
    return after(table, {"do": "compute", "column": "x", "formula": formula})


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - b - 1", "1"),
        ("a / b / 2", "0.75"),
        ("-b ^ 2", "-16"),
        ("2 ^ 3 ^ 2", "512"),
        ("0.1 + 0.2", "0.3"),
        ("ln(exp(b))", "4"),
        ("min(a, b, 5) + max(a, b)", "10"),
        ('if(a > b, "high", "low")', "high"),
        ("if(a * 2 < b, none, 7)", "7"),
        ("if(none > 1, 1, 0)", ""),
        ("a + none", ""),
        ("max(a, none)", ""),
        ("if(blank(none), 0, none)", "0"),
        ("number(text)", "1250"),
        ("left(code, 3)", "I63"),
        ('concat(b, "-", a)', "4-6"),
        ("share * 200", "28"),
        ("number(share)", "14"),
        ("ill - seen", "2"),
        ("a > b and b = 4", "yes"),
        ('"smoking"', "smoking"),
        ("2022", "2022"),
    ],
)
def test_a_formula_gives_its_value(formula, expected):
    assert computed(formula).columns["x"].texts() == [expected]


def test_a_division_by_zero_is_blank_and_counted_unless_it_is_guarded():
    table = "a|b\n1|0\n1|2"
    data = computed("a / b", table)
    assert data.columns["x"].texts() == ["", "0.5"] and warnings_of(data)[0].endswith("blank: 1.")
    assert not warnings_of(computed("if(b > 0, a / b, 0)", table))


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("open(a)", "no function “open”"),
        ("a +", "it ends where"),
        ("a b", "“b” was found"),
        ("if(a > 1, 2)", "write if as in"),
        ("a = 15-24", "put 15-24 in quotes"),
        ("(" * 21 + "a" + ")" * 21, "nested more than 20"),
        ("-" * 21 + "a", "nested more than 20"),
        ("a + " * 1000 + "a", "over 4,000 characters"),
    ],
)
def test_a_formula_that_cannot_be_read_says_why(formula, cause):
    with pytest.raises(InputError, match=cause):
        computed(formula)


def _combined(parts):
    return st.one_of(
        st.builds("{} {} {}".format, parts, st.sampled_from("+-*/"), parts),
        st.builds("({})".format, parts),
        st.builds("-{}".format, parts),
        st.builds("({}) ^ 2".format, parts),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
    )


@given(st.recursive(st.sampled_from(["a", "b", "3", "0.5"]), _combined, max_leaves=8))
def test_arithmetic_agrees_with_python_and_survives_being_written_out(formula):
    try:
        expected = eval(formula.replace("^", "**"), {"a": 6.0, "b": 4.0})
    except (ZeroDivisionError, OverflowError):
        assume(False)
    assume(math.isfinite(expected))
    for text in (formula, conditions.as_text(grammar.parse_formula(formula, ""))):
        assert float(computed(text).columns["x"].texts()[0]) == pytest.approx(expected, abs=1e-12)
