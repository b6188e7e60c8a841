"""Writes the generated files in resources/: the icon, the example line lists and the self-test's samples.

All the data is made up. Needs the development dependencies.
"""

import csv
import io
import random
from pathlib import Path
from typing import Any

RESOURCES = Path(__file__).parent.parent / "resources"

#: The share who ate each dish. Only the tiramisu causes illness; those who had it tended to have the berries.
DISHES = {
    "tiramisu": 0.45,
    "berries": 0.25,
    "chicken": 0.6,
    "rice salad": 0.5,
    "prawns": 0.35,
    "green salad": 0.55,
    "tap water": 0.7,
}


def csv_text(rows: list[list[Any]], separator: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_access(path: Path, tables: dict[str, list[list[Any]]]) -> None:
    """Tables of a header and rows, as an .accdb file. A column's first value gives its type."""
    from pyopenvba.access import AccessDatabase, ColumnSpec

    types = {bool: "Boolean", int: "Long", float: "Double", str: "Text"}
    database = AccessDatabase.create_new(path)
    for name, (header, *rows) in tables.items():
        columns = [ColumnSpec(key, types[type(value)]) for key, value in zip(header, rows[0], strict=True)]
        table = database.create_table(name, columns)
        for row in rows:
            table.insert_row(dict(zip(header, row, strict=True)))
    database.save()


def write_table(path: Path, rows: list[list[Any]]) -> None:
    """A header and rows, as the workbook, Stata or SPSS file that the extension names."""
    import pandas
    import pyreadstat
    import xlwt

    frame = pandas.DataFrame(rows[1:], columns=rows[0])
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Sheet1")
        for line, row in enumerate(rows):
            for position, value in enumerate(row):
                sheet.write(line, position, value)
        book.save(path)
    elif path.suffix in (".dta", ".sav"):
        (pyreadstat.write_dta if path.suffix == ".dta" else pyreadstat.write_sav)(frame, path)
    else:
        frame.to_excel(path, index=False)


def line_list() -> None:
    rng = random.Random(11)
    rows: list[list[Any]] = [
        ["Made-up data for practice: no row is a real person"],
        ["guest", "age", "sitting", "gastroenteritis", *DISHES],
    ]
    for guest in range(1, 161):
        ate = {dish: rng.random() < share for dish, share in DISHES.items()}
        ate["berries"] |= ate["tiramisu"] and rng.random() < 0.5
        ill = rng.random() < (0.62 if ate["tiramisu"] else 0.1)
        answers = ["unknown" if rng.random() < 0.02 else "yes" if eaten else "no" for eaten in ate.values()]
        rows.append(
            [guest, rng.randint(6, 84), rng.choice(["early", "late"]), "yes" if ill else "no", *answers]
        )
    (RESOURCES / "made-up-wedding-outbreak.csv").write_bytes(csv_text(rows).encode())


def questionnaire() -> None:
    """The egg salad causes illness. Many who stayed well marked only what they ate."""
    rng = random.Random(8)
    dishes = {"egg salad": 0.4, "chicken": 0.6, "rice": 0.65, "fruit cake": 0.45}
    rows: list[list[Any]] = [["form", "age", "came", "diarrhoea", "vomiting", *dishes]]
    for form in range(1, 201):
        age = rng.randint(19, 64)
        if rng.random() < 0.1:
            rows.append([form, age, "No", "No", "No", *[""] * len(dishes)])
            continue
        ate = {dish: rng.random() < share for dish, share in dishes.items()}
        ill = rng.random() < (0.6 if ate["egg salad"] else 0.1)
        diarrhoea = ill and rng.random() < 0.8
        vomiting = ill and (not diarrhoea or rng.random() < 0.4)
        not_eaten = "" if not ill and rng.random() < 0.6 else "No"
        answers = ["Yes" if eaten else not_eaten for eaten in ate.values()]
        rows.append([form, age, "Yes", *("Yes" if has else "No" for has in (diarrhoea, vomiting)), *answers])
    (RESOURCES / "examples" / "questionnaire.csv").write_bytes(csv_text(rows).encode())


def cohort() -> None:
    """Smoking doubles the odds of a stroke. Older people and men both smoke more and have more strokes."""
    rng = random.Random(3)
    rows: list[list[Any]] = [["id", "age", "sex", "smoker", "stroke"]]
    for number in range(1, 3001):
        age = rng.randint(45, 79)
        is_man = rng.random() < 0.5
        smokes = rng.random() < 0.08 + 0.008 * (age - 45) + 0.2 * is_man
        odds = 0.025 * 1.06 ** (age - 45) * (1.6 if is_man else 1) * (2 if smokes else 1)
        stroke = rng.random() < odds / (1 + odds)
        rows.append(
            [number, age, "man" if is_man else "woman", *("yes" if has else "no" for has in (smokes, stroke))]
        )
    (RESOURCES / "examples" / "cohort.csv").write_bytes(csv_text(rows).encode())


def samples() -> None:
    rows: list[list[Any]] = [["ill", "ate"], *[[1, 1]] * 6, *[[0, 1]] * 2, *[[1, 0]] * 2, *[[0, 0]] * 6]
    folder = RESOURCES / "self-test"
    (folder / "utf8.csv").write_bytes(csv_text(rows).encode())
    (folder / "utf16.tsv").write_bytes(csv_text(rows, "\t").encode("utf-16"))
    (folder / "cyrillic.csv").write_bytes(
        csv_text([["ill", "Пил сырую воду из колодца"], *rows[1:]], ";").encode("cp1251")
    )
    for name in ("book.xlsx", "book.xls", "book.ods", "stata.dta", "spss.sav"):
        write_table(folder / name, rows)
    write_access(folder / "access.accdb", {"people": rows})


def icon() -> None:
    """A ring of cases, with the attributable part picked out."""
    from PySide6.QtCore import QRectF, Qt
    from PySide6.QtGui import QColor, QImage, QPainter, QPen

    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#0072b2"))
        painter.drawRoundedRect(QRectF(8, 8, 240, 240), 52, 52)
        for colour, start, span in (("#ffffff", 94, 234), ("#e69f00", 86, -110)):
            painter.setPen(QPen(QColor(colour), 42, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
            painter.drawArc(QRectF(62, 62, 132, 132), start * 16, span * 16)
    image.save(str(RESOURCES / "icon.png"))


if __name__ == "__main__":
    line_list()
    questionnaire()
    cohort()
    samples()
    icon()
