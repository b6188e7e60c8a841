"""Writes a document in the format that a file's extension names. Each writer loads when first needed."""

from collections.abc import Callable
from pathlib import Path

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.files import write_bytes
from pafdesk.base.language import speaking
from pafdesk.base.text import _, listing
from pafdesk.report.document import Document

FORMATS = {
    ".pdf": _("PDF"),
    ".docx": _("Word"),
    ".html": _("Web page"),
    ".xlsx": _("Excel"),
    ".csv": _("CSV"),
}


def writer_for(path: Path) -> Callable[[Document, Progress], bytes]:
    match path.suffix.lower():
        case ".pdf":
            from pafdesk.report import pdf

            return pdf.write
        case ".docx":
            from pafdesk.report import word

            return word.write
        case ".html" | ".htm":
            from pafdesk.report import web

            return web.write
        case ".xlsx" | ".csv" as suffix:
            from pafdesk.report import sheets

            return sheets.write_excel if suffix == ".xlsx" else sheets.write_csv
    raise InputError(
        _("{name} does not end in a report format: {formats}.").format(
            name=path.name, formats=listing(FORMATS)
        ),
        "report",
    )


def content_of(document: Document, path: Path, progress: Progress = no_progress) -> bytes:
    write = writer_for(path)
    with speaking(document.language):
        return write(document, progress)


def export(document: Document, path: Path, progress: Progress = no_progress) -> None:
    """Nothing touches the disk until the whole file is ready."""
    write_bytes(path, content_of(document, path, progress))
