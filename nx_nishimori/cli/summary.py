"""A result as JSON."""

import json
import math
from typing import Any

from ..result import Communities

FORMAT = 1  # raised only if a key goes, or changes its meaning


def as_json(result: Communities, truth: dict[str, Any] | None) -> str:
    confidence = result.confidence or {}
    summary = {
        "format": FORMAT,
        "k": len(result),
        "sizes": [len(group) for group in result],
        "detectable": result.detectable,
        "beta": _finite_or_null(result.beta),
        "beta_sg": _finite_or_null(result.beta_sg),
        "frustration": result.frustration,
        **({} if truth is None else {"truth": truth}),
        "nodes": [
            {
                "id": node,
                "community": group,
                "confidence": confidence.get(node),
                "undetermined": node in result.undetermined,
            }
            for node, group in result.labels.items()
        ],
    }
    return json.dumps(summary, allow_nan=False)


def _finite_or_null(number: float) -> float | None:
    """JSON has no infinity."""
    return number if math.isfinite(number) else None
