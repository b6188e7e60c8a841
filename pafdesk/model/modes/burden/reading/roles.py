"""Gives each column of a burden table its role, by its heading and by its values."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from pafdesk.base import words
from pafdesk.base.guesses import Answer, Guess, answer, certain, likely, unsettled
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.modes.burden.as_typed import IGNORED, ROLES, BurdenTable
from pafdesk.model.modes.burden.reading import headings
from pafdesk.model.modes.burden.reading.headings import ESTIMATES, TOTALS

EXPOSURES = ("prevalence", "case_prevalence", "exposed_count", "mean")
NAMING = ("outcome", "group", "factor", "level")
#: Roles of which a table has only one between them.
_SAME = {
    "communality": "weight",
    "log_rr": "rr",
    "case_prevalence": "prevalence",
    "exposed_count": "prevalence",
    "rr_plain_error": "rr_error",
}
_NUMBER = re.compile(r"[<>≤≥]? ?[-−+]?((?:\d+(?:[.,]\d+)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?)")


@dataclass
class Roles:
    """`roles` and `guesses` are filled in at once. An open guess leaves its best reading, for the window."""

    table: BurdenTable
    guesses: list[Guess] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.header, self.chosen = self.table["header"], self.table["roles"]
        self.headings = [headings.read(name) for name in self.header]
        self._columns: dict[int, list[str]] = {}
        self.roles = self._by_headings()
        self._settle_rivals()
        for step in (self._p_values, self._counts, self._unnamed_columns, self._weights, self._unneeded):
            step()
        self._say_what_was_not_understood()

    def column(self, place: int) -> list[str]:
        if place not in self._columns:
            self._columns[place] = [row[place] for row in self.table["rows"]]
        return self._columns[place]

    def place(self, *roles: str) -> int | None:
        return min((self.roles.index(role) for role in roles if role in self.roles), default=None)

    def _filled(self, place: int) -> list[str]:
        return [text for row in self.table["rows"][:2000] if (text := row[place].strip())]

    def _numbers(self, place: int) -> list[float]:
        return [
            float(found[1].replace(",", "."))
            for text in self._filled(place)
            if (found := _NUMBER.match(text))
        ]

    def is_numeric(self, place: int) -> bool:
        cells = [text for text in self._filled(place) if not words.is_a("missing", text) or text.isdigit()]
        numbers = [
            text
            for text in cells
            if _NUMBER.match(text)
            and not re.match(r"[<>≤≥]? ?\d+ ?(\+|[-–] ?\d|(?![eE][-+]?\d)[^\W\d])", text)
        ]
        return len(numbers) * 2 >= len(cells) > 0

    def _as(self, place: int, role: str, label: str = "") -> Answer:
        text = _("“{name}”: {role}").format(name=shorten(self.header[place], 24), role=ROLES[role])
        return answer(label or text, columns=f"{self.header[place]}={role}")

    def _guessed(self, *roles: str) -> list[int]:
        return [place for place, role in enumerate(self.roles) if role in roles and not self.chosen[place]]

    def _by_headings(self) -> list[str]:
        roles, latest = [], "rr"
        plain = {heading.role for heading in self.headings if not heading.end}
        for place, (heading, choice) in enumerate(zip(self.headings, self.chosen, strict=True)):
            role, end = heading.role, heading.end
            if role and end == "limits" and role not in plain:  # "RR (95% CI)" holds the value too.
                end = ""
            if end and (role in ESTIMATES or not (role or heading.unknown)):
                role = f"{(role or latest).removeprefix('case_')}_{end}"
            elif end and role not in NAMING:
                role = IGNORED
            elif role == "rr" and "log" in heading.marks:
                role = "log_rr"
            if (
                heading.loose
                and (role not in (*ESTIMATES, *TOTALS, "log_rr") or not self.is_numeric(place))
                and not end
            ):
                role = IGNORED
            roles.append(choice or (role if role in ROLES or role == "p_value" else IGNORED))
            latest = next(
                (name for name in (_SAME.get(roles[-1], roles[-1]),) if name in ESTIMATES),
                latest if roles[-1] not in TOTALS else IGNORED,
            )
        return roles

    def _settle_rivals(self) -> None:
        """The user's choice comes first, then a heading that is wholly understood."""
        rivals: dict[str, list[int]] = {}
        for place, role in enumerate(self.roles):
            rivals.setdefault(_SAME.get(role, role), []).append(place)
        for role, places in rivals.items():
            ranks = {
                place: (
                    not self.chosen[place],
                    self.headings[place].loose,
                    role in TOTALS and self.is_rate(place),
                )
                for place in places
            }
            best = [place for place in places if ranks[place] == min(ranks.values())]
            if role in ("group", IGNORED, "p_value"):
                continue
            for place in places:
                self.roles[place] = self.roles[place] if place == best[0] else IGNORED
            if len(best) > 1:
                text = _("“{first}” and “{second}” both look like the column for {role}. Which is it?")
                first, second = (self.header[place] for place in best[:2])
                answers = [
                    answer(
                        shorten(self.header[place]),
                        columns=[f"{self.header[other]}={IGNORED}" for other in best if other != place],
                    )
                    for place in best
                ]
                self.guesses.append(
                    unsettled(text.format(first=first, second=second, role=ROLES[role]), *answers)
                )

    def is_rate(self, place: int) -> bool:
        return not self.headings[place].marks.isdisjoint({"rate", "per", "percent"})

    def _p_values(self) -> None:
        """A lone P is the prevalence only if nothing else is, and its values could be."""
        for place in self._guessed("p_value"):
            self.roles[place], name, ratio = IGNORED, self.header[place], self.place("rr", "log_rr")
            if re.sub(r"\W", "", name.lower()) != "p" or self.place(*EXPOSURES) is not None:
                continue
            self.roles[place], numbers, after = (
                "prevalence",
                self._numbers(place),
                ratio is not None and place > ratio,
            )
            answers = self._as(place, "prevalence"), self._as(place, IGNORED, _("It is a p-value"))
            if any(text[0] in "<>" for text in self._filled(place)) or (
                after and min(numbers, default=0) > 0 and (min(numbers) <= 0.001 or max(numbers) <= 0.05)
            ):
                self.guesses.append(
                    unsettled(
                        _("Is “{name}” the prevalence of exposure, or a p-value?").format(name=name), *answers
                    )
                )
            elif after and max(numbers, default=2) <= 1:
                self.guesses.append(
                    likely(
                        _("“{name}” was taken as the prevalence of exposure, not as a p-value.").format(
                            name=name
                        ),
                        *answers,
                    )
                )

    def _counts(self) -> None:
        """Whole numbers under "Exposed", beside a total, count people."""
        whole = self.place("sample", "population")
        for place in self._guessed("prevalence", "case_prevalence"):
            heading, cells = self.headings[place], self._filled(place)
            about_people = "count" in heading.marks or "prev" not in words.folded(self.header[place]).replace(
                "prav", "prev"
            ).replace("praev", "prev")
            if (
                heading.marks & {"percent", "proportion"}
                or heading.scale
                or not about_people
                or self.roles[place] != "prevalence"
            ):
                continue
            if not cells or not all(
                re.fullmatch(r"[\d ,']+", text) and not re.search(r",\d\d?$", text) for text in cells
            ):
                continue
            large, name = (
                any(len(re.sub(r"\D", "", text)) > 2 and text != "100" for text in cells),
                self.header[place],
            )
            answers = self._as(place, "exposed_count"), self._as(place, "prevalence")
            if "count" in heading.marks or (whole is not None and (large or self.roles[whole] == "sample")):
                self.roles[place] = "exposed_count"
                guess = certain if large or "count" in heading.marks else likely
                self.guesses.append(
                    guess(
                        _("“{name}” was taken as a number of people, not as a percentage.").format(name=name),
                        *answers,
                    )
                )
            elif whole is not None:
                self.guesses.append(
                    likely(
                        _("“{name}” was taken as a percentage, not as a number of people.").format(name=name),
                        *answers,
                    )
                )

    def _distinct(self, places: list[int]) -> int:
        return len(set(zip(*map(self.column, places), strict=True))) if places else 1

    @cached_property
    def _spare(self) -> list[int]:
        """Columns without a role that could name things."""
        return [
            place
            for place in self._guessed(IGNORED)
            if self.headings[place].role == "period"
            or (self.headings[place].role != "remark" and self._filled(place) and not self.is_numeric(place))
        ]

    def _unnamed_columns(self) -> None:
        """A column that tells apart rows that would otherwise be the same is a group."""
        totals, spare = (
            [place for place, role in enumerate(self.roles) if role in TOTALS and self._filled(place)],
            list(self._spare),
        )
        several_totals = any(len(set(self.column(place)) - {""}) > 1 for place in totals)
        names_factors = self.place("factor") is None and (
            len(spare) > 1 or not several_totals or self.place("group", "outcome") is not None
        )
        if texts := [place for place in spare if self.headings[place].role != "period" and names_factors]:
            place = min(
                texts,
                key=lambda place: (
                    not self.header[place].startswith(_("Column {number}").format(number="")),
                    self._distinct([place, *totals]) == self._distinct([place]) and several_totals,
                ),
            )
            self.roles[place] = "factor"
            spare.remove(place)
            text = _("“{name}” was taken to name the risk factors.").format(name=self.header[place])
            self.guesses.append(
                (likely if len(texts) > 1 or totals else certain)(
                    text, self._as(place, "group"), self._as(place, "level"), self._as(place, "factor")
                )
            )
        ratio = self.place("rr", "log_rr")
        for place in sorted(spare, key=lambda place: self._distinct([place])) if ratio is not None else ():
            # Rows without a ratio are headings, and count as one.
            naming = [other for other, role in enumerate(self.roles) if role in NAMING]
            rows = [row for row in self.table["rows"] if row[ratio or 0].strip()]
            before, after = (
                len({tuple(row[other] for other in places) for row in rows})
                for places in (naming, [*naming, place])
            )
            if after == before:
                continue
            self.roles[place], name = "group", self.header[place]
            cells = [other for other in naming if self.roles[other] in ("group", "outcome")]
            answers = [self._as(place, role) for role in ("group", "level", "outcome")]
            if self.headings[place].role == "period" or (
                totals
                and len(
                    {tuple(row[other] for other in cells + totals) for row in rows if row[totals[0]].strip()}
                )
                > len({tuple(row[other] for other in cells) for row in rows})
            ):
                self.guesses.append(
                    certain(
                        _("“{name}” tells the rows apart, so it was taken as a group.").format(name=name),
                        *answers[1:],
                    )
                )
            else:
                self.guesses.append(
                    unsettled(
                        _(
                            "“{name}” tells the rows apart. Does it name groups, levels of exposure or "
                            "outcomes?"
                        ).format(name=name),
                        *answers,
                    )
                )

    def _weights(self) -> None:
        """A bare "weight" may be a group's share of the population, or a survey's."""
        for place in self._guessed("weight"):
            groups = [
                other
                for other, role in enumerate(self.roles)
                if role == "group" and len(set(self.column(other))) > 1
            ]
            numbers, name = self._numbers(place), self.header[place]
            if "overlap" in name.lower() or not numbers or set(numbers) == {1}:
                continue
            by_group = {
                tuple(row[other] for other in groups): float(found[1].replace(",", "."))
                for row in self.table["rows"]
                if (found := _NUMBER.match(row[place].strip()))
            }
            one_each = bool(groups) and self._distinct([*groups, place]) == self._distinct(groups)
            factor = self.place("factor")
            shares = one_each and (
                factor is None
                or self._distinct([factor]) == 1
                or min(abs(sum(by_group.values()) / whole - 1) for whole in (1, 100)) < 0.02
            )
            answers = self._as(place, "weight"), self._as(place, IGNORED)
            if (
                shares
                or max(numbers) > 100
                or (1 < max(numbers) < 10 and "%" not in name + "".join(self._filled(place)))
            ):
                text = _(
                    "Is “{name}” a weight for the overlap between factors? It looks like a population or "
                    "survey "
                    "weight, which is not needed: groups add up through their cases."
                )
                self.guesses.append(unsettled(text.format(name=name), *answers))
            else:
                text = _(
                    "“{name}” was taken as a weight for the overlap between factors, which lowers the "
                    "joint PAF."
                )
                self.guesses.append(likely(text.format(name=name), *answers))

    def _unneeded(self) -> None:
        """Columns that mean something only beside another."""
        ratio = self.place("rr", "log_rr")
        odds = ratio is not None and headings.kind_of_ratio(self.header[ratio]) == "odds"
        measured = self.place("mean") is not None and (
            self.place("per") is not None or self.place(*EXPOSURES[:3]) is None
        )
        for needed, roles in (
            (odds, ["baseline_risk"]),
            (self.place("exposed_count") is not None, ["sample"]),
            (measured, ["mean", "sd", "minimum_risk", "per"]),
        ):
            for place in () if needed else self._guessed(*roles):
                self.roles[place] = IGNORED
        for place in self._guessed("rr_error") if self.place("log_rr") is None else ():
            if "log" not in self.headings[place].marks:
                text = _("“{name}” was taken as the standard error of ln RR, not of the RR itself.").format(
                    name=self.header[place]
                )
                self.guesses.append(
                    likely(text, self._as(place, "rr_plain_error"), self._as(place, "rr_error"))
                )

    def _say_what_was_not_understood(self) -> None:
        for place, (heading, role) in enumerate(zip(self.headings, self.roles, strict=True)):
            if heading.unknown and not self.chosen[place] and role not in (IGNORED, *NAMING):
                text = _("“{name}” was used as: {role}. These words of it were not understood: {words}.")
                text = text.format(name=self.header[place], role=ROLES[role], words=listing(heading.unknown))
                self.guesses.append(
                    likely(
                        text,
                        self._as(place, role, _("That is right")),
                        self._as(place, IGNORED),
                        code="heading-not-understood",
                    )
                )
