"""The manual's pages, some of which are translated a paragraph at a time."""

import re
from collections.abc import Callable
from pathlib import Path

from pafdesk.base import language
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.modes import MODES

_TABS = [f"tab-{key}" for key in MODES]
WALKTHROUGH_PAGES = [f"walkthrough-{name}" for name in ("rr", "outbreak", "adjusted", "burden")]
_FIRST = ("which-tab", *WALKTHROUGH_PAGES, "reading-a-paf", "typing")
_LAST = (
    "reading-files",
    "steps",
    "projects-and-reports",
    "teaching",
    "pitfalls",
    "intervals",
    "glossary",
    "references",
)
PAGES = (*(f"manual/{name}.md" for name in (*_FIRST, *_TABS, *_LAST)), "methods.md", "translating.md")
TRANSLATED = [f"manual/{name}.md" for name in ("which-tab", *WALKTHROUGH_PAGES, *_TABS, "glossary")]


def file_of(page: str) -> Path:
    return resource("docs") / page


def rewritten(markdown: str, translate: Callable[[str], str]) -> str:
    """With each heading, paragraph, list item and table cell that has words passed through `translate`."""

    def part(text: str) -> str:
        text = " ".join(text.split())
        return str(translate(text)) if re.search(r"[a-z]{3}|PAF", re.sub(r"`[^`]*`", "", text)) else text

    def block(text: str) -> str:
        if text.lstrip().startswith(("```", "![")):
            return text
        if text.startswith("|"):
            return "\n".join("|".join(map(part, line.split("|"))) for line in text.splitlines())
        items = re.findall(r"(?ms)^(#+ |- |\d+\. |)(.+?)(?=^- |^\d+\. |\Z)", text)
        return "\n".join(mark + part(words) for mark, words in items)

    return "\n\n".join(map(block, markdown.strip().split("\n\n")))


def markdown_of(path: Path) -> str:
    text = path.read_text("utf-8")
    if f"manual/{path.name}" in TRANSLATED:
        return rewritten(text, _)
    if language.current() == language.ENGLISH:
        return text
    title, _newline, rest = text.partition("\n")
    return _("{title} (in English)").format(title=title) + "\n" + rest


def title_of(page: str) -> str:
    return markdown_of(file_of(page)).partition("\n")[0].lstrip("# ")
