"""How far the verdict, β and the confidence hold: python benchmarks/calibration.py."""

from collections import Counter
from itertools import product

import numpy as np
from decoys import DECOYS, HARDER_DECOYS, SIZES
from graphs import DEGREES, blocks, committees, many_groups, planted
from scipy.optimize import linear_sum_assignment

import nx_nishimori as nn

RATIOS = (1.3, 1.6, 2, 3, 5)
NOISE_LAWS = {
    "Gaussian": lambda rng, m: rng.normal(size=m),
    "even signs": lambda rng, m: rng.choice([1.0, -1.0], m),
    "85% positive": lambda rng, m: rng.choice([1.0, -1.0], m, p=[0.85, 0.15]),
    "85% negative": lambda rng, m: rng.choice([1.0, -1.0], m, p=[0.15, 0.85]),
    "counts": lambda rng, m: np.ceil(rng.lognormal(0, 1.5, m)),
    "unweighted": lambda rng, m: np.ones(m),
}


def noise(rng):
    print("\n| Nodes | Noise graphs | Split by the default |\n|---|---|---|")
    for sizes in ((20, 35), (60, 120), (300, 1000, 5000)):
        split = Counter()
        for n, degrees, law in product(sizes, DEGREES, NOISE_LAWS.values()):
            for degree in (3, 8, 16) + (n / 2, n) * (n <= 300):

                def weights(inside, law=law):
                    return law(rng, len(inside))

                sample = blocks(rng, n, degree, [1], weights, degrees=degrees)
                split[len(nn.communities(sample.matrix)) > 1] += 1
        print(f"| {sizes[0]} to {sizes[-1]:,} | {split.total()} | {split[True]} |", flush=True)


def decoys(rng):
    print(
        f"\n| Without groups | Graphs of {SIZES[0]} to {SIZES[-1]:,} nodes | Split |\n|---|---|---|"
    )
    for make in DECOYS + HARDER_DECOYS:
        split = [nn.communities(make(rng, n), resamples=0).k > 1 for n in SIZES for _ in range(10)]
        print(f"| {make.__name__.replace('_', ' ')} | {len(split)} | {sum(split)} |", flush=True)


def temperature(rng):
    """The worst relative error over both laws of weight and mean degrees 3, 10 and 50."""
    print(f"\n| Degrees | Method | 0.7 | {' | '.join(map(str, RATIOS))} |\n|{'---|' * 8}")
    for degrees in DEGREES:
        cells = {"nishimori": [], "auto": []}
        for ratio in (0.7, *RATIOS):
            samples = [
                planted(rng, 30_000, degree, ratio, weights=weights, degrees=degrees)
                for weights, degree in product(("gaussian", "signs"), (3, 10, 50))
            ]
            for method, row in cells.items():
                results = [(nn.communities(s.matrix, method=method), s.beta) for s in samples]
                errors = [abs(found.beta / beta - 1) for found, beta in results if found.detectable]
                missed = f" ({6 - len(errors)} undetected)" * (len(errors) < 6)
                worst = f"{max(errors, default=0):.1%}{missed}"
                row.append(worst if ratio > 1 else f"{len(errors)} of 6 detected")
        for method, row in cells.items():
            print(f"| {degrees} | `{method}` | {' | '.join(row)} |", flush=True)


def confidence(rng):
    print("\n| Model | Mean confidence | Share right | Calibration error |\n|---|---|---|---|")
    models = {
        "Gaussian, degree 3": {"degree": 3, "ratio": 1.6},
        "Gaussian, near the threshold": {"degree": 15, "ratio": 1.3},
        "Signs, hubs": {"degree": 10, "ratio": 2, "weights": "signs", "degrees": "hubs"},
        "Groups of 80% and 20%": {"degree": 8, "ratio": 2, "sizes": [4, 1]},
        "Five uneven groups": {"degree": 16, "ratio": 4, "sizes": range(1, 6)},
    }
    for name, options in models.items():
        calibration_row(name, planted(rng, 30_000, **options))
    cliques = committees(rng, 2000, 4)
    calibration_row("Committees, k = 4, without refits", cliques, k=4, resamples=0)
    calibration_row("Committees, k = 4", cliques, k=4)
    for k, inside in ((300, 0.4), (300, 0.27), (160, 0.27)):
        name = f"{k} groups of 50, {inside:.0%} of links inside"
        sample = many_groups(rng, 50 * k, 50, inside)
        calibration_row(name, sample)
    calibration_row("The same, without refits", sample, resamples=0)


def calibration_row(name, sample, **options):
    found = nn.communities(sample.matrix, **options)
    counts = np.zeros((len(found), max(len(found), sample.k)))
    np.add.at(counts, (found.membership, sample.truth), 1)
    placed = [node not in found.undetermined for node in found.labels]
    right = (linear_sum_assignment(counts, maximize=True)[1][found.membership] == sample.truth)[
        placed
    ]
    sure = np.array(list(found.confidence.values()))[placed]
    error = np.abs(np.bincount((10 * sure).astype(int), sure - right)).sum() / len(sure)
    print(f"| {name} | {sure.mean():.3f} | {right.mean():.3f} | {error:.3f} |", flush=True)


def dependent_ties(rng):
    print(f"\n| Committees | Groups | 90% sure, without refits | With refits |\n{'|---' * 4}|")
    for n in (200, 1000):
        matrix = committees(rng, n, 1).matrix
        results = [nn.communities(matrix, resamples=count) for count in (0, None)]
        sure = (np.mean(np.array(list(found.confidence.values())) >= 0.9) for found in results)
        print(f"| {n:,} nodes | {results[1].k} | {' | '.join(f'{share:.0%}' for share in sure)} |")


if __name__ == "__main__":
    for section in (noise, decoys, temperature, confidence, dependent_ties):
        section(np.random.default_rng(0))
