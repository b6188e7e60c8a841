"""The tally: all that is ever stored of a line list. It holds counts and coding, never the people's rows."""

from typing import Any, Literal, TypedDict

from pafdesk.base.guesses import Guess, certain, unsettled
from pafdesk.base.text import _
from pafdesk.model.inputs.saved_data import conforms, rows_of_text, sound_guesses
from pafdesk.model.modes.line_list.recipe import Recipe, Rule, empty_rule, has, new_recipe
from pafdesk.model.modes.line_list.regression import summary
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.tables.table import HowToRead, Table

MOST_STRATA = 500
MOST_LEVELS = 30


class Exposure(TypedDict):
    name: str
    missing: int
    #: a, b, c and d for each stratum. With levels, all but the reference count as exposed.
    tables: list[list[int]]
    #: If there are over two levels: their names, the reference first; and their scores, if they have an
    #: order.
    levels: list[str]
    scores: list[float]
    #: For each stratum, the cases and the others at each of those levels.
    level_counts: list[list[int]]


class ColumnUse(TypedDict):
    """What became of a column."""

    name: str
    label: str
    role: Literal[
        "outcome", "exposure", "by", "count", "matched", "weight", "cluster", "survey_strata", "time", "other"
    ]
    #: Its coding in words, or why it is not used.
    about: str
    #: Its rows that are yes, no and missing; empty if it is not yes/no.
    counts: list[int]


class LeftOut(TypedDict):
    reason: str
    count: int


class Tally(TypedDict):
    file: str
    #: Where the file was. It is read again only when the user asks.
    path: str
    sha256: str
    sheet: str
    encoding: str
    header_row: int
    row_names: str
    #: Whether the user chose the sheet.
    sheet_chosen: bool
    recipe: Recipe
    #: What the user must settle before there is an answer.
    question: str
    guesses: list[Guess]
    rows_read: int
    rows_left_out: list[LeftOut]
    #: Those who remain, and of them, those who lack the outcome; or have it but lack a stratum.
    people: int
    no_outcome: int
    no_stratum: int
    #: Why the design seems to be case-control; empty if it does not.
    controls_seen: str
    strata: list[str]
    exposures: list[Exposure]
    #: A regression's summary, in place of those tables; a list of one, or of none.
    fitted: list[Summary]
    coding: list[Rule]
    columns: list[ColumnUse]
    #: Pairs of a defined column's name and its condition in words.
    definitions: list[list[str]]
    #: Pairs of a column's name and why it was left out.
    left_out: list[list[str]]


def blank_tally(recipe: Recipe, table: Table | None = None) -> Tally:
    """A tally with nothing counted yet."""
    source = table or Table([], 0)
    return Tally(
        file=source.name,
        path=source.path,
        sha256=source.sha256,
        sheet=source.sheet,
        encoding=source.how.encoding,
        header_row=source.how.header_row,
        row_names=source.how.row_names,
        sheet_chosen=bool(source.how.sheet),
        recipe=recipe,
        question="",
        guesses=list(source.guesses),
        rows_read=source.length,
        rows_left_out=[],
        people=0,
        no_outcome=0,
        no_stratum=0,
        controls_seen="",
        strata=[],
        exposures=[],
        fitted=[],
        coding=[],
        columns=[],
        definitions=[],
        left_out=[],
    )


def how_read(tally: Tally) -> HowToRead:
    return HowToRead(
        tally["sheet"] if tally["sheet_chosen"] else "",
        tally["encoding"],
        tally["header_row"],
        tally["row_names"],
    )


def label_of(tally: Tally, name: str) -> str:
    return next((column["label"] for column in tally["columns"] if has([column["name"]], name)), name)


def _sound_exposure(item: Exposure, strata: int) -> bool:
    levels = len(item["levels"])
    return (
        len(item["tables"]) == strata
        and set(map(len, item["tables"])) == {4}
        and levels in (0, *range(3, MOST_LEVELS + 1))
        and len(item["scores"]) in (0, levels)
        and list(map(len, item["level_counts"])) == ([2 * levels] * strata if levels else [])
    )


def well_formed(value: Any) -> bool:
    return (
        conforms(value, Tally)
        and all(
            rows_of_text(pairs, 2)
            for pairs in (value["left_out"], value["definitions"], value["recipe"]["define"])
        )
        and sound_guesses(value["guesses"])
        and len(value["strata"]) <= MOST_STRATA
        and all(_sound_exposure(item, len(value["strata"])) for item in value["exposures"])
        and all(map(summary.well_formed, value["fitted"]))
        and all(len(column["counts"]) in (0, 3) for column in value["columns"])
    )


def from_format_1(old: dict[str, Any]) -> dict[str, Any]:
    """Its remarks and unclear columns become guesses. It did not count why people were missing."""
    old = dict(old)
    remarks, unclear, reasons = old.pop("remarks"), old.pop("unclear"), dict(old["left_out"])
    left_out = _("“{name}” was left out: {reason}. Say which values count as yes and no to include it.")
    coding = [{**empty_rule(""), **rule} for rule in old["coding"]]
    return (
        blank_tally(new_recipe())
        | old
        | {
            "recipe": new_recipe()
            | old["recipe"]
            | {"rules": [{**empty_rule(""), **rule} for rule in old["recipe"]["rules"]]},
            "sheet_chosen": bool(old["sheet"]),
            "guesses": [
                *map(certain, remarks),
                *(
                    unsettled(left_out.format(name=name, reason=reasons[name]), columns=[name])
                    for name in unclear
                ),
            ],
            "controls_seen": _("the outcome is coded case / control")
            if any(
                "control" in rule["no"]
                for rule in old["coding"]
                if has([rule["column"]], old["recipe"]["outcome"])
            )
            else "",
            "coding": coding,
            "exposures": [
                {"levels": [], "scores": [], "level_counts": [], **item} for item in old["exposures"]
            ],
        }
    )
