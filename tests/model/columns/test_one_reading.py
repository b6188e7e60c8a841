"""A line list and a burden table read a cell alike."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError, from_burden_table, from_line_list, from_regression
from pafdesk.model.numbers import parsing

AMOUNTS = [800 + 137 * number % 1900 for number in range(90)]
SPELLINGS = {
    "spaces": lambda amount: f"{amount:,}".replace(",", " "),
    "narrow spaces": lambda amount: f"{amount:,}".replace(",", "\u202f"),
    "apostrophes": lambda amount: f"{amount:,}".replace(",", "’"),
    "commas and decimals": lambda amount: f"{amount:,.1f}",
    "dots and decimal commas": lambda amount: f"{amount:,.1f}".translate(str.maketrans(",.", ".,")),
    "a raised dot": lambda amount: f"{amount}·0",
    "Arabic digits": lambda amount: str(amount).translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")),
    "an exponent": lambda amount: f"{amount:.3E}",
}


def line_list(incomes):
    return [
        ["ill", "ate", "income"],
        *([int(n % 5 < 2 + n % 2), n % 2, text] for n, text in enumerate(incomes)),
    ]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_number_is_a_number_in_both_tabs(spelling):
    written = list(map(SPELLINGS[spelling], AMOUNTS))
    for analyse in (
        lambda rows: from_regression(rows, "ill", "ate", "income"),
        lambda rows: from_line_list(rows, "ill", "income", cut={"income": 1500}),
        lambda rows: from_line_list(rows, "ill", "ate", where="income > 1200"),
    ):
        assert analyse(line_list(written)).measures == analyse(line_list(AMOUNTS)).measures
    burden = from_burden_table([{"factor": "salt", "prevalence": 0.5, "rr": 3, "cases": written[5]}])
    assert burden.measures["attributable_cases"].value == pytest.approx(AMOUNTS[5] / 2)


def test_one_number_that_shows_what_a_comma_means_settles_the_column():
    texts = ["1,000", "950", "2,500", "1,200,000"] * 5
    assert from_line_list(line_list(texts), "ill", "income", cut={"income": 1000}).rows[0].counts == (
        7,
        8,
        3,
        2,
    )
    with pytest.raises(InputError, match="commas could mark decimals or thousands"):
        from_line_list(line_list(["1,000", "500"] * 10), "ill", "income", cut={"income": 700})


@pytest.mark.parametrize("word", ["unknown", "Not stated", "n.a.", "—", "…", "?", "ne sait pas", "#N/A"])
def test_a_word_for_missing_is_a_blank_in_both_tabs(word):
    def burden(text):
        return from_burden_table(
            [["factor", "prevalence", "rr", "target"], ["a", 0.5, 3, 0.25], ["b", 0.2, 2, text]]
        )

    assert burden(word).measures == burden("").measures
    assert from_regression(line_list([word, *AMOUNTS]), "ill", "ate", "income").measures["n"].value == 90


@pytest.mark.parametrize("other", ["SALT", "salt.", " salt\u200b", "ｓａｌｔ"])
def test_a_name_matches_alike_in_both_tabs(other):
    levels = [["factor", "level", "prevalence", "rr"], ["salt", "some", 0.2, 2], [other, "much", 0.2, 3]]
    assert [row.name for row in from_burden_table(levels).rows] == ["salt"]
    rows = [["ill", other], *[[1, 1], [0, 1], [0, 0], [1, 0], [0, 0]] * 3]
    assert from_line_list(rows, "ill", "salt").rows[0].counts == (3, 3, 3, 6)


def test_columns_whose_names_nearly_match_stay_apart():
    rows = [["ill", "Q1", "Q1."], *[[1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 0, 1]] * 3]
    assert from_line_list(rows, "ill", "q1").rows[0].counts == (3, 3, 3, 6)
    assert from_line_list(rows, "ill", "q1.", yes={"q1.": 0}).rows[0].counts == (3, 3, 3, 6)


NUMBERS = st.from_regex(r"[0-9]{1,4}(\.[0-9]{1,4})?", fullmatch=True)


@given(
    st.lists(NUMBERS, min_size=3, max_size=3),
    st.booleans(),
    st.sampled_from([1, 100, 1000]),
    st.sampled_from(["", "%"]),
)
def test_the_shortcuts_agree_with_the_grammar(texts, large, per, sign):
    assert parsing.plain_number(texts[0]) == float(parsing.read_quantity(f" {texts[0]}").number)
    text = "{} ({}-{})".format(*(text + sign for text in texts))
    if quick := parsing.usual_estimate(text, per, large, is_share=True):
        parts = parsing.split_estimate(f" {text}")
        slow = [parsing.read_quantity(f" {part}", large) for part in (parts.value, parts.lower, parts.upper)]
        assert list(quick) == [float(item.number / (item.out_of or per)) for item in slow]
        assert not any(item.doubtful for item in slow)
