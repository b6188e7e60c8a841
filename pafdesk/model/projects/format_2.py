"""From format 2 to format 3.

Sentences become messages, and the values that they quoted from cells are dropped.
"""

from typing import Any

from pafdesk.model.columns.names import canonical, find_name
from pafdesk.model.projects.format_2_wording import as_message, is_quotable

Json = dict[str, Any]

_ROLES = ("outcome", "exposure", "by", "count", "matched", "weight", "cluster", "survey_strata", "time")
_UNFINISHED = {"message": "unfinished"}


def _guess(old: Json) -> Json:
    guess = dict(old)
    text = guess.pop("text")
    # A sentence that is not known may quote a column's values, unless it is about the file as a whole.
    may_quote = bool(guess["columns"]) or guess["certainty"] == "open"
    guess["wording"] = as_message(text) or (_UNFINISHED if may_quote else text)
    guess["answers"] = [
        item | {"label": as_message(item["label"]) or item["label"]}
        for item in old["answers"]
        if not (may_quote and _quotes_cells(item))
    ]
    return guess


def _quotes_cells(answer: Json) -> bool:
    return any(
        keyword in ("yes", "no", "missing", "reference") and not is_quotable(text.rpartition("=")[2])
        for keyword, text in answer["arguments"]
    )


def _rule(old: Json) -> Json:
    rule = dict(old)
    rule["kind"] = rule.pop("role")
    return rule


def _applied_coding(old: Json, recipe: Json) -> Json:
    """Drops the values that were counted as missing, unless they are common or the user named them."""
    named = {
        canonical(part)
        for rule in recipe["rules"]
        for text in rule["missing"]
        for part in (text, *text.split(","))
    }
    missing = (value if value in named or is_quotable(value) else "(rare)" for value in old["missing"])
    return _rule(old) | {"missing": sorted(set(missing))}


def _recipe(old: Json, names: list[str]) -> Json:
    """Names are respelled as the file has them, since they are now compared exactly."""

    def spelled(name: str) -> str:
        return (name and find_name(name, names)) or name

    recipe = dict(old)
    recipe["exposure"] = recipe.pop("exposures")
    assigned = []
    for role in _ROLES:
        columns = recipe.pop(role)
        assigned += [
            [role, spelled(name)] for name in ([columns] if isinstance(columns, str) else columns) if name
        ]
    settings = [{"option": "curved", "column": spelled(name)} for name in recipe.pop("curved")]
    if at := recipe.pop("at").strip():
        settings.append({"option": "at", "text": at})
    key = recipe.pop("key")
    return recipe | {
        "assigned": assigned,
        "settings": settings,
        "keys": [key] if key else [],
        "headline": spelled(old["headline"]),
        "split": list(map(spelled, old["split"])),
        "define": [[spelled(name), condition] for name, condition in old["define"]],
        "rules": [_rule(rule) | {"column": spelled(rule["column"])} for rule in old["rules"]],
    }


def _one_or_none(items: list[Any]) -> Any:
    return items[0] if items else None


def _fractions(old: Json) -> Json:
    exposures = zip(old["own"], old["shares"], old["parts"], old["crude"], strict=True)
    prevalence = None
    if old["everyone"]:
        keys = "share", "error", "correlation_if_none", "correlation_if_all"
        prevalence = dict(zip(keys, old["prevalence"], strict=True), if_all=old["everyone"][0])
    return {
        "design": old["design"],
        "joint": old["joint"],
        "exposures": [
            {"own": own, "share": share, "parts": parts, "crude": _one_or_none(crude)}
            for own, share, parts, crude in exposures
        ],
        "prevalence": prevalence,
    }


def _summary(old: Json) -> Json:
    summary = dict(old)
    del summary["profiled"]
    reasons = zip(summary.pop("reasons"), old["left_out"], strict=True)
    over_time = zip(summary.pop("times"), summary.pop("over_time"), strict=True)
    follow_up = {
        "horizon": summary.pop("horizon"),
        "followed": summary.pop("followed"),
        "over_time": list(map(list, over_time)),
    }
    return summary | {
        "left_out": [{"reason": as_message(reason) or reason, "count": count} for reason, count in reasons],
        "follow_up": follow_up if old["kind"] == "cox" else None,
        "fractions": list(map(_fractions, old["fractions"])),
        "exposures": [
            exposure
            | {
                "levels": [
                    level | {"crude_ratio": _one_or_none(level["crude_ratio"])}
                    for level in exposure["levels"]
                ]
            }
            for exposure in old["exposures"]
        ],
    }


def _column(old: Json) -> Json:
    is_yes_and_no = bool(old["counts"]) and " / " in old["about"]
    about = None if is_yes_and_no else as_message(old["about"])
    return old | {
        "about": about or ("" if old["role"] == "other" else old["about"]),
        "counts": old["counts"] or None,
    }


def _came_from_access(old: Json) -> bool:
    return any(name.lower().endswith((".mdb", ".accdb")) for name in (old["file"], old["recipe"]["join"]))


def _tally(old: Json) -> Json:
    tally = dict(old)
    del tally["definitions"]  # They follow from the recipe.
    how = {key: tally.pop(key) for key in ("encoding", "header_row", "row_names")}
    how["sheet"] = old["sheet"] if tally.pop("sheet_chosen") else ""
    if old["file"] in ("pasted data", "data from Python"):
        tally["file"] = as_message(old["file"])
    guesses = list(map(_guess, old["guesses"]))
    if _came_from_access(old):
        guesses.insert(
            0, {"certainty": "likely", "code": "reload-access", "wording": {"message": "old-access-reader"}}
        )
    names = [column["name"] for column in old["columns"]] or [rule["column"] for rule in old["coding"]]
    regression = _one_or_none([_summary(summary) for summary in tally.pop("fitted")])
    return tally | {
        "how": how,
        "recipe": _recipe(old["recipe"], names),
        "question": old["question"] and (as_message(old["question"]) or _UNFINISHED),
        "guesses": guesses,
        "controls_seen": as_message(old["controls_seen"]) or old["controls_seen"],
        "rows_left_out": [
            step | {"reason": as_message(step["reason"]) or step["reason"]} for step in old["rows_left_out"]
        ],
        "regression": regression,
        "coding": [_applied_coding(rule, old["recipe"]) for rule in old["coding"]],
        "columns": list(map(_column, old["columns"])),
        "left_out": [
            [name, as_message(reason) or {"message": "some-unclear-values"}]
            for name, reason in old["left_out"]
        ],
    }


def upgraded(saved: Json) -> Json:
    if "line_list" in saved:
        return saved | {"line_list": _tally(saved["line_list"])}
    if "grid" in saved:
        return saved | {"grid": saved["grid"] | {"guesses": list(map(_guess, saved["grid"]["guesses"]))}}
    return saved
