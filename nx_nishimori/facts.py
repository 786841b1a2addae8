"""What a result keeps for its report."""

from typing import NamedTuple


class Facts(NamedTuple):
    """Pickles hold it as a dictionary. Fields that an earlier release lacked have defaults."""

    method: str
    asked_for_one: bool
    evidence_asked: str
    evidence: str
    edges: int
    negative: int
    conflicts: int  # pairs whose two directions differ in sign
    set_apart: bool = False  # whether the last set is that of the undetermined nodes
    resamples: int = 0
    whole_refits: bool = False  # whether they saw all the data
    survival: float | None = None  # the share of nodes that a refit leaves in their group
    pooled: bool = False  # whether other slices of a series have had a say
    patches: bool = False  # whether links show groups that the signs do not bear out
