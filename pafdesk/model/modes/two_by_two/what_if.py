"""What sensitivity analysis varies in a table or strata."""

from dataclasses import replace

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared import from_counts
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import WhatIf
from pafdesk.stats import fractions


def what_if(study: TableStudy, measures: dict[str, Measure]) -> WhatIf:
    options = study.options
    scope = ""
    key = "rr" if "rr" in measures else "odds_ratio"
    if "paf" not in measures:
        return WhatIf(None, [], lambda pairs: np.empty((0, 2)))
    prevalence = measures["prevalence"]
    if study.adjusted:
        pooled = study.pools.main
        exposed = pooled.effective_people * pooled.prevalence
        prevalence = measure(
            "prevalence",
            pooled.prevalence,
            *from_counts.wilson(exposed, pooled.effective_people - exposed, options),
        )
        if not options.own_shares and 0 < measures[key].value < np.inf:
            share = fractions.population_prevalence(measures["case_prevalence"].value, measures[key].value)
            prevalence = measure("prevalence", share)
        prevalence = replace(prevalence, label=_("Prevalence, risk-weighted"))
        scope = _(
            "The prevalence is weighted by the strata's baseline risks, so that Levin's formula gives "
            "the pooled PAF."
        )
    what_if = from_counts.levin_what_if(prevalence, measures[key], scope)
    return replace(what_if, stands_in="" if key == "rr" else "odds")
