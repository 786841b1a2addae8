"""The default method."""

import numpy as np

from ..edges import Array, Edges
from ..progress import Progress
from .paper import two_groups
from .solution import Solution


def find_groups(
    edges: Edges,
    k: int | None,
    evidence: str,
    known: Array,
    rng: np.random.Generator,
    show: Progress,
) -> Solution:
    return two_groups(edges, k, "belief_propagation", rng)
