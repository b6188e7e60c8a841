"""One exposure's table or strata. Each thing that follows from the counts is computed once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.modes.two_by_two import one_table, stratified
from pafdesk.model.modes.two_by_two.population import Strata
from pafdesk.model.results.measure import Measure
from pafdesk.stats import Array


@dataclass
class TableStudy:
    #: a, b, c and d for each stratum.
    tables: Array
    options: CountOptions

    def __post_init__(self) -> None:
        self.totals: Array = self.tables.sum(axis=0)
        self.adjusted = len(self.tables) > 1
        self.pools = stratified.Pools(self.tables, self.options)
        self.strata = Strata(self.tables, self.options)

    @property
    def refusal(self) -> str:
        """Why these counts give no answer; empty if they do."""
        if reason := one_table.refusal(self.totals, self.options):
            return reason
        if self.adjusted and np.isnan(self.pools.main.ratio):
            return _(
                "No stratum with cases has both exposed and unexposed people to compare. Use fewer, "
                "broader strata."
            )
        return ""

    @cached_property
    def figures(self) -> tuple[dict[str, Measure], Array | None]:
        """The measures, if there is no `refusal`; and the simulated PAFs if there were any."""
        options = self.options
        strata = self.strata
        measures, draws = (
            stratified.analyse(self.pools) if self.adjusted else one_table.analyse(self.totals, options)
        )
        if options.overall_risk:
            measures = (
                outside_prevalence.of_the_groups(measures) | strata.with_overall_risk() | strata.impact()
            )
            simulated = draws is not None and options.intervals == "simulation"
            draws = strata.draws(lambda people: people.paf(False)) if simulated else None
        elif options.prevalence and not strata.same_cases:
            measures, draws = outside_prevalence.in_population(measures, options.prevalence, options)
            if strata.pafs_differ:
                measures |= strata.impact()
        elif options.design == "trial":
            return outside_prevalence.of_the_groups(measures), None
        elif self.adjusted:
            measures |= strata.impact()
        if options.prevalence:
            measures["prevalence"] = outside_prevalence.as_given(options.prevalence, options.z)
        return measures | strata.standardised_paf(), draws

    def amend(self, measures: dict[str, Measure]) -> None:
        """Puts in figures that come from finer counts than these."""
        self.figures = self.figures[0] | measures, None if "paf" in measures else self.figures[1]

    def exact_tests(self) -> dict[str, Measure]:
        return {} if self.adjusted else one_table.exact_tests(self.totals, self.options.level)
