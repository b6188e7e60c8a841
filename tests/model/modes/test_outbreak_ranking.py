"""Which exposure an outbreak's answer is about, and what is shown before an outcome is chosen."""

import numpy as np
import pandas
import pytest

from pafdesk import InputError, from_line_list
from tests.checks import check_sound, codes


def outbreak(size=200):
    rng = np.random.default_rng(0)
    frame = pandas.DataFrame({name: rng.binomial(1, 0.5, size) for name in ("cheese", "cake")})
    return frame.assign(ill=rng.binomial(1, 0.15 + 0.4 * frame.cheese))


def warnings(result):
    return [note.code for note in result.notes if note.level == "warning"]


UNLIKELY = {
    "BloodyDiarrhea": lambda f: f.ill.mask(f.index % 10 == 0, 1),
    "fièvre": lambda f: f.ill.mask(f.index % 10 == 0, 1),
    "q7": lambda f: f.ill,
    "q8": lambda f: (f.ill | (f.index % 3 == 0)).where((f.ill == 1) | (f.index % 14 == 0)) * 1,
    "soft": lambda f: (f.ill | (f.index % 2 == 0)).where(f.cheese == 1) * 1,
    "attended": lambda f: 1 - (f.ill == 0) * (f.index % 6 == 0),
    "water": lambda f: 1 - (f.index == f.ill.idxmin()),
}


@pytest.mark.parametrize("name", UNLIKELY)
def test_what_is_unlikely_to_be_a_cause_is_listed_apart_unless_chosen(name):
    frame = outbreak().assign(**{name: UNLIKELY[name]})
    result = from_line_list(frame, "ill")
    assert [row.name for row in result.rows] == ["cheese", "cake", name]
    assert "listed-apart" in codes(result)
    check_sound(result)
    chosen = from_line_list(frame, "ill", headline=name)
    assert chosen.rows[0].name == name and chosen.measures["paf"].value > result.measures["paf"].value
    assert "listed-apart" not in codes(from_line_list(frame, "ill", ["cheese", name]))


@pytest.mark.parametrize(("name", "absent"), [("q1", 12), ("q1", 40), ("attended", 35), ("attended", 120)])
def test_dishes_that_were_asked_only_of_those_who_came_still_rank_first(name, absent):
    guests = outbreak().assign(rice=lambda f: f.index % 2, soup=lambda f: f.index // 2 % 2, **{name: 1})
    guests["soft"] = (guests.ill | guests.rice).where(guests.cheese == 1)
    frame = pandas.concat([guests, pandas.DataFrame({name: [0] * absent, "ill": 0})])
    result = from_line_list(frame, "ill")
    risk_without_cheese = guests.ill[guests.cheese == 0].mean()
    assert result.measures["paf"].value == pytest.approx(1 - risk_without_cheese / guests.ill.mean())
    assert {row.name for row in result.rows[-2:]} == {name, "soft"}


def test_a_dish_with_many_follow_up_questions_is_not_taken_for_attendance():
    frame = outbreak()
    for kind in range(2, 6):
        frame[f"kind{kind}"] = pandas.Series(frame.index % kind == 0).where(frame.cheese == 1) * 1
    assert from_line_list(frame, "ill").rows[0].name == "cheese"


def test_a_cause_that_makes_everyone_ill_is_not_hidden():
    result = from_line_list(outbreak().assign(oysters=lambda f: f.ill), "ill")
    (note,) = (note for note in result.notes if note.level == "warning")
    assert "--headline oysters" in note.text


def test_contact_with_a_symptom_may_be_a_cause():
    frame = outbreak().rename(columns={"cheese": "contact_diarrhoea"})
    assert from_line_list(frame, "ill").rows[0].name == "contact_diarrhoea"


def test_a_first_position_that_could_be_chance_is_said_to_be():
    frame = outbreak()
    no_salt = [*frame.index[frame.ill == 0][:11], frame.ill.idxmax()]
    frame["salt"] = 1 - frame.index.isin(no_salt)
    result = from_line_list(frame, "ill")
    assert result.rows[0].name == "salt" and result.measures["p_chi2"].value > 0.05
    assert "evidence is strongest for cheese" in result.notes[0].text
    alone = from_line_list(frame[["ill", "salt", "cake"]], "ill")
    assert any("No exposure stands out" in note.text for note in alone.notes)


def test_a_sound_outbreak_table_has_no_warning():
    result = from_line_list(outbreak(), "ill")
    assert "pafs-do-not-add" in codes(result) and not warnings(result)


def test_the_likeliest_outcomes_are_named():
    frame = outbreak().rename(columns={"ill": "got_sick"}).assign(age=np.arange(200))
    with pytest.raises(InputError, match=r"is a case\. got_sick: --outcome got_sick.*cheese"):
        from_line_list(frame, "")


@pytest.mark.parametrize("typed", ["18.5-25", "18,5 – 25", "18.5", "18.5-24.9", "20", "18.5 to 25"])
def test_a_reference_band_may_be_typed_as_people_do(typed):
    frame = outbreak().assign(bmi=np.resize([17.2, 21.3, 24.1, 27.5, 33.0], 200))
    given = {"cut": {"bmi": "18.5;25;30"}}
    result = from_line_list(frame, "ill", "bmi", reference={"bmi": typed}, **given)
    normal = frame.bmi.between(18.5, 25)
    assert result.measures["paf"].value == pytest.approx(1 - frame.ill[normal].mean() / frame.ill.mean())
    with pytest.raises(InputError, match="has no level"):
        from_line_list(frame, "ill", "bmi", reference={"bmi": "18.5-30"}, **given)


@pytest.mark.parametrize("dead,alive", [("Deceased", "Alive"), ("death", "survivor"), ("muerto", "vivo")])
def test_words_for_death_need_no_question(dead, alive):
    frame = outbreak()
    result = from_line_list(frame.assign(ill=np.where(frame.ill, dead, alive)), "ill", "cheese")
    assert result.measures["paf"].value == from_line_list(frame, "ill", "cheese").measures["paf"].value
