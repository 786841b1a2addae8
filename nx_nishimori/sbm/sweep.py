"""The inner loops of belief propagation."""

import math

from ..core.compiled import Kernel, floats
from ..core.edges import Array

NEGLIGIBLE = 1e-7  # a chance; skipping such groups makes a sure neighbour cost k, and not k²


@Kernel
def update_nodes(
    places: Array,
    low: int,
    high: int,
    edge: int,
    starts: Array,
    neighbours: Array,
    reverse: Array,
    cells: Array,
    gains: Array,
    field: Array,
    background: float,
    resolution: float,
    hold: bool,
    total_volume: float,
    known: Array,
    priors: Array,
    groups: Array,
    chances: Array,
    incoming: Array,
    outbox: Array,
    deferred: bool,
    agreement: Array,
    node_terms: Array,
    inside: Array,
    tallies: Array,
    logs: Array,
    belief: Array,
    cavity: Array,
    by_group: Array,
) -> float:
    """Update the nodes from `low` to `high`: each one's belief, and then the messages it sends.

    A slot of `incoming` holds the neighbour's belief without this edge (its cavity), for each
    group on the node's list. `field` has rows of log share, log t and t. The last four arrays are
    scratch. Returns the total change of the beliefs. `node_terms` are filled only if `hold`.
    """
    width, change = len(places), 0.0
    for node in range(low, high):
        first, end = starts[node], starts[node + 1]
        degree = float(end - first)

        # Each message multiplies the odds by 1 + (e^J − 1)·ψ. Thirty-two cannot overflow.
        for a in range(width):
            logs[a] = field[0, groups[node, a]] + priors[node if len(priors) > 1 else 0, a]
        for block in range(first, end, 32):
            for a in range(width):
                belief[a] = 1.0
            for slot in range(block, min(block + 32, end)):
                gain = gains[cells[slot]]
                for a in range(width):
                    belief[a] *= 1.0 + gain * incoming[slot, a]
            for a in range(width):
                logs[a] += math.log(belief[a])

        if hold:
            node_terms[node] = 0.0
            for a in range(width):
                belief[a] = chances[node, a]
                if belief[a] > 0:
                    node_terms[node] += belief[a] * (logs[a] - math.log(belief[a]))
        else:
            top, total = -math.inf, 0.0
            for a in range(width):
                group = groups[node, a]
                tallies[1, group] -= degree * chances[node, a]
                total_volume -= degree * chances[node, a] * field[2, group]
            for a in range(width):
                group = groups[node, a]
                mean_field = (
                    background * total_volume + resolution * field[2, group] * tallies[1, group]
                )
                logs[a] += degree * (field[1, group] - field[2, group] * mean_field)
                if known[node] >= 0 and group != known[node]:
                    logs[a] = -math.inf
                top = max(top, logs[a])
            for a in range(width):
                # The floor keeps clear of float32's slow subnormal numbers.
                belief[a] = 1.0 if logs[a] == top else math.exp(max(logs[a] - top, -50.0))
                total += belief[a]
            for a in range(width):
                group = groups[node, a]
                belief[a] /= total
                change += abs(belief[a] - chances[node, a])
                chances[node, a] = belief[a]
                tallies[1, group] += degree * belief[a]
                total_volume += degree * belief[a] * field[2, group]
        for a in range(width):
            group, volume = groups[node, a], degree * belief[a]
            tallies[0, group] += belief[a]
            tallies[2, group] += volume * degree
            tallies[3, group] += volume * volume

        for slot in range(first, end):
            gain, total, shared = gains[cells[slot]], 0.0, 0.0
            for a in range(width):
                cavity[a] = belief[a] / (1.0 + gain * incoming[slot, a])
                total += cavity[a]
                shared += cavity[a] * incoming[slot, a]
            scale, back = 1.0 / total, reverse[slot]
            if back > slot:  # each edge once, in the edges' own order
                agreement[edge] = shared * scale
                inside[cells[slot]] += (1.0 + gain) * shared
                edge += 1
            box = slot - starts[low] if deferred else back
            if width == len(by_group):
                for a in range(width):
                    outbox[box, a] = cavity[a] * scale
            else:  # the neighbour has a shortlist of its own
                for a in range(width):
                    by_group[groups[node, a]] = cavity[a] * scale
                for a in range(width):
                    outbox[box, a] = by_group[groups[neighbours[slot], a]]
        for a in range(width):
            by_group[groups[node, a]] = 0.0
    return change


@Kernel
def deliver(targets: Array, outbox: Array, incoming: Array) -> None:
    """Put messages that were held back into the slots that they are for."""
    for slot in range(len(targets)):
        for a in range(outbox.shape[1]):
            incoming[targets[slot], a] = outbox[slot, a]


@Kernel
def update_roles(
    starts: Array,
    reverse: Array,
    views: Array,
    tables: Array,
    degrees: Array,
    opposite: Array,
    rates: Array,
    priors: Array,
    modes: Array,
    hold: bool,
    volumes: Array,
    chances: Array,
    incoming: Array,
    counts: Array,
    factors: Array,
) -> tuple[float, float]:
    """The same sweep in the general block model, where a tie from a to b gains tables[view, b, a].

    For each kind of tie, `rates` prices the absent ones by the groups' `volumes` in the opposite
    kind. `counts`, times the tables, gets each edge's chance of each two groups, from its lower
    end. `factors` is scratch, with a row for each of a node's ties. Returns the total change of
    the beliefs; and, if they were held, minus the Bethe free energy of the ties that are there.
    """
    k, kinds = chances.shape[1], degrees.shape[1]
    logs, belief, cavity = floats(k), floats(k), floats(k)
    change, terms = 0.0, 0.0
    for node in range(len(modes)):
        first, end = starts[node], starts[node + 1]
        for a in range(k):
            logs[a] = priors[modes[node], a]
        for block in range(first, end, 32):
            for a in range(k):
                belief[a] = 1.0
            for slot in range(block, min(block + 32, end)):
                view, row = views[slot], slot - first
                for a in range(k):
                    factors[row, a] = 0.0
                for b in range(k):
                    theirs = incoming[slot, b]
                    if theirs > NEGLIGIBLE:
                        for a in range(k):
                            factors[row, a] += theirs * tables[view, b, a]
                for a in range(k):
                    belief[a] *= factors[row, a]
            for a in range(k):
                logs[a] += math.log(belief[a])

        if hold:
            for a in range(k):
                belief[a] = chances[node, a]
                if belief[a] > 0:
                    terms += belief[a] * (logs[a] - math.log(belief[a]))
        else:
            top, total = -math.inf, 0.0
            for a in range(k):
                for kind in range(kinds):
                    volumes[kind, a] -= degrees[node, kind] * chances[node, a]
            for a in range(k):
                for kind in range(kinds):
                    mean_field = 0.0
                    for b in range(k):
                        mean_field += rates[kind, a, b] * volumes[opposite[kind], b]
                    logs[a] -= degrees[node, kind] * mean_field
                top = max(top, logs[a])
            for a in range(k):
                belief[a] = math.exp(max(logs[a] - top, -50.0)) if logs[a] > -math.inf else 0.0
                total += belief[a]
            for a in range(k):
                belief[a] /= total
                change += abs(belief[a] - chances[node, a])
                chances[node, a] = belief[a]
                for kind in range(kinds):
                    volumes[kind, a] += degrees[node, kind] * belief[a]

        for slot in range(first, end):
            view, back, total = views[slot], reverse[slot], 0.0
            for a in range(k):
                cavity[a] = belief[a] / factors[slot - first, a]
                total += cavity[a]
            scale = 1.0 / total
            for a in range(k):
                incoming[back, a] = cavity[a] * scale
            if back > slot and hold:  # each edge once
                terms += math.log(total)
            elif back > slot:
                for b in range(k):
                    theirs = incoming[slot, b]
                    if theirs > NEGLIGIBLE:
                        for a in range(k):
                            counts[view, b, a] += theirs * cavity[a]
    return change, terms
