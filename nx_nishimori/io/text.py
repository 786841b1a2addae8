"""Bytes as text, a chunk at a time: decoded, and with one kind of line end."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from ..core.checks import warn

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


def text_chunks(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    first = next(chunks, b"")
    decoder = _Decoder(encoding or _marked_encoding(first))
    for chunk in chain([first] if first else [], chunks, [b""]):
        # Joined files have byte-order marks inside, and DOS ended a file with Ctrl-Z.
        yield decoder.decode(chunk).replace("\ufeff", "").removesuffix("\x1a")
    if decoder.guess:
        warn(decoder.guess)


class _Decoder:
    """UTF-8 unless told; or the Western Windows code page, in a file with no UTF-8 at all."""

    def __init__(self, encoding: str | None) -> None:
        self.encoding, self.may_guess, self.guess, self.line = encoding, encoding is None, "", 1
        self.line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        try:
            "".encode(encoding or "utf-8")  # refuses codecs that are not for text
            self.bytes = codecs.getincrementaldecoder(encoding or "utf-8")()
        except LookupError:
            raise ValueError(f"there is no encoding {encoding!r}; {_NAME_THE_ENCODING}") from None

    def decode(self, chunk: bytes) -> str:
        """An empty chunk is the last."""
        try:
            text = self.bytes.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            text = self._western(error)
        else:
            if self.guess and not text.isascii():
                raise self._undecodable(self.line)
            self.may_guess &= text.isascii()
        text = self.line_ends.decode(text, final=not chunk)
        if "\0" in text:
            cause = "a NUL character, which text does not hold; remove it, or save the file as CSV"
            raise fault(self.line - 1 + line_at(text, text.index("\0")), cause)
        self.line += text.count("\n")
        return text

    def _western(self, error: UnicodeDecodeError) -> str:
        data = error.object
        before = re.split("\r\n?|\n", data[: error.start].decode(error.encoding, "replace"))
        line, text = self.line + len(before) - 1, data.decode("cp1252", "replace")
        # In a file that is partly UTF-8, one name could come out in two spellings.
        mixed = not (self.may_guess and data.decode("utf-8", "ignore").isascii())
        if mixed or "\ufffd" in text or "\0" in text:
            raise self._undecodable(line) from None
        shown = text[error.start - len(before[-1]) :][:60].splitlines()[0]
        self.guess = self.guess or (
            f"line {line} is not UTF-8, and was read in the Western Windows code page as "
            f"{shown!r}; if that is wrong, {_NAME_THE_ENCODING}"
        )
        self.bytes.reset()
        return text

    def _undecodable(self, line: int) -> ValueError:
        return fault(line, f"this is not {self.encoding or 'UTF-8'} text; {_NAME_THE_ENCODING}")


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
