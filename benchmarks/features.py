"""What clustering feature vectors costs: time beside the full kernel, and memory beside a file.

    python benchmarks/features.py [--vectors 40000] [--mapped 1000000] [--folder DIR]

The second part writes a temporary file of 2 kB a vector, and reads peak memory as Unix reports it.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import nx_nishimori as nn

FEATURES = 512
DEGREE = 10
SEPARATION = 0.25  # each feature has variance 1 in a class, and a mean of ± this
BLOCK = 2000  # rows at a time; BLAS is at full speed well below this
REPEATS = 3
METHODS = ("nishimori", "auto")


def mixture(n: int, rng: np.random.Generator) -> np.ndarray:
    """Even rows are of one class, and odd rows of the other."""
    means = np.resize(np.float32([SEPARATION, -SEPARATION]), n)
    return rng.standard_normal((n, FEATURES), np.float32) + means[:, None]


def cluster(X: np.ndarray, method: str) -> nn.Communities:
    return nn.communities(nn.correlation_graph(X, DEGREE), k=2, method=method)


def score(groups: nn.Communities) -> float:
    return nn.overlap(np.arange(len(groups.membership)) % 2, groups.membership)


def full_kernel(X: np.ndarray) -> None:
    """Every entry, a block of rows at a time, into one buffer that is never read."""
    block = np.empty((BLOCK, len(X)), X.dtype)
    for start in range(0, len(X), BLOCK):
        rows = X[start : start + BLOCK]
        np.matmul(rows, X.T, out=block[: len(rows)])


def best_time(task: Callable, *arguments: object) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        task(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def compare_times(n: int) -> None:
    X = mixture(n, np.random.default_rng(0))
    kernel = best_time(full_kernel, X)
    print(f"{n:,} vectors, best of {REPEATS}: the full kernel alone takes {kernel:.2f} s")
    for method in METHODS:
        ours = best_time(cluster, X, method)
        print(
            f"  {method}: graph and groups in {ours:.2f} s, {kernel / ours:.1f} times as fast, "
            f"overlap {score(cluster(X, method)):.3f}"
        )


def measure_memory(path: Path, method: str) -> str:
    """Run in a new process, whose peak is then this work's alone."""
    start = time.perf_counter()
    X = np.memmap(path, np.float32, mode="r").reshape(-1, FEATURES)
    groups = cluster(X, method)  # X stays mapped, so the whole file counts towards the peak
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    beyond = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit - X.nbytes
    return (
        f"  {method}: {beyond / 1e9:.2f} GB beyond the file, in {seconds:.1f} s, "
        f"overlap {score(groups):.3f}"
    )


def compare_memory(n: int, folder: Path | None) -> None:
    rng = np.random.default_rng(0)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        path = Path(scratch, "vectors.f32")
        with path.open("wb") as file:
            for start in range(0, n, BLOCK):
                mixture(min(BLOCK, n - start), rng).tofile(file)
        print(f"{n:,} vectors in a memmap of {path.stat().st_size / 1e9:.2f} GB", flush=True)
        for method in METHODS:
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(pool.apply(measure_memory, (path, method)), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vectors", type=int, default=40_000, help="how many to time")
    parser.add_argument("--mapped", type=int, default=1_000_000, help="how many in the memmap")
    parser.add_argument("--folder", type=Path, help="where to put the memmap")
    options = parser.parse_args()
    compare_times(options.vectors)
    compare_memory(options.mapped, options.folder)


if __name__ == "__main__":
    main()
