"""What --compare, --balance and --methods add to a result, in words and as JSON."""

import math
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..core.checks import silenced
from ..describe import methods
from ..describe.balance import Balance, require_signs
from ..describe.comparison import Comparison
from ..describe.frustration import FrustrationIndex
from ..describe.render import Report, aligned, as_text, paragraphs
from ..describe.words import name_of
from ..graph import as_listed, as_network
from ..graph.attributes import WEIGHT
from ..graph.listing import Listing
from ..graph.node_values import node_values
from ..io.write.page import Additions
from ..result import Communities
from ..study import balance, compare, frustration_index


class Extras(NamedTuple):
    comparison: Comparison | None = None
    triangles: Balance | None = None
    indices: Sequence[FrustrationIndex] = ()  # for two camps, and for any number

    @classmethod
    def of(cls, G: Listing, result: Communities, arguments: Namespace) -> "Extras":
        """A slice of a series may lack values or negative ties, and then goes without."""
        comparison, is_slice = None, arguments.time is not None
        attribute = arguments.compare
        if attribute is not None and (not is_slice or _has_values(G, result, attribute)):
            comparison = compare(G, result, attribute)
        if not arguments.balance or (is_slice and not _is_signed(G)):
            return cls(comparison)
        indices = [frustration_index(G, k=k, seed=arguments.seed) for k in (2, None)]
        return cls(comparison, balance(G, seed=arguments.seed), indices)

    def sections(self) -> Iterator[tuple[str, Report | str]]:
        if self.comparison is not None:
            yield "Comparison", Report(*self.comparison._report)
        if self.triangles is not None:
            yield "Triangles", str(self.triangles)
        for index, title in zip(self.indices, ("two camps", "any number of camps"), strict=False):
            yield f"Frustration, for {title}", str(index)

    def as_json(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if (comparison := self.comparison) is not None:
            fields = {
                name: getattr(comparison, name)
                for name in ("adjusted_rand", "names", "exceptions", "missing")
            }
            table = comparison.table
            found["comparison"] = fields | {
                "values": table.columns.tolist(),
                "table": table.to_numpy().tolist(),
            }
        if self.triangles is not None:
            shares = self.triangles._asdict().items()
            found["balance"] = {
                n: None if isinstance(v, float) and math.isnan(v) else v for n, v in shares
            }
            names = ("count", "ties", "lower_bound", "exact", "polarisation")
            found["frustration_index"] = [
                {"k": index._k} | {name: getattr(index, name) for name in names}
                for index in self.indices
            ]
        return found


def _has_values(G: Listing, result: Communities, attribute: str) -> bool:
    values, _ = node_values(G, G.nodes, attribute)
    return any(value is not None for value in values[result._labels < result.k])


def _is_signed(G: Listing) -> bool:
    with silenced():
        return bool((as_network(G).edges.w < 0).any())


def check_extras(G: Listing, arguments: Namespace) -> None:
    """Fail before the analysis, not after it."""
    if arguments.compare is not None:
        node_values(G, G.nodes, arguments.compare)
    if arguments.balance:
        with silenced():
            require_signs(as_listed(G, WEIGHT).weights)


def by_slice(times: Sequence[Any], extras: Sequence[Extras]) -> Iterator[tuple[str, Report | str]]:
    """The chief figures, with a row for each time."""
    rows = [["time", "adjusted Rand", "balanced triangles", "frustration index", "polarisation"]]
    for time, (comparison, triangles, indices) in zip(times, extras, strict=True):
        rows.append(
            [name_of(time), f"{comparison.adjusted_rand:.2f}" if comparison else "", "", "", ""]
        )
        if triangles is not None:
            count = f"{'' if indices[0].exact else 'at most '}{indices[0].count:,}"
            share = f"{triangles.balanced:.0%}" if sum(triangles.triangles) else ""
            rows[-1][2:] = share, count, f"{indices[0].polarisation:.2f}"
    filled = [column for column in zip(*rows, strict=True) if any(column[1:])]
    if len(filled) > 1:
        lines = aligned([[*row, ""] for row in zip(*filled, strict=True)])
        note = ["The frustration index is for two camps."] * any(each.indices for each in extras)
        yield "Slice by slice", "\n".join([*map(str.rstrip, lines), *note])


def additions(sections: Iterator[tuple[str, Report | str]], arguments: Namespace) -> Additions:
    told = [methods.COMPARED.format(arguments.compare)] * (arguments.compare is not None)
    return Additions([*sections], told + [methods.BALANCED] * arguments.balance, arguments.compare)


def print_sections(added: Additions, paragraph: str | None) -> None:
    last = [] if paragraph is None else [("Methods", paragraphs(paragraph.splitlines()))]
    for title, body in [*added.sections, *last]:
        print(f"\n{title}\n{'-' * len(title)}\n{body if isinstance(body, str) else as_text(body)}")
