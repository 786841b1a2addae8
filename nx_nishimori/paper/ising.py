"""Propagation in the paper's own model: two equal groups, and J = 2βw."""

import math

import numpy as np
from scipy.optimize import brentq

from ..edges import Array, Edges
from ..model.messages import STRONGEST_COUPLING, TwoStateMessages

MAX_SWEEPS = 200
SETTLED = 3e-4  # mean change of a node's spin in a sweep
DAMPING = 0.15  # enough to stop the two sides of a bipartite graph trading places
REFITS = 12  # of β, each after new messages; four are the rule
FIRST_REACH = 1.2  # the most that the first refit may multiply β by; later ones may go further


class IsingModel:
    """Messages on a graph, started from the signs of a vector."""

    def __init__(self, edges: Edges, vector: Array) -> None:
        self.w = edges.w
        self.messages = TwoStateMessages(edges, np.arange(edges.m, dtype=np.int32))
        field = np.where(vector > 0, np.float32(1), np.float32(-1))
        self.log_beliefs = np.stack([field, -field])

    def propagate(self, beta: float) -> Array:
        """Iterate at β, and return each node's mean spin."""
        couplings, spins = 2 * beta * self.w, np.tanh(self.log_beliefs[0])
        for _ in range(MAX_SWEEPS):
            self.log_beliefs = self.messages.sweep(self.log_beliefs, couplings, DAMPING)
            previous, spins = spins, np.tanh(self.log_beliefs[0])
            if np.abs(spins - previous).mean() < SETTLED:
                break
        return np.asarray(spins)

    def fit_beta(self, beta: float, tol: float) -> float:
        """β_N past the cap, from a lower guess: E[tanh(βw)·σσ] = E[tanh²(βw)] (Appendix B).

        Hard labels bend towards the edges and so overstate β. Pair marginals do not.
        """
        low, high, reach = beta, math.inf, FIRST_REACH
        for _ in range(REFITS):
            self.propagate(beta)
            root = self._nishimori_root(beta)
            if abs(root - beta) <= 10 * tol * beta:
                return max(root, low)
            # Where messages are weak they move with β, and the root overshoots. It still tells
            # on which side the answer lies.
            low, high = (beta, high) if root > beta else (low, beta)
            if high <= low * (1 + 10 * tol):
                break
            beta = min(root, reach * beta) if low < root < high else math.sqrt(low * high)
            reach *= reach
        return beta

    def _nishimori_root(self, guess: float) -> float:
        cavity, bound = 2 * self.messages.same - 1, STRONGEST_COUPLING / 2

        def excess(beta: float) -> float:
            omega = np.tanh(np.clip(beta * self.w, -bound, bound))
            pair = (cavity + omega) / (1 + cavity * omega)
            return float((omega * (pair - omega)).sum(dtype=float))

        step = 1.5 if excess(guess) > 0 else 1 / 1.5
        for _ in range(8):
            if (excess(guess * step) > 0) != (step > 1):
                return float(brentq(excess, *sorted((guess, guess * step)), xtol=1e-6 * guess))
            guess *= step
        return guess
