"""Reads a study's sources, joins them, and arranges the rows by outcome, group, factor and level.

A *cell* is one outcome in one group. Factors combine within a cell, and cells add up through their totals.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pafdesk.base.errors import InputError, NotGivenYet, portion
from pafdesk.base.guesses import Guess, Question, answer, unsettled
from pafdesk.base.text import _, capitalised, shorten
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import kinds, life_bands, policies, roles
from pafdesk.model.modes.burden.applying import Factors
from pafdesk.model.modes.burden.exposures import Exposures, first_given
from pafdesk.model.modes.burden.life_bands import LifeBands
from pafdesk.model.modes.burden.matching.accounts import Accounts
from pafdesk.model.modes.burden.matching.dimensions import Dimension
from pafdesk.model.modes.burden.matching.joining import Joining
from pafdesk.model.modes.burden.matching.linking import Links
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.unknown_totals import UnknownTotals
from pafdesk.model.modes.burden.periods import CellYears, Periods, put_years_in_periods
from pafdesk.model.modes.burden.population import Population, population_of
from pafdesk.model.modes.burden.shaping import Shaping
from pafdesk.model.modes.burden.sources import headings
from pafdesk.model.modes.burden.sources.outline import Names, numbered
from pafdesk.model.modes.burden.sources.source import Source
from pafdesk.model.numbers.formatting import level_text, trimmed
from pafdesk.model.steps.running import steps_that_ran
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.summarise import names_people
from pafdesk.stats import Array
from pafdesk.stats.burden_rows import Kind, Rows

#: Each pair of a factor and a level keeps its total's draws in memory.
MOST_LEVELS = 1000
#: Shares that were each rounded may add up to this.
_ROUNDED_WHOLE = 1.011


@dataclass
class Study:
    rows: Rows
    factor_names: list[str]
    #: By a level's number: its factor's number and its own name.
    level_names: list[tuple[int, str]]
    #: These have a name for each cell.
    groups: list[Names]
    outcome: Names | None
    #: Each cell's cases, deaths and so on, by their role's key. The first weights the PAF.
    totals: dict[str, Array]
    population: Population | None
    years: CellYears
    #: Whether the population of a period of several years was taken to be that of one year, unasked.
    is_population_guessed: bool
    unknown_totals: UnknownTotals
    #: That of each of the rows' policies. It is empty for a column of targets that has no name.
    policy_names: list[str]
    #: By a policy's name, what each of its rules does.
    policies_said: dict[str, list[str]]
    life: LifeBands | None
    #: Where the rows came from.
    steps: list[Step]
    stack: Stack
    links: Links
    accounts: Accounts
    guesses: list[Guess]
    #: The kind of ratio that stands in for the RR, if any; and whether odds ratios were converted.
    stands_in: Literal["", "odds", "hazard"]
    converted: bool

    @property
    def cells(self) -> int:
        return int(self.rows.cell.max()) + 1

    def level_name(self, level: int) -> str:
        factor, name = self.level_names[level]
        return ", ".join(filter(None, (self.factor_names[factor], name)))

    def cell_name(self, cell: int) -> str:
        several = [self.outcome] if self.outcome and len(self.outcome.names) > 1 else []
        return " / ".join(names.name(cell) for names in (*several, *self.groups))


def _check_has_figures(source: Source) -> None:
    """One of several sources that is of no kind would be passed over in silence."""
    assignment = source.assignment
    if source.kinds or assignment.has_only_settings or assignment.has(roles.PAF) or not source.cells.length:
        return
    spare = [
        assignment.header[position]
        for position in assignment.positions(roles.IGNORED)
        if assignment.is_numeric(position)
        and not names_people(assignment.data.columns[assignment.header[position]])
    ]
    answers = (
        answer(capitalised(role.label), columns=[f"{source.name}:{name}={role.key}" for name in spare])
        for role in (roles.DEATHS, roles.CASES, roles.PREVALENCE, roles.MEAN, roles.RR, roles.POPULATION)
        if spare
    )
    text = _(
        "{name} has no column of RRs, exposure or totals. Its headings are: {names}. Say what its numbers "
        "are, or shape it with steps."
    )
    names = shorten(", ".join(source.assignment.header), 200)
    raise Question(unsettled(text.format(name=source.name, names=names), *answers), "grid")


def _check_enough(sources: list[Source], has_step: bool) -> None:
    held = {kind for source in sources for kind in source.kinds}
    if any(not np.isnan(source.ready.value).all() for source in sources):
        return
    for kind in (kind for kind in kinds.SOURCE_KINDS if kind.required and kind not in held):
        key = roles.MEAN.key if has_step and kind is kinds.EXPOSURE else roles.of_source(kind)[0].key
        text = _("No column was matched to “{role}”. The headings are: {names}.")
        spare = [
            source.assignment.header[position]
            for source in sources
            for position in source.assignment.positions(roles.IGNORED)
            if source.assignment.is_numeric(position)
        ]
        answers = (
            answer(_("It is “{name}”").format(name=shorten(name)), columns=f"{name}={key}")
            for name in spare[:8]
        )
        names = shorten(", ".join(name for source in sources for name in source.assignment.header), 200)
        advice = " " + _("If it is in another file, add that as a source.") if held else ""
        raise Question(unsettled(text.format(role=key, names=names) + advice, *answers), "grid")


def _check_rows(source: Source, has_other_exposure: bool) -> None:
    """A row must have each figure that its source has a column for, unless nobody lives there."""
    if source.shaped.is_download:
        return
    cells = source.cells
    is_empty = source.number(roles.POPULATION) == 0
    needed = source.outline.used & np.isnan(source.ready.value) & ~is_empty
    if kinds.EXPOSURE in source.kinds and not (has_other_exposure and kinds.RISKS in source.kinds):
        lacking = np.isnan(source.share.value) & np.isnan(source.mean.value)
        cells.flag_where(needed & lacking, cells.role_among(roles.EXPOSURES), _("It has no number."))
    if kinds.RISKS in source.kinds:
        cells.flag_where(
            needed & np.isnan(source.rr.value), cells.role_among(roles.RATIOS), _("It has no number.")
        )


def read_stack(shaping: Shaping, inputs: Inputs, at_most: bool = False) -> Stack:
    """Every source, read and checked by itself."""
    sources = []
    for shaped in shaping.sources():
        inputs.progress(0.1)
        sources.append(Source(shaped, inputs, at_most))
    for source in sources if len(sources) > 1 else ():
        _check_has_figures(source)
    _check_enough(sources, inputs.number("per") is not None)
    for source in sources:
        _check_rows(source, any(kinds.EXPOSURE in other.kinds for other in sources if other is not source))
        source.cells.finish()
    if inputs.values["total_rows"] != "keep" and len(sources) == 1:
        sources[0].drop_total_rows(inputs.values["total_rows"] == "drop")
    if not any(source.outline.used.any() for source in sources):
        raise NotGivenYet(_("The table is empty. Type or paste rows, or open a file."), "grid")
    inputs.progress(0.2)
    return Stack(sources)


def _names(dimension: Dimension, codes: Array, otherwise: str = "") -> Names:
    """Values that mean the same get the first one's name."""
    spelled = dimension.spelled(codes) if dimension.key != roles.OUTCOME.key else codes
    first, numbers = numbered(spelled)
    names = Names.of(dimension.heading, [dimension.name(code) or otherwise for code in codes[first].tolist()])
    if (names.codes < 0).any():
        return Names(names.heading, [*names.names, ""], names.codes[numbers] % (len(names.names) + 1)).take(
            np.arange(len(codes))
        )
    return Names(names.heading, names.names, names.codes[numbers])


class _Arranging:
    def __init__(self, inputs: Inputs, at_most: bool) -> None:
        self.inputs = inputs
        self.shaping = Shaping(inputs.values, portion(inputs.progress, 0, 0.1))
        self.stack = read_stack(self.shaping, inputs, at_most)
        put_years_in_periods(self.stack)
        self.joining = Joining(self.stack, inputs)
        self.joined = self.joining.joined()
        self.cells = self.joined.cells
        self.links = self.joined.links

    def _either(self, dimension: Dimension) -> Array:
        """Each joined row's code: that of its risk, or else that of its exposure."""
        of_risk = dimension.codes[self.links.risk]
        return np.where(of_risk < 0, dimension.codes[self.links.exposure], of_risk)

    def _factor(self) -> Names:
        factor = self.stack.factor
        codes = self._either(factor)
        named = np.unique(factor.spelled(codes[codes >= 0]))
        otherwise = (
            factor.name(named[0]) if len(named) == 1 else self.inputs.text("exposure_name") or _("Exposure")
        )
        return _names(factor, codes, otherwise)

    def _level(self, exposures: Exposures) -> Names:
        """A band that has no name goes by its dose."""
        level = _names(self.stack.level, self._either(self.stack.level))
        unnamed = exposures.is_measured & (exposures.share.value < 1) & level.where(lambda name: not name)
        if not unnamed.any():
            return level
        doses = exposures.mean.value.tolist()
        texts = [trimmed(doses[row]) if unnamed[row] else level.name(row) for row in range(len(unnamed))]
        return Names.of(level.heading, texts)

    def _outcome(self) -> Names | None:
        """A cell that has only a code, or no outcome of its own, goes by the name of its first risk."""
        if not (outcome := self.stack.dimension(roles.OUTCOME.key)):
            return None
        of_risk = outcome.codes[self.links.risk[numbered(self.links.cell)[0]]]
        of_risk = of_risk[np.argsort(self.links.cell[numbered(self.links.cell)[0]])]
        own = self.cells.codes[0]
        is_unnamed = np.array([*(value.is_code for value in outcome.values), True])[own]
        found = _names(outcome, np.where(is_unnamed & (of_risk >= 0), of_risk, own))
        return found if any(found.names) else None

    def _groups(self) -> list[Names]:
        """Of several sources, a dimension that has one value says nothing."""
        dimensions = zip(self.stack.dimensions, self.cells.codes, strict=True)
        found = (_names(item, codes) for item, codes in dimensions if item.key != roles.OUTCOME.key)
        return [
            names
            for names in found
            if len(names.names) > 1 or (len(self.stack.sources) == 1 and names.names[0])
        ]

    def _check_levels(self, rows: Rows, factors: Array, names: list[str]) -> None:
        """`factors` numbers each factor of each cell."""
        stack = self.stack
        links = self.links
        first, kinds = numbered(factors, rows.level)
        for row in np.flatnonzero(first[kinds] != np.arange(len(kinds)))[:200].tolist():
            earlier = first[kinds[row]]
            side = links.risk if links.risk[row] != links.risk[earlier] else links.exposure
            text = _("It repeats row {row}. Give each level of a factor its own name.")
            stack.flag([side[row]], roles.LEVEL, text.format(row=stack.row_name(side[earlier])))
        several = np.bincount(factors)[factors] > 1
        if not several.any():
            return
        for_everyone = several & (rows.kind != Kind.PLAIN) & np.isnan(stack.share.value[links.exposure])
        message = _(
            "This factor has several rows in one group. That needs a prevalence for each row, and no "
            "ready-made PAF."
        )
        stack.flag(links.exposure[for_everyone], roles.MEAN, message)
        # A reference level without a target takes up whatever the others give up.
        now = rows.share.value
        targets = (
            np.where(policy.changes_share, policy.share(now), now * ~rows.reference)
            for policy in rows.policies
        )
        for role, shares in ((roles.PREVALENCE, now), *((roles.TARGET, target) for target in targets)):
            sums = np.bincount(factors, shares)[factors]
            for row in np.flatnonzero((sums > _ROUNDED_WHOLE) & several & ~for_everyone)[:200].tolist():
                text = _("The levels of {factor} add up to {total}, which is over 100%.")
                stack.flag(
                    [links.exposure[row]],
                    role,
                    text.format(factor=names[rows.factor[row]], total=level_text(sums[row])),
                )

    def _totals(self) -> dict[str, Array]:
        totals = {role.key: values for role, values in self.cells.amounts.items() if role in roles.TOTALS}
        overall = self.inputs.number("cases")
        cells = len(self.cells.rows)
        total = next(iter(totals.values()), np.zeros(0)).sum()
        if overall is not None and not totals and cells == 1:
            return {"cases": np.array([overall])}
        if overall is not None and not totals:
            raise InputError(
                _(
                    "Each outcome or group needs its own number of cases. Give those in a column, and "
                    "clear this total."
                ),
                "cases",
            )
        if overall is not None and not np.isclose(overall, total, 1e-12):
            message = _("The table's cases add up to {total}. Clear this total, or make them agree.")
            raise InputError(message.format(total=trimmed(total)), "cases")
        if totals and cells > 1 and not total:
            raise InputError(_("There are no cases, so there is nothing to attribute."), "grid")
        return totals

    def study(self) -> Study:
        stack = self.stack
        links = self.links
        factor = self._factor()
        exposures = Exposures(stack, links, factor, self.inputs)
        level = self._level(exposures)
        level_rows, levels = numbered(factor.codes, level.codes)
        if len(level_rows) > MOST_LEVELS:
            message = _("The table has over {most:,} different factors and levels.")
            raise InputError(message.format(most=MOST_LEVELS), "grid")
        level_names = [(int(factor.codes[row]), level.name(row)) for row in level_rows.tolist()]
        factors = numbered(links.cell, factor.codes)[1]
        weights = first_given(stack.number(roles.WEIGHT), links.risk, links.exposure, links.settings)
        message = _("It differs from row {row}. All rows of one factor must have the same weight.")
        weights = stack.agreed(weights, links.risk, factors, roles.WEIGHT, message)
        among_cases = stack.joined(
            lambda source: np.full(source.cells.length, source.cells.has(roles.CASE_PREVALENCE))
        )
        kind = np.select(
            [exposures.is_ready, exposures.is_measured, among_cases[links.exposure]],
            [Kind.READY, Kind.MEASURED, Kind.AMONG_CASES],
            Kind.PLAIN,
        )
        rows = Rows(
            links.cell,
            factor.codes,
            levels,
            kind,
            exposures.share,
            exposures.mean,
            exposures.rr,
            np.nan_to_num(weights, nan=1)[factors],
            exposures.doses,
        )
        known = Factors(factor.names, level_names, exposures.units)
        named = policies.policies_of(stack, links, rows, known, self.inputs.values["policies"])
        rows = replace(rows, policies=tuple(named.changes.values()))
        self._check_levels(rows, factors, factor.names)
        stack.finish()
        totals = self._totals()
        periods = Periods(stack, self.inputs.values["period"])
        population = population_of(stack, self.joined, periods)
        life, years_lost = life_bands.years_of_life(self.joining, periods, self.cells, totals)
        years = CellYears(periods.numbers(self.cells.codes), periods.lengths(self.cells.codes))
        ratios = [source.cells for source in stack.sources if source.cells.has(*roles.RATIOS)]
        unconverted = [cells for cells in ratios if not cells.has(roles.BASELINE_RISK)]
        return Study(
            rows,
            factor.names,
            level_names,
            self._groups(),
            self._outcome(),
            totals | years_lost,
            population,
            years,
            periods.is_population_guessed and bool((years.length > 1).any()),
            self.joined.unknown,
            list(named.changes),
            named.said,
            life,
            steps_that_ran(self.shaping.run.history),
            stack,
            links,
            self.joined.accounts,
            [*(guess for source in stack.sources for guess in source.cells.named_guesses()), *stack.guesses],
            max((headings.kind_of_ratio(cells.heading(*roles.RATIOS)) for cells in unconverted), default=""),
            len(unconverted) < len(ratios),
        )


def read_study(inputs: Inputs, at_most: bool = False) -> Study:
    """With `at_most`, each total such as "<5" is read as the most that it can be."""
    return _Arranging(inputs, at_most).study()
