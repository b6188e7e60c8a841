import openpyxl
import pytest

from pafdesk import InputError, from_burden_table

#: Lines with | between cells, and the PAF by hand.
RIGHT = [
    ("sex|factor|prevalence|rr|cases/M|a|50|3|100/F|a|25|2|300/Persons|a|31|2.2|400", 0.275),
    ("zone|factor|prevalence|rr|deaths/Whole land|a|31|2.2|400/N|a|50|3|100/S|a|25|2|250/E|a|25|2|50", 0.275),
    ("sexe|facteur|prévalence|RR|cas/Hommes|a|50|3|100/Femmes|a|25|2|300/Ensemble|a|31|2.2|400", 0.275),
    (
        "region|age|factor|prevalence|rr|cases/N|young|a|50|3|100/N|old|a|25|2|300/N|All ages|a|31|2.2|400",
        0.275,
    ),
    ("factor|Prevalence per 10,000|rr/a|2500|2", 0.2),
    ("factor|prevalence (‰)|rr/a|250|2", 0.2),
    ("factor|% of cases exposed|rr/a|60|3", 0.4),
    ("factor|prevalence among cases|Adjusted RR/a|0.5|2", 0.25),
    ("factor|prevalence|ln(RR)/a|50|0.693147", 1 / 3),
    ("factor|prevalence|log_rr|SE/a|50|1.098612|0.1", 0.5),
    ("factor|p|% exposed|rr/a|<0.001|50|3", 0.5),
    ("factor|prevalence|rr|P value/a|50|3|0.03", 0.5),
    ("factor|No. exposed|Sample size|rr/a|40|160|2", 0.2),
    ("factor|Exposed (n)|N|rr/a|80|160|3", 0.5),
    ("Canton|factor|prevalence|rr|cases/Uri|a|50|3|100/Zug|a|25|2|300", 0.275),
    ("Wilaya|factor|prevalence|rr|deaths/Oran|a|50|3|100/Blida|a|25|2|300", 0.275),
    ("factor|level|prevalence|rr/a|light|25|2/|heavy|25|4", 0.5),
    ("factor|level|prevalence|rr/a|none|50|1/|light|25|2/|heavy|25|4/b||50|3", 0.75),
    (
        "Variable|Prevalence (%)|RR (95% CI)/Smoking||/Never|50|1 (ref)/Light|25|2 (1.5-2.7)/Heavy|25|4 "
        "(3-5.3)",
        0.5,
    ),
    ("|%|RR/Alcohol||/None|50|Reference/Any|50|3/Total|100|", 0.5),
    ("factor|prevalence|OR|baseline risk/a|50|6|0.2", 0.5),
    ("factor|rr|prevalence men|prevalence women|cases men|cases women/a|3|50|12.5|100|300", 0.275),
    ("factor|% unexposed|% exposed|RR vs unexposed/a|75|25|3", 1 / 3),
    ("factor|Prevalence among non-cases|OR/a|50|3", 0.5),
    ("factor|prevalence|Prevalence ratio/a|50|3", 0.5),
    ("factor|prevalance|rr|P/a|50|3|1e-05", 0.5),
    ("factor|mean|minimum_risk|per|rr/a|25|5|10|2", 0.75),
]
#: And what the refusal must name.
ASKED = [
    ("factor|% unexposed|rr/a|75|3", "% unexposed"),
    ("factor|% non exposés|rr/a|75|3", "% non exposés"),
    ("factor|Prevalence of disease|rr/a|5|3", "Prevalence of disease"),
    ("factor|prevalence|Excess relative risk/a|50|2", "Excess relative risk"),
    ("factor|prevalence|log2(RR)/a|50|1.585", "log2"),
    ("factor|rr|P/a|3|1e-05/b|2|0.03", "or a p-value"),
    ("factor|Prevalence, %|rr/a|0.25|2", "Prevalence, %"),
    ("factor|percent exposed|rr/a|0.5|2/b|0.1|2", "percent exposed"),
    ("sex|factor|prevalence|rr|Mortality rate/M|a|50|3|10.5/F|a|25|2|30.1", "Mortality rate"),
    ("sex|factor|prevalence|rr|cases per 1000/M|a|50|3|10/F|a|25|2|30", "cases per 1000"),
    ("factor|prevalence|rr|overlap weight/a|50|3|#N!A/b|50|3|0.5", "overlap weight"),
    ("factor|prevalence|rr|target/a|50|3|#VALUE!/b|50|3|10", "target"),
    ("factor|prevalence|rr|Weight/a|50|3|720/b|50|3|810", "Weight"),
]


@pytest.fixture(params=["comma", "semicolon"])
def save(request, tmp_path):
    def write(text):
        lines = [line.split("|") for line in text.split("/")]
        if request.param == "comma":
            content = "\n".join(",".join(f'"{cell}"' for cell in line) for line in lines).encode()
        else:
            content = "\r\n".join(["Table 2. Risk factors", "", *map(";".join, lines)]).encode("utf-16")
        (tmp_path / "t.csv").write_bytes(content)
        return tmp_path / "t.csv"

    return write


@pytest.mark.parametrize(("text", "paf"), RIGHT)
def test_a_table_as_people_write_it(text, paf, save):
    assert from_burden_table(save(text)).measures["paf"].value == pytest.approx(paf, abs=1e-5)


@pytest.mark.parametrize(("text", "named"), ASKED)
def test_a_doubt_that_would_move_the_answer_gives_no_number(text, named, save):
    with pytest.raises(InputError, match=named):
        from_burden_table(save(text))


def test_a_bare_weight_is_not_applied_in_silence(save):
    notes = from_burden_table(save("factor|prevalence|rr|Weight/a|50|3|72/b|50|3|81")).notes
    assert any("“Weight”" in note.text for note in notes if note.level == "warning")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("factor|prevalence|RR (%)/a|50|300", "not understood: %"),
        ("factor|prevalence|rr/a|1|3", "1 was read as 100%"),
        (
            "factor|prevalence|rr/Current smokers|25|4/Ex-smoker|25|2/Salt|10|2",
            ": Current smokers, Ex-smoker.",
        ),
        ("factor|prevalence|rr/BMI 25-29.9|25|2/BMI ≥ 30|25|4", "look like levels"),
        ("factor|prevalence|rr/Overweight|25|2/Obesity|25|4", "look like levels"),
    ],
)
def test_a_likely_slip_gets_a_caution(text, said, save):
    assert any(said in note.text for note in from_burden_table(save(text)).notes if note.level == "warning")


@pytest.mark.parametrize(
    "names",
    [("HPV 16", "HPV 18"), ("PM2.5", "PM10"), ("High salt", "Low fruit"), ("Obesity", "Smoking"), ("A", "B")],
)
def test_factors_with_similar_names_get_no_caution(names):
    rows = [["factor", "prevalence", "rr"], *([name, 25, 2] for name in names)]
    assert all(note.level == "info" for note in from_burden_table(rows).notes)


def test_columns_settles_a_role(save):
    path = save("factor|a|b/x|50|3")
    assert from_burden_table(path, columns={"a": "prevalence", "b": "rr"}).measures["paf"].value == 0.5


@pytest.mark.parametrize("shown", ["0%", "0.00%"])
def test_percent_cells_and_merged_cells(shown, tmp_path):
    book = openpyxl.Workbook()
    for line in (["Factor", "Level", "Exposed, %", "RR"], ["a", "light", 0.25, 2], [None, "heavy", 0.25, 4]):
        book.active.append(line)
    book.active["C2"].number_format = book.active["C3"].number_format = shown
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "t.xlsx")
    assert from_burden_table(tmp_path / "t.xlsx").measures["paf"].value == pytest.approx(0.5)
