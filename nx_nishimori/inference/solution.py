"""What every method hands back."""

from dataclasses import dataclass

from scipy import sparse

from ..edges import Array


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
