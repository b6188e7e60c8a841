"""A regression with its recommended intervals, file reading aside, against statsmodels' GLM fit alone."""

import tempfile
from pathlib import Path

import numpy as np
import pandas

from tests.benchmarks.measuring import measure

CONFOUNDERS = [f"c{number}" for number in range(10)]


def people(rows, exposures):
    """Five measured confounders, and five that are yes or no."""
    rng = np.random.default_rng(1)
    confounders = np.hstack([rng.normal(50, 10, (rows, 5)).round(2), rng.binomial(1, 0.4, (rows, 5))])
    score = (confounders - confounders.mean(axis=0)) / confounders.std(axis=0) @ np.full(10, 0.15)
    exposed = rng.binomial(1, 1 / (1 + np.exp(0.8 - score[:, None])), (rows, exposures))
    ill = rng.binomial(1, 1 / (1 + np.exp(2.5 - score - exposed.sum(axis=1) * 0.5)))
    names = ["ill", *(f"x{number}" for number in range(exposures)), *CONFOUNDERS]
    return pandas.DataFrame(np.column_stack([ill, exposed, confounders]), columns=names)


def ours(rows, exposures):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "people.csv"
        people(rows, exposures).to_csv(path, index=False)
        setup = (
            "from pathlib import Path; from pafdesk.model import modes; from pafdesk.tables import files; "
            f"table = files.read_table(Path({str(path)!r})); [column.factor() for column in table.columns]; "
            "files.read_table = lambda *given, **more: table"
        )
        arguments = (
            f"dict(file='', outcome='ill', exposure=table.header[1:{exposures + 1}], adjust={CONFOUNDERS})"
        )
        return measure(setup, f"modes.run('regression', {arguments}).to_dict()", 3 if rows < 10**6 else 1)


def run():
    setup = (
        "from tests.benchmarks.regression import *; import statsmodels.api as sm; data = people(100_000, 1)"
    )
    setup += "; y, x = data.pop('ill').values, sm.add_constant(data.values)"
    baseline, found = measure(setup, "sm.GLM(y, x, family=sm.families.Binomial()).fit()")[0], []
    for rows, exposures in ((100_000, 1), (14_000, 5), (1_000_000, 1)):
        seconds, mebibytes = ours(rows, exposures)
        print(
            f"regression, {rows:,} rows, {exposures} exposures: {seconds:.2f} s, "
            f"{seconds / baseline:.2f}× the baseline's {baseline:.2f} s, {mebibytes:.0f} MiB",
            flush=True,
        )
        found.append(seconds)
    return max(found[:2]) <= 2 * baseline and found[2] < 13 * found[0] and mebibytes < 1024
