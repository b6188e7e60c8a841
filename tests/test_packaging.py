import re
import runpy
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PACKAGING = Path(__file__).parents[1] / "packaging"
contents, pins = (runpy.run_path(str(PACKAGING / name)) for name in ("contents.py", "pins.py"))
PURE = [
    "xlsxwriter",
    "narwhals",
    "openpyxl",
    "et_xmlfile",
    "xlrd",
    "pyopenvba",
    "access_parser",
    "construct",
    "docx",
]


def test_every_bundled_distribution_has_its_licence(tmp_path):
    for name in PURE:
        (tmp_path / "_internal" / name).mkdir(parents=True)
    entries = [(f"{name}/__init__.pyc", f"compiled/{name}/__init__.pyc", "DATA") for name in PURE]
    for bundled, lacking in ((entries, []), (entries[:1] + entries[2:], ["narwhals"])):
        (tmp_path / "LICENCES.txt").write_text(contents["licence_texts"](bundled), "utf-8")
        assert contents["unlicensed"](tmp_path) == lacking


@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_each_system_pins_every_library_once(platform):
    def name(line):
        return line.partition("==")[0].lower().replace("_", "-")

    pinned = list(map(name, pins["pinned"](platform).splitlines()))
    assert len(pinned) == len(set(pinned)) and set(map(name, pins["lowest"]())) <= set(pinned)


def test_the_notice_names_every_library_that_is_shipped():
    notice = (PACKAGING.parent / "resources" / "licences" / "0-notice.txt").read_text("utf-8")
    named = {canonicalize_name(word) for word in re.findall(r"[\w-]+", notice)}
    waiting, shipped = list(map(Requirement, pins["required"](developing=False))), set()
    while waiting:
        requirement = waiting.pop()
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            shipped.add(canonicalize_name(requirement.name))
            waiting += map(Requirement, metadata.requires(requirement.name) or [])
    assert len(shipped) > 15 and shipped <= named
