"""Installs, uses, upgrades and uninstalls the built program. It runs on Windows Python, as under Wine."""

import ctypes
import os
import shutil
import subprocess
import time
import winreg
import zipfile
from ctypes import wintypes
from pathlib import Path

import pypdf

ROOT = Path(__file__).parents[2]
WORK = Path(r"C:\Équipe de santé")
FOLDER = WORK / "PAF Desk"
ENTRY, TYPE = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\PAFDesk", r"Software\Classes\.paf"
CONTROL, TAB, ENTER = 0x11, 0x09, 0x0D
user = ctypes.windll.user32


def registry(key, name=""):
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


def wait_for(what, condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}. Windows: {list(windows())}"
        time.sleep(0.3)
    return found


def windows():
    found, title = {}, ctypes.create_unicode_buffer(300)

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def note(handle, _unused):
        if user.IsWindowVisible(handle) and user.GetWindowTextW(handle, title, 300):
            found[title.value] = handle
        return True

    user.EnumWindows(note, 0)
    return found


def raise_window(start):
    handle = wait_for(
        start, lambda: next((item for name, item in windows().items() if name.startswith(start)), None)
    )
    time.sleep(2)
    user.SetForegroundWindow(handle)
    time.sleep(1)
    return handle


def press(*keys):
    for key, up in (*((key, 0) for key in keys), *((key, 2) for key in reversed(keys))):
        user.keybd_event(key, user.MapVirtualKeyW(key, 0), up, 0)
        time.sleep(0.04)


def type_text(text):
    for char in text:
        press(user.VkKeyScanW(ord(char)) & 0xFF)


def export_pdf(name):
    """Through the report dialog and the system's file dialog, into the user's folder."""
    for old in Path.home().glob(f"{name}*.pdf"):
        old.unlink()
    press(CONTROL, ord("E"))
    raise_window("Report")
    press(ENTER)
    raise_window("Export the report")
    type_text(name)  # Wine's dialog keeps the suggested name after it.
    press(ENTER)
    path = wait_for("the PDF", lambda: next(Path.home().glob(f"{name}*.pdf"), None))
    wait_for("the dialog to close", lambda: not any(title.startswith("Report") for title in windows()))
    return Path(shutil.move(path, ROOT / "build" / f"{name}.pdf"))


def close(handle):
    user.PostMessageW(handle, 0x10, 0, 0)
    wait_for("the window to close", lambda: not any("PAF Desk" in title for title in windows()))
    time.sleep(2)


def install(installer):
    """NSIS wants the folder last, and without quotes."""
    return subprocess.run(f'"{installer}" /S /D={FOLDER}').returncode


def self_test(folder):
    done = subprocess.run([folder / "pafdesk.exe", "self-test"], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()[-1]


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def shortcuts():
    return list(Path(os.environ["APPDATA"]).rglob("PAF Desk.lnk"))


def open_by_type(path):
    """Wine's shell ignores a user's own file types, so there the type is looked up as Windows would."""
    if not hasattr(ctypes.windll.ntdll, "wine_get_version"):
        os.startfile(path)
        return
    command = registry(rf"Software\Classes\{registry(TYPE)}\shell\open\command")
    subprocess.Popen(command.replace("%1", str(path)))


def use_the_window(setup):
    project = WORK / "Enquête 1.paf"
    subprocess.run(
        [FOLDER / "pafdesk.exe", "table", "1", "2", "3", "4", "--save", project],
        check=True,
        capture_output=True,
    )
    open_by_type(project)
    handle = raise_window("Enquête 1")
    print("file type: the project opened in the window")
    assert install(setup) == 2 and registry(ENTRY, "DisplayVersion") == "0.0.1"
    print("upgrade while the program runs: refused")
    raise_window("Enquête 1")
    for count in ("43", "11", "3", "18"):
        press(CONTROL, ord("A"))
        type_text(count)
        press(TAB)
    press(CONTROL, ord("S"))
    wait_for("the project to be saved", lambda: b'"43"' in project.read_bytes())
    assert "76.7%" in pypdf.PdfReader(export_pdf("trial")).pages[0].extract_text()
    print("window: typed a table, saved it and exported a PDF")
    close(handle)


def portable(archive):
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(WORK / "USB")
    folder, dialog = (
        WORK / "USB" / "pafdesk",
        (r"Software\QtProject\OrganizationDefaults\FileDialog", "lastVisited"),
    )
    winreg.SetValueEx(
        winreg.CreateKey(winreg.HKEY_CURRENT_USER, dialog[0]), dialog[1], 0, winreg.REG_SZ, "before"
    )
    with subprocess.Popen([folder / "pafdeskw.exe"]):
        handle = raise_window("Untitled")
        export_pdf("portable")
        close(handle)
    assert (folder / "settings" / "settings.ini").exists() and registry(*dialog) == "before"
    print("portable zip: exported a PDF; its settings stayed beside it, and out of the registry")


def main():
    (setup,), (archive,) = (
        (ROOT / "dist").glob(f"*-windows-{name}") for name in ("setup.exe", "portable.zip")
    )
    shutil.rmtree(WORK, ignore_errors=True)
    winreg.SetValue(winreg.HKEY_CURRENT_USER, TYPE, winreg.REG_SZ, "Other.Program")
    assert install(ROOT / "build" / "older-setup.exe") == 0 and shortcuts()
    print("install:", self_test(FOLDER))
    use_the_window(setup)

    (FOLDER / "_internal" / "mine.paf").write_text("the user's own")
    assert install(setup) == 0 and registry(ENTRY, "DisplayVersion") in setup.name
    assert files_in(FOLDER) == {
        *files_in(ROOT / "build/frozen/pafdesk"),
        "_internal/mine.paf",
        "uninstall-pafdesk.exe",
    }
    print("upgrade: the old files are gone, and the user's stays;", self_test(FOLDER))

    subprocess.run([FOLDER / "uninstall-pafdesk.exe", "/S"], check=True)
    wait_for("the uninstaller", lambda: registry(ENTRY, "DisplayName") is None)
    assert (
        files_in(FOLDER) == {"_internal/mine.paf"} and not shortcuts() and registry(TYPE) == "Other.Program"
    )
    print("uninstall: only the user's file is left, and .paf is back with its former program")
    portable(archive)


if __name__ == "__main__":
    main()
