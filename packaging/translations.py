"""Gathers all text for people, brings every language's catalogue up to date, and compiles it."""

import ast
import io
from functools import partial
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

from pafdesk import __version__
from pafdesk.base.language import ENGLISH, LANGUAGES
from pafdesk.model.teaching import examples, help_pages

ROOT = Path(__file__).resolve().parent.parent


def template() -> Catalog:
    found = Catalog(project="PAF Desk")

    def note(text: str, position: str) -> str:
        found.add(text, locations=[(position, 0)])
        return text

    for path in sorted((ROOT / "pafdesk").rglob("*.py"), key=Path.as_posix):
        for node in ast.walk(ast.parse(path.read_bytes())):  # Babel's own search misses those in f-strings.
            match node:
                case ast.Call(ast.Name("_"), [ast.Constant(str(text))]):
                    note(text, path.relative_to(ROOT).as_posix())
    examples.entries(lambda text: note(text, "resources/examples.toml"))
    for page in help_pages.TRANSLATED:
        help_pages.rewritten(
            help_pages.file_of(page).read_text("utf-8"), partial(note, position=f"docs/{page}")
        )
    return found


def path_of(code: str) -> Path:
    return ROOT / "resources" / "locale" / code / "LC_MESSAGES" / "pafdesk.po"


def read(code: str) -> Catalog:
    if not path_of(code).exists():
        return Catalog(code, project="PAF Desk", header_comment="# The text of PAF Desk.", fuzzy=False)
    return pofile.read_po(io.BytesIO(path_of(code).read_bytes()))


def write(code: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.discard("python-format")  # A % sign here is only ever a percentage.
    catalogue.version = __version__
    catalogue.msgid_bugs_address = catalogue.last_translator = catalogue.language_team = "PAF Desk"
    catalogue.revision_date = catalogue.creation_date
    path_of(code).parent.mkdir(parents=True, exist_ok=True)
    with path_of(code).open("wb") as file:
        pofile.write_po(file, catalogue, width=110, ignore_obsolete=True, include_lineno=False)
    with path_of(code).with_suffix(".mo").open("wb") as file:
        mofile.write_mo(file, catalogue)


def main() -> None:
    wanted = template()
    for code in (code for code in LANGUAGES if code != ENGLISH):
        catalogue = read(code)
        catalogue.update(wanted, update_creation_date=False)
        write(code, catalogue)
        lacking = sum(bool(message.id) and (message.fuzzy or not message.string) for message in catalogue)
        print(f"{code}: {len(catalogue)} messages, {lacking} still to translate")


if __name__ == "__main__":
    main()
