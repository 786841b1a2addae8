"""Accuracy beside the peers: python benchmarks/accuracy.py [--networks FOLDER ...]."""

import argparse
import warnings

import numpy as np
import peers
from graphs import NO_LABEL, Sample, blocks, from_edges, lfr, planted, public_networks
from scipy import sparse
from sklearn.datasets import load_digits
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_rand_score, roc_auc_score
from sklearn.neighbors import kneighbors_graph

import nx_nishimori as nn
from nx_nishimori.paper.planted import random_links

N = 5000
DRAWS = 3
HIDDEN_SHARE = 0.1

METHODS = {
    "Ours": lambda sample: nn.communities(sample.matrix, resamples=0).membership,
    "leidenalg": lambda sample: peers.leiden_modularity(sample.to_igraph()),
    "igraph CPM": lambda sample: peers.leiden_cpm(sample.to_igraph()),
    "Ours, k given": lambda sample: (
        nn.communities(sample.matrix, k=sample.k, resamples=0).membership
    ),
    "scikit-learn, k given": lambda sample: peers.spectral_clustering(sample.matrix, sample.k),
}


def signs(rng, wrong):
    return lambda inside: np.where(inside ^ (rng.random(len(inside)) < wrong), 1.0, -1.0)


def cauchy(rng):
    return lambda inside: np.where(inside, 1.5, -1.5) + rng.standard_cauchy(len(inside))


def ratings(rng):
    return lambda inside: np.clip(np.round(rng.normal(np.where(inside, 4, 2.5))), 1, 5)


def counts(rng):
    return lambda inside: 1.0 + rng.poisson(np.where(inside, 4, 1.5))


def unweighted(inside):
    return np.ones(len(inside))


def sectors(rng, n=300, k=6, days=250):
    sector = rng.integers(k, size=n)
    market, own = rng.normal(size=days), rng.normal(size=(k, days))[sector]
    loadings = rng.uniform(0.25, 0.75, (2, n, 1))
    series = loadings[0] * market + loadings[1] * own + rng.normal(size=(n, days))
    a, b = np.triu_indices(n, 1)
    return from_edges(n, a, b, np.corrcoef(series)[a, b], sector)


def with_effects(rng, n, degree, k, law):
    """`law` turns the sum of the ends' effects, and whether they share a group, into weights."""
    links, truth, effects = (
        random_links(n, n * degree // 2, rng),
        rng.integers(k, size=n),
        rng.normal(size=n),
    )
    w = law(effects[links.u] + effects[links.v], links.inside(truth))
    return Sample(links.symmetric(w), truth)


def digit_neighbours(_):
    images, digit = load_digits(return_X_y=True)
    near = kneighbors_graph(images, 10)
    a, b = np.triu((near + near.T).toarray()).nonzero()
    return from_edges(len(digit), a, b, np.ones(len(a)), digit)


MODELS = {
    "Gaussian, degree 3": lambda rng: planted(rng, N, 3, 2),
    "Gaussian, degree 15, near the threshold": lambda rng: planted(rng, N, 15, 1.3),
    "Gaussian, power-law degrees": lambda rng: planted(rng, N, 10, 3, degrees="power law"),
    "Gaussian, groups of 95% and 5%": lambda rng: planted(rng, N, 8, 2, sizes=[19, 1]),
    "Cauchy noise": lambda rng: blocks(rng, N, 8, [1, 1], cauchy(rng)),
    "Signs, 5 uneven groups": lambda rng: blocks(rng, N, 16, range(1, 6), signs(rng, 0.1)),
    "Signs, 20 groups": lambda rng: blocks(rng, 2000, 80, [1] * 20, signs(rng, 0.04)),
    "Signs, 40 groups of 30": lambda rng: blocks(
        rng, 1200, 16, [1] * 40, signs(rng, 0.05), between=0.03
    ),
    "Ratings 1 to 5, 4 groups": lambda rng: blocks(rng, N, 20, [1, 2, 2, 3], ratings(rng)),
    "Counts, 4 groups": lambda rng: blocks(rng, N, 10, [1] * 4, counts(rng), between=0.5),
    "Unweighted, 200 groups of 20": lambda rng: blocks(
        rng, 4000, 10, [1] * 200, unweighted, between=0.002
    ),
    "LFR, mixing 0.3": lambda rng: lfr(rng, 2000, 0.3),
    "LFR, mixing 0.5": lambda rng: lfr(rng, 2000, 0.5),
    "Counts with busy nodes, 4 groups": lambda rng: with_effects(
        rng, 2000, 16, 4, lambda a, inside: 1.0 + rng.poisson(2 * np.exp(0.8 * a + inside))
    ),
    "Flows between all pairs, 5 groups": lambda rng: with_effects(
        rng, 150, 149, 5, lambda a, inside: np.exp(1.5 * a + 0.7 * inside + rng.normal(size=len(a)))
    ),
    "Signs with disliked nodes, 2 groups": lambda rng: with_effects(
        rng, 2000, 20, 2, lambda a, inside: np.sign(a + 2 * inside + rng.logistic(size=len(a)))
    ),
    "Correlations, 6 sectors and a market": sectors,
    "Digits, 10 nearest neighbours": digit_neighbours,
}


def rand_index(method, sample):
    labelled = sample.truth != NO_LABEL
    return adjusted_rand_score(sample.truth[labelled], np.array(METHODS[method](sample))[labelled])


def by_node_effects(seen, a, b):
    """Logistic regression, with one number a node."""

    def design(a, b):
        identity = sparse.eye_array(seen.matrix.shape[0], format="csr")
        return identity[a] + identity[b]

    upper = seen.upper
    model = LogisticRegression(max_iter=1000).fit(design(upper.row, upper.col), upper.data > 0)
    return model.decision_function(design(a, b))


def by_leiden(seen, a, b):
    labels = np.array(peers.leiden_cpm(seen.to_igraph()))
    return labels[a] == labels[b]


FORECASTS = {
    "`predict`": lambda seen, a, b: nn.communities(seen.matrix, resamples=0).predict(np.c_[a, b]),
    "node effects alone": by_node_effects,
    "igraph CPM": by_leiden,
}


def hidden_signs(method, sample, rng):
    """The chance that a hidden positive edge is ranked above a hidden negative one."""
    upper = sample.upper
    seen = rng.random(upper.nnz) >= HIDDEN_SHARE
    rest = from_edges(upper.shape[0], upper.row[seen], upper.col[seen], upper.data[seen])
    return roc_auc_score(
        upper.data[~seen] > 0, FORECASTS[method](rest, upper.row[~seen], upper.col[~seen])
    )


def table(title, methods, cases, score):
    print(f"\n| {title} | {' | '.join(methods)} |\n|---|{'---|' * len(methods)}")
    rows = []
    for name, case in cases.items():
        rows.append([score(method, case) for method in methods])
        print(f"| {name} | {' | '.join(f'{x:z.2f}' for x in rows[-1])} |", flush=True)
    print(f"| **Mean** | {' | '.join(f'{x:z.2f}' for x in np.mean(rows, axis=0))} |")


def over_draws(score):
    return np.mean([score(np.random.default_rng(seed)) for seed in range(DRAWS)])


def main(folders):
    table("Model", METHODS, MODELS, lambda m, make: over_draws(lambda r: rand_index(m, make(r))))
    for samples in map(public_networks, folders):
        labelled = {name: s for name, s in samples.items() if s.truth is not None}
        table("Network", METHODS, labelled, rand_index)
        if signed := {name: s for name, s in samples.items() if s.truth is None}:
            table(
                "Hidden signs",
                FORECASTS,
                signed,
                lambda m, s: over_draws(lambda r: hidden_signs(m, s, r)),
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--networks",
        nargs="+",
        default=[],
        help="folders of NAME.edges.csv.gz and NAME.labels.csv.gz",
    )
    warnings.simplefilter("ignore", nn.NishimoriWarning)
    main(parser.parse_args().networks)
