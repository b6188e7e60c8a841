"""Turns a study's columns of targets, and its rules, into what each policy does to each row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.applying import AppliedRule, Factors, about
from pafdesk.model.modes.burden.exposures import first_given
from pafdesk.model.modes.burden.matching.linking import Links
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.rules import PolicyRule
from pafdesk.stats import Array
from pafdesk.stats.burden_rows import Kind, Policy, Rows

MOST_POLICIES = 12


@dataclass(frozen=True)
class Policies:
    """Both are by the policy's name, which is empty for a column of targets that has none."""

    changes: dict[str, Policy]
    #: What each of its rules does, in words.
    said: dict[str, list[str]]


def _of_columns(stack: Stack, links: Links, rows: Rows) -> dict[str, Policy]:
    names = dict.fromkeys(name for source in stack.sources for name in source.targets)
    found = {}
    for name in sorted(names, key=bool):
        shares, means = (
            first_given(
                np.concatenate(
                    [
                        getattr(source.targets[name], part)
                        if name in source.targets
                        else np.full(source.cells.length, np.nan)
                        for source in stack.sources
                    ]
                ),
                links.exposure,
                links.risk,
                links.settings,
            )
            for part in ("share", "mean")
        )
        stack.flag(
            links.exposure[~np.isnan(means) & ~rows.measured],
            roles.TARGET_MEAN,
            _("A target mean needs a row with a mean."),
        )
        stack.flag(
            links.risk[~np.isnan(shares) & (rows.kind == Kind.READY)],
            roles.TARGET,
            _("A ready-made PAF cannot have a target prevalence."),
        )
        if not (np.isnan(shares).all() and np.isnan(means).all()):
            found[name] = Policy.of_targets(shares, means)
    return found


def _is_removed(policy: Policy, rows: Rows) -> Array:
    """Whether each row has nobody at any excess risk under a policy."""
    doses = rows.doses
    move = policy.move
    safest = np.array([*(curve.safest for curve in doses.curves), np.nan])[doses.curve]
    minimum = np.where(np.isnan(doses.minimum_risk), safest, doses.minimum_risk)
    everyone_at = np.where(move.scale == 0, move.shift, np.nan)
    is_safe = np.fmin(doses.sign * move.limit, doses.sign * everyone_at) <= doses.sign * minimum
    return np.asarray(is_safe | ((policy.share(rows.share.value) == 0) & (policy.destination < 0)))


def _with_ready_made(policy: Policy, rows: Rows) -> Policy:
    """A policy that removes an exposure averts the whole of each ready-made PAF for it."""
    is_ready = rows.kind == Kind.READY
    is_removed = _is_removed(policy, rows)
    is_changed = policy.changes_share | policy.changes_dose
    for factor in np.unique(rows.factor[is_ready]).tolist():
        own = (rows.factor == factor) & ~is_ready & ~rows.reference
        # Former drinkers stay former drinkers when nobody drinks.
        deciding = own & rows.measured if (own & rows.measured).any() else own
        if is_changed[deciding].any() and is_removed[deciding].all():
            policy = policy.with_shares(is_ready & (rows.factor == factor), 0, 0)
    return policy


def _check_moves(name: str, policy: Policy, rows: Rows) -> None:
    if (
        np.isin(rows.level, policy.destination) & (policy.share_scale == 0) & (policy.share_offset > 0)
    ).any():
        text = _(
            "Policy “{name}” both sets the prevalence of a level and moves people into it. Do one or the "
            "other."
        )
        raise InputError(text.format(name=name), "policies")


def policies_of(
    stack: Stack, links: Links, rows: Rows, factors: Factors, rules: Sequence[PolicyRule]
) -> Policies:
    """A rule whose policy also has a column applies after it."""
    found = _of_columns(stack, links, rows)
    said: dict[str, list[str]] = {}
    for rule in rules:
        name = printable(rule.policy).strip() or rule.in_words
        name = next((known for known in found if words.folded(known) == words.folded(name)), name)
        try:
            applied = AppliedRule(rule, rows, factors)
            found[name] = applied.on(found.get(name) or Policy.none(len(rows.cell)))
        except InputError as error:
            raise InputError(about(rule, str(error)), "policies") from error
        _check_moves(name, found[name], rows)
        said.setdefault(name, []).append(applied.said)
        stack.guesses += applied.warnings
    if len(found) > MOST_POLICIES:
        raise InputError(
            _("A study can have {most} policies at most.").format(most=MOST_POLICIES), "policies"
        )
    return Policies({name: _with_ready_made(policy, rows) for name, policy in found.items()}, said)
