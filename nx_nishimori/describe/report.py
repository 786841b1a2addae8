"""What a report says."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arcs import Ties
from ..core.edges import Array, Edges
from ..core.solution import CONVINCING
from .findings import Facts, Findings
from .members import central_first, most_torn, torn, well_tied
from .relations import Pairs
from .render import Report
from .roles import who_does_what
from .words import NAMES_SHOWN, counted, name_of, some_names, the_first

GROUPS_SHOWN = 10
FIRM = 0.9  # a node at least this probable in its group counts as firmly placed

EVIDENCE = {
    "weights": "the weights of the ties, given who is linked",
    "links": "where the ties are dense",
    "both": "the weights of the ties, and where ties are dense",
    "correlations": "the correlations that are left once any common trend is taken off",
    "balance": "the signs of the ties, which all agree with this split",
    "roles": "who is tied to whom, and how, beyond what the nodes' own habits would give",
    "components": "the graph falls into parts with no tie between them",
}


def report(result: Findings) -> Report:
    facts, n = result.facts, len(result.names)
    if not n:
        return Report(["No groups: the graph has no nodes."], [], "", [])
    count, negative, noun = facts.edges, facts.negative, "role" if result.ties else "group"
    if result.ties:
        count, negative = len(result.ties.arcs.w), int(np.sum(result.ties.arcs.w < 0))
    ties = counted(count, "tie") + f" ({negative:,} negative)" * bool(negative)
    verdict = [f"{counted(result.k, noun)} among {counted(n, 'node')} and {ties}."]
    verdict += _verdict(result, facts)
    if facts.survival is not None:
        verdict.append(_survival(facts))
    if result.k == 1:
        return Report(verdict, [], "", [*_standing(result), *_notes(result, facts)])

    rest = np.bincount(result.labels)[GROUPS_SHOWN : result.k]
    remainder = f"and {counted(len(rest), f'more {noun}')} with {counted(int(rest.sum()), 'node')}"
    remarks: list[str] = []
    if result.detectable and result.ties:
        remarks += who_does_what(result.ties, result.labels, result.k, GROUPS_SHOWN)
    elif result.detectable and result.edges is not None and facts.edges:
        remarks += [*_relations(result, result.edges), *_torn(result, result.edges)]
    remarks += [*_standing(result), *_firmness(result, result.confidence, facts)]
    remarks += _notes(result, facts)
    return Report(verdict, list(_table(result)), remainder * bool(len(rest)), remarks)


def _verdict(result: Findings, facts: Facts) -> Iterator[str]:
    if facts.asked_for_one:
        yield "One group was asked for, so no split was tried."
    elif not result.detectable and result.k == 1 and result.ties:
        yield "No roles are detectable: no split stands out from noise."
    elif not result.detectable and result.k == 1 and facts.hides_roles:
        yield "No communities are detectable, but the network is not noise."
        yield "Its nodes differ in whom they tie to, or how. roles() finds that, as does --roles."
    elif not result.detectable and result.k == 1 and facts.patches:
        yield "No groups are detectable in the signs and weights, but the links are not random."
        yield 'Ties are denser within some sets of nodes, and evidence "both" finds those.'
    elif not result.detectable and result.k == 1:
        yield "No groups are detectable: no split stands out from noise."
        default = (facts.method, facts.evidence_asked) == ("auto", "auto")
        if default and facts.signed and facts.evidence != "correlations":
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
        yield "The split is exact. But with so few ties to test it, chance could give one too."
    elif result.support is None or facts.evidence in ("balance", "components"):
        yield "The groups stand out from noise."
    else:
        digits = result.support / math.log(10)
        odds = f"about {float(f'{10**digits:.1g}'):,.0f}" if digits < 6 else "over a million"
        yield f"The groups stand out from noise, at odds of {odds} to 1."


def _survival(facts: Facts) -> str:
    how = "from fresh starts" if facts.whole_refits else "on part of the data"
    return (
        f"In {counted(facts.resamples, 'refit')} {how}, {facts.survival:.0%} of the "
        "nodes stayed in their group. The confidence allows for that."
    )


def _table(result: Findings) -> Iterator[list[str]]:
    edges, labels, confidence = result.edges, result.labels, result.confidence
    order = np.arange(len(labels)) if edges is None else central_first(edges, labels)
    names = "members" if edges is None else "members, the most central first"
    if result.ties and edges is not None:  # a role's members need have no ties to each other
        order, names = np.argsort(-edges.degrees, kind="stable"), "members, the best tied first"
    noun = "role" if result.ties else "group"
    yield [noun, "nodes", *["confidence"] * (confidence is not None), names]
    for group in range(min(result.k, GROUPS_SHOWN)):
        members = order[labels[order] == group]
        mean = [] if confidence is None else [f"{confidence[members].mean():.0%}"]
        yield [str(group), f"{len(members):,}", *mean, some_names(result.names, members)]


def _relations(result: Findings, edges: Edges) -> Iterator[str]:
    pairs, facts = Pairs.of(Ties.of(edges, None), result.labels, result.k), result.facts
    counts = pairs.positive + pairs.negative
    # A common trend makes all variables friends, which is no alliance.
    by_sign = facts.signed and facts.evidence != "correlations"

    def line(title: str, entries: Array, agreeing: Array) -> str:
        items = (
            f"{pairs.a[e]} and {pairs.b[e]} ({agreeing[e]:,} of {counts[e]:,})" for e in entries
        )
        return f"{title}: {the_first(items, len(entries))}."

    if by_sign and pairs.hostile_inside():
        yield (
            "Most ties inside these groups are negative. Their members may only be less hostile to "
            "each other than to the rest, or each may hold several smaller ones."
        )
    hostile, allied = pairs.leaning(-1), pairs.leaning(1)
    if facts.signed and len(hostile):
        yield line("Hostile groups (negative ties)", hostile, pairs.negative)
    if by_sign and len(allied):
        yield line("Allied groups (positive ties)", allied, pairs.positive)
    if by_sign and not len(hostile) + len(allied):
        yield "No two groups are clearly allied or hostile."
    if not by_sign and result.k > 2 and len(closest := pairs.closest(np.bincount(result.labels))):
        items = (f"{pairs.a[e]} and {pairs.b[e]}" for e in closest[:3])
        yield f"Closest groups: {', '.join(items)}."


def _torn(result: Findings, edges: Edges) -> Iterator[str]:
    shares = torn(edges, result.labels, result.k)
    if len(nodes := most_torn(edges, result.labels, shares)[:NAMES_SHOWN]):
        items = (f"{name_of(result.names[node])} ({shares[node]:.0%})" for node in nodes)
        yield f"Most torn for their group: {', '.join(items)}."


def _standing(result: Findings) -> Iterator[str]:
    if (standing := result.standing) is None or not standing.any():
        return
    edges = result.edges
    tied = np.flatnonzero(standing if edges is None else well_tied(edges))
    order = tied[np.argsort(standing[tied], kind="stable")]
    count = min(3, (len(order) + 1) // 2)
    highest, lowest = (some_names(result.names, ends[:count]) for ends in (order[::-1], order))
    meaning = (
        "the variables share a common trend"
        if result.facts.evidence == "correlations"
        else "some nodes have higher weights with every side"
    )
    yield f"Standing: {meaning}, which makes no group. Highest: {highest}. Lowest: {lowest}."


def _firmness(result: Findings, confidence: Array | None, facts: Facts) -> Iterator[str]:
    others = "; and the nodes' groups at the times before and after" * facts.pooled
    yield f"Evidence: {EVIDENCE[facts.evidence]}{others}."
    if confidence is not None:
        firm = np.count_nonzero((confidence >= FIRM) & ~result.undetermined)
        verb = "is" if firm == 1 else "are"
        yield f"Firmness: {firm:,} of {len(confidence):,} nodes {verb} at least {FIRM:.0%} certain."
    against = "is negative inside groups or positive" if facts.signed else "runs"
    if not result.ties:
        yield f"Frustration: {result.frustration:.1%} of the weight {against} between groups."


def _notes(result: Findings, facts: Facts) -> Iterator[str]:
    if count := int(result.undetermined.sum()):
        where = " They are the last set, which is not a group." * facts.set_apart
        yield f"Undetermined: {counted(count, 'node')}, for lack of ties.{where}"
    if facts.reverse_keyed:
        yield (
            "Several sets of nodes each hold strong correlations of both signs. If these are "
            'questionnaire items, some worded in reverse, pass weights_are="magnitudes".'
        )
    if result.ties:
        return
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
