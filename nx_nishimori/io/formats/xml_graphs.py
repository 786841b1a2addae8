"""GEXF and GraphML in one streaming pass, with guards against hostile XML."""

from collections.abc import Iterable
from typing import Any
from xml.parsers import expat

from ...graph.columns.choices import Choices
from ...graph.listing import Listing
from ..text import fault
from .gexf import Gexf
from .graphml import GraphML
from .markup import Attributes, Document

MAX_DEPTH = 100  # real files nest about ten deep
MAX_STRETCH = 32 * 2**20  # characters without an element, which the parser may have to hold

_DOCUMENTS = {"gexf": Gexf, "graphml": GraphML}


def read_xml(chunks: Iterable[str], choices: Choices) -> Listing:
    stream = _Stream()
    for chunk in chunks:
        stream.feed(chunk)
    stream.feed("", final=True)
    assert stream.document is not None  # or the parser would have found no element
    return stream.document.listing(choices)


class _Stream:
    def __init__(self) -> None:
        self.parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler, parser.buffer_text = self._doctype, True
        self.document: Document | None = None
        self.handlers: dict[str, tuple[Any, Any]] = {}
        self.endings: list[Any] = []
        self.begun, self.skipped_lines, self.stretch = False, 0, 0

    def feed(self, chunk: str, *, final: bool = False) -> None:
        self.stretch += len(chunk)
        if self.stretch > MAX_STRETCH:
            raise fault(self._line(), f"a value is past the limit of {MAX_STRETCH >> 20} MiB")
        if not self.begun:  # XML allows nothing before its declaration
            self.skipped_lines += chunk[: len(chunk) - len(chunk.lstrip())].count("\n")
            chunk = chunk.lstrip()
            self.begun = bool(chunk)
        try:
            self.parser.Parse(chunk, final)
        except expat.ExpatError as error:
            cause = f"the XML is broken: {expat.ErrorString(error.code)}; export the file again"
            raise fault(error.lineno + self.skipped_lines, cause) from None

    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped_lines

    def _start(self, tag: str, attributes: Attributes) -> None:
        start, end = self.handlers.get(tag) or self._handlers_of(tag)
        self.endings.append(end)
        self.stretch = 0
        if len(self.endings) > MAX_DEPTH:
            raise fault(self._line(), f"elements nest deeper than the limit of {MAX_DEPTH}")
        if start:
            start(attributes)

    def _end(self, _: str) -> None:
        if end := self.endings.pop():
            end()

    def _handlers_of(self, tag: str) -> tuple[Any, Any]:
        name = tag.rpartition(":")[2].lower()
        if self.document is None:
            if name not in _DOCUMENTS:
                raise fault(
                    self._line(), f"<{tag}> is neither GEXF nor GraphML; export one of those"
                )
            self.document = _DOCUMENTS[name](self.parser, self._line)
        start, end = (getattr(self.document, f"{side}_{name}", None) for side in ("start", "end"))
        self.handlers[tag] = start, end
        return start, end

    def _doctype(self, name: str, system: str | None, public: str | None, defines: int) -> None:
        if defines:
            raise fault(
                self._line(), "XML entity definitions can expand without bound; remove them"
            )
