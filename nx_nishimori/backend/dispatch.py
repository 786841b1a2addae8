"""Our graph algorithms as NetworkX dispatchables, so that they take ``backend=``."""

from collections.abc import Callable
from typing import Any, ParamSpec, Protocol, TypeVar, cast, overload

import networkx as nx

from .. import api, study
from ..paper import matrices
from . import dispatch_name

P = ParamSpec("P")
R_co = TypeVar("R_co", covariant=True)


class Dispatchable(Protocol[P, R_co]):
    @overload
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R_co: ...
    @overload
    def __call__(self, *args: Any, backend: str | None, **kwargs: Any) -> R_co: ...


def _dispatchable(function: Callable[P, R_co]) -> Dispatchable[P, R_co]:
    name = dispatch_name(function.__name__)
    nx.utils.backends._registered_algorithms.pop(name, None)  # a reload would be a KeyError
    # With graphs=None, NetworkX neither converts nor caches G: no answer can be stale, and G may
    # be an igraph graph or a matrix.
    wrapped = nx._dispatchable(function, name=name, graphs=None)
    wrapped.__module__ = "nx_nishimori"  # where pickle must look for it
    return cast(Dispatchable[P, R_co], wrapped)


balance = _dispatchable(study.balance)
bethe_hessian = _dispatchable(matrices.bethe_hessian)
communities = _dispatchable(api.communities)
frustration_index = _dispatchable(study.frustration_index)
hierarchy = _dispatchable(api.hierarchy)
layout = _dispatchable(api.layout)
nishimori_temperature = _dispatchable(api.nishimori_temperature)
non_backtracking_matrix = _dispatchable(matrices.non_backtracking_matrix)
roles = _dispatchable(api.roles)
track = _dispatchable(api.track)
transitions = _dispatchable(api.transitions)
