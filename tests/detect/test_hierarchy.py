"""Groups at several levels."""

import csv
import json

import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn
from nx_nishimori.cli import main

CLASS = np.arange(360) // 30
YEAR = CLASS // 4


def school(signed):
    rng = np.random.default_rng(0)
    a, b = np.triu_indices(len(CLASS), 1)
    closeness = (YEAR[a] == YEAR[b]).astype(int) + (CLASS[a] == CLASS[b])
    if signed:
        w = rng.normal(np.take([-1.5, 0.3, 2], closeness)) * (rng.random(len(a)) < 0.3)
    else:
        w = rng.random(len(a)) < np.take([0.005, 0.07, 0.5], closeness)
    matrix = np.zeros((len(CLASS),) * 2)
    matrix[a, b] = matrix[b, a] = w
    return matrix


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("k", [None, 3, 12])
def test_both_levels_of_a_nesting_are_found(signed, k):
    years, classes = levels = nn.hierarchy(school(signed), k=k, resamples=2)
    assert nn.overlap(YEAR, years) > 0.99
    assert nn.overlap(CLASS, classes) > 0.95
    assert nn.communities(school(signed), k=k, resamples=2) in levels
    assert (years.probabilities.shape, classes.probabilities.shape) == ((360, 3), (360, 12))
    assert np.mean(list(years.confidence.values())) > 0.95


def test_sectors_and_industries_of_a_correlation_matrix():
    rng = np.random.default_rng(0)
    data = sum(rng.normal(size=(12, 400))[group] for group in (0 * YEAR, YEAR)) + rng.normal(
        size=(360, 400)
    )
    years, classes = nn.hierarchy(np.corrcoef(data + 0.5 * rng.normal(size=(12, 400))[CLASS]))
    assert nn.overlap(YEAR, years) == nn.overlap(CLASS, classes) == 1


def test_noise_has_one_level_of_one_group():
    assert nn.hierarchy(nn.planted_graph(300, 10, ratio=0)) == [[set(range(300))]]
    assert nn.hierarchy(nx.Graph()) == [[]]


@pytest.mark.parametrize("sizes", [[1] * 4, [1, 1, 4, 4, 4]])
def test_flat_groups_have_one_level(sizes):
    G = nn.planted_graph(900, 40, k=len(sizes), sizes=sizes, ratio=9)
    assert [level.k for level in nn.hierarchy(G)] == [len(sizes)]


def test_undetermined_nodes_stay_last_at_every_level():
    G = nx.from_numpy_array(school(signed=False))
    G.add_edge("a", "b", weight=1)
    assert [(level.k, level[-1]) for level in nn.hierarchy(G, resamples=0)] == [
        (3, {"a", "b"}),
        (12, {"a", "b"}),
    ]


def test_bad_options(F):
    with pytest.raises(TypeError, match="no option 'depth'"):
        nn.hierarchy(F, depth=2)
    with pytest.raises(ValueError, match="cannot honour a request for levels"):
        nn.hierarchy(F, method="nishimori")


def test_the_command_prints_the_tree_and_writes_a_column_a_level(tmp_path, capsys):
    nx.write_edgelist(nx.from_numpy_array(school(signed=False)), tmp_path / "in.txt", data=False)
    line = [str(tmp_path / "in.txt"), "--levels", "--resamples", "0"]
    assert main([*line, "-o", str(tmp_path / "out.csv"), "-o", str(tmp_path / "out.gexf")]) == 0
    text = capsys.readouterr().out
    assert "from coarse to fine: 3, 12." in text
    assert (text.count("\n  level 1, group"), text.count("\n    level 2, group")) == (3, 12)

    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert nn.overlap(YEAR, {int(row["Id"]): row["level_1"] for row in rows}) > 0.99
    assert (
        len({level for _, level in nn.read_graph(tmp_path / "out.gexf").nodes(data="level_2")})
        == 12
    )
    assert main([*line, "--json"]) == 0
    assert [level["k"] for level in json.loads(capsys.readouterr().out)["levels"]] == [3, 12]


def test_fragments_never_become_a_finer_group():
    G = nx.from_numpy_array(school(signed=True))
    for start in range(1000, 1100, 25):
        nx.add_path(G, range(start, start + 25), weight=1)
    levels = nn.hierarchy(G, resamples=0)
    assert [(level.k, len(level[-1])) for level in levels] == [(3, 100), (12, 100)]
