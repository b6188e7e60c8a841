"""Decides what goes into the frozen build, and gathers the licences of all that does."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

#: PyInstaller's record of a file: its name in the build, where it comes from, and its kind.
Entry = tuple[str, str, str]

UNUSED_MODULES = [
    "scipy",
    "pandas",
    "polars",
    "pyarrow",
    "statsmodels",
    "matplotlib",
    "PIL",
    "h5py",
    "numba",
    "cupy",
    "OpenGL",
    "IPython",
    "jinja2",
    "yaml",
    "defusedxml",
    "pytest",
    "_pytest",
    "hypothesis",
    "setuptools",
    "pkg_resources",
    "distutils",
    "tkinter",
    "sqlite3",
    "ssl",
    "_ssl",
    "_hashlib",
    "readline",
    "curses",
    "_curses",
    "pydoc_data",
    "rich",
    "pygments",
    "numpy.f2py",
    "numpy.testing",
    "numpy.fft",
    "lxml.objectify",
    "lxml.isoschematron",
    "pyqtgraph.examples",
    "pyqtgraph.opengl",
    "pyqtgraph.jupyter",
    "pyqtgraph.flowchart",
    "asyncio",
    "xmlrpc",
    "_pydecimal",
    "narwhals._dask",
    "narwhals._duckdb",
    "narwhals._ibis",
    "narwhals._spark_like",
    "narwhals._arrow",
    "narwhals._polars",
    "PySide6.QtNetwork",
    "PySide6.QtQml",
    "PySide6.QtQuick",
    "PySide6.QtDBus",
    "PySide6.QtUiTools",
]
_UNUSED_PLUGINS = (
    r"plugins/(egldeviceintegrations|generic|iconengines|imageformats|networkinformation|tls|wayland-|xcbglintegrations)|"
    r"platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhr|vnc|wayland|direct2d)|qgtk3|virtualkeyboard|opengl32sw|"
    r"^libcups\.so"  # A system that can print has its own.
)
UNUSED_FILES = (
    r"PySide6/(Qt/)?translations/(?!qtbase_(es|fr|pt_BR)\.)|\.po$|"
    r"pyqtgraph/(colors/maps|icons/peegee|examples)/|docs/images/(window|brief)|\.pyi$"
)


def _linked(path: str) -> list[str]:
    return re.findall(r"NEEDED\s+(\S+)", subprocess.check_output(["objdump", "-p", path], text=True))


def needed_binaries(binaries: Iterable[Entry]) -> list[Entry]:
    """Without the Qt plugins that are never used and, on Linux, the libraries that only they needed."""
    kept = [entry for entry in binaries if not re.search(_UNUSED_PLUGINS, Path(entry[0]).as_posix())]
    if sys.platform != "linux":
        # NumPy loads its large libraries from its own folder, but they are also collected at the top.
        own = {Path(name).name for name, _source, _kind in kept if Path(name).parent.name == "numpy.libs"}
        return [entry for entry in kept if entry[0] not in own]
    sources = {Path(name).name: source for name, source, _kind in kept}
    waiting = [
        Path(name).name
        for name, _source, kind in kept
        if kind == "EXTENSION" or "/plugins/" in name or name.startswith("libpython")
    ]
    needed = set()
    while waiting:
        if (name := waiting.pop()) in sources and name not in needed:
            needed.add(name)
            waiting += _linked(sources[name])
    return [entry for entry in kept if Path(entry[0]).name in needed]


def leads_somewhere(link: str, target: str, binaries: Iterable[Entry], kept: set[str]) -> bool:
    """False for a link to a binary that was left out."""
    resolved = os.path.normpath(Path(link).parent / target)
    return resolved in kept or all(name != resolved for name, _source, _kind in binaries)


def spare_libraries() -> list[tuple[str, str]]:
    """Qt links these, which PyInstaller leaves to the system.

    PAF Desk draws without OpenGL, so any copy will do.
    """
    if sys.platform != "linux":
        return []
    known = subprocess.check_output([shutil.which("ldconfig") or "/sbin/ldconfig", "-p"], text=True)
    names = ("libGL.so.1", "libEGL.so.1", "libGLX.so.0", "libGLdispatch.so.0", "libxcb.so.1")
    return [(re.findall(rf"\s{re.escape(name)} .*64.* => (\S+)", known)[0], ".") for name in names]


def spare_fonts() -> list[tuple[str, str]]:
    fonts = (
        path
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
        for path in Path("/usr/share/fonts").rglob(name)
    )
    return [(str(path), "pafdesk/_data/resources/fonts") for path in fonts] if sys.platform == "linux" else []


def _owners(names: Iterable[str]) -> set[str]:
    """The distributions that modules or files of the build belong to, by the first part of their names."""
    known = metadata.packages_distributions()
    tops = {re.split(r"[./\\]", name)[0] for name in names} - {"pafdesk", "__pycache__"}
    return {owner for top in tops for owner in known.get(top, ())}


def unlicensed(folder: Path) -> list[str]:
    """The distributions in a finished build that its licence file passes over."""
    text = (folder / "LICENCES.txt").read_text("utf-8")
    owners = _owners(path.name for path in (folder / "_internal").iterdir())
    return sorted(name for name in owners if not re.search(rf"\n{re.escape(name)} \S+\n=+\n\s*[^=\s]", text))


def _python_licences(owners: set[str]) -> Iterator[tuple[str, str]]:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        for path in Path(folder).glob("LICENSE.txt"):
            yield f"Python {sys.version.split()[0]}", path.read_text("utf-8")
    for package in metadata.distributions():
        files = [Path(str(file.locate())) for file in package.files or ()]
        if package.name in owners:
            texts = [
                path
                for path in files
                if ".dist-info" in str(path)
                and re.search(r"licen[cs]e|copying|notice", path.name, re.IGNORECASE)
            ]
            stated = "".join(
                package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
            )
            classified = "\n".join(
                line for line in package.metadata.get_all("Classifier") or [] if line.startswith("License")
            )
            yield (
                f"{package.name} {package.version}",
                "\n".join(path.read_text("utf-8", "replace") for path in texts) or stated or classified,
            )


def _debian_licences(sources: set[Path]) -> Iterator[tuple[str, str]]:
    system = [
        path
        for path in sources
        if path.parts[:2] in (("/", "usr"), ("/", "lib")) and re.search(r"^lib.*\.so|\.ttf$", path.name)
    ]
    if system and shutil.which("dpkg"):
        owners = subprocess.run(
            ["dpkg", "-S", *(f"*/{path.name}" for path in system)], capture_output=True, text=True
        ).stdout
        for package in sorted({line.split(":")[0] for line in owners.splitlines()}):
            for path in Path("/usr/share/doc", package).glob("copyright"):
                yield package, path.read_text("utf-8", "replace")
        for name in ("LGPL-2.1", "Apache-2.0"):  # Those files refer to these.
            yield name, Path("/usr/share/common-licenses", name).read_text("utf-8")


def licence_texts(entries: Iterable[Entry]) -> str:
    names = {name: source for name, source, _kind in entries}
    sources = set(map(Path, filter(None, names.values())))
    found = dict([*_python_licences(_owners(names)), *_debian_licences(sources)])
    return "\n\n".join(f"{'=' * 72}\n{name}\n{'=' * 72}\n{text}" for name, text in found.items())
