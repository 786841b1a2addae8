"""Constants that several test files share."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Public data, which cannot be distributed with the project.
DATA = Path(os.environ.get("NISHIMORI_DATA", ROOT.parent / "shared/data"))
METHODS = ["auto", "nishimori", "belief_propagation", "spin_glass", "mean_field", "laplacian"]


def weights(G):
    """The weight of each pair, whichever node is first."""
    return {tuple(sorted((a, b))): weight for a, b, weight in G.edges(data="weight")}
