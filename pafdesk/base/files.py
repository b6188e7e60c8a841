"""Writes a file whole or not at all, and explains file errors."""

import contextlib
import errno
import os
import shutil
import sys
import time
from collections.abc import Iterator, Mapping
from io import BufferedReader
from pathlib import Path

from pafdesk.base import data_files
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing


def explain(error: OSError) -> str:
    """Why a file operation failed, in a sentence."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return _("The disk is full. Free some space or choose another place.")
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.ETXTBSY):
        return _("It is read-only, you have no permission to use it, or it is open in another program.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return _("The file or its folder does not exist.")
    if error.errno == errno.EISDIR:
        return _("That is a folder, not a file.")
    return f"{error.strerror or error}."


@contextlib.contextmanager
def checked_file(path: Path, most: int) -> Iterator[BufferedReader]:
    """A regular file of at most `most` bytes, open for reading. Any failure to read is an InputError."""
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise OSError(errno.EISDIR if path.is_dir() else errno.EINVAL, _("That is not an ordinary file"))
        if size > most:
            message = _("{name} is {size:,.0f} MiB. The limit is {most:,.0f} MiB.")
            raise InputError(message.format(name=path.name, size=size / 2**20, most=most / 2**20), "file")
        with path.open("rb") as file:
            yield file
    except OSError as error:
        message = _("{name} could not be read. {reason}").format(name=path.name, reason=explain(error))
        raise InputError(message, "file") from error


def _flush(descriptor: int) -> None:
    if sys.platform == "darwin":  # There fsync leaves the data in the drive's own cache.
        import fcntl

        with contextlib.suppress(OSError):  # Some network disks lack it.
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _replace(draft: Path, target: Path) -> None:
    """On Windows, a virus scanner or OneDrive may hold either file for a moment."""
    for pause in (0.02, 0.05, 0.1, 0.2, 0.4, 0.8):
        with contextlib.suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def is_writable(folder: Path) -> bool:
    """By trying, since on Windows os.access calls every folder writable."""
    probe = folder / f".pafdesk-{os.urandom(6).hex()}.tmp"
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True


def write_bytes(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure, a kill or a power cut leaves the old file whole.

    Every file is written here, and so this is where a data file is kept from being replaced.
    """
    if data_files.is_protected(path):
        message = _("That would replace the data file {name}. Choose another name.")
        raise InputError(message.format(name=path.name), "report")
    target = Path(os.path.realpath(path))
    draft = target.parent / f".pafdesk-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            _flush(file.fileno())
        with contextlib.suppress(OSError):  # No old file, or a disk without permissions.
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        message = _("{name} could not be saved. {reason} Nothing on disk was changed.")
        raise InputError(message.format(name=path.name, reason=explain(error)), "file") from error
    data_files.release(target)
    with contextlib.suppress(OSError):  # Windows cannot open a folder, and needs no flush of it.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def write_into(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Writes files by their names, unless any would replace a file that has other content."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        changed = [
            name
            for name in contents
            if (folder / name).exists() and (folder / name).read_bytes() != contents[name]
        ]
    except OSError as error:
        message = _("The folder {name} cannot be used. Choose another.")
        raise InputError(message.format(name=folder), "folder") from error
    if changed:
        message = _("The folder already has other files with these names: {names}. Choose another folder.")
        raise InputError(message.format(names=listing(changed, 6)), "folder")
    for name, content in contents.items():
        if not (folder / name).exists():
            write_bytes(folder / name, content)
