"""Large burden tables, against NumPy drawing 10⁸ normal numbers."""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measuring import measure


def table(rows):
    """Groups of ten rows: four factors of one level, and two of three."""
    rng = np.random.default_rng(1)
    lines = [["group", "factor", "level", "prevalence", "rr", "cases", "target"]]
    for row in range(rows):
        share, rr, place = rng.uniform(0.05, 0.25), rng.uniform(1.1, 3), row % 10
        factor = place if place < 4 else 4 + (place - 4) // 3
        estimates = [f"{value:.4f} ({value * 0.8:.4f}-{value * 1.2:.4f})" for value in (share, rr)]
        lines.append(
            [
                f"group {row // 10}",
                f"factor {factor}",
                f"level {place}",
                *estimates,
                1000 + row // 10,
                round(share / 2, 4),
            ]
        )
    return lines


def write_areas(path, areas):
    """Five levels an area, with five RRs that have limits."""
    rng = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("area,factor,level,prevalence,rr,rr_lower,rr_upper,cases\n")
        for area in range(areas):
            cases = rng.integers(10, 5000)
            for level, share in enumerate(rng.uniform(0.01, 0.19, 5).tolist()):
                rr = 1.2 + level / 5
                file.write(
                    f"A{area},noise,L{level},{share:.4f},{rr:.1f},{rr * 0.9:.3f},{rr * 1.1:.3f},{cases}\n"
                )


def run():
    baseline = measure(
        "import numpy; rng = numpy.random.default_rng(1)",
        "for _ in range(100): rng.standard_normal((100, 10_000))",
    )[0]
    setup, passed = "import pafdesk; from tests.benchmarks.burden import table", True
    with tempfile.TemporaryDirectory() as folder:
        areas, most, saved = (Path(folder) / name for name in ("areas.csv", "most.csv", "most.paf"))
        write_areas(areas, 40_000)
        write_areas(most, 100_000)
        answer = "result = pafdesk.from_burden_table({}); assert result.measures['paf'].lower"
        reopening = (
            "from pathlib import Path; from pafdesk.model.projects import project, project_file; "
            f"kept = project.Project().showing(result.analysis); path = Path({str(saved)!r}); "
            "project_file.save(kept, path); assert project_file.load(path) == kept"
        )
        for name, before, timed, target in (
            ("10,000 rows, all with limits", "rows = table(10_000)", answer.format("rows"), 2.5),
            ("200,000 rows", "", answer.format(repr(str(areas))), 5),
            (
                "200,000 rows, and every area's figures as JSON",
                "",
                answer.format(repr(str(areas))) + "; result.to_dict()",
                None,
            ),
            ("500,000 rows, saved and reopened", "", f"{answer.format(repr(str(most)))}; {reopening}", None),
        ):
            seconds, mebibytes = measure(f"{setup}; {before}", timed, 3 if target else 1)
            print(
                f"burden, {name}: {seconds:.2f} s, {seconds / baseline:.2f}× the baseline's "
                f"{baseline:.2f} s, {mebibytes:.0f} MiB",
                flush=True,
            )
            passed &= mebibytes < 1024 and (target is None or seconds / baseline <= target)
    return passed
