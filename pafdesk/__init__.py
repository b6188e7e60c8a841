"""PAF Desk: how much of this disease is due to this exposure? Everything not exported here is internal."""

from pafdesk.base.loading import without_collecting

with without_collecting():
    from pafdesk.api import (
        from_burden_table,
        from_continuous,
        from_incidence,
        from_line_list,
        from_odds_ratio,
        from_person_time,
        from_regression,
        from_relative_risk,
        from_strata,
        from_table,
        write_report,
    )
    from pafdesk.base.errors import InputError
    from pafdesk.base.version import __version__
    from pafdesk.model.results.notes import Note
    from pafdesk.model.results.result import Measure, Result, Row

__all__ = [
    "InputError",
    "Measure",
    "Note",
    "Result",
    "Row",
    "__version__",
    "from_burden_table",
    "from_continuous",
    "from_incidence",
    "from_line_list",
    "from_odds_ratio",
    "from_person_time",
    "from_regression",
    "from_relative_risk",
    "from_strata",
    "from_table",
    "write_report",
]
