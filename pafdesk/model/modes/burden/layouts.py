"""The detectors in the order in which they run, and what a source shows of itself before they do."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.detectors import age_limits, gbd, gho, wide_columns
from pafdesk.model.modes.burden.detectors.proposal import Proposal
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.running import run_step

Detector = Callable[[Dataset, Company], Proposal]

_DOWNLOADS = (gbd, gho)
#: For a table that is no download, before its rows are looked at.
OF_COLUMNS: tuple[Detector, ...] = (age_limits.detect, wide_columns.detect)
_AMONG_OTHERS = Company(is_alone=False)


def download_detector(header: list[str]) -> Detector | None:
    return next((layout.detect for layout in _DOWNLOADS if layout.columns_read(header)), None)


def columns_read(header: list[str]) -> list[str]:
    """Those that recognising a download needs; none if the table is no download."""
    return next(filter(None, (layout.columns_read(header) for layout in _DOWNLOADS)), [])


def proposal_of(detect: Detector, data: Dataset, company: Company, *settings: str) -> Proposal:
    """What a detector proposes, marked as proposed. It looks at the same table only once."""
    key = detect, company, settings, language.current()
    if (found := data.remembered.get(key)) is None:
        own = detect(data, company, *settings)
        steps = [replace(step, source=data.source, is_proposed=True) for step in own.steps]
        found = data.remembered[key] = replace(own, steps=steps)
    assert isinstance(found, Proposal)
    return found


def _after(detect: Detector, data: Dataset, company: Company) -> Dataset:
    with suppress(InputError):  # It is raised again, with the source's name, when all the rows are read.
        for step in proposal_of(detect, data, company).steps:
            data = run_step(step, data).after
    return data


def first_look(data: Dataset) -> Assignment:
    """A sample of a source, with only the roles that it shows by itself."""
    sample = sampled(data)
    if detect := download_detector(data.header):
        sample = _after(detect, sample, _AMONG_OTHERS)
    return assign(sample, _AMONG_OTHERS, guessing=False)


def kinds_in(data: Dataset) -> set[kinds.SourceKind]:
    """The kinds of source that a table is, as far as it shows by itself."""
    company = replace(_AMONG_OTHERS, has_ratios=True)
    long = _after(wide_columns.detect, sampled(data), company)
    return first_look(data).source_kinds | assign(long, company).source_kinds


def companies(tables: list[Dataset], has_ratio: bool, has_step: bool) -> list[Company]:
    """For each source, what the others say about it. `has_ratio` and `has_step` are for the whole study."""
    if len(tables) == 1:
        return [Company(True, has_ratio, has_step)]
    looks = list(map(first_look, tables))
    found = []
    for own in looks:
        others = [look for look in looks if look is not own]
        names: dict[str, frozenset[str]] = {}
        for look in others:
            for position, role in enumerate(look.roles):
                if role.names_rows:
                    names[role.key] = names.get(role.key, frozenset()).union(
                        filter(None, look.column(position))
                    )
        found.append(
            Company(False, has_ratio or any(look.has(*roles.RATIOS) for look in others), has_step, names)
        )
    return found
