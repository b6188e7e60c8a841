"""What is said of each policy: what its rules do, what it leaves out, and what another reading would give."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import no_progress
from pafdesk.base.text import _, listing, printable, whole
from pafdesk.model.modes.burden import notes
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.study import Study
from pafdesk.model.numbers.formatting import percent, significant
from pafdesk.model.results.notes import Note
from pafdesk.stats import Array, quietly
from pafdesk.stats.burden import Burden
from pafdesk.stats.burden_rows import UNSAID_DESTINATION, Kind, Policy
from pafdesk.stats.spread import Distribution

#: Two readings that differ by less than this share need no warning.
_ALIKE = 0.02


def _both_figures(calculation: Calculation, policy: Policy, other: Policy) -> dict[str, str] | None:
    """What a policy averts, and what its other reading does; None if they hardly differ.

    Where the cells cannot be added up, they are those of the cell in which they differ most.
    """
    study = calculation.study
    cells = np.arange(study.cells)
    labels = cells * (not calculation.addable)
    shares = calculation.overall.shares[:1] if calculation.addable else np.ones((1, study.cells))
    burden = Burden(replace(study.rows, policies=(policy, other)))
    figures = burden.totals(cells, labels, shares, calculation.uncertainty.changed({}), 1, False, no_progress)
    impacts = figures["joint_impact"][0, :, :, 0]
    cell = int(np.ptp(impacts, axis=1).argmax())
    if np.ptp(impacts[cell]) <= _ALIKE * np.abs(impacts[cell]).max():
        return None

    def shown(impact: float) -> str:
        if total := calculation.overall.cases(0):
            return f"{significant(impact * total)} {ROLES[next(iter(study.totals))].label}"
        return percent(impact) if calculation.addable else f"{percent(impact)} ({study.cell_name(cell)})"

    return {"now": shown(impacts[cell, 0]), "other": shown(impacts[cell, 1])}


def _next_level(study: Study, risks: Array, levels: list[int], cut: list[int]) -> int | None:
    """Where those who leave the `cut` levels of a factor could go, other than to the reference."""
    former = [level for level in levels if words.in_name("former", study.level_names[level][1])]
    if former and cut != former[:1]:
        return former[0]
    safer = [level for level in levels if level not in cut and risks[level] < risks[cut].min()]
    if safer:
        return max(safer, key=risks.__getitem__)
    return min(cut, key=risks.__getitem__) if len(cut) > 1 else None


def _quitters(calculation: Calculation, name: str, policy: Policy) -> Iterator[Note]:
    study = calculation.study
    rows = study.rows
    change = policy.share(rows.share.value) - rows.share.value
    is_level = ~rows.reference & (rows.kind != Kind.READY)
    leaving = is_level & (change < 0) & (policy.destination == UNSAID_DESTINATION)
    if not leaving.any():
        return
    every = np.arange(len(rows.cell))
    risks = np.bincount(rows.level, calculation.burden.excess_risks(every)) / np.bincount(rows.level)
    for factor in np.setdiff1d(rows.factor[leaving], rows.factor[is_level & (change > 0)]).tolist():
        own = rows.factor == factor
        levels, cut = (np.unique(rows.level[own & chosen]).tolist() for chosen in (is_level, leaving))
        if (level := _next_level(study, risks, levels, cut)) is None:
            continue
        other = replace(policy, destination=np.where(own & leaving, level, policy.destination))
        if figures := _both_figures(calculation, policy, other):
            origin = max((number for number in cut if number != level), key=risks.__getitem__)
            yield notes.MOVED_TO_REFERENCE(
                name=name, origin=study.level_name(origin), level=study.level_names[level][1], **figures
            )


@quietly
def _spread_kept(calculation: Calculation, name: str, policy: Policy) -> Iterator[Note]:
    """In a skewed exposure, such as alcohol, the SD goes with the mean."""
    rows = calculation.study.rows
    doses = rows.doses
    skewed = ~np.isnan(policy.mean) & (doses.distribution != Distribution.NORMAL) & (doses.sd > 0)
    if not skewed.any():
        return
    scale = policy.move.scale * np.where(skewed, policy.mean / rows.mean.value, 1)
    other = replace(
        policy, mean=np.where(skewed, np.nan, policy.mean), move=replace(policy.move, scale=scale)
    )
    if figures := _both_figures(calculation, policy, other):
        yield notes.SPREAD_KEPT(name=name, **figures)


def _causes(study: Study, chosen: Array) -> str:
    """The outcomes of some rows, each with its total."""
    cells = np.unique(study.rows.cell[chosen])
    key = next(iter(study.totals), "")
    names = np.array([study.outcome.name(cell) if study.outcome else study.cell_name(cell) for cell in cells])
    if not key:
        return listing(dict.fromkeys(names.tolist()), 8)
    return listing(
        (
            f"{name} ({whole(study.totals[key][cells[names == name]].sum())} {ROLES[key].label})".strip()
            for name in dict.fromkeys(names.tolist())
        ),
        8,
    )


def _ready_made(study: Study, name: str, policy: Policy) -> Iterator[Note]:
    rows = study.rows
    touched = np.isin(rows.factor, rows.factor[policy.changes_share | policy.changes_dose])
    is_ready = touched & (rows.kind == Kind.READY)
    if (left_out := is_ready & ~policy.changes_share).any():
        yield notes.READY_MADE_LEFT_OUT(name=name, causes=_causes(study, left_out))
    if (scaled := is_ready & policy.changes_share & (policy.share_scale != 0)).any():
        yield notes.READY_MADE_SCALED(name=name, causes=_causes(study, scaled))


def notes_on(calculation: Calculation) -> Iterator[Note]:
    study = calculation.study
    for key, policy in zip(study.policy_names, study.rows.policies, strict=True):
        name = printable(key) or _("Target")
        if said := study.policies_said.get(key):
            yield notes.RULES_READ_AS(name=name, effects=" ".join(map(str, said)))
            yield from _quitters(calculation, name, policy)
        yield from _spread_kept(calculation, name, policy)
        yield from _ready_made(study, name, policy)
