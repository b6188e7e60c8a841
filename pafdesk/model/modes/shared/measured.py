"""What the tabs say alike of a measured exposure."""

from pafdesk.base.text import _

RR_TURNED = _(
    "For {names}, the RR is below 1, so it was read as the RR for one step more. Its inverse was used for "
    "one step less."
)
OUT_OF_SCALE = _(
    "The mean exposure seems to be in another unit than the RR's step or the minimum-risk level, such as mg "
    "for g. If it is, the PAF is wrong. Check: {names}."
)
NEGATIVE_RISK = _(
    "The falling line gives some people a negative risk. Enter where it levels off, or choose log-linear."
)
WIDER_OF_TWO = _(
    "A policy's gain depends on the difference between RRs, so each of its limits is the wider of those "
    "with the RRs fully correlated and with them independent."
)
CLASSIC_GAIN_TOO_NARROW = _(
    "A policy's gain depends on the difference between RRs, and its classic interval is too narrow. Choose "
    "the recommended intervals."
)
