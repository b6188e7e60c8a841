"""Counts a protective factor as its lack, so that it is not netted against harmful ones."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.modes.burden.study import Study
from pafdesk.stats import Array, quietly
from pafdesk.stats.burden_rows import Kind, Policy, Rows
from pafdesk.stats.estimate_arrays import EstimateArray


def _over(ratios: Array, best: EstimateArray) -> EstimateArray:
    """Ratios against the best level in place of the reference, as uncertain as that level's is."""
    return replace(
        best,
        value=ratios / best.value,
        lower=ratios / best.upper,
        upper=ratios / np.maximum(best.lower, 1e-6),
    )


def _check(rows: Rows, turned: Array) -> None:
    if (rows.kind[turned] >= Kind.MEASURED).any():
        message = _(
            "“Count their lack” does not work for a measured exposure. Keep protective factors as given."
        )
        raise InputError(message, "protective")
    if any((policy.destination[turned] >= 0).any() for policy in rows.policies):
        message = _(
            "“Count their lack” does not work with a rule that moves people. Use a column of targets."
        )
        raise InputError(message, "protective")


@quietly
def as_their_lack(study: Study, chosen: Collection[int]) -> Study:
    """Each chosen factor with its lowest-risk level as the reference, and the unexposed as a level."""
    rows = study.rows
    turned = np.isin(rows.factor, list(chosen))
    _check(rows, turned)
    exposed = turned & ~rows.reference
    factors = numbered(rows.cell, rows.factor)[1]
    size = factors.max() + 1
    order = np.flatnonzero(exposed)[np.argsort(-rows.rr.value[exposed], kind="stable")]
    best = np.full(size, -1)
    best[factors[order]] = order
    turned &= best[factors] >= 0

    def summed(values: Array) -> Array:
        return np.bincount(factors[exposed], values[exposed], size)[factors]

    shares = rows.share
    rest = np.maximum(1 - summed(shares.value), 0)
    limited = summed(shares.has_limits * 1.0) > 0
    down, up = (
        np.sqrt(summed(np.nan_to_num((end - shares.value) / shares.reach) ** 2)) * shares.reach
        for end in (shares.upper, shares.lower)
    )
    lower, upper = (np.where(limited, np.clip(end, 0, 1), np.nan) for end in (rest - down, rest + up))
    # The best level's row becomes that of the unexposed. The best level itself is then the remainder.
    is_best = np.arange(len(factors)) == best[factors]
    lowest = rows.rr.take(best[factors])
    level_names = list(study.level_names)
    levels = rows.level.copy()
    for factor in chosen:
        own = [number for number, (owner, _name) in enumerate(study.level_names) if owner == factor]
        if len(own) > 1:
            levels[is_best & (rows.factor == factor)] = len(level_names)
            level_names.append((factor, _("None")))

    def for_the_unexposed(policy: Policy) -> Policy:
        target = np.maximum(1 - summed(policy.share(shares.value)), 0)
        changes = summed(policy.changes_share * 1.0) > 0
        return replace(
            policy,
            share_scale=np.where(is_best, ~changes, policy.share_scale),
            share_offset=np.where(is_best, target * changes, policy.share_offset),
        )

    changed = replace(
        rows,
        level=levels,
        share=replace(shares, value=rest, lower=lower, upper=upper).where(is_best, shares),
        rr=_over(np.where(is_best, 1, rows.rr.value), lowest).where(turned, rows.rr),
        policies=tuple(map(for_the_unexposed, rows.policies)),
    )
    names = [
        _("Lack of {factor}").format(factor=name) if number in chosen else name
        for number, name in enumerate(study.factor_names)
    ]
    return replace(
        study,
        rows=changed.take(np.flatnonzero(~(turned & rows.reference))),
        factor_names=names,
        level_names=level_names,
    )
