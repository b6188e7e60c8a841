"""From format 1 to format 2. This knows only those two, so it never changes."""

from typing import Any

from pafdesk.base.language import ENGLISH, speaking
from pafdesk.model.columns.names import same_name
from pafdesk.model.inputs import example_values
from pafdesk.model.modes import MODES

_RULE = {
    "column": "",
    "yes": [],
    "no": [],
    "missing": [],
    "valid": [],
    "cut": "",
    "reference": "",
    "role": "",
    "label": "",
}
_RECIPE = {
    **{key: [] for key in ("exposures", "by", "rules", "define", "split", "curved")},
    **dict.fromkeys(("outcome", "headline", "count", "where", "join", "key", "at"), ""),
    **dict.fromkeys(("matched", "weight", "cluster", "survey_strata", "time"), ""),
    "method": "strata",
}
_NEW_IN_TALLY: dict[str, Any] = {
    **dict.fromkeys(("file", "path", "sha256", "sheet", "encoding", "row_names", "question"), ""),
    **dict.fromkeys(("header_row", "rows_read", "people", "no_outcome", "no_stratum"), 0),
    **{key: [] for key in ("rows_left_out", "fitted", "columns", "definitions")},
}
#: Where its examples differed from the present ones.
_EXAMPLES: dict[str, dict[str, Any]] = {
    "linelist": {"design": "cohort"},
    "table": {"tables": [["", "80", "920", "30", "970"]]},
}


def _guess(text: str, column: str = "") -> dict[str, Any]:
    """A remark on the file; or, with a column, a question about its coding."""
    certainty, code = ("open", "coding-unclear") if column else ("certain", "file-read-as")
    return {
        "certainty": certainty,
        "code": code,
        "text": text,
        "columns": [column] if column else [],
        "answers": [],
    }


def _tally(old: dict[str, Any]) -> dict[str, Any]:
    """Its remarks and unclear columns become guesses. It did not count why people were missing."""
    tally = _NEW_IN_TALLY | old
    reasons = dict(old["left_out"])
    left_out = "“{}” was left out: {}. Say which values count as yes and no to include it."
    guesses = [_guess(text) for text in tally.pop("remarks")]
    guesses += [_guess(left_out.format(name, reasons[name]), name) for name in tally.pop("unclear")]
    outcome = old["recipe"]["outcome"]
    has_controls = any(
        "control" in rule["no"] for rule in old["coding"] if same_name(rule["column"], outcome)
    )
    return tally | {
        "recipe": _RECIPE | old["recipe"] | {"rules": [_RULE | rule for rule in old["recipe"]["rules"]]},
        "sheet_chosen": bool(old["sheet"]),
        "guesses": guesses,
        "controls_seen": "the outcome is coded case / control" if has_controls else "",
        "coding": [_RULE | rule for rule in old["coding"]],
        "exposures": [{"levels": [], "scores": [], "level_counts": [], **item} for item in old["exposures"]],
    }


def _grid(old: dict[str, Any]) -> dict[str, Any]:
    """It gave a result for small percentages, so they bring a warning and not a question."""
    grid = {"percents_seen": True, **old}
    grid["guesses"] = [_guess(text) for text in grid.pop("remarks")]
    return grid


def upgraded(saved: dict[str, Any]) -> dict[str, Any]:
    if "line_list" in saved:
        return {"design": "cohort", **saved, "line_list": _tally(saved["line_list"])}
    return saved | {"grid": _grid(saved["grid"])} if "grid" in saved else saved


def with_examples_marked(mode: str, values: dict[str, Any]) -> dict[str, Any]:
    """Format 1 did not mark examples. A tab that nobody touched can still be known for one."""
    tab_fields = MODES[mode].fields.values()
    with speaking(ENGLISH):  # It had no other language.
        example = MODES[mode].values(example=True)
    example = example_values.marked(tab_fields, example | _EXAMPLES.get(mode, {}))
    marked = example_values.marked(tab_fields, values)
    # Structured data is known by its marks.
    keys = [key for item in tab_fields if not item.editor for key in item.keys]
    return marked if all(marked[key] == example[key] for key in keys) else values
