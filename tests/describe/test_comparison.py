"""A table of the nodes, and the groups against one of its columns."""

import pickle
from contextlib import nullcontext

import igraph
import networkx as nx
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import nx_nishimori as nn

PARTY = {0: "left", 1: "left", 2: "left", 3: "right", 4: "right", 5: "right", 6: "right"}
EDGES = "source,target\n1,2\n2,3\n"


def test_the_table_the_index_and_who_crosses_over(F):
    nx.set_node_attributes(F, PARTY, "party")
    g = igraph.Graph.from_networkx(F)
    for G, attribute in ((F, "party"), (g, "party"), (F, PARTY), (F, pd.Series(PARTY).reindex(F))):
        found = pickle.loads(pickle.dumps(nn.compare(G, nn.communities(G), attribute)))
        assert found.table.to_dict("list") == {"right": [1, 3], "left": [3, 0]}
        assert (found.names, found.exceptions, found.missing) == ({0: "left", 1: "right"}, [3], [7])
        assert found.adjusted_rand == pytest.approx(
            adjusted_rand_score([0] * 4 + [1] * 3, [*PARTY.values()])
        )
        assert "3: right in group 0, 100% sure, on 7 ties" in str(found)


def test_noise_matches_nothing_and_values_stay_text():
    G = nn.planted_graph(200, 8, ratio=0)
    found = nn.compare(G, nn.communities(G), dict.fromkeys(G, "<b>"))
    assert str(found).startswith("No groups stand out")
    assert "<b>" not in found._repr_html_()


@pytest.mark.parametrize(
    ("attribute", "message"),
    [
        ("party", "they have none"),
        ({"x": "a"}, "has no node of the graph"),
        ([0] * 8, "not a list"),
    ],
)
def test_bad_attributes(F, attribute, message):
    with pytest.raises((TypeError, ValueError), match=message):
        nn.compare(F, nn.communities(F), attribute)


def test_overlap_names_the_nodes_that_do_not_match_up():
    with pytest.raises(ValueError, match=r"Only in truth: 'b', 'c'\. Only in found: 'B'\."):
        nn.overlap({"a": 0, "b": 1, "c": 1}, {"a": 0, "B": 1})


def test_overwriting_the_users_text_is_owned_up_to(F):
    nn.communities(F, node_attribute="party")
    nn.communities(F, node_attribute="party")
    F.nodes[5]["party"] = "left"
    with pytest.warns(nn.NishimoriWarning, match="own text in 'party' was overwritten"):
        nn.communities(F, node_attribute="party")


MEMBERS = pd.DataFrame({"party": ["NA", "b", "b"], "id": [3, 1, 2], "age": [30, None, 2]})


@pytest.mark.parametrize(
    "save",
    [
        lambda path: MEMBERS,
        lambda path: MEMBERS.set_index("id"),
        lambda path: MEMBERS.to_csv(path, index=False, na_rep="NA"),
        lambda path: path.write_text("Members\n\n" + MEMBERS.to_csv(index=False, sep=";")) and None,
        lambda path: MEMBERS.to_excel(path, index=False),
        lambda path: MEMBERS.to_parquet(path),
    ],
)
def test_a_table_of_nodes_is_joined_by_the_column_that_names_them(read, tmp_path, save):
    frame = save(path := tmp_path / "members.xlsx")
    doubt = pytest.warns(nn.NishimoriWarning, match="'NA' is kept as a value of 'party'")
    with doubt if frame is None else nullcontext():
        G = read(EDGES, nodes=path if frame is None else frame)
    assert dict(G.nodes) == {
        1: {"party": "b"},
        2: {"party": "b", "age": 2},
        3: {"party": "NA", "age": 30},
    }


def test_nodes_and_rows_that_do_not_match_up_are_named(read):
    with pytest.warns(nn.NishimoriWarning) as heard:
        read(EDGES, nodes=MEMBERS.assign(id=[3, 1, 9]))
    assert [str(warning.message).split("such as ")[1] for warning in heard] == ["2", "9"]
    with pytest.raises(ValueError, match="no column holds the graph's nodes"):
        read("a b\nb c\n", nodes=MEMBERS[["id", "age"]])
    with pytest.raises(ValueError, match="1 has two rows that differ"):
        read(EDGES, nodes=pd.DataFrame({"id": [1, 1, 2], "party": [*"abc"]}))


def test_a_table_of_members_need_not_list_the_votes(read):
    members = pd.DataFrame({"icpsr": [1, 2], "party": ["a", "b"]})
    G = read("rollnumber,icpsr,cast_code\n1,1,1\n1,2,6\n", nodes=members)
    assert nx.get_node_attributes(G, "party") == {"icpsr 1": "a", "icpsr 2": "b"}


@pytest.mark.parametrize(
    "text",
    [
        ",id,party\n1,3,c\n2,1,a\n3,2,b\n",
        "id,party\n1,3,c\n2,1,a\n3,2,b\n",
        "rank,party,Name\n1,c,3\n2,a,1\n3,b,2\n",
        "who,party\n3,c,\n1,a,\n2,b,\n",
    ],
)
def test_row_numbers_and_trailing_commas_do_not_mislead_the_join(read, tmp_path, text):
    (path := tmp_path / "members.csv").write_text(text)
    assert dict(read(EDGES, nodes=path).nodes(data="party")) == {1: "a", 2: "b", 3: "c"}


def test_a_key_in_doubt_is_named(read):
    table = pd.DataFrame({"rank": [1, 2, 3], "icpsr": [3, 1, 2]})
    with pytest.warns(nn.NishimoriWarning, match="joined by 'rank', though 'icpsr' fits too"):
        read(EDGES, nodes=table)
    G = read(EDGES, nodes=table.set_index("icpsr").rename_axis("id"))
    assert dict(G.nodes(data="rank")) == {1: 2, 2: 3, 3: 1}


def test_groups_inside_values_and_a_single_value():
    G = nx.caveman_graph(6, 8)
    found = nn.communities(G)
    assert "subdivide the attribute: 48 of 48" in str(nn.compare(G, found, {n: n < 24 for n in G}))
    assert "means little" in str(nn.compare(G, found, {0: "a", 1: "a"}))
