"""A file as text: unpacked, decoded, with one kind of line end, and within the size limit."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..checks import warn

# About 15 million edges, which NetworkX holds in several gigabytes.
MAX_BYTES = 256 * 2**20

_PACKINGS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_SPREADSHEETS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BYTE_ORDER_MARKS = {  # UTF-32's begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_NAME_THE_ENCODING = "save the file as UTF-8, or name its encoding, as in encoding='cp1250'"


def fault(line: int, cause: str) -> ValueError:
    return ValueError(f"line {line}: {cause}")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def read_text(path: Path, encoding: str | None) -> str:
    data = _unpacked(path)
    if data.startswith(_SPREADSHEETS):
        raise ValueError("this is a workbook or a zip archive; save the sheet as CSV, or unpack it")
    text = _unix_lines(_decoded(data, encoding or _marked_encoding(data)))
    if "\0" in text:
        cause = "a NUL character, which text does not hold; remove it, or save the file as CSV"
        raise fault(line_at(text, text.index("\0")), cause)
    # Joined files have byte-order marks inside, and DOS ended a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _unpacked(path: Path) -> bytes:
    with path.open("rb") as file:
        data = _within_limit(file.read(MAX_BYTES + 1))
    for signature, unpack in _PACKINGS.items():
        if re.match(signature, data):
            try:
                with unpack(io.BytesIO(data)) as file:
                    return _within_limit(file.read(MAX_BYTES + 1))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"the archive is damaged ({error}); fetch it again") from None
    return data


def _within_limit(data: bytes) -> bytes:
    if len(data) > MAX_BYTES:
        raise ValueError(
            f"it holds more than the limit of {MAX_BYTES / 2**20:g} MiB; load it as a SciPy "
            "sparse matrix, which communities() takes and which needs far less memory"
        )
    return data


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each separator and digit.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(data)
    # A declaration that can be read as ASCII is wrong about UTF-16: the file was converted.
    if declared and not declared[1].lower().startswith(b"utf-16"):
        return declared[1].decode()
    return None


def _decoded(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"there is no encoding {encoding!r}; {_NAME_THE_ENCODING}") from None
    except UnicodeDecodeError as error:
        before = _unix_lines(data[: error.start].decode(encoding or "utf-8", "replace"))
    line = line_at(before, len(before))
    # In a file that is partly UTF-8, one name could come out in two spellings.
    if encoding is None and data.decode("utf-8", "ignore").isascii():
        text = _unix_lines(data.decode("cp1252", "replace"))
        if "\ufffd" not in text and "\0" not in text:
            shown = text[len(before) - len(before.rpartition("\n")[2]) :].partition("\n")[0]
            warn(
                f"line {line} is not UTF-8, and was read in the Western Windows code page as "
                f"{shown[:60]!r}; if that is wrong, {_NAME_THE_ENCODING}"
            )
            return text
    raise fault(line, f"this is not {encoding or 'UTF-8'} text; {_NAME_THE_ENCODING}")


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
