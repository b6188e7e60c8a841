"""Text as people type and paste it."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError
from pafdesk.base.text import fixed
from pafdesk.model.modes.two_by_two import typed_counts
from pafdesk.model.numbers import formatting, parsing, pasting
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.parsing import Parts, split_estimate
from pafdesk.model.numbers.reader import NumberReader

PERCENT, RATIO = NumberReader("Prevalence", Kind.PROPORTION, 100), NumberReader("Relative risk", Kind.RATIO)
COUNT, CASES = NumberReader("Count", Kind.COUNT), NumberReader("Total cases", Kind.CASES)


def read(reader, text):
    remarks = []
    found = reader.estimate(text, "", "", "95", remarks)
    return (found.value, found.lower, found.upper, found.level), remarks


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        *(
            (PERCENT, text, 0.115)
            for text in ("11.5", "11,5", "11·5", "11.5 %", " 11.5%\n", "１１．５", "١١٫٥", "115‰", "1.15e1")
        ),
        *((PERCENT, text, 1 / 15) for text in ("1 in 15", "1/15", "1 out of 15")),
        *(
            (PERCENT, text, 0.0012)
            for text in ("120 per 100,000", "120/100 000", "120 per 100000 person-years")
        ),
        *(
            (COUNT, text, 1200)
            for text in ("1 200", "1\u202f200", "1,200", "1'200", "1200.0", "1.200,00", "1,200.00")
        ),
        (COUNT, "1.200.000", 1_200_000),
        (COUNT, "12,00,000", 1_200_000),
        (RATIO, "1.369", 1.369),
        (RATIO, ",5", 0.5),
        (RATIO, "2.", 2),
    ],
)
def test_plain_forms_are_read_without_remark(reader, text, value):
    assert read(reader, text) == ((pytest.approx(value), None, None, 0.95), [])


@pytest.mark.parametrize(
    "text",
    [
        "2.5 (95% CI 1.8–3.5)",
        "2·5 (1·8–3·5)",
        "2,5 (1,8-3,5)",
        "2.5 [1.8, 3.5]",
        "2,5 (1,8; 3,5)",
        "2.5 (1.8,3.5)",
        "RR = 2.5 (95% CI: 1.8 to 3.5)",
        "aHR 2.5, 95% CI 1.8-3.5",
        "2.5; 95% CI, 1.8 to 3.5; P<0.001",
        "2.5 95%CI [1.8 - 3.5]",
        "2.5 (95% confidence interval 1.8-3.5).",
    ],
)
def test_a_whole_estimate_is_read(text):
    assert read(RATIO, text)[0] == (2.5, 1.8, 3.5, 0.95)


def test_an_estimate_carries_its_own_level_and_unit():
    assert read(RATIO, "2.5 (90% CI 1.8-3.5)")[0][3] == 0.9
    proportion = NumberReader("Prevalence", Kind.PROPORTION)
    for text in (
        "25% (22-28)",
        "25 (22–28%)",
        "25 (22-28) %",
        "250 (220-280) per 1,000",
        "1 in 4 (0.22-0.28)",
    ):
        assert read(proportion, text)[0][:3] == (0.25, 0.22, 0.28), text


@pytest.mark.parametrize(
    ("reader", "text", "value", "said"),
    [
        (RATIO, "1,200", 1.2, "read as 1.2."),
        (PERCENT, "0.2", 0.002, "read as 0.2%. For 20%, type 20"),
        (PERCENT, "120 per 100.000", 0.0012, "0.12%"),
    ],
)
def test_doubtful_text_says_how_it_was_read(reader, text, value, said):
    found, remarks = read(reader, text)
    assert found[0] == pytest.approx(value)
    assert said in remarks[0]


@pytest.mark.parametrize(
    ("reader", "text", "said"),
    [
        *(
            (RATIO, text, "not a number")
            for text in ("nan", "inf", "abc", "1.2.3", "1 2", "2²", "1½", "-", "1,2,3")
        ),
        (RATIO, "1e400", "too large"),
        (RATIO, "0", "above 0"),
        (RATIO, "25%", "plain number"),
        (RATIO, "1/0", "divides by zero"),
        (RATIO, "2.5 (2.6-3)", "not between its limits"),
        (RATIO, "2.5 (3.5-1.8)", "not between its limits"),
        (RATIO, "2.5 (1.8", "two limits"),
        (RATIO, "OR 2.5 (1.8-3.5)", "labelled OR"),
        (PERCENT, "115", "Prevalence is 115%. Enter 0 to 100%."),
        (COUNT, "2.5", "whole number"),
        (COUNT, "-1", "negative"),
        (COUNT, "43\t110", "not a number"),
        (COUNT, "1.200", "could be 1200 or 1.2"),
        (CASES, "10.000", "could be 10000 or 10"),
    ],
)
def test_bad_text_is_refused_with_its_reason(reader, text, said):
    with pytest.raises(InputError, match=said):
        read(reader, text)


PIECES = [
    "0",
    "1",
    "25",
    "000",
    ".",
    ",",
    "·",
    " ",
    "%",
    "(",
    ")",
    "-",
    "e",
    "400",
    "/",
    " in ",
    " per ",
    "95% CI",
    " to ",
    ";",
    "'",
    "\t",
    "RR",
    "nan",
]


@given(
    st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    st.sampled_from([PERCENT, RATIO, COUNT, CASES]),
)
def test_fuzz_any_text_gives_a_number_or_an_input_error(text, reader):
    parsing.stepped(text, 1, reader.step)
    pasting.estimate_boxes(text)
    try:
        typed_counts.four_cells(text)
        value = read(reader, text)[0][0]
    except InputError as error:
        assert str(error)
    else:
        assert 0 <= value < 1e16
        if reader is PERCENT:
            assert (
                read(NumberReader("Prevalence", Kind.PROPORTION), parsing.rescale(text, Decimal("0.01")))[0][
                    0
                ]
                == value
            )


@pytest.mark.parametrize(
    "text",
    [
        "43\t11\r\n3\t18\r\n",
        "43\t11\t3\t18",
        "43 11\n3 18",
        "\tIll\tWell\nYes\t43\t11\nNo\t3\t18",
        "43\t11\t54\n3\t18\t21\n46\t29\t75",
        "43,11,3,18",
    ],
)
def test_four_cells_are_found_among_labels_and_totals(text):
    assert typed_counts.four_cells(text) == ["43", "11", "3", "18"]


@pytest.mark.parametrize("text", ["43\t11\t50\n3\t18\t21", "43\t11\n3", "\t1\t0\n1\t43\t11\n0\t3\t18"])
def test_other_blocks_of_cells_are_refused(text):
    with pytest.raises(InputError, match="not four counts"):
        typed_counts.four_cells(text)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("2,5 (IC95% 1,8-3,5)", ("2,5", "1,8", "3,5", "95")),
        ("2,5 (IC à 90 % : 1,8 à 3,5)", ("2,5", "1,8", "3,5", "90")),
        ("2,5; IC del 99%: 1,8 a 3,5", ("2,5", "1,8", "3,5", "99")),
        ("2.5 (CI 95% 1.8; 3.5)", ("2.5", "1.8", "3.5", "95")),
        ("93% (CI 90% to 95%)", ("93%", "90%", "95%", "")),
        ("93% (CI 90%, 95,5%)", ("93%", "90%", "95,5%", "")),
        ("93% (CI 90% - 95%)", ("93%", "90%", "95%", "")),
        ("93% (CI 90% -95,5%)", ("93%", "90%", "95,5%", "")),
    ],
)
def test_the_level_may_follow_the_letters_ci(text, parts):
    assert split_estimate(text) == Parts(*parts)


@given(st.integers(-(10**7), 10**7), st.integers(0, 4))
def test_a_half_is_rounded_away_from_zero(units, positions):
    half = (Decimal(abs(units)) + Decimal("0.5")).copy_sign(Decimal(units)).scaleb(-positions)
    away = Decimal(abs(units) + 1).copy_sign(half).scaleb(-positions)
    assert Decimal(fixed(float(half), positions).replace(",", "")) == away


def test_170_of_4000_is_4_3_percent_on_a_card_and_in_a_column():
    share = 170 / 4000
    percent = formatting.PERCENT
    assert percent.show(share) == percent.suiting([share]).show(share) == "4.3%"
    assert (percent.show(-share), formatting.COUNT.show(12.5), formatting.RATIO.show(1.125)) == (
        "−4.3%",
        "13",
        "1.13",
    )
