"""Tell two handwritten digits apart without labels, comparing each image with only ten others.

The images are the UCI optical digits of E. Alpaydin and C. Kaynak, which come with scikit-learn.
"""

import numpy as np
from sklearn.datasets import load_digits

import nx_nishimori as nn

images, digits = load_digits(return_X_y=True)


def mean_overlap(pair: tuple[int, int], **options) -> float:
    """Over five draws of the pairs to compare. 1 is every image right, and 0 a coin toss."""
    chosen = np.isin(digits, pair)
    scores = []
    for seed in range(5):
        J = nn.correlation_graph(images[chosen], degree=10, seed=seed, **options)
        groups = nn.communities(J, k=2, method="nishimori")
        scores.append(nn.overlap(digits[chosen], groups))
    return float(np.mean(scores))


print("digits  all 64 pixels  20 pixels a pair")
for pair in [(0, 1), (2, 6), (4, 7), (3, 8)]:
    whole, masked = mean_overlap(pair), mean_overlap(pair, features=20)
    print(f"{pair[0]} or {pair[1]}  {whole:13.2f}  {masked:16.2f}")
