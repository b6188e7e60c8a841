"""No report, chart or template ever replaces a file of the user's data."""

import shutil
import subprocess
import sys

import pandas
import pytest

import pafdesk
from pafdesk import InputError
from pafdesk.cli import main
from tests.driving import answering, choose, click, go, press
from tests.ui.editors.test_line_list import drop

PEOPLE = "id,ill,cake\n" + "".join(f"{n},{n % 2},{int(n % 3 == 0)}\n" for n in range(30))
LAB = "id,salad\n" + "".join(f"{n},{int(n % 5 < 2)}\n" for n in range(30))
STUDY = "factor,prevalence,rr,deaths\nsmoking,0.3,3,1000\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    study = tmp_path / "study"
    study.mkdir()
    for name, text in {"cohort.csv": PEOPLE, "lab.csv": LAB, "risks.csv": STUDY}.items():
        (study / name).write_text(text)
    (study / "curve.csv").write_text("dose,rr\n0,1\n10,4\n")
    pandas.read_csv(study / "risks.csv").to_excel(study / "risks.xlsx", index=False)
    monkeypatch.chdir(study)
    return study


def in_a_new_process(*arguments):
    return subprocess.run([sys.executable, "-m", "pafdesk", *arguments], capture_output=True, text=True)


JOINED = ["linelist", "cohort.csv", "--outcome", "ill", "--join", "lab.csv", "--key", "id"]


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (JOINED, "cohort.csv"),
        (JOINED, "lab.csv"),
        (["burden", "risks.xlsx"], "risks.xlsx"),
        (["continuous", "--curve", "curve.csv", "--mean", "5"], "curve.csv"),
    ],
)
def test_a_command_does_not_replace_what_it_read(command, name, folder, capsys):
    before = (folder / name).read_bytes()
    assert main([*command, "--report", f"../study/{name}"]) == 2
    assert f"replace the data file {name}" in capsys.readouterr().err
    assert (folder / name).read_bytes() == before


@pytest.mark.parametrize(
    ("command", "name"),
    [(JOINED, "cohort.csv"), (JOINED, "lab.csv"), (["burden", "risks.xlsx"], "risks.xlsx")],
)
def test_a_project_protects_its_sources_after_its_folder_has_moved(command, name, folder, monkeypatch):
    assert main([*command, "--save", "l.paf"]) == 0
    moved = shutil.copytree(folder, folder.parent / "moved")
    monkeypatch.chdir(moved)
    done = in_a_new_process("report", "l.paf", "-o", name)
    assert done.returncode == 2 and "replace the data file" in done.stderr
    assert (moved / name).read_bytes() == (folder / name).read_bytes()


def test_write_report_knows_a_data_file_by_another_name(folder):
    result = pafdesk.from_line_list("cohort.csv", "ill")
    (folder / "link.csv").hardlink_to(folder / "cohort.csv")
    with pytest.raises(InputError, match="replace the data file"):
        pafdesk.write_report(result, "link.csv")
    assert (folder / "link.csv").read_text() == PEOPLE


@pytest.mark.parametrize("name", ["risks.csv", "risks.xlsx"])
def test_a_report_elsewhere_with_its_sources_name_can_be_written_again(name, folder):
    assert main(["burden", name, "--save", "b.paf"]) == 0
    assert [main(["report", "b.paf", "-o", f"../{name}"]) for _time in range(2)] == [0, 0]


def test_the_window_does_not_export_over_the_open_file(window, folder):
    go(window, "linelist")
    drop(window, folder / "cohort.csv")

    def export(dialog):
        choose(dialog.format, ".csv")
        click(dialog.export_button)
        dialog.reject()

    with answering(export, folder / "cohort", "Yes", "OK") as said:
        press(window, "Ctrl+E")
    assert "replace the data file cohort.csv" in said[-1]
    assert (folder / "cohort.csv").read_text() == PEOPLE
