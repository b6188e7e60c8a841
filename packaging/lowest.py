"""Installs PAF Desk with the lowest versions of its libraries that it allows, and runs its self-test."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import pins

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = str(Path(folder, "Scripts/python.exe" if os.name == "nt" else "bin/python"))
        print(*pins.lowest())
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", str(pins.HERE.parent), *pins.lowest()], check=True
        )
        sys.exit(subprocess.run([python, "-m", "pafdesk", "self-test"], cwd=folder).returncode)
