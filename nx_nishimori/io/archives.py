"""Compressed files and zip archives."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from io import BufferedReader
from typing import Any
from zipfile import BadZipFile, ZipFile

from ..graph.columns.choices import pick
from ..graph.columns.headings import Heading, listed
from . import limits

CHUNK = 2**20
ZIP = b"PK\x03\x04"
# What the libraries raise for a bad archive. bzip2's is an OSError without a number.
DAMAGE = (BadZipFile, EOFError, NotImplementedError, OSError, lzma.LZMAError, zlib.error)

_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_NO_DATA = re.compile(
    r"(?i)(.*/|__MACOSX/.*|(.*/)?(\.|readme|licen[cs]e|citation)[^/]*|.*\.(md|html?|pdf|png|jpe?g|bib))"
)
# From the likeliest to be the network, to the least.
_MEMBERS = (
    r"(?i).*\.(gexf|graphml|gml|net|paj|mtx|sif)(\.gz)?",
    r"(?i)(.*/)?([^/]*(edge|link|rating)[^/]*|out\.[^/]*)",
    r"(?i)(?!(.*/)?[^/]*(node|vertices)[^/]*$).*",
    r".*",
)


@contextmanager
def explained(path: object) -> Iterator[None]:
    """Any fault of a file's content, as a ValueError that names the file."""
    try:
        yield
    except RecursionError:
        raise ValueError(f"{path}: its contents nest too deeply; export a flat graph") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    except DAMAGE as error:
        if getattr(error, "errno", None):
            raise
        raise ValueError(f"{path}: the archive is damaged ({error}); fetch it again") from None


def decompressed(stream: BufferedReader) -> BufferedReader:
    for signature, unpack in _COMPRESSIONS.items():
        if re.match(signature, stream.peek(10)):
            return BufferedReader(unpack(stream))
    return stream


def all_bytes(stream: BufferedReader) -> bytes:
    return b"".join(limits.limited(iter(partial(stream.read, CHUNK), b""), limits.MAX_BYTES))


def network_member(archive: ZipFile, wanted: Heading | None) -> tuple[str, Heading | None]:
    """The file with the network in it; and `wanted`, if that is left to choose within the file."""
    names = [name for name in archive.namelist() if not _NO_DATA.fullmatch(name)]
    if not names:
        raise ValueError("the archive holds no data; fetch it again")
    if len(names) == 1 and wanted != names[0]:
        return names[0], wanted
    ranks = ([name for name in names if re.fullmatch(pattern, name)] for pattern in _MEMBERS)
    likeliest = next(filter(None, ranks))
    if wanted is None and len(likeliest) > 1:
        raise ValueError(
            f"any of {listed(likeliest)} could be the network; "
            f"choose one, as in network={likeliest[0]!r}"
        )
    return names[pick(names, wanted, "file", names.index(likeliest[0]))], None


def opened(archive: ZipFile, name: str) -> BufferedReader:
    if archive.getinfo(name).flag_bits & 1:
        raise ValueError("the archive has a password; unpack it first")
    return BufferedReader(archive.open(name))  # type: ignore[arg-type]
