"""Roll calls: signed ties between members and the questions that they voted on."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ..attributes import FEW_SHARED, WEIGHT, Places, as_cells, encoded, objects, shared_share
from ..listing import Listing
from .cells import GAPS, UNSIGNED, number, typed, word
from .choices import Choices
from .headings import MARGINS, WEIGHT_NAMES, find, key, twins, unnamed, usual_ends
from .names import node_names
from .two_mode import AGENT, THING, from_two_modes

FEWEST_QUESTIONS = 5  # a narrower table is more likely one of edges

_NO_VOTE = dict.fromkeys((*map(word, GAPS), *UNSIGNED, "-", "paired", "enthaltung"), 0)
_WORDS = (
    _NO_VOTE
    | dict.fromkeys(
        ("yea", "yes", "y", "aye", "for", "ja", "oui", "paired yea", "announced yea"), 1
    )
    | dict.fromkeys(("nay", "no", "n", "against", "nein", "non", "paired nay", "announced nay"), -1)
)
_SIGNED = _NO_VOTE | {"1": 1, "-1": -1, "0": 0}
_BINARY = _NO_VOTE | {"1": 1, "0": -1, "0.5": 0}
_VOTEVIEW = _NO_VOTE | dict(zip("0123456789", (0, 1, 1, 1, -1, -1, -1, 0, 0, 0), strict=True))
_CODINGS = (_WORDS, _SIGNED, _BINARY, _VOTEVIEW)
_CAST = re.compile(r"castcode|vote(cast|position)?")
_OF_VOTING = re.compile(r"party(code)?|legislator|senator|icpsr|(vote|bill|roll(call)?|rc)s?\d*")
_SITTING = ("congress", "chamber", "session")  # each numbers its roll calls from 1


def mostly_votes(cells: Sequence[str]) -> bool:
    spelt = list(map(_spelt, cells))
    known = sum(cell in _WORDS or cell in _VOTEVIEW or cell in ("-1", "0.5") for cell in spelt)
    return known >= FEWEST_QUESTIONS and 2 * known > len(cells)


def one_row_a_member(
    header: list[str] | None, cells: Array, places: Places, two_mode: bool | None
) -> Listing | None:
    """The columns that hold no votes describe the members. None if this is no roll call.

    `cells` is a table of text.
    """
    names = [(header and header[i]) or unnamed(i) for i in range(cells.shape[1])]
    heads_edges = usual_ends(names) or any(twins(names[:2])) or WEIGHT in map(key, names)
    if two_mode is False or heads_edges or len(cells) < 3:
        return None
    is_voting = any(_OF_VOTING.fullmatch(key(name)) for name in names)
    has_totals = not set(MARGINS).isdisjoint(map(key, cells[-1, :3]))
    cells = cells[: len(cells) - has_totals]
    if (found := _votes(cells, is_voting)) is None:
        return None
    coding, signs, questions = found
    others = {names[i]: cells[:, i] for i in np.flatnonzero(~questions) if any(cells[:, i])}
    texts = [column for column in others.values() if number(column[0]) is None]
    if len(texts) > 1 and shared_share(*texts[:2]) > FEW_SHARED:  # edges, with many flags
        return None
    asked = objects(names)[questions].tolist()
    if coding is not _WORDS:
        # Numbers could be any matrix's. Those are read as one, unless something says otherwise.
        spelt = set(map(_spelt, set(cells[:, questions].flat)))
        marked = (coding is _VOTEVIEW or "0.5" in spelt) and not two_mode
        named = header and any(len(set(column)) == len(cells) for column in others.values())
        may_be_square = len(others) < 2 and len(asked) == len(cells)
        if not named or may_be_square or not (is_voting or marked or len(others) > 1):
            return None
        if coding is _BINARY and not (marked or (is_voting and spelt > {"0", "1"})):
            signs = np.maximum(signs, 0)  # nobody abstains, so this is who was there
        elif coding is not _SIGNED:
            warn(
                f"the columns from {asked[0]!r:.40} to {asked[-1]!r:.40} were read as votes, in "
                f"which 1 is a yea and {6 if coding is _VOTEVIEW else 0} a nay"
            )
    for row, column in np.argwhere(np.isnan(signs) & questions)[:1]:
        cause = f"{cells[row, column]!r:.40} is no vote; write Yea or Nay, or leave it empty"
        raise places.fault(row, cause)
    return _listing(others, asked, signs[:, questions], places)


def _votes(cells: Array, is_voting: bool) -> tuple[Mapping[str, int], Array, Array] | None:
    """The coding that most columns are in, each cell's sign or NaN, and a mask of those columns."""
    spellings, codes = encoded(cells.ravel())
    spellings, codes = list(map(_spelt, spellings)), codes.reshape(cells.shape)
    for coding in _CODINGS:
        signs = np.array([coding.get(cell, np.nan) for cell in spellings])[codes]
        questions = np.isnan(signs).mean(axis=0) < 0.2
        if coding is _WORDS:
            questions |= (np.abs(signs) == 1).mean(axis=0) > 0.25
        if coding is _VOTEVIEW:  # and not a district's number
            questions &= np.isin(spellings, [*"2345"])[codes].mean(axis=0) < 0.3
        questions &= (cells != "").any(axis=0)
        counts = _tally(spellings, codes[:, questions].ravel())
        strays = sum(count for cell, count in counts.items() if cell not in coding)
        enough = questions.sum() >= max(FEWEST_QUESTIONS, len(questions) / 2)
        fits = coding is _WORDS or strays <= is_voting * counts.total() / 100  # typing errors
        if enough and fits and _suits(coding, counts):
            return coding, signs, questions
    return None


def _listing(
    others: dict[str, Array], questions: list[str], signs: Array, places: Places
) -> Listing | None:
    """Members go by the first column that tells them apart, with names before numbers."""
    distinct = [name for name, cells in others.items() if len(set(cells) - {""}) == len(signs)]
    distinct.sort(key=lambda name: number(others[name][0]) is not None)
    members = others.pop(distinct[0]).tolist() if distinct else map(str, range(1, len(signs) + 1))
    if not distinct:
        warn("the table was read as a roll call. No column names each row, so they are numbered")
    nodes = node_names([*members, *questions])
    if set(nodes[: len(signs)]) == set(nodes[len(signs) :]):  # an adjacency matrix
        return None
    rows, columns = np.nonzero(signs)
    sides = nodes[: len(signs)], nodes[len(signs) :]
    listing = from_two_modes(*sides, rows, columns, signs[rows, columns], places.only(rows))
    blank = objects([None] * len(questions))
    described = {name: np.r_[typed(cells, "."), blank] for name, cells in others.items()}
    return replace(listing, node_columns=described | listing.node_columns)


def heads_votes(names: Sequence[str]) -> bool:
    """Whether there is a column each for who voted, on what, and how."""
    return all(any(kind.fullmatch(key(name)) for name in names) for kind in (AGENT, THING, _CAST))


def one_row_a_vote(
    columns: Mapping[str, Array], choices: Choices
) -> tuple[dict[str, Array], Choices] | None:
    """The long form, as Voteview's: the table with its votes as signs, and how to read that."""
    names = list(columns)
    if not heads_votes(names) or usual_ends(names):
        return None
    member, question, cast = (
        max((n for n in names if kind.fullmatch(key(n))), key=lambda n: len(set(columns[n])))
        for kind in (AGENT, THING, _CAST)
    )
    rivals = choices.weight != cast and any(key(n) in WEIGHT_NAMES for n in names if n != cast)
    if rivals or choices.two_mode is False or choices.weight not in (WEIGHT, cast, None):
        return None
    member, question = (
        find(choices.source or member, names),
        find(choices.target or question, names),
    )
    spellings, codes = encoded(objects(as_cells(columns[cast])))
    spellings = list(map(_spelt, spellings))
    counts = _tally(spellings, codes)
    codings = [c for c in _CODINGS if counts.keys() <= c.keys()]
    codings = codings[-1:] if key(cast) == "castcode" else [c for c in codings if _suits(c, counts)]
    if not codings or counts.keys() <= {"0", "1"}:
        return None
    table = {**columns, cast: np.array([float(codings[0][cell]) for cell in spellings])[codes]}
    sittings = (encoded(column) for name, column in columns.items() if key(name) in _SITTING)
    parts = [objects(map(key, values))[rows] for values, rows in sittings]
    if parts := [part for part in parts if len(set(part)) > 1]:
        parts.append(objects(as_cells(columns[question])))
        table[question] = objects(map("-".join, zip(*parts, strict=True)))
    return table, replace(choices, source=member, target=question, weight=cast, two_mode=True)


def _suits(coding: Mapping[str, int], counts: Mapping[str, int]) -> bool:
    """Whether there are yeas and nays. Voteview's codes for paired votes, 2 to 5, are rare."""
    paired = sum(counts.get(code, 0) for code in "2345")
    return {1, -1} <= set(map(coding.get, counts)) and (
        coding is not _VOTEVIEW or 4 * paired < counts.get("6", 0)
    )


def _tally(spellings: list[str], codes: Array) -> Counter[str]:
    tally: Counter[str] = Counter()
    for cell, count in zip(spellings, np.bincount(codes).tolist(), strict=False):
        tally[cell] += count
    return +tally


def _spelt(cell: str) -> str:
    if (value := number(cell)) is None:
        value = number(cell, ",")
    return word(cell) if value is None else f"{value:g}"
