"""Inner loops. Each is plain Python, which Numba compiles once the work is worth the wait.

A kernel must give the same bits either way. So it allocates nothing, calls only `math`, and never
combines two float32 values, which Python would widen and Numba would not.
"""

import threading
from collections.abc import Callable
from pickle import UnpicklingError
from typing import Any, Generic, TypeVar

import numpy as np

R = TypeVar("R")

# Array elements that a process may hand to interpreted kernels, which is about two seconds' work;
# and the most in one call, as a graph with more would soon use all that up.
INTERPRETED_IN_ALL, INTERPRETED_AT_ONCE = 12_000_000, 30_000
CACHE_FAULTS = OSError, EOFError, UnpicklingError  # a full disk, or a file that was cut short


class Kernel(Generic[R]):
    """A decorator. The kernel takes numbers, tuples and C-contiguous arrays."""

    allowance = INTERPRETED_IN_ALL
    lock = threading.Lock()

    def __init__(self, source: Callable[..., R]) -> None:
        self.source = source
        self.machine_code: Callable[..., R] | None = None

    def __call__(self, *arguments: Any) -> R:
        if self.machine_code is None:
            work = sum(a.size for a in arguments if isinstance(a, np.ndarray))
            Kernel.allowance -= work if work <= INTERPRETED_AT_ONCE else INTERPRETED_IN_ALL
            if Kernel.allowance > 0:
                # Views yield Python's own numbers, several times quicker than NumPy's.
                return self.source(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
            self.machine_code = _compile(self.source)
        try:
            return self.machine_code(*arguments)
        except CACHE_FAULTS:  # they come before the loop has run
            self.machine_code = _compile(self.source, cache=False)
            return self.machine_code(*arguments)


def unsigned(*indices: Any) -> list[Any]:
    """Views of int32 indices, which spare the compiled loop its tests for negative ones."""
    return [array.view(np.uint32) for array in indices]


def _compile(source: Callable[..., R], *, cache: bool = True) -> Callable[..., R]:
    # Numba's thread pool is not safe across threads or forks, so kernels only release the GIL.
    from numba import njit

    with Kernel.lock:
        try:
            compiled = njit(source, nogil=True, error_model="numpy", cache=cache)
        except RuntimeError:  # there is no folder to keep a cache in
            compiled = njit(source, nogil=True, error_model="numpy")
    return compiled  # type: ignore[no-any-return]
