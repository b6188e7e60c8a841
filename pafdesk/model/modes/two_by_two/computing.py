"""From typed counts to a result."""

from dataclasses import replace

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.shared import outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, options_for
from pafdesk.model.modes.two_by_two import one_table
from pafdesk.model.modes.two_by_two.findings import table_findings, worded
from pafdesk.model.modes.two_by_two.notes import SPARSE_STRATA
from pafdesk.model.modes.two_by_two.presentation import counts_table, strata_forest, strata_table
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.modes.two_by_two.typed_counts import read_counts, stratum_name
from pafdesk.model.results.conclusion import conclude, derive
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.result import ChartOrTable, Measure, Measures, Result, Row
from pafdesk.stats import Array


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
    tables, options, typed = (
        read_counts(inputs.values),
        options_for(inputs, inputs.values["design"]),
        inputs.values["tables"],
    )
    study = Study(tables, options)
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
