"""The results of `track`, read as one series."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .result import Communities
from .story.members import central_first
from .story.moves import NO_GROUP, Members


class SeriesView(NamedTuple):
    times: list[Any]
    results: list[Communities]
    members: list[Members]

    @classmethod
    def of(cls, results: Any) -> "SeriesView":
        """From a list, or from {time: result}."""
        if not isinstance(results, Mapping):
            results = dict(enumerate(results if isinstance(results, Iterable) else ()))
        listed = list(results.values())
        if not listed or any(getattr(result, "lineage", None) is None for result in listed):
            raise TypeError("results must be the list that track() returned, or {time: result}")
        members = [Members(r._called, np.array([*r.lineage, NO_GROUP])[r._labels]) for r in listed]
        return cls(list(results), listed, members)

    def chief_members(self, count: int) -> dict[int, list[Hashable]]:
        """For each lineage of real groups, the nodes that are most central for longest."""
        scores: dict[int, Counter[Hashable]] = {}
        for result, (nodes, lineages) in zip(self.results, self.members, strict=True):
            if result.detectable and result._edges is not None:
                order, sizes = central_first(result._edges, result._labels), list(map(len, result))
                for start, size in zip(np.cumsum(sizes) - sizes, sizes[: result.k], strict=False):
                    tally = scores.setdefault(int(lineages[order[start]]), Counter())
                    for rank, row in enumerate(order[start : start + min(size, 10)]):
                        tally[nodes[row]] += 10 - rank
        return {
            name: [node for node, _ in tally.most_common(count)] for name, tally in scores.items()
        }

    def weights(self) -> Counter[int]:
        """For each lineage of real groups, its nodes summed over time."""
        total: Counter[int] = Counter()
        for result in filter(lambda result: result.detectable, self.results):
            total.update(dict(zip(result.lineage or [], map(len, result), strict=False)))
        return total
