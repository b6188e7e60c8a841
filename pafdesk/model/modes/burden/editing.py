"""Changes to a study's steps and sources that have to keep the two in step with each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed, roles
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.shaping import Shaping
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.steps.append import Append
from pafdesk.model.steps.join import Join
from pafdesk.model.steps.running import source_named
from pafdesk.model.steps.step import Step


def renamed(steps: Sequence[Step], keys: Sequence[str], new: Mapping[str, str]) -> tuple[Step, ...]:
    """With each source under its exact key among `keys`, or under its `new` one."""

    def key_of(name: str) -> str:
        found = source_named(name, keys)
        return name if found is None else new.get(found, found)

    own = (replace(step, source=key_of(step.source)) for step in steps)
    return tuple(
        replace(step, with_=key_of(step.with_)) if isinstance(step, Join | Append) else step for step in own
    )


def exact_steps(values: Values) -> tuple[Step, ...]:
    return renamed(values["steps"], [table.key for table in as_typed.tables_in(values)], {})


def _in_order(steps: Sequence[Step]) -> tuple[Step, ...]:
    """Each source's steps together, and before the step that uses that source up."""
    waiting: dict[str, list[Step]] = {}
    for step in steps:
        waiting.setdefault(step.source, []).append(step)

    def of_source(key: str) -> Iterator[Step]:
        for step in waiting.pop(key, ()):
            if step.uses_up:
                yield from of_source(step.uses_up)
            yield step

    used_up = {step.uses_up for step in steps if step.uses_up}
    return tuple(step for key in sorted(waiting, key=used_up.__contains__) for step in of_source(key))


def with_steps(values: Values, number: int, own: Sequence[Step], is_detected: bool) -> dict[str, Any]:
    """The changes that give one source these steps."""
    tables = as_typed.tables_in(values)
    key = tables[number].key
    before = exact_steps(values)
    start = next((index for index, step in enumerate(before) if step.source == key), len(before))
    others = [step for step in before if step.source != key]
    steps = [*others[:start], *(replace(step, source=key) for step in own), *others[start:]]
    if is_detected != tables[number].is_detected:
        tables[number] = replace(tables[number], is_detected=is_detected)
    return as_typed.as_values(tables) | {"steps": _in_order(steps)}


def with_sources(values: Values, tables: Sequence[BurdenTable]) -> dict[str, Any]:
    """The changes that put these sources in the places of the present ones, with any more after them.

    A new source takes over the steps of the old. Those that were done are to run again.
    """
    old = as_typed.tables_in(values)
    changes = as_typed.as_values(tables)
    new = as_typed.tables_in(changes)
    pairs = list(zip(old, new, strict=False))
    revived = {after.key for before, after in pairs if before.is_summary and not after.is_summary}
    steps = renamed(values["steps"], [table.key for table in old], {one.key: two.key for one, two in pairs})
    return changes | {
        "steps": tuple(replace(step, is_done=False) if step.source in revived else step for step in steps)
    }


def without_source(values: Values, number: int) -> dict[str, Any]:
    tables = as_typed.tables_in(values)
    key = tables.pop(number).key
    return as_typed.as_values(tables) | {
        "steps": tuple(step for step in exact_steps(values) if step.source != key)
    }


def final_roles(shaping: Shaping, key: str) -> dict[str, Role]:
    """Those of a source's columns after all its steps, judged on a sample. None, if it is used up."""
    if key not in shaping.run.tables:
        return {}
    assignment = assign(sampled(shaping.run.tables[key]), shaping.companies[key])
    return dict(zip(assignment.header, assignment.roles, strict=True))


def typed_roles(shaping: Shaping, key: str) -> list[Role | None]:
    """What each column of a source, as it was read, is used as. None where the user's steps decide that."""
    table = shaping.tables[key]
    final = final_roles(shaping, key)
    if not final or any(ran.number and not ran.step.is_done for ran in shaping.history_of(key)):
        return [roles.ROLES.get(chosen) for chosen in table.roles]
    origins = shaping.run.tables[key].origins
    found: list[Role | None] = []
    for position, column in enumerate(table.columns):
        made = [name for name in final if (key, position) in origins[name].columns]
        made.sort(key=lambda name: (name != column.name, final[name] is roles.IGNORED))
        found.append(final[made[0]] if made else roles.IGNORED)
    return found
