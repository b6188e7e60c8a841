import errno
import json
import os
import random
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pafdesk import InputError
from pafdesk.model.inputs.analysis import Settings
from pafdesk.model.modes import calculate, calculate_all
from pafdesk.model.projects import project_file
from pafdesk.model.projects.project import Project

SAVED = Path(__file__).parents[2] / "data"


def test_a_project_of_format_1_opens_whole():
    project = project_file.load(SAVED / "format-1.paf")
    assert project.tabs["rr"]["rr_upper"] == "3,"
    assert project.tabs["rr"]["exposure_name"] == "吸烟"
    assert project.settings == Settings(0.9, "classic", "percent")
    pafs = {result.title: result.measures["paf"].text for result in calculate_all(project.kept)}
    assert pafs == {
        "smoking": "68.6%",
        "common-outcome": "29.0%",
        "oswego": "76.7%",
        "confounding": "0.0%",
        "dementia": "40.1%",
        "pm25": "11.4%",
        "wedding": "75.5%",
        "incidence": "45.5%",
    }


def test_a_project_of_format_2_opens_whole():
    project = project_file.load(SAVED / "format-2.paf")
    pafs = {result.title: result.measures["paf"].text for result in calculate_all(project.kept)}
    assert project.tabs["rr"]["rr"] == "1.9"
    assert pafs == {
        "trial": "14.3%",
        "person-time": "14.3%",
        "lack": "26.8%",
        "regression": "−35.1%",
        "levels": "71.4%",
        "curve": "50.0%",
    }


def test_a_project_of_format_3_opens_whole():
    results = {
        result.title: result for result in calculate_all(project_file.load(SAVED / "format-3.paf").kept)
    }
    study, people = results["sources"], results["checks"]
    assert len(results) == 8 and (study.cases, study.measures["paf"].value) == pytest.approx((400, 0.5))
    assert study.policies[0].measures["deaths_averted"].value == pytest.approx(100)
    assert people.measures["paf"].value == pytest.approx(1 - (10 / 31) / (40 / 71))
    assert people.checks[0].paf.value == pytest.approx(1 - (10 / 60) / (40 / 100))


def test_a_project_of_format_4_opens_whole():
    (study,) = calculate_all(project_file.load(SAVED / "format-4.paf").kept)[:1]
    assert study.policies[0].measures["deaths_averted"].value == pytest.approx(1000 * 0.06 * 1.5 / 1.45)


def test_a_project_of_format_4_opens_with_its_steps_and_its_summary_of_people():
    (study,) = calculate_all(project_file.load(SAVED / "format-4-steps.paf").kept)[:1]
    assert study.measures["attributable_deaths"].value == pytest.approx(362.3602)
    assert [step["do"] for step in study.steps] == ["summarise"]


def test_every_format_version_has_a_saved_project():
    assert {json.loads(path.read_bytes())["version"] for path in SAVED.glob("format-*.paf")} == set(
        range(1, project_file.VERSION + 1)
    )


@given(st.text(st.characters(codec="utf-8")), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_any_typed_text_comes_back(text, encoding):
    project = (
        Project()
        .with_values("rr", {"rr": text, "author": text})
        .with_values("table", {"tables": [[text] * 5]})
    )
    project = replace(project, kept=(replace(project.analysis(), name=text),))
    assert project_file.loads(project_file.dumps(project).decode().encode(encoding)) == project


def test_switching_to_proportions_converts_every_tab_and_changes_no_result():
    percent = Project().with_values(
        "rr",
        {
            "prevalence": "11,5",
            "prevalence_lower": "1 in 15",
            "prevalence_upper": "20",
            "target_prevalence": "5",
        },
    )
    proportion = percent.with_settings(Settings(proportions="proportion"))
    assert [proportion.tabs["rr"][key] for key in ("prevalence", "prevalence_lower", "rr")] == [
        "0.115",
        "1 in 15",
        "2.5",
    ]
    for mode in percent.tabs:
        assert calculate(proportion.analysis(mode)).measures == calculate(percent.analysis(mode)).measures


GOOD = project_file.dumps(Project())


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (GOOD[:900], "damaged"),
        (GOOD.replace(b'"version": 4', b'"version": 5'), "newer PAF Desk"),
        (GOOD.replace(b'"cohort"', b'"other"'), "table.design"),
        (GOOD.replace(b'"rr": "2.5"', b'"rr": "2.5", "rr": "3"'), "twice"),
        (GOOD.replace(b'"title-rows"', b'"no-such-code"'), "linelist.line_list"),
        (GOOD.replace(b'"assigned"', b'"unknown"'), "linelist.line_list"),
        (b"[" * 100_000, "nested more than 16"),
        (b'{"a": 1}', "other kind of JSON"),
        (b" " * (project_file.MOST_BYTES + 2**20), "limit is 128 MiB"),
    ],
    ids=range(9),
)
def test_a_file_that_cannot_be_opened_is_refused_and_never_overwritten(content, said, tmp_path):
    path = tmp_path / "p.paf"
    path.write_bytes(content)
    for action in (project_file.load, lambda path: project_file.save(Project(), path)):
        with pytest.raises(InputError, match=said):
            action(path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("call", "number", "said"),
    [
        ("fsync", errno.ENOSPC, "disk is full"),
        ("replace", errno.EACCES, "open in another program"),
        ("fsync", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_save_says_why_and_leaves_the_old_file_whole(call, number, said, tmp_path, monkeypatch):
    (tmp_path / "p.paf").write_bytes(GOOD)

    def fail(*arguments):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=said):
        project_file.save(Project(lesson="new"), tmp_path / "p.paf")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"p.paf": GOOD}


def kill_while_saving(path):
    """Run in a process of its own, which forks a saver and kills it at a random moment, 100 times."""
    rng, projects = random.Random(1), [Project(lesson=letter * 300_000) for letter in "ab"]
    project_file.save(projects[0], path)
    seen = set()
    for _ in range(100):
        if not (child := os.fork()):
            while True:
                for project in projects:
                    project_file.save(project, path)
        time.sleep(rng.uniform(0.005, 0.05))
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        seen.add(projects.index(project_file.load(path)))
    assert seen == {0, 1}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_kill_while_saving_never_leaves_a_broken_project(tmp_path):
    code = (
        "import pathlib, tests.model.projects.test_project_file as t; "
        f"t.kill_while_saving(pathlib.Path({str(tmp_path)!r}) / 'p.paf')"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def positions(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from positions(value)


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=5,
)


@given(st.randoms(use_true_random=False), junk, st.booleans(), st.binary(max_size=3))
def test_fuzz_any_project_gives_results_or_an_input_error(rng, value, remove, stray):
    data = json.loads(GOOD)
    owner, key = rng.choice(list(positions(data)))
    owner[key] = value
    if remove:
        del owner[key]
    content = json.dumps(data).encode()
    cut = rng.randrange(len(content))
    for candidate in (content, content[:cut] + stray + content[cut + 1 :]):
        try:
            project = project_file.loads(candidate)
            assert all(calculate(project.analysis(mode), quick=True).sentence for mode in project.tabs)
        except InputError as error:
            assert str(error)
