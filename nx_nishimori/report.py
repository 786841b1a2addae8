"""A result in plain words."""

import math
import textwrap
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .edges import Array
from .facts import Facts
from .solution import CONVINCING

if TYPE_CHECKING:
    from .result import Communities

GROUPS_SHOWN = 10
NAMES_SHOWN = 4
NAME_WIDTH = 24
LINE_WIDTH = 96
FIRM = 0.9  # a node at least this probable in its group counts as firmly placed

EVIDENCE = {
    "weights": "the weights of the ties, given who is linked",
    "links": "where the ties are dense",
    "both": "the weights of the ties, and where ties are dense",
    "correlations": "the correlations that are left once any common trend is taken off",
    "balance": "the signs of the ties, which all agree with this split",
    "components": "the graph falls into parts with no tie between them",
}


def report(result: "Communities", nodes: Sequence[Hashable], labels: Array, facts: Facts) -> str:
    if not nodes:
        return "No groups: the graph has no nodes."
    confidence = None if result.confidence is None else np.array(list(result.confidence.values()))
    ties = counted(facts.edges, "tie") + f" ({facts.negative:,} negative)" * (facts.negative > 0)
    lines = [f"{counted(result.k, 'group')} among {counted(len(nodes), 'node')} and {ties}."]
    lines += _verdict(result, facts)
    if facts.survival is not None:
        lines.append(_survival(facts))
    if result.k > 1:
        lines += ["", *_table(nodes, labels, result.k, confidence), ""]
        lines += _firmness(result, confidence, facts)
    lines += _notes(result, facts)
    wrapped = (textwrap.fill(line, LINE_WIDTH) if line[:1].isalpha() else line for line in lines)
    return "\n".join(wrapped)


def _verdict(result: "Communities", facts: Facts) -> Iterator[str]:
    if facts.asked_for_one:
        yield "One group was asked for, so no split was tried."
    elif not result.detectable and result.k == 1:
        yield "No groups are detectable: no split stands out from noise."
        default = (facts.method, facts.evidence_asked) == ("auto", "auto")
        if default and facts.negative and facts.evidence != "correlations":
            yield 'This judges the signs and weights; evidence "both" also finds dense patches.'
    elif not result.detectable:
        yield "These groups do not stand out from noise; do not rely on them."
    elif result.independent is False:
        yield (
            "The ties repeat each other's evidence, as in triangles, teams or shared trends. Such "
            "ties can look like groups by themselves, so no odds are given."
        )
        if facts.survival is None:
            yield "The groups were not tested by resampling, so the confidence is too high."
    elif result.support is not None and result.support <= CONVINCING:
        yield "The split is exact. But with so few cycles, chance could give one too."
    elif result.support is None or facts.evidence in ("balance", "components"):
        yield "The groups stand out from noise."
    else:
        digits = result.support / math.log(10)
        odds = f"about {float(f'{10**digits:.1g}'):,.0f}" if digits < 6 else "over a million"
        yield f"The groups stand out from noise, at odds of {odds} to 1."


def _survival(facts: Facts) -> str:
    return (
        f"In {counted(facts.resamples, 'refit')} on part of the data, {facts.survival:.0%} of the "
        "nodes stayed in their group. The confidence allows for that."
    )


def _table(
    nodes: Sequence[Hashable], labels: Array, k: int, confidence: Array | None
) -> Iterator[str]:
    sizes = np.bincount(labels)[:k]
    yield f"  group    nodes  {'' if confidence is None else 'confidence  '}members"
    for group, size in enumerate(sizes[:GROUPS_SHOWN]):
        members = np.flatnonzero(labels == group)
        mean = "" if confidence is None else f"{confidence[members].mean():10.0%}  "
        yield f"  {group:5}  {size:7,}  {mean}{some_names(nodes, members)}"
    if rest := sizes[GROUPS_SHOWN:].tolist():
        yield f"  and {counted(len(rest), 'more group')} with {counted(sum(rest), 'node')}"


def _firmness(result: "Communities", confidence: Array | None, facts: Facts) -> Iterator[str]:
    yield f"Evidence: {EVIDENCE[facts.evidence]}."
    if confidence is not None:
        firm = np.count_nonzero(confidence >= FIRM)
        yield f"Firmness: {firm:,} of {len(confidence):,} nodes are at least {FIRM:.0%} certain."
    against = "is negative inside groups or positive" if facts.negative else "runs"
    yield f"Frustration: {result.frustration:.1%} of the weight {against} between groups."


def _notes(result: "Communities", facts: Facts) -> Iterator[str]:
    if result.undetermined:
        where = " They are the last set, which is not a group." * facts.set_apart
        yield f"Undetermined: {counted(len(result.undetermined), 'node')}, for lack of ties.{where}"
    if any((result.standing or {}).values()):
        yield (
            "Standing: the variables share a common trend, which makes no group."
            if facts.evidence == "correlations"
            else "Standing: some nodes have higher weights with every side, which makes no group."
        )
    if facts.conflicts:
        yield (
            f"Directions: {counted(facts.conflicts, 'pair')} with opposite signs in the two "
            "directions, averaged."
        )
    if result.detectable:
        meaning = (
            "as no tie disagrees"
            if math.isinf(result.beta)
            else "the evidence in one unit of weight"
        )
        yield f"Nishimori temperature: beta = {result.beta:.4g}, {meaning} (method {facts.method})."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some_names(nodes: Sequence[Hashable], members: Array) -> str:
    names = [_name(nodes[i]) for i in members[:NAMES_SHOWN]]
    return ", ".join(names + ["..."] * (len(members) > NAMES_SHOWN))


def _name(node: Hashable) -> str:
    """Short, and free of characters that would break the line or steer a terminal."""
    text = "".join(c if c.isprintable() else " " for c in str(node)[: NAME_WIDTH + 1])
    return text if len(text) <= NAME_WIDTH else text[: NAME_WIDTH - 3] + "..."
