"""Computes a burden table's figures with their intervals, as rows of measures."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden.groups import Structure
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results import intervals
from pafdesk.model.results.conclusion import derive
from pafdesk.model.results.measures import CATALOGUE, measure, transformed
from pafdesk.model.results.result import Measure, Measures, PafSurface, Row, WhatIf
from pafdesk.stats import Array, burden, fractions, uncertainty
from pafdesk.stats.burden import Level
from pafdesk.stats.uncertainty import Estimate

#: An estimate for one level. Where groups repeat it, limits and all, it is one estimate and is drawn once.
Source = tuple[int, Estimate]

_JOINT_KEYS = {
    "joint": "paf",
    "joint_unweighted": "paf_unweighted",
    "joint_impact": "impact_fraction",
    "joint_harmful": "paf_harmful",
    "joint_protective": "pf_protective",
}


def _through(values: Callable[[Source], Array]) -> burden.Values:
    return lambda level: (values((level.index, level.prevalence)), values((level.index, level.rr)))


@dataclass
class Calculation:
    structure: Structure
    inputs: Inputs
    #: The kind of ratio that the table gives, if not a risk ratio.
    stands_in: Literal["", "odds", "hazard"] = ""

    def __post_init__(self) -> None:
        levels = list(self.structure.levels)
        self.targets = any(level.target is not None for level in levels)
        self.weighted = any(factor.weight != 1 for group in self.structure.groups for factor in group.factors)
        self.method = self.inputs.settings.intervals
        parts = ("rr",) if self.method == "classic" else ("rr", "prevalence")
        self.uses = Counter(
            (level.index, e) for level in levels for part in parts if (e := getattr(level, part)).has_limits
        )
        self.streams = self._streams()
        self.dimensions = len(set(self.streams.values()))
        if self.method == "recommended" and self.dimensions > 3:
            self.method = "simulation"
        self.points = list(
            burden.burden(
                self.structure.groups, _through(lambda source: np.array([source[1].value])), self.targets
            )
        )
        self.draws: Array | None = None
        self.limits = self._limits() if self.uses and not self.inputs.quick else []

    @property
    def several_ratios(self) -> bool:
        """Whether it matters that a factor's RRs are varied together."""
        factors = [
            self.structure.level_names[index][0] for index, estimate in self.uses if estimate.scale == "log"
        ]
        return self.method != "classic" and len(factors) > len(set(factors))

    def _streams(self) -> dict[Source, int]:
        """The normal score that moves each estimate. A factor's RRs share a reference group and a source."""
        together, shared, streams = self.inputs.values["ratios"] == "together", dict[object, int](), {}
        for source in self.uses:
            index, estimate = source
            mover = self.structure.level_names[index][0] if together and estimate.scale == "log" else source
            streams[source] = shared.setdefault(mover, len(shared))
        return streams

    def _values(self) -> Callable[[Source], Array]:
        """Each estimate at the method's scores. Many are drawn in single precision, and only when needed."""
        streams = self.streams
        few = self.method == "classic" or self.dimensions <= 3
        scores = (
            intervals.scores(self.method, 1 if self.method == "classic" else self.dimensions, self.inputs.z)
            if few
            else None
        )
        zeros = np.zeros(uncertainty.DRAWS, np.float32) if scores is None else np.zeros_like(scores[0])
        normal = uncertainty.NormalStreams()

        def draw(source: Source) -> Array:
            if source not in streams:
                return zeros + source[1].value
            stream = streams[source]
            return source[1].at(normal.draw(stream) if scores is None else scores[stream % len(scores)])

        kept = lru_cache(maxsize=1024)(draw)
        return lambda source: (kept if self.uses.get(source, 0) > 1 else draw)(source)

    def _limits(self) -> list[dict[str, tuple[Array, Array]]]:
        found, groups = [], self.structure.groups
        for done, figures in enumerate(burden.burden(groups, _through(self._values()), self.targets)):
            self.inputs.progress(done / len(groups))
            same = (
                {"level_share": "paf"}
                if len(figures["level_share"]) == len(figures["paf"]) and done < len(groups)
                else {}
            )
            same |= {} if self.weighted else {"joint_unweighted": "joint"}
            limits = {
                key: intervals.limits(self.method, rows, self.inputs.settings.level)
                for key, rows in figures.items()
                if key not in same
            }
            found.append(limits | {key: limits[twin] for key, twin in same.items()})
        if self.method == "simulation":
            self.draws = figures["joint"][0]
        return found

    def _measures(self, scope: int, place: int, keys: Mapping[str, str]) -> dict[str, Measure]:
        """From row `place` of the figures of group `scope`; −1 is the total."""
        measures = {}
        for source, key in keys.items():
            if source in self.points[scope]:
                ends = tuple(end[place] for end in self.limits[scope][source]) if self.limits else (0, 0)
                value, method = self.points[scope][source][place, 0], intervals.METHOD_NAMES[self.method]
                measures[key] = (
                    measure(key, value, (ends[0], ends[1]), method)
                    if ends[0] < ends[1]
                    else measure(key, value)
                )
        return measures

    def _cases(self, scope: int) -> float | None:
        return self.structure.total_cases if scope < 0 else self.structure.cases[scope]

    def joint(self, scope: int) -> dict[str, Measure]:
        measures = self._measures(
            scope,
            0,
            {source: key for source, key in _JOINT_KEYS.items() if self.weighted or key != "paf_unweighted"},
        )
        if "pf_protective" in measures:
            measures["pf_protective"] = transformed(
                "pf_protective", measures["pf_protective"], fractions.prevented
            )
        cases = self._cases(scope)
        return measures | ({} if cases is None else {"cases": measure("cases", cases)})

    def ratio_measures(self, levels: Sequence[Level]) -> dict[str, Measure]:
        """The RR and the fraction among the exposed, where these levels have just one RR between them."""
        ratios = {(level.index, level.rr) for level in levels if not level.is_reference or len(levels) == 1}
        if len(ratios) != 1:
            return {}
        rr = intervals.as_measure(ratios.pop()[1], CATALOGUE["rr"][0], Kind.RATIO, self.inputs.z)
        return {"rr": rr, "af_exposed": transformed("af_exposed", rr, fractions.af_exposed)}

    def _row(
        self,
        name: str,
        scope: int,
        place: int,
        keys: Mapping[str, str],
        levels: Sequence[Level],
        rows: tuple[Row, ...] = (),
    ) -> Row:
        def measures() -> dict[str, Measure]:
            found, cases = (
                self._measures(scope, place, keys) | self.ratio_measures(levels),
                self._cases(scope),
            )
            if "paf_share" in found and cases is not None:
                found["attributable_cases"] = transformed(
                    "attributable_cases", found["paf_share"], lambda share: share * cases
                )
            return derive(found, cases)

        return Row(name, Measures({}, measures, CATALOGUE), rows=rows)

    def _factor_row(
        self, scope: int, place: int, index: int, levels: Sequence[tuple[int, Sequence[Level]]]
    ) -> Row:
        names = self.structure.level_names
        parts = tuple(
            self._row(names[same[0].index][1], scope, row, {"level_share": "paf_share"}, same)
            for row, same in levels
            if len(levels) > 1
        )
        keys = {key: key for key in ("paf", "shapley_share", "impact_fraction")}
        return self._row(
            self.structure.factor_names[index],
            scope,
            place,
            keys,
            [level for _row, same in levels for level in same],
            parts,
        )

    def factor_rows(self) -> list[Row]:
        """Each factor over all groups."""
        by_factor: list[dict[int, list[Level]]] = [{} for _name in self.structure.factor_names]
        for level in self.structure.levels:
            by_factor[self.structure.level_names[level.index][0]].setdefault(level.index, []).append(level)
        return [
            self._factor_row(-1, index, index, list(levels.items())) for index, levels in enumerate(by_factor)
        ]

    def group_rows(self) -> list[Row]:
        rows = []
        for scope, (name, group) in enumerate(
            zip(self.structure.group_names, self.structure.groups, strict=True)
        ):
            factors, first = [], 0
            for place, factor in enumerate(group.factors):
                factors.append(
                    self._factor_row(
                        scope,
                        place,
                        factor.index,
                        [(row, [level]) for row, level in enumerate(factor.levels, first)],
                    )
                )
                first += len(factor.levels)
            joint = Measures({}, lambda scope=scope: derive(self.joint(scope), self._cases(scope)), CATALOGUE)  # type: ignore[misc]
            rows.append(Row(name, joint, rows=tuple(factors)))
        return rows

    def _total_with(self, changes: Mapping[Source, Array], length: int) -> Array:
        """The overall PAF with some estimates changed. Only the groups that hold them are computed again."""
        values = _through(
            lambda source: changes[source] if source in changes else np.full(length, source[1].value)
        )
        total = np.full(length, self.points[-1]["joint"][0, 0])
        for group, point in zip(self.structure.groups, self.points, strict=False):
            if any(
                (level.index, e) in changes
                for factor in group.factors
                for level in factor.levels
                for e in (level.rr, level.prevalence)
            ):
                total += (
                    burden.group_figures(group, values, targets=False)["joint"][0] - point["joint"][0, 0]
                ) * group.share
        return total

    def what_if(self) -> WhatIf:
        """Varies the rows that contribute most."""
        rows = [
            (abs(share * group.share), level, name)
            for group, name, figures in zip(
                self.structure.groups, self.structure.group_names, self.points, strict=False
            )
            for level, share in zip(
                (level for factor in group.factors for level in factor.levels),
                figures["level_share"][:, 0],
                strict=True,
            )
        ]
        rows.sort(key=lambda row: -row[0])
        drivers: dict[Source, Measure] = {}
        for _size, level, group_name in rows[:12]:
            name = self.structure.name(level)
            for estimate, kind, label in (
                (level.rr, Kind.RATIO, _("RR: {name}").format(name=name)),
                (
                    level.prevalence,
                    Kind.PROPORTION,
                    _("Prevalence: {name}").format(name=", ".join(filter(None, (name, group_name)))),
                ),
            ):
                drivers.setdefault(
                    (level.index, estimate), intervals.as_measure(estimate, label, kind, self.inputs.z)
                )
        rr, prevalence = list(drivers)[:2]

        def swing(pairs: Sequence[tuple[float, float]]) -> Array:
            changes = {source: np.full((len(drivers), 2), source[1].value) for source in drivers}
            for place, source in enumerate(drivers):
                changes[source][place] = pairs[place]
            return self._total_with(
                {source: values.ravel() for source, values in changes.items()}, 2 * len(drivers)
            ).reshape(-1, 2)

        surface = PafSurface(
            drivers[prevalence],
            drivers[rr],
            lambda p, ratio: self._total_with({prevalence: p, rr: ratio}, len(p)),
        )
        scope = (
            _("The PAF is the joint one; the rows that contribute most are varied.") if len(rows) > 1 else ""
        )
        return WhatIf(surface, list(drivers.values()), swing, scope, stands_in=self.stands_in)
