import os

os.environ["QT_QPA_PLATFORM"] = os.environ.get(
    "PAFDESK_TEST_PLATFORM", "windows" if os.name == "nt" else "offscreen"
)

import pytest
from hypothesis import HealthCheck, settings

# Seeded and quick. PAFDESK_FUZZ sets a larger number of examples for a long run.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("PAFDESK_FUZZ", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test touches the user's own settings."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("PAFDESK_HOME", str(folder))
    return folder


@pytest.fixture
def window(qtbot):
    from PySide6.QtCore import QCoreApplication, Qt

    from pafdesk.ui.shell.window import WINDOWS, Window
    from pafdesk.ui.state import appearance, window_language
    from tests.driving import application, close

    application()
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    first = Window()
    first.resize(1280, 720)
    yield first.shown()
    for each in list(WINDOWS):
        close(each)
    window_language.choose("en")
    if appearance.zoom() != 100:
        appearance.set_zoom(100)
    if appearance.theme() != "system":
        appearance.set_theme("system")
