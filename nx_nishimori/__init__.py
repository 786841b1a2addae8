"""Community detection for signed and weighted networks, at the Nishimori temperature.

The names in ``__all__`` are the public interface; every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import plot, theory
    from .backend.dispatch import (
        balance,
        bethe_hessian,
        communities,
        hierarchy,
        layout,
        nishimori_temperature,
        non_backtracking_matrix,
        track,
        transitions,
    )
    from .checks import NishimoriWarning
    from .features import correlation_graph
    from .generators import planted_graph
    from .igraph_api import community_nishimori
    from .metrics import overlap
    from .read.any_file import read_graph
    from .result import Communities
    from .write.gexf import write_gexf

__all__ = [
    "Communities",
    "NishimoriWarning",
    "balance",
    "bethe_hessian",
    "communities",
    "community_nishimori",
    "correlation_graph",
    "hierarchy",
    "layout",
    "nishimori_temperature",
    "non_backtracking_matrix",
    "overlap",
    "planted_graph",
    "plot",
    "read_graph",
    "theory",
    "track",
    "transitions",
    "write_gexf",
]

# Every `import networkx` runs this file, so nothing heavy may load until a name is used.
_HOMES = {
    "Communities": "result",
    "NishimoriWarning": "checks",
    "balance": "backend.dispatch",
    "bethe_hessian": "backend.dispatch",
    "communities": "backend.dispatch",
    "community_nishimori": "igraph_api",
    "correlation_graph": "features",
    "hierarchy": "backend.dispatch",
    "layout": "backend.dispatch",
    "nishimori_temperature": "backend.dispatch",
    "non_backtracking_matrix": "backend.dispatch",
    "overlap": "metrics",
    "planted_graph": "generators",
    "read_graph": "read.any_file",
    "track": "backend.dispatch",
    "transitions": "backend.dispatch",
    "write_gexf": "write.gexf",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(f".{_HOMES.get(name, name)}", __name__)
    globals()[name] = getattr(module, name) if name in _HOMES else module
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
