"""What every method hands back."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .edges import Array


@dataclass(frozen=True)
class Solution:
    labels: Array  # 0..k-1, each in use
    probabilities: Array | sparse.csr_array | None  # n × k; sparse when k is large
    embedding: Array
    undetermined: Array  # a mask over the nodes
    beta: float
    beta_sg: float
    detectable: bool
    # What the groups rest on: "weights", "links", "both", "balance" or "components".
    evidence: str = "weights"
    support: float | None = None  # log odds of the groups against noise, where a model gives them

    @property
    def k(self) -> int:
        return int(self.labels.max(initial=-1)) + 1


def one_group(n: int, beta_sg: float, *, posterior: bool = True) -> Solution:
    """The answer for noise."""
    probabilities = np.ones((n, 1)) if posterior else None
    labels, nobody = np.zeros(n, np.intp), np.zeros(n, bool)
    return Solution(labels, probabilities, np.zeros((n, 1)), nobody, beta_sg, beta_sg, False)
