"""A result in plain words."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .edges import Array

GROUPS_SHOWN = 10
NAMES_SHOWN = 4
NAME_WIDTH = 24
FIRM = 0.9  # a node at least this probable in its group counts as firmly placed

EVIDENCE = {
    "weights": "the weights of the ties, given who is linked",
    "links": "where the ties are dense",
    "both": "the weights of the ties, and where ties are dense",
    "balance": "the signs of the ties, which all agree with this split",
    "components": "the graph falls into parts with no tie between them",
}


def report(result: Any, nodes: Sequence[Hashable], labels: Array, facts: Mapping[str, Any]) -> str:
    if not nodes:
        return "No groups: the graph has no nodes."
    confidence = None if result.confidence is None else np.array(list(result.confidence.values()))
    k = int(labels.max()) + 1
    ties = _count(facts["edges"], "tie")
    if facts["negative"]:
        ties += f" ({facts['negative']:,} negative)"
    lines = [f"{_count(k, 'group')} among {_count(len(nodes), 'node')} and {ties}."]
    lines.append(_verdict(result.detectable, k, facts))
    if k > 1:
        lines += ["", *_table(nodes, labels, confidence), ""]
        lines += _firmness(result, confidence, facts)
    if result.undetermined:
        lines.append(f"Undetermined: {_count(len(result.undetermined), 'node')}, for lack of ties.")
    if facts["conflicts"]:
        lines.append(
            f"Directions: {_count(facts['conflicts'], 'pair')} with opposite signs in the two "
            "directions, averaged."
        )
    if result.detectable:
        lines.append(
            f"Nishimori temperature: beta = {result.beta:.4g} "
            f"(noise threshold beta_sg = {result.beta_sg:.4g}; method {facts['method']})."
        )
    return "\n".join(lines)


def _verdict(detectable: bool, k: int, facts: Mapping[str, Any]) -> str:
    if facts["asked_for_one"]:
        return "One group was asked for, so no split was tried."
    if not detectable and k == 1:
        verdict = "No groups are detectable: no split stands out from noise."
        if facts["negative"] and (facts["method"], facts["evidence_asked"]) == ("auto", "auto"):
            verdict += (
                '\nThis judges the signs and weights; evidence "both" also finds dense patches.'
            )
        return verdict
    if not detectable:
        return "These groups do not stand out from noise; do not rely on them."
    if facts["support"] is None:
        return "The groups stand out from noise."
    digits = facts["support"] / math.log(10)
    odds = f"about {float(f'{10**digits:.1g}'):,.0f}" if digits < 6 else "over a million"
    return f"The groups stand out from noise, at odds of {odds} to 1."


def _table(nodes: Sequence[Hashable], labels: Array, confidence: Array | None) -> Iterator[str]:
    sizes = np.bincount(labels)
    yield f"  group    nodes  {'' if confidence is None else 'confidence  '}members"
    for group, size in enumerate(sizes[:GROUPS_SHOWN]):
        members = np.flatnonzero(labels == group)
        mean = "" if confidence is None else f"{confidence[members].mean():10.0%}  "
        names = [_name(nodes[i]) for i in members[:NAMES_SHOWN]] + ["..."] * int(size > NAMES_SHOWN)
        yield f"  {group:5}  {size:7,}  {mean}{', '.join(names)}"
    if rest := sizes[GROUPS_SHOWN:].tolist():
        yield f"  and {_count(len(rest), 'more group')} with {_count(sum(rest), 'node')}"


def _firmness(result: Any, confidence: Array | None, facts: Mapping[str, Any]) -> Iterator[str]:
    yield f"Evidence: {EVIDENCE[facts['evidence']]}."
    if confidence is not None:
        firm = np.count_nonzero(confidence >= FIRM)
        yield f"Firmness: {firm:,} of {len(confidence):,} nodes are at least {FIRM:.0%} certain."
    against = "is negative inside groups or positive" if facts["negative"] else "runs"
    yield f"Frustration: {result.frustration:.1%} of the weight {against} between groups."


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _name(node: Hashable) -> str:
    """Short, and free of characters that would break the line or steer a terminal."""
    text = "".join(c if c.isprintable() else " " for c in str(node)[: NAME_WIDTH + 1])
    return text if len(text) <= NAME_WIDTH else text[: NAME_WIDTH - 3] + "..."
