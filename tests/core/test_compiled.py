"""Inner loops give one answer, compiled or not, wherever the package runs."""

import os
import subprocess
import sys

import pytest

START = """
import sys, networkx as nx, nx_nishimori as nn
from nx_nishimori.core.compiled import Kernel
def answer():
    graphs = nx.karate_club_graph(), nx.ring_of_cliques(17, 4), nn.planted_graph(40, 8, ratio=3)
    return [nn.communities(G, resamples=0).probabilities.tobytes() for G in graphs]
"""
ONE_KERNEL = """
from nx_nishimori.graph import as_network
from nx_nishimori.sbm.adjacency import Adjacency
Kernel.allowance = 0
assert Adjacency.of(as_network(nx.path_graph(3)).edges).neighbours.tolist() == [1, 0, 2, 1]
"""


def run(script, **variables):
    subprocess.run(
        [sys.executable, "-c", START + script], env=os.environ | variables, check=True, timeout=300
    )


def test_a_small_graph_does_not_load_the_compiler():
    run("nn.communities(nx.karate_club_graph()); assert 'numba' not in sys.modules")


def test_interpreted_and_compiled_loops_give_the_same_bits():
    run("""
Kernel.allowance = 10**12
interpreted = answer()
assert 'numba' not in sys.modules
Kernel.allowance = 0
assert answer() == interpreted and 'numba' in sys.modules
""")


def test_there_need_be_no_folder_for_the_cache():
    run("from numba.core import caching; caching.CacheImpl._locator_classes = []" + ONE_KERNEL)


@pytest.mark.parametrize("kept", [0, 40])
def test_a_cache_that_was_cut_short_is_passed_over(tmp_path, kept):
    run(ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path))
    files = list(tmp_path.rglob("*.nb?"))
    assert files
    for file in files:
        os.truncate(file, kept)
    run(ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_there_need_be_no_room_for_the_cache(tmp_path):
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    run(full_disk + ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path), PYTHONDONTWRITEBYTECODE="1")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_worker_gives_the_same_answer():
    run("""
import multiprocessing
G = nx.to_scipy_sparse_array(nn.planted_graph(21_000, 20))
before = nn.communities(G)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply(nn.communities, (G,)).confidence == before.confidence
""")
