"""Who does what to whom: each role's ties to the others, in words."""

from collections.abc import Iterator

import numpy as np

from ..core.arcs import Ties
from ..core.edges import Array
from .relations import CLEAR, Pairs
from .words import the_first

MARKED = 1.2  # times as many ties as the degrees would give, or as heavy as usual
SURE = 3  # standard errors, as many pairs of roles are looked at


def who_does_what(ties: Ties, labels: Array, k: int, shown: int) -> Iterator[str]:
    """A line for each of the first roles."""
    positive, negative, weight = Pairs.of(ties, labels, k).tables(k)
    counts, homes = positive + negative, np.zeros(k + 1, int)
    homes[labels] = ties.modes
    # Without direction, a tie inside a role has two ends there.
    ends = counts if ties.directed else counts + np.diag(counts.diagonal())
    expected = np.zeros((k, k))
    for mode in np.unique(homes[:k]):
        own = homes[:k] == mode
        expected[own] = np.outer(ends[own].sum(axis=1), ends[own].sum(axis=0)) / max(
            ends[own].sum(), 1
        )
    lifts = ends / np.maximum(expected, 1e-9)
    dense = (lifts > MARKED) & (ends - expected > SURE * np.sqrt(expected))
    leads = (positive - negative) / np.sqrt(np.maximum(counts, 1))
    towards, usual = "to" if ties.directed else "with", np.average(weight, weights=counts + 1e-9)

    for role in range(min(k, shown)):
        remarks = []
        if negative.any():
            for word, agreeing, lead in (
                ("positive", positive, leads),
                ("negative", negative, -leads),
            ):
                shares = agreeing[role] / np.maximum(counts[role], 1)
                if others := _listed((lead[role] >= CLEAR) & (shares > 0.6), shares, "{:.0%}"):
                    remarks.append(f"mostly {word} {towards} {others}")
        elif others := _listed(
            (weight[role] > MARKED * usual) & (counts[role] > 2), weight[role], "{:.3g}"
        ):
            remarks.append(f"heavy {towards} {others}")
        if others := _listed(dense[role], lifts[role], "{:.1f} times chance"):
            remarks.append(f"frequent {towards} {others}")
        mode = f" ({('first', 'second')[homes[role]]} mode)" * bool(homes.any())
        told = "; ".join(remarks) or "unremarkable"
        if ties.directed and not counts[role].any():
            yield f"Role {role}{mode} only receives ties."
        else:
            yield f"Ties {'from' if ties.directed else 'of'} role {role}{mode} are {told}."


def _listed(marked: Array, values: Array, form: str) -> str:
    roles = np.flatnonzero(marked)
    roles = roles[np.argsort(-values[roles], kind="stable")]
    return the_first((f"{role} ({form.format(values[role])})" for role in roles), len(roles))
