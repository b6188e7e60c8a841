"""What release 1.0.0 offered to programs is still there, and what it saved still opens whole.

The files in data/ were written by that release, and are never edited.
"""

import inspect
import json
import pkgutil
import re
from importlib import import_module
from pathlib import Path

import pytest

import pafdesk
from pafdesk import cli, model
from pafdesk.model.modes import COMMANDS, calculate
from pafdesk.model.modes.arguments import offered
from pafdesk.model.projects import project_file
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.notes import NoteType

DATA = Path(__file__).parent / "data"
RELEASED = json.loads((DATA / "released-1.0.0.json").read_text("utf-8"))
SAVED_RESULTS = json.loads((DATA / "format-1" / "results.json").read_text("utf-8"))


def test_every_public_name_and_measure_key_is_still_there():
    assert all(name in pafdesk.__all__ and hasattr(pafdesk, name) for name in RELEASED["names"])
    assert set(RELEASED["measure_keys"]) <= set(CATALOGUE)


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_released_call_still_fits_its_function(name):
    then, now = RELEASED["functions"][name], inspect.signature(getattr(pafdesk, name)).parameters
    in_order = [key for key, item in now.items() if item.kind is item.POSITIONAL_OR_KEYWORD]
    required = {key for key, item in now.items() if item.default is item.empty} - {"options"}
    assert in_order[: len(then["positional"])] == then["positional"]
    assert set(then["keywords"]) <= set(now)
    assert required <= set(then["required"])
    fields = {item.key: item for item in offered(*COMMANDS[then["command"]])}
    assert set(then["options"]) <= {*fields, "level", "intervals"}
    for key, choices in RELEASED["choices"][then["command"]].items():
        assert set(choices) <= set(fields[key].choices)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_still_taken(command, capsys):
    with pytest.raises(SystemExit):
        cli.main([command, "--help"])
    listed = re.findall(r"(?m)^  (-[\w-]+)(?: \w+)?(?:, (--[\w-]+))?", capsys.readouterr().out)
    assert set(RELEASED["flags"][command]) <= {flag for pair in listed for flag in pair}


def test_results_and_errors_keep_their_attributes_and_json_keys():
    result = pafdesk.from_strata([(43, 11, 3, 18), (4, 1, 3, 8)])
    data = result.to_dict()
    for item, form, keys in (
        (result, data, {"measures", "notes", "rows", "groups", "sentence", "level"}),
        (result.measures["paf"], data["measures"]["paf"], {"value", "lower", "upper", "method"}),
        (result.rows[0], data["rows"][0], {"name", "measures", "counts"}),
        (pafdesk.Note("code", "info", "text"), data["notes"][0], {"code", "level", "text"}),
    ):
        assert keys <= set(form) and all(hasattr(item, key) for key in keys)
    assert pafdesk.InputError("message", "rr").field == "rr"


def holds(now, then):
    """Whether all that was saved is still there. A later format may have added keys."""
    if isinstance(then, dict):
        if "remarks" in then:  # What format 1 said of a file is now among the guesses.
            then = dict(then)
            said = {text for guess in now["guesses"] for text in (guess["text"], *guess["columns"])}
            if not said >= {*then.pop("remarks"), *then.pop("unclear", ())}:
                return False
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("mode", SAVED_RESULTS)
def test_a_format_1_project_of_each_mode_opens_whole(mode):
    path, expected = DATA / "format-1" / f"{mode}.paf", SAVED_RESULTS[mode]
    project, saved = project_file.load(path), json.loads(path.read_bytes())
    del saved["version"], saved["written_by"]
    assert holds(json.loads(project_file.dumps(project)), saved)
    for analysis in (project.analysis(), *project.kept):
        result = calculate(analysis)
        assert result.measures["paf"].value == pytest.approx(expected["paf"], abs=1e-12)
        assert set(expected["measures"]) <= set(result.measures)
        assert [row.name for row in result.rows] == expected["rows"]
        assert [group.name for group in result.groups] == expected["groups"]


def test_every_released_note_code_is_still_declared():
    modules = [import_module(item.name) for item in pkgutil.walk_packages(model.__path__, "pafdesk.model.")]
    declared = {
        item.code for module in modules for item in vars(module).values() if isinstance(item, NoteType)
    }
    rows = [["ill", "ate", "drank"], *[["y", "y", 1], ["n", "n", 2], ["y", "n", 1], ["n", "y", 2]] * 3]
    guessing = (
        pafdesk.from_line_list(rows, "ill"),
        pafdesk.from_burden_table([{"factor": "x", "prevalence": 25, "rr": 2}]),
    )
    assert set(RELEASED["note_codes"]) <= declared | {
        note.code for result in guessing for note in result.notes
    }
