"""From typed counts to a result."""

from collections.abc import Sequence
from dataclasses import replace

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.shared import outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, options_for
from pafdesk.model.modes.two_by_two import one_table
from pafdesk.model.modes.two_by_two.charts import strata_forest
from pafdesk.model.modes.two_by_two.notes import SPARSE_STRATA
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.modes.two_by_two.tables import counts_table, strata_table
from pafdesk.model.modes.two_by_two.typed_counts import read_counts, stratum_name
from pafdesk.model.modes.two_by_two.what_if import what_if
from pafdesk.model.modes.two_by_two.wording import method_of, notes_on, two_answers, worded
from pafdesk.model.modes.two_by_two.working import work_tables
from pafdesk.model.numbers import formatting
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings, conclude, derive, reworded
from pafdesk.model.results.measure import Measure, Measures, Row
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.stats import Array


def table_findings(study: TableStudy, extra_notes: Sequence[Note] = ()) -> Findings:
    """Everything that is shown for one exposure's table or strata, which must have no `refusal`."""
    options = study.options
    adjusted = study.adjusted
    measures, draws = study.figures
    measures = worded(measures, options, adjusted)
    if "risk_total" in measures and measures["risk_total"].value < 0.001:
        unit = formatting.incidence_unit(1, False, measures["risk_total"].value)
        measures = {
            key: replace(item, unit=unit) if "risk" in key else item for key, item in measures.items()
        }
    pafs_differ = study.strata.pafs_differ and "paf_standardised" in measures
    if pafs_differ:
        measures = reworded(measures, {"paf": _("PAF, pooled")})
    return Findings(
        measures,
        method_of(study, measures),
        lambda work: work_tables(work, study),
        lambda: what_if(study, measures),
        () if pafs_differ else BINARY_CHARTS,  # They would picture the pooled answer alone.
        [*extra_notes, *notes_on(study, measures)],
        exact=study.exact_tests,
        featured=("rr" if "rr" in measures else "odds_ratio",),
        among=outside_prevalence.in_words(measures, options)
        if not study.strata.impact_unknown and not study.strata.same_cases
        else "",
        headline=two_answers if pafs_differ else None,
        draws=draws,
        frequency="prevalence" if options.design == "cross-sectional" else "risk",
    )


def _stratum(name: str, table: Array, options: CountOptions) -> Row:
    def measures() -> dict[str, Measure]:
        found = (
            {}
            if one_table.refusal(table, options)
            else one_table.analyse(table, replace(options, target=None))[0]
        )
        found = found if options.own_shares else outside_prevalence.of_the_groups(found)
        return worded(derive(found, None), options, adjusted=False)

    return Row(name, Measures({}, measures, CATALOGUE), tuple(map(int, table)))


def compute(inputs: Inputs) -> Result:
    tables = read_counts(inputs.values)
    options = options_for(inputs, inputs.values["design"])
    typed = inputs.values["tables"]
    study = TableStudy(tables, options)
    if reason := study.refusal:
        raise InputError(reason, "tables")
    lacking = sum(bool(one_table.refusal(table, options)) for table in tables)
    findings = table_findings(study, [SPARSE_STRATA(count=lacking)] if lacking else [])
    if len(tables) > 1 or typed[0][0]:
        findings.rows = [_stratum(stratum_name(row[0], i), tables[i], options) for i, row in enumerate(typed)]
    if len(tables) > 1:
        findings.tables = [ChartOrTable(_("Strata"), lambda result: strata_table(result, options))]
        findings.charts = [
            ChartOrTable(_("Forest plot"), lambda result: strata_forest(result, options.ratio_key)),
            *findings.charts,
        ]
    else:
        findings.data = [ChartOrTable(_("Counts"), lambda result: counts_table(tables[0], options.design))]
    return conclude(inputs, findings)
