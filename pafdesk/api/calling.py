"""Hands a public function's arguments to the command of the same name."""

from collections.abc import Mapping
from typing import Any

from pafdesk.model.modes import run
from pafdesk.model.results.result import Result


def call(command: str, arguments: Mapping[str, Any]) -> Result:
    """`arguments` are the function's `locals()`, so that its signature is the one list of them."""
    given = dict(arguments)
    options = given.pop("options")
    return run(command, given | options)
