"""What the links that are not there say. There are n² of them, so they act as one mean field."""

import numpy as np

from ..edges import Array
from .couplings import Couplings

NEWTON_STEPS = 8
CLOSE_ENOUGH = 0.02  # nats of error in the field on a node of mean degree


def with_absent_links(
    log_beliefs: Array, previous: Array, degrees: Array, couplings: Couplings
) -> Array:
    """Add the field d_i·(log t − K·D), where K = c_out·ttᵀ + γ·diag(t²).

    D is each group's total degree, node i left out. Updating D and the beliefs in turn
    oscillates. They agree at the minimum of a convex function of D, which Newton's method finds.
    """
    if couplings.pulls is None:
        return log_beliefs
    pulls, d = couplings.pulls, degrees
    kernel = couplings.background * np.outer(pulls, pulls) + np.diag(couplings.repulsion * pulls**2)
    base = log_beliefs + d * d * (kernel.astype(np.float32) @ previous)

    def evaluate(totals: Array) -> tuple[float, Array, Array]:
        field = np.log(pulls) - kernel @ totals
        shifted = base + np.outer((field - field.mean()).astype(np.float32), d)
        top = shifted.max(axis=0)
        weights = np.exp(np.maximum(shifted - top, -30))
        norms = weights.sum(axis=0)
        value = (top + np.log(norms)).sum(dtype=float) + field.mean() * totals.sum()
        return float(value + totals @ kernel @ totals / 2), shifted, weights * (d / norms)

    totals = (previous * d).sum(axis=1, dtype=float)
    value, shifted, loads = evaluate(totals)
    for _ in range(NEWTON_STEPS):
        residual = loads.sum(axis=1, dtype=float) - totals
        if np.abs(kernel @ residual).max() * totals.sum() / len(d) < CLOSE_ENOUGH:
            break
        coupled = (loads @ loads.T).astype(float)
        response = np.diag(coupled.sum(axis=1)) - coupled
        step = np.linalg.solve(np.eye(len(totals)) + response @ kernel, residual - residual.mean())
        for _ in range(NEWTON_STEPS):
            trial, shifted, loads = evaluate(totals + step)
            if trial <= value + 1e-7 * abs(value):
                break
            step /= 3
        totals, value = totals + step, trial
    return shifted
