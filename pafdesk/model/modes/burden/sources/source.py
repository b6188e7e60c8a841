"""One source with its numbers read. Each array has a value for each of its rows, or NaN."""

from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base.guesses import Question, answer, certain, unsettled
from pafdesk.base.text import _
from pafdesk.model.columns.row_names import is_reference_level
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources import quantities
from pafdesk.model.modes.burden.sources.assigning import assign
from pafdesk.model.modes.burden.sources.cells import CellReader
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.modes.burden.sources.outline import numbered, outline_of
from pafdesk.model.modes.burden.sources.shaped import Shaped
from pafdesk.model.modes.burden.sources.total_rows import TotalRows
from pafdesk.stats import Array, quietly
from pafdesk.stats.estimate_arrays import EstimateArray
from pafdesk.stats.point_curve import PointCurve


@dataclass(frozen=True)
class Targets:
    """What one policy sets."""

    share: Array
    mean: Array


class Source:
    def __init__(self, shaped: Shaped, inputs: Inputs, at_most: bool = False) -> None:
        """With `at_most`, a total such as "<5" is read as the most that it can be."""
        self.shaped = shaped
        self.name = str(shaped.typed.name)
        company = shaped.company
        self.assignment = assign(shaped.data, company)
        self.cells = cells = CellReader(self.assignment, inputs.values, shaped)
        cells.stop_at_question()
        self.outline = outline_of(self.assignment)
        self._check_names()
        used = self.outline.used
        amounted = used | self.outline.bare
        cells.check_calculated(amounted)
        self.kinds = self.assignment.source_kinds
        self.rr = quantities.ratios(cells, used)
        self.mean = quantities.means(cells, used)
        self.share = quantities.prevalences(cells, used)
        #: A PAF that is given ready-made, on a row that has no RR.
        self.ready = quantities.ready_made(cells, used & np.isnan(self.rr.value))
        self.numbers = {role: quantities.setting(cells, role, used) for role in roles.OF_DOSES}
        self.numbers[roles.WEIGHT] = quantities.overlap_weights(cells, used)
        self.numbers[roles.LIFE_EXPECTANCY] = cells.read(roles.LIFE_EXPECTANCY, amounted).value
        self.numbers |= {
            role: quantities.total(cells, role, amounted, at_most)
            for role in (*roles.TOTALS, *roles.OF_GROUPS)
            if not cells.blank(role).all()
        }
        if (
            not self.numbers.keys() & set(roles.TOTALS)
            and roles.ALL_DEATHS in self.numbers
            and company.is_alone
        ):
            self.numbers[roles.DEATHS] = self.numbers[roles.ALL_DEATHS]  # The RRs are then for all causes.
        self._shares_from_people()
        self._fill_ratio(inputs)
        self.targets = self._targets()
        self.curves: list[PointCurve] = []
        #: The number of each row's curve, on the one row that stands for it.
        self.curve = np.full(cells.length, -1)
        if self._holds_curves(inputs, company):
            self._read_curves()
        #: The rows that total others, by their names or their figures.
        self.subtotals = np.zeros(cells.length, bool)

    def _check_names(self) -> None:
        """Among several sources, a row with no group or outcome is for all of them."""
        for role, names in self.outline.naming_columns():
            if self.shaped.company.is_alone or role is roles.FACTOR:
                reason = _("It is empty. Name the {role} on every row.").format(role=role.label)
                self.cells.flag_where(self.outline.needing(names) & (names.codes < 0), role, reason)

    def _fill_ratio(self, inputs: Inputs) -> None:
        """An RR for the whole study goes to each row of exposure that has none."""
        if not (ratio := inputs.estimates.get("rr")) or kinds.EXPOSURE not in self.kinds:
            return
        lacking = np.isnan(self.rr.value) & np.isnan(self.ready.value)
        if not (lacking & self.outline.used).any() and self.cells.has(*roles.RATIOS):
            name = self.cells.heading(*roles.RATIOS)
            text = _("An RR was given for the whole study, but “{name}” has one in every row.")
            unused = answer(_("Do not use that column"), columns=f"{name}={roles.IGNORED.key}")
            raise Question(unsettled(text.format(name=name), unused), "rr")
        is_reference = self.outline.level.where(is_reference_level) & np.isnan(self.mean.value)
        self.rr = EstimateArray.all_of(ratio, self.cells.length).where(lacking & ~is_reference, self.rr)
        self.rr = EstimateArray.exact(np.ones(self.cells.length)).where(lacking & is_reference, self.rr)
        self.kinds = self.kinds | {kinds.RISKS}

    def series(self, with_level: bool = True) -> Array:
        """Numbers the rows so that those with the same names have the same number."""
        outline = self.outline
        names = [*outline.keys, outline.factor, *([outline.level] if with_level else [])]
        return numbered(*(item.codes for item in names))[1]

    @quietly
    def _shares_from_people(self) -> None:
        """Bands of exposure may come with the number of people in each."""
        people = self.numbers.get(roles.POPULATION)
        if people is None or not self.assignment.counts_people_in_bands:
            return
        factors = self.series(with_level=False)
        whole = np.bincount(factors, np.where(self.outline.used, np.nan_to_num(people), 0))[factors]
        self.share = replace(EstimateArray.exact(people / whole), logit=np.ones(len(people), bool))
        del self.numbers[roles.POPULATION]
        text = _("“{name}” was taken as the number of people in each band of exposure.")
        self.cells.guesses.append(certain(text.format(name=self.cells.heading(roles.POPULATION))))

    def _targets(self) -> dict[str, Targets]:
        """By the policy's name. On a row that has only a mean, any target is a mean."""
        cells = self.cells
        used = self.outline.used
        only_mean = ~np.isnan(self.mean.value) & np.isnan(self.share.value)
        nothing = np.full(cells.length, np.nan)
        found: dict[str, Targets] = {}
        for position in self.assignment.positions(roles.TARGET, roles.TARGET_MEAN):
            are_means = only_mean | (self.assignment.roles[position] is roles.TARGET_MEAN)
            name = self.assignment.headings[position].policy
            earlier = found.get(name, Targets(nothing, nothing))
            shares = cells.read_at(position, roles.TARGET, used & ~are_means).value
            means = cells.read_at(position, roles.TARGET_MEAN, used & are_means).value
            found[name] = Targets(np.fmax(earlier.share, shares), np.fmax(earlier.mean, means))
        return found

    def _holds_curves(self, inputs: Inputs, company: Company) -> bool:
        """A table of exposures and their RRs, with no step, no shares and no totals."""
        has_step = inputs.number("per") is not None or not np.isnan(self.numbers[roles.PER]).all()
        return self.assignment.could_be_curves and not (company.is_alone or has_step)

    def _read_curves(self) -> None:
        used = self.outline.used
        self.cells.flag_where(
            used & np.isnan(self.rr.value), self.cells.role_among(roles.RATIOS), _("It has no number.")
        )
        self.cells.flag_where(
            used & (self.rr.lower <= 0), roles.RR, _("Its limits must be above 0, and finite.")
        )
        self.cells.finish()
        points = np.flatnonzero(used & ~np.isnan(self.mean.value))
        series = self.series()[points]
        order = np.lexsort((self.mean.value[points], series))
        used = used.copy()
        for rows in np.split(points[order], np.flatnonzero(np.diff(series[order])) + 1):
            exposures = self.mean.value[rows]
            self.cells.flag(rows[1:][np.diff(exposures) == 0], roles.MEAN, _("That exposure is given twice."))
            self.cells.flag(
                rows[:1] if len(rows) == 1 else [],
                roles.MEAN,
                _("A curve needs at least two points. For one RR, give its step (per)."),
            )
            ends = (
                np.where(np.isnan(end), self.rr.value, end)[rows]
                for end in (self.rr.lower, self.rr.value, self.rr.upper)
            )
            curve = PointCurve.through(exposures, np.log(np.column_stack(list(ends))))
            used[rows] = False
            used[rows[curve.anchor]] = True
            self.curve[rows[curve.anchor]] = len(self.curves)
            self.curves.append(curve)
        self.outline.used = used
        self.mean = EstimateArray.exact(np.full(self.cells.length, np.nan))
        self.kinds = self.kinds - {kinds.EXPOSURE}

    def drop_total_rows(self, confirmed: bool) -> None:
        """In a table that has RRs and exposure together, rows such as "Both sexes" or "Any level"."""
        outline = self.outline
        before = outline.used
        first_total = next((self.numbers[role] for role in roles.TOTALS if role in self.numbers), None)
        cases = np.full(self.cells.length, np.nan) if first_total is None else first_total
        exposure = np.where(np.isnan(self.share.value), self.mean.value, self.share.value)
        has_dose = (
            ~np.isnan(self.mean.value) | ~np.isnan(self.numbers[roles.PER]) | self.assignment.company.has_step
        )
        self.cells.guesses += TotalRows(outline, cases, exposure, self.rr.value, has_dose, confirmed).guesses
        self.subtotals = before & ~outline.used

    def number(self, role: Role) -> Array:
        return self.numbers[role] if role in self.numbers else np.full(self.cells.length, np.nan)
