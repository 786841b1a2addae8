"""The search for roles, on any graph. docs/roles.md tells the same steps."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from ..core.arcs import Arcs, Ties
from ..core.components import components, tiny
from ..core.edges import Array, Edges
from ..core.labels import UNKNOWN
from ..core.solution import Solution, one_group
from ..sbm.dyads import Dyads
from ..sbm.propagation import TRIAL
from ..sbm.ranks import canonical_order, levels_of
from ..sbm.table import RoleFit, table_fit
from .models import FEW_NEGATIVE
from .pipeline import Options
from .refits import KEPT, refit_count, resampled
from .role_ladder import Wanted, beats, propagated, search
from .role_starts import clustered, first_embedding

QUICK_MODES = 8  # are enough to tell whether there are any roles


def find_roles(ties: Ties, wanted: Wanted, options: Options) -> Solution:
    n, rng = ties.arcs.n, np.random.default_rng(options.seed)
    nothing = replace(one_group(n, math.nan), evidence="roles")
    if not len(ties.arcs.w) or wanted.total == 1:
        return replace(nothing, undetermined=np.full(n, not len(ties.arcs.w)))

    # 1. Class the weights, and fit the null: degrees in and out, returned ties and node effects.
    options.show("ranking the weights")
    dyads, nodes = _dyads(ties)
    nothing = replace(nothing, standing=_standing(ties, dyads, nodes))

    # 2. Start from the spectra, and merge down, with belief propagation on each rung.
    options.show("building the ladder")
    # In votes and ratings, an absent tie is missing data. So there, the signs come first.
    signs_lead = ties.modes.any() and np.mean(ties.arcs.w < 0) >= FEW_NEGATIVE
    fit = _best_fit(dyads, wanted, rng, links=False) if signs_lead else None
    if fit is None or not fit.convincing:
        fit = _best_fit(dyads, wanted, rng, links=True)
    if fit is None or not (fit.convincing or wanted.given):
        return nothing

    # 3. Where one posterior is not enough, take the confidence from refits.
    found = replace(
        nothing,
        labels=fit.labels,
        probabilities=fit.chances / fit.chances.sum(axis=1, dtype=float, keepdims=True),
        undetermined=np.zeros(len(nodes), bool),
        standing=None if fit.model.handicap else nothing.standing,
        detectable=fit.convincing,
        support=fit.support,
        independent=fit.residuals.independent,
    )
    m, nobody = fit.model.edges.m, np.full(len(nodes), UNKNOWN)
    count = refit_count(found, options.resamples, m)
    found = resampled(found, nobody, partial(_on_part, fit), count, m, rng, options.show)
    return _on_all_nodes(found, fit, nodes, ties.modes)


def has_roles(ties: Ties, seed: int) -> bool:
    """A quick look: unless a spectrum shows something, nothing is fitted."""
    if not len(ties.arcs.w):
        return False
    dyads, rng = _dyads(ties)[0], np.random.default_rng(seed)
    model = dyads.model
    points, modes, _ = first_embedding(model, rng)
    if not modes:
        return False
    counts = np.minimum(np.bincount(model.modes), min(modes, QUICK_MODES) + 1).tolist()
    return propagated(table_fit(model, clustered(model, points, counts, rng)), TRIAL).convincing


def _best_fit(
    dyads: Dyads, wanted: Wanted, rng: np.random.Generator, *, links: bool
) -> RoleFit | None:
    """Beside the node effects, unless roles alone explain the weights better."""
    fit = search(replace(dyads.model, links=links), wanted, rng)
    if plain := dyads.without_effects:
        rival = search(replace(plain, links=links), wanted, rng, rounds=1)
        if rival and rival.convincing and (fit is None or beats(rival, fit)):
            return rival
    return fit


def _dyads(ties: Ties) -> tuple[Dyads, Array]:
    """Among the nodes that have ties, in an order of the graph's own; and those nodes."""
    (n, source, target, w), directed, modes = ties
    ends = Edges.from_pairs(n, source, target, levels_of(w))
    nodes = canonical_order(ends, np.full(n, UNKNOWN))[: np.count_nonzero(ends.degrees)]
    place = np.empty(n, np.int32)
    place[nodes] = np.arange(len(nodes))
    if not directed:
        turned = modes[source] > modes[target] if modes.any() else place[source] > place[target]
        source, target = np.where(turned, [target, source], [source, target])
    arcs = Arcs(n, source, target, w).renumbered(place, len(nodes))
    return Dyads(arcs, modes[nodes], directed), nodes


def _standing(ties: Ties, dyads: Dyads, nodes: Array) -> Array | None:
    """Of a node that both sends and receives, the mean of its two effects."""
    if dyads.effects is None:
        return None
    owners, n = nodes[dyads.effect_owners], ties.arcs.n
    counts = np.maximum(np.bincount(owners, minlength=n), 1)
    return np.asarray(np.bincount(owners, dyads.effects.means, n) / counts)


def _on_part(fit: RoleFit, rng: np.random.Generator) -> Array:
    """A fresh search on a random part of the pairs. Nodes left in fragments get no label."""
    edges = fit.model.edges.only(rng.random(fit.model.edges.m) < KEPT)
    component, labels = components(edges), np.full(edges.n, UNKNOWN)
    placed, counts = ~tiny(np.bincount(component))[component], np.bincount(fit.homes)
    if (np.bincount(fit.model.modes[placed], minlength=len(counts)) > counts).all():
        model = fit.model.on_part(edges.subgraph(placed), placed)
        if refit := search(model, Wanted(None, tuple(counts.tolist())), rng, rounds=1):
            labels[placed] = refit.labels
    return labels


def _on_all_nodes(found: Solution, fit: RoleFit, nodes: Array, modes: Array) -> Solution:
    """A node without ties is undetermined, and is in each group of its mode by that one's share."""
    shares = np.bincount(found.labels) * (fit.homes == modes[:, None]) + 0.0
    probabilities = shares / shares.sum(axis=1, keepdims=True)
    labels, undetermined = probabilities.argmax(axis=1), np.ones(len(modes), bool)
    own = sparse.csr_array(found.probabilities).toarray()
    probabilities[nodes], labels[nodes], undetermined[nodes] = own, found.labels, False
    return replace(
        found,
        labels=labels,
        probabilities=probabilities,
        embedding=probabilities * ~undetermined[:, None],
        undetermined=undetermined,
    )
