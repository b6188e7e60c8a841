"""Parts a SAS transport file into its data sets, which the library would run together."""

import re

#: The file is made of records of this many bytes. The first three describe the whole file.
_RECORD = 80
_FILE_HEADER = 3 * _RECORD
_DATA_SET_HEADER = re.compile(rb"HEADER RECORD\*{7}(MEMBER  |MEMBV8  )HEADER RECORD!{7}")
#: A data set's name is in the third of its records, after the word SAS.
_NAME_OFFSET = 2 * _RECORD + 8


def data_sets(content: bytes) -> dict[str, bytes]:
    """Each data set by its name, as a transport file of its own."""
    headers = [found for found in _DATA_SET_HEADER.finditer(content) if found.start() % _RECORD == 0]
    ends = [*(found.start() for found in headers[1:]), len(content)]
    found: dict[str, bytes] = {}
    for header, end in zip(headers, ends, strict=False):
        start = header.start() + _NAME_OFFSET
        width = 32 if b"V8" in header[1] else 8
        name = content[start : start + width].decode("latin-1").strip("\0 ")
        if name in found or not name:
            name = f"{name} ({len(found) + 1})".strip()
        found[name] = content[:_FILE_HEADER] + content[header.start() : end]
    return found
