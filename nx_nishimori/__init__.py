"""Community detection for signed and weighted networks, at the Nishimori temperature.

The names in ``__all__`` are the public interface; every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import plot, theory
    from .api import community_nishimori
    from .backend.dispatch import (
        balance,
        bethe_hessian,
        communities,
        frustration_index,
        hierarchy,
        layout,
        nishimori_temperature,
        non_backtracking_matrix,
        roles,
        track,
        transitions,
    )
    from .core.checks import NishimoriWarning
    from .io.read import read_graph
    from .io.write.gexf import write_gexf
    from .io.write.page import write_html
    from .paper.kernel import correlation_graph
    from .paper.overlap import overlap
    from .paper.planted import planted_graph
    from .result import Communities
    from .study import compare

    __version__: str

__all__ = [
    "Communities",
    "NishimoriWarning",
    "balance",
    "bethe_hessian",
    "communities",
    "community_nishimori",
    "compare",
    "correlation_graph",
    "frustration_index",
    "hierarchy",
    "layout",
    "nishimori_temperature",
    "non_backtracking_matrix",
    "overlap",
    "planted_graph",
    "plot",
    "read_graph",
    "roles",
    "theory",
    "track",
    "transitions",
    "write_gexf",
    "write_html",
]

# Every `import networkx` runs this file, so nothing heavy may load until a name is used.
_HOMES = {
    "Communities": "result",
    "NishimoriWarning": "core.checks",
    "balance": "backend.dispatch",
    "bethe_hessian": "backend.dispatch",
    "communities": "backend.dispatch",
    "community_nishimori": "api",
    "compare": "study",
    "correlation_graph": "paper.kernel",
    "frustration_index": "backend.dispatch",
    "hierarchy": "backend.dispatch",
    "layout": "backend.dispatch",
    "nishimori_temperature": "backend.dispatch",
    "non_backtracking_matrix": "backend.dispatch",
    "overlap": "paper.overlap",
    "planted_graph": "paper.planted",
    "read_graph": "io.read",
    "roles": "backend.dispatch",
    "track": "backend.dispatch",
    "transitions": "backend.dispatch",
    "write_gexf": "io.write.gexf",
    "write_html": "io.write.page",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module(".core.version", __name__).version()
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .core.forks import fork_safe

    module = fork_safe(import_module)(f".{_HOMES.get(name, name)}", __name__)
    globals()[name] = getattr(module, name) if name in _HOMES else module
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
