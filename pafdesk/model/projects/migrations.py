"""Brings the tabs of an older project up to the present format. An input that a file lacks is blank."""

from typing import Any

from pafdesk.base.language import ENGLISH, speaking
from pafdesk.model.inputs import example_values
from pafdesk.model.modes import MODES


def upgraded(mode: str, saved: dict[str, Any], version: int) -> dict[str, Any]:
    """Saved inputs, not yet checked, in the present format."""
    try:
        return saved if version >= 2 else MODES[mode].from_format_1(saved)
    except (KeyError, TypeError, ValueError, AttributeError):  # It is damaged, as the check will say.
        return saved


def with_examples_marked(mode: str, values: dict[str, Any]) -> dict[str, Any]:
    """Format 1 did not mark examples. A tab that nobody touched can still be known for one."""
    fields = MODES[mode].fields.values()
    with speaking(ENGLISH):  # It had no other language.
        example = example_values.marked(
            fields, {**MODES[mode].values(example=True), **MODES[mode].format_1_example}
        )
    marked = example_values.marked(fields, values)
    # Structured data is known by its marks.
    keys = [key for item in fields if not item.editor for key in item.keys]
    return marked if all(marked[key] == example[key] for key in keys) else values
