"""Files shaped like those that Excel, Stata, REDCap, Kobo, Epi Info, R and journals give."""

import json
from pathlib import Path

import pytest

from pafdesk.cli import main

FILES = Path(__file__).parent / "data" / "files"
CASES = json.loads((FILES / "cases.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_a_file_gives_its_right_answer_or_says_what_is_wrong(case, capsys):
    failed = main([case["command"], str(FILES / case["file"]), *case["args"], "--json"])
    printed = capsys.readouterr()
    if failed:
        assert case["refuse"] in printed.err
        return
    result = json.loads(printed.out)
    if "paf" in case:
        assert result["measures"]["paf"]["value"] == pytest.approx(
            case["paf"], abs=5e-4
        )  # Given to three places.
    else:
        assert any(case["warn"] in note["text"] for note in result["notes"] if note["level"] == "warning")
