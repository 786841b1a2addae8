"""What users stored with commit f3c73da still opens whole. It made these files from its inputs."""

import csv
import json
import pickle
from pathlib import Path

import networkx as nx
import pytest

import nx_nishimori as nn
from nx_nishimori.cli import main

STORED = Path(__file__).parent / "stored/f3c73da"
GROUPS = [set("abcd"), set("efgh"), {"Zoë", "<x&y>"}]


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_a_result_with_refits_and_a_last_set():
    found = unpickled("default")
    assert (found, found.k, found.undetermined) == ([*GROUPS, {"alone"}], 3, {"alone"})
    assert (found.support, found.beta) == (7.741202818801842, 0.8697542425656047)
    assert (found.confidence["a"], found.independent) == (0.7499999164693908, True)
    assert (found.probabilities.shape, len(found.embedding)) == ((11, 4), 11)
    assert found.non_backtracking[0].shape == (58, 58)
    assert found.torn["a"] == pytest.approx(0.04)
    assert "2 refits" in str(found)
    friends, enemies = found.predict([("c", "d"), ("c", "e")])
    assert friends > 0.5 > enemies
    assert pickle.loads(pickle.dumps(found)).to_frame().equals(found.to_frame())


def test_levels_a_series_and_correlations():
    (level,), (before, after), sectors = map(unpickled, ("levels", "series", "correlations"))
    assert (level.k, level.support) == (2, 9.325283819690096)
    assert (before.lineage, after.lineage, after.independent) == ([0, 1], [1, 0], False)
    assert "times before and after" in " ".join(str(after).split())
    assert sectors == [{0, 3, 6, 9}, {1, 4, 7, 10}, {2, 5, 8, 11}]
    assert sectors.standing[0] == 0.7411103303979903


def test_records_and_an_igraph_clustering():
    triangles, balanced, expected, p_value = unpickled("balance")
    assert (triangles, balanced, p_value) == ((6, 2, 44, 4), 50 / 56, 1 / 1001)
    assert expected == 0.5068418171866448
    positive, negative, weight = unpickled("relations")
    assert (positive.trace(), negative[0, 1], weight[0, 1]) == (12, 16, -2)
    assert unpickled("igraph").result.membership == [0] * 4 + [1] * 4 + [2] * 2


@pytest.mark.parametrize("name", ["export.gexf", "export.graphml"])
def test_an_exported_graph(name):
    found, G = nn.read_graph(STORED / name), nn.read_graph(STORED / "input.csv")
    written = {
        "community": 0,
        "confidence": 0.9999998329387816,
        "undetermined": False,
        "level_1": 0,
        "torn": 0.039999999999999994,
        "standing": 0.0,
    }
    assert {column: found.nodes["a"][column] for column in written} == written
    assert nx.utils.edges_equal(found.edges(data="weight"), G.edges(data="weight"))
    assert nx.utils.edges_equal(found.edges(data="note"), G.edges(data="note"))


def test_an_exported_series():
    with pytest.warns(nn.NishimoriWarning, match="changes over time"):
        found = nn.read_graph(STORED / "series.gexf")
    assert found.nodes["a"]["community"] == [(0, "2001", "2001.999"), (1, "2002", "2002.999")]
    assert found.nodes["Zoë"]["spells"] == [("2002", "2002.999")]
    ties = nn.read_graph(STORED / "input.csv").edges(data="weight")
    assert nx.utils.edges_equal(found.edges(data="weight"), ties)


def key_paths(value, path=()):
    if isinstance(value, dict):
        return {path}.union(*(key_paths(item, (*path, key)) for key, item in value.items()))
    if isinstance(value, list):
        return {path}.union(*(key_paths(item, path) for item in value))
    return {path}


@pytest.mark.parametrize(
    ("source", "flags", "name"),
    [("input.csv", ["--levels"], "export"), ("years.csv", ["--time", "year"], "series")],
)
def test_the_command_still_writes_every_column_and_key(source, flags, name, tmp_path, capsys):
    assert main([str(STORED / source), *flags, "--json", "-o", str(tmp_path / f"{name}.csv")]) == 0
    now = json.loads(capsys.readouterr().out)
    then = json.loads((STORED / f"{name}.json").read_text())
    assert now["format"] == then["format"]
    assert key_paths(now) >= key_paths(then)

    new, old = (
        list(csv.reader((folder / f"{name}.csv").read_text(encoding="utf-8").splitlines()))
        for folder in (tmp_path, STORED)
    )
    assert new[0][: len(old[0])] == old[0]
    assert [row[:3] for row in new] == [row[:3] for row in old]
