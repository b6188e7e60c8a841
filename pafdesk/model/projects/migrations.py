"""Brings the tabs of an older project up to the present format, one format at a time."""

from typing import Any

from pafdesk.model.projects import format_1, format_2, format_3

#: What turns a tab's saved inputs from each format into the next.
_STEPS = {1: format_1.upgraded, 2: format_2.upgraded, 3: format_3.upgraded}


def upgraded(saved: dict[str, Any], version: int) -> dict[str, Any]:
    """A tab's saved inputs in the present format, not yet checked.

    Raises a ValueError if they are damaged.
    """
    try:
        for old_version, step in _STEPS.items():
            if version <= old_version:
                saved = step(saved)
    except (LookupError, TypeError, AttributeError) as error:
        raise ValueError("the inputs are not as that format wrote them") from error
    return saved
