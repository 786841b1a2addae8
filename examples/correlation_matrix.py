"""The sectors of a market, from the correlations of its assets' returns.

Writes sectors.png in the current folder.
"""

import numpy as np
import pandas as pd

import nx_nishimori as nn

# A stand-in for your data: each return is the market's move, plus its sector's, plus noise.
rng = np.random.default_rng(1)
days, sectors = 250, rng.permutation(np.repeat(range(4), (20, 16, 14, 10)))
moves = rng.normal(size=(days, 1)) + 0.6 * rng.normal(size=(days, 4))[:, sectors]
names = [f"asset {number}" for number in range(len(sectors))]
returns = pd.DataFrame(moves + rng.normal(size=moves.shape), columns=names)

correlations = returns.corr()

result = nn.communities(correlations)
print(result)
print(f"Overlap with the true sectors: {nn.overlap(sectors, result.membership):.2f}")

nn.plot.matrix(correlations, result).figure.savefig("sectors.png", dpi=120)
