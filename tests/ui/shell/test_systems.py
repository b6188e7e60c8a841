"""What differs on Windows, on macOS and on a portable drive."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QSettings

from pafdesk import InputError
from pafdesk.base import files
from pafdesk.ui.shell import app, libraries, recovery
from pafdesk.ui.state import preferences
from tests.driving import answering, press


@pytest.mark.parametrize("refusals", [2, 99])
def test_saving_waits_for_a_file_that_is_briefly_held(refusals, tmp_path, monkeypatch):
    replace, left = Path.replace, iter(range(refusals))

    def held(draft, target):
        for _ in left:
            raise PermissionError(13, "in use")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)
    (tmp_path / "a").write_bytes(b"old")
    if refusals == 2:
        files.write_bytes(tmp_path / "a", b"new")
    else:
        with pytest.raises(InputError, match="another program"):
            files.write_bytes(tmp_path / "a", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new" if refusals == 2 else b"old"]


def test_macos_gets_a_full_flush_and_its_own_arguments(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setitem(
        sys.modules, "fcntl", SimpleNamespace(F_FULLFSYNC=51, fcntl=lambda _file, call: calls.append(call))
    )
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        patch.setattr(sys, "orig_argv", ["python", "bin/pafdesk", "a.paf"])
        files.write_bytes(tmp_path / "a", b"new")
        arguments = app.own_arguments()
    assert calls == [51] and {"bin/pafdesk", "a.paf"} <= set(arguments)


def test_a_folder_is_writable_only_if_a_file_can_be_made(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *given: True)
    assert (
        files.is_writable(tmp_path)
        and not files.is_writable(tmp_path / "absent")
        and not list(tmp_path.iterdir())
    )


def test_a_recovery_copy_from_another_computer_is_offered(window, home):
    window.session.set_values("rr", {"rr": "3"})
    window.recovery.write().thread.join()
    (home / "recovery" / "ab-Field.paf").write_text("{}")
    (home / "recovery" / "ab-Field.lock").write_text("4242\npafdesk\nother-laptop\n0123abcd\n\n")
    (copy,) = recovery.abandoned()
    copy.discard()
    assert copy.title == "Field"


def test_a_portable_copys_file_dialog_leaves_no_settings(window, tmp_path, monkeypatch):
    def stored():
        settings = QSettings(QSettings.Scope.UserScope, "QtProject")
        return {key: settings.value(key) for key in settings.allKeys()}

    monkeypatch.setattr(preferences, "portable_folder", lambda: tmp_path)
    QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(tmp_path))
    before = stored()
    with answering(tmp_path / "p.paf"):
        press(window, "Ctrl+S")
    window.session.set_values("rr", {"rr": "3"})
    assert (tmp_path / "p.paf").exists() and stored() == before


def test_the_first_window_loads_no_other_tab_and_no_report():
    code = (
        "import gc, os, sys; from pafdesk.cli import open_window; app = open_window([]); "
        "print(gc.isenabled(), *sys.modules, flush=True); os._exit(0)"
    )
    collecting, *loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = [name for name in loaded if name.endswith((".computing", ".commands", "report.document"))]
    assert collecting == "True" and heavy == ["pafdesk.model.modes.relative_risk.computing"]


def test_a_missing_library_is_named_with_its_package(monkeypatch):
    def load(name):
        if name.endswith(("libqxcb.so", "libxcb-icccm.so.4", "libxcb-keysyms.so.1")):
            missing = "libxcb-icccm.so.4" if "libqxcb" in name else name
            raise OSError(f"{missing}: cannot open shared object file: No such file or directory")

    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(libraries.ctypes, "CDLL", load)
    with pytest.raises(InputError, match=r"install: libxcb-icccm4 libxcb-keysyms1$"):
        libraries.check()
