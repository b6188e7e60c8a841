"""A continuous exposure, with a relative risk per so many units."""

from typing import Any

from pafdesk.base.loading import later
from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.modes.continuous.fields import FIELDS
from pafdesk.model.modes.mode import Argument, Command, Mode, Pace


def _gather(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.model.modes.continuous.points import as_lines

    return {"risk_as": "curve", "curve": as_lines(given["curve"])} if given else {}


def _pace(values: Values, settings: Settings) -> Pace:
    return Pace.SLOW_INTERVALS if settings.intervals == "simulation" or values["mean_lower"] else Pace.INSTANT


MODE = Mode(
    "continuous",
    _("Continuous"),
    FIELDS,
    later(f"{__package__}.computing", "compute"),
    (
        Command(
            "continuous",
            _("PAF of a continuous exposure"),
            omits=("risk_as",),
            arguments=(
                Argument(
                    "curve",
                    _(
                        "EXPOSURE=RR: a point of your own risk curve, in place of --rr and --per; or a "
                        "file of them."
                    ),
                    repeatable=True,
                ),
            ),
            gather=_gather,
        ),
    ),
    _pace,
    exposure_is_share=False,
    suits=_("A measured exposure, such as air pollution"),
)
