"""What each release offered to programs is still there, and what it saved still opens whole.

The files in data/ were written by those releases, and are never edited.
"""

import inspect
import json
import re
from pathlib import Path

import pytest

import pafdesk
from pafdesk import cli
from pafdesk.base.messages import SENTENCES, Message
from pafdesk.base.text import _
from pafdesk.model.inputs.saved_data import to_json
from pafdesk.model.modes import COMMANDS, calculate
from pafdesk.model.modes.arguments import offered
from pafdesk.model.modes.line_list import options
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.projects import project_file
from pafdesk.model.results.measures import CATALOGUE
from tests.checks import codes, triple

DATA = Path(__file__).parent / "data"
RELEASES = [json.loads(path.read_text("utf-8")) for path in sorted(DATA.glob("released-*.json"))]
FORMAT_1, FORMAT_2, FORMAT_3 = (
    json.loads((DATA / f"format-{n}" / "results.json").read_text("utf-8")) for n in (1, 2, 3)
)


def each(part):
    return [pytest.param(release, name, id=name) for release in RELEASES for name in release[part]]


@pytest.mark.parametrize("release", RELEASES)
def test_every_public_name_and_measure_key_is_still_there(release):
    assert all(name in pafdesk.__all__ and hasattr(pafdesk, name) for name in release["names"])
    assert set(release["measure_keys"]) <= set(CATALOGUE)


@pytest.mark.parametrize(("release", "name"), each("functions"))
def test_a_released_call_still_fits_its_function(release, name):
    then, now = release["functions"][name], inspect.signature(getattr(pafdesk, name)).parameters
    in_order = [key for key, item in now.items() if item.kind is item.POSITIONAL_OR_KEYWORD]
    required = {key for key, item in now.items() if item.default is item.empty} - {"options"}
    assert in_order[: len(then["positional"])] == then["positional"]
    assert set(then["keywords"]) <= set(now)
    assert required <= set(then["required"])
    fields = {item.key: item for item in offered(*COMMANDS[then["command"]])}
    arguments = {item.key for item in COMMANDS[then["command"]][1].arguments}
    assert set(then["options"]) <= {*fields, *arguments, "level", "intervals", "language"}
    for key, choices in release["choices"][then["command"]].items():
        assert set(choices) <= set(fields[key].choices)


@pytest.mark.parametrize(("release", "command"), each("flags"))
def test_every_released_flag_is_still_taken(release, command, capsys):
    with pytest.raises(SystemExit):
        cli.main([command, "--help"])
    listed = re.findall(r"(?m)^  (-[\w-]+)(?: \w+)?(?:, (--[\w-]+))?", capsys.readouterr().out)
    assert set(release["flags"][command]) <= {flag for pair in listed for flag in pair}


def test_results_and_errors_keep_their_attributes_and_json_keys():
    result = pafdesk.from_strata([(43, 11, 3, 18), (4, 1, 3, 8)])
    data = result.to_dict()
    for item, form, keys in (
        (result, data, {"measures", "notes", "rows", "groups", "outcomes", "totals", "sentence", "level"}),
        (result.measures["paf"], data["measures"]["paf"], {"value", "lower", "upper", "method"}),
        (result.rows[0], data["rows"][0], {"name", "measures", "counts"}),
        (pafdesk.Note("code", "info", "text"), data["notes"][0], {"code", "level", "text"}),
    ):
        assert keys <= set(form) and all(hasattr(item, key) for key in keys)
    assert pafdesk.InputError("message", "rr").field == "rr"
    assert {"measure", "value", "lower", "upper"} <= set(result.to_records()[0])
    assert list(inspect.signature(pafdesk.write_report).parameters)[:5] == [
        "result",
        "path",
        "sections",
        "paper",
        "language",
    ]


def check_inputs(now, then):
    """All that the user typed or chose is still there, though a later format may hold it in another shape."""
    for key, saved in then.items():
        if key == "grid":
            assert [now[key].header, now[key].roles, now[key].rows] == [
                saved["header"],
                saved["roles"],
                saved["rows"],
            ]
            assert [str(guess.wording) for guess in now[key].guesses] == saved.get(
                "remarks", [guess["text"] for guess in saved.get("guesses", [])]
            )
        elif key == "line_list":
            check_tally(now[key], saved)
        else:
            assert holds({key: now[key]}, {key: saved})


def check_tally(now, then):
    for key in {"file", "path", "sha256", "sheet", "people", "rows_read"} & then.keys():
        assert getattr(now, key) == then[key]
    assert list(now.strata) == then["strata"]
    assert [to_json(item.tables) for item in now.exposures] == [item["tables"] for item in then["exposures"]]
    assert [name for name, _why in now.left_out] == [name for name, _why in then["left_out"]]
    recipe = to_json(now.recipe) | {"key": "".join(now.recipe.keys), "at": now.recipe.text(options.AT)}
    recipe |= {
        key: (now.recipe.columns if role.several else now.recipe.column)(role) for key, role in ROLES.items()
    }
    recipe |= {"exposures": recipe["exposure"], "curved": now.recipe.columns_with(options.CURVED)}
    recipe["rules"] = [{**rule, "role": rule["kind"]} for rule in recipe["rules"]]
    for key, saved in then["recipe"].items():
        found = recipe[key]
        if key == "rules":
            found = [{part: rule[part] for part in old} for rule, old in zip(found, saved, strict=True)]
        assert json.dumps(found).lower() == json.dumps(saved).lower(), key


def opened_whole(path):
    """The project as it opens, and again after it is saved in the present format."""
    saved, project = json.loads(path.read_bytes()), project_file.load(path)
    assert project_file.loads(project_file.dumps(project)) == project
    assert (project.tab, project.lesson, vars(project.settings)) == (
        saved["tab"],
        saved["lesson"],
        saved["settings"],
    )
    for mode, inputs in saved["tabs"].items():
        check_inputs(project.tabs[mode], inputs)
    for kept, then in zip(project.kept, saved["kept"], strict=True):
        assert (kept.name, kept.mode, vars(kept.settings)) == (then["name"], then["mode"], then["settings"])
        check_inputs(kept.values, then["inputs"])
    return project


@pytest.mark.parametrize("mode", FORMAT_1)
def test_a_format_1_project_of_each_mode_opens_whole(mode):
    project, expected = opened_whole(DATA / "format-1" / f"{mode}.paf"), FORMAT_1[mode]
    for analysis in (project.analysis(), *project.kept):
        result = calculate(analysis)
        assert result.measures["paf"].value == pytest.approx(expected["paf"], abs=1e-12)
        assert set(expected["measures"]) <= set(result.measures)
        assert [row.name for row in result.rows] == expected["rows"]
        assert [group.name for group in result.groups] == expected["groups"]


@pytest.mark.parametrize("name", FORMAT_2)
def test_a_format_2_project_of_each_kind_opens_whole(name):
    project, expected = opened_whole(DATA / "format-2" / f"{name}.paf"), FORMAT_2[name]
    result = calculate(project.analysis())
    for key, figures in expected["measures"].items():
        given = [figure for figure in figures if figure is not None]
        assert list(triple(result.measures[key]))[: len(given)] == pytest.approx(given, rel=1e-9), key
    assert [row.name for row in result.rows] == expected["rows"]
    assert set(expected["notes"]) <= codes(result)
    assert ("reload-access" in codes(result)) == (name == "access")


@pytest.mark.parametrize("name", FORMAT_2)
def test_the_sentences_of_a_format_2_project_do_not_depend_on_the_present_wording(name, monkeypatch):
    tabs = project_file.load(DATA / "format-2" / f"{name}.paf").tabs
    tally = tabs["linelist"]["line_list"]
    stored = [guess.wording for guess in (*tally.guesses, *tabs["burden"]["grid"].guesses)]
    stored += [step.reason for step in tally.rows_left_out] + [reason for _name, reason in tally.left_out]
    stored += [column.about for column in tally.columns if column.about and not column.counts]
    stored += [step.reason for step in tally.regression.left_out] if tally.regression else []
    assert all(isinstance(item, Message) and item.code != "unfinished" for item in stored)
    for code in SENTENCES:
        monkeypatch.setitem(SENTENCES, code, _("Reworded"))
    assert project_file.load(DATA / "format-2" / f"{name}.paf").tabs == tabs


def holds(now, then):
    """Whether saved data has all that it had. A later format may add keys."""
    if isinstance(then, dict):
        if then.get("ratios") == "together":  # The default of formats 1 to 3 becomes that of format 4.
            then = then | {"ratios": "auto"}
        return all(key in now and holds(now[key], item) for key, item in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("name", FORMAT_3)
def test_a_format_3_project_of_each_kind_opens_whole(name):
    path, expected = DATA / "format-3" / f"{name}.paf", FORMAT_3[name]
    project = project_file.load(path)
    then, now = json.loads(path.read_bytes()), json.loads(project_file.dumps(project))
    for part in ("tab", "lesson", "settings", "tabs", "kept"):
        assert holds(now[part], then[part]), part
    result = calculate(project.analysis())
    for key, figures in expected["measures"].items():
        given = [figure for figure in figures if figure is not None]
        assert list(triple(result.measures[key]))[: len(given)] == pytest.approx(given, rel=1e-7), key
    assert [row.name for row in result.rows] == expected["rows"]
    averted = {row.name: row.measures["cases_averted"].value for row in result.policies}
    assert averted == pytest.approx(expected["policies"], rel=1e-7)
    assert set(expected["notes"]) <= codes(result)


def test_every_released_note_code_is_still_given_somewhere():
    source = "".join(path.read_text("utf-8") for path in Path(pafdesk.__file__).parent.rglob("*.py"))
    assert not [code for release in RELEASES for code in release["note_codes"] if f'"{code}"' not in source]
