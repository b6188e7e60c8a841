"""What a project stores is a code and its values, whatever the wording or the language."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pafdesk
from pafdesk import cli
from pafdesk.base.messages import SENTENCES
from pafdesk.base.text import Text
from pafdesk.model.inputs.saved_data import to_json
from pafdesk.model.modes import in_language, run
from pafdesk.model.projects import project_file
from tests.test_sample_files import CASES

SOURCE = Path(pafdesk.__file__).parent


def texts_in(data):
    if isinstance(data, dict | list):
        return [
            text for item in (data.values() if isinstance(data, dict) else data) for text in texts_in(item)
        ]
    return [data] if isinstance(data, Text) else []


@pytest.mark.parametrize(
    ("path", "case"), [case for case in CASES if "paf" in case.values[1] and "refuse" not in case.values[1]]
)
def test_no_sentence_of_ours_is_stored_as_text(path, case, monkeypatch, tmp_path):
    monkeypatch.chdir(path.parent)
    saved = []
    monkeypatch.setattr(project_file, "save", lambda project, _path: saved.append(project.analysis()))
    assert cli.main([case["command"], str(path), *case["args"], "--save", "p.paf"]) == 0
    (analysis,) = saved
    assert not texts_in(to_json(analysis.values.get("line_list") or analysis.values["grid"]))


def test_opening_a_project_knows_every_declared_message():
    declared = {
        node.args[0].value
        for path in SOURCE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "MessageType"
    }
    code = "import pafdesk; from pafdesk.base.messages import SENTENCES; print(*SENTENCES)"
    assert set(subprocess.check_output([sys.executable, "-c", code], text=True).split()) == declared


def test_every_stored_code_is_still_declared_and_needs_no_new_value():
    stored = json.loads((Path(__file__).parent / "data" / "message-codes.json").read_text("utf-8"))
    needed = {code: set(re.findall(r"\{(\w+)", sentence)) for code, sentence in SENTENCES.items()}
    assert needed.keys() == stored.keys(), "Add a new code to message-codes.json, and never remove one."
    assert not [code for code, names in stored.items() if not needed[code] <= set(names)]


def test_a_stored_message_follows_the_language_of_the_report():
    rows = [["ill", "ate"], *[[1, 1], [0, 1], [1, 0], [0, 0]] * 10, [1, 8]]
    project = project_file.project_of(run("linelist", {"file": rows, "outcome": "ill"}).analysis)
    reopened = project_file.loads(project_file.dumps(project)).analysis()
    assert "Dans “ate”" in str(in_language(reopened, "fr"))
