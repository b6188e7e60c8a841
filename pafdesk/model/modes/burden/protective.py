"""Protective factors, which must not be netted against harmful ones: kept apart, or counted as their lack."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.burden.groups import Structure
from pafdesk.stats.burden import Factor, Level
from pafdesk.stats.uncertainty import Estimate


def protective_factors(structure: Structure) -> set[int]:
    """Those whose PAF over all groups is negative."""
    pafs = np.zeros(len(structure.factor_names))
    for group in structure.groups:
        for factor in group.factors:
            mean_risk = 1 + sum(level.prevalence.value * (level.rr.value - 1) for level in factor.levels)
            pafs[factor.index] += group.share * (1 - 1 / mean_risk)
    return set(np.flatnonzero(pafs < -1e-14).tolist())


def kept_apart(structure: Structure, chosen: set[int]) -> Structure:
    groups = [
        replace(
            group,
            factors=tuple(replace(factor, protective=factor.index in chosen) for factor in group.factors),
        )
        for group in structure.groups
    ]
    return replace(structure, groups=groups)


def _over(rr: float, best: Estimate) -> Estimate:
    """A ratio against the best level in place of the reference, as uncertain as that level's is."""
    if best.lower is None or best.upper is None:
        return Estimate(rr / best.value)
    return Estimate(rr / best.value, rr / best.upper, rr / max(best.lower, 1e-6), best.level)


def _remainder(levels: Sequence[Level]) -> Estimate:
    """The share of people who are at none of these levels."""
    shares = [level.prevalence for level in levels]
    rest, limited = (
        max(1 - sum(share.value for share in shares), 0),
        [share for share in shares if share.has_limits],
    )
    if not limited:
        return Estimate(rest, scale="logit")
    down = math.hypot(*((share.upper or 0) - share.value for share in limited))
    up = math.hypot(*(share.value - (share.lower or 0) for share in limited))
    return Estimate(rest, max(rest - down, 0), min(rest + up, 1), limited[0].level, "logit")


def as_their_lack(structure: Structure, chosen: set[int]) -> Structure:
    """Each chosen factor with its lowest-risk level as the reference, and the unexposed as a level."""
    level_names, none = list(structure.level_names), dict[int, int]()

    def lack(factor: Factor) -> Factor:
        if factor.index not in chosen:
            return factor
        exposed = [level for level in factor.levels if not level.is_reference]
        if not exposed:
            return factor
        best = min(exposed, key=lambda level: level.rr.value)
        targets = [level.prevalence.value if level.target is None else level.target for level in exposed]
        target = max(1 - sum(targets), 0) if any(level.target is not None for level in exposed) else None
        if len(factor.levels) == 1:
            return replace(
                factor, levels=(Level(best.index, _remainder(exposed), _over(1, best.rr), target),)
            )
        levels = [
            replace(level, rr=Estimate(1) if level is best else _over(level.rr.value, best.rr))
            for level in exposed
        ]
        listed = next((level.index for level in factor.levels if level.is_reference), None)
        if listed is None and factor.index not in none:
            none[factor.index] = len(level_names)
            level_names.append((factor.index, _("None")))
        index = none[factor.index] if listed is None else listed
        return replace(factor, levels=(*levels, Level(index, _remainder(exposed), _over(1, best.rr), target)))

    groups = [replace(group, factors=tuple(map(lack, group.factors))) for group in structure.groups]
    names = [
        _("Lack of {factor}").format(factor=name) if index in chosen else name
        for index, name in enumerate(structure.factor_names)
    ]
    return replace(structure, groups=groups, factor_names=names, level_names=level_names)
