"""Matrices and tables from other programs: NumPy, SciPy, MATLAB, UCINET, Arrow and polars."""

import gzip
import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from scipy.io import savemat

import nx_nishimori as nn
from common import weights
from nx_nishimori.io import limits

MATRIX = np.array([[0, 1.5, 0], [1.5, 0, -2], [0, -2, 0]])
NAMED = {("a", "b"): 1.5, ("b", "c"): -2}
TABLE = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "weight": [1.5, -2]})


def saved(save, *args, **options):
    save(file := io.BytesIO(), *args, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (saved(np.save, MATRIX), 0),
        (gzip.compress(saved(np.save, MATRIX.astype(">f4"))), 0),
        (saved(np.savez_compressed, MATRIX), 0),
        (saved(np.save, np.array([[0, 1, 1.5], [1, 2, -2], [0, 2, 0], [0, 0, 0]])), 0),
        *(
            (saved(sparse.save_npz, sparse.coo_array(MATRIX).asformat(f)), 0)
            for f in ("csr", "coo")
        ),
        (saved(savemat, {"A": MATRIX, "note": "text"}), 1),
        (saved(savemat, {"Problem": {"A": sparse.csc_array(MATRIX)}}, do_compression=True), 1),
    ],
    ids=range(8),
)
def test_arrays(read, content, first):
    found = {pair: weight for pair, weight in weights(read(content)).items() if weight}
    assert found == {(first, first + 1): 1.5, (first + 1, first + 2): -2}


def test_one_of_several_variables(read):
    content = saved(savemat, {"features": np.ones((9, 7)), "A": MATRIX, "B": np.ones((2, 2))})
    with pytest.warns(nn.NishimoriWarning, match="'A' was read, and not 'features', 'B'"):
        assert len(read(content)) == 3
    assert weights(read(content, network="B")) == {(1, 2): 1}


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a file was unpickled",)


def with_parts(**parts):
    usual = {"format": "csr", "shape": (2, 2), "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    return saved(np.savez, **usual | parts)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pickle.dumps(Trap()), "a pickle"),
        (saved(np.save, np.array([[Trap()]])), "Python objects"),
        (with_parts(data=np.array([Trap()])), "Python objects"),
        (with_parts(indices=[99]), "must be <"),
        (with_parts(shape=(2, 10**12)), "past the limit"),
        (saved(np.save, MATRIX)[:-9], "damaged"),
        (saved(np.save, np.ones((2, 2, 2))), "save one matrix"),
        (saved(savemat, {"A": MATRIX})[:-9], "damaged"),
        (saved(savemat, {"note": "text"}), "no matrix"),
        (saved(TABLE.to_parquet)[:-9], "damaged"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "an R file; .*write.csv"),
        ("/* made by hand */\ndigraph g\n{ a -> b }", "DOT"),
        ('[{"CXVersion": "2.0"}]', "CX"),
        ("dl n=99999 data:\n1 0", "do not fill"),
        ("dl n=2\nlabels:\nAnn Lee,Bo\ndata:\n0 1 1 0", "3 labels stand for 2"),
        ("dl n=2 format=el1\ndata:\n1 2\n1 3", "line 4: '3' is no node"),
        ("dl n=2 format=blockmatrix\ndata:\n1", "not read here"),
    ],
    ids=range(18),
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "DL N = 3\nLabels:\na,b,c\nData:\n0 1.5 0 1.5\n0 -2 0 -2 0",
        "dl n=3 labels embedded format=fullmatrix data:\nc a b\na 0 0 1.5\nb -2 1.5 0\nc 0 0 -2",
        'dl n=3\nlabels:\n"a" "b" "c"\nformat = lowerhalf diagonal absent\ndata:\n1.5\n0 -2',
        "dl n=3 format=upperhalf\nlabels:\na b c\ndata:\n0 1.5 0\n0 -2\n0",
        "dl n=3, format=edgelist1\nlabels:\na b c\ndata:\n1 2 1.5\n2 3 -2",
        "dl\nformat=edgelist1\nn=3\nlabels embedded:\ndata:\na b 1.5\nb c -2",
        "dl nr=1, nc=2\nrow labels:\nb\ncolumn labels:\na c\ndata:\n1.5 -2",
        "dl nr=1 nc=2 format=edgelist2 labels embedded\ndata:\nb a 1.5\nb c -2",
    ],
)
def test_ucinet(read, text):
    assert weights(read(text)) == NAMED


@pytest.mark.parametrize(
    "data", ["fullmatrix\n{}0 1\n1 0\n0 -3\n-3 0", "edgelist1\n{}1 2\n!\n1 2 -3"]
)
def test_ucinets_relations_are_not_added_up(read, data):
    text = "dl n=2 nm=2 format=" + data.format("matrix labels:\nlikes\nfights\ndata:\n")
    with pytest.warns(nn.NishimoriWarning, match="'likes' was read, and not 'fights'"):
        assert weights(read(text)) == {(1, 2): 1}
    assert weights(read(text, network="fights")) == {(1, 2): -3}


@pytest.mark.parametrize("name", ["g.adjlist", "g.txt"])
def test_an_adjacency_list(read, name):
    G = nx.karate_club_graph()
    G.add_node(99)
    back = read("\n".join(nx.generate_adjlist(G)), name=name)
    assert (set(back), weights(back).keys()) == (set(G), weights(G).keys())


def test_parquet_and_arrow_files(read, monkeypatch):
    matrix = pd.DataFrame(MATRIX, list("abc"), list("abc"))
    for save in (TABLE.to_parquet, TABLE.to_feather, matrix.to_parquet):
        assert weights(read(saved(save))) == NAMED
    monkeypatch.setattr(limits, "MAX_CELLS", 5)
    with pytest.raises(ValueError, match="past the limit"):
        read(saved(TABLE.to_parquet))


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table])
def test_polars_and_arrow_tables(F, table):
    F = nx.relabel_nodes(F, "n{}".format)
    edges, matrix = nx.to_pandas_edgelist(F), nx.to_pandas_adjacency(F)
    for frame in (edges, matrix, matrix.reset_index()):
        assert nn.communities(table(frame.to_dict("list"))) == nn.communities(F)


@pytest.mark.parametrize("diagonal", ["inf", "nan", "NA", "-"])
def test_a_bare_matrix_with_no_number_on_its_diagonal(read, diagonal):
    rows = ([diagonal if i == j else f"0.{i + j}1" for j in range(5)] for i in range(5))
    G = read("\n".join(map(",".join, rows)))
    assert weights(G) == {(i, j): float(f"0.{i + j}1") for j in range(5) for i in range(j)}


def test_names_at_the_ends_of_the_rows(read):
    assert weights(read("a,b,c,who\n0,1.5,0,a\n1.5,0,-2,b\n0,-2,0,c\n")) == NAMED


@pytest.mark.parametrize(
    "text",
    [
        "from,to,weight\n,,[kg]\na,b,1.5\nb,c,-2\n",
        ",a,b,c\n,-,-,-\na,0,1.5,0\nb,1.5,0,-2\nc,0,-2,0\n",
    ],
)
def test_a_row_of_units(read, text):
    with pytest.warns(nn.NishimoriWarning, match="line 2 was skipped as a row of units"):
        assert weights(read(text)) == NAMED


def test_pandas_own_mark_of_a_gap():
    matrix = pd.DataFrame(
        np.corrcoef(np.random.default_rng(0).normal(size=(9, 50))), dtype="Float64"
    )
    matrix.iloc[0, 1] = matrix.iloc[1, 0] = pd.NA
    with pytest.warns(nn.NishimoriWarning, match="1 of the matrix's pairs"):
        assert nn.communities(matrix).k == 1
