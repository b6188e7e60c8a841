"""A download from the GBD results tool, in which each measure is a total of its own."""

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, certain
from pafdesk.base.text import _, listing
from pafdesk.model.columns.names import name_key
from pafdesk.model.modes.burden.detectors import downloads
from pafdesk.model.modes.burden.detectors.proposal import Proposal, keeping
from pafdesk.model.modes.burden.roles import IGNORED, ROLES, Role
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.steps import conditions
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.pivot import Pivot
from pafdesk.model.steps.recode import Recode
from pafdesk.model.steps.step import Step

#: For each of our headings, those that the tool uses, the likeliest first.
_LAYOUT = {
    "value": "val",
    "measure": "measure name|measure",
    "metric": "metric name|metric",
    "risk": "rei name|rei",
    "lower": "lower",
    "upper": "upper",
    "outcome": "cause name|cause",
    "location": "location name|location",
    "sex": "sex name|sex",
    "age": "age name|age|age group name",
    "year": "year|year id",
}


def columns_read(header: list[str]) -> list[str]:
    return list(downloads.headings_in(header, _LAYOUT).values())


def _metrics(data: Dataset, name: str | None, wanted: str, guesses: list[Guess]) -> list[str]:
    metrics = downloads.values_in(data, name)
    chosen = [metric for metric in metrics if name_key(metric) in (wanted, "")]
    if not chosen:
        message = _("This download has only {metrics}. Download it again with the metric “{wanted}”.")
        raise InputError(message.format(metrics=listing(metrics), wanted=wanted.title()), "file")
    if others := [metric for metric in metrics if metric not in chosen]:
        text = _("Only the rows of “{metric}” were used, and not those of: {others}.")
        guesses.append(certain(text.format(metric=chosen[0], others=listing(others))))
    return chosen


def _measures(measures: list[str], chosen: Role | None) -> dict[Role, str]:
    """Incidence comes before prevalence as the cases."""
    found: dict[Role, str] = {}
    for measure in sorted(measures, key=lambda name: "prevalence" in name.lower()):
        role = chosen if chosen and len(measures) == 1 else downloads.total_named(measure)
        if role and role is not IGNORED:
            found.setdefault(role, measure)
    return found


def detect(data: Dataset, company: Company) -> Proposal:
    if not (found := downloads.headings_in(data.header, _LAYOUT)):
        return Proposal()
    value = found["value"]
    chosen = ROLES.get(data.uses.get(value, ""))
    is_share = chosen is not None and chosen.holds is Kind.PROPORTION
    if "risk" in found and not chosen and any(downloads.values_in(data, found["risk"])):
        message = _(
            "This download is by risk factor (“{name}”), so its numbers are attributable already. Download "
            "the totals by cause."
        )
        raise InputError(message.format(name=found["risk"]), "file")
    if is_share and (factor := found.get("risk") or found.pop("outcome", None)):
        found["factor"] = factor
    guesses: list[Guess] = []
    metrics = _metrics(data, found.get("metric"), "percent" if is_share else "number", guesses)
    measures = downloads.values_in(data, found.get("measure"))
    used = _measures(measures, chosen)
    if not used or (is_share and len(measures) > 1):
        raise downloads.what_is_it(value, listing(measures))
    if unused := [measure for measure in measures if measure not in used.values()]:
        guesses.append(certain(_("These measures were not used: {names}.").format(names=listing(unused))))
    wanted = {"metric": metrics, "measure": list(used.values())}
    tests = (conditions.one_of(found[name], values) for name, values in wanted.items() if name in found)
    steps: list[Step] = [keeping(conditions.all_of(tests))]
    reading = downloads.naming_columns(data, found)
    if len(used) == 1:
        (role,) = used
        reading |= downloads.figure_columns(found, "proportion" if is_share else role.key, role)
        return Proposal([*steps, *downloads.renaming(data, reading)], guesses)
    measure = found["measure"]
    reading.pop(measure, None)
    steps += downloads.renaming(data, reading, (measure, value))
    steps.append(Recode(column=measure, values=tuple((name, role.key) for role, name in used.items())))
    # A cause that kills nobody has no row of deaths.
    return Proposal([*steps, Pivot(names=measure, values=value, fill="0")], guesses)
