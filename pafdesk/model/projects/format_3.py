"""From format 3 to format 4."""

from typing import Any


def upgraded(saved: dict[str, Any]) -> dict[str, Any]:
    """Linked RRs were the default, and made some intervals far too narrow. They become the new default."""
    return saved | {"ratios": "auto"} if saved.get("ratios") == "together" else saved
