"""Text that is planted in unused columns and stray cells reaches nothing that is saved or reported."""

import json
import pickle
import random
import re
from pathlib import Path

import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pafdesk import from_burden_table, from_line_list, from_regression, write_report
from pafdesk.base.errors import no_progress
from pafdesk.model.modes import calculate, run
from pafdesk.model.modes.line_list import statements, tallying
from pafdesk.model.modes.line_list.command import recipe_from
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project
from pafdesk.report.formats import FORMATS
from pafdesk.tables.frames import read_frame
from tests.driving import go
from tests.readers import text_of
from tests.ui.editors.test_line_list import drop

DATA = Path(__file__).parent / "data"
#: Every planted text holds one of these.
SECRET = re.compile("zzprivate|555123", re.IGNORECASE)
COLUMNS = ("ill", "cake", "dose", "sex", "age", "foods", "cluster", "died", "mark", "notes")
FORMS = (
    "zzprivate {}",
    "Yes, zzprivate {}",
    "no zzprivate{}",
    "55512345{}",
    "Mrs ZZPRIVATE; house {}",
    "not known (zzprivate {})",
)
CALLS = (
    ("linelist", {}),
    ("linelist", {"by": "sex", "split": "foods"}),
    ("linelist", {"exposure": "dose", "reference": "dose=none", "where": "age > 20"}),
    ("linelist", {"define": "both=cake and sex = 'F'", "exposure": ["both", "age"], "cut": "age=40"}),
    ("regression", {"exposure": "cake", "adjust": ["sex", "age"], "cluster": "cluster"}),
)


def people(plants):
    rng = random.Random(1)
    rows = [
        {
            **{name: rng.choice(["yes", "no"]) for name in ("ill", "cake")},
            "dose": rng.choice(["none", "some", "a lot"]),
            "sex": rng.choice("MF"),
            "age": str(rng.randint(10, 70)),
            "foods": rng.choice(["Tea", "Rice;Tea", "Rice"]),
            "cluster": str(rng.randint(1, 25)),
            "died": "",
            "mark": rng.choice(["x", ""]),
            "notes": "",
        }
        for _person in range(150)
    ]
    for row, (column, form) in enumerate(plants):
        if not (column == "age" and form.startswith("555")):  # That would be a real, if absurd, age.
            rows[row][column] = form.format(row)
    return rows


def everything_from(result, folder, formats=(".html",)):
    texts = [
        json.dumps(result.to_dict()),
        str(result),
        result._repr_html_(),
        repr(result),
        str(pickle.dumps(result)),
    ]
    texts.append(project_file.dumps(project_file.project_of(result.analysis)).decode())
    for suffix in formats:
        write_report(result, folder / f"report{suffix}", sections="all")
        texts.append(text_of(folder / f"report{suffix}"))
    return " ".join(texts)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.sampled_from(COLUMNS), st.sampled_from(FORMS)), min_size=1, max_size=8),
    st.sampled_from(CALLS),
)
def test_planted_text_is_never_saved_however_the_questions_are_answered(tmp_path_factory, plants, call):
    command, given = call
    table = read_frame(people(plants))
    recipe = recipe_from(
        {"outcome": "ill", **given}, table, "regression" if command == "regression" else "strata"
    )
    for _question in range(6):
        tally, _data = tallying.tally_or_question(table, recipe, None, no_progress)
        project = Project().with_values("linelist", {"line_list": tally})
        assert not SECRET.search(project_file.dumps(project).decode())
        offered = [item for guess in tally.guesses for item in guess.all_answers]
        as_missing = [item for item in offered if item.arguments[0][0] == "missing"]
        if not tally.question:
            result = calculate(project.analysis())
            assert not SECRET.search(everything_from(result, tmp_path_factory.mktemp("report"), [".csv"]))
        if not as_missing:
            break
        recipe = statements.answered(tally.recipe, as_missing[0].arguments, tally.names)


@pytest.mark.parametrize(("command", "given"), CALLS)
def test_planted_text_is_in_no_format_of_report(command, given, tmp_path):
    rows = people(
        [(column, form) for column in ("cake", "sex", "dose", "foods", "died") for form in FORMS[:2]]
    )
    result = run(command, {"file": rows, "outcome": "ill", **given, "cluster": None})
    assert not SECRET.search(everything_from(result, tmp_path, FORMATS))
    assert SECRET.search(json.dumps(rows))


def test_a_stray_value_that_the_user_marks_as_missing_is_saved_as_rare_and_still_applies(tmp_path):
    rows = people([("age", FORMS[0])])
    named = from_regression(rows, "ill", "cake", "age", missing={"age": "zzprivate 0"})
    assert not SECRET.search(everything_from(named, tmp_path))
    assert from_regression(rows, "ill", "cake", "age", missing={"age": "(rare)"}).measures == named.measures
    assert named.measures["n"].value == 149


def test_rare_says_so_when_it_covers_many_rows():
    result = from_line_list(people([("cake", FORMS[0])] * 20), "ill", "cake", missing={"cake": "(rare)"})
    assert any(note.level == "warning" and "Rows: 20" in note.text for note in result.notes)


def test_a_burden_tables_unused_columns_are_not_saved(tmp_path):
    rows = [
        {"factor": name, "prevalence": 0.5, "rr": 3, "contact": f"zzprivate {name}", "phone": 5551234}
        for name in "ab"
    ]
    result = from_burden_table(rows)
    assert not SECRET.search(everything_from(result, tmp_path, FORMATS))
    reopened = project_file.loads(project_file.dumps(project_file.project_of(result.analysis)))
    assert calculate(reopened.analysis()).measures["paf"].value == pytest.approx(0.75)


def test_an_older_project_is_cleaned_by_saving_it_again(tmp_path):
    path = DATA / "format-2" / "strays.paf"
    assert len(SECRET.findall(path.read_text("utf-8"))) > 10
    project = project_file.load(path)
    assert not SECRET.search(
        project_file.dumps(project).decode() + everything_from(calculate(project.analysis()), tmp_path)
    )


@pytest.mark.parametrize("tab", ["linelist", "burden"])
def test_the_window_shows_strays_but_its_recovery_file_holds_none(tab, window, home, tmp_path):
    pandas.DataFrame(people([("cake", FORMS[0]), ("died", FORMS[0])])).to_csv(
        tmp_path / "people.csv", index=False
    )
    go(window, tab)
    page = drop(window, tmp_path / "people.csv")
    if tab == "linelist":
        assert "zzprivate 0" in page.answer.words.toPlainText()
    else:
        assert page.form.editor.model.table.rows[0][1] == "zzprivate 0"
    window.recovery.write().thread.join()
    (copy,) = (home / "recovery").glob("*.paf")
    assert "cake" in copy.read_text("utf-8") and not SECRET.search(copy.read_text("utf-8"))
