"""An exposure with levels: each one's ratio and part of the PAF, their total, and the test for trend."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add

import numpy as np

from pafdesk.base.text import _, printable
from pafdesk.model.modes.line_list.outbreak.counts import ExposureCounts
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.modes.two_by_two.population import fraction_measure
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.modes.two_by_two.wording import worded
from pafdesk.model.results.measure import Measure, Row
from pafdesk.model.results.measures import defined, measure
from pafdesk.model.working.steps import Working
from pafdesk.stats import fractions, levels, quietly
from pafdesk.stats.distributions import chi2_p

METHOD = _(
    "Each level was compared with the reference level, and its part of the PAF is Pc(1 − 1 / R), "
    "where Pc is its share of all cases and R its ratio. The parts add up to the PAF."
)
TREND = _("Trend over the levels was tested by Mantel's extension of the Cochran–Armitage test.")


@dataclass
class Dose:
    exposure: ExposureCounts
    options: CountOptions

    def __post_init__(self) -> None:
        self.counts = np.array(self.exposure.level_counts, float)
        self._levels = [
            level
            for level in range(1, len(self.exposure.levels))
            if self.counts[:, 2 * level : 2 * level + 2].any()
        ]

    def _part(self, key: str, chosen: list[int]) -> dict[str, Measure]:
        fraction = levels.part_of_paf(chosen, self.options.case_control)
        return defined({key: fraction_measure(key, fraction, self.counts, self.options)})

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        rows = []
        key = self.options.ratio_key
        for level in self._levels:
            study = TableStudy(
                levels.against_reference(self.counts, level), replace(self.options, target=None)
            )
            found = (
                {}
                if study.refusal
                else {name: item for name, item in study.figures[0].items() if name in (key, "af_exposed")}
            )
            measures = worded(found, self.options, study.adjusted) | self._part("paf_share", [level])
            rows.append(Row(printable(self.exposure.levels[level]), measures, tuple(map(int, study.totals))))
        return tuple(rows)

    @cached_property
    def measures(self) -> dict[str, Measure]:
        """Without strata the total is that of all levels against the reference, which has better limits."""
        found = self._part("paf", self._levels) if len(self.counts) > 1 else {}
        if self.exposure.scores:
            chi2 = levels.trend_chi2(self.counts, np.array(self.exposure.scores))
            method = _("Mantel extension")
            found |= {
                "chi2_trend": measure("chi2_trend", chi2, None, method),
                "p_trend": measure("p_trend", chi2_p(chi2), None, method),
            }
        return defined(found)

    @quietly
    def work(self, work: Working) -> None:
        cases = work.given("cases", self.counts[:, ::2].sum())
        parts = []
        for number, row in enumerate(self.rows, 1):
            if "paf_share" not in row.measures:
                continue
            ill = (row.counts or (0,))[0]
            name = _("Part of the PAF from {level}").format(level=row.name)
            ratio = row.measures.get(self.options.ratio_key)
            if ratio is None or not ill:
                parts.append(work.given(f"PAF_{number}", row.measures["paf_share"].value))
                continue
            part = fractions.miettinen(
                work.given(f"a_{number}", ill) / cases, work.given(f"R_{number}", ratio.value)
            )
            parts.append(work.step(name, f"PAF_{number}", part, True))
        if parts:
            work.step(_("PAF over all levels"), "PAF", reduce(add, parts), True, "paf")
