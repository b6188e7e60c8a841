"""The ready projects of the Examples menu."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.modes import MODES
from pafdesk.model.modes.burden.as_typed import table_of
from pafdesk.model.projects.project import Project


@dataclass(frozen=True)
class Example:
    title: str
    project: Project


def _analysis(mode: str, name: str, typed: dict[str, Any]) -> Analysis:
    if "grid" in typed:
        typed = typed | {"grid": table_of(typed["grid"][0], typed["grid"][1:])}
    values = MODES[mode].values(example=not typed) | typed
    return Analysis(mode, example_values.marked(MODES[mode].fields.values(), values), name=name)


@cache
def examples() -> dict[str, Example]:
    found = {}
    for key, entry in tomllib.loads(resource("resources/examples.toml").read_text("utf-8")).items():
        shared = entry.get("inputs", {})
        kept = tuple(
            _analysis(entry["mode"], name, shared | typed) for name, typed in entry.get("kept", {}).items()
        )
        lesson = _("{lesson}\nSource: {source}").format(
            lesson=" ".join(entry["lesson"].split()), source=entry["source"]
        )
        project = Project(kept=kept, lesson=lesson).showing(
            kept[0] if kept else _analysis(entry["mode"], "", shared)
        )
        found[key] = Example(entry["title"], project)
    return found
