"""Contact lists and roll calls."""

import io
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_nishimori as nn
from common import weights
from nx_nishimori.graph import as_network

RNG = np.random.default_rng(3)
MEETINGS = [(20 * (t // 2), *(RNG.choice(9, 2, replace=False) + 500).tolist()) for t in range(200)]
MET = Counter(tuple(sorted(pair)) for _, *pair in MEETINGS)

SIGNS = np.outer(np.arange(12) % 2 * 2 - 1, RNG.choice([-1, 1], 9)) * (RNG.random((12, 9)) > 0.1)
VOTES = {(f"m{i}", f"q{j}"): SIGNS[i, j] for i, j in np.argwhere(SIGNS)}
CODINGS = [("", "Yea", "Nay"), ("Not Voting", "AYE", "no"), ("?", "y", "n"), ("0", "1", "-1")]
CODINGS += [("0.5", "1", "0"), ("NA", "1.0", "0.0"), ("9", "1", "6")]


def summed(G):
    total = Counter()
    for a, b, weight in G.edges(data="weight", default=1):
        total[tuple(sorted((a, b)))] += weight
    return total


def wide(coding):
    votes = pd.DataFrame(np.array(coding)[SIGNS], columns=[f"q{j}" for j in range(9)])
    members = pd.DataFrame({"party": ["A", "B"] * 6, "name": [f"m{i}" for i in range(12)]})
    return members.join(votes)


@pytest.mark.filterwarnings("ignore:.*(taken as the ends|no weights were found)")
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{t} {i} {j}"),
        ("", "1{t:09}\t{i}\t{j}\tx{a}\tx{b}"),
        ("", "{t},{i},{j},{a},{b}"),
        ("", "{t}.5 {i} {j}"),
        ("", "2013-12-02 08:{m:02}:00;{i};{j}"),
        ("t i j\n", "{t} {i} {j}"),
        ("Ward 4\n\nTime,ID1,ID2\n", "{t},{i},{j}"),
    ],
)
def test_a_contact_list_counts_the_meetings_of_each_pair(read, header, row):
    rows = (row.format(t=t, i=i, j=j, a=i % 3, b=j % 3, m=t // 60) for t, i, j in MEETINGS)
    G = read(header + "\n".join(rows))
    assert not G.is_directed()
    assert summed(G) == MET


def test_sorted_counts_in_front_are_still_weights(read):
    ranked = sorted(MET.items(), key=lambda item: item[1])
    with pytest.warns(nn.NishimoriWarning):
        G = read("".join(f"{count} p{a} p{b}\n" for (a, b), count in ranked))
    assert weights(G) == {(f"p{a}", f"p{b}"): count for (a, b), count in ranked}


@pytest.mark.filterwarnings("ignore:the columns from 'q0' to 'q8'")
@pytest.mark.parametrize("coding", CODINGS)
@pytest.mark.parametrize("separator", ",;\t")
def test_a_row_for_each_member(read, coding, separator):
    G = read(
        "Votes of the council\n\n"
        + wide(coding).to_csv(index=False, sep=separator)
        + f"Total{separator * 2}7"
    )
    assert weights(G) == VOTES
    assert (G.nodes["m1"], G.nodes["q1"]) == ({"party": "B", "bipartite": 0}, {"bipartite": 1})


@pytest.mark.filterwarnings("ignore:the columns from 'q0' to 'q8'")
@pytest.mark.parametrize("coding", CODINGS)
@pytest.mark.parametrize("index", [None, "name"])
def test_a_roll_call_in_pandas(coding, index):
    frame = pd.read_csv(io.StringIO(wide(coding).to_csv(index=False)), index_col=index)
    nodes, edges, *_ = as_network(frame)
    assert {
        (nodes[a], nodes[b]): w for a, b, w in zip(edges.u, edges.v, edges.w, strict=True)
    } == VOTES


@pytest.mark.filterwarnings("ignore:.*so they are numbered")
def test_a_long_roll_call_without_names_or_a_header(read):
    G = read(
        "".join(
            f"{'AB'[i % 2]},{','.join(['y,n', 'n,y'][i % 2] for _ in range(150))}\n"
            for i in range(90)
        )
    )
    assert (len(G), G.number_of_edges(), G.size("weight")) == (390, 27_000, 0)


def test_ones_and_zeros_are_votes_only_if_something_says_so(read):
    table = wide(("0", "1", "0"))
    present = {pair: 1 for pair, sign in VOTES.items() if sign > 0}
    assert (
        weights(read(table[["name", "party", *table.columns[2:]]].to_csv(index=False))) == present
    )
    with pytest.warns(nn.NishimoriWarning, match="1 is a yea and 0 a nay"):
        assert weights(read(wide(CODINGS[4]).drop(columns="party").to_csv(index=False))) == VOTES


def test_a_mistyped_vote_is_named(read):
    table = wide(CODINGS[0])
    table.loc[4, "q2"] = "Yae"
    with pytest.raises(ValueError, match="line 6: 'Yae' is no vote"):
        read(table.to_csv(index=False))


@pytest.mark.parametrize("coding", CODINGS)
def test_a_row_for_each_vote(read, coding):
    rows = "".join(f"q{j},m{i},{coding[s]}\n" for (i, j), s in np.ndenumerate(SIGNS))
    assert weights(read("Bill,Member,Vote\n" + rows)) == VOTES
    assert weights(read("Bill,Member,Vote\n" + rows, None)) == dict.fromkeys(VOTES)


def test_voteview_numbers_the_roll_calls_of_each_congress_anew(read):
    rows = "7,House,1,30,2,9\n7,House,1,31,5,9\n8,House,1,30,6,9\n8,House,1,31,7,9\n"
    G = read("congress,chamber,rollnumber,icpsr,cast_code,prob\n" + rows)
    assert weights(G) == {("30", "7-1"): 1, ("31", "7-1"): -1, ("30", "8-1"): -1}


def test_words_without_a_sign_give_no_tie_and_are_counted(read):
    with pytest.warns(nn.NishimoriWarning, match="'Unknown', empty or NA in 1 of 3 rows"):
        G = read("source,target,sign\na,b,activates\nb,c,Unknown\na,c,inhibits\n")
    assert weights(G) == {("a", "b"): 1, ("a", "c"): -1}


@pytest.mark.filterwarnings("ignore::nx_nishimori.NishimoriWarning")
def test_what_only_resembles_these_is_read_as_ever(read):
    rng, pairs = np.random.default_rng(0), sorted(nx.gnm_random_graph(60, 400, seed=0).edges)
    drawn = dict(zip(pairs, rng.integers(1, 60, 400).tolist(), strict=True))
    assert weights(read("".join(f"{a} {b} {w}\n" for (a, b), w in drawn.items()))) == drawn

    flagged = "".join(
        f"p{a},p{b},{w},{','.join(rng.choice([*'YN'], 6))}\n" for (a, b), w in drawn.items()
    )
    assert len(read("pupil,mate,score,f,g,h,k,l,m\n" + flagged)) == 60
    assert read("year,exporter,importer\n" + "1990,a,b\n1990,b,a\n1991,a,b\n").is_directed()
    assert weights(read("user,film,vote,rating\na,x,1,4\nb,x,-1,2\n")) == {
        ("a", "x"): 4,
        ("b", "x"): 2,
    }
    assert weights(read("a b 2.5\nb c -1\n", name="g.adjlist")) == {("a", "b"): 2.5, ("b", "c"): -1}

    club = nx.to_pandas_adjacency(nx.karate_club_graph(), weight=None).rename(index="s{}".format)
    assert read(club.to_csv(index_label="senator")).size("weight") == 78
