"""The inputs of an analysis, read and checked."""

from collections.abc import Collection

from pafdesk.base.errors import InputError, NotGivenYet, Problems, Progress, no_progress
from pafdesk.base.text import _, printable
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.inputs.fields import LIMIT_SUFFIXES, Field, reader_for
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats.distributions import z_for
from pafdesk.stats.uncertainty import Estimate


class Inputs:
    """The fields of an analysis, read and checked. Raises InputError naming every field that is wrong.

    With `quick`, a slow mode leaves out its intervals.
    """

    def __init__(
        self,
        analysis: Analysis,
        fields: Collection[Field],
        quick: bool = False,
        progress: Progress = no_progress,
    ) -> None:
        self.analysis = analysis
        self.quick = quick
        self.progress = progress
        self.values = analysis.values
        self.settings = analysis.settings
        self.z = z_for(self.settings.level)
        self.estimates: dict[str, Estimate] = {}
        self.readers: dict[str, NumberReader] = {}
        #: How doubtful text was read, by field.
        self.remarks: dict[str, str] = {}
        #: Label and value of each input in use, for the report.
        self.lines: dict[str, tuple[str, str]] = {}
        #: The ratios whose limits look mistyped.
        self.lopsided: list[str] = []
        problems = {}
        for item in fields:
            if item.section in ("main", "shared", "more") and item.applies(self.values):
                try:
                    self._read(item)
                except InputError as error:
                    text = str(error) if str(item.label) in str(error) else f"{item.label}: {error}"
                    problems[item.key] = error.reworded(text, item.keyword)
        if problems:
            raise Problems(problems)
        #: The inputs in use that an example filled, in words; and whether the user has typed none.
        self.examples, self.all_examples = example_values.remaining(fields, self.values)
        for key in self.lines.keys() & self.values[example_values.KEY] if not self.all_examples else ():
            label, text = self.lines[key]
            self.lines[key] = label, _("{value} (the example's value)").format(value=text)

    def _read(self, item: Field) -> None:
        text = self.values[item.key]
        if item.kind is Kind.CHOICE:
            if item.in_report:
                self.lines[item.key] = str(item.label), str(item.choices[text])
        elif item.kind in (Kind.TEXT, Kind.DATA):
            return
        elif text.strip():
            reader = self.readers[item.key] = reader_for(item, self.values, self.settings)
            if not item.limits and parsing.split_estimate(text).lower:
                raise InputError(_("{label} takes one number, without limits.").format(label=item.label))
            remarks: list[str] = []
            lower, upper, level = (self.values.get(item.key + suffix, "") for suffix in LIMIT_SUFFIXES)
            self.estimates[item.keyword] = estimate = reader.estimate(text, lower, upper, level, remarks)
            self.lines[item.key] = str(item.label), reader.describe(estimate)
            if item.kind is Kind.RATIO and estimate.lopsided:
                self.lopsided.append(item.key)
            if remarks:
                self.remarks[item.key] = " ".join(remarks)
        elif item.required or any(self.values[key].strip() for key in item.keys[1:3]):
            raise NotGivenYet(_("{label} is missing. {help}").format(label=item.label, help=item.help))

    def number(self, key: str) -> float | None:
        return self.estimates[key].value if key in self.estimates else None

    def text(self, key: str) -> str:
        return printable(self.values.get(key, "")).strip()

    @property
    def adjusted(self) -> bool:
        """Whether the user has said, in either place, that the ratio is adjusted."""
        named = self.text("adjusted_for").lower() not in (
            "",
            "-",
            "no",
            "none",
            "nothing",
            "n/a",
            "unadjusted",
            "crude",
        )
        return named or self.values.get("adjusted") == "yes"
