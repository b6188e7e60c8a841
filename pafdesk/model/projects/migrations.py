"""Brings the tabs of an older project up to the present format. An input that a file lacks is blank."""

from typing import Any

from pafdesk.model.inputs import example_values
from pafdesk.model.modes import MODES


def upgraded(mode: str, saved: dict[str, Any], version: int) -> dict[str, Any]:
    """Saved inputs, not yet checked, in the present format."""
    return saved if version >= 2 else MODES[mode].from_format_1(saved)


def with_examples_marked(mode: str, values: dict[str, Any]) -> dict[str, Any]:
    """Format 1 did not mark examples. A tab that nobody touched can still be known for one."""
    example = MODES[mode].values(example=True)
    untouched = {**example, **MODES[mode].format_1_example, example_values.KEY: []}
    return example_values.marked(MODES[mode].fields.values(), values) if values == untouched else values
