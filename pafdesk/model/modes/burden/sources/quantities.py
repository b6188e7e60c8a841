"""Each row's ratio, exposure and totals, from whichever columns give them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import answer, certain, likely, unsettled
from pafdesk.base.text import _, listing
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources import censored
from pafdesk.model.modes.burden.sources.cells import CellReader, factorised
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array, fractions, quietly, score
from pafdesk.stats.distributions import z_for
from pafdesk.stats.estimate_arrays import EstimateArray

#: The log of a million, which is the largest ratio.
_LARGEST_LOG_RATIO = 13.8


def _errors(cells: CellReader, role: Role | None, used: Array, reader: NumberReader | None = None) -> Array:
    """A column of standard errors."""
    errors = cells.read(role, used, reader).value
    if role:
        cells.flag_where(used & (errors < 0), role, _("A standard error cannot be negative."))
    return errors


def _with_errors(found: EstimateArray, errors: Array) -> EstimateArray:
    """Gives estimates that have no limits some, one standard error away on their own scale."""
    if not (errors > 0).any():
        return found

    def moved(step: Array) -> Array:
        scaled = found.value * np.exp(step)
        return np.where(
            found.linear,
            found.value + step,
            np.where(found.logit, scaled / (scaled + 1 - found.value), scaled),
        )

    widened = replace(found, lower=moved(-errors), upper=moved(errors), reach=np.ones(len(errors)))
    return widened.where(np.isfinite(widened.upper) & (errors > 0) & ~found.has_limits, found)


def _each_end(found: EstimateArray, function: Callable[[Array], Array]) -> EstimateArray:
    return replace(
        found, value=function(found.value), lower=function(found.lower), upper=function(found.upper)
    )


@quietly
def ratios(cells: CellReader, used: Array) -> EstimateArray:
    """The RRs. Odds ratios are converted, if the table has baseline risks."""
    if cells.has(roles.LOG_RR):
        logs = cells.read(roles.LOG_RR, used)
        too_large = (np.abs([logs.value, logs.lower, logs.upper]) > _LARGEST_LOG_RATIO).any(axis=0)
        cells.flag_where(used & too_large, roles.LOG_RR, _("It is too large for the log of a ratio."))
        found = replace(_each_end(logs, np.exp), linear=np.zeros(cells.length, bool))
    else:
        found = cells.read(roles.RR, used)
    of_log = _errors(cells, roles.RR_ERROR, used)
    of_ratio = _errors(cells, roles.RR_PLAIN_ERROR, used)
    found = _with_errors(found, np.fmax(of_log, of_ratio / found.value))
    if not cells.has(roles.BASELINE_RISK):
        return found
    risks = cells.read(roles.BASELINE_RISK, used).value
    cells.flag_where(
        used & ~(risks < 1) & (found.value != 1), roles.BASELINE_RISK, _("It needs a risk below 100%.")
    )
    return _each_end(
        found, lambda odds_ratios: fractions.rr_from_odds_ratio(odds_ratios, np.nan_to_num(risks))
    )


def _from_counts(cells: CellReader, used: Array) -> EstimateArray:
    """Prevalences with Wilson's limits, from the number exposed and the number of people."""
    whole = roles.SAMPLE if cells.has(roles.SAMPLE) else roles.POPULATION
    if not cells.has(whole):
        message = _("“{name}” counts the exposed, so the table needs a column of the total number of people.")
        raise InputError(message.format(name=cells.heading(roles.EXPOSED_COUNT)), "grid")
    exposed = cells.read(roles.EXPOSED_COUNT, used).value
    people = total(cells, whole, used)
    fits = (exposed <= people) & (people > 0)
    cells.flag_where(
        used & ~np.isnan(exposed) & ~fits, whole, _("It must be above 0, and at least the number exposed.")
    )
    z = z_for(0.95)
    return replace(
        EstimateArray.exact(exposed / people),
        lower=score.wilson(exposed, people, -z),
        upper=score.wilson(exposed, people, z),
        reach=np.full(cells.length, z),
        logit=np.ones(cells.length, bool),
    )


@quietly
def prevalences(cells: CellReader, used: Array) -> EstimateArray:
    if cells.has(roles.EXPOSED_COUNT):
        return _from_counts(cells, used)
    role = roles.CASE_PREVALENCE if cells.has(roles.CASE_PREVALENCE) else roles.PREVALENCE
    found = cells.read(role, used)
    error_role = roles.ROLES["prevalence_error"]
    errors = _errors(
        cells, error_role, used, NumberReader(error_role.label, Kind.PROPORTION, cells.units.get(role, 1))
    )
    return _with_errors(found, errors / (found.value * (1 - found.value)))


def means(cells: CellReader, used: Array) -> EstimateArray:
    return _with_errors(cells.read(roles.MEAN, used), _errors(cells, roles.MEAN.precision("error"), used))


def is_blurred(cells: CellReader, role: Role) -> Array:
    """The rows whose total is given only as a range, such as "<5"."""
    texts, codes = factorised(cells.texts(role))
    ends = map(censored.bounds, texts)
    return np.asarray(np.array([bool(own and own[1] < np.inf) for own in ends], bool)[codes])


def _counts(cells: CellReader, role: Role, used: Array, at_most: bool) -> Array:
    """A total that is withheld is blank. One that is a range stands at its lower end, unless `at_most`."""
    texts = cells.texts(role)
    known = {text: ends for text in set(texts) if (ends := censored.bounds(text))}
    if not known or role not in roles.TOTALS:
        return cells.read(role, used).value
    stand_ins = {text: f"{ends[at_most]:g}" if ends[1] < np.inf else "" for text, ends in known.items()}
    position = cells.assignment.positions(role)[0]
    return cells.read_at(position, role, used, [stand_ins.get(text, text) for text in texts]).value


def total(cells: CellReader, role: Role, used: Array, at_most: bool = False) -> Array:
    """A number of cases, deaths or people, which its heading may give in thousands or as a rate."""
    found = _counts(cells, role, used, at_most)
    assignment = cells.assignment
    if (position := assignment.position(role)) is None:
        return found
    scale = assignment.headings[position].scale
    name = assignment.header[position]
    if not assignment.is_rate(position):
        return found * (scale or 1)
    if scale and cells.has(roles.POPULATION) and role is not roles.POPULATION:
        cells.guesses.append(
            certain(_("“{name}” is a rate, and was multiplied by the population.").format(name=name))
        )
        return np.asarray(found * total(cells, roles.POPULATION, used) / scale)
    if not assignment.chosen[position]:
        answers = (
            answer(_("They are numbers"), columns=f"{name}={role.key}"),
            answer(_("Do not use it"), columns=f"{name}={roles.IGNORED.key}"),
        )
        text = _(
            "“{name}” looks like a rate, and rates cannot be added up as cases. Give numbers, or a rate "
            "per so many people with a column of population."
        )
        would_be_added = len(np.unique(found[used & ~np.isnan(found)])) > 1 or cells.has(roles.GROUP)
        cells.guesses.append((unsettled if would_be_added else likely)(text.format(name=name), *answers))
    return found


def ready_made(cells: CellReader, rows: Array) -> EstimateArray:
    """The PAFs in some rows. That of a protective exposure is negative, and can have no limits."""
    if (position := cells.assignment.position(roles.PAF)) is None:
        return cells.read(None, rows)
    texts = cells.texts(roles.PAF)
    is_negative = np.array(
        [text.strip()[:1] in ("-", "−") and text.strip()[1:2].isdigit() for text in texts], bool
    )
    unsigned = [
        text.strip()[1:] if negative else text for text, negative in zip(texts, is_negative, strict=True)
    ]
    found = cells.read_at(position, roles.PAF, rows, unsigned)
    return EstimateArray.exact(-found.value).where(is_negative, found)


def _choices(cells: CellReader, role: Role, used: Array) -> Array:
    """The number of each row's option."""
    texts, codes = factorised(cells.texts(role))
    options = [words.meanings("choices").get(words.folded(text)) for text in texts]
    for code, (text, option) in enumerate(zip(texts, options, strict=True)):
        if option not in role.choices and not is_missing(text):
            cells.flag_where(
                used & (codes == code),
                role,
                _("Write one of: {options}.").format(options=listing(role.choices)),
            )
    numbers = {option: number for number, option in enumerate(role.choices)}
    return np.asarray(np.array([numbers.get(option or "", np.nan) for option in options])[codes])


def setting(cells: CellReader, role: Role, used: Array) -> Array:
    """A plain number or a choice. The step of an RR may be in its heading."""
    if role.choices and cells.has(role):
        return _choices(cells, role, used)
    found = cells.read(role, used).value
    ratio = cells.assignment.position(*roles.RATIOS)
    if role is roles.PER and ratio is not None and (step := cells.assignment.headings[ratio].step):
        return np.where(np.isnan(found), step, found)
    return found


def overlap_weights(cells: CellReader, used: Array) -> Array:
    if cells.has(roles.COMMUNALITY):
        return 1 - cells.read(roles.COMMUNALITY, used).value
    return cells.read(roles.WEIGHT, used).value
