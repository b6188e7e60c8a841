"""Opens a data file of any supported kind, going by its content and not its name."""

import hashlib
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO

from pafdesk.base import data_files
from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.files import checked_file
from pafdesk.base.text import _
from pafdesk.tables import delimited, layout, messages
from pafdesk.tables.table import MOST_BYTES, MOST_UNPACKED_BYTES, HowToRead, Table

EXTENSIONS = (
    "csv",
    "tsv",
    "txt",
    "xlsx",
    "xlsm",
    "xls",
    "ods",
    "dta",
    "sav",
    "zsav",
    "sas7bdat",
    "xpt",
    "rds",
    "rda",
    "RData",
    "mdb",
    "accdb",
    "prj",
)
AS_FOUND = HowToRead()

#: How each format starts. Older Stata files start with their version, their byte order and the number 1.
_STATISTICAL = {
    "dta": rb"<stata_dta>|[h-s][\x01\x02]\x01",
    "sav": rb"\$FL[23]",
    "sas7bdat": rb"\0{12}\xc2\xea\x81\x60",
    "xport": rb"HEADER RECORD\*{7}LIB",
}
#: An R file may be packed with gzip, bzip2 or xz.
_MAY_BE_R = rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|RD[XAB][23]\r?\n|[XB]\n.\0\0|A\r?\n[23]\r?\n\d{6}\r?\n"
_UNREAD = {
    rb"%PDF": _("a PDF document"),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!": _("a compressed file"),
    rb"\x28\xb5\x2f\xfd": _("a file that is compressed with zstd"),
    rb"PAR1": _("a Parquet file"),
    rb"ARROW1|FEA1": _("an Arrow or Feather file"),
    rb"SQLite format": _("an SQLite database"),
    rb"\x89HDF": _("an HDF5 file"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": _("a picture"),
    rb"\0{12}\xc2\xea\x81\x63": _("a SAS catalogue of formats"),
    rb"\*\*COMPRESSED\*\*": _("a SAS CPORT file"),
    rb"\{\\rtf": _("an RTF document"),
    rb"[\x03\x30\x83][\0-\xc8][\x01-\x0c][\x01-\x1f]...\0": _("a dBASE file"),
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html|table)": _("a web page"),
    rb"(?s)(\xef\xbb\xbf)?\s*(<\?xml.{0,80})?<Project ": _(
        "an Epi Info project, whose data is in the .mdb file beside it"
    ),
    rb"(\xef\xbb\xbf)?\s*<\?xml": _("an XML file"),
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': _("a JSON file"),
}
_UNREAD_ARCHIVES = {
    "word/": _("a Word document"),
    "ppt/": _("a PowerPoint file"),
    "Index/": _("an Apple Numbers file"),
}


def _unread_kind(path: Path, head: bytes) -> str:
    """What the file is, if it is something that is known and cannot be read."""
    if head.startswith(b"PK\x03\x04") and zipfile.is_zipfile(path):
        try:
            with zipfile.ZipFile(path) as archive:
                names = archive.namelist()
                size = sum(item.file_size for item in archive.infolist())
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            return ""
        if size > MOST_UNPACKED_BYTES or any(name.startswith(("xl/", "content.xml")) for name in names):
            return ""
        kinds = (
            kind for start, kind in _UNREAD_ARCHIVES.items() if any(name.startswith(start) for name in names)
        )
        return next(kinds, _("a zip archive"))
    return next((kind for start, kind in _UNREAD.items() if re.match(start, head)), "")


def _read(path: Path, head: bytes, how: HowToRead, percents: bool, progress: Progress) -> Table:
    if kind := next((kind for kind, start in _STATISTICAL.items() if re.match(start, head)), ""):
        from pafdesk.tables.statistical import read_labelled

        return read_labelled(path, kind, how, progress)
    if re.match(_MAY_BE_R, head):
        from pafdesk.tables.r.reading import is_r_file, read_r

        if is_r_file(path, head):
            return read_r(path, head, how)
    if kind := _unread_kind(path, head):
        message = _(
            "{name} is {kind}, not a table that PAF Desk reads. Save or unpack the data as CSV or Excel."
        )
        raise InputError(message.format(name=path.name, kind=kind), "file")
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from pafdesk.tables.workbooks.reading import read_workbook

        return read_workbook(path, how, percents, progress)
    if re.match(rb"\0\x01\0\0Standard (Jet|ACE) DB", head):
        from pafdesk.tables.access.reading import read_access

        with checked_file(path, MOST_UNPACKED_BYTES):
            return read_access(path, head, how, progress)
    return delimited.read(path, how, progress)


def _data_file(path: Path) -> Path:
    """The file itself; or, for an Epi Info project, the Access file of the same name beside it."""
    if path.suffix.lower() != ".prj":
        return path
    beside = (path.with_suffix(suffix) for suffix in (".mdb", ".MDB", ".accdb"))
    return next((other for other in beside if other.is_file()), path)


def _checksum(file: IO[bytes]) -> str:
    """In large pieces, so that it seldom waits for the thread that reads the table."""
    digest = hashlib.sha256()
    while piece := file.read(2**23):
        digest.update(piece)
    return digest.hexdigest()


def read_table(
    path: Path, how: HowToRead = AS_FOUND, progress: Progress = no_progress, percents: bool = False
) -> Table:
    """With `percents`, a workbook's cell that is shown as 25% is read as that text."""
    if not 0 <= how.header_row <= layout.BATCH:
        raise InputError(
            _("The header row must be from 1 to {most}.").format(most=layout.BATCH), "header_row"
        )
    path = _data_file(path)
    with checked_file(path, MOST_BYTES) as file, ThreadPoolExecutor(1) as aside:
        data_files.protect(path)
        head = file.read(256)
        file.seek(0)
        checksum = aside.submit(_checksum, file)
        table = _read(path, head, how, percents, progress)
        table.sha256 = checksum.result()
    table.name = path.name
    table.path = str(path.absolute())
    table.how = how
    return table


def read_pasted(text: str, how: HowToRead = AS_FOUND, progress: Progress = no_progress) -> Table:
    table = delimited.pasted_table(text, how, progress)
    table.name = messages.PASTED_DATA()
    table.how = how
    table.sha256 = hashlib.sha256(text.encode(errors="replace")).hexdigest()
    return table
