"""Which components are large, which are small but real, and which are debris."""

import math

import numpy as np
from scipy.special import pdtrc

from ..edges import Array, Edges


def tiny(sizes: Array) -> Array:
    """The debris around a random graph's giant component is far smaller than its square root."""
    largest = sizes.max()
    return np.asarray((sizes == 1) | (sizes < min(largest / 4, 2 * math.sqrt(largest))))


def beyond_chance(edges: Edges, component: Array, among: Array) -> Array:
    """Those of the components `among` that a random graph with these degrees would not leave.

    It leaves trees, now and then a piece with one cycle, and next to never one with more.
    """
    cycles = among * (np.bincount(component, edges.degrees) / 2 - np.bincount(component) + 1)
    single = np.count_nonzero(cycles == 1)
    surprising = single and pdtrc(single - 1, _stray_cycles(edges.degrees)) < 0.01
    return np.asarray(cycles > (0 if surprising else 1))


def _stray_cycles(degrees: Array) -> float:
    """How many cycles the configuration model expects outside its giant component."""
    onward = np.bincount(degrees, degrees)[1:] / degrees.sum()  # the law of an edge's far end
    ways, dead_end = np.arange(len(onward)), 0.0
    for _ in range(50):
        dead_end = float(onward @ dead_end**ways)
    branching = min(float((onward * ways)[1:] @ dead_end ** ways[:-1]), 1 - 1e-9)
    return (-math.log1p(-branching) - branching - branching**2 / 2) / 2
