"""Large burden tables, against NumPy drawing 10⁸ normal numbers."""

import itertools
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measuring import against, csv_pass

DRAWING = (
    "import numpy; rng = numpy.random.default_rng(1)",
    "for _ in range(100): rng.standard_normal((100, 10_000))",
)


def table(rows):
    """Groups of ten rows: four factors of one level, and two of three."""
    rng = np.random.default_rng(1)
    lines = [["group", "factor", "level", "prevalence", "rr", "cases", "target"]]
    for row in range(rows):
        share, rr, position = rng.uniform(0.05, 0.25), rng.uniform(1.1, 3), row % 10
        factor = position if position < 4 else 4 + (position - 4) // 3
        estimates = [f"{value:.4f} ({value * 0.8:.4f}-{value * 1.2:.4f})" for value in (share, rr)]
        lines.append(
            [
                f"group {row // 10}",
                f"factor {factor}",
                f"level {position}",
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


def write_export(path):
    """500,000 rows in the layout of the GBD results tool, for 200 countries."""
    rng = np.random.default_rng(1)
    ages = [f"{start}-{start + 4} years" for start in range(0, 95, 5)] + ["95+ years"]
    keys = itertools.product(range(200), ("Male", "Female"), ages, range(21), ("Number", "Percent", "Rate"))
    with path.open("w") as file:
        file.write(
            "measure_name,location_name,sex_name,age_name,cause_name,metric_name,year,val,upper,lower\n"
        )
        for (country, sex, age, cause, metric), value in zip(
            keys, rng.uniform(1, 900, 500_000).tolist(), strict=False
        ):
            figures = f"{value},{value * 1.2},{value * 0.8}"
            file.write(f"Deaths,Country {country},{sex},{age},Disease {cause},{metric},2021,{figures}\n")


def one_country(folder):
    export = folder / "export.csv"
    write_export(export)
    others = [
        [["outcome", "rr"], *([f"Disease {cause}", "2 (1.5-2.7)"] for cause in range(21))],
        [["sex", "prevalence"], ["Men", "0.3 (0.25-0.35)"], ["Women", "0.1 (0.08-0.12)"]],
    ]
    call = f"pafdesk.from_burden_table([*{others}, {str(export)!r}], where='location = \"Country 7\"')"
    timed = f"assert {call}.measures['paf'].lower"
    seconds, mebibytes, baseline = against(csv_pass(export), ("import pafdesk", timed))
    print(
        f"burden, one country of 500,000 rows: {seconds:.2f} s, {seconds / baseline:.2f}× a csv pass's "
        f"{baseline:.2f} s, {mebibytes:.0f} MiB",
        flush=True,
    )
    return seconds / baseline <= 4


def write_register(path):
    """A million deaths, each with a number, a name, a date, a district, a sex, an age and a cause."""
    rng = np.random.default_rng(1)
    codes = [
        f"{letter}{number:02}.{digit}" for letter in "CIJV" for number in range(20, 70) for digit in (0, 9)
    ]
    draws = (rng.integers(0, most, 1_000_000).tolist() for most in (336, 300, 2, 100, len(codes)))
    with path.open("w") as file:
        file.write("id,name,died,district,sex,age,icd\n")
        for number, (day, district, sex, age, code) in enumerate(zip(*draws, strict=True)):
            date = f"2025-{day // 28 + 1:02}-{day % 28 + 1:02}"
            file.write(f"{number},Person {number},{date},D{district},{'MF'[sex]},{age},{codes[code]}\n")


def register(folder):
    path = folder / "register.csv"
    write_register(path)
    others = [
        [
            ["outcome", "icd", "rr"],
            ["Stroke", "I60-I69", "2 (1.5-2.7)"],
            ["Lung cancer", "C33-C34", "9 (7-12)"],
        ],
        [["sex", "prevalence"], ["Men", "0.3 (0.25-0.35)"], ["Women", "0.1 (0.08-0.12)"]],
    ]
    steps = [
        {"source": path.name, "do": "band", "column": "age", "at": [30, 45, 60, 75]},
        {"source": path.name, "do": "summarise", "by": ["sex", "age", "icd"], "count": "deaths"},
    ]
    timed = (
        f"assert pafdesk.from_burden_table([*{others}, {str(path)!r}], steps={steps}).measures['paf'].lower"
    )
    seconds, mebibytes, baseline = against(csv_pass(path), ("import pafdesk", timed))
    print(
        f"burden, a register of 1,000,000 deaths: {seconds:.2f} s, {seconds / baseline:.2f}× a csv pass's "
        f"{baseline:.2f} s, {mebibytes:.0f} MiB",
        flush=True,
    )
    return seconds / baseline <= 3


def with_policies(count):
    """The 10,000 rows, with a column of targets for each policy."""
    header, *rows = table(10_000)
    names = [f"target: policy {number}" for number in range(count)]
    targets = ([round(row[-1] * (1 + number / 10), 4) for number in range(count)] for row in rows)
    return [header[:-1] + names, *(row[:-1] + own for row, own in zip(rows, targets, strict=True))]


def five_policies():
    setup = "import pafdesk; from tests.benchmarks.burden import with_policies; rows = with_policies({})"
    timed = (
        "assert all(row.measures['cases_averted'].lower for row in pafdesk.from_burden_table(rows).policies)"
    )
    five, _mebibytes, one = against((setup.format(1), timed), (setup.format(5), timed))
    print(f"burden, five policies: {five:.2f} s, {five / one:.2f}× the {one:.2f} s of one", flush=True)
    return five / one <= 2


def run():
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
                "import os, sys; from pafdesk.cli import main",
                f"sys.stdout = open(os.devnull, 'w'); main(['burden', {str(areas)!r}, '--json']); "
                "sys.stdout = sys.__stdout__",
                5,
            ),
            ("500,000 rows, saved and reopened", "", f"{answer.format(repr(str(most)))}; {reopening}", None),
        ):
            seconds, mebibytes, baseline = against(DRAWING, (f"{setup}; {before}", timed), 5 if target else 1)
            print(
                f"burden, {name}: {seconds:.2f} s, {seconds / baseline:.2f}× the baseline's "
                f"{baseline:.2f} s, {mebibytes:.0f} MiB",
                flush=True,
            )
            passed &= mebibytes < 1024 and (target is None or seconds / baseline <= target)
        passed &= one_country(Path(folder))
        passed &= register(Path(folder))
    return passed & five_policies()
