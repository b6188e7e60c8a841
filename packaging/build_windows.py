"""Builds the Windows installer and portable zip on Linux, and tries them under Wine.

python packaging/dev.py build-windows [--python EMBEDDABLE.zip] [--tests [ARGUMENTS]]
"""

import argparse
from pathlib import Path

import build
import wine


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", type=Path, help="python.org's embeddable zip of Python 3.11")
    parser.add_argument(
        "--tests", nargs=argparse.REMAINDER, help="run the test suite there, and build nothing"
    )
    given = parser.parse_args()
    with wine.ready(given.python):
        if given.tests is not None:
            wine.python("-m", "pytest", "-q", "-p", "no:cacheprovider", *given.tests)
            return
        build.start_afresh("*-windows-*")
        wine.python("-c", "import build; build.freeze()")
        build.windows(build.FROZEN)
        wine.python("-m", "tests.installers.windows")
    build.finish(build.FROZEN, "*-windows-*")


if __name__ == "__main__":
    main()
