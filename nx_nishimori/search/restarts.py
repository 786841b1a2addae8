"""The order in which starts are tried: the likely ones first, and others only at need."""

from dataclasses import replace

from ..model.fit import Fit
from .race import Search
from .readings import learnt_readings, second_readings, unlike
from .starts import MOST_MODES, Starts, all_starts, spectral_starts

REREADINGS = 2  # one to find a first trace of the groups, and one to profit by it
TOO_FEW_EDGES = 1000  # to learn a reading from, or to have tails worth one
# Below this support a node, groups may merge true ones that no split of one group would reveal.
FAINT = 0.04
FEW_BINS = 8  # so few cost little more than a line


def first_fit(search: Search, *, thrifty: bool = False) -> tuple[Fit, Starts]:
    """Race the starts, and read the spectrum again by what that has taught.

    If `thrifty`, starts that show no sign of groups are not run on the off chance.
    """
    ties, k, links, rng = search.ties, search.k, search.links, search.rng
    starts, tried = all_starts(search), search.readings
    fit = None
    if thrifty and starts.groups < 2:
        fit = max(map(search.hard_fit, starts.labels), key=lambda fit: fit.support)
    if fit is None or fit.support > 0:
        fit = search.race(starts.labels)

    for _ in range(REREADINGS if ties.edges.m > TOO_FEW_EDGES else 0):
        if not fit.convincing:
            tables = second_readings(ties, links)
        else:  # where edges are far from independent, more modes do not mean more groups
            tables = learnt_readings(ties, fit.couplings, ties.level_sizes) if fit.doubt < 1 else []
        if not (tables := unlike(tables, tried, ties.level_sizes)):
            break
        again, tried = spectral_starts(ties, tables, k, rng), tried + tables
        if again.groups > (starts.groups if fit.convincing else 1):
            rival = search.race(again.labels)
            fit, starts = (rival, again) if search.prefers(rival, fit) else (fit, starts)
    return fit, starts


def refine(search: Search, fit: Fit) -> Fit:
    """Merge and split; and while the groups are faint, try afresh with twice as many."""
    ties, fit = search.ties, search.improve(fit)
    for _ in range(MOST_MODES.bit_length() if search.k is None else 0):
        faint = fit.convincing and fit.support < FAINT * ties.edges.n and fit.k < MOST_MODES
        tables = learnt_readings(ties, fit.couplings, ties.level_sizes) if faint else []
        if not tables:
            break
        rival = search.race(spectral_starts(ties, tables, 2 * fit.k, search.rng).labels)
        if not search.prefers(rival, fit):
            break
        fit = search.improve(rival)
    return fit


def straightened(search: Search, fit: Fit, starts: Starts) -> Fit:
    """Faint groups cannot pay for a coupling in each bin. The paper's law has one in all."""
    ties = search.ties
    if len(ties.bin_sizes) <= FEW_BINS or fit.support > FAINT * ties.edges.n:
        return fit
    if not fit.convincing and starts.groups < 2:
        return fit
    straight = replace(search, ties=replace(ties, linear=True))
    rival = straight.race([fit.labels if fit.convincing else starts.labels[0]])
    return rival if search.prefers(rival, fit) else fit
