"""Graphs without groups that look as if they had some. Each takes a generator and a size."""

import numpy as np

from nx_nishimori.paper.planted import power_law, random_links


def _links(rng, n):
    degree = min(rng.choice([5, 10, 20, 40]), n / 2)
    return random_links(
        n, int(n * degree / 2), rng, power_law(n, rng) if rng.random() < 0.5 else None
    )


def _pair_sums(rng, links, spreads):
    effects = rng.normal(0, rng.uniform(*spreads), links.n)
    return effects[links.u] + effects[links.v]


def busy_nodes(rng, n):
    """Counts of contacts, whose rate is the product of the two ends' activity."""
    links = _links(rng, n)
    return links.symmetric(
        1.0 + rng.poisson(rng.uniform(1, 6) * np.exp(_pair_sums(rng, links, (0.3, 1.1))))
    )


def trade(rng, n):
    """Flows between all pairs, in proportion to their sizes."""
    n = min(n, 400)
    links = random_links(n, n * (n - 1) // 2, rng)
    noise = rng.normal(0, rng.uniform(0.3, 1.2), links.m)
    return links.symmetric(np.exp(_pair_sums(rng, links, (0.5, 2)) + noise))


def unpopular_nodes(rng, n):
    """Signs, where some nodes are liked or disliked by all."""
    links = _links(rng, n)
    odds = rng.uniform(0, 2.5) + _pair_sums(rng, links, (0.5, 1.8))
    return links.symmetric(np.sign(odds + rng.logistic(size=links.m)))


def _correlations(rng, n, samples, market):
    n = min(n, 600)
    own = rng.standard_t(rng.choice([4, 30]), (n, samples))
    return np.corrcoef(own + market * np.outer(rng.uniform(0.3, 1.7, n), rng.normal(size=samples)))


def independent_series(rng, n):
    return _correlations(rng, n, rng.choice([100, 300, 2000]), 0)


def one_market(rng, n):
    return _correlations(rng, n, rng.choice([60, 250, 2000]), rng.uniform(0.3, 1.5))


def few_samples(rng, n):
    return _correlations(rng, n, rng.integers(8, 50), 0)


def wild_days(rng, n):
    """Unrelated series that are all volatile on the same days."""
    n, days = min(n, 600), rng.choice([250, 1000])
    return np.corrcoef(
        rng.normal(size=(n, days)) / np.sqrt(rng.chisquare(rng.choice([4, 8]), days))
    )


def drifting_series(rng, n):
    """Unrelated random walks, as prices are."""
    return np.corrcoef(rng.normal(size=(min(n, 600), 250)).cumsum(axis=1))


HARDER_DECOYS = (wild_days, drifting_series)
DECOYS = (busy_nodes, trade, unpopular_nodes, independent_series, one_market, few_samples)
SIZES = (20, 50, 150, 500, 2000)
