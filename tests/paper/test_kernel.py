import runpy
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.datasets import load_digits

import nx_nishimori as nn
from common import ROOT
from nx_nishimori.paper import kernel


@pytest.fixture
def X():
    return np.random.default_rng(0).normal(3, 1, (300, 21))


def whole_kernel(X):
    K = X @ X.T
    np.fill_diagonal(K, 0)
    return K


@pytest.mark.parametrize("center", [True, False])
def test_edges_carry_the_inner_products(X, center):
    J = nn.correlation_graph(X, 8, center=center)
    K = whole_kernel(X - center * X.mean(axis=0))
    assert isinstance(J, sparse.csr_array)
    assert J.nnz == 8 * len(X)
    np.testing.assert_allclose(J.toarray(), K * (J.toarray() != 0))
    assert (J != J.T).nnz == 0


def test_a_degree_beyond_the_rows_gives_the_whole_kernel(X):
    np.testing.assert_allclose(
        nn.correlation_graph(X[:6], center=False).toarray(), whole_kernel(X[:6])
    )


def test_a_product_has_kappa_features_on_average():
    shared = nn.correlation_graph(np.ones((2000, 203)), features=20, center=False)
    assert shared.data.mean() == pytest.approx(20, rel=0.02)


def test_the_feature_mask_belongs_to_the_vector_and_follows_centring():
    # With features of size 2^k, a product spells out in base 4 which features it has.
    n, p = 40, 11
    spins = np.resize([1, -1], n)
    X = 7 + np.outer(spins, 2.0 ** np.arange(p))
    J = nn.correlation_graph(X, n, features=5).toarray() * np.outer(spins, spins)
    shared = J.astype(int)[:, :, None] >> 2 * np.arange(p) & 1
    kept = shared.any(axis=1) * 2.0 ** np.arange(p)
    assert 0 < shared.mean() < 0.6
    np.testing.assert_array_equal(J, whole_kernel(kept))


@pytest.mark.parametrize("kappa", [None, 6])
def test_a_memmap_in_small_chunks_gives_the_same_graph(X, kappa, tmp_path, monkeypatch):
    whole = nn.correlation_graph(X, features=kappa)
    np.save(tmp_path / "X.npy", X)
    monkeypatch.setattr(kernel, "CHUNK_ENTRIES", 100)
    monkeypatch.setattr(kernel, "BAND_BYTES", 5000)
    chunked = nn.correlation_graph(np.load(tmp_path / "X.npy", mmap_mode="r"), features=kappa)
    np.testing.assert_allclose(chunked.toarray(), whole.toarray(), atol=1e-12)


@pytest.mark.parametrize("kappa", [None, 20])
def test_no_copy_of_the_vectors_is_made(kappa):
    X = np.random.default_rng(0).random((8000, 1024), np.float32)
    nn.correlation_graph(X[:50])  # imports
    tracemalloc.start()
    nn.correlation_graph(X, features=kappa)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < X.nbytes / 4


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        pd.DataFrame,
        lambda X: pd.DataFrame(X).convert_dtypes(),
        *(lambda X, kind=kind: X.astype(kind) for kind in ("u1", "i8", "f2", ">f4")),
    ],
)
def test_every_form_of_the_same_numbers_gives_the_same_graph(convert):
    X = np.random.default_rng(0).integers(256, size=(50, 9)).astype(float)
    found, expected = nn.correlation_graph(convert(X)), nn.correlation_graph(X)
    np.testing.assert_allclose(found.toarray(), expected.toarray(), atol=0.05)


def test_the_seed_decides_and_the_input_is_untouched(X):
    before = X.copy()
    first, again, other = (nn.correlation_graph(X, features=9, seed=s) for s in (1, 1, 2))
    assert (first != again).nnz == 0
    assert (first != other).nnz > 0
    np.testing.assert_array_equal(X, before)


@pytest.mark.parametrize("method", ["nishimori", "auto"])
@pytest.mark.parametrize(
    ("pair", "least"), [((0, 1), 0.95), ((2, 6), 0.95), ((4, 7), 0.88), ((3, 8), 0.80)]
)
def test_pairs_of_digits_are_told_apart(pair, least, method):
    X, digit = load_digits(return_X_y=True)
    chosen = np.isin(digit, pair)
    graphs = (nn.correlation_graph(X[chosen], 10, seed=seed) for seed in range(5))
    scores = [nn.overlap(digit[chosen], nn.communities(J, k=2, method=method)) for J in graphs]
    assert np.mean(scores) >= least


def test_the_digits_example_prints_a_good_score_for_each_pair(capsys):
    runpy.run_path(str(ROOT / "examples" / "digits.py"))
    _, *rows = capsys.readouterr().out.splitlines()
    assert [float(row.split()[-2]) > 0.8 for row in rows] == [True] * 4


def test_identical_vectors_warn():
    with pytest.warns(nn.NishimoriWarning, match="no edges"):
        assert nn.correlation_graph(np.ones((20, 3))).nnz == 0


@pytest.mark.parametrize(
    ("X", "options", "error", "message"),
    [
        ([1, 2, 3], {}, ValueError, "one a row"),
        ([[1, 2]], {}, ValueError, "at least two"),
        (np.zeros((4, 0)), {}, ValueError, "shape"),
        ([[1, 2], [3]], {}, TypeError, "equal length"),
        ([["a"], ["b"]], {}, TypeError, "real numbers"),
        (np.eye(3) * 1j, {}, TypeError, "real numbers"),
        (sparse.eye_array(3), {}, TypeError, "toarray"),
        (np.ma.masked_equal(np.eye(3), 1), {}, ValueError, "masked"),
        ([[1, 2], [np.nan, 4]], {}, ValueError, r"X\[1, 0\] is nan"),
        ([[1, np.inf], [3, -np.inf]], {"center": False}, ValueError, r"X\[0, 1\] is inf"),
        (np.eye(3, dtype="f4") * 1e30, {}, ValueError, "overflow"),
        (np.full((3, 2), 1e308), {}, ValueError, "overflow"),
        (np.eye(3), {"degree": 0}, ValueError, "positive"),
        (np.eye(3), {"features": 4}, ValueError, "more than X's 3"),
        (np.eye(3), {"center": "no"}, TypeError, "True or False"),
        (np.broadcast_to(1.0, (10**6, 2)), {"degree": 10**6}, ValueError, "GB.*lower degree"),
    ],
)
def test_bad_input_is_explained(X, options, error, message):
    with pytest.raises(error, match=message):
        nn.correlation_graph(X, **options)
