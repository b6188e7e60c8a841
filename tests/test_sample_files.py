"""Files shaped like those that Excel, Access, Stata, REDCap, Kobo, Epi Info, R and journals give."""

import json
import re
from pathlib import Path

import pytest

from pafdesk.cli import main

DATA = Path(__file__).parent / "data"
FOLDERS = [DATA / name for name in ("files", "formats", "line-lists", "studies", "steps")]
CASES = [
    pytest.param(folder / case["file"], case, id=case["file"])
    for folder in FOLDERS
    for case in json.loads((folder / "cases.json").read_text("utf-8"))
]
REFUSED = {"population-weight.csv"}
#: The right PAF of each of these is that of a check, which must matter and so give a warning.
RIGHT_AFTER_CHECK = {
    "skipped-symptoms.csv": "blanks-mean-no",
    "equal-cases-regression.csv": "design",
    "matched-name.xlsx": "matching",
    "redcap-unfilled.csv": "unfilled-forms",
    "near-codes.csv": "unknown-codes",
}
#: These have no one right PAF. That of competing.csv is from the Aalen-Johansen estimator, which is not ours.
ONLY_WARNED = {
    "repeated-ids.csv",
    "two-diseases.csv",
    "labelled-codes.dta",
    "imputations.csv",
    "competing.csv",
}


def names(cause, message):
    """Whether a message has the cause as a word of its own, so that "id" is not found in "valid"."""
    return re.search(rf"(?<![^\W_]){re.escape(cause)}(s|ed)?(?![^\W_])", message) is not None


def test_a_cause_must_be_a_whole_word():
    assert names("id", "repeated in “id”") and not names("id", "not a valid number")


@pytest.mark.parametrize(("path", "case"), CASES)
def test_a_file_gives_its_right_answer_or_says_what_is_wrong(path, case, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(path.parent)
    outputs = ["--save", str(tmp_path / "p.paf"), "--report", str(tmp_path / "r.html")]
    failed = main(
        [case["command"], str(path), *case["args"], "--json", *(outputs if "private" in case else [])]
    )
    printed = capsys.readouterr()
    has_answer = not case.keys().isdisjoint({"paf", "measures", "policies"}) or path.name in ONLY_WARNED
    assert bool(failed) == (path.name in REFUSED or not has_answer)
    if failed:
        assert names(case["refuse"], printed.err.replace(path.name, ""))
        return
    result = json.loads(printed.out)
    if "measures" in case:
        found = {key: result["measures"][key]["value"] for key in case["measures"]}
        assert found == pytest.approx(case["measures"], rel=1e-5)
    elif "policies" in case:
        found = {row["name"]: row["measures"]["cases_averted"]["value"] for row in result["policies"]}
        assert found == pytest.approx(case["policies"])
    elif path.name in ONLY_WARNED:
        assert any(
            names(case["warn"], note["text"]) for note in result["notes"] if note["level"] == "warning"
        )
    else:
        paf = result["measures"]["paf"]
        if code := RIGHT_AFTER_CHECK.get(path.name):
            (paf,) = (
                check["paf"] for check in result["checks"] if check["matters"] and check["code"] == code
            )
        assert paf["value"] == pytest.approx(case["paf"], abs=5e-4)  # It is given to three places.
    if "private" in case:
        assert case["private"] not in printed.out + "".join(
            item.read_text("utf-8") for item in tmp_path.iterdir()
        )


def _without(arguments, flags):
    dropped = {index + step for index, text in enumerate(arguments) if text in flags for step in (0, 1)}
    return [text for index, text in enumerate(arguments) if index not in dropped]


@pytest.mark.parametrize(
    ("path", "case"),
    [case for case in CASES if "refuse" not in case.values[1] and "warn" not in case.values[1]],
)
def test_a_results_steps_give_the_same_result_with_no_detectors(path, case, capsys, monkeypatch):
    def result_of(arguments):
        assert main([case["command"], str(path), *arguments, "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        return {
            key: found.get(key) for key in ("measures", "rows", "groups", "policies", "sentence", "steps")
        }

    monkeypatch.chdir(path.parent)
    first = result_of(case["args"])
    again = ["--steps", json.dumps(first["steps"]), "--no-guessing"]
    shorthands = ("--where", "--columns", "--define", "--join", "--key", "--split")
    for flags in (("--steps",), ("--steps", *shorthands)):
        assert result_of([*_without(case["args"], flags), *again]) == first
