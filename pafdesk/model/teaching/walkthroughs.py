"""The manual's walk-throughs, and the made-up files that they start from."""

from dataclasses import dataclass
from pathlib import Path

from pafdesk.base.files import write_into
from pafdesk.base.resources import resource
from pafdesk.base.text import _, listing
from pafdesk.model.teaching import help_pages

_FOLDER = "resources/examples"


@dataclass(frozen=True)
class Walkthrough:
    key: str
    tab: str
    #: Those that are opened when it starts.
    files: tuple[str, ...] = ()

    @property
    def page(self) -> str:
        return f"manual/walkthrough-{self.key}.md"

    @property
    def title(self) -> str:
        return help_pages.title_of(self.page)

    @property
    def paths(self) -> list[Path]:
        return [resource(_FOLDER) / name for name in self.files]


WALKTHROUGHS = (
    Walkthrough("rr", "rr"),
    Walkthrough("outbreak", "linelist", ("questionnaire.csv",)),
    Walkthrough("adjusted", "linelist", ("cohort.csv",)),
    Walkthrough("burden", "burden", ("study-rrs.csv", "study-survey.csv", "study-deaths.csv")),
)


def write_files(folder: Path) -> str:
    """Copies the example files into a folder, and says so. It replaces no file that has other content."""
    contents = {path.name: path.read_bytes() for path in sorted(resource(_FOLDER).iterdir())}
    write_into(folder, contents)
    return _("These files are now in {folder}: {names}.").format(folder=folder, names=listing(contents))
