"""Reading a text file as people save it."""

import codecs
import re
from pathlib import Path

from ..errors import InputError

MAX_FILE_BYTES = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_text(path: Path, *, holds_names: bool = False) -> str:
    """The file's text with "\\n" line ends: UTF-8, UTF-16 or UTF-32, or failing those Windows-1252.

    Another code page garbles only words, so it is refused only where the file `holds_names` that results will show.
    """
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)  # a pipe has no size to ask for
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}", str(path)) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB", str(path))
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: this is not text; save the file as UTF-8", str(path)) from None
    if "\0" in text:
        raise InputError("this is not a text file; save it as UTF-8 text", str(path))
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.isascii() or not _UNDECODED.search(text):
        return text
    for n, line in enumerate(text.split("\n") if holds_names else (), 1):
        # Western words seldom have three accented letters in a row; those of other scripts have little else.
        if any(map(_UNDECODED.search, re.findall(r"[^\x00-\x7f]{3,}", line.partition("#")[0]))):
            raise InputError(f"line {n}: the text is in an unknown code page; save the file as UTF-8", str(path))
    return text.translate(_WESTERN)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:200]
    if head.count(0) > len(head) // 3:  # UTF-16 without a mark: every other byte of plain letters is zero
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    return data.decode("utf-8", "surrogateescape")
