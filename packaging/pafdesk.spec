# The one-folder build for every system. build.py runs this, and first puts the icons in build/.

import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

sys.path.insert(0, SPECPATH)
import contents

from pafdesk import __version__

ROOT = Path(SPECPATH).parent
ICON = {"win32": str(ROOT / "build/icon.ico"), "darwin": str(ROOT / "build/icon.icns")}.get(sys.platform)

analysis = Analysis(
    [str(ROOT / "pafdesk/__main__.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"pafdesk/_data/{name}") for name in ("resources", "docs")] + contents.spare_fonts(),
    binaries=contents.spare_libraries(),
    # The compiled parts of pyreadstat import each other, and these, out of PyInstaller's sight.
    hiddenimports=collect_submodules("pafdesk") + collect_submodules("pyreadstat") + ["narwhals.stable.v2"],
    # Loose modules load sooner than compressed ones, and shrink further in the installers.
    noarchive=True,
    excludes=contents.UNUSED_MODULES,
)
binaries = contents.needed_binaries(analysis.binaries)
kept = {name for name, _source, _kind in binaries}
datas = [
    (name, source, kind)
    for name, source, kind in analysis.datas
    if not re.search(contents.UNUSED_FILES, Path(name).as_posix()) and (kind != "SYMLINK" or contents.leads_somewhere(name, source, analysis.binaries, kept))
]
licences = ROOT / "build/3-third-party.txt"
licences.write_text(contents.licence_texts([*analysis.pure, *binaries, *datas]), "utf-8")
datas.append(("pafdesk/_data/resources/licences/3-third-party.txt", str(licences), "DATA"))

# PAF Desk starts no other process, so the hooks that prepare for that would only slow its start.
scripts = [entry for entry in analysis.scripts if "multiprocess" not in entry[0]]
archive = PYZ(analysis.pure)


def program(name, console):
    return EXE(archive, scripts, exclude_binaries=True, name=name, console=console, icon=ICON)


# On Windows a program either has a console or cannot print, so there is one of each.
programs = [program("pafdesk", sys.platform != "darwin")] + ([program("pafdeskw", False)] if sys.platform == "win32" else [])
folder = COLLECT(*programs, binaries, datas, name="pafdesk")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="PAF Desk.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="pafdesk.PAFDesk",
        info_plist={
            "NSHighResolutionCapable": True,
            "LSMinimumSystemVersion": "12.0",
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "PAF Desk project", "CFBundleTypeRole": "Editor", "CFBundleTypeExtensions": ["paf"], "CFBundleTypeIconFile": "icon.icns"}
            ],
        },
    )
