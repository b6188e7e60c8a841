"""The versions of the libraries: those that each system's build pins, and the lowest that are allowed."""

import re
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
_OVERRIDES = {"win32": "constraints-windows.txt", "darwin": "constraints-macos.txt"}


def pinned(platform: str) -> str:
    """The text of a constraints file."""
    names = ["constraints.txt", *filter(None, [_OVERRIDES.get(platform)])]
    lines = [line for name in names for line in (HERE / name).read_text().splitlines() if "==" in line]
    return "\n".join({line.partition("==")[0]: line for line in lines}.values())


def required(developing: bool) -> list[str]:
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *(project["optional-dependencies"]["dev"] if developing else [])]


def lowest() -> list[str]:
    return [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in required(developing=False)]
