"""Any mix of a regression's options gives a sound result that can be saved, unless the mix is not allowed."""

import os
import random

import numpy as np
import pytest

from pafdesk import InputError, from_regression
from pafdesk.model.modes import calculate
from pafdesk.model.projects import project_file
from tests import made_up
from tests.checks import check_sound, check_steps

EXPOSURES = [
    {"exposure": "smoker"},
    {"exposure": ["smoker", "active"]},
    {"exposure": "area", "reference": {"area": "east"}},
    {"exposure": "bmi", "minimum_risk": {"bmi": 23}, "shift": {"bmi": -1}},
    {"exposure": ["smoker", "bmi"], "minimum_risk": {"bmi": 28}, "harm": {"bmi": "below"}, "curved": "bmi"},
]
DESIGNS = [
    {},
    {"design": "case-control"},
    {"overall_risk": 0.2},
    {"matched": "set"},
    {"person_time": "years"},
    {"time": "years"},
    {"time": "exit", "entry": "start"},
    {"time": "years", "hazards": "separate"},
    {"time": "years", "outcome": "status", "competing": 2},
]
EXTRAS = [
    {"adjust": "age"},
    {"subgroups": "old"},
    {"interactions": "smoker*age"},
    {"impute": 2},
    {"weight": "wt", "cluster": "set"},
    {"count": "times"},
    {"target_prevalence": 0.1},
    {"intervals": "classic"},
    {"language": "fr"},
]


def refusal_of(given):
    """What the manual says of options that do not go together; or "" if they do."""
    apart = (
        ("matched", ("weight", "impute")),
        ("count", ("weight", "person_time")),
        ("hazards", ("minimum_risk",)),
        ("overall_risk", ("weight",)),
    )
    if any(first in given and given.keys() & set(others) for first, others in apart):
        return r"\(\w+\).*\(\w+\)"  # It names the keywords of both.
    if {"target_prevalence", "shift"} <= given.keys():
        return r"\(shift\).*\(target_prevalence\)"
    return "yes/no|oui/non" if "target_prevalence" in given and given["exposure"] != "smoker" else ""


@pytest.mark.parametrize("seed", range(int(os.environ.get("PAFDESK_FUZZ", "40"))))
def test_any_mix_of_options(seed, tmp_path):
    rng = random.Random(seed)
    frame = made_up.follow_up(600, seed)
    frame = frame.assign(set=np.arange(len(frame)) // 5, wt=1 + frame.index % 3, start=frame.age)
    frame["times"] = frame.wt
    made_up.with_gaps(frame, seed).to_csv(tmp_path / "study.csv", index=False)
    given = {"outcome": "ill"} | rng.choice(EXPOSURES) | rng.choice(DESIGNS)
    for extra in rng.sample(EXTRAS, rng.randrange(4)):
        given |= extra
    if refusal := refusal_of(given):
        with pytest.raises(InputError, match=refusal):
            from_regression(tmp_path / "study.csv", **given)
        return
    result = from_regression(tmp_path / "study.csv", **given)
    check_sound(result)
    if "language" not in given:  # The steps are read back as English numbers.
        check_steps(result)
    project_file.save(project_file.project_of(result.analysis), tmp_path / "p.paf")
    reopened = calculate(project_file.load(tmp_path / "p.paf").analysis())
    assert reopened.measures["paf"].value == result.measures["paf"].value


@pytest.mark.parametrize("design", DESIGNS[:3] + DESIGNS[4:7])
def test_too_few_people_for_the_terms_are_refused(design):
    frame = made_up.follow_up(40, 1)
    frame = frame.assign(start=frame.age, ill=(frame.index < 3) * 1)
    with pytest.raises(InputError, match="too few cases"):
        from_regression(frame, "ill", "smoker", adjust=["age", "bmi", "area"], **design)
