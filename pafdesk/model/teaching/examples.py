"""The ready projects of the Examples menu."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from pafdesk.base import language
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.modes import MODES
from pafdesk.model.modes.burden import as_typed
from pafdesk.model.modes.burden.importing import imported
from pafdesk.model.modes.burden.rules import PolicyRule
from pafdesk.model.projects.project import Project
from pafdesk.tables.files import read_table

#: The endings of the keys that hold words for people.
_WORDED = ("title", "lesson", "source", "_name", "population", "adjusted_for", "grid", "tables")


@dataclass(frozen=True)
class Example:
    title: str
    project: Project


def _values_of(key: str, typed: Any) -> dict[str, Any]:
    """The tab's values that one entry of the examples' file stands for."""
    match key:
        case "grid":
            return {key: as_typed.table_of(typed[0], typed[1:])}
        case "files":
            tables = (read_table(resource("resources/examples") / name) for name in typed)
            return as_typed.as_values([source for table in tables for source in imported(table)])
        case "rules":
            parts = ("title", "factor", "action", "amount", "to")
            return {"policies": tuple(PolicyRule(*(rule.get(part, "") for part in parts)) for rule in typed)}
    return {key: typed}


def _analysis(mode: str, name: str, typed: dict[str, Any]) -> Analysis:
    values = MODES[mode].values(example=not typed)
    for key, entry in typed.items():
        values |= _values_of(key, entry)
    return Analysis(mode, example_values.marked(MODES[mode].fields.values(), values), name=name)


def entries(translate: Callable[[str], str]) -> dict[str, Any]:
    """Those of the examples' file, with their words passed through `translate`."""

    def told(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {
                told(name, "title") if key == "kept" else name: told(part, name)
                for name, part in value.items()
            }
        if isinstance(value, list):
            return [told(part, key) for part in value]
        has_words = key.endswith(_WORDED) and re.search(r"[a-z]{3}|[A-Z]{4}", value)
        return str(translate(" ".join(value.split()))) if has_words else value

    return dict(told(tomllib.loads(resource("resources/examples.toml").read_text("utf-8")), ""))


def examples() -> dict[str, Example]:
    return _examples(language.current())


@cache
def _examples(code: str) -> dict[str, Example]:
    found = {}
    for key, entry in entries(_).items():
        shared = entry.get("inputs", {})
        kept = tuple(
            _analysis(entry["mode"], name, shared | typed) for name, typed in entry.get("kept", {}).items()
        )
        lesson = _("{lesson}\nSource: {source}").format(
            lesson=" ".join(entry["lesson"].split()), source=entry["source"]
        )
        project = Project(kept=kept, lesson=str(lesson)).showing(
            kept[0] if kept else _analysis(entry["mode"], "", shared)
        )
        found[key] = Example(entry["title"], project)
    return found
