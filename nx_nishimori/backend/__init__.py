"""The NetworkX backend "nishimori".

Every `import networkx` runs this file before nx.Graph exists, so it must import nothing heavy,
and not NetworkX either.

May import `core`, `paper`, `api` and `study`.
"""

from typing import Any

PREFIX = "nishimori_"  # NetworkX has one namespace for the dispatchable functions of all packages
OURS = (
    "balance",
    "bethe_hessian",
    "communities",
    "frustration_index",
    "hierarchy",
    "layout",
    "nishimori_temperature",
    "non_backtracking_matrix",
    "roles",
    "track",
    "transitions",
)
SERVED = ("bethe_hessian_matrix", "bethe_hessian_spectrum")


def dispatch_name(name: str) -> str:
    return PREFIX + name.removeprefix(PREFIX)


def info() -> dict[str, Any]:
    return {
        "backend_name": "nishimori",
        "project": "nx-nishimori",
        "package": "nx_nishimori",
        "short_summary": "Community detection for signed and weighted networks.",
        "functions": {name: {} for name in (*SERVED, *map(dispatch_name, OURS))},
    }
