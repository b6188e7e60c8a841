"""Registers and surveys as the sources of a study."""

import json
from pathlib import Path

import pandas
import pytest

from pafdesk import InputError, from_burden_table, write_report
from pafdesk.model.modes.burden import as_typed, importing
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project
from pafdesk.report.formats import FORMATS
from pafdesk.tables.files import read_table
from pafdesk.tables.frames import read_frame
from tests.readers import text_of
from tests.test_privacy import everything_from

FOLDER = Path(__file__).parents[2] / "data" / "steps"
SURVEY = [FOLDER / name for name in ("risks-by-level.csv", "survey.csv", "totals-by-sex.csv")]
REGISTER = [FOLDER / name for name in ("risks-by-age.csv", "exposure.csv", "register.csv")]


@pytest.mark.parametrize(("files", "name"), [(SURVEY, "Marrowby"), (REGISTER, "Thistlewood")])
def test_no_person_is_in_a_result_or_its_reports(files, name, tmp_path):
    steps = FOLDER / ("survey.json" if files is SURVEY else "register.json")
    assert (
        name.lower() not in everything_from(from_burden_table(files, steps=steps), tmp_path, FORMATS).lower()
    )


def test_the_refusal_of_a_register_spells_out_steps_that_work():
    with pytest.raises(InputError, match="one row for each person") as refusal:
        from_burden_table(REGISTER)
    steps = dict(refusal.value.guess.answers[0].arguments)["steps"]
    assert [step["do"] for step in json.loads(steps)] == ["band", "summarise", "use"]
    result = from_burden_table(REGISTER, steps=steps)
    assert result.measures["attributable_deaths"].value == pytest.approx(126.397, rel=1e-6)


def test_a_surveys_limits_reach_the_studys_interval(tmp_path):
    """With an exact RR of 3 the PAF is 2p / (1 + 2p), at R's limits for the share of women who smoke."""
    folder = FOLDER.parent / "r"
    (tmp_path / "rr.csv").write_text("factor,level,rr\nsmoking,current,3\nsmoking,former,1\n")
    steps = [
        {"do": "filter", "where": "age >= 18 and sex = 'F'"},
        {"do": "summarise", "shares": "smoking", "reference": "never", "weight": "w", "cluster": "cluster"}
        | {"survey_strata": "stratum"},
    ]
    result = from_burden_table(
        [tmp_path / "rr.csv", folder / "survey.csv"],
        steps=[{"source": "survey.csv", **step} for step in steps],
    )
    shares = pandas.read_csv(folder / "survey-figures.csv").loc[0, ["value", "lower", "upper"]] / 100
    paf = result.measures["paf"]
    assert [paf.value, paf.lower, paf.upper] == pytest.approx(
        [2 * p / (1 + 2 * p) for p in shares], abs=0.004
    )


def test_a_group_with_no_deaths_still_counts_in_the_rate(tmp_path):
    files = {
        "rr.csv": "outcome,factor,rr,prevalence (%)\nStroke,smoking,3,50\n",
        "register.csv": "cause,sex\n" + "Stroke,Men\n" * 10,
        "people.csv": "sex,population\nMen,1000\nWomen,4000\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    step = {"source": "register.csv", "do": "summarise", "by": ["cause", "sex"], "count": "deaths"}
    result = from_burden_table([tmp_path / name for name in files], steps=[step])
    assert result.measures["attributable_rate"].value == pytest.approx(5 / 5000 * 100_000)


def test_the_appendix_lists_the_steps(tmp_path):
    write_report(
        from_burden_table(REGISTER, steps=FOLDER / "register.json"), tmp_path / "r.html", sections="all"
    )
    assert "Put “age” in bands that start at 30, 60." in text_of(tmp_path / "r.html")


@pytest.mark.parametrize("who", ["name", "respondent", "titular", None])
@pytest.mark.parametrize("figure", ["w", "weight", "cases", "exposed", "sd", "bmi"])
def test_people_who_are_not_yet_summarised_are_not_saved_whatever_their_headings(who, figure):
    people = [
        ({who: f"Marrowby {number}"} if who else {})
        | {"sex": "MF"[number % 2], "smoking": ["never", "current"][number % 3 > 0]}
        | {figure: number % 2 if figure in ("cases", "exposed") else 20.5 + number}
        for number in range(60)
    ]
    tables = [read_table(SURVEY[0]), read_table(SURVEY[2]), read_frame(people)]
    values = as_typed.as_values([source for table in tables for source in importing.imported(table)])
    saved = project_file.loads(project_file.dumps(Project().with_values("burden", values)))
    assert [table.length for table in as_typed.tables_in(saved.tabs["burden"])] == [2, 2, 0]
