"""Builds this system's installers into dist/, with their checksums.

Run it as: python packaging/dev.py build
"""

import hashlib
import platform
import re
import shutil
import struct
import subprocess
import sys
import tarfile
import zipfile
from importlib import metadata
from pathlib import Path

import contents

from pafdesk import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
FROZEN = BUILD / "frozen" / "pafdesk"
MOST_INSTALLED, MOST_DOWNLOAD, OLDEST_MACOS = 210e6, 60e6, 12
ICON = ROOT / "resources" / "icon.png"
PORTABLE = "While this file is here, PAF Desk keeps its settings in the folder 'settings' beside it.\n"


def run(*command: str | Path) -> None:
    subprocess.run([str(part) for part in command], check=True)


def write_icons(folder: Path) -> None:
    """Both formats can hold a 256-pixel PNG as it is."""
    png = ICON.read_bytes()
    (folder / "icon.ico").write_bytes(
        struct.pack("<3H4B2H2I", 0, 1, 1, 0, 0, 0, 0, 1, 32, len(png), 22) + png
    )
    (folder / "icon.icns").write_bytes(
        struct.pack(">4sI4sI", b"icns", len(png) + 16, b"ic08", len(png) + 8) + png
    )


def freeze() -> Path:
    run(
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level=WARN",
        "--distpath",
        BUILD / "frozen",
        "--workpath",
        BUILD / "work",
        HERE / "pafdesk.spec",
    )
    folder = FROZEN
    texts = [
        ROOT / "LICENSE",
        *sorted((ROOT / "resources" / "licences").glob("*.txt")),
        BUILD / "3-third-party.txt",
    ]
    (folder / "LICENCES.txt").write_text("\n\n".join(path.read_text("utf-8") for path in texts), "utf-8")
    if lacking := contents.unlicensed(folder):
        sys.exit(f"The build lacks the licences of: {', '.join(lacking)}")
    return folder


def size_of(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())


def debian_package(folder: Path) -> None:
    stage, architecture = BUILD / "deb", {"x86_64": "amd64", "aarch64": "arm64"}[platform.machine()]
    shutil.copytree(folder, stage / "opt/pafdesk", symlinks=True)
    control = (
        (HERE / "linux/control")
        .read_text()
        .format(
            version=__version__,
            architecture=architecture,
            size=size_of(folder) // 1024,
            libc=platform.libc_ver()[1],
        )
    )
    files = {
        "DEBIAN/control": control.encode(),
        "usr/share/applications/pafdesk.desktop": (HERE / "linux/pafdesk.desktop").read_bytes(),
        "usr/share/mime/packages/pafdesk.xml": (HERE / "linux/pafdesk.xml").read_bytes(),
        "usr/share/icons/hicolor/256x256/apps/pafdesk.png": ICON.read_bytes(),
        "usr/share/doc/pafdesk/copyright": (folder / "LICENCES.txt").read_bytes(),
    }
    for name, content in files.items():
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        (stage / name).write_bytes(content)
    (stage / "usr/bin").mkdir()
    (stage / "usr/bin/pafdesk").symlink_to("/opt/pafdesk/pafdesk")
    run("chmod", "-R", "u=rwX,go=rX", stage)
    run(
        "dpkg-deb",
        "--root-owner-group",
        "-Zxz",
        "--build",
        stage,
        DIST / f"pafdesk_{__version__}_{architecture}.deb",
    )


def linux(folder: Path) -> None:
    # Only these are stripped: stripping can break the libraries that wheels have patched.
    run(
        "strip",
        "--strip-unneeded",
        *folder.glob("_internal/libpython*"),
        *folder.glob("_internal/python3*/lib-dynload/*.so"),
        *folder.glob("_internal/pyreadstat/*.so"),
    )
    if shutil.which("dpkg-deb"):
        debian_package(folder)
    else:
        print("There is no dpkg-deb here, so no .deb was built.")
    (folder / "portable.txt").write_text(PORTABLE)
    shutil.copy(HERE / "linux/add-to-menu.sh", folder)
    shutil.copytree(
        HERE / "linux", folder / "_internal/desktop", ignore=shutil.ignore_patterns("control", "*.sh")
    )

    def unowned(item: tarfile.TarInfo) -> tarfile.TarInfo:
        item.uid, item.gid, item.uname, item.gname = 0, 0, "", ""
        return item

    with tarfile.open(DIST / f"pafdesk-{__version__}-linux-{platform.machine()}.tar.xz", "w:xz") as archive:
        archive.add(folder, "pafdesk", filter=unowned)


def windows_installer(
    folder: Path, output: Path, work: Path, version: str = __version__, compressor: str = "lzma"
) -> None:
    """The uninstaller gets a list of the very files installed, and removes nothing else."""
    write_icons(work)
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = str(path.relative_to(folder)).replace("/", "\\").replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"')
    (work / "remove.nsh").write_text("\n".join(lines), "utf-8-sig")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
    if not makensis:
        sys.exit("NSIS is needed for the installer. Install it, as with: winget install NSIS.NSIS")
    defines = {
        "VERSION": version,
        "COMPRESSOR": compressor,
        "PAYLOAD": folder,
        "WORK": work,
        "OUTPUT": output,
        "SIZE": size_of(folder) // 1024,
    }
    # Debian's NSIS can make 64-bit installers, which Wine runs; the one for Windows makes only 32-bit ones.
    defines["TARGET"] = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"
    run(
        makensis,
        "-V2",
        "-INPUTCHARSET",
        "UTF8",
        *(f"-D{key}={value}" for key, value in defines.items()),
        HERE / "windows.nsi",
    )


def windows(folder: Path) -> None:
    windows_installer(folder, DIST / f"pafdesk-{__version__}-windows-setup.exe", BUILD)
    # The trial upgrades from this: the same program as an older version, with one file that the new one
    # lacks.
    (stale := folder / "_internal" / "stale é $x.txt").touch()
    windows_installer(folder, BUILD / "older-setup.exe", BUILD, "0.0.1", "zlib")
    stale.unlink()
    with zipfile.ZipFile(
        DIST / f"pafdesk-{__version__}-windows-portable.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=9
    ) as archive:
        for path in folder.rglob("*"):
            archive.write(path, path.relative_to(folder.parent))
        archive.writestr("pafdesk/portable.txt", PORTABLE)


def macos(folder: Path) -> None:
    stage = BUILD / "dmg"
    shutil.copytree(folder.with_name("PAF Desk.app"), stage / "PAF Desk.app", symlinks=True)
    shutil.copy(folder / "LICENCES.txt", stage)
    (stage / "Applications").symlink_to("/Applications")
    run(
        "hdiutil",
        "create",
        "-volname",
        "PAF Desk",
        "-srcfolder",
        stage,
        "-format",
        "ULMO",
        DIST / f"pafdesk-{__version__}-macos-{platform.machine()}.dmg",
    )


def reach_older_macos() -> None:
    """pip takes the wheels for the newest system that it can, so those are swapped for older systems' own."""
    wheels = BUILD / "wheels"
    for package in metadata.distributions():
        needs = re.findall(r"Tag: .*macosx_(\d+)", package.read_text("WHEEL") or "")
        if needs and min(map(int, needs)) > OLDEST_MACOS and package.name not in contents.UNUSED_MODULES:
            pip, system = (sys.executable, "-m", "pip"), f"macosx_{OLDEST_MACOS}_0_{platform.machine()}"
            run(
                *pip,
                "download",
                "--no-deps",
                "--platform",
                system,
                "--dest",
                wheels,
                f"{package.name}=={package.version}",
            )
            run(
                *pip,
                "install",
                "--no-deps",
                "--force-reinstall",
                "--no-index",
                "--find-links",
                wheels,
                package.name,
            )


def start_afresh(pattern: str) -> None:
    """Other systems' installers stay in dist/."""
    shutil.rmtree(BUILD, ignore_errors=True)
    for folder in (BUILD, DIST):
        folder.mkdir(exist_ok=True)
    for path in DIST.glob(pattern):
        path.unlink()
    write_icons(BUILD)


def finish(folder: Path, pattern: str) -> None:
    """Writes the checksums, and holds the sizes to their limits."""
    sums = (
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n"
        for path in sorted(DIST.glob("pafdesk*"))
    )
    (DIST / "SHA256SUMS").write_bytes("".join(sums).encode())
    sizes = {path.name: path.stat().st_size for path in sorted(DIST.glob(pattern))}
    print(
        f"Installed: {size_of(folder) / 1e6:.0f} MB",
        *(f"{name}: {size / 1e6:.1f} MB" for name, size in sizes.items()),
        sep="\n",
    )
    if sys.platform != "darwin" and (size_of(folder) > MOST_INSTALLED or max(sizes.values()) > MOST_DOWNLOAD):
        sys.exit(
            f"The limits are {MOST_INSTALLED / 1e6:.0f} MB installed and {MOST_DOWNLOAD / 1e6:.0f} MB to "
            "download."
        )


def main() -> None:
    # The Linux files end in .deb and .tar.xz.
    pack, pattern = {
        "linux": (linux, "pafdesk*[bz]"),
        "win32": (windows, "*-windows-*"),
        "darwin": (macos, "*.dmg"),
    }[sys.platform]
    start_afresh(pattern)
    if sys.platform == "darwin":
        reach_older_macos()
    pack(folder := freeze())
    run(
        folder.with_name("PAF Desk.app") / "Contents/MacOS/pafdesk"
        if sys.platform == "darwin"
        else folder / "pafdesk",
        "self-test",
    )
    finish(folder, pattern)


if __name__ == "__main__":
    main()
